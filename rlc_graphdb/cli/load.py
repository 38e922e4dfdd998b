"""`rlc load`"""

from pathlib import Path
from typing import Annotated

import typer


def load(
    file: Annotated[Path, typer.Argument(help="CSV or TSV, plain or gzipped, with the columns source, type, target.")],
    label: Annotated[str, typer.Option(help="The nodes' label.")] = "Node",
    key: Annotated[str, typer.Option(help="The property that holds a node's key.")] = "id",
    integer_keys: Annotated[bool, typer.Option("--integer-keys", help="Store the keys as integers.")] = False,
) -> None:
    """Load an edge file into Neo4j.

    Nodes that exist are reused. Every row becomes a new relationship, so loading a file twice doubles its edges.
    """
    from rlc_graphdb.cli.connection import connect
    from rlc_graphdb.cli.terminal import console
    from rlc_graphdb.edgefiles import load_edges, read_edges

    # The whole file is read first, so that a bad line leaves the database as it was.
    edges = read_edges(file)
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
