"""`rlc ask`"""

import re
import sys
from collections.abc import Container
from typing import Annotated

import typer

from rlc_graphdb.cli import files


def ask(
    file: files.FileArgument,
    expression: Annotated[str, typer.Argument(help="A path expression, such as '(debits/credits)+'.")],
    source: Annotated[str, typer.Argument(help="The node where the walk starts.")],
    target: Annotated[str | None, typer.Argument(help="The node where it ends.")] = None,
    source_column: files.SourceOption = None,
    type_column: files.TypeOption = None,
    target_column: files.TargetOption = None,
    encoding: files.EncodingOption = None,
) -> None:
    """Ask a file whether one node reaches another, with no database.

    Prints true or false. Without TARGET, prints the nodes that SOURCE reaches, one a line.
    """
    from rlc_graphdb.cli.terminal import printable
    from rlc_native.notation import parse_expression

    # A slip in the expression should not wait for a large file.
    parse_expression(expression)
    index = files.index_of(file, source_column, type_column, target_column, encoding)
    if target is not None:
        print("true" if index.reaches(_key(source, index), _key(target, index), expression) else "false")
        return
    keys = map(str, index.targets(_key(source, index), expression))
    # A pipe gets the keys as they are, but for the line ends that would make two of one.
    lines = (key.replace("\n", r"\x0a").replace("\r", r"\x0d") for key in keys)
    sys.stdout.writelines(f"{line}\n" for line in (map(printable, lines) if sys.stdout.isatty() else lines))


def _key(text: str, index: Container[object]) -> str | int:
    """A snapshot that was saved from Python may have integers as keys."""
    if re.fullmatch(r"0|-?[1-9][0-9]*", text) and text not in index and int(text) in index:
        return int(text)
    return text
