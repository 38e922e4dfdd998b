"""The arguments that `query` and `explain` share."""

import json
import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    import neo4j


class UseIndex(StrEnum):
    auto = "auto"
    always = "always"
    never = "never"


TextArgument = Annotated[str, typer.Argument(metavar="TEXT", help="The statement, or - to read standard input.")]
ParameterOption = Annotated[
    list[str] | None,
    typer.Option("--param", "-p", metavar="NAME=TEXT", help="A string parameter; NAME:=JSON gives any other value."),
]
UseIndexOption = Annotated[UseIndex | None, typer.Option(help="Overrides RLC_USE_INDEX, whose default is auto.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def read_text(argument: str) -> str:
    text = sys.stdin.read() if argument == "-" else argument
    if not text.strip():
        raise ValueError("the statement is empty")
    return text


def read_parameters(options: list[str] | None) -> dict[str, Any]:
    parameters = {}
    for option in options or []:
        left, equals, value = option.partition("=")
        name = left.removesuffix(":")
        if not equals or not name:
            raise ValueError("write each parameter as NAME=TEXT or NAME:=JSON")
        if name in parameters:
            raise ValueError(f"the parameter {name} is given twice")
        try:
            parameters[name] = value if name == left else read_json(value)
        except ValueError as error:
            raise ValueError(f"the parameter {name} is not valid JSON for Neo4j: {error}") from None
    return parameters


def read_json(text: str) -> Any:
    """Read JSON, and refuse an integer that Neo4j cannot hold."""
    return json.loads(text, parse_int=_integer)


def warnings_in(summary: "neo4j.ResultSummary") -> list[str]:
    """Neo4j's own, such as of a type or label that the database lacks."""
    # In driver 5, `gql_status_objects` itself warns that it is a preview.
    statuses = summary.metadata.get("statuses", ())
    warnings = (each for each in statuses if each.get("diagnostic_record", {}).get("_severity") == "WARNING")
    return list(dict.fromkeys(each["status_description"].removeprefix("warn: ") for each in warnings))


def _integer(digits: str) -> int:
    if not -(2**63) <= (number := int(digits)) < 2**63:
        raise ValueError("an integer does not fit in 64 bits")
    return number
