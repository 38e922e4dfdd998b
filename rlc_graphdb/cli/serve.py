"""`rlc serve`"""

import logging
from pathlib import Path
from typing import Annotated, Any

import typer

from rlc_graphdb.cli.mirrors import FolderOption
from rlc_graphdb.cli.statement import UseIndexOption


def _option(name: str, meaning: str, **more: Any) -> Any:
    return typer.Option(f"--{name}", envvar=f"RLC_{name.upper().replace('-', '_')}", help=meaning, **more)


def serve(
    uri: Annotated[str | None, typer.Option(help="The server or cluster. Overrides NEO4J_URI.")] = None,
    listen: Annotated[str, _option("listen", "Where clients connect.", metavar="HOST:PORT")] = "127.0.0.1:7697",
    advertise: Annotated[
        str | None, _option("advertise", "The address in routing tables; by default, the one that a client dialled.")
    ] = None,
    admin: Annotated[str | None, _option("admin", "Serves health, metrics and a status page.")] = None,
    workers: Annotated[int, _option("workers", "Processes, each with mirrors of its own.", min=1)] = 1,
    tls_cert: Annotated[Path | None, _option("tls-cert", "A PEM file. Clients must then use TLS.")] = None,
    tls_key: Annotated[Path | None, _option("tls-key", "Its key, unless that is in the same file.")] = None,
    ca: Annotated[Path | None, _option("ca", "A PEM file to check the server's certificate by.")] = None,
    max_connections: Annotated[int, _option("max-connections", "Further clients are turned away.", min=1)] = 2000,
    max_message_mb: Annotated[int, _option("max-message-mb", "The largest request, in MiB.", min=1)] = 256,
    login_timeout: Annotated[float, _option("login-timeout", "Seconds for a client to log in.", min=0.1)] = 30,
    drain_timeout: Annotated[float, _option("drain-timeout", "Seconds for work to end after SIGTERM.", min=0)] = 25,
    use_index: UseIndexOption = None,
    snapshot_dir: FolderOption = None,
    verbose: Annotated[bool, typer.Option("--verbose", help="Log each route, and each refused connection.")] = False,
) -> None:
    """Run the gateway: a Bolt proxy that answers path queries from the index.

    NEO4J_USERNAME and NEO4J_PASSWORD are the account that the mirror is read with. Without one, slices answer.
    Each client logs in as itself.
    """
    from rlc_graphdb.gateway import serving
    from rlc_graphdb.gateway.options import Address, Options, Upstream
    from rlc_graphdb.gateway.supervisor import log_to_stderr
    from rlc_graphdb.settings import Connection, Settings

    log_to_stderr(logging.DEBUG if verbose else logging.WARNING)
    connection = Connection()
    password = connection.password.get_secret_value() if connection.password else None
    chosen: dict[str, Any] = {"use_index": use_index and use_index.value, "snapshot_dir": snapshot_dir}
    options = Options(
        upstream=Upstream.of(uri or connection.uri, ca, connection.username, password),
        settings=Settings(**{name: value for name, value in chosen.items() if value}),
        listen=Address.parse(listen, "--listen"),
        advertised=Address.parse(advertise, "--advertise") if advertise else None,
        admin=Address.parse(admin, "--admin") if admin else None,
        tls_cert=tls_cert,
        tls_key=tls_key,
        workers=workers,
        max_connections=max_connections,
        max_message_bytes=max_message_mb << 20,
        login_seconds=login_timeout,
        drain_seconds=drain_timeout,
    )
    serving.serve(options)
