"""`rlc query`"""

import json

from rlc_graphdb.cli import statement


def query(
    text: statement.TextArgument,
    parameters: statement.ParameterOption = None,
    use_index: statement.UseIndexOption = None,
    as_json: statement.JsonOption = False,
) -> None:
    """Run a statement, and show its rows and its route."""
    from rich.table import Table

    from rlc_graphdb.cli.connection import run_statement
    from rlc_graphdb.cli.terminal import console, printable
    from rlc_graphdb.cli.values import to_cell, to_json

    columns, records, summary = run_statement(
        statement.read_text(text), statement.read_parameters(parameters), use_index
    )
    if as_json:
        print(json.dumps([to_json(dict(zip(columns, record, strict=True))) for record in records]))
    elif columns:
        table = Table()
        for column in columns:
            table.add_column(printable(column), overflow="fold")
        for record in records:
            table.add_row(*(printable(to_cell(value)) for value in record))
        console().print(table)

    # Standard output holds only the rows, so that it can be piped.
    remarks = console(stderr=True)
    counts = {"rows": len(records)} | summary.metadata.get("stats", {})
    remarks.print(", ".join(f"{name.replace('-', ' ')}: {n}" for name, n in counts.items() if not isinstance(n, bool)))
    for warning in statement.warnings_in(summary):
        remarks.print(printable(f"warning: {warning}"), soft_wrap=True)
    route = summary.metadata["rlc"]
    remarks.print(printable(f"route: {route['route']} ({route['reason']})"), soft_wrap=True)
