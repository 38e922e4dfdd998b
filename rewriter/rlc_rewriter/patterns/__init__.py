"""A `MATCH` taken apart into nodes, hops and links, and put together again."""
