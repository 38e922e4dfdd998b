"""A scripted cluster. Its members are proxies to one real server, with routing tables and roles of their own."""

import re
import select
import socket
import ssl
from collections import Counter
from contextlib import ExitStack, suppress
from typing import NamedTuple

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MANIFEST
from rlc_native.bolt import Framer
from tests.proxy import Proxy

NOT_A_LEADER = "Neo.ClientError.Cluster.NotALeader"
WRITES = re.compile(r"\b(CREATE|SET|MERGE|DELETE)\b")
_FAILS_WITH = re.compile(rb"FAILS WITH (Neo[\w.]+)")


class Statement(NamedTuple):
    member: int
    text: str
    settings: dict
    """These are the settings of its transaction."""
    user: str


class ScriptedCluster:
    """`leaders` has the number of each database's leader, and every other member that is up is a reader."""

    def __init__(self, server, size=2, tls=None, host="127.0.0.1"):
        self.port = server.port
        self._stack = ExitStack()
        self.members = [self._stack.enter_context(Member(self, number, tls, host)) for number in range(size)]
        self.uri = f"neo4j://127.0.0.1:{self.members[0].port}"
        self.reset()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._stack.close()

    def reset(self):
        self.leaders, self.homes, self.ttl = {"neo4j": 0, "system": 0}, {}, 300
        self.statements, self.tables_asked, self.hellos, self.connections = [], [], [], Counter()
        self.only_address = None
        """If this is set, each table names it alone, as a single server's does."""
        self.rewrite = lambda statement: None
        """This may give another text for a statement."""
        self.cuts = lambda member, signature, framed: False
        """This is asked about each request, after the server has got it."""
        for member in self.members:
            member.is_up = member.knows_leader = member.takes_logins = True

    def got(self, word):
        """List the members that got the statements with this word, but for checks by `EXPLAIN`."""
        return [each.member for each in self.statements if word in each.text and not each.text.startswith("EXPLAIN")]

    def table(self, asked, database):
        up = [each for each in self.members if each.is_up]
        writers = [each for each in up if each.number == self.leaders[database] and asked.knows_leader]
        readers = [each for each in up if each.number != self.leaders[database]] or up
        roles = zip(m.ROLES, (writers, readers, up), strict=True)
        servers = [{"role": role, "addresses": [each.address for each in members]} for role, members in roles]
        servers = m.in_every_role(self.only_address) if self.only_address else servers
        return {"db": database, "ttl": self.ttl, "servers": servers}


class Member(Proxy):
    def __init__(self, cluster, number, tls, host):
        self.cluster, self.number, self._tls, self._clients = cluster, number, tls, set()
        super().__init__(cluster.port, None)
        self.address = f"{host}:{self.port}"

    def stop(self):
        """Cut its connections, and each new one until it `is_up` again."""
        self.is_up = False
        for client in list(self._clients):
            with suppress(OSError):
                socket.socket.shutdown(client, socket.SHUT_RDWR)

    def _pass_bytes(self, client, server):
        self.cluster.connections[self.number] += 1
        with self._tls.wrap_socket(client, server_side=True) if self._tls else client as client:
            self._clients.add(client)
            try:
                if self.is_up:
                    _shake_hands(client, server)
                    _Connection(self).pass_messages(client, server)
            finally:
                self._clients.discard(client)


class _Connection:
    """Every request goes to the server in some form, so that the replies come in order and its state is right."""

    def __init__(self, member):
        self._member, self._cluster = member, member.cluster
        self._user, self._begun, self._routed = None, None, []

    def pass_messages(self, client, server):
        framers = {client: Framer(False, 2**30), server: Framer(False, 2**30)}
        while True:
            # TLS may have decrypted more than the handshake took.
            has_more = isinstance(client, ssl.SSLSocket) and client.pending()
            for ready in [client] if has_more else select.select([client, server], [], [])[0]:
                if not (data := ready.recv(65536)):
                    return
                messages = framers[ready].feed(data)
                if ready is server:
                    client.sendall(b"".join(self._response(*each) for each in messages))
                    continue
                server.sendall(b"".join(self._request(*each) for each in messages))
                if any(self._cluster.cuts(self._member.number, *each) for each in messages):
                    server.recv(65536)
                    return

    def _request(self, signature, framed):
        cluster = self._cluster
        if signature in (m.HELLO, m.LOGON):
            facts = m.metadata_of(framed)
            self._user = facts.get("principal")
            if signature == m.HELLO:
                cluster.hellos.append(facts)
            if self._user and not self._member.takes_logins:
                return m.encode(signature, facts | {"principal": "nobody"})
        elif signature == m.BEGIN:
            self._begun = m.metadata_of(framed)
        elif signature in (m.COMMIT, m.ROLLBACK, m.RESET):
            self._begun = None
        elif signature == m.ROUTE:
            context, _, names = m.decode(framed, dict, list, dict)
            self._routed = names.get("db") or self._home
            cluster.tables_asked.append((self._routed, context))
        elif signature == m.RUN:
            return self._run(framed)
        return framed

    @property
    def _home(self):
        return self._cluster.homes.get(self._user, "neo4j")

    def _run(self, framed):
        cluster, (text, parameters, extra) = self._cluster, m.decode(framed, str, dict, dict)
        statement = Statement(self._member.number, text, extra if self._begun is None else self._begun, self._user)
        cluster.statements.append(statement)
        leader = cluster.leaders.get(statement.settings.get("db") or self._home)
        is_refused = WRITES.search(text) and not text.startswith("EXPLAIN") and leader != self._member.number
        other = fails_with(NOT_A_LEADER) if is_refused else cluster.rewrite(statement)
        return m.encode(m.RUN, other, parameters, extra) if other else framed

    def _response(self, signature, framed):
        if signature == m.FAILURE and (code := _FAILS_WITH.search(framed)):
            return m.failure(code[1].decode(), "the script says so")
        if signature == m.SUCCESS and "rt" in m.metadata_of(framed):
            return m.encode(m.SUCCESS, {"rt": self._cluster.table(self._member, self._routed)})
        return framed


def fails_with(code):
    """Return a statement that the server refuses, and whose error a member turns into this one."""
    return f"FAILS WITH {code} "


def _shake_hands(client, server):
    def carry(source, target, size):
        data = b""
        while len(data) < size:
            if not (more := source.recv(size - len(data))):
                raise ConnectionResetError
            data += more
        target.sendall(data)
        return data

    carry(client, server, 20)
    if carry(server, client, 4) == MANIFEST:
        carry(server, client, 4 * carry(server, client, 1)[0] + 1)
        carry(client, server, 5)
