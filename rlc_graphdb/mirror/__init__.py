"""Keeps a copy of each database's edges. Whether one may answer a statement is for `engine.consistency` to say."""
