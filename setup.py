"""Compiles the kernels. Set RLC_BOUNDS_CHECKS=1 to check every array access, for tests."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

NATIVE = Path("native")
CHECKED = os.environ.get("RLC_BOUNDS_CHECKS", "0") not in ("", "0")
JOBS = os.cpu_count() or 1


def extensions() -> list[Extension]:
    modules = [
        Extension(
            ".".join(source.relative_to(NATIVE).with_suffix("").parts),
            [source.as_posix()],
            extra_compile_args=[] if sys.platform == "win32" else ["-O3", "-g0"],
        )
        for source in sorted(NATIVE.rglob("*.pyx"))
    ]
    return cythonize(
        modules,
        include_path=[str(NATIVE)],
        # Cython does not notice a changed directive, so each mode has its own C files.
        build_dir="build/checked" if CHECKED else "build/unchecked",
        nthreads=JOBS,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    )


# Cython's worker processes import this file again where they are spawned.
if __name__ == "__main__":
    # Forced, or a module left from the other mode would count as up to date.
    setup(ext_modules=extensions(), options={"build_ext": {"parallel": JOBS, "force": True}})
