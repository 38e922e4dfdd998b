"""A `MATCH` taken apart into nodes, hops and segments, and put together again."""
