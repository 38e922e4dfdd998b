"""`rlc switch`"""

import re
import time
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Position(StrEnum):
    OFF = "off"
    ON = "on"
    ALLOW = "allow"


def switch(
    position: Annotated[Position | None, typer.Argument(help="Leave it out to see the rules as they stand.")] = None,
    fingerprints: Annotated[list[str] | None, typer.Argument(help="Leave them out to mean every statement.")] = None,
    file: Annotated[Path | None, typer.Option(help="The control file.", envvar="RLC_CONTROL_FILE")] = None,
) -> None:
    """Turn the index off or on, for all statements or for some, in every running process that reads the control file.

    "on" undoes the same "off". "allow" puts statements on the allow list, and all others then go to Neo4j as they are.
    """
    from rlc_graphdb.cli.terminal import printable
    from rlc_graphdb.settings import FINGERPRINT
    from rlc_graphdb.storage.control_file import LOOK_SECONDS, default_path, edit_rules, read_rules

    path, named = file or default_path(), [each.lower() for each in fingerprints or ()]
    if path is None:
        raise ValueError("this user has no home folder; set RLC_CONTROL_FILE, here and for the application")
    if wrong := [each for each in named if not re.fullmatch(FINGERPRINT, each)]:
        raise ValueError(f"{wrong[0]!r} is no fingerprint, which has 16 hexadecimal digits; rlc explain shows one")
    if position is Position.ALLOW and not named:
        raise ValueError("allow needs the fingerprint of a statement")
    if position:
        lines = [f"{'allow' if position is Position.ALLOW else 'deny'} {each}" for each in named] or ["off"]
        edit_rules(path, *(([], lines) if position is Position.ON else (lines, [])))
        # Every statement that begins once the command has ended then heeds the change.
        time.sleep(LOOK_SECONDS)
    rules = read_rules(path)
    print(printable(f"{path}: {'every statement is off' if rules.is_off else 'the index is on'}"))
    for word, listed in ("allow", rules.allowed), ("deny", rules.denied):
        for each in sorted(listed):
            print(word, printable(each))
    if rules.fault:
        raise ValueError(rules.fault)
