"""The `rlc` command. Each subcommand has a module, which imports what is slow only when the subcommand runs."""

import io
import logging
import signal
import sys
from typing import Annotated

import typer

from rlc_graphdb.cli import (
    advise,
    ask,
    build,
    demo,
    explain,
    feed,
    load,
    metrics,
    mirrors,
    neo4j,
    query,
    run,
    serve,
    switch,
)

# Typer's own tracebacks can show local variables, a password among them.
app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (demo.demo, advise.advise, query.query, explain.explain, load.load, ask.ask, build.build, neo4j.neo4j):
    app.command()(command)
app.command(context_settings={"allow_interspersed_args": False})(run.run)
app.command()(serve.serve)
app.command()(switch.switch)
app.command()(metrics.metrics)
app.command()(mirrors.status)
app.command()(mirrors.verify)
app.add_typer(feed.app, name="feed")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print("rlc", version("rlc-graphdb"))
        raise typer.Exit


@app.callback()
def _rlc(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Answer Neo4j's path queries from a reachability index.

    The connection comes from NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE.
    """


def main() -> None:
    """Run the command line. A failure that the user can mend ends in one line and status 1."""
    # The driver logs each failure that it also raises.
    logging.getLogger("neo4j").addHandler(logging.NullHandler())
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="rlc")
    except Exception as error:
        from rlc_graphdb.cli.failures import describe

        if (line := describe(error)) is None:
            raise
        sys.exit(f"rlc: {line}")
