"""PGQL to Cypher: our own parser for graph patterns, and sqlglot for the SQL around them."""
