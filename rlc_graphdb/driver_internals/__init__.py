"""Every use of the private parts of Neo4j's driver. They move between its releases, so no other package names one.

A function that takes a session, transaction or result serves the blocking and the asynchronous driver alike. What it
returns, or yields, is the caller's to await.
"""

from __future__ import annotations

import inspect
import os
import socket
import weakref
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NoReturn, cast
from urllib.parse import urlencode

import neo4j
from neo4j._api import TelemetryAPI
from neo4j._async.auth_management import AsyncStaticAuthManager
from neo4j._async.work.transaction import AsyncTransactionBase as AsyncTransactionBase
from neo4j._codec.hydration import BrokenHydrationObject
from neo4j._codec.packstream import v1
from neo4j._conf import WorkspaceConfig
from neo4j._sync.config import PoolConfig
from neo4j._sync.work.transaction import TransactionBase as TransactionBase
from neo4j.auth_management import AuthManager
from neo4j.exceptions import Neo4jError, ServiceUnavailable
from neo4j.graph import Entity

from rlc_graphdb.driver_internals.connections import COMMIT, append
from rlc_graphdb.threads import current_job

_OURS = f"{Path(__file__).parents[1]}{os.sep}"
_UNBOUNDED = {"max_connection_pool_size": -1}
_TIMEOUT = 5  # its place among the arguments with which a transaction begins
_CANCELLED = "the statement was cancelled"

packstream: Any
try:
    from neo4j._codec.packstream import v2

    packstream = v2
except ImportError:  # An older driver, which has no UUID. The gateway relays a statement with one.
    packstream = v1


def server_error(code: str | None, message: str) -> Neo4jError:
    """Of the class that the driver raises for this code."""
    return Neo4jError._hydrate_neo4j(code=code, message=message)


def cannot_be_sent(value: object) -> bool:
    """Whether it holds a node, relationship or path, or what the driver failed to decode. No parameter can."""
    if isinstance(value, dict | list):
        return any(map(cannot_be_sent, value.values() if isinstance(value, dict) else value))
    # The gateway has nodes, relationships and paths as structures.
    is_structure = getattr(value, "tag", None) in (b"N", b"R", b"r", b"P")
    return is_structure or isinstance(value, Entity | neo4j.graph.Path | BrokenHydrationObject)


# Drivers


class DriverHooks:
    """Shares the pool, the bookmarks and the life of `rlc_inner`, and makes sessions by `rlc_session`."""

    rlc_inner: Any
    rlc_session: Callable[[Any, Any, Any], Any]
    _closed: Any = property(attrgetter("rlc_inner._closed"))

    def __del__(self, _unclosed_resource_warn: Any = None) -> None:
        """The wrapped driver warns if it is left open."""

    def _session(self, session_config: Any) -> Any:
        pool = self.rlc_inner._pool
        return self.rlc_session(pool, session_config, getattr(pool.pool_config.auth, "_auth", None))


def blocking_twin(inner: Any) -> neo4j.Driver:
    """The same server and account, through a pool of our own. Waiting for the user's pool could deadlock it."""
    pool = inner._pool
    config = PoolConfig(pool.pool_config, _UNBOUNDED)
    workspace = WorkspaceConfig({"database": inner._default_workspace_config.database})  # type: ignore[no-untyped-call]
    return cast(neo4j.Driver, type(inner)(type(pool)(pool.opener, config, workspace, pool.address), workspace))


def blocking_twin_of_async(
    inner: Any, on_loop: Callable[..., Any], factory: Callable[..., neo4j.Driver]
) -> neo4j.Driver:
    """The application's auth manager, resolver and certificate provider are called on its event loop."""
    pool, theirs = inner._pool, inner._pool.pool_config
    config: dict[str, Any] = {key: value for key, value in theirs.items() if value is not None} | _UNBOUNDED
    config["auth"] = (
        theirs.auth._auth if type(theirs.auth) is AsyncStaticAuthManager else _LoopAuth(theirs.auth, on_loop)
    )
    if theirs.resolver:
        config["resolver"] = partial(on_loop, theirs.resolver)
    config.pop("client_certificate", None)
    # TLS is left out of the URI: by now it stands in the configuration.
    uri = f"bolt://{pool.address}"
    if not isinstance(inner, neo4j.AsyncBoltDriver):
        context = inspect.getclosurevars(pool.opener).nonlocals["routing_context"]
        uri = f"neo4j://{pool.address}?{urlencode({key: value for key, value in context.items() if key != 'address'})}"
    twin = factory(uri, database=inner._default_workspace_config.database, **config)
    if theirs.client_certificate:
        # A provider hands each certificate out once, so both pools must use the one context that holds it.
        twin._pool.pool_config.get_ssl_context = partial(on_loop, theirs.get_ssl_context)
    return twin


class _LoopAuth(AuthManager):
    def __init__(self, manager: Any, on_loop: Callable[..., Any]) -> None:
        self.manager, self.on_loop = manager, on_loop

    def get_auth(self) -> Any:
        return self.on_loop(self.manager.get_auth)

    def handle_security_exception(self, auth: Any, error: Neo4jError) -> bool:
        return bool(self.on_loop(self.manager.handle_security_exception, auth, error))


def make_interruptible(driver: Any) -> None:
    """Have a cancelled job lose its connection, so that the server ends its read. Neo4j's timeouts take seconds."""
    pool = driver._pool
    acquire, release = pool.acquire, pool.release

    def acquire_for_job(*args: Any, **options: Any) -> Any:
        connection = acquire(*args, **options)
        if job := current_job():
            with job.lock:
                if not job.cancelled:
                    job.interrupt = partial(_cut, connection)
                    return connection
            release(connection)
            raise ServiceUnavailable(_CANCELLED)
        return connection

    def release_for_job(*connections: Any) -> None:
        if job := current_job():
            with job.lock:
                was_cut, job.interrupt = job.has_cut, None
            if was_cut:
                pool.kill_and_release(*connections)
                return
        release(*connections)

    pool.acquire, pool.release = acquire_for_job, release_for_job


@contextmanager
def interruptible(transaction: Any) -> Iterator[None]:
    """Let a cancellation cut a transaction's connection only during this block, so that it can outlast its job."""
    if not (job := current_job()):
        yield
        return
    with job.lock:
        job.interrupt = partial(_cut, transaction._connection)
    try:
        job.check()
        yield
    finally:
        with job.lock:
            job.interrupt = None


def _cut(connection: Any) -> None:
    """Wake the thread that reads from the connection, without the driver taking the server for dead."""

    def give_up(*_: Any, **__: Any) -> NoReturn:
        connection.kill()
        raise ServiceUnavailable(_CANCELLED)

    connection._set_defunct = give_up
    with suppress(OSError):
        # A TLS socket's own shutdown would take its state away from under that thread.
        socket.socket.shutdown(connection.socket._socket, socket.SHUT_RDWR)


# Sessions


class SessionHooks:
    """Hands the steps of a session that have no public method to its `SessionContext`, `rlc`."""

    rlc: Any
    rlc_transaction_types: tuple[type, type]
    """For an explicit transaction, and for a managed one."""

    def _open_transaction(self: Any, *, tx_cls: Any, timeout: float | None = None, **options: Any) -> Any:
        ours = self.rlc_transaction_types[tx_cls in (neo4j.ManagedTransaction, neo4j.AsyncManagedTransaction)]
        native = partial(super()._open_transaction, tx_cls=ours, timeout=timeout, **options)  # type: ignore[misc]
        opening = self.rlc.open_transaction(self, native, timeout, options["access_mode"], options.get("metadata"))
        return self.rlc.io.finish(opening)

    def _update_bookmark(self: Any, bookmark: Any) -> Any:
        if self.rlc.keeps_bookmarks:
            return self.rlc.io.finish(_no_flow())
        return super()._update_bookmark(bookmark)  # type: ignore[misc]

    def _run_transaction(
        self: Any, access_mode: Any, api: Any, transaction_function: Any, args: Any, kwargs: Any
    ) -> Any:
        native = partial(super()._run_transaction, access_mode, api)  # type: ignore[misc]
        if api is not TelemetryAPI.DRIVER or not isinstance(args[0], str):
            return native(transaction_function, args, kwargs)
        # This is `execute_query`, whose session runs nothing else.
        self._config.default_access_mode = access_mode
        return self.rlc.io.finish(self.rlc.execute_query(self, native, transaction_function, args))


def _no_flow() -> Generator[Any, Any, None]:
    yield from ()


is_closed = attrgetter("_closed")
open_transaction_of = attrgetter("_transaction")
unread_result_of = attrgetter("_auto_result")
holding_begin_back = attrgetter("_pipelined_begin")
member_of = attrgetter("_connection.unresolved_address")


def bookmarks_of(session: Any) -> Any:
    """With those of its bookmark manager."""
    return session._get_bookmarks()


def connection_for(owner: Any) -> Generator[Any, Any, Any]:
    """Return the connection on which a session or a transaction will run its next statement."""
    if not owner._connection:
        yield owner._connect(owner._config.default_access_mode)
    return owner._connection


def is_awaiting_responses(transaction: Any) -> bool:
    return bool(transaction._connection.responses)


def drop_connection(session: Any) -> None:
    session._handle_cancellation()


# Transactions


class TransactionHooks:
    """Keeps the arguments with which a transaction began, so that it can begin again."""

    def _begin(self: Any, *arguments: Any, **options: Any) -> Any:
        self.rlc_begun_with = arguments
        return super()._begin(*arguments, **options)  # type: ignore[misc]


class Restart:
    """Keeps a transaction that has done nothing yet alive for its user, through a `RESET` or a failure."""

    def __init__(self, transaction: Any) -> None:
        self.has_ended = False
        self._transaction, self._on_error = transaction, transaction._on_error
        transaction._on_error = None

    def begin_if_ended(self, timeout: float | None) -> Generator[Any, Any, None]:
        transaction = self._transaction
        if self.has_ended or transaction._last_error:
            self.has_ended, transaction._last_error, transaction._results = False, None, []
            arguments = transaction.rlc_begun_with
            yield transaction._begin(*arguments[:_TIMEOUT], timeout, *arguments[_TIMEOUT + 1 :], pipelined=True)

    def close(self) -> None:
        self._transaction._on_error = self._on_error


def commit_behind_next_pull(transaction: Any) -> Generator[Any, Any, Any]:
    """Have a `COMMIT` travel with the next statement. The flow that is returned awaits it, and gives the bookmark."""
    connection, summary = transaction._connection, dict[str, Any]()

    def pull(**options: Any) -> None:
        del connection.pull
        connection.pull(**options)
        # The driver's own `commit` would make a lost connection an error that is not retried.
        append(connection, COMMIT, "commit", on_success=summary.update)

    def committed() -> Generator[Any, Any, Any]:
        yield transaction._error_handling_connection.fetch_all()
        transaction._bookmark, transaction._closed_flag = summary.get("bookmark"), True
        yield transaction._on_closed()
        return transaction._bookmark

    connection.pull = pull
    return committed()


def has_ended(transaction: Any) -> bool:
    return bool(transaction._closed_flag or transaction._last_error)


def send_begin(transaction: Any) -> Generator[Any, Any, None]:
    """The driver may hold a `BEGIN` back until the first statement."""
    if not transaction._results:
        yield transaction._error_handling_connection.send_all()
        yield transaction._error_handling_connection.fetch_all()


def fail_transaction(transaction: Any, error: BaseException) -> Any:
    return transaction._error_handler(error)


def cancel_transaction(transaction: Any) -> None:
    transaction._closed_flag = True
    transaction._on_cancel()


def commit_keeping_results(transaction: Any) -> Any:
    """A commit would put the transaction's results out of scope."""
    transaction._results.clear()
    return transaction.commit()


def leave_to_session(session: Any, result: Any) -> None:
    """Make the open result of a read the session's own, as in auto-commit. Its end rolls the transaction back."""
    session._transaction, session._auto_result = None, result
    result._on_closed, result._on_error = session._result_closed, session._result_error


# Results

address_of = attrgetter("_address")
metadata_of = attrgetter("_metadata")
is_open = attrgetter("_attached")
is_streaming = attrgetter("_streaming")


def fetch_all(result: Any) -> Any:
    return result._buffer_all()


def put_out_of_scope(result: Any) -> Any:
    return result._tx_end()


def fetch_first_batch(
    result: Any, most_rows: int, has_input: Callable[[], Any] | None = None
) -> Generator[Any, Any, bool]:
    """Return False if `has_input` says that nothing more comes in time. The driver logs no notification."""
    silence(result)
    while result._attached and result._streaming and len(result._record_buffer) <= most_rows:
        if has_input and not (yield has_input()):
            return False
        yield result._connection.fetch_message()
    return True


def rows_held_by(result: Any) -> int:
    return len(result._record_buffer)


def silence(result: Any) -> None:
    """Keep the driver from logging the result's notifications, or warning of them, until it is watched."""
    result._handle_warnings = _ignore


def ask_for_more(result: Any) -> Any:
    result._pull()
    return result._connection.send_all()


def detach(result: Any, session: Any) -> None:
    """Forget a result that is to be interrupted. Its session, if it has one, keeps the connection."""
    result._attached = result._streaming = False
    if session:
        session._auto_result = None


def position_of(result: Any) -> tuple[str | None, str | None, Hashable]:
    """Its database and bookmark, which only its summary has, and its server."""
    return None if result._attached else result._database, result._bookmark, result._address


def add_report(result: Any, report: dict[str, Any]) -> None:
    result._metadata["rlc"] = report
    if result._creation_stack:
        # The driver blames its warnings on the first frame that is not its own.
        result._creation_stack = [frame for frame in result._creation_stack if not frame.filename.startswith(_OURS)]


def watch(result: Any, on_summary: Callable[[], None], on_error: Callable[[BaseException], None]) -> None:
    """`on_summary` is called before the driver builds the user's summary from the metadata."""
    # A cycle would keep a result's rows until Python's next collection.
    held, theirs = weakref.ref(result), result._on_error

    def finish() -> None:
        on_summary()
        if (result := held()) is not None:
            type(result)._handle_warnings(result)

    def fail(error: BaseException) -> Any:
        on_error(error)
        return theirs(error)

    result._handle_warnings, result._on_error = finish, fail
    if not result._attached:
        finish()


def _ignore() -> None:
    pass
