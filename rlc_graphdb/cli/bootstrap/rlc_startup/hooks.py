"""Calls `install` once `neo4j` has been imported, and runs the `sitecustomize` that ours has hidden."""

from __future__ import annotations

import importlib.util
import os
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from . import progress, python_path


class _AfterImport:
    """This finder has a function called with one module, as soon as that has been imported."""

    def __init__(self, name: str, function: Callable[[ModuleType], None]) -> None:
        self._name, self._function, self._is_looking = name, function, False

    def register(self) -> None:
        sys.meta_path.insert(0, self)
        # Another `sitecustomize` may have run before ours.
        if module := sys.modules.get(self._name):
            self._function(module)

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != self._name or self._is_looking:
            return None
        self._is_looking = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._is_looking = False
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_call(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name:
                    self._function(module)

            spec.loader.exec_module = execute_and_call  # type: ignore[method-assign]
        return spec


def start() -> None:
    progress.note_start()
    python_path.guard_exec()
    _AfterImport("subprocess", python_path.guard_subprocess).register()
    _AfterImport("neo4j", _install).register()
    try:
        _run_hidden_sitecustomize()
    finally:
        # OpenTelemetry's puts its folder first again, and `multiprocessing` spawns workers with what is there then.
        os.environ.update(python_path.repair(os.environ))


def _install(_: ModuleType) -> None:
    try:
        installing = importlib.import_module("rlc_graphdb.driver.installing")
    except ImportError as error:
        progress.warn(f"{sys.executable} cannot import rlc_graphdb ({error}), so its drivers are not wrapped")
        progress.note(progress.SETTLED)
        return
    installing.install()
    # The program's release of the package may be older than the command's, and unable to tell of its drivers.
    if hasattr(installing, "observers"):
        installing.observers.append(lambda: progress.note(progress.SETTLED))
    progress.note(progress.IMPORTED if hasattr(installing, "observers") else progress.SETTLED)


def _run_hidden_sitecustomize() -> None:
    """Run the next one on the path. One that stands before ours has run already, and has called ours."""
    places = [at for at, folder in enumerate(sys.path) if python_path.is_ours(folder)]
    later = [folder for folder in sys.path[min(places, default=0) :] if not python_path.is_ours(folder)]
    sys.path[:] = [folder for folder in sys.path if not python_path.is_ours(folder)]
    spec = PathFinder.find_spec("sitecustomize", later)
    if spec and spec.loader:
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(module)
        finally:
            sys.modules.setdefault(spec.name, module)
