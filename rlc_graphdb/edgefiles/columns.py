"""Tells from a file's first row which column is which."""

from collections.abc import Sequence

ROLES = ("source", "type", "target")
# In order of preference, for a header that has two names of one role.
_NAMES = {
    "source": (":start_id", "source", "src", "from", "start", "subject", "head"),
    "type": (":type", "type", "label", "relationship", "relation", "predicate"),
    "target": (":end_id", "target", "dst", "to", "end", "object", "tail"),
}


def named_columns(row: Sequence[str]) -> dict[str, int]:
    """Return the position of each role that the row names."""
    cells = [cell.strip().lower() for cell in row]
    columns: dict[str, int] = {}
    for role in ROLES:
        if name := next((name for name in _NAMES[role] if name in cells), None):
            if cells.count(name) > 1 and len(cells) > len(ROLES):
                raise ValueError(f"two columns are named {name!r}")
            columns[role] = cells.index(name)
    return columns
