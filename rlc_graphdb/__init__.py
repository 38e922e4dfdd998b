"""A reachability index and query rewriter for Neo4j."""
