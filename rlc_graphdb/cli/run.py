"""`rlc run`"""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Annotated

import typer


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
    paths = [str(Path(__file__).with_name("bootstrap")), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    if os.name == "nt":
        raise typer.Exit(subprocess.call([program, *command[1:]], env=environment))
    os.execve(program, command, environment)
