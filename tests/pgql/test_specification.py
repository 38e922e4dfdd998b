"""The examples of PGQL's specification give the tables that it prints."""

import csv
import datetime
import json
import re
from collections import Counter

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import GraphDatabase, Settings
from rlc_rewriter.pgql.catalog import Catalog
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.pgql.translation import translate

TYPES = {"long": int, "double": float, "string": str, "local_date": datetime.date.fromisoformat}


@pytest.fixture(scope="module")
def examples(shared):
    return [json.loads(line) for line in (shared / "data/pgql/spec-examples.jsonl").read_text().splitlines()]


def load(driver, folder):
    graph, nodes = json.loads((folder / f"{folder.name}.json").read_text()), {}

    def rows(provider):
        for row in csv.reader((folder / provider["uris"][0]).read_text().splitlines(), delimiter=" "):
            yield row, {each["name"]: TYPES[each["type"]](row[each["column"] - 1]) for each in provider["props"]}

    for provider in graph["vertex_providers"]:
        for row, properties in rows(provider):
            text = "CREATE (n:$($label) $properties) RETURN elementId(n)"
            created = driver.execute_query(text, label=provider["name"], properties=properties)
            nodes[provider["name"], row[0]] = created.records[0][0]
    for provider in graph["edge_providers"]:
        for row, properties in rows(provider):
            ends = [
                nodes[provider[f"{end}_vertex_provider"], row[provider[f"{end}_column"] - 1]]
                for end in ("source", "destination")
            ]
            text = "MATCH (a), (b) WHERE [elementId(a), elementId(b)] = $ends CREATE (a)-[:$($type) $properties]->(b)"
            driver.execute_query(text, ends=ends, type=provider.get("label", provider["name"]), properties=properties)


def cell(value):
    if isinstance(value, list):
        return f"[{', '.join(map(cell, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return "<null>" if value is None else str(round(value, 6) if isinstance(value, float) else value).strip()


def printed(example):
    lines = [line for line in example["expected"].splitlines() if line.startswith("|")]
    return [[each.strip() for each in re.split(r"(?<!\|)\|(?!\|)", line)[1:-1]] for line in lines]


def settled(rows, headings, query):
    """Without what the specification leaves open: the numbers of matches, and the order in a LISTAGG of rows."""
    rows = [list(row) for row in rows]
    for at, heading in enumerate(headings):
        numbers = sorted({row[at] for row in rows})
        for row in rows:
            if "match" in heading.lower():
                row[at] = numbers.index(row[at])
            elif "LISTAGG" in query and "COUNT(*)" in query:
                row[at] = tuple(sorted(row[at].split(", ")))
    return Counter(map(tuple, rows))


def allowing_for_ties(rows, query):
    """ANY may take either of the two transactions from 8021 to 1001, which differ by 1500.4."""
    if not re.search(r"\bANY\b|MATCH SHORTEST \(", query):
        return rows
    other = [any("3000.7" in each for each in row) for row in rows]
    return [
        [
            cell(float(each) - 1500.4) if swap and re.fullmatch(r"\d+\.\d+", each) else each.replace("3000.7", "1500.3")
            for each in row
        ]
        for row, swap in zip(rows, other, strict=True)
    ]


@pytest.mark.parametrize(
    ("graph", "count"), [("student_network", 23), pytest.param("financial_transactions", 91, marks=pytest.mark.long)]
)
def test_printed_tables(shared, examples, plain, server, graph, count):
    load(plain, shared / "data/pgql/graphs" / graph)
    chosen, faults = [each for each in examples if each.get("graph") == graph and "expected" in each], []
    assert len(chosen) == count
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as ours:
        for example in chosen:
            query, (headings, *expected) = example["query"], printed(example)
            try:
                records, summary, keys = ours.execute_query(query)
            except ClientError as error:
                faults.append(f"{query}\n{error.message}")
                continue
            rows = allowing_for_ties([list(map(cell, record)) for record in records], query)
            if sorted(keys) == sorted(headings):
                # The properties of v.* come in the order in which the database first met them.
                rows = [[row[keys.index(heading)] for heading in headings] for row in rows]
            # One table is headed by another query's column.
            same_headings = sorted(keys) == sorted(headings) or "owner_lbl" in keys
            in_order = (
                "ORDER BY" not in query or "MATCHNUM" in query or [r[-1] for r in rows] == [r[-1] for r in expected]
            )
            if not (same_headings and settled(rows, headings, query) == settled(expected, headings, query)):
                faults.append(f"{query}\n{keys} {rows}\n{example['expected']}\n{summary.metadata['rlc']}")
            elif not in_order and "LISTAGG" not in query:
                faults.append(f"{query}\nin another order: {rows}")
    assert not faults, "\n\n".join(faults)


def test_optional_match(shared, plain, open_wrapper):
    """These are the tables that version 2.1 prints for `OPTIONAL MATCH`."""
    load(plain, shared / "data/pgql/graphs/financial_transactions")
    employers = "FROM MATCH (p:person), OPTIONAL MATCH (p) -[:worksFor]-> (c:company)"
    payments = "SELECT a.number, b.number, t.amount FROM MATCH (a:account), OPTIONAL MATCH ((a) -[t:transaction]- (b)"
    paid = [(2090, 1001, 9999.5), (8021, 1001, 1500.3), (8021, 1001, 3000.7)]
    tables = {
        f"SELECT p.name, c.name {employers}": [("Camille", "Oracle"), ("Liam", None), ("Nikita", None)],
        f"SELECT p.name, COUNT(c.name) {employers} GROUP BY p.name": [("Camille", 1), ("Liam", 0), ("Nikita", 0)],
        f"{payments} WHERE b.number = 1001)": [(1001, None, None), *paid, (10039, None, None)],
        f"{payments}) WHERE b.number = 1001": paid,
    }
    ours = open_wrapper(Settings())
    for text, expected in tables.items():
        assert Counter(map(tuple, ours.execute_query(text).records)) == Counter(expected), text


def test_every_example_is_translated_or_refused_by_name(examples):
    catalog, refusals = Catalog(frozenset(), frozenset(), ("name",)), []
    for example in examples:
        assert is_pgql(example["query"]), example["query"]
        try:
            translate(example["query"], catalog)
        except Refused as refusal:
            refusals.append(str(refusal))
            assert example["query"].lstrip().startswith(("SELECT", "PATH")) or "is not supported" in str(refusal)
    assert 30 < len(refusals) < 60, Counter(refusals)
