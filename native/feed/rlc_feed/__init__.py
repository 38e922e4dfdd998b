"""The Java source of the change feed, a plugin for the Neo4j server. `rlc feed install` compiles it."""
