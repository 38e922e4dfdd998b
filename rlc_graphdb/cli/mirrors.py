"""`rlc status` and `rlc verify`"""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from rlc_graphdb.cli.statement import JsonOption

FolderOption = Annotated[Path | None, typer.Option("--snapshot-dir", help="Overrides RLC_SNAPSHOT_DIR.")]


def status(
    snapshot_dir: FolderOption = None,
    admin: Annotated[str | None, typer.Option(metavar="HOST:PORT", help="Ask a gateway's admin port instead.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Show the mirrors in the snapshot folder, or those of a gateway."""
    from rlc_graphdb.mirror.snapshots import read_summary, saved_paths

    mirrors, faults = _of_gateway(admin) if admin else [], []
    for path in () if admin else saved_paths(_folder(snapshot_dir)):
        try:
            mirrors.append(read_summary(path))
        except ValueError as error:
            faults.append(str(error))
    if as_json:
        print(json.dumps(mirrors))
    else:
        _show(mirrors)
    if faults:
        raise ValueError("; ".join(faults))


def verify(
    snapshot_dir: FolderOption = None,
    allow_old: Annotated[bool, typer.Option("--allow-old", help="Have status 1 only if the mirror is wrong.")] = False,
) -> None:
    """Compare the database with its saved mirror, and say if that is old or wrong. The status is 1 if they differ."""
    from rlc_graphdb.cli.connection import connect
    from rlc_graphdb.cli.terminal import printable
    from rlc_graphdb.mirror.audit import Finding, audit
    from rlc_graphdb.mirror.snapshots import path_for
    from rlc_graphdb.server.errors import DatabaseChanged
    from rlc_graphdb.server.pool import Server
    from rlc_graphdb.server.transactions import read_bookmark

    folder = _folder(snapshot_dir)
    with connect() as (driver, named):
        server, (database, _) = Server(lambda: driver), read_bookmark(driver, named)
        path = path_for(folder, server, database)
        if not path.exists():
            raise ValueError(f"{folder} holds no mirror of this server's database {database}")
        try:
            finding, found = audit(server, database, path)
        except DatabaseChanged as error:
            raise ValueError(f"{error}: try again when it is quiet") from None
    for name, missing, extra in found:
        print(printable(f"{name}: {missing:,} missing from the mirror, {extra:,} no longer in the database"))
    print(f"{path} {'differs from' if found else 'equals'} the database {database}")
    if found:
        explanations = {
            Finding.OLD_BY_FEED: "is old: the changes since it was saved account for every difference",
            Finding.OLD: "is old: the database has been written to since it was saved",
            Finding.UNDATED: "may only be old: the file does not say which commit it has",
            Finding.WRONG_BY_FEED: "is wrong: the changes since it was saved do not account for these differences",
            Finding.WRONG: "is wrong: nothing has been committed since it was saved",
        }
        print(f"The mirror {explanations[finding]}.")
    raise typer.Exit(finding in (Finding.WRONG, Finding.WRONG_BY_FEED) if allow_old else bool(found))


def _of_gateway(admin: str) -> list[dict[str, Any]]:
    from http.client import HTTPConnection, HTTPException

    from rlc_graphdb.gateway.options import Address

    address = Address.parse(admin.removeprefix("http://").rstrip("/"), "--admin")
    try:
        connection = HTTPConnection(*address, timeout=30)
        connection.request("GET", "/status.json")
        return list(json.load(connection.getresponse())["mirrors"])
    except (OSError, HTTPException, ValueError, LookupError, TypeError) as error:
        raise ConnectionError(f"no gateway's admin port answers at {address}: {error}") from None


def _folder(given: Path | None) -> Path:
    from rlc_graphdb import Settings

    folder = given or Settings().snapshot_dir
    if folder is None:
        raise ValueError("no snapshot folder is named: pass --snapshot-dir, or set RLC_SNAPSHOT_DIR")
    if not folder.is_dir():
        raise ValueError(f"the snapshot folder {folder} does not exist")
    return folder


def _show(mirrors: list[dict[str, Any]]) -> None:
    from rich.filesize import decimal

    from rlc_graphdb.cli.terminal import printable

    if not mirrors:
        print("There is no mirror yet.")
    for mirror in mirrors:
        facts = {
            "file": mirror.get("file"),
            "size": f"{decimal(mirror['bytes'])}, {mirror['relationships']:,} relationships, {mirror['nodes']:,} nodes",
            "age": None if mirror["age"] is None else f"{mirror['age']:,.0f} s",
            "confirmed by": mirror["confirmed_by"],
            "types": "all" if mirror["types"] is None else ", ".join(mirror["types"]),
            "labels": ", ".join(mirror["labels"]),
            "prepared expressions": ", ".join(mirror["expressions"]) or "none",
        }
        lines = [mirror["database"], *(f"  {name}: {fact}" for name, fact in facts.items() if fact)]
        print(printable("\n".join(lines)))
