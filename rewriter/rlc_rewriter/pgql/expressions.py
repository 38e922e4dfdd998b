"""Writes PGQL's expressions in Cypher. The two agree on nulls, on their order and on the division of integers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations

from sqlglot import exp

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.pgql import functions
from rlc_rewriter.pgql.catalog import Kind
from rlc_rewriter.pgql.scopes import UNKNOWN_ROUNDS, Binding, Scope, TranslationContext
from rlc_rewriter.pgql.tokens import NAME, STRING, Refused, Token

_OPERATORS: dict[type[exp.Expr], str] = {
    exp.And: "AND",
    exp.Or: "OR",
    exp.DPipe: "||",
    exp.Add: "+",
    exp.Sub: "-",
    exp.Mul: "*",
    exp.Div: "/",
    exp.Mod: "%",
    exp.EQ: "=",
    exp.NEQ: "<>",
    exp.LT: "<",
    exp.LTE: "<=",
    exp.GT: ">",
    exp.GTE: ">=",
}

_OURS = re.compile(r"[cp]\d+|n\d+(\.n\d+)?")
_NO_MATCH_NUMBER = "MATCHNUM takes a variable of a MATCH that is not OPTIONAL"

Subquery = Callable[["exp.Expr", Scope], tuple[str, list[Binding]]]
"""Such a function writes a subquery, and returns its clauses and its columns."""


@dataclass(frozen=True, slots=True)
class ExpressionWriter:
    context: TranslationContext
    scope: Scope
    subquery: Subquery
    computed: Mapping[str, Binding] = field(default_factory=dict)
    """An earlier clause has computed these keys of groups and aggregates. They are looked up by `identity`."""
    in_round: bool = False

    def write(self, node: exp.Expr) -> str:
        if self.computed and (known := self.computed.get(self.identity(node))):
            return known.cypher
        write = self._in_utc if self._compares_times(node) else self.write
        match node:
            case exp.Paren():
                return write(node.this)
            case exp.And() | exp.Or():
                return "(" + f" {_OPERATORS[type(node)]} ".join(map(write, node.flatten())) + ")"
            case exp.Binary() if type(node) in _OPERATORS:
                return f"({write(node.this)} {_OPERATORS[type(node)]} {write(node.expression)})"
            case exp.Not() | exp.Neg():
                return f"({'NOT ' if isinstance(node, exp.Not) else '-'}{write(node.this)})"
            case exp.Null() | exp.Boolean():
                return node.sql()
            case exp.Is() if isinstance(node.expression, exp.Null):
                return f"({write(node.this)} IS {'NOT ' * bool(node.args.get('negate'))}NULL)"
            case exp.In() if node.expressions or node.args.get("field"):
                items = ", ".join(map(write, node.expressions))
                listed = f"[{items}]" if items else self.write(node.args["field"])
                return f"({write(node.this)} IN {listed})"
            case exp.In():
                self.token(node).refuse("IN with a subquery is not supported: use EXISTS")
            case exp.Between():
                return f"({write(node.args['low'])} <= {write(node.this)} <= {write(node.args['high'])})"
            case exp.Case():
                return self._case(node)
            case exp.Column() if not node.is_star and _OURS.fullmatch(node.sql()):
                return self._column(node)
            case exp.Anonymous() if node.name[1:].isdecimal():
                return self._call(node)
            case exp.Exists() if isinstance(node.this, exp.Select):
                return self._noted(f"EXISTS {{ {self._inside(node.this)[0]} }}")
            case exp.Subquery():
                return self._scalar(node)
        raise Refused("syntax error in this expression", self.token(node).start)

    def token(self, node: exp.Expr) -> Token:
        return self.context.statement.token_of(node)

    def identity(self, node: exp.Expr) -> str:
        """Return a key that is equal for expressions that are written alike."""
        statement = self.context.statement

        def spelled(found: re.Match[str]) -> str:
            at = int(found[2])
            token = statement.tokens[at]
            own = at if found[1].lower() == "m" else token.text if found[1] == "c" else statement.details.get(at)
            return repr((token.key, own))

        return re.sub(r"\b([a-zA-Z])(\d+)\b", spelled, node.unnest().sql())

    def binding(self, node: exp.Expr) -> Binding | None:
        """Return what the node stands for, if it is a bare name or has been computed."""
        node = node.unnest()
        if self.computed and (known := self.computed.get(self.identity(node))):
            return known
        return self.find(name) if (name := self.bare_name(node)) else None

    def bare_name(self, node: exp.Expr) -> Token | None:
        is_bare = isinstance(node, exp.Column) and not node.table and node.name[:1] == "n" and _OURS.match(node.name)
        return self.token(node) if is_bare else None

    def _why_unknown(self, name: Token) -> str:
        grouped = ", or is not among the keys of GROUP BY" * bool(self.computed)
        hint = "; double quotes make a name, and a string takes single ones" * (name.kind == NAME)
        return f"{name.text} is not defined{grouped}{hint}"

    def find(self, name: Token) -> Binding:
        binding = self.scope.find(name) or name.refuse(self._why_unknown(name))
        if binding.rounds == UNKNOWN_ROUNDS:
            name.refuse(f"reading {name.text} outside its nested quantifiers is not supported: use ONE ROW PER STEP")
        if binding.rounds and not self.in_round:
            name.refuse(f"{name.text} has a value for each step of a path, so it can only stand in an aggregate")
        return binding

    def reads_only_own_names(self, node: exp.Expr) -> bool:
        own = Scope(None, self.scope.names)
        return not node.find(exp.Select) and all(map(own.find, self._names_among(node.walk())))

    def aggregates(self, node: exp.Expr) -> Iterator[exp.Anonymous]:
        """Yield the calls that aggregate rows, and not the steps of a path."""
        if self._is_aggregate(node) and not self._rounds_in(node):
            assert isinstance(node, exp.Anonymous)
            yield node
        elif not isinstance(node, exp.Select):
            for child in node.iter_expressions():
                yield from self.aggregates(child)

    def _is_aggregate(self, node: exp.Expr) -> bool:
        is_call = isinstance(node, exp.Anonymous) and node.name.startswith("f")
        return is_call and self.token(node).kind in functions.AGGREGATES

    def _rounds_in(self, call: exp.Expr) -> set[str]:
        inside = call.walk(
            prune=lambda each: each is not call and (self._is_aggregate(each) or isinstance(each, exp.Select))
        )
        found = map(self.scope.find, self._names_among(inside))
        return {binding.rounds for binding in found if binding and binding.rounds}

    def _names_among(self, nodes: Iterable[exp.Expr]) -> list[Token]:
        names = [each.table or each.name for each in nodes if isinstance(each, exp.Column) and _OURS.match(each.sql())]
        return [self.context.statement.tokens[int(name[1:])] for name in names if name[0] == "n"]

    def _compares_times(self, node: exp.Expr) -> bool:
        """Tell whether the node compares times, which must be in UTC, since Cypher also compares their zones."""
        is_comparison = isinstance(node, exp.Predicate) and not isinstance(node, exp.Is | exp.Exists)
        return is_comparison and any(map(self._is_a_time, node.iter_expressions()))

    def _is_a_time(self, node: exp.Expr) -> bool:
        if isinstance(node, exp.Paren | exp.Add | exp.Sub):
            return any(map(self._is_a_time, node.iter_expressions()))
        if not (isinstance(node, exp.Anonymous) and node.name[1:].isdecimal()):
            return False
        name, detail = self.token(node).kind, self.context.statement.details.get(int(node.name[1:]), "")
        return (detail if name == "CAST" else name).startswith("TIME")

    def _in_utc(self, node: exp.Expr) -> str:
        return functions.IN_UTC.format(self.write(node))

    def _case(self, node: exp.Case) -> str:
        subject, default = node.args.get("this"), node.args.get("default")
        compared = [subject, *(branch.this for branch in node.args["ifs"])] if subject else []
        write = self._in_utc if any(map(self._is_a_time, compared)) else self.write
        words = ["CASE", *([write(subject)] if subject else [])]
        for branch in node.args["ifs"]:
            words += ["WHEN", write(branch.this), "THEN", self.write(branch.args["true"])]
        return " ".join([*words, *(["ELSE", self.write(default)] if default else []), "END"])

    def _column(self, node: exp.Column) -> str:
        statement, at = self.context.statement, int(node.name[1:])
        token = statement.tokens[at]
        if node.name[0] != "n":
            return functions.constant(token) if node.name[0] == "c" else f"${statement.details[at]}"
        if not node.table:
            binding = self.find(token)
            return binding.cypher if binding.kind != "table" else token.refuse(f"{token.text} is a table, not a value")
        owner = self.find(statement.tokens[at - 2])
        if owner.kind == "value" and self.scope.outer:
            # An alias hides no variable here.
            owner = self.scope.outer.find(statement.tokens[at - 2]) or owner
        if owner.columns:
            return replace(self, scope=owner.columns).find(token).cypher
        if owner.kind == "value":
            token.refuse(f"{owner.name} is no vertex or edge, so it has no properties")
        return f"{owner.cypher}.{quote(self.context.catalog.key(token))}"

    def _scalar(self, node: exp.Subquery) -> str:
        clauses, columns = self._inside(node.unnest())
        if len(columns) != 1:
            self.token(node).refuse("a subquery that stands for a value must have one column")
        failure = functions.fail("a subquery that stands for a value has more than one row", "x")
        rows = self._noted(f"COLLECT {{ {clauses} }}")
        return f"[x IN [{rows}] | CASE WHEN size(x) > 1 THEN {failure} ELSE x[0] END][0]"

    def _inside(self, select: exp.Expr) -> tuple[str, list[Binding]]:
        with self.context.in_a_subquery():
            return self.subquery(select, self.scope)

    def _noted(self, subquery: str) -> str:
        self.context.subqueries.append(subquery)
        return subquery

    def _call(self, node: exp.Anonymous) -> str:
        token, arguments = self.token(node), node.expressions
        name, detail = token.kind, self.context.statement.details.get(int(node.name[1:]))
        if name in functions.AGGREGATES:
            return self._aggregate(node)
        if name in ("LABEL", "LABELS", "LABELED", "HAS_LABEL", "MATCHNUM", "ELEMENT_NUMBER"):
            return self._of_an_element(token, arguments)
        if detail == "":
            return functions.temporal_constant(name, self.token(arguments[0]).text)
        written = list(map(self.write, arguments))
        if name == "ALL_DIFFERENT" and 1 < len(written) <= 50:
            return "(" + " AND ".join(f"{first} <> {second}" for first, second in combinations(written, 2)) + ")"
        if name == "COALESCE" and written:
            return f"coalesce({', '.join(written)})"
        if detail and len(written) == 1:
            forms = {"CAST": functions.CASTS, "EXTRACT": functions.FIELDS, "INTERVAL": functions.INTERVALS}[name]
            return (forms.get(detail) or token.refuse(f"{name} with {detail} is not supported")).format(*written)
        form = functions.FUNCTIONS.get((name, len(written)))
        if form is None:
            known = any(name == each for each, _ in functions.FUNCTIONS)
            token.refuse(
                f"{name} takes another number of arguments" if known else f"the function {name} is not supported"
            )
        return form.format(*written)

    def _of_an_element(self, token: Token, arguments: list[exp.Expr]) -> str:
        name = token.kind
        if name == "MATCHNUM" and not arguments and self.scope.match_number:
            return self.scope.match_number()
        element = self.binding(arguments[0]) if len(arguments) == 1 + (name in ("LABELED", "HAS_LABEL")) else None
        if element is None or element.kind not in ("vertex", "edge"):
            token.refuse(f"{name} takes a vertex or an edge")
        kind: Kind = "vertex" if element.kind == "vertex" else "edge"
        if name == "MATCHNUM":
            return element.match_number() if element.match_number else token.refuse(_NO_MATCH_NUMBER)
        if name == "ELEMENT_NUMBER":
            return element.element_number or token.refuse("ELEMENT_NUMBER takes a variable of ONE ROW PER")
        labels = functions.LABELS[kind].format(element.cypher)
        if name in ("LABEL", "LABELS"):
            return labels if name == "LABELS" else functions.LABEL[kind].format(element.cypher)
        label = self.token(arguments[1])
        if isinstance(arguments[1], exp.Column) and label.kind != "?" and (name == "LABELED" or label.kind == STRING):
            named = label._replace(kind=NAME) if label.kind == STRING else label
            return f"({functions.literal(self.context.catalog.label(named, kind))} IN {labels})"
        return f"({self.write(arguments[1])} IN {labels})"

    def over_rows(self, call: exp.Anonymous, items: list[str]) -> str:
        """Add the items that aggregate for a call, and return its value in terms of them."""
        name, (value, distinct, separator) = self.token(call).kind, self._arguments(call)

        def item(function: str) -> str:
            alias = self.context.fresh()
            items.append(f"{function}({'DISTINCT ' * distinct}{value}) AS {alias}")
            return alias

        if name == "SUM":
            return f"CASE {item('count')} WHEN 0 THEN null ELSE {item('sum')} END"
        return functions.AGGREGATES[name].format(item("collect"), separator) if "AGG" in name else item(name.lower())

    def _aggregate(self, call: exp.Anonymous) -> str:
        """Write an aggregate along a path. Those over rows have been computed by now."""
        token, rounds = self.token(call), self._rounds_in(call)
        if len(rounds) != 1:
            token.refuse(f"{token.kind} reads the steps of two paths" if rounds else f"{token.kind} cannot stand here")
        value, distinct, separator = replace(self, in_round=True, computed={})._arguments(call)
        count = rounds.pop()
        elements = [one.cypher for one in self.scope.all() if one.rounds]
        if token.kind == "COUNT" and not distinct and any(value in (one, f"elementId({one})") for one in elements):
            return count
        values = f"[y IN [j IN range(0, {count} - 1) | {value}] WHERE y IS NOT NULL]"
        cypher = functions.AGGREGATES[token.kind].format(
            functions.DISTINCT.format(values) if distinct else values, separator
        )
        if token.kind == "SUM":
            self.context.path_sums.add(cypher)
        return cypher

    def _arguments(self, call: exp.Anonymous) -> tuple[str, bool, str]:
        """Return an aggregate's value, whether it has DISTINCT, and its separator."""
        token, arguments = self.token(call), call.expressions
        if distinct := bool(arguments) and isinstance(arguments[0], exp.Distinct):
            arguments = [*arguments[0].expressions, *arguments[1:]]
        if not 1 <= len(arguments) <= 1 + (token.kind == "LISTAGG"):
            token.refuse(f"{token.kind} takes another number of arguments")
        counts_rows = token.kind == "COUNT" and isinstance(arguments[0], exp.Star) and not distinct
        separator = replace(self, scope=Scope()).write(arguments[1]) if arguments[1:] else "''"
        return "*" if counts_rows else self.write(arguments[0]), distinct, separator
