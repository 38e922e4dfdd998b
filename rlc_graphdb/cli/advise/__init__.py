"""`rlc advise`"""

from pathlib import Path
from typing import Annotated

import typer

from rlc_graphdb.cli import statement


def advise(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH ...", help="Query logs, .cypher files, source files, or folders.")
    ],
    measure: Annotated[
        bool, typer.Option("--measure", help="Time the reads on the database in NEO4J_URI, and compare their results.")
    ] = False,
    limit: Annotated[float, typer.Option(min=0.01, max=3600, metavar="SECONDS", help="For each measured run.")] = 2,
    parameters: statement.ParameterOption = None,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a page in the place of the table.")] = None,
) -> None:
    """Tell which of an application's statements would be accelerated, and what keeps the others from it."""
    from rlc_graphdb.cli.advise import report
    from rlc_graphdb.cli.advise.files import statements_in
    from rlc_graphdb.cli.advise.shapes import Workload
    from rlc_graphdb.cli.advise.verdicts import advice_for
    from rlc_graphdb.cli.terminal import console, printable

    given, workload, remarks = statement.read_parameters(parameters), Workload(), console(stderr=True)
    if html and html.exists() and any(path.exists() and html.samefile(path) for path in paths):
        raise ValueError(f"{html} is one of the files to read: give --html another name")
    for path in paths:
        for found in statements_in(path, lambda warning: remarks.print(printable(f"warning: {warning}"))):
            workload.add(found)
    if not workload.shapes:
        raise ValueError(f"no Cypher or PGQL statement was found in {', '.join(map(str, paths))}")
    advice = advice_for(workload)
    if measure:
        from rlc_graphdb.cli.advise.measuring import measure_all

        measure_all(advice, given, limit)
    if html:
        html.write_text(report.page(advice, workload), encoding="utf-8", errors="replace")
        remarks.print(printable(f"{report.summary(advice, workload)}\nWrote {html}"))
    else:
        report.print_table(console(), advice, workload)
    if any(each.measurement and each.measurement.differs for each in advice):
        raise ValueError("a result of ours differed from Neo4j's")
