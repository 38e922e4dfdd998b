"""`rlc neo4j`"""

import shlex
import sys
from contextlib import suppress
from typing import Annotated

import typer


def neo4j(
    version: Annotated[str, typer.Option(help="5.26, current, or an exact version.")] = "5.26",
    port: Annotated[int | None, typer.Option(help="The Bolt port.  [default: a free one]")] = None,
    password: Annotated[str | None, typer.Option(help="The password of the user neo4j.  [default: random]")] = None,
    heap: Annotated[str, typer.Option(help="The most memory that Java's heap may take.")] = "2g",
    feed: Annotated[bool, typer.Option("--feed", help="Install the change feed.")] = False,
) -> None:
    """Run a throwaway Neo4j on 127.0.0.1 until Ctrl-C.

    Its data is deleted when it stops.
    """
    from rlc_graphdb.testing import LocalNeo4j, LocalNeo4jError

    server = LocalNeo4j(version, port=port, password=password, heap=heap, feed=feed)
    print(f"Starting Neo4j {server.version}; its first use fetches it with Maven.", file=sys.stderr)
    with server, suppress(KeyboardInterrupt):
        variables = {"NEO4J_URI": server.uri, "NEO4J_USERNAME": server.auth[0]}
        # Only a password that we made up is shown: there is no other way to learn it.
        if password is None:
            variables["NEO4J_PASSWORD"] = server.auth[1]
        print("Ready. Ctrl-C stops it and deletes its data. In another terminal:", file=sys.stderr)
        print("export", *(f"{name}={shlex.quote(value)}" for name, value in variables.items()), flush=True)
        raise LocalNeo4jError(f"Neo4j ended by itself: {server.wait()}")
