"""`rlc explain`

For PGQL, the plans are those of its translation. The probes are the reads that find the ends if every pattern takes its
first choice of rewrite.
"""

import json
import re
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from rlc_graphdb.cli import statement

_EXPLAINED = re.compile(r"(?:\s|//[^\n]*|/\*.*?\*/)*+EXPLAIN\b", re.IGNORECASE | re.DOTALL)


def explain(
    text: statement.TextArgument,
    parameters: statement.ParameterOption = None,
    use_index: statement.UseIndexOption = None,
    as_json: statement.JsonOption = False,
) -> None:
    """Show a statement's route, the plan of each pattern and the rewritten text, without running it."""
    from rlc_graphdb.cli.connection import run_statement
    from rlc_graphdb.cli.terminal import printable
    from rlc_rewriter.planner import plan_statement

    text = statement.read_text(text)
    explained = text if _EXPLAINED.match(text) else f"EXPLAIN {text}"
    given = statement.read_parameters(parameters)
    # Neo4j explains a statement without its parameters, but we would leave it to fail there.
    missing = [name for name in plan_statement(explained).parameters if name not in given]
    _, _, summary = run_statement(explained, dict.fromkeys(missing) | given, use_index)
    for name in missing:
        print(
            printable(f"warning: ${name} is taken to be null; add -p {name}=TEXT or -p {name}:=JSON"), file=sys.stderr
        )
    for warning in statement.warnings_in(summary):
        print(printable(f"warning: {warning}"), file=sys.stderr)
    report = summary.metadata["rlc"]
    report |= _planned(explained, report.get("rewritten"))
    print(json.dumps(report) if as_json else printable("\n".join(_lines_of(report))))


def _planned(text: str, rewritten: str | None) -> dict[str, Any]:
    """Return the tree of each site, and the probes that go with the rewritten statement."""
    from rlc_graphdb.cli.planning import plan_of
    from rlc_rewriter.logical.printing import printed
    from rlc_rewriter.pgql.tokens import Refused
    from rlc_rewriter.plan import best_choice

    try:
        plan = plan_of(text)
    except Refused:
        # Without the database's names, some PGQL cannot be translated.
        return {}
    choice = best_choice(plan.sites)
    if plan.rewritten(choice).text != rewritten:
        choice = ()
    trees = [printed(site.tree, plan.text) for site in plan.sites]
    probes = [plan.probe(choice[:at], lookup) for at, rewrite in enumerate(choice) for lookup in rewrite.lookups]
    return {name: value for name, value in {"plans": trees, "probes": probes}.items() if value}


def _lines_of(report: Mapping[str, Any]) -> Iterator[str]:
    from rlc_graphdb.cli.layout import broken_into_lines

    for name, value in report.items():
        if name not in ("plans", "probes", "rewritten"):
            yield f"{name}: {', '.join(map(str, value)) if isinstance(value, list) else value}"
    blocks = [("plan", tree) for tree in report.get("plans", ())]
    blocks += [("probe", broken_into_lines(probe)) for probe in report.get("probes", ())]
    if "rewritten" in report:
        blocks.append(("rewritten", broken_into_lines(report["rewritten"])))
    for title, lines in blocks:
        yield f"{title}:"
        yield from (f"  {line}" for line in lines)
