"""Bolt's codec, and the state machine of one connection. Nothing here does I/O: bytes go in, and bytes come out."""
