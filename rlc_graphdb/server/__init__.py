"""Reads from Neo4j, with our own account and through our own pool. Nothing here keeps a graph, or trusts one."""
