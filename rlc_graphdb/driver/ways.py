"""One flow for each way of running a statement, shared by the blocking and the asynchronous front end.

Each takes our session or transaction, and `native`, the driver's own method that it stands in for.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import Any, TypeAlias

from neo4j import READ_ACCESS, Query, unit_of_work
from neo4j._api import TelemetryAPI
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.driver.calls import Origin
from rlc_graphdb.driver.flows import Carrier, Flow
from rlc_graphdb.driver.results import passed
from rlc_graphdb.engine.carrying import remember

_Native: TypeAlias = Callable[..., Any]


def open_transaction(session: Any, native: _Native, timeout: float | None, options: dict[str, Any]) -> Flow[None]:
    began = monotonic()
    yield native(timeout=timeout, **options)
    yield from _note_bookmarks(session, None)
    transaction = session._transaction
    transaction._origin, transaction._earlier = session._origin, set()
    transaction._began, transaction._timeout = began, timeout
    transaction._member = session._connection.unresolved_address if options["access_mode"] == READ_ACCESS else None


def run_in_transaction(
    transaction: Any, native: _Native, query: Any, parameters: dict[str, Any] | None, more: dict[str, Any]
) -> Flow[Any]:
    if not isinstance(query, str) or transaction._closed_flag or transaction._last_error:
        return (yield native(query, parameters, **more))
    origin: Origin = transaction._origin
    try:
        if reason := origin.engine.passes(query):
            return passed((yield native(query, parameters, **more)), reason)
        if not transaction._results:
            # The transaction must be open before the mirror is confirmed, and its BEGIN may still be unsent.
            yield transaction._error_handling_connection.send_all()
            yield transaction._error_handling_connection.fetch_all()
        call = origin.call_in(transaction, query, dict(parameters or {}, **more))
        return (yield from Carrier(origin, native, call).run())
    finally:
        remember(transaction._earlier, query)


def run_in_session(
    session: Any, native: _Native, query: Any, parameters: dict[str, Any] | None, more: dict[str, Any]
) -> Flow[Any]:
    text = query.text if isinstance(query, Query) else query
    if not isinstance(text, str) or session._closed or session._transaction:
        return (yield native(query, parameters, **more))
    origin: Origin = session._origin
    if reason := origin.engine.passes(text):
        origin.keeps_bookmarks = False
        return passed((yield native(query, parameters, **more)), reason)
    if session._auto_result:
        # An error of the statement before must not be taken for one of our probe.
        yield session._auto_result._buffer_all()
    yield from _note_bookmarks(session, text)
    metadata, timeout = getattr(query, "metadata", None), getattr(query, "timeout", None)
    parameters = dict(parameters or {}, **more)
    if (yield from _ask(origin, origin.engine.needs_transaction, text)):
        return (yield from _write(session, native, text, parameters, metadata, timeout))
    carrier = Carrier(origin, native, origin.call(text, parameters, timeout), metadata)
    return (yield from carrier.send((yield from carrier.decide())))


def is_execute_query(api: Any, args: Any) -> bool:
    """Whether a call of the session's `_run_transaction` carries the one statement of `execute_query`."""
    return api is TelemetryAPI.DRIVER and isinstance(args[0], str)


def execute_query(session: Any, native: _Native, run: _Native, access_mode: Any, work: Any, args: Any) -> Flow[Any]:
    """A read needs no BEGIN and COMMIT around it, so it is first tried by `run`, the session's native one."""
    origin: Origin = session._origin
    text, parameters, transform = args
    managed = partial(native, access_mode, TelemetryAPI.DRIVER)
    if not (yield from _ask(origin, origin.engine.may_attempt, text)):
        return (yield managed(work, args, {}))
    metadata, timeout = getattr(work, "metadata", None), getattr(work, "timeout", None)
    session._config.default_access_mode = access_mode
    yield from _note_bookmarks(session, text)
    carrier = Carrier(origin, run, origin.call(text, parameters, timeout), metadata)
    try:
        decision = yield from carrier.decide()
        if decision.held:
            result = yield from carrier.send(decision)
            transformed = yield transform(result)
            yield result._tx_end()
            return transformed
    except (DriverError, Neo4jError) as error:
        if not error.is_retryable():
            raise
        return (yield managed(work, args, {}))

    decisions = [decision]

    def send(transaction: Any) -> Flow[Any]:
        """A retry is routed anew: the mirror may have come since, and the failure has been seen."""
        origin.keeps_bookmarks = origin.engine.accepts_staleness
        if not decisions:
            return (yield work(transaction, *args))
        return (yield transform((yield from carrier.send(decisions.pop(), transaction._run_natively))))

    return (yield managed(unit_of_work(metadata, timeout)(lambda opened: origin.manner.finish(send(opened))), (), {}))


def _write(
    session: Any, native: _Native, text: str, parameters: dict[str, Any], metadata: Any, timeout: float | None
) -> Flow[Any]:
    """A write cannot be taken back once it has committed, so its answers are confirmed inside its transaction."""
    origin: Origin = session._origin
    try:
        transaction = yield session.begin_transaction(metadata, timeout)
        call = origin.call_in(transaction, text, parameters)
        carrier = Carrier(origin, transaction._run_natively, call)
        decision = yield from carrier.decide()
        if decision.answers:
            result = yield from carrier.send(decision)
            yield result._buffer_all()
            # The commit would put the transaction's results out of scope.
            transaction._results.clear()
            result._metadata["bookmark"] = yield transaction.commit()
            return result
    except BaseException:
        # The driver ends a transaction that the server has failed. Any other ends with its connection.
        if session._transaction:
            session._handle_cancellation()
        raise
    with suppress(DriverError, Neo4jError):
        yield transaction.rollback()
    call = origin.call(text, parameters, timeout)
    return (yield from Carrier(origin, native, call, metadata).send(decision))


def _note_bookmarks(session: Any, text: str | None) -> Flow[None]:
    """Before a statement, or at the start of a transaction."""
    origin: Origin = session._origin
    if origin.engine.accepts_staleness:
        origin.bookmarks = tuple((yield session._get_bookmarks()))
        origin.keeps_bookmarks = text is not None and (yield from _ask(origin, origin.engine.may_attempt, text))


def _ask(origin: Origin, question: Callable[[str], bool], text: str) -> Flow[bool]:
    """Put a question to the engine for which it plans the statement."""
    manner = origin.manner
    if manner.long_text and len(text) > manner.long_text:
        return bool((yield manner.offload(partial(question, text))))
    return question(text)
