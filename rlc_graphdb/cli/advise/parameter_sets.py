"""Chooses the calls with which a statement is explained and measured."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from rlc_graphdb.cli.advise.logged_values import parameters_in
from rlc_graphdb.cli.advise.shapes import Shape
from rlc_graphdb.cli.statement import read_json
from rlc_graphdb.storage.text_files import read_text


class Call(NamedTuple):
    text: str
    parameters: dict[str, Any]
    obstacle: str
    """This says why it must not be run, if it must not."""


@dataclass
class Given:
    """These are the parameters from the command line."""

    each: Mapping[str, Any]
    """They replace a call's own."""
    sets: Sequence[Mapping[str, Any]] = ()

    def calls_of(self, shape: Shape, names: Sequence[str]) -> Iterator[Call]:
        """Yield the calls with the given sets that name a parameter of the statement, and then the logged calls."""
        samples = list(shape.varied_calls()) or [shape.example._replace(doubt="no room was left for its calls")]
        template = min(samples, key=lambda each: bool(each.doubt))
        given = [(template, dict(each), True) for each in self.sets if each.keys() & set(names)]
        logged = ((each, *parameters_in(each.parameters, each.text)) for each in samples)
        for found, own, is_whole in (*given, *logged):
            known = {**own, **self.each}
            missing = next((name for name in names if name not in known), None)
            advice = f"add -p {missing}=TEXT or -p {missing}:=JSON" if missing else ""
            if missing and not is_whole:
                advice = f"the log's value for ${missing} may be misread; {advice}"
            yield Call(found.text, {name: known[name] for name in names if name in known}, found.doubt or advice)


def read_sets(path: Path) -> list[dict[str, Any]]:
    """Read a JSON array of objects, or one object on each line."""
    text = read_text(path).strip()
    if "\ufffd" in text:
        raise ValueError(f"{path} is not UTF-8: save it as that")
    try:
        try:
            sets = read_json(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            # A comma before each line keeps the numbers of the lines for an error.
            first, *others = text.split("\n")
            sets = read_json("\n".join([f"[{first}", *("," * bool(line.strip()) + line for line in others), "]"]))
    except ValueError as error:
        raise ValueError(f"{path} is not valid JSON for Neo4j: {error}") from None
    sets = sets if isinstance(sets, list) else [sets]
    if not sets or not all(isinstance(each, dict) for each in sets):
        raise ValueError(f'{path} must hold an object for each set of parameters, as in [{{"name": "Ann"}}]')
    return sets
