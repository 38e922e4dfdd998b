"""Spells PGQL's constants, functions and casts in Cypher. `{0}` is the first argument, and so on."""

from __future__ import annotations

from rlc_rewriter.pgql.tokens import STRING, Token


def literal(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def constant(token: Token) -> str:
    if token.kind == STRING:
        return literal(token.text)
    if token.text.isdecimal():
        digits = token.text.lstrip("0") or "0"
        return digits if len(digits) < 20 and int(digits) <= 2**63 else token.refuse("the integer is too large")
    return (
        repr(float(token.text)).replace("+", "")
        if float(token.text) < 1e309
        else token.refuse("the number is too large")
    )


def fail(message: str, depending_on: str) -> str:
    """Return an expression that raises an error with this message.

    Cypher has no such function, but its error for a bad date quotes the text. Neo4j must not take that for a constant.
    """
    return f"date({literal(f'PGQL: {message}')} + left(valueType({depending_on}), 0))"


def _let(value: str, body: str) -> str:
    """Return the body with `x` bound to the value, which is then written and computed once."""
    return f"[x IN [{value}] | {body}][0]"


def _rounded(function: str) -> str:
    return _let("{0}", f"CASE WHEN x IS :: INTEGER THEN x ELSE {function}(x) END")


def _converted(function: str) -> str:
    failure = fail("a CAST has failed", "x")
    return _let("{0}", f"CASE WHEN x IS NULL THEN null ELSE coalesce({function}(x), {failure}) END")


def _temporal(function: str) -> str:
    """Return a cast to a date or a time. PGQL writes a space before the time, where Cypher writes a T."""
    field = "date" if function == "date" else "datetime" if "date" in function else "time"
    from_text, from_value = f"{function}(replace(toString(x), ' ', 'T'))", f"{function}({{{{{field}: x}}}})"
    from_part = (
        f" WHEN x IS :: DATE THEN {function}({{{{date: x}}}})"
        f" WHEN x IS :: LOCAL TIME | ZONED TIME THEN {function}({{{{date: date(), time: x}}}})"
    ) * (field == "datetime")
    return _let("{0}", f"CASE WHEN x IS :: STRING THEN {from_text}{from_part} ELSE {from_value} END")


_START = "(x[1] - 1)"
_FROM = f"CASE WHEN {_START} < 0 THEN 0 ELSE {_START} END"
_LENGTH = f"{_START} + x[2] - {_FROM}"
_SUBSTRING = (
    f"CASE WHEN any(y IN x WHERE y IS NULL) THEN null WHEN x[2] < 0 THEN {fail('FOR must not be negative', 'x')} "
    f"WHEN {_LENGTH} <= 0 THEN '' ELSE substring(x[0], {_FROM}, {_LENGTH}) END"
)
_ONE_LABEL = fail("LABEL needs a vertex with just one label; use LABELS or IS LABELED", "{0}")

FUNCTIONS = {
    ("ABS", 1): "abs({0})",
    ("CEIL", 1): _rounded("ceil"),
    ("CEILING", 1): _rounded("ceil"),
    ("FLOOR", 1): _rounded("floor"),
    ("ROUND", 1): _rounded("round"),
    ("LOWER", 1): "toLower({0})",
    ("UPPER", 1): "toUpper({0})",
    ("JAVA_REGEXP_LIKE", 2): "({0} =~ {1})",
    ("SUBSTRING", 2): _let("[{0}, {1}, 1000000000]", _SUBSTRING),
    ("SUBSTRING", 3): _let("[{0}, {1}, {2}]", _SUBSTRING),
    ("ID", 1): "elementId({0})",
    ("VERTEX_ID", 1): "elementId({0})",
    ("EDGE_ID", 1): "elementId({0})",
    ("VERTEX_EQUAL", 2): "({0} = {1})",
    ("EDGE_EQUAL", 2): "({0} = {1})",
    ("SOURCE", 2): "({0} = startNode({1}))",
    ("DESTINATION", 2): "({0} = endNode({1}))",
    ("IN_DEGREE", 1): _let("{0}", "CASE WHEN x IS NOT NULL THEN COUNT {{ (x)<--() }} END"),
    ("OUT_DEGREE", 1): _let("{0}", "CASE WHEN x IS NOT NULL THEN COUNT {{ (x)-->() }} END"),
}
LABELS = {"vertex": "labels({0})", "edge": "CASE WHEN {0} IS NOT NULL THEN [type({0})] END"}
LABEL = {
    "vertex": f"CASE WHEN size(labels({{0}})) <> 1 THEN {_ONE_LABEL} ELSE labels({{0}})[0] END",
    "edge": "type({0})",
}
_AS_TEXT = "CASE WHEN x IS :: LOCAL DATETIME | ZONED DATETIME THEN replace(toString(x), 'T', ' ') ELSE toString(x) END"
CASTS = {
    "STRING": _let("{0}", _AS_TEXT),
    "BOOLEAN": _converted("toBoolean"),
    **dict.fromkeys(["INTEGER", "INT", "LONG"], _converted("toInteger")),
    **dict.fromkeys(["FLOAT", "DOUBLE"], _converted("toFloat")),
    "DATE": _temporal("date"),
    "TIME": _temporal("localtime"),
    "TIME WITH TIME ZONE": _temporal("time"),
    "TIMESTAMP": _temporal("localdatetime"),
    "TIMESTAMP WITH TIME ZONE": _temporal("datetime"),
}
# A time of day is put on a date, since in UTC it may fall on the day before or after.
_DATED = (
    "CASE WHEN x IS :: ZONED TIME NOT NULL THEN datetime({{date: date('2000-01-02'), time: x}})"
    " WHEN x IS :: LOCAL TIME NOT NULL THEN localdatetime({{date: date('2000-01-02'), time: x}}) ELSE x END"
)
IN_UTC = _let(
    _let("{0}", _DATED),
    "CASE WHEN x IS :: ZONED DATETIME NOT NULL THEN localdatetime(datetime({{datetime: x, timezone: 'Z'}})) ELSE x END",
)
FIELDS = {
    **{field: f"({{0}}).{field.lower()}" for field in ("YEAR", "MONTH", "DAY", "HOUR", "MINUTE")},
    "SECOND": _let("{0}", "x.second + x.nanosecond / 1e9"),
    "TIMEZONE_HOUR": "(({0}).offsetMinutes / 60)",
    "TIMEZONE_MINUTE": "(({0}).offsetMinutes % 60)",
}
INTERVALS = {
    unit: f"duration({{{{{unit.lower()}s: toFloat({{0}})}}}})"
    for unit in ("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND")
}

# Each reads a list `{0}` with no null in it, and the separator `{1}`. All but COUNT give null for an empty one.
_TOTAL = "reduce(s = null, x IN {0} | coalesce(s, 0) + x)"
AGGREGATES = {
    "COUNT": "size({0})",
    "MIN": "reduce(s = null, x IN {0} | CASE WHEN s <= x THEN s ELSE x END)",
    "MAX": "reduce(s = null, x IN {0} | CASE WHEN s >= x THEN s ELSE x END)",
    "AVG": f"(toFloat({_TOTAL}) / size({{0}}))",
    "SUM": _TOTAL,
    "ARRAY_AGG": "nullIf({0}, [])",
    "LISTAGG": "reduce(s = null, x IN {0} | coalesce(s + {1}, '') + " + _AS_TEXT + ")",
}
DISTINCT = "reduce(s = [], x IN {0} | CASE WHEN x IN s THEN s ELSE s + [x] END)"


def temporal_constant(kind: str, text: str) -> str:
    zoned = kind != "DATE" and any(mark in text.partition(":")[2] for mark in "+-Z")
    function = {"DATE": "date", "TIME": "time", "TIMESTAMP": "datetime"}[kind]
    return f"{'' if zoned or kind == 'DATE' else 'local'}{function}({literal(text.strip().replace(' ', 'T'))})"
