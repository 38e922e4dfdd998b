"""Statement text in, plan out. Pure functions with no I/O. Internal to `rlc_graphdb`."""
