"""What the front ends share in carrying out the engine's requests."""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial
from typing import Any

from neo4j.exceptions import AuthError, DriverError

from rlc_graphdb.engine.engine import Engine
from rlc_graphdb.engine.requests import Attempt, Call, Decision, Offload, Request, Steps, Wait
from rlc_graphdb.sync.errors import describe, is_timeout
from rlc_rewriter.cypher.parser import MAX_LENGTH

LONG_TEXT = 4000
"""An event loop leaves the planning of a longer statement to a thread."""
_MOST_REMEMBERED = 64
_UNREADABLE = ""


def remember(earlier: set[str], text: str) -> None:
    """Note a statement of a transaction. Past a bound, the transaction counts as one that has written."""
    earlier.add(text if len(earlier) < _MOST_REMEMBERED and len(text) <= MAX_LENGTH else _UNREADABLE)


def decided(
    engine: Engine, call: Call, long_text: int | None, carry_out: Callable[[Request], Generator[Any, Any, Any]]
) -> Generator[Any, Any, Decision]:
    """Drive the engine to its decision. Whatever `carry_out` yields goes to the front end."""
    steps = _steps_for(engine, call, long_text)
    try:
        request = next(steps)
        while True:
            try:
                reply = yield from carry_out(request)
            except Exception as error:
                if _is_the_users(error, request):
                    raise
                request = steps.throw(error)
            else:
                request = steps.send(reply)
    except StopIteration as stop:
        decision: Decision = stop.value
        return decision
    finally:
        steps.close()


def _steps_for(engine: Engine, call: Call, long_text: int | None) -> Steps[Decision]:
    steps = engine.route(call)
    # The engine also reads the statements that came before this one in its transaction.
    is_long = long_text and len(call.text) + sum(map(len, call.earlier or ())) > long_text
    return _offloaded(steps) if is_long else steps


def _offloaded(steps: Steps[Decision]) -> Steps[Decision]:
    """Offload what the engine does between its requests. `steps` is never closed: a thread may still be inside it."""

    def advance(resume: Callable[[Any], Request], value: Any) -> Request | Decision:
        try:
            return resume(value)
        except StopIteration as stop:
            decision: Decision = stop.value
            return decision

    step = partial(advance, steps.send, None)
    while not isinstance(outcome := (yield Offload(step)), Decision):
        try:
            step = partial(advance, steps.send, (yield outcome))
        except Exception as error:
            step = partial(advance, steps.throw, error)
    return outcome


def _is_the_users(error: Exception, request: Request) -> bool:
    """Whether the user would have met this error without us, so that no other form of the statement is tried."""
    if isinstance(request, Offload | Wait):
        return False
    if isinstance(error, DriverError | AuthError):
        return True
    return describe(error).endswith(".Terminated") or (is_timeout(error) and isinstance(request, Attempt))
