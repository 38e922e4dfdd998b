"""Collects from the source every reason for which a statement may miss a better route. `…` stands for what varies."""

import ast
import re
from collections import defaultdict
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
HOLE = "…"
_PASSES_ON = re.compile(r"\.reason\b|^str\(")
# An expression of each kind takes its value from these parts.
_VALUE_FIELDS = {
    ast.BoolOp: ["values"],
    ast.Call: ["func"],
    ast.Dict: ["values"],
    ast.IfExp: ["body", "orelse"],
    ast.List: ["elts"],
    ast.ListComp: ["elt"],
    ast.NamedExpr: ["value"],
    ast.Subscript: ["value"],
    ast.YieldFrom: ["value"],
}


def sources():
    """Return the text of each module that may give a reason, by its path. What PGQL refuses is an error instead."""
    folders = "rlc_graphdb/engine", "rlc_graphdb/driver", "rlc_graphdb/gateway", "rewriter/rlc_rewriter"
    paths = [path for each in folders for path in (ROOT / each).rglob("*.py") if path.parent.name != "pgql"]
    return {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths}


class Program:
    """A program follows values by their names alone, so it may find a reason that no statement can come to."""

    def __init__(self, texts):
        self._module_of = {node: path for path, text in texts.items() for node in ast.walk(ast.parse(text))}
        self._calls, self._definitions, self._values = defaultdict(list), defaultdict(list), defaultdict(list)
        for node in self._module_of:
            if isinstance(node, ast.Call):
                self._calls[_name_of(node.func)].append(node)
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                self._definitions[node.name].append(node)
        for node in self._module_of:
            for target, value in self._bindings_in(node):
                self._values[_name_of(target)].append((target, value))

    def reasons(self):
        """Return each reason with its module. One whose words cannot be found is returned as its code."""
        found = {}
        for sink in self._sinks():
            code = ast.unparse(sink)
            unknown = set() if _PASSES_ON.search(code) else {code}
            found |= dict.fromkeys(self._texts(sink) - {""} or unknown, self._module_of[sink])
        return found

    def _sinks(self):
        """Yield each expression that a user may be given as a reason."""
        uncaught = _reached(self._definitions["plan_statement"], self._raises_through)
        yield from (call.args[0] for call in self._calls["NotApplicable"] if call in uncaught)
        yield from self._messages_of("Declined")
        for call in self._calls["Decision"] + self._calls["Plan"]:
            if _name_of(call.func) == "Plan" or "'database'" in map(ast.unparse, _argument(call, 0, "route")):
                yield from _argument(call, 1, "reason")
        yield from (value for target, value in self._values["reason"] if isinstance(target, ast.Attribute))
        yield from (value for _, value in self._values["passes"])

    def _messages_of(self, name):
        """Yield the messages of an exception and its subclasses. One that has an `__init__` words its own."""
        own = [call for each in self._definitions[name] for call in ast.walk(each) if call in self._calls["__init__"]]
        yield from (call.args[0] for call in own or self._calls[name])
        for node in self._module_of:
            if isinstance(node, ast.ClassDef) and name in map(_name_of, node.bases):
                yield from self._messages_of(node.name)

    def _raises_through(self, node):
        """Return the code whose `NotApplicable` comes out through this node: its own parts, and what it names."""
        parts = [child for child in ast.iter_child_nodes(node) if child not in _dropped_in(node)]
        if isinstance(node, ast.Name | ast.Attribute):
            name = _name_of(node)
            constants = self._values[name] if name.isupper() else []
            parts += self._meant(node, [(each, each) for each in self._definitions[name]] + constants)
        return parts

    def _bindings_in(self, node):
        """Yield pairs of what has a name and what it may stand for. A function stands for what it returns."""
        if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign | ast.NamedExpr) and node.value:
            for target in getattr(node, "targets", None) or [node.target]:
                if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                    yield from zip(target.elts, node.value.elts, strict=False)
                else:
                    yield target, node.value
        elif isinstance(node, ast.keyword):
            yield node, node.value
        elif isinstance(node, ast.ClassDef | ast.FunctionDef) and node.name != "__init__":
            is_class = isinstance(node, ast.ClassDef)
            for each in [each for each in node.body if _name_of(each) == "__init__"] if is_class else [node]:
                parameters = [parameter for parameter in each.args.args if parameter.arg != "self"]
                yield from zip(parameters[::-1], each.args.defaults[::-1], strict=False)
                for call in self._calls[node.name]:
                    for at, parameter in enumerate(parameters):
                        yield from ((parameter, value) for value in _argument(call, at, parameter.arg))
            if not is_class:
                yield from (
                    (node, each.value) for each in ast.walk(node) if isinstance(each, ast.Return) and each.value
                )

    def _meant(self, use, bindings):
        """Return the values that a name may mean: those of its own module, or else those that it can import."""
        if isinstance(use, ast.Attribute):
            return [value for _, value in bindings]
        own = [value for target, value in bindings if self._module_of[target] == self._module_of[use]]
        return own or [value for target, value in bindings if target.col_offset == 0]

    def _texts(self, expression):
        """Return the strings that an expression may give."""
        texts = set()
        for node in _reached([expression], self._origins):
            match node:
                case ast.Constant(str(text)):
                    texts.add(text)
                case ast.JoinedStr(parts):
                    texts.update(map("".join, product(*map(self._filling, parts))))
                case ast.BinOp(left, ast.Add(), right):
                    texts.update(map("".join, product(self._filling(left), self._filling(right))))
                case ast.Call(ast.Attribute(template, "format"), arguments):
                    fillings = product(self._texts(template), *map(self._filling, arguments))
                    texts.update(str.format(*each) for each in fillings)
        return texts

    def _origins(self, node):
        """Return the expressions whose value this one may have. A `.reason` is collected where it is given."""
        if isinstance(node, ast.Name) or (isinstance(node, ast.Attribute) and node.attr != "reason"):
            return self._meant(node, self._values[_name_of(node)])
        if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            return node.values[-1:]
        fields = [getattr(node, name) for name in _VALUE_FIELDS.get(type(node), ())]
        return [part for each in fields for part in (each if isinstance(each, list) else [each])]

    def _filling(self, part):
        """Return what stands for one part of a composed string: its words where they are fixed, or else a hole."""
        part = part.value if isinstance(part, ast.FormattedValue) else part
        is_fixed = isinstance(part, ast.Constant | ast.IfExp | ast.JoinedStr | ast.BinOp) or _name_of(part).isupper()
        return (is_fixed and self._texts(part)) or {HOLE}


def _reached(starts, successors):
    seen, waiting = set(), list(starts)
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            waiting += successors(node)
    return seen


def _name_of(node):
    return next(filter(None, (getattr(node, field, None) for field in ("id", "attr", "arg", "name"))), "")


def _argument(call, position, name):
    return call.args[position : position + 1] + [each.value for each in call.keywords if each.arg == name]


def _dropped_in(node):
    """Return the parts of a node from which no `NotApplicable` comes out there."""
    match node:
        case ast.FunctionDef(body=body):
            return [each for each in body if isinstance(each, ast.FunctionDef)]
        case ast.With([item], body) if ast.unparse(item) == "suppress(NotApplicable)":
            return body
        case ast.Try(body, [ast.ExceptHandler(ast.Name("NotApplicable"), None)]):
            return body
        case ast.For(iter=ast.Tuple() as functions) if "suppress(NotApplicable)" in ast.unparse(node):
            return [functions]
    return []
