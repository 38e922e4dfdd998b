"""Reading Cypher 5 and 25."""
