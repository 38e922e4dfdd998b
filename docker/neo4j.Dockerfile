# Neo4j with the change feed. From the project's root: docker build -f docker/neo4j.Dockerfile -t rlc-neo4j .
ARG NEO4J_IMAGE=neo4j:5.26
ARG JDK_IMAGE=eclipse-temurin:21-jdk

FROM ${NEO4J_IMAGE} AS server

FROM ${JDK_IMAGE} AS build
COPY --from=server /var/lib/neo4j/lib /neo4j
COPY native/feed/rlc_feed /source
RUN java -m jdk.compiler/com.sun.tools.javac.Main -source 17 -target 17 -proc:none -nowarn \
        -cp "$(printf '%s:' /neo4j/*.jar)" -d /classes /source/*.java \
    && mkdir -p /classes/META-INF/services \
    && echo rlc_feed.Extension > /classes/META-INF/services/org.neo4j.kernel.extension.ExtensionFactory \
    && java -m jdk.jartool/sun.tools.jar.Main --create --file /rlc-feed.jar -C /classes .

FROM server
COPY --from=build /rlc-feed.jar /var/lib/neo4j/plugins/
