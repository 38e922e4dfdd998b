"""Reads and edits the control file, by which statements are turned off while the processes that run them go on.

Each line is `off`, `allow FINGERPRINT` or `deny FINGERPRINT`, and a `#` begins a comment.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock
from platformdirs import user_config_path

from rlc_graphdb.settings import FINGERPRINT
from rlc_graphdb.storage.atomic import replacing
from rlc_graphdb.storage.text_files import read_text

LOOK_SECONDS = 0.2
"""A statement looks whether the file has changed if none has done so for this long."""


@dataclass(frozen=True, slots=True)
class Rules:
    is_off: bool = False
    allowed: frozenset[str] = frozenset()
    denied: frozenset[str] = frozenset()
    fault: str | None = None
    """This names the first line that is no rule."""


def default_path() -> Path | None:
    """A container's user may have no home folder, and then has no such file."""
    try:
        return user_config_path("rlc-graphdb", appauthor=False) / "control"
    except (KeyError, RuntimeError):
        return None


def read_rules(path: Path) -> Rules:
    """A file that does not exist has no rules. A mistyped fingerprint stays listed, so no slip ends an allow list."""
    listed: dict[str, set[str]] = {"allow": set(), "deny": set()}
    is_off, fault = False, None
    for number, rule in enumerate(map(_rule_in, _lines_of(path)), 1):
        word, _, fingerprint = rule.partition(" ")
        is_off |= rule == "off"
        listed.get(word, set()).add(fingerprint)
        if not (fault or re.fullmatch(f"|off|(allow|deny) {FINGERPRINT}", rule)):
            fault = (
                f"line {number} of {path} is none of 'off', 'allow FINGERPRINT' and 'deny FINGERPRINT', "
                "where a fingerprint has 16 hexadecimal digits; the other lines apply"
            )
    return Rules(is_off, frozenset(listed["allow"]), frozenset(listed["deny"]), fault)


def edit_rules(path: Path, added: list[str], removed: list[str]) -> None:
    """Add and remove rules, and leave every other line as it is."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{path}.lock"):
        lines = [line for line in _lines_of(path) if _rule_in(line) not in removed]
        lines += [rule for rule in dict.fromkeys(added) if rule not in map(_rule_in, lines)]
        with replacing(path) as file:
            file.write("".join(f"{line}\n" for line in lines).encode())


def _lines_of(path: Path) -> list[str]:
    return read_text(path).splitlines() if path.exists() else []


def _rule_in(line: str) -> str:
    return " ".join(line.partition("#")[0].lower().split())
