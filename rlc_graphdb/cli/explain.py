"""`rlc explain`"""

import json
import re
import sys

from rlc_graphdb.cli import statement

_EXPLAINED = re.compile(r"(?:\s|//[^\n]*|/\*.*?\*/)*+EXPLAIN\b", re.IGNORECASE | re.DOTALL)


def explain(
    text: statement.TextArgument,
    parameters: statement.ParameterOption = None,
    use_index: statement.UseIndexOption = None,
    as_json: statement.JsonOption = False,
) -> None:
    """Show a statement's route, the reason and the rewritten text, without running it."""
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
    route = summary.metadata["rlc"]
    if as_json:
        print(json.dumps(route))
        return
    for name, value in route.items():
        print(printable(f"{name}: {', '.join(map(str, value)) if isinstance(value, list) else value}"))
