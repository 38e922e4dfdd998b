"""Tells from a header, and from what the user gave, which column is which."""

import re
import reprlib
from collections.abc import Mapping, Sequence

ROLES = ("source", "type", "target")
NAME_THE_COLUMNS = (
    "start the file with a header that names the columns source, type and target, "
    "or give their names or numbers as the options source, type and target"
)
# In order of preference, for a header that has two names of one role. Each may end in "id", "node" or both.
_NAMES = {
    "source": (":start", "source", "src", "from", "start", "subject", "head"),
    "type": (":type", "type", "edgetype", "relationshiptype", "label", "relationship", "relation", "predicate"),
    "target": (":end", "target", "dst", "to", "end", "destination", "object", "tail"),
}
_ENDINGS = ("", "id", "node", "nodeid")
# neo4j-admin's, as in `person:START_ID(People)`.
_ADMIN = re.compile(r"[^:]*(:START_ID|:END_ID|:TYPE)(?:\((.*)\))?(?:\{.*\})?", re.IGNORECASE)
_FILLERS = re.compile(r"[\s_-]")


def named_columns(header: Sequence[str], given: Mapping[str, str]) -> dict[str, int]:
    """Return the position of each role that the header names, by its given name or else by a usual one."""
    columns = {}
    for role, name in given.items():
        cells = [cell.strip() for cell in header]
        if name not in cells:
            name, cells = name.strip().casefold(), [cell.casefold() for cell in cells]
        # A number is a position: in a file with no header, it could be a key.
        if name in cells and not name.isdecimal():
            columns[role] = _only(name, cells)
    cells = ["" if place in columns.values() else _usual_form(cell) for place, cell in enumerate(header)]
    for role in ROLES:
        usual = (name + ending for name in _NAMES[role] for ending in _ENDINGS)
        if role not in given and (found := next((name for name in usual if name in cells), None)):
            columns[role] = _only(found, cells)
    return columns


def header_columns(header: Sequence[str], given: Mapping[str, str]) -> list[int]:
    """Return the positions of source, type and target."""
    columns = named_columns(header, given) | _numbered(given, len(header))
    for role in ROLES:
        if role not in columns:
            wanted = f"column {given[role]!r}" if role in given else f"{role} column"
            raise ValueError(
                f"the header has no {wanted}, only {reprlib.repr(list(header))}: name one as the option {role}"
            )
    spaces = {found[2] for role in ("source", "target") if (found := _ADMIN.fullmatch(header[columns[role]].strip()))}
    if len(spaces) > 1 and not {"source", "target"} <= given.keys():
        raise ValueError(
            "the two ends are in different ID spaces, where one id can mean two nodes: "
            "if no id does, give both columns as the options source and target"
        )
    return _in_order(columns)


def headerless_columns(width: int, given: Mapping[str, str]) -> list[int]:
    """Of three columns, those that are not given by number take the other roles in order."""
    columns = _numbered(given, width)
    if missing := [name for role, name in given.items() if role not in columns]:
        raise ValueError(f"no header has a column {missing[0]!r}")
    if width == len(ROLES):
        free = [place for place in range(width) if place not in columns.values()]
        columns |= dict(zip([role for role in ROLES if role not in columns], free, strict=False))
    if len(columns) < len(ROLES):
        raise ValueError(f"found {width} column{'s' * (width != 1)} and no known header: {NAME_THE_COLUMNS}")
    return _in_order(columns)


def _numbered(given: Mapping[str, str], width: int) -> dict[str, int]:
    numbers = {role: int(name) for role, name in given.items() if name.isdecimal()}
    for role, number in numbers.items():
        if not 1 <= number <= width:
            raise ValueError(f"the {role} cannot be column {number}: they are numbered from 1 to {width}")
    return {role: number - 1 for role, number in numbers.items()}


def _in_order(columns: Mapping[str, int]) -> list[int]:
    if len(set(columns.values())) < len(ROLES):
        raise ValueError("the source, the type and the target must be three different columns")
    return [columns[role] for role in ROLES]


def _usual_form(cell: str) -> str:
    admin = _ADMIN.fullmatch(cell.strip())
    return _FILLERS.sub("", admin[1] if admin else cell).casefold()


def _only(name: str, cells: list[str]) -> int:
    # Three cells with a name twice are no header, and may be an edge.
    if cells.count(name) > 1 and len(cells) > len(ROLES):
        raise ValueError(f"two columns are named {name!r}")
    return cells.index(name)
