"""`rlc feed`"""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(no_args_is_help=True, help="The change feed, a plugin for the Neo4j server.")


@app.command()
def install(folder: Annotated[Path, typer.Argument(metavar="DIR", help="The server's plugins folder.")]) -> None:
    """Build the plugin from its source, and put it in a server's plugins folder."""
    from rlc_graphdb.jvm.feed_jar import JAR_NAME, feed_jar
    from rlc_graphdb.storage.atomic import replacing

    jar = feed_jar().read_bytes()
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder / JAR_NAME) as file:
        file.write(jar)
    print(f"Wrote {folder / JAR_NAME}. Restart Neo4j to load it.")
