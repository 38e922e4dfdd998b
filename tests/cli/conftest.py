import os
import subprocess
import sys

import pytest


@pytest.fixture
def rlc(server, plain):
    """Runs the real command against the empty test server. Keyword arguments are environment variables."""

    def run(*arguments, stdin="", **variables):
        login = {"NEO4J_URI": server.uri, "NEO4J_USERNAME": server.auth[0], "NEO4J_PASSWORD": server.auth[1]}
        command = [sys.executable, "-m", "rlc_graphdb", *map(str, arguments)]
        environment = os.environ | login | variables
        return subprocess.run(command, env=environment, input=stdin, capture_output=True, text=True, timeout=120)

    return run
