"""`rlc run`"""

import os
import shutil
import subprocess
import sys
from typing import Annotated

import typer

from rlc_graphdb.cli import run_warnings
from rlc_graphdb.cli.bootstrap.rlc_startup import progress, python_path


def run(
    command: Annotated[list[str], typer.Argument(metavar="-- COMMAND ...", help="Such as: -- python app.py")],
) -> None:
    """Run a Python program, with every Neo4j driver that it makes wrapped. The RLC_ variables are the settings."""
    from rlc_graphdb.settings import Settings

    # A bad setting is to be named now, and not when the program first connects.
    Settings()
    program = shutil.which(command[0])
    if program is None:
        raise FileNotFoundError(f"there is no program {command[0]} to run; a script needs its interpreter before it")
    folders = python_path.folders_in(os.environ)
    environment = os.environ | python_path.with_ours_first([*_spent_launcher(folders), *folders])
    with run_warnings.watching(program, command) as variables:
        if os.name != "nt":
            os.execve(program, command, environment | variables)
        status = subprocess.call([program, *command[1:]], env=environment | variables)
        progress.report(variables[progress.VARIABLE])
    raise typer.Exit(status)


def _spent_launcher(folders: list[str]) -> list[str]:
    """Return the folder of a launcher's `sitecustomize` that has run in this process, and has left `PYTHONPATH`.

    It does that to stay out of the application's children, but this process is not yet the application.
    """
    file = getattr(sys.modules.get("sitecustomize"), "__file__", None)
    # The folders of `PYTHONPATH` stand before the standard library.
    library = os.path.dirname(os.__file__)
    given = sys.path[: sys.path.index(library)] if library in sys.path else []
    folder = os.path.dirname(file) if file else None
    return [folder] if folder in given and folder not in map(os.path.abspath, folders) else []
