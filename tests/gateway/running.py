"""A gateway as its own process, and a client that speaks raw Bolt."""

import json
import os
import re
import socket
import subprocess
import sys
import urllib.error
import urllib.request

import neo4j

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_native.bolt import Framer


class Gateway:
    def __init__(self, server, *flags, uri=None, port=0, password=None, prelude=""):
        """`prelude` is Python that the process runs first."""
        self.auth = server.auth
        program = ["-c", f"{prelude}; import rlc_graphdb.cli as cli; cli.main()"] if prelude else ["-m", "rlc_graphdb"]
        command = [sys.executable, *program, "serve", "--uri", uri or server.uri]
        command += ["--listen", f"127.0.0.1:{port}", "--admin", "127.0.0.1:0", *map(str, flags)]
        environment = os.environ | {"NEO4J_PASSWORD": server.auth[1] if password is None else password}
        self.process = subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True)
        self.log = ""
        while not (ports := re.search(r"Serving Bolt on \S+:(\d+) .* on http://\S+:(\d+)\n", self.log)):
            line = self.process.stderr.readline()
            assert line, self.log
            self.log += line
        self.port, self.admin = int(ports[1]), f"127.0.0.1:{ports[2]}"
        self.uri = f"bolt://127.0.0.1:{self.port}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.log += self.process.communicate()[1]
        assert not re.search("ERROR|Traceback", self.log), self.log

    def driver(self, scheme="bolt", **options):
        return neo4j.GraphDatabase.driver(f"{scheme}://127.0.0.1:{self.port}", **{"auth": self.auth} | options)

    def get(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(f"http://{self.admin}{path}", timeout=30) as response:
                return response.status, response.read().decode()
        except urllib.error.HTTPError as error:
            return error.code, error.read().decode()

    def report(self):
        return json.loads(self.get("/status.json")[1])


def self_signed(folder):
    """Make a certificate for 127.0.0.1, and return its file and its key's."""
    cert, key = folder / "cert.pem", folder / "key.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-out", cert, "-keyout", key], check=True, capture_output=True)
    return cert, key


class RawClient:
    """Requests and responses are `(signature, field, ...)`."""

    def __init__(self, port, auth=None, minor=8):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=30)
        self._framer, self._responses = Framer(False, 2**30), []
        self.socket.sendall(MAGIC + bytes([0, 0, minor, 5]) + bytes(12))
        assert self.socket.recv(4) == bytes([0, 0, minor, 5])
        if auth:
            hello = {"user_agent": "test/1", "bolt_agent": {"product": "test/1"}}
            login = {"scheme": "basic", "principal": auth[0], "credentials": auth[1]}
            requests = [(m.HELLO, hello), (m.LOGON, login)] if minor else [(m.HELLO, hello | login)]
            assert [each[0] for each in self.ask(*requests)] == [m.SUCCESS] * len(requests)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def send(self, *requests):
        self.socket.sendall(b"".join(m.encode(*request) for request in requests))

    def ask(self, *requests):
        self.send(*requests)
        return self.read(len(requests))

    def read(self, summaries):
        """Fewer come if the connection is closed."""
        found = []
        while summaries:
            while not self._responses:
                try:
                    data = self.socket.recv(1 << 16)
                except ConnectionResetError:
                    data = b""
                if not data:
                    return found
                self._responses += self._framer.feed(data)
            signature, framed = self._responses.pop(0)
            found.append((signature, *m.decode(framed, *[object] * (signature != m.IGNORED))))
            summaries -= signature != m.RECORD
        return found
