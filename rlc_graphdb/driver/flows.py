"""Carries the engine's requests out on a session or transaction of the driver.

A flow yields the outcome of each call that may do I/O, and is sent its value. A blocking front end sends it straight
back, and an asynchronous one awaits it first.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from time import monotonic
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from neo4j import Query
from neo4j.exceptions import Neo4jError

from rlc_graphdb.driver.results import note_failure, present, silence
from rlc_graphdb.engine.carrying import decided
from rlc_graphdb.engine.requests import REFUSAL_CODE, Call, Decision, Offload, Probe, Request, Wait
from rlc_graphdb.sync.source import Read

if TYPE_CHECKING:
    from rlc_graphdb.driver.calls import Origin

_T = TypeVar("_T")
Flow: TypeAlias = Generator[Any, Any, _T]

_MOST_HELD_ROWS = 1000


@dataclass(frozen=True, slots=True)
class Manner:
    """How a front end waits."""

    finish: Callable[[Flow[Any]], Any]
    offload: Callable[[Callable[[], Any]], Any]
    wait: Callable[[Future[Any], float], Any]
    long_text: int | None = None
    """The length above which the engine's own work on a statement is offloaded too."""


class Carrier:
    """One statement's flows. `run` is the driver's own `run` of the session or transaction."""

    def __init__(
        self, origin: Origin, run: Callable[[Any, Any], Any], call: Call, metadata: dict[str, Any] | None = None
    ) -> None:
        self._origin, self._run, self._call, self._metadata = origin, run, call, metadata
        self._engine, self._manner = origin.engine, origin.manner
        self._held: Any = None

    def run(self) -> Flow[Any]:
        """Return the statement's result."""
        return (yield from self.send((yield from self.decide())))

    def decide(self) -> Flow[Decision]:
        decision = yield from decided(self._engine, self._call, self._manner.long_text, self._carry_out)
        if not decision.held:
            yield from self._drop_held()
        if decision.refusal:
            raise Neo4jError._hydrate_neo4j(code=REFUSAL_CODE, message=decision.refusal)
        return decision

    def send(self, decision: Decision, run: Callable[[Any, Any], Any] | None = None) -> Flow[Any]:
        """Return the result of the decision. `run` is that of a transaction that was opened for it."""
        call, result, began = self._call, self._held, monotonic()
        if not decision.held:
            text = decision.rewritten.text if decision.rewritten else call.text
            parameters = {**call.parameters, **decision.answers}
            try:
                result = yield (run(text, parameters) if run else self._start(text, parameters, call.timeout))
            except BaseException as error:
                note_failure(decision, began, error)
                raise
        present(result, call, decision, began)
        return result

    def _carry_out(self, request: Request) -> Flow[Any]:
        if isinstance(request, Offload):
            return (yield self._manner.offload(request.function))
        if isinstance(request, Wait):
            yield from self._drop_held()
            return (yield self._manner.wait(request.future, request.seconds))
        yield from self._drop_held()
        timeout = request.timeout if isinstance(request, Probe) else self._call.timeout
        result = yield self._start(request.text, request.parameters, timeout)
        silence(result)
        while result._attached and result._streaming and len(result._record_buffer) <= _MOST_HELD_ROWS:
            yield result._connection.fetch_message()
        if isinstance(request, Probe):
            value = (yield result.single(strict=True))[0]
        else:
            value, self._held = len(result._record_buffer), result
        database = None if result._attached else result._database
        return Read(value, database, result._bookmark, result._address if self._origin.reads else None)

    def _start(self, text: str, parameters: Mapping[str, Any], timeout: float | None) -> Any:
        bare = self._call.earlier is not None or (timeout is None and self._metadata is None)
        return self._run(text if bare else Query(text, self._metadata, timeout), parameters)

    def _drop_held(self) -> Flow[None]:
        held, self._held = self._held, None
        if held is not None:
            try:
                yield held.consume()
            except Neo4jError:
                return
