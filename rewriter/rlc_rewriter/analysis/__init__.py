"""What the rest of a statement means for a path pattern: scopes, effects, and what is seen of the paths."""
