"""Starts and stops a real Neo4j on loopback."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import weakref
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Self

import neo4j
from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.jvm.errors import LocalNeo4jError
from rlc_graphdb.jvm.feed_jar import feed_jar
from rlc_graphdb.jvm.java import find_java
from rlc_graphdb.jvm.maven import cached_jars, main_class
from rlc_graphdb.jvm.release import Release
from rlc_graphdb.testing.configuration import HOST, write_configuration

_USER = "neo4j"
_FACTORY_PASSWORD = "neo4j"
_SHORTEST_PASSWORD = 8
_START_SECONDS = 180
_JAVA_OPTIONS = (
    "-XX:+ExitOnOutOfMemoryError",
    # As in Neo4j's own configuration. Without it, a warm server can fail to report an overflow.
    "-XX:-OmitStackTraceInFastThrow",
    "-XX:+UseG1GC",
    "-XX:-UsePerfData",
    "-Dfile.encoding=UTF-8",
    "-Djava.awt.headless=true",
    "--add-opens=java.base/java.io=ALL-UNNAMED",
    "--add-opens=java.base/java.nio=ALL-UNNAMED",
    "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
    "--enable-native-access=ALL-UNNAMED",
)


class LocalNeo4j:
    """A throwaway Neo4j Community server on 127.0.0.1, which never outlives this process.

        with LocalNeo4j("current") as server, GraphDatabase.driver(server.uri, auth=server.auth) as driver:
            driver.execute_query("RETURN 1")

    `version` is "5.26", "current" or an exact version; Maven fetches it at first use. The port is a free one and the
    password a random one unless given. `settings` go into `neo4j.conf`, and `plugins` are paths of jars.
    `feed` installs the change feed.

    The port and the data last through `stop` and `start`. The data is deleted by `close`, at the end of the `with`
    block, or when this process ends.
    """

    def __init__(
        self,
        version: str = "5.26",
        *,
        port: int | None = None,
        password: str | None = None,
        heap: str = "2g",
        settings: Mapping[str, object] | None = None,
        plugins: Iterable[str | os.PathLike[str]] = (),
        feed: bool = False,
    ) -> None:
        self._release = Release.named(version)
        if port is not None and not 0 < port < 65536:
            raise ValueError(f"the port must be from 1 to 65535, not {port}")
        if password is not None and len(password) < _SHORTEST_PASSWORD:
            raise ValueError(f"Neo4j needs a password of at least {_SHORTEST_PASSWORD} characters")
        if not re.fullmatch(r"\d+[kmg]", heap, re.IGNORECASE):
            raise ValueError(f"the heap must be a size such as '512m' or '2g', not {heap!r}")
        self._port = port
        self._password = password or secrets.token_hex(12)
        self._heap = heap
        self._settings = dict(settings or {})
        self._plugins = [Path(plugin).resolve(strict=True) for plugin in plugins]
        self._feed = feed
        self._installation: _Installation | None = None

    @property
    def version(self) -> str:
        """The exact version, such as "5.26.30"."""
        return self._release.version

    @property
    def port(self) -> int:
        return self._installed().port

    @property
    def uri(self) -> str:
        return f"bolt://{HOST}:{self.port}"

    @property
    def auth(self) -> tuple[str, str]:
        return _USER, self._password

    @property
    def home(self) -> Path:
        """The folder with the server's `conf`, `data`, `logs` and `plugins`."""
        return self._installed().home

    def start(self) -> Self:
        """Start the server unless it runs, and return once it has answered a query."""
        if self._installation and self._installation.is_running():
            return self
        java = find_java(self._release.javas)
        jars = cached_jars(self._release, java)
        port = _free_port(self._installation.port if self._installation else self._port)
        if self._installation is None:
            self._installation = _Installation(port)
            self._remove = weakref.finalize(self, self._installation.remove)
        try:
            self._installation.launch(self._prepare(java, jars))
            self._wait_until_ready()
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self) -> None:
        """Stop the server and keep its data. A server that will not stop is killed after ten seconds."""
        if self._installation:
            self._installation.stop()

    def restart(self) -> None:
        """Stop and start again, on the same port and with the same data."""
        self.stop()
        self.start()

    def wait(self) -> str:
        """Block until the server ends by itself, and return the cause as far as its output tells."""
        installation = self._installed()
        while installation.is_running():
            time.sleep(0.2)
        return installation.cause_of_exit()

    def close(self) -> None:
        """End the server at once and delete its data."""
        if self._installation:
            self._remove()
            self._installation = None

    def __enter__(self) -> Self:
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _installed(self) -> "_Installation":
        if self._installation is None:
            raise LocalNeo4jError("this server has not been started, or has been closed")
        return self._installation

    def _prepare(self, java: Path, jars: Path) -> list[str]:
        """Lay out the home folder, and return the command that runs the server in it."""
        write_configuration(self.home, self._release, self.port, self._settings)
        for folder in ("import", "plugins", "tmp"):
            (self.home / folder).mkdir(exist_ok=True)
        for plugin in [*self._plugins, *([feed_jar()] if self._feed else [])]:
            shutil.copy(plugin, self.home / "plugins")
        return [
            str(java),
            *_JAVA_OPTIONS,
            f"-Xmx{self._heap}",
            f"-Djava.io.tmpdir={self.home / 'tmp'}",
            "-cp",
            os.pathsep.join(str(folder / "*") for folder in (jars, self.home / "plugins")),
            main_class(jars),
            f"--home-dir={self.home}",
            f"--config-dir={self.home / 'conf'}",
        ]

    def _wait_until_ready(self) -> None:
        installation = self._installed()
        deadline = time.monotonic() + _START_SECONDS
        refusal: Exception | None = None
        while installation.is_running():
            if time.monotonic() > deadline:
                raise LocalNeo4jError(f"Neo4j {self.version} did not answer within {_START_SECONDS} s: {refusal}")
            try:
                socket.create_connection((HOST, self.port), timeout=1).close()
                if not installation.has_password:
                    self._set_password()
                    installation.has_password = True
                self._run(self._password, None, "RETURN 1")
                return
            except AuthError as error:
                raise LocalNeo4jError(f"the server on port {self.port} refused its password") from error
            except (OSError, DriverError, Neo4jError) as error:
                refusal = error
                time.sleep(0.1)
        raise LocalNeo4jError(f"Neo4j {self.version} did not start: {installation.cause_of_exit()}")

    def _set_password(self) -> None:
        # A refusal means that an earlier try got through, or that authentication is off: the next query tells.
        with suppress(AuthError):
            if str(self._settings.get("dbms.security.auth_enabled")).lower() != "false":
                change = "ALTER CURRENT USER SET PASSWORD FROM $old TO $new"
                self._run(_FACTORY_PASSWORD, "system", change, old=_FACTORY_PASSWORD, new=self._password)

    def _run(self, password: str, database: str | None, text: str, **parameters: str) -> None:
        with (
            neo4j.GraphDatabase.driver(self.uri, auth=(_USER, password)) as driver,
            driver.session(database=database) as session,
        ):
            session.run(text, parameters).consume()


class _Installation:
    """A home folder and the process that runs in it; apart from `LocalNeo4j` so that a finalizer can hold it."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.home = Path(tempfile.mkdtemp(prefix="rlc-neo4j-"))
        self.has_password = False
        self._console = self.home / "console.log"
        self._owner = os.getpid()
        self._guardian: subprocess.Popen[bytes] | None = None

    def launch(self, command: list[str]) -> None:
        self.stop()
        guardian = Path(__file__).with_name("guardian.py")
        with self._console.open("wb") as console:
            self._guardian = subprocess.Popen(
                [sys.executable, "-I", "-S", guardian, str(self._owner), self.home, *command],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=console,
                stderr=subprocess.STDOUT,
                cwd=self.home.parent,
                # A signal to the owner's process group must leave the guardian alive to clear up.
                start_new_session=True,
            )

    def is_running(self) -> bool:
        return self._guardian is not None and self._guardian.poll() is None

    def stop(self) -> None:
        if self._guardian and self._guardian.stdin:
            with suppress(OSError):
                self._guardian.stdin.write(b"stop\n")
            self._guardian.wait()
            self._guardian.stdin.close()
            self._guardian = None

    def remove(self) -> None:
        if os.getpid() != self._owner:
            return
        if self._guardian and self._guardian.stdin:
            self._guardian.stdin.close()
            if os.name == "posix":
                self._guardian.terminate()
            self._guardian.wait()
        shutil.rmtree(self.home, ignore_errors=True)

    def cause_of_exit(self) -> str:
        lines = self._console.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        causes = [line for line in lines if line.startswith("Caused by") or re.search(r"\bERROR\b|Exception", line)]
        return (causes or lines or ["it printed nothing"])[-1].strip()


def _free_port(wanted: int | None) -> int:
    with socket.socket() as listener:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((HOST, wanted or 0))
        except OSError as error:
            raise LocalNeo4jError(f"cannot listen on {HOST}:{wanted}: {error.strerror}") from None
        return int(listener.getsockname()[1])
