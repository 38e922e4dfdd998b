"""Generated statements with random ends, under the default settings against Neo4j alone. Lists the worst ratios.

python -m benchmarks.times ../shared advogato|wordnet|layered [--count 700] [--seed 1] [--only NUMBER ...]
"""

import json
import random
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.racing import (
    CUT_OFF,
    LIMIT_SECONDS,
    NEVER_SLOWER,
    Bound,
    Race,
    Racer,
    Values,
    argument_parser,
    warm_racer,
)
from tests.differential.statements import random_statement

NEVER_FAR_SLOWER = Bound(3, 0.05)
FIRST_CALL = Bound(2, 0.05)
EXPLICIT_SHARE = 0.25
# Our limit is this many times Neo4j's, so that a call of ours that is cut off is past every bound.
OUR_PATIENCE = 6
WARM_UP_CALLS = 3
LEAST_ROUNDS, USUAL_ROUNDS, MOST_ROUNDS = 3, 5, 11
USUAL_SECONDS, MOST_SECONDS = 0.15, 1.0
STATEMENTS_BETWEEN_TOTALS = 100


@dataclass
class Result:
    number: int
    text: str
    values: Values
    explicit: bool
    apart: str | None = None
    """Why there was no race: Neo4j alone was cut off, or gave this error."""
    first: Race | None = None
    warm: Race | None = None

    def as_json(self) -> dict[str, Any]:
        races = {"first": self.first, "warm": self.warm}
        return vars(self) | {name: race and _figures(race) for name, race in races.items()}

    def describe(self, race: Race) -> str:
        (alone, ours), (route, reason) = race.medians, race.route
        return (
            f"#{self.number}: {ours / alone:.1f}x, Neo4j {1000 * alone:.1f} ms, ours {1000 * ours:.1f} ms"
            f"{f', {race.fault}' if race.fault else ''}; {route}: {reason}\n"
            f"    {self.text}\n    {self.values}{' in an explicit transaction' * self.explicit}"
        )


def _figures(race: Race) -> dict[str, Any]:
    (alone, ours), (route, reason) = race.medians, race.route
    milliseconds = {"alone_ms": round(1000 * alone, 2), "ours_ms": round(1000 * ours, 2)}
    return milliseconds | {"rounds": len(race.ours), "route": route, "reason": reason, "fault": race.fault}


def measure(racer: Racer, seed: int, number: int, limit: float, times_first_call: bool) -> Result:
    # Each statement has its own stream, so that it can be run again by its number.
    chance = random.Random(f"{seed} {number}")
    text = random_statement(chance, racer.has_cypher_25).text
    values, explicit = racer.random_values(chance), chance.random() < EXPLICIT_SHARE
    result, our_limit = Result(number, text, values, explicit), OUR_PATIENCE * limit
    if times_first_call:
        racer.clear_plans()
    alone = racer.call(racer.plain, text, values, limit, explicit)
    if alone.failure:
        result.apart = alone.failure
        return result
    if times_first_call:
        racer.clear_plans()
        result.first = Race([alone], [racer.call(racer.ours, text, values, our_limit, explicit)])
    _warm_up(racer, result, chance, limit)
    result.warm = race = Race()
    while not _is_settled(race):
        racer.add_round(race, text, values, (our_limit, our_limit), explicit)
    return result


def _warm_up(racer: Racer, result: Result, chance: random.Random, limit: float) -> None:
    """Ends that are too much for Neo4j alone are not sent again: the drawn ones stand in for them."""
    deadline = time.perf_counter() + limit
    for _ in range(WARM_UP_CALLS):
        values = racer.random_values(chance)
        if racer.call(racer.plain, result.text, values, limit, result.explicit).failure:
            values = result.values
        racer.call(racer.ours, result.text, values, OUR_PATIENCE * limit, result.explicit)
        if time.perf_counter() > deadline:
            return


def _is_settled(race: Race) -> bool:
    """A slow statement gets fewer rounds, and one that seems to miss gets more, so that noise is not listed."""
    rounds = len(race.ours)
    if race.fault or rounds < LEAST_ROUNDS:
        return bool(race.fault)
    if race.is_within(NEVER_SLOWER):
        return rounds >= USUAL_ROUNDS or race.seconds > USUAL_SECONDS
    return rounds >= MOST_ROUNDS or race.seconds > MOST_SECONDS


def print_totals(results: list[Result]) -> None:
    warm, first = [each.warm for each in results if each.warm], [each.first for each in results if each.first]
    slow = sum(each.apart == CUT_OFF for each in results)
    print(
        f"{len(results)} statements: {slow} too slow for Neo4j alone, {len(results) - len(warm) - slow} refused by it, "
        f"{len(warm)} raced {dict(Counter(race.route[0] for race in warm).most_common())}"
    )
    for name, races, bound in [
        ("warm", warm, NEVER_SLOWER),
        ("warm", warm, NEVER_FAR_SLOWER),
        ("first", first, FIRST_CALL),
    ]:
        if races:
            within = sum(race.is_within(bound) for race in races)
            print(f"  {name} calls within {bound}: {within} of {len(races)}, {within / len(races):.1%}", flush=True)


def print_worst(title: str, raced: list[tuple[Result, Race]], bound: Bound, count: int) -> None:
    """The worst is the one furthest past its bound, since a plain ratio would put the quickest statements first."""
    raced.sort(key=lambda each: (bool(each[1].fault), bound.share_used(*each[1].medians)), reverse=True)
    if raced:
        print(f"\nThe worst {title} calls, against {bound}:")
    for result, race in raced[:count]:
        print("within" if race.is_within(bound) else "MISS", result.describe(race))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--count", type=int, default=700, help="statements to draw")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", metavar="NUMBER", help="of the same seed and Neo4j version")
    parser.add_argument("--first-every", type=int, default=1, metavar="N", help="time every nth first call; 0 for none")
    parser.add_argument("--limit", type=float, default=LIMIT_SECONDS, help="the seconds that Neo4j alone may take")
    parser.add_argument("--worst", type=int, default=15, help="statements to list")
    parser.add_argument("--json", type=Path, metavar="FILE", help="append each result as a line")
    options = parser.parse_args()
    if options.count < 1 or options.limit <= 0 or min(options.first_every, options.worst) < 0:
        parser.error("--count and --limit must be positive, and --first-every and --worst not negative")
    results: list[Result] = []
    numbers = options.only or range(1, options.count + 1)
    with warm_racer(options) as racer:
        started = time.perf_counter()
        for number in numbers:
            times_first_call = options.first_every > 0 and number % options.first_every == 0
            results.append(measure(racer, options.seed, number, options.limit, times_first_call))
            if options.json:
                with options.json.open("a") as file:
                    print(json.dumps({"graph": options.graph, "seed": options.seed} | results[-1].as_json()), file=file)
            if len(results) % STATEMENTS_BETWEEN_TOTALS == 0 and len(results) < len(numbers):
                print_totals(results)
        seconds = time.perf_counter() - started
    print_worst("first", [(each, each.first) for each in results if each.first], FIRST_CALL, options.worst)
    print_worst("warm", [(each, each.warm) for each in results if each.warm], NEVER_SLOWER, options.worst)
    print(f"\n{seconds:.0f} s, with {racer.restarts} restarts of the server")
    print_totals(results)


if __name__ == "__main__":
    main()
