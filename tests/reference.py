"""Writes `docs/api.md` from the docstrings of the public names: python -m tests.reference"""

import ast
import inspect
import re
from itertools import pairwise
from pathlib import Path

import rlc_graphdb
from rlc_graphdb import Settings, testing

PAGE = Path(__file__).parents[1] / "docs/api.md"


def reference():
    parts = ["# API reference", "`make golden` writes this page from the docstrings."]
    for module in rlc_graphdb, testing:
        parts.append(f"## `{module.__name__}`")
        for name in module.__all__:
            parts += _described(name, getattr(module, name), "###")
    return "\n\n".join(filter(None, parts)) + "\n"


def _described(name, value, heading):
    if isinstance(value, property):
        yield from (f"{heading} `{name}`", _own_text(value))
    elif not inspect.isclass(value):
        yield from (f"{heading} `{name}{_signature(value)}`", _own_text(value))
    elif value is Settings:
        yield from (f"{heading} `{name}(...)`", _own_text(value), "\n".join(_settings()))
    else:
        is_made = "__init__" in vars(value) and value.__module__.startswith(testing.__name__)
        yield from (f"{heading} `{name}{_signature(value.__init__) if is_made else ''}`", _own_text(value))
        ours = [each for each in value.__mro__ if each.__module__.startswith(rlc_graphdb.__name__)]
        for member in dict.fromkeys(member for each in ours for member in vars(each) if not member.startswith("_")):
            if callable(found := getattr(value, member)) or isinstance(found, property):
                yield from _described(f"{name}.{member}", found, f"{heading}#")


def _signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return str(inspect.Signature(bare))


def _own_text(value):
    return re.sub(
        r"(?m)(?:^>>> .*\n(?:.+\n?)*)+",
        lambda found: f"```\n{found[0].strip()}\n```\n",
        inspect.cleandoc(value.__doc__ or ""),
    ).strip()


def _settings():
    for field, text in pairwise(ast.parse(inspect.getsource(Settings)).body[0].body):
        if isinstance(field, ast.AnnAssign):
            yield f"- `{field.target.id}={Settings.model_fields[field.target.id].default!r}`: {text.value.value}"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
