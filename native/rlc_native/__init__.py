"""Path expressions, their automata, and the compiled kernels. Internal: use `rlc_graphdb.Index`."""
