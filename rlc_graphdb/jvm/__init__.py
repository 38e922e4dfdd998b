"""What it takes to run Neo4j from its jars, and to build the change feed: a Java, Maven, and the releases."""
