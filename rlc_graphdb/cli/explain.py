"""`rlc explain`"""

import json
import re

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

    text = statement.read_text(text)
    explained = text if _EXPLAINED.match(text) else f"EXPLAIN {text}"
    _, _, summary = run_statement(explained, statement.read_parameters(parameters), use_index)
    route = summary.metadata["rlc"]
    if as_json:
        print(json.dumps(route))
        return
    for name, value in route.items():
        print(printable(f"{name}: {', '.join(map(str, value)) if isinstance(value, list) else value}"))
