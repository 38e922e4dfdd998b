"""Finds the database's own spelling of labels and properties."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rlc_rewriter.pgql.tokens import Token

Kind = Literal["vertex", "edge"]


class LabeledElements(NamedTuple):
    """This stands for the vertices or edges that have any of the labels, or for all of them if no label is given."""

    kind: Kind
    labels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Catalog:
    labels: frozenset[str]
    types: frozenset[str]
    keys: tuple[str, ...]
    properties: Mapping[LabeledElements, frozenset[str]] = field(default_factory=dict, hash=False)
    """`v.*` selects these. Finding them takes a scan, so only those that a translation has asked for are here."""

    def label(self, name: Token, kind: Kind) -> str:
        return _spelling(name, self.labels if kind == "vertex" else self.types)

    def key(self, name: Token) -> str:
        return _spelling(name, frozenset(self.keys))


def _spelling(name: Token, known: frozenset[str]) -> str:
    """Return the known name that is meant. If none is exact, a name in upper case matches whatever the case."""
    if name.key in known or name.key != name.key.upper():
        return name.key
    alike = sorted(each for each in known if each.upper() == name.key)
    if len(alike) > 1 and name.text not in alike:
        name.refuse(f"{name.text} may mean {' or '.join(alike)}: put one of them in double quotes")
    return alike[0] if len(alike) == 1 else name.text
