"""The options of the commands that read an edge file, and the index of a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rlc_graphdb.api import Index

EDGES_HELP = "Edges as CSV, TSV or space-separated text, plain or gzipped, or as Parquet."

FileArgument = Annotated[Path, typer.Argument(help=f"{EDGES_HELP} Or a snapshot.")]
SourceOption = Annotated[
    str | None, typer.Option("--source", metavar="COLUMN", help="The sources' column: its name, or its number from 1.")
]
TypeOption = Annotated[str | None, typer.Option("--type", metavar="COLUMN", help="The types' column.")]
TargetOption = Annotated[str | None, typer.Option("--target", metavar="COLUMN", help="The targets' column.")]
EncodingOption = Annotated[
    str | None, typer.Option("--encoding", metavar="NAME", help="The text's encoding, such as cp1251, if not Unicode.")
]


def index_of(file: Path, source: str | None, type_: str | None, target: str | None, encoding: str | None) -> "Index":
    """Open a snapshot, or index an edge file."""
    from rlc_graphdb.api import Index
    from rlc_graphdb.api.files import graph_of_file
    from rlc_graphdb.storage import is_snapshot

    if not is_snapshot(file):
        return Index(*graph_of_file(file, source, type_, target, encoding))
    if (source, type_, target, encoding) != (None,) * 4:
        raise ValueError(f"{file} is a snapshot, so --source, --type, --target and --encoding do not apply")
    return Index.open(file)
