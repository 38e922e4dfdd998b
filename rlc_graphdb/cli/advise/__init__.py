"""`rlc advise`"""

from pathlib import Path
from typing import Annotated

import typer

from rlc_graphdb.cli import statement


def advise(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH ...", help="Query logs, .cypher files, source files, or folders.")
    ],
    explain: Annotated[
        bool, typer.Option("--explain", help="Judge by the plans of the database in NEO4J_URI too. Nothing is run.")
    ] = False,
    measure: Annotated[
        bool, typer.Option("--measure", help="Time the reads on the database in NEO4J_URI, and compare their results.")
    ] = False,
    limit: Annotated[float, typer.Option(min=0.01, max=3600, metavar="SECONDS", help="For each measured run.")] = 2,
    sets: Annotated[
        int, typer.Option(min=1, max=100, metavar="N", help="The most sets of parameters to measure a statement with.")
    ] = 5,
    parameters: statement.ParameterOption = None,
    param_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Sets of parameters to measure with, as JSON objects.")
    ] = None,
    round_trip: Annotated[
        float, typer.Option(min=0, max=10_000, metavar="MS", help="The time from the application to Neo4j and back.")
    ] = 10,
    as_json: statement.JsonOption = False,
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a page in the place of the table.")] = None,
) -> None:
    """Tell which of an application's statements can be served, and which of those are likely to gain."""
    from rlc_graphdb.cli.advise.advice import Advice
    from rlc_graphdb.cli.advise.files import statements_in
    from rlc_graphdb.cli.advise.gains import ranked, threshold_for
    from rlc_graphdb.cli.advise.parameter_sets import Given, read_sets
    from rlc_graphdb.cli.advise.report import Report
    from rlc_graphdb.cli.advise.shapes import Workload
    from rlc_graphdb.cli.advise.verdicts import verdict_on
    from rlc_graphdb.cli.terminal import console, printable

    given = Given(statement.read_parameters(parameters), read_sets(param_file) if param_file else ())
    workload, remarks = Workload(threshold_for(round_trip)), console(stderr=True)
    if html and html.exists() and any(path and path.exists() and html.samefile(path) for path in [*paths, param_file]):
        raise ValueError(f"{html} is one of the files to read: give --html another name")
    for path in paths:
        for found in statements_in(path, lambda warning: remarks.print(printable(f"warning: {warning}"))):
            workload.add(found)
    if not workload.shapes:
        raise ValueError(f"no Cypher or PGQL statement was found in {', '.join(map(str, paths))}")
    workload.join_obfuscated()
    advice = ranked([Advice(shape, verdict_on(shape)) for shape in workload.shapes.values()], workload.threshold)
    if explain or measure:
        from rlc_graphdb.cli.advise.explaining import explain_all
        from rlc_graphdb.cli.advise.measuring import measure_all
        from rlc_graphdb.cli.connection import connect

        with connect() as (driver, database):
            explain_all(advice, given, driver, database)
            if measure:
                measure_all(ranked(advice, workload.threshold), given, sets, limit, driver, database)
    report = Report(ranked(advice, workload.threshold), workload)
    if html:
        html.write_text(report.page(), encoding="utf-8", errors="replace")
        remarks.print(printable(f"{report.summary()}\nWrote {html}"))
    if as_json:
        print(report.as_json())
    elif not html:
        report.print_text(console())
    if any(timing.differs for each in advice for timing in each.timings):
        raise ValueError("a result of ours differed from Neo4j's")
