"""`rlc metrics`"""

from pathlib import Path
from typing import Annotated, Any

import typer

_VARIABLES = ["PROMETHEUS_MULTIPROC_DIR", "prometheus_multiproc_dir"]


def metrics(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", envvar=_VARIABLES, help="Where the workers write their metrics.")
    ] = None,
    listen: Annotated[str | None, typer.Option(metavar="HOST:PORT", help="Serve them here, for Prometheus.")] = None,
) -> None:
    """Print or serve the metrics of an application that was started with PROMETHEUS_MULTIPROC_DIR set."""
    from prometheus_client import CollectorRegistry, generate_latest
    from prometheus_client.multiprocess import MultiProcessCollector

    if folder is None:
        raise ValueError("no folder is named: pass the application's PROMETHEUS_MULTIPROC_DIR, or set that variable")
    if not folder.is_dir():
        raise ValueError(f"there is no folder {folder}; make it before the application starts")
    registry = CollectorRegistry()
    MultiProcessCollector(registry, str(folder))  # type: ignore[no-untyped-call]
    if listen:
        _serve(registry, listen)
    elif text := generate_latest(registry):
        print(text.decode(), end="")
    else:
        raise ValueError(f"{folder} has no metrics yet; start the application with PROMETHEUS_MULTIPROC_DIR={folder}")


def _serve(registry: Any, listen: str) -> None:
    import sys
    from http.server import ThreadingHTTPServer

    from prometheus_client import MetricsHandler

    from rlc_graphdb.gateway.options import Address
    from rlc_graphdb.gateway.serving import listening

    with ThreadingHTTPServer(("", 0), MetricsHandler.factory(registry), bind_and_activate=False) as server:
        server.socket.close()
        server.socket = listening(Address.parse(listen, "--listen"))
        print(f"Serving metrics on http://{Address(*server.socket.getsockname()[:2])}/metrics", file=sys.stderr)
        server.serve_forever()
