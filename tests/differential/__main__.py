"""The long differential run, on a Neo4j of its own.

A quarter of the statements compute values along paths. Three in ten of the rest are respelled, and some of those write
and are rolled back. `--values 1` draws only the first kind, and `--values 0 --respelled 1` only the second. `--values 0
--respelled 0 --paths 1` draws only the others that want paths. `--hedged` also counts who won.
"""

import argparse
import sys
from contextlib import nullcontext

from rlc_graphdb.testing import LocalNeo4j
from tests.differential.comparison import compare
from tests.differential.hedged import hedged_clients
from tests.differential.late_rows import LATE, TAKEN_OVER
from tests.differential.spellings import RESPELLED
from tests.differential.statements import PATHS
from tests.differential.value_questions import VALUES

_TEXTS_BETWEEN_TOTALS = 100


def run(uri, auth, executions, seed, draws, use_mirror, paths, hedged, respelled, valued=0, show_declines=False):
    """Replace the database's graph, print each difference as it is found, and return the totals."""
    shown = 0
    progress = compare(
        uri,
        auth,
        executions,
        seed,
        draws,
        use_mirror=use_mirror,
        paths=paths,
        hedged=hedged,
        respelled=respelled,
        valued=valued,
    )
    for texts, totals in enumerate(progress, 1):
        for difference in totals.differences[shown:]:
            print(difference, end="\n\n", flush=True)
        shown = len(totals.differences)
        if texts % _TEXTS_BETWEEN_TOTALS == 0 or totals.executions == executions:
            print(totals, flush=True)
    for text in totals.refused:
        print(f"Neo4j refused the rewrite of: {text}")
    for reason, texts in sorted(totals.declines.items(), key=lambda each: -len(each[1])) if show_declines else ():
        print(f"{len(texts)} declined: {reason}", *sorted(set(texts), key=len)[:5], sep="\n  ")
    return totals


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("--executions", type=int, default=50_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--draws", type=int, default=8, help="executions of each text")
    parser.add_argument("--neo4j", default="5.26", help='"5.26", "current" or an exact version')
    parser.add_argument("--slices", action="store_true", help="keep no mirror, so that slices give every answer")
    parser.add_argument("--values", type=float, default=VALUES, help="the share of texts about values along paths")
    parser.add_argument("--declines", action="store_true", help="list why such texts were left to Neo4j")
    parser.add_argument("--respelled", type=float, default=RESPELLED, help="the share of the rest that are respelled")
    parser.add_argument("--paths", type=float, default=PATHS, help="the share of the others that surely want paths")
    parser.add_argument("--hedged", action="store_true", help="use every front end under auto, and make rows late")
    options = parser.parse_args()
    if min(options.executions, options.draws) < 1:
        parser.error("--executions and --draws must be at least 1")
    with (
        LocalNeo4j(options.neo4j) as server,
        hedged_clients(server, options.seed, not options.slices) if options.hedged else nullcontext() as hedged,
    ):
        sizes = options.executions, options.seed, options.draws
        kinds = options.paths, hedged, options.respelled, options.values
        totals = run(server.uri, server.auth, *sizes, not options.slices, *kinds, options.declines)
    if totals.differences:
        sys.exit("The wrapper differs from Neo4j.")
    if options.hedged and min(totals.winners[LATE], totals.winners[TAKEN_OVER]) * 20 < totals.executions:
        sys.exit("One side won its race in less than a twentieth of the executions.")
    if not options.hedged and totals.indexed * 2 < totals.executions:
        sys.exit("Less than half of the executions were routed to the index.")


if __name__ == "__main__":
    main()
