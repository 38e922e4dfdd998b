"""Takes one statement through the engine, and presents the result as the user's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import Any

from rlc_graphdb import driver_internals as internals
from rlc_graphdb.driver.user_session import Flow, UserSession
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import REFUSAL_CODE, Decision
from rlc_graphdb.engine.measurement import Measurement
from rlc_graphdb.server.errors import is_exhausted


@dataclass(slots=True)
class RequestRunner:
    engine: Engine
    user: UserSession
    on_success: Callable[[Measurement], None]
    """This is given the statement's measurement once its summary has come, and ends it."""

    def result(self) -> Flow[Any]:
        return (yield from self.finish((yield from self.decide())))

    def decide(self) -> Flow[Decision]:
        user = self.user
        try:
            decision = yield from self.engine.decide(user.call, user.carry_out, user.io.has_event_loop)
            if not decision.held:
                yield from user.drop_held()
            if decision.refusal:
                raise internals.server_error(REFUSAL_CODE, decision.refusal)
        except BaseException as error:
            yield from user.abandon(error)
            raise
        user.hand_back()
        return decision

    def finish(self, decision: Decision) -> Flow[Any]:
        """`send`, and end a transaction that was opened for it. A read whose rows are still coming streams on."""
        user = self.user
        if user.opened and decision.held and internals.is_open(user.held):
            internals.leave_to_session(user.session, user.held)
            user.opened = None
        result = yield from self.send(decision)
        if user.opened:
            yield internals.fetch_all(result)
            internals.metadata_of(result)["bookmark"] = yield internals.commit_keeping_results(user.opened)
        return result

    def send(self, decision: Decision) -> Flow[Any]:
        """Return the result of the decision, which is sent now unless it is held."""
        call, result, sent = self.user.call, self.user.held, monotonic()
        measurement, on_success = decision.measurement, self.on_success
        assert measurement

        def on_error(error: BaseException) -> None:
            decision.note_end(monotonic() - sent, is_exhausted(error) or not isinstance(error, Exception))
            measurement.end(error)

        if not decision.held:
            try:
                result = yield from self.user.start(*decision.statement_for(call))
            except BaseException as error:
                on_error(error)
                raise
        internals.add_report(result, decision.report())
        metadata = internals.metadata_of(result)
        if decision.rewritten:
            metadata["query"], metadata["parameters"] = call.text, call.parameters

        def on_summary() -> None:
            decision.note_summary(metadata, call.text)
            on_success(measurement)

        internals.watch(result, on_summary, on_error)
        return result
