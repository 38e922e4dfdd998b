PAIR = "MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)(()-[:A]->()-[:B]->())+(t) } AS linked"
PRUNED = "MATCH (:N {key: $s})-[a:A*]->()-[b:B*]->(:N {key: $t}) RETURN a, b"
TARGETS = "MATCH (:N {key: $s})(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT x.key AS key ORDER BY key"


def read(result):
    """The values of the first column, and the route."""
    return result.value(), result.consume().metadata["rlc"]["route"]


def graph_of(result):
    """The values of the first column, and what answered: a graph, or else the route."""
    values, report = result.value(), result.consume().metadata["rlc"]
    return values, report.get("graph", report["route"])


def ask(driver, text, by=read, **values):
    with driver.session() as session:
        return by(session.run(text, values))
