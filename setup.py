"""Compiles the kernels. Set RLC_BOUNDS_CHECKS=1 to check every array access, for tests."""

import hashlib
import os
import re
import shutil
import sys
import sysconfig
from pathlib import Path

import Cython
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

NATIVE = Path("native")
CHECKED = os.environ.get("RLC_BOUNDS_CHECKS", "0") not in ("", "0")
# The two builds share no file, so they can run side by side.
BUILD = Path("build/checked" if CHECKED else "build")
# Cython's code for memoryviews is most of a kernel's C, so it is compiled once, into this module.
SHARED = "rlc_native._memoryviews"
JOBS = os.cpu_count() or 1
FLAGS = [] if sys.platform == "win32" else ["-O0" if CHECKED else "-O2", "-g0"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
}


def headers_of(source: Path) -> set[Path]:
    """The .pxd files that a source reads, directly or through another."""
    names = re.findall(r"^from (rlc_native\.\w+) cimport", source.read_text(), re.MULTILINE)
    headers = {NATIVE.joinpath(*name.split(".")).with_suffix(".pxd") for name in names}
    if source.suffix == ".pyx" and source.with_suffix(".pxd").exists():
        headers.add(source.with_suffix(".pxd"))
    return headers.union(*map(headers_of, headers))


def kernels() -> list[Extension]:
    return [Extension(SHARED, [], extra_compile_args=FLAGS)] + [
        Extension(
            ".".join(source.relative_to(NATIVE).with_suffix("").parts),
            [source.as_posix()],
            depends=[path.as_posix() for path in sorted(headers_of(source))],
            extra_compile_args=FLAGS,
        )
        for source in sorted(NATIVE.rglob("*.pyx"))
    ]


def cache_path(kernel: Extension) -> Path:
    """Named by content. File times will not do: pip installs Cython anew for each build, and settings have none."""
    tools = [Cython.__version__, sysconfig.get_platform(), sysconfig.get_config_var("EXT_SUFFIX")]
    variables = [os.environ.get(name) for name in ("CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "ARCHFLAGS")]
    texts = [Path(name).read_bytes() for name in kernel.sources + kernel.depends]
    digest = hashlib.sha256(repr([tools, variables, FLAGS, DIRECTIVES, SHARED, texts]).encode()).hexdigest()
    return BUILD / "kernels" / f"{kernel.name}-{digest[:20]}"


def copy_atomically(source: str | Path, target: str | Path) -> None:
    """A process that imports meanwhile, or after a build was cut off, finds a whole module."""
    partial = Path(f"{target}.{os.getpid()}.so")
    partial.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, partial)
    partial.replace(target)


class BuildKernels(build_ext):
    """Compiles only what has changed, and replaces no module until all have compiled."""

    def build_extensions(self) -> None:
        self.force = True
        self.parallel = JOBS
        self.cached = {kernel.name: cache_path(kernel) for kernel in self.extensions}
        changed = [kernel for kernel in self.extensions if not self.cached[kernel.name].exists()]
        translated = cythonize(
            changed,
            include_path=[str(NATIVE)],
            build_dir=str(BUILD),
            nthreads=JOBS,
            force=True,
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
        )
        self.translated = {kernel.name: kernel.sources for kernel in translated}
        super().build_extensions()

    def build_extension(self, kernel: Extension) -> None:
        built = self.get_ext_fullpath(kernel.name)
        if kernel.name in self.translated:
            kernel.sources = self.translated[kernel.name]
            super().build_extension(kernel)
            copy_atomically(built, self.cached[kernel.name])
        else:
            copy_atomically(self.cached[kernel.name], built)

    def copy_file(self, source: str, target: str, *_: object, **__: object) -> tuple[str, bool]:
        copy_atomically(source, target)
        return target, True


# Cython's worker processes import this file again where they are spawned.
if __name__ == "__main__":
    setup(ext_modules=kernels(), cmdclass={"build_ext": BuildKernels}, options={"build": {"build_base": str(BUILD)}})
