"""Neo4j with the gateway in front, by testcontainers."""

from __future__ import annotations

import secrets
import time
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, Self

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.jvm.release import Release

try:
    from testcontainers.core.container import DockerContainer
    from testcontainers.core.network import Network
except ImportError as error:
    raise ImportError("containers need the package testcontainers: install the extra [testcontainers]") from error

_BOLT, _ADMIN = 7687, 7688


class Neo4jGatewayContainer:
    """Two containers on a network of their own.

        with Neo4jGatewayContainer() as containers, containers.get_driver() as driver:
            driver.execute_query("RETURN 1")

    `gateway_image` is built from `docker/Dockerfile`. `neo4j_env` and `gateway_env` are more variables for each,
    such as `{"RLC_USE_INDEX": "auto"}`. That one is `always` by default, or a test's small graph would get no index.
    """

    def __init__(
        self,
        neo4j_image: str = "neo4j:5.26",
        gateway_image: str = "rlc-graphdb",
        *,
        password: str | None = None,
        neo4j_env: Mapping[str, str] | None = None,
        gateway_env: Mapping[str, str] | None = None,
        timeout: float = 180,
    ) -> None:
        self.auth = "neo4j", password or secrets.token_hex(12)
        self._images, self._timeout = (neo4j_image, gateway_image), timeout
        # The image's tag need not tell its release, and each refuses settings that it does not know.
        quiet = Release.named("current").silencing_settings | {"server.config.strict_validation.enabled": "false"}
        self._neo4j_env = {f"NEO4J_{name.replace('_', '__').replace('.', '_')}": value for name, value in quiet.items()}
        self._neo4j_env |= {"NEO4J_AUTH": "/".join(self.auth), **(neo4j_env or {})}
        self._gateway_env = {
            "NEO4J_URI": f"bolt://neo4j:{_BOLT}",
            "NEO4J_PASSWORD": self.auth[1],
            "RLC_USE_INDEX": "always",
            **(gateway_env or {}),
        }
        self._stack = ExitStack()
        self._containers: dict[str, Any] = {}

    @property
    def uri(self) -> str:
        """The gateway's. It works with `neo4j://` in place of `bolt://` too."""
        return f"bolt://{self._address('gateway', _BOLT)}"

    @property
    def neo4j_uri(self) -> str:
        return f"bolt://{self._address('neo4j', _BOLT)}"

    @property
    def admin_url(self) -> str:
        return f"http://{self._address('gateway', _ADMIN)}"

    def get_driver(self, **config: Any) -> neo4j.Driver:
        """Neo4j's own driver, through the gateway."""
        return neo4j.GraphDatabase.driver(self.uri, auth=self.auth, **config)

    def start(self) -> Self:
        """Return once a query has been answered through the gateway."""
        try:
            network = self._stack.enter_context(Network())
            self._run("neo4j", self._images[0], self._neo4j_env, network, _BOLT)
            self._run("gateway", self._images[1], self._gateway_env, network, _BOLT, _ADMIN)
            self._await_a_query()
        except BaseException:
            self.stop()
            raise
        return self

    def stop(self) -> None:
        """Remove both containers, and the data."""
        self._containers.clear()
        self._stack.close()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _run(self, name: str, image: str, variables: Mapping[str, str], network: Any, *ports: int) -> None:
        container = DockerContainer(image).with_network(network).with_network_aliases(name).with_exposed_ports(*ports)
        for variable, value in variables.items():
            container.with_env(variable, value)
        self._containers[name] = self._stack.enter_context(container)

    def _address(self, name: str, port: int) -> str:
        if name not in self._containers:
            raise RuntimeError("the containers have not been started")
        container = self._containers[name]
        return f"{container.get_container_host_ip()}:{container.get_exposed_port(port)}"

    def _await_a_query(self) -> None:
        deadline = time.monotonic() + self._timeout
        while True:
            for name, container in self._containers.items():
                (running := container.get_wrapped_container()).reload()
                if running.status in ("exited", "dead"):
                    raise RuntimeError(f"the {name} container ended: {running.logs(tail=10).decode(errors='replace')}")
            try:
                with self.get_driver(connection_timeout=5) as driver, driver.session() as session:
                    session.run("RETURN 1").consume()
                return
            except (DriverError, Neo4jError) as error:
                if time.monotonic() > deadline:
                    raise TimeoutError(f"no query was answered within {self._timeout} s: {error}") from error
                time.sleep(0.5)
