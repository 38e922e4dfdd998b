"""The Python driver 4.4, which speaks Bolt 4.4 and has its own form of a time with a zone."""

import sys
from datetime import UTC, datetime

import neo4j

uri, password, text = sys.argv[1:]
now = datetime(2020, 1, 2, tzinfo=UTC)
with neo4j.GraphDatabase.driver(uri, auth=("neo4j", password)) as driver, driver.session() as session:
    result = session.run(f"{text}, s, $now AS now", s=0, t=4, now=now)
    linked, node, echoed = result.single()
    assert (node["key"], echoed.to_native(), tuple(result.consume().server.protocol_version)) == (0, now, (4, 4))
    print(linked, session.read_transaction(lambda transaction: transaction.run(text, s=0, t=5).single()[0]))
