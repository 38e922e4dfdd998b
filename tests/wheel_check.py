"""What cibuildwheel runs in each wheel's new environment. It needs no server."""

import subprocess
import sys
from importlib import import_module
from pkgutil import iter_modules

import rlc_native
from rlc_graphdb import GraphDatabase, Index

for kernel in iter_modules(rlc_native.__path__):
    import_module(f"rlc_native.{kernel.name}")
index = Index.from_edges([("a", "A", "b"), ("b", "B", "c")])
assert index.reaches("a", "c", "(A/B)+")
assert not index.reaches("a", "b", "(A/B)+")
assert index.count_paths("a", "c", "(A|B)+") == 1
GraphDatabase.driver("bolt://127.0.0.1:1").close()
program = "import neo4j, rlc_graphdb; d = neo4j.GraphDatabase.driver('bolt://127.0.0.1:1'); rlc_graphdb.status(d)"
subprocess.run([sys.executable, "-m", "rlc_graphdb", "run", "--", sys.executable, "-c", program], check=True)
