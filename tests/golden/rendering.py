"""The golden files: for each statement, the plan after all passes, the probes, and the rewritten statement.

A case is `// route: name`, and then a statement that ends in a semicolon. The lines with `//>` are made from it.
To add a case, write its first two parts into the file of a pass that it needs, or of its executor or route,
and run `make golden`, which renews all files.
"""

import re
from pathlib import Path
from typing import NamedTuple

from rlc_graphdb.cli.layout import broken_into_lines
from rlc_rewriter.logical.printing import printed
from rlc_rewriter.plan import best_choice, reworded_choice
from rlc_rewriter.planner import plan_statement

CASE = re.compile(r"^// (\w+): ([\w-]+)\n(.*?);$", re.MULTILINE | re.DOTALL)
FILES = sorted(Path(__file__).parent.glob("*.cypher"))

_WIDTH = 120 - len("//>   ")


class Case(NamedTuple):
    route: str
    name: str
    text: str


def cases_in(file):
    return [Case(*parts) for parts in CASE.findall(re.sub(r"(?m)^//>.*\n", "", file.read_text()))]


def choice_for(case, plan):
    """What the engine takes under `always`: with a mirror, or for a rewording with none."""
    return reworded_choice(plan.sites) if case.route == "reword" else best_choice(plan.sites)


def titled(title, statement):
    """Return the title's line, and the statement's lines indented below it."""
    return [f"{title}:", *(f"  {line}" for line in broken_into_lines(statement, _WIDTH))]


def rendered(case):
    plan = plan_statement(case.text)
    choice = choice_for(case, plan)
    lines = [] if choice else [f"reason: {plan.reason}"]
    for site in plan.sites if choice else ():
        lines += ["plan:", *(f"  {line}" for line in printed(site.tree, case.text))]
    for position, rewrite in enumerate(choice):
        for lookup in rewrite.lookups:
            lines += titled("probe", plan.probe(choice[:position], lookup))
    if choice:
        lines += titled("rewritten", plan.rewritten(choice).text)
    made = "".join(f"//> {part.rstrip()}\n" for line in lines for part in line.splitlines())
    return f"// {case.route}: {case.name}\n{case.text};\n{made}"


def renewed(file):
    opening = CASE.split(file.read_text(), maxsplit=1)[0]
    return opening + "\n".join(map(rendered, cases_in(file)))


if __name__ == "__main__":
    for file in FILES:
        file.write_text(renewed(file))
