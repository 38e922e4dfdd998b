"""The sidecar: speaks Bolt on both sides, runs the engine on path queries, and relays all else."""
