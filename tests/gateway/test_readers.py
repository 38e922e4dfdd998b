"""Our Bolt and PackStream readers, on good input cut anywhere and on damaged input."""

import random
from contextlib import suppress
from functools import partial

import neo4j
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlc_graphdb import Settings
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.conversation import Conversation
from rlc_graphdb.gateway.bolt.handshake import MAGIC, MANIFEST, Handshake
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.server.pool import Server
from rlc_native.bolt import MAX_DEPTH, Framer, Malformed, body_of, fields

SCALARS = st.none() | st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats(allow_nan=False) | st.text()
VALUES = st.recursive(
    SCALARS | st.binary() | st.sampled_from([15, 16, 256, 70_000]).map(lambda size: "x" * size),
    lambda inner: st.lists(inner, max_size=17) | st.dictionaries(st.text(max_size=3), inner, max_size=17),
    max_leaves=25,
)
seeded = settings(derandomize=True, deadline=None, max_examples=100)


def pieces(data, chance):
    start = 0
    while start < len(data):
        end = start + chance.choice([1, 1, 2, 3, 7, 50, 30_000])
        yield data[start:end]
        start = end


def rechunked(framed, chance):
    return b"".join(len(piece).to_bytes(2) + piece for piece in pieces(body_of(framed), chance)) + m.NOOP


@seeded
@given(st.lists(st.tuples(st.sampled_from([m.RECORD, m.SUCCESS]), VALUES), max_size=5), st.integers())
def test_messages_come_back_however_they_are_cut(messages, seed):
    chance = random.Random(seed)
    sent = [rechunked(m.encode(*message), chance) for message in messages]
    stream = b"".join(m.NOOP * chance.randrange(2) + framed for framed in sent)
    whole, streaming = Framer(False, 2**30), Framer(True, 2**30)
    found = [each for piece in pieces(stream, chance) for each in whole.feed(piece)]
    assert [(signature, *m.decode(framed, object)) for signature, framed in found] == messages
    found = [each for piece in pieces(stream, chance) for each in streaming.feed(piece)]
    assert b"".join(framed for _, framed in found) == stream
    summaries = [framed for framed, message in zip(sent, messages, strict=True) if message[0] == m.SUCCESS]
    assert [framed for signature, framed in found if signature != m.RECORD] == summaries
    assert streaming.between_messages


@seeded
@given(VALUES, st.integers(0))
def test_a_message_that_is_cut_short_or_goes_on_is_malformed(value, cut):
    body = body_of(m.encode(m.RUN, "text", value))
    assert fields(body) == [2, 7, len(body)]
    for damaged in body[: cut % len(body)], body + b"\0":
        with pytest.raises(Malformed):
            fields(damaged)


def test_limits():
    assert fields(b"\xb1\x10" + b"\x91" * (MAX_DEPTH - 1) + b"\0")
    with pytest.raises(Malformed, match="deep"):
        fields(b"\xb1\x10" + b"\x91" * 100_000 + b"\0")
    with pytest.raises(Malformed, match="ends inside"):
        fields(b"\xb1\x10\xd6\xff\xff\xff\xff")
    with pytest.raises(Malformed, match="longer than 100"):
        Framer(False, 100).feed(b"\xff\xff" + bytes(200))


def test_damaged_conversations_raise_nothing_but_malformed():
    requests = [
        (m.HELLO, {"user_agent": "a"}),
        (m.LOGON, {"scheme": "basic", "principal": "ann"}),
        (m.ROUTE, {"address": "a:1"}, [], {}),
        (m.BEGIN, {"db": "neo4j"}),
        (m.RUN, "RETURN $x", {"x": [1.5, {"a": b"b"}]}, {}),
        (m.PULL, {"n": 1, "qid": 0}),
        (m.COMMIT,),
    ]
    good = MAGIC + bytes([0, 0, 8, 5]) + bytes(12) + b"".join(m.encode(*request) for request in requests)
    replies = bytes([0, 0, 8, 5]) + m.encode(m.SUCCESS, {"rt": {}, "qid": 0}) * len(requests)
    chance, engine, whole = (
        random.Random(0),
        Engine(Server(partial(neo4j.GraphDatabase.driver, "bolt://127.0.0.1:1")), Settings()),
        0,
    )
    for _ in range(4000):
        damaged = bytearray(good)
        for _ in range(chance.randrange(1, 4)):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.choice([0, 1, 1, 1, 2])] = chance.randbytes(1)
        conversation = Conversation(engine, Relay(Counters(), "neo4j", None, "a:1"), 1000)
        with suppress(Malformed):
            for piece in pieces(bytes(damaged), chance):
                conversation.from_client(piece)
            conversation.from_server(replies[:4])
            conversation.from_server(replies[4:])
            whole += 1
    assert 100 < whole < 3900


def test_the_handshake_offers_only_what_all_three_speak():
    for_client, for_server = [], []
    handshake = Handshake(for_client, for_server)
    handshake.client += MAGIC + MANIFEST + bytes([0, 9, 9, 5, 0, 2, 4, 4, 0, 0, 0, 3])
    handshake.server += MANIFEST + bytes([3, 0, 0, 0, 7, 0, 5, 5, 6, 0, 4, 4, 4, 0x89, 1])
    handshake.client += bytes([0, 0, 1, 6, 0]) + b"more"
    handshake.advance()
    assert for_server == [MAGIC + MANIFEST + bytes([0, 8, 8, 5, 0, 0, 4, 4]) + bytes(4), bytes([0, 0, 1, 6, 0])]
    assert for_client == [MANIFEST + bytes([2, 0, 1, 1, 6, 0, 0, 4, 4, 0])]
    assert (handshake.version, handshake.client) == ((6, 1), b"more")
