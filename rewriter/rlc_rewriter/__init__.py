"""Statement text in, plan out. Pure functions with no I/O. Internal to `rlc_graphdb`.

- `cypher` is the parser. `pgql` translates PGQL to Cypher, which is then planned like any other.
- `analysis` has what can be told from the syntax alone: where the repeated patterns stand, what precedes them, and what
  may raise an error.
- `logical` has the operators, the lowering, the normal forms, and what can be told from a tree.
- `passes` has one file for each pass, and their order in `PASSES`.
- `emit` writes the rewritten clauses, and the statements that read slices.

A filter leaves the tree when the `PathScan` takes it over. The other operators stay and run on Neo4j, but on fewer
rows. Nothing moves past a write, an unknown function, or an expression that may raise an error.

The user's text is spliced and never printed anew. Where only parts of a path are read, its variable holds a map of
those parts, so `chain[-1]` becomes `chain.last_node`.
"""
