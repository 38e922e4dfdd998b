"""Python imports this as it starts. It calls `install` once `neo4j` has been imported, and loads nothing before."""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec
from types import ModuleType


class _Finder:
    _is_looking = False

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name != "neo4j" or self._is_looking:
            return None
        self._is_looking = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._is_looking = False
        if spec and spec.loader:
            execute = spec.loader.exec_module

            def execute_and_install(module: ModuleType) -> None:
                execute(module)
                if module.__name__ == name:
                    _install()

            spec.loader.exec_module = execute_and_install  # type: ignore[method-assign]
        return spec


def _install() -> None:
    try:
        from rlc_graphdb.driver.installing import install
    except ImportError:
        print(f"rlc: {sys.executable} cannot import rlc_graphdb, so its drivers are not wrapped", file=sys.stderr)
    else:
        install()


def _start() -> None:
    """The environment may have a module of this name too, which this one has hidden."""
    sys.meta_path.insert(0, _Finder())
    sys.path[:] = [each for each in sys.path if os.path.abspath(each) != os.path.dirname(os.path.abspath(__file__))]
    ours = sys.modules.pop(__name__)
    try:
        with suppress(ModuleNotFoundError):
            importlib.import_module(__name__)
    finally:
        sys.modules.setdefault(__name__, ours)


if __name__ == "sitecustomize":
    _start()
