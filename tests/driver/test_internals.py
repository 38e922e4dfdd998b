"""The driver's private parts are named in one package, and the installed driver has each of them."""

import ast
import asyncio
from pathlib import Path

import neo4j

import rlc_graphdb
from rlc_graphdb import driver_internals

INTERNALS = Path(driver_internals.__file__).parent
OF_PYTHON = {"_make", "_replace", "_asdict", "_fields", "_exit"}


def nodes_of(*files):
    return [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def defined_in(nodes):
    stored = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
    own = [node for node in stored if isinstance(node, ast.Attribute) and ast.unparse(node.value) in ("self", "cls")]
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)]
    return (
        {node.attr for node in own}
        | {node.name for node in functions}
        | {node.id for node in stored if isinstance(node, ast.Name)}
    )


def test_the_installed_driver_has_each():
    nodes = nodes_of(*INTERNALS.glob("*.py"))
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    used |= {
        each.name
        for node in nodes
        if isinstance(node, ast.ClassDef)
        for each in node.body
        if isinstance(each, ast.FunctionDef)
    }
    getters = [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "attrgetter"]
    used |= {name for node in getters for name in node.args[0].value.split(".")}
    private = set(filter(is_private, used))
    assert len(private) > 25
    # An asynchronous connection reads through one of asyncio's streams.
    theirs = defined_in(nodes_of(*Path(neo4j.__file__).parent.rglob("*.py"), Path(asyncio.streams.__file__)))
    lacking = private - theirs
    assert not lacking, f"driver {neo4j.__version__} lacks {sorted(lacking)}: adapt {INTERNALS.name}"


def test_no_other_file_names_one():
    found = []
    for file in set(Path(rlc_graphdb.__file__).parent.rglob("*.py")) - set(INTERNALS.glob("*.py")):
        nodes = nodes_of(file)
        imported = [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
        found += [(file.name, module) for module in imported if module.startswith("neo4j._")]
        foreign = {node.attr for node in nodes if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self"}
        found += [(file.name, name) for name in foreign - defined_in(nodes) - OF_PYTHON if is_private(name)]
    assert found == []
