"""A statement as it may be shown to others."""

import re

# An expression inside a string. Where one has braces or comments of its own, nothing from that string on is shown.
_INTERPOLATED = r"""\{ (?: [^'"`\\/{}] | /(?![/*]) | '[^'\\{]*+' | "[^"\\{]*+" | `[^`\\]*+` )*+ \}"""
# Neo4j resolves a Unicode escape first, so one may be a quote. And in PGQL a backslash escapes nothing. Nothing after
# either doubt is shown, nor after a quote or comment that is not closed.
_TOKEN = re.compile(
    rf"""
    [sS] (?: '(?:[^'\\{{]|\\[^'u]|{_INTERPOLATED})*+' | "(?:[^"\\{{]|\\[^"u]|{_INTERPOLATED})*+" | ['"].* )
    | (?P<name> `[^`\\]*+` | \$(?![sS]['"])\w++ | [^\W\d]\w*+ )
    | (?P<comment> //[^\r\n\\]*+(?!\\) | /\*[^\\]*?\*/ )
    | '(?:[^'\\]|\\[^'u])*+' | "(?:[^"\\]|\\[^"u])*+" | (?<!\.)\.?\d\w*+(?:\.\d\w*+)?(?:(?<=[eE])[+-]\d++)? | \d\w*+
    | (?:['"`\\]|/[/*]).*
    """,
    re.VERBOSE | re.DOTALL,
)


def without_literals(text: str) -> str:
    """Each string and number becomes `?`, and comments go."""
    return _TOKEN.sub(lambda found: found["name"] or ("" if found["comment"] else "?"), text)
