"""Has the user warned where `rlc run` has no effect.

The program takes the place of the `rlc` process, so that signals and the exit status are its own. What can be told
from the command is said beforehand. The rest is left to a watcher, a process that is neither the program's parent nor
its child. Where there can be none, the program's first process reports as it ends, if that is Python.

There are four warnings.

- At the start, that Python has the flag `-I`, `-E` or `-S`.
- As the program imports `neo4j`, that its Python lacks this package.
- After 60 seconds or at the end, that no process with our `sitecustomize` has imported `neo4j`.
- At the end, that no driver was made.

As process 1 of a container, or outside Linux, the last two come only when the program exits normally.
"""

import os
import re
import select
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from rlc_graphdb.cli.bootstrap.rlc_startup import progress

# A server may never end, and one that has not imported the driver by now is unlikely to.
_IMPORT_SECONDS = 60
_POLL_SECONDS = 0.5
_PYTHON = re.compile(r"(python|pypy)[\d.]*[dtw]?(\.exe)?", re.IGNORECASE)
# The first group has the flags, and the second is an option that takes a value.
_OPTIONS = re.compile(r"-([^-cmWX]*)([cmWX]?)(.*)", re.DOTALL)


@contextmanager
def watching(program: str, command: list[str]) -> Iterator[dict[str, str]]:
    """Yield the variables by which the program's processes tell how far they have come."""
    # Under another `rlc run`, this one speaks for both.
    progress.note(progress.SETTLED)
    interpreter, record, reporter = _interpreter_of(program), "", ""
    words = [*interpreter, *command]
    python = next((at for at, word in enumerate(words) if _PYTHON.fullmatch(os.path.basename(word))), len(words))
    if flag := _isolating_flag(words[python + 1 :]):
        progress.warn(f"under -{flag}, Python skips our start-up hook; drop that flag, or call rlc_graphdb.install()")
    elif not (record := _new_record()) or (os.name != "nt" and not _start_watcher(record)):
        reporter = str(os.getpid())
        if python >= max(1, len(interpreter)):
            progress.warn(
                f"{command[0]} is not Python, and nothing can check here that it starts Python with our hook; "
                "put rlc run directly before the Python command"
            )
    try:
        yield {progress.VARIABLE: record, progress.REPORTER: reporter}
    finally:
        # This is reached only if the program has ended, or could not be started.
        with suppress(OSError):
            os.remove(record)


def _interpreter_of(program: str) -> list[str]:
    """Return the words of a script's `#!` line."""
    try:
        with open(program, "rb") as file:
            line = file.readline(4096)
    except OSError:
        return []
    return os.fsdecode(line[2:]).split() if line.startswith(b"#!") else []


def _isolating_flag(arguments: list[str]) -> str | None:
    """Return the first of Python's own flags under which it ignores `PYTHONPATH` or `sitecustomize`."""
    remaining = iter(arguments)
    for argument in remaining:
        if argument in ("-", "--") or not (options := _OPTIONS.fullmatch(argument)):
            break
        flags, option, value = options.groups()
        if flag := next((each for each in flags if each in "IES"), None):
            return flag
        if option in ("c", "m"):
            break
        if (option and not value) or argument == "--check-hash-based-pycs":
            next(remaining, None)
    return None


def _new_record() -> str:
    """Return its path, which is empty if no temporary folder can be written to."""
    try:
        descriptor, path = tempfile.mkstemp(prefix="rlc-run-")
        os.close(descriptor)
        # A server's workers may run as another user. Only the file's size is ever read.
        os.chmod(path, 0o666)
    except OSError:
        return ""
    return path


def _start_watcher(record: str) -> bool:
    """Return whether there is one. Process 1 gets none, since it would adopt it, and might then wait for it."""
    if os.getpid() == 1 or not hasattr(os, "pidfd_open"):
        return False
    try:
        program = os.pidfd_open(os.getpid())
        if child := os.fork():
            return _has_succeeded(child)
    except OSError:
        return False
    status = 1
    try:
        # No signal to the program's group or terminal may reach the watcher.
        os.setsid()
        if not os.fork():
            _watch(program, record)
        status = 0
    finally:
        os._exit(status)


def _has_succeeded(child: int) -> bool:
    try:
        return os.waitpid(child, 0)[1] == 0
    except ChildProcessError:  # SIGCHLD is ignored, so the status is lost.
        return True


def _watch(program: int, record: str) -> None:
    """Return as soon as a driver has been wrapped, or the user has been warned."""
    # Whoever reads the program's output, or waits for its sockets to close, must not wait for the watcher.
    for descriptor in {*map(int, os.listdir("/proc/self/fd"))} - {2, program}:
        with suppress(OSError):
            os.close(descriptor)
    began, ending = monotonic(), select.poll()
    ending.register(program, select.POLLIN)
    try:
        while (stage := progress.stage_of(record)) < progress.SETTLED:
            if stage < progress.IMPORTED and monotonic() - began > _IMPORT_SECONDS:
                return progress.report(record, f"in the first {_IMPORT_SECONDS} seconds")
            if ending.poll(1000 * _POLL_SECONDS):
                return progress.report(record)
    finally:
        with suppress(OSError):
            os.remove(record)
