"""Draws who goes first and for how long, since the policy would soon leave all on a small graph to Neo4j."""

import os
import random
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

from rlc_graphdb.engine import policy
from rlc_graphdb.engine.policy import History, Strategy

_POLICY_SHARE = 0.1
_FIRST_SHARE, _FIRST_SHARE_WITHOUT_HEDGE = 0.12, 0.6
_CUT_OFF_SHARE = 0.15
_LONGEST_DELAY_SECONDS = 0.003


@contextmanager
def random_turns(seed):
    """Patch the engines of this process. Some turns are still the policy's own."""
    chance = random.Random(f"{seed} turns")

    def choose(history, *facts):
        if chance.random() < _POLICY_SHARE:
            return policy.choose(history, *facts)
        turn = policy.choose(History(history.is_hedged, history.is_pair), *facts)
        order = tuple(chance.sample(turn.order, len(turn.order))) if chance.random() < 0.2 else turn.order
        goes_first = chance.random() < (_FIRST_SHARE if history.is_hedged else _FIRST_SHARE_WITHOUT_HEDGE)
        return turn._replace(
            first=chance.choice([order, order, (Strategy.KEYED,)]) if goes_first else (),
            order=order,
            delay=chance.uniform(0, _LONGEST_DELAY_SECONDS),
            overlap=chance.uniform(0, _LONGEST_DELAY_SECONDS) if chance.random() < _CUT_OFF_SHARE else turn.overlap,
        )

    def patience(*_):
        return chance.choice([0, chance.uniform(0, 3 * _LONGEST_DELAY_SECONDS)])

    with (
        mock.patch("rlc_graphdb.engine.engine.choose", choose),
        mock.patch("rlc_graphdb.engine.hedging.patience", patience),
    ):
        yield


def random_turns_in_gateways():
    """Patch the engine of each gateway that is started meanwhile."""
    here = Path(__file__).resolve().parent
    paths = filter(None, [here / "gateway_site", here.parents[1], os.environ.get("PYTHONPATH")])
    return mock.patch.dict(os.environ, PYTHONPATH=os.pathsep.join(map(str, paths)))
