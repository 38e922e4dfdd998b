"""Writing names into Cypher."""


def quote(name: str) -> str:
    """`name` in backticks, so that Neo4j reads it as that label, type, key or variable and as nothing more.

    >>> quote("a`b")
    '`a``b`'
    """
    # Neo4j resolves Unicode escapes even between backticks, so no backslash may be left to start one.
    return "`" + name.replace("`", "``").replace("\\", "\\u005C") + "`"
