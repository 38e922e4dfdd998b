"""Compiles the baselines at their first use, with the flags and directives of the index's own kernels."""

import hashlib
import importlib.util
import runpy
import sysconfig
import tempfile
from functools import cache
from pathlib import Path
from types import ModuleType

from Cython.Build import cythonize
from setuptools import Distribution, Extension

SOURCE = Path(__file__).with_name("baselines.pyx")
ROOT = SOURCE.parents[2]


@cache
def baselines() -> ModuleType:
    setup = runpy.run_path(str(ROOT / "setup.py"))
    flags, directives = setup["FLAGS"], setup["DIRECTIVES"]
    digest = hashlib.sha256(repr([flags, directives, SOURCE.read_bytes()]).encode()).hexdigest()[:20]
    library = ROOT / "build" / f"baselines-{digest}{sysconfig.get_config_var('EXT_SUFFIX')}"
    if not library.exists():
        print("Compiling the baselines", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            extension = Extension("baselines", [str(SOURCE)], extra_compile_args=flags)
            modules = cythonize([extension], build_dir=folder, compiler_directives=directives, quiet=True)
            command = Distribution({"ext_modules": modules}).get_command_obj("build_ext")
            command.build_lib = command.build_temp = folder
            command.ensure_finalized()
            command.run()
            setup["copy_atomically"](command.get_ext_fullpath("baselines"), library)
    spec = importlib.util.spec_from_file_location("baselines", library)
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
