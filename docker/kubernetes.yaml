# The gateway as a sidecar: it starts before the application, and ends after it. Needs Kubernetes 1.29.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: application
spec:
  replicas: 2
  selector:
    matchLabels:
      app: application
  template:
    metadata:
      labels:
        app: application
    spec:
      containers:
        - name: application
          image: your-application
          env:
            - name: NEO4J_URI
              value: bolt://127.0.0.1:7687
      initContainers:
        - name: rlc
          image: rlc-graphdb
          restartPolicy: Always
          env:
            - name: RLC_LISTEN
              value: 127.0.0.1:7687
            - name: RLC_MEMORY_BUDGET
              value: 500MB
            - name: RLC_SNAPSHOT_DIR
              value: /snapshots
            - name: NEO4J_URI
              value: bolt://neo4j:7687
            - name: NEO4J_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: neo4j
                  key: password
          startupProbe:
            httpGet:
              path: /readyz
              port: 7688
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet:
              path: /healthz
              port: 7688
          resources:
            limits:
              memory: 2Gi
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
          volumeMounts:
            - name: snapshots
              mountPath: /snapshots
      volumes:
        # A ReadWriteMany claim in its place lets the replicas share their snapshots.
        - name: snapshots
          emptyDir: {}
