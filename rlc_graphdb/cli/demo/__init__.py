"""`rlc demo`"""

from pathlib import Path
from typing import Annotated

import typer


def demo(
    edges: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An edge file.  [default: a generated payments network]")
    ] = None,
    neo4j: Annotated[str, typer.Option(metavar="VERSION", help="5.26, current, or an exact version.")] = "5.26",
) -> None:
    """Run the same queries on a local Neo4j without and with the index."""
    from rlc_graphdb.cli.demo.steps import run_demo

    run_demo(edges, neo4j)
