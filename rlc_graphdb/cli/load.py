"""`rlc load`"""

from pathlib import Path
from typing import Annotated

import typer

from rlc_graphdb.cli import files


def load(
    file: Annotated[Path, typer.Argument(help=files.EDGES_HELP)],
    label: Annotated[str, typer.Option(help="The nodes' label.")] = "Node",
    key: Annotated[str, typer.Option(help="The property that holds a node's key.")] = "id",
    integer_keys: Annotated[bool, typer.Option("--integer-keys", help="Store the keys as integers.")] = False,
    source_column: files.SourceOption = None,
    type_column: files.TypeOption = None,
    target_column: files.TargetOption = None,
    encoding: files.EncodingOption = None,
) -> None:
    """Load an edge file into Neo4j.

    Nodes that exist are reused. Every row becomes a new relationship, so loading a file twice doubles its edges.
    """
    from rlc_graphdb.cli.connection import connect
    from rlc_graphdb.cli.terminal import console
    from rlc_graphdb.edgefiles import FileOptions, load_edges, read_edges

    # The whole file is read first, so that a bad line leaves the database as it was.
    edges = read_edges(file, FileOptions(source_column, type_column, target_column, encoding))
    loaded = 0

    def advance(count: int) -> None:
        nonlocal loaded
        loaded = count
        status.update(f"Loaded {loaded:,} of {len(edges):,} edges")

    with connect() as (driver, database), console(stderr=True).status("Loading") as status:
        try:
            created = load_edges(
                driver, edges, database=database, label=label, key=key, integer_keys=integer_keys, on_progress=advance
            )
        except Exception as error:
            if loaded:
                error.add_note(f"the first {loaded:,} of {len(edges):,} edges were loaded")
            raise
    print(f"Created {created:,} nodes and {len(edges):,} relationships.")
