# NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --build
services:
  neo4j:
    build:
      context: ..
      dockerfile: docker/neo4j.Dockerfile
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?choose a password of at least 8 characters}
      NEO4J_dbms_usage__report_enabled: "false"
    volumes:
      - data:/data

  gateway:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    depends_on:
      - neo4j
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
      RLC_SNAPSHOT_DIR: /snapshots
    ports:
      - 127.0.0.1:7687:7687
      - 127.0.0.1:7688:7688
    stop_grace_period: 30s
    volumes:
      - snapshots:/snapshots

volumes:
  data:
  snapshots:
