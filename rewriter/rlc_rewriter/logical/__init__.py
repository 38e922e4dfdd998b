"""The logical plan: a tree of operators for each repeated pattern, and what can be told from such a tree."""
