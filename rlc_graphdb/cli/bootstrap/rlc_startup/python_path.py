"""Keeps our folder ahead of any other `sitecustomize` in the `PYTHONPATH` of the programs that a process starts.

Python runs only the first module of that name. A launcher such as `opentelemetry-instrument` puts its own first, and
never runs ours. Ours does run the next one, so with ours first both take effect.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import wraps
from importlib.machinery import PathFinder
from itertools import takewhile
from types import ModuleType

from .progress import VARIABLE

FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def is_ours(folder: str) -> bool:
    return os.path.abspath(folder) == FOLDER


def folders_in(environment: Mapping[str, str]) -> list[str]:
    path = environment.get("PYTHONPATH")
    return os.fsdecode(path).split(os.pathsep) if path else []


def with_ours_first(folders: list[str]) -> dict[str, str]:
    return {"PYTHONPATH": os.pathsep.join([FOLDER, *(folder for folder in folders if not is_ours(folder))])}


def repair(environment: Mapping[str, str]) -> dict[str, str]:
    """Return the variables to change, which are none unless another `sitecustomize` has taken the place of ours."""
    # An environment that was made from scratch, perhaps of bytes, is meant to have nothing of ours.
    if VARIABLE not in list(environment):
        return {}
    folders = folders_in(environment)
    ahead = list(takewhile(lambda folder: not is_ours(folder), folders))
    return with_ours_first(folders) if PathFinder.find_spec("sitecustomize", ahead) else {}


def guard_exec() -> None:
    """Every other `exec` and `spawn` function of `os` calls one of these."""
    execv, execve = os.execv, os.execve

    @wraps(execv)
    def guarded_execv(path: str, arguments: list[str], /) -> None:
        os.environ.update(repair(os.environ))
        execv(path, arguments)

    guarded: dict[str, object] = {"execv": guarded_execv}
    for name in {"execve", "posix_spawn", "posix_spawnp"}.intersection(vars(os)):
        guarded[name] = _guarded(getattr(os, name), position=2)
    vars(os).update(guarded)
    if execve in os.supports_fd:
        os.supports_fd.add(os.execve)


def guard_subprocess(subprocess: ModuleType) -> None:
    subprocess.Popen.__init__ = _guarded(subprocess.Popen.__init__, position=11)


def _guarded(function: Callable[..., object], position: int) -> Callable[..., object]:
    """Wrap a function that starts a program, and whose argument `env` has this position."""

    @wraps(function)
    def start(*arguments: object, **options: object) -> object:
        given = arguments[position] if len(arguments) > position else options.get("env")
        environment = os.environ if given is None else given
        if isinstance(environment, Mapping) and (changes := repair(environment)):
            if len(arguments) > position:
                arguments = (*arguments[:position], {**environment, **changes}, *arguments[position + 1 :])
            else:
                options["env"] = {**environment, **changes}
        return function(*arguments, **options)

    return start
