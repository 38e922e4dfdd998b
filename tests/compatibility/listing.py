"""Lists what users' programs may rely on: names, arguments, flags, settings, routes and fixtures.

`released.txt` holds the list of the last release. `python -m tests.compatibility.listing` adds what is new to it.
"""

import inspect
import re
from pathlib import Path

import typer

import rlc_graphdb
from rlc_graphdb import cli, testing
from rlc_graphdb.gateway import admin
from rlc_graphdb.settings import Connection
from rlc_graphdb.testing import fixtures
from rlc_rewriter.plan import ROUTES

RELEASED = Path(__file__).with_name("released.txt")


def listing():
    yield from (f"route {route}" for route in ROUTES)
    for module, names in (rlc_graphdb, rlc_graphdb.__all__), (testing, [*testing.__all__, "Neo4jGatewayContainer"]):
        for name in names:
            yield from _object(f"{module.__name__}.{name}", getattr(module, name))
    for settings in rlc_graphdb.Settings, Connection:
        for name, field in settings.model_fields.items():
            yield f"setting {settings.model_config['env_prefix']}{name.upper()}={field.default!r}"
    yield from _command("rlc", typer.main.get_command(cli.app))
    yield from (f"fixture {name}" for name in vars(fixtures) if name.startswith("rlc_"))
    yield from (f"admin {path}" for path in re.findall(r'(?:case|\|) "(/[\w.]*)"', inspect.getsource(admin)))


def _object(name, value):
    yield f"name {name}"
    if inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith("rlc_")]
        for member in {member for base in ours for member in vars(base)}:
            if member == "__init__" or not member.startswith(("_", "model_")):
                yield from _object(f"{name}.{member}", getattr(value, member))
    elif inspect.isfunction(value) or inspect.ismethod(value):
        for position, each in enumerate(inspect.signature(value).parameters.values()):
            place = position if each.kind < each.VAR_POSITIONAL else each.kind.description
            yield f"argument {name}({place}: {each.name}{'' if each.default is each.empty else f'={each.default!r}'})"


def _command(name, command):
    yield f"command {name}"
    for parameter in command.params:
        yield from (f"flag {name} {flag}" for flag in (*parameter.opts, *parameter.secondary_opts))
    for inner, each in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {inner}", each)


if __name__ == "__main__":
    lines = {*listing(), *(RELEASED.read_text().splitlines() if RELEASED.exists() else ())}
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(lines)))
