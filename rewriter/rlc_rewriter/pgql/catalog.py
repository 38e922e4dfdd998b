"""The database's own spelling of labels and properties."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rlc_rewriter.pgql.tokens import Token

Kind = Literal["vertex", "edge"]


class Owners(NamedTuple):
    """The vertices or edges with any of these labels, or with none given all of them."""

    kind: Kind
    labels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Catalog:
    labels: frozenset[str]
    types: frozenset[str]
    keys: tuple[str, ...]
    properties: Mapping[Owners, frozenset[str]] = field(default_factory=dict, hash=False)
    """For `v.*`. It takes a scan, so it has only what a translation has asked for."""

    def label(self, name: Token, kind: Kind) -> str:
        return _spelling(name, self.labels if kind == "vertex" else self.types)

    def key(self, name: Token) -> str:
        return _spelling(name, frozenset(self.keys))


def _spelling(name: Token, known: frozenset[str]) -> str:
    """An exact match comes first. Without one, a name in upper case matches whatever the case."""
    if name.key in known or name.key != name.key.upper():
        return name.key
    alike = sorted(each for each in known if each.upper() == name.key)
    if len(alike) > 1 and name.text not in alike:
        name.refuse(f"{name.text} may mean {' or '.join(alike)}: put one of them in double quotes")
    return alike[0] if len(alike) == 1 else name.text
