# Stands in for the official Neo4j image where no registry can be reached. The context is a folder of its jars.
ARG BASE_IMAGE
FROM ${BASE_IMAGE}
ENV NEO4J_HOME=/var/lib/neo4j NEO4J_CONF=/var/lib/neo4j/conf
WORKDIR /var/lib/neo4j
COPY . lib
RUN mkdir conf plugins && printf '%s\n' server.default_listen_address=0.0.0.0 server.bolt.enabled=true \
    server.http.enabled=false dbms.security.auth_enabled=true dbms.usage_report.enabled=false \
    server.memory.pagecache.size=64m db.tx_log.preallocate=false > conf/neo4j.conf
CMD java -cp 'lib/*' org.neo4j.cli.AdminTool dbms set-initial-password "${NEO4J_AUTH#*/}" \
    && exec java -Xmx512m -XX:TieredStopAtLevel=1 -cp 'lib/*:plugins/*' org.neo4j.server.CommunityEntryPoint \
        --home-dir="$NEO4J_HOME" --config-dir="$NEO4J_CONF"
