"""Starts a gateway: its socket, its check of the server, its workers and its admin page."""

from __future__ import annotations

import errno
import logging
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress

from neo4j.exceptions import ClientError, DriverError, Neo4jError

from rlc_graphdb.engine.counters import merged
from rlc_graphdb.gateway.admin import Admin
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_graphdb.gateway.links import MOST_PARKED
from rlc_graphdb.gateway.options import Address, Options, Upstream
from rlc_graphdb.gateway.supervisor import Supervisor
from rlc_graphdb.gateway.worker import BACKLOG, Worker
from rlc_graphdb.server.errors import describe

_CLUSTER = (
    "the server is a member of a cluster, and with bolt:// the gateway would send all to that one member: "
    "write neo4j:// in its place"
)

_log = logging.getLogger(__name__)


def serve(options: Options) -> None:
    """Run until SIGTERM or SIGINT, and then drain."""
    options.context()
    upstream = options.upstream
    _allow_files((3 + MOST_PARKED) * options.max_connections + 256)
    check = _ClusterCheck(upstream)
    if not check.ask():
        _log.warning("Neo4j at %s cannot be reached yet. The gateway is not ready until it can", upstream.address)
    if check.is_cluster:
        raise ValueError(_CLUSTER)
    with ExitStack() as stack:
        listener = stack.enter_context(listening(options.listen))
        admin = stack.enter_context(listening(options.admin)) if options.admin else None
        notice = f"Serving Bolt on {Address(*listener.getsockname()[:2])} for Neo4j at {upstream.address}"
        workers = Worker(options, listener) if options.workers == 1 else Supervisor(options, listener)
        if admin:
            notice += f"; admin on http://{Address(*admin.getsockname()[:2])}"
            Admin(admin, lambda: merged(workers.report()), lambda: check.is_done and _are_ready(workers, options))
        threading.Thread(target=check.keep_asking, args=(workers.end,), daemon=True).start()
        print(notice, file=sys.stderr, flush=True)
        workers.run()
    if check.is_cluster:
        raise ValueError(_CLUSTER)


def listening(address: Address) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        return socket.create_server(address, family=family, backlog=BACKLOG)
    except OSError as error:
        cause = "the port is in use" if error.errno == errno.EADDRINUSE else error.strerror
        raise OSError(f"cannot listen on {address}: {cause}") from None


class _ClusterCheck:
    """This tries our own account, and finds out whether a `bolt://` URI leads to a member of a cluster."""

    def __init__(self, upstream: Upstream) -> None:
        self.is_done = self.is_cluster = False
        self._upstream = upstream

    def ask(self) -> bool:
        """Return whether the server answered."""
        try:
            with self._upstream.driver() as driver, driver.session(database="system") as session:
                addresses = set(session.run("SHOW DATABASES YIELD address").value())
            self.is_cluster = self._upstream.routing is None and len(addresses) > 1
        except ClientError as error:
            _log.warning(
                "Neo4j refuses the gateway's own account (%s), so there will be slices but no mirror. "
                "To give it one, set NEO4J_USERNAME and NEO4J_PASSWORD",
                describe(error),
            )
        except (DriverError, Neo4jError):
            return False
        self.is_done = True
        return True

    def keep_asking(self, end: Callable[[], None]) -> None:
        while not self.is_done and not self.ask():
            time.sleep(0.5)
        if self.is_cluster:
            end()


def _are_ready(workers: Worker | Supervisor, options: Options) -> bool:
    """Tell whether every worker has reported and is warm, and Neo4j, or any member of its cluster, can be reached."""
    reports = [] if workers.is_ending else workers.report()
    if len(reports) < options.workers or not all(report["is_warm"] for report in reports):
        return False
    servers = dict.fromkeys(address for report in reports for address in report["servers"])
    return any(_answers(address, options.upstream) for address in servers)


def _answers(address: Address, upstream: Upstream) -> bool:
    """A handshake needs no login, so a wrong password is not tried over and over."""
    with suppress(OSError), socket.create_connection(address, 2) as plain:
        context = upstream.context()
        with context.wrap_socket(plain, server_hostname=address.host) if context else plain as connection:
            connection.sendall(MAGIC + bytes([0, 8, 8, 5]) + bytes(12))
            return connection.recv(4)[3:] == b"\x05"
    return False


def _allow_files(count: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < count:
            resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))
