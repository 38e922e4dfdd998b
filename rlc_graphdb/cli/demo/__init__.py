"""`rlc demo`

The demo ignores the `NEO4J_` variables. One row has the default settings and ten commits a second. With `--edges` it
takes the first 500,000 edges, or as many as load in 25 s. It asks about the two types that alternate most, or else
about one type.

The table has these marks.

- `> 750 ms` means that some runs were cut off at 1 s or ran out of memory.
- `no memory` means that every run used up the server's 2 GB heap.
- `hung` means that the server had to be restarted.
- `not run` means that the demo's 90 s ran out.
- `~` means that the times were not yet steady.
- `-` means that Cypher has no better form.
"""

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
