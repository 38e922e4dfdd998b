"""Translates PGQL to Cypher. Our own parser reads the graph patterns, and sqlglot reads the SQL around them."""
