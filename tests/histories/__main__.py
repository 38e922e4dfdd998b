"""The long run of histories, on a Neo4j of its own: half of the steps without the change feed, and half with it."""

import argparse
import sys
import time

from rlc_graphdb.testing import LocalNeo4j
from tests.histories.front_ends import HEDGED
from tests.histories.history import TURNS, Mix, play

# The graph changes all the time, and Neo4j would plan each text again every few seconds.
_SETTINGS = {"dbms.cypher.min_replan_interval": "1h"}


def run(server, steps, seed, mix):
    """Print each difference as it is found, and return the totals."""
    shown, started = 0, time.monotonic()
    for episodes, totals in enumerate(play(server, steps, seed, mix), 1):
        for difference in totals.differences[shown:]:
            print(difference, end="\n\n", flush=True)
        shown = len(totals.differences)
        if episodes % len(mix.turns) == 0 or totals.steps == steps:
            print(f"{totals.steps / (time.monotonic() - started):.0f} steps a second; {totals}", flush=True)
    print(f"Writes: {dict(totals.writes.most_common())}")
    for text in totals.refused:
        print(f"Neo4j refused the rewrite of: {text}")
    return totals


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.histories", description=__doc__)
    parser.add_argument("--steps", type=int, default=100_000, help="statements to compare")
    parser.add_argument("--seed", type=int, default=1, help="with an odd one, the keys have an index")
    parser.add_argument("--neo4j", default="5.26", help='"5.26", "current" or an exact version')
    parser.add_argument("--feed", choices=["without", "with"], help="give all steps to one of the halves")
    parser.add_argument("--slices", action="store_true", help="keep no mirror, so that slices give every answer")
    parser.add_argument("--hedged", action="store_true", help="run only under auto, and make Neo4j's rows late")
    options = parser.parse_args()
    if options.steps < 2:
        parser.error("--steps must be at least 2")
    half = options.steps // 2
    shares = {options.feed: options.steps} if options.feed else {"without": options.steps - half, "with": half}
    turns = [turn for turn in TURNS if turn[1].endswith("slices") or not options.slices]
    differences, mix = 0, Mix(tuple(turn for turn in turns if turn[1] in HEDGED or not options.hedged))
    for feed, steps in shares.items():
        with LocalNeo4j(options.neo4j, feed=feed == "with", settings=_SETTINGS) as server:
            print(f"Neo4j {server.version}, {feed} the feed", flush=True)
            differences += len(run(server, steps, options.seed, mix).differences)
    if differences:
        sys.exit(f"{differences} steps differ from Neo4j.")


if __name__ == "__main__":
    main()
