"""The named cases of a file, warm, under the default settings against Neo4j alone; and the time to plan one.

python -m benchmarks.shapes ../shared advogato|wordnet|layered|uniform [--cases ordinary reports] [--only NAME ...]

On Advogato, a file's cases get the parameters that its opening comment gives, if any. Otherwise the ends are random.
"""

import json
import random
import re
import timeit
from pathlib import Path
from statistics import median

from benchmarks.racing import LIMIT_SECONDS, NEVER_SLOWER, Race, Racer, Values, argument_parser, warm_racer
from rlc_rewriter.planner import plan_statement
from tests.golden.rendering import CASE

PARAMETER = re.compile(r"\$(\w+) = (\d+|\[[\d, ]*\])")
# With given ends a case is raced if Neo4j finishes it at all soon, and a few calls tell whether it does.
GIVEN_LIMIT_SECONDS = 3.0
OUR_LIMIT_SECONDS = 10.0
MUST_BE_QUICK = ("answer", "witness", "quick")
SECONDS_PER_RACE = 0.5
LEAST_ROUNDS, MOST_ROUNDS = 5, 40


def given_values(cases: str) -> Values:
    """Where the opening comment gives a parameter twice, the first counts."""
    opening = cases.partition("\n\n")[0]
    return {name: json.loads(value) for name, value in reversed(PARAMETER.findall(opening))}


def measure(racer: Racer, case: tuple[str, ...], given: Values, limit: float, explicit: bool) -> bool:
    """Print one row, and return whether the case is within the bound."""
    kind, name, text = case
    chance = random.Random(name)
    limits = limit, max(OUR_LIMIT_SECONDS if kind in MUST_BE_QUICK else 0, 2 * limit)

    def run() -> Race:
        race = Race()
        while len(race.ours) < MOST_ROUNDS and (len(race.ours) < LEAST_ROUNDS or race.seconds < SECONDS_PER_RACE):
            racer.add_round(race, text, racer.random_values(chance, keys=10) | given, limits, explicit)
            if given and (race.alone[-1].failure or race.ours[-1].failure):
                break
        return race

    warm_up = run()
    race = warm_up if all(call.failure for call in warm_up.alone + warm_up.ours) else run()
    alone, ours = race.medians
    unfinished = [sum(bool(call.failure) for call in calls) for calls in (race.alone, race.ours)]
    within = race.is_within(NEVER_SLOWER) or (2 * unfinished[0] >= len(race.alone) and not race.fault)
    print(
        f"{name:40}{'explicit' if explicit else 'auto':>9}{race.route[0]:>9}{1000 * alone:10.1f}{1000 * ours:10.1f}"
        f"{alone / ours:9.2f}{f'{unfinished[0]}, {unfinished[1]} of {len(race.ours)}':>14}"
        f"{'' if within else '  MISS: ' + (race.fault or race.route[1])}",
        flush=True,
    )
    return within


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--cases", nargs="+", default=["shapes"], metavar="FILE", help="a path, or a name in cases/")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--limit", type=float, help="seconds for Neo4j alone: 0.3, and 3 with given parameters")
    options = parser.parse_args()
    cases = []
    for name in options.cases:
        file = Path(name) if name.endswith(".cypher") else options.shared / f"cases/{name}.cypher"
        if not file.is_file():
            parser.error(f"there is no file {file}")
        given = given_values(file.read_text()) if options.graph == "advogato" else {}
        cases += [(case, given) for case in CASE.findall(file.read_text()) if case[1] in (options.only or case[1:2])]
    if not cases:
        parser.error("no case has such a name")
    planning = [min(timeit.repeat(lambda case=case: plan_statement(case[2]), number=1)) for case, _ in cases]
    print(f"planning: median {1000 * median(planning):.2f} ms, most {1000 * max(planning):.2f} ms")
    within = []
    with warm_racer(options) as racer:
        print(f"{'median ms':40}{'commit':>9}{'route':>9}{'alone':>10}{'ours':>10}{'gain':>9}{'unfinished':>14}")
        for case, given in cases:
            limit = options.limit or (GIVEN_LIMIT_SECONDS if given else LIMIT_SECONDS)
            # Only an explicit transaction can be rolled back.
            writes = racer.writes(case[2], racer.random_values(random.Random(0)))
            within += [
                measure(racer, case, given, limit, explicit) for explicit in ([True] if writes else [False, True])
            ]
    print(f"{sum(within)} of {len(within)} are within {NEVER_SLOWER}, or are not finished by Neo4j alone")


if __name__ == "__main__":
    main()
