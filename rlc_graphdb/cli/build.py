"""`rlc build`"""

from pathlib import Path
from typing import Annotated

import typer

from rlc_graphdb.cli import files

_DEFAULT_K = 2


def build(
    file: files.FileArgument,
    snapshot: Annotated[Path, typer.Argument(help="The file to write. A snapshot that is there is replaced.")],
    expressions: Annotated[
        list[str] | None, typer.Option("--expression", "-e", help="An expression to prepare. May be repeated.")
    ] = None,
    k: Annotated[
        int | None,
        typer.Option(
            "--k",
            "-k",
            min=0,
            help=f"Prepare every (a/b/...)+ of up to K types. Without -e, the default is {_DEFAULT_K}.",
        ),
    ] = None,
    source_column: files.SourceOption = None,
    type_column: files.TypeOption = None,
    target_column: files.TargetOption = None,
    encoding: files.EncodingOption = None,
) -> None:
    """Build an index and save it as a snapshot.

    A snapshot answers any expression: from labels if it was prepared, and else by search.
    """
    from rlc_graphdb.cli.terminal import console, printable, progress_bar
    from rlc_native.notation import parse_expression

    # What can fail at once should not wait for the build.
    for expression in expressions or ():
        parse_expression(expression)
    _check_destination(snapshot)
    if k is None:
        k = 0 if expressions else _DEFAULT_K

    with console(stderr=True).status("Reading"):
        index = files.index_of(file, source_column, type_column, target_column, encoding)
    for expression in expressions or ():
        with progress_bar(expression) as progress:
            index.prepare(expression, progress=progress)
    if k:
        with progress_bar(f"Sequences of up to {k} types") as progress:
            index.prepare_all(k, progress=progress)
    with console(stderr=True).status("Saving"):
        index.save(snapshot)
    print(printable(f"Saved {snapshot} ({snapshot.stat().st_size:,} bytes): {repr(index).strip('<>')}."))


def _check_destination(snapshot: Path) -> None:
    from rlc_graphdb.storage import is_snapshot

    if not snapshot.parent.is_dir():
        raise ValueError(f"there is no folder {snapshot.parent}")
    # With the two arguments swapped, the edges would be lost.
    if snapshot.exists() and not is_snapshot(snapshot) and (not snapshot.is_file() or snapshot.stat().st_size):
        raise ValueError(f"{snapshot} exists and is not a snapshot: remove it, or choose another name")
