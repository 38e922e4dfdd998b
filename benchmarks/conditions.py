"""Sweeps one loaded server through round-trip times, quiet and under writes."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from itertools import product
from pathlib import Path
from typing import NamedTuple

import neo4j

from benchmarks.relay import delayed
from benchmarks.slices import writes
from rlc_graphdb import GraphDatabase
from rlc_graphdb.testing import LocalNeo4j


class Condition(NamedTuple):
    milliseconds: float
    commits: float
    """How many another process makes in a second."""
    uri: str
    auth: tuple[str, str]

    def plain(self) -> neo4j.Driver:
        return self._connected(neo4j.GraphDatabase.driver(self.uri, auth=self.auth))

    def ours(self) -> neo4j.Driver:
        """A new wrapper under the default settings, which has connected and has seen no statement."""
        return self._connected(GraphDatabase.driver(self.uri, auth=self.auth))

    @staticmethod
    def _connected(driver: neo4j.Driver) -> neo4j.Driver:
        driver.verify_connectivity()
        return driver

    def __str__(self) -> str:
        return f"{self.milliseconds:2g} ms, {f'{self.commits:g}/s' if self.commits else 'quiet':5}"


def argument_parser(
    description: str | None, delays: Sequence[float] = (0, 2, 10), commits: Sequence[float] = (0, 10)
) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--neo4j", default="current", help='"5.26", "current" or an exact version')
    parser.add_argument("--delays", type=float, nargs="+", default=delays, metavar="MS", help="added to a round trip")
    if commits:
        parser.add_argument("--commits", type=float, nargs="+", default=commits, metavar="PER_SECOND")
    parser.add_argument("--warm-up", type=float, default=15, metavar="SECONDS", help="for the JVM")
    return parser


def local_server(version: str, feed: bool = False, plugins: Iterable[Path] = ()) -> LocalNeo4j:
    # By default Neo4j looks for transactions past their timeout only every two seconds.
    settings = {"db.transaction.monitor.check.interval": "20ms"}
    return LocalNeo4j(version, heap="4g", settings=settings, feed=feed, plugins=plugins)


def direct(server: LocalNeo4j) -> Condition:
    return Condition(0, 0, server.uri, server.auth)


def sweep(server: LocalNeo4j, options: argparse.Namespace, written: Sequence[int] = ()) -> Iterator[Condition]:
    """`options` are those of `argument_parser`. Each commit replaces a loop at one of the `written` keys."""
    for commits, milliseconds in product(getattr(options, "commits", [0]), options.delays):
        with (
            writes((server.uri, server.auth), commits, written) if commits else nullcontext(),
            delayed(server.port, milliseconds) as uri,
        ):
            before = _last_commit(server)
            yield Condition(milliseconds, commits, uri, server.auth)
            if commits and _last_commit(server) == before:
                print("Nothing was committed during the rows above.", flush=True)


def _last_commit(server: LocalNeo4j) -> frozenset[str]:
    with direct(server).plain() as driver, driver.session(database="neo4j") as session:
        session.run("RETURN 1").consume()
        return session.last_bookmarks().raw_values
