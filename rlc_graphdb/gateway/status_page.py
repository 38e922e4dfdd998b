"""The status page."""

from __future__ import annotations

from typing import Any

from rich.filesize import decimal

from rlc_graphdb.pages import head, table
from rlc_rewriter.plan import ROUTES


def page(report: dict[str, Any], is_ready: bool) -> str:
    counts, total = report["statements"], max(1, sum(report["statements"].values()))
    mirrors = [
        [
            mirror["database"],
            mirror["worker"],
            f"{mirror['relationships']:,}",
            decimal(mirror["bytes"]),
            "never" if mirror["age"] is None else f"{mirror['age']:,.1f} s ago",
            mirror["confirmed_by"],
            "\n".join(mirror["expressions"]),
        ]
        for mirror in report["mirrors"]
    ]
    routes = [[route, f"{counts[route]:,}", f"{counts[route] / total:.0%}"] for route in ROUTES]
    slowest = [
        [f"{1000 * each['seconds']:,.1f} ms", each["fingerprint"] or "", each["statement"], each["reason"]]
        for each in report["slowest"]
    ]
    state = "Ready" if is_ready else "Not ready: Neo4j cannot be reached, or the gateway is draining"
    return "\n".join(
        [
            f"{head('rlc-graphdb gateway')}<p>{state}. Open connections: {report['connections']['open']:,}.</p>",
            table("Mirrors", "database,#worker,#relationships,#size,#confirmed,by,`prepared expressions", mirrors),
            table("Statements by route", "route,#statements,#share", routes),
            table("Slowest statements that were not accelerated", "#time,`fingerprint,`statement,reason", slowest),
        ]
    )
