import gzip

import pytest

from rlc_graphdb.edgefiles import EdgeFileError, Edges, load_edges, loader, read_edges

CLEAN = b"source,type,target\n007,knows,b c\nb c,knows,007\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        gzip.compress(CLEAN, mtime=0),
        CLEAN.replace(b",", b"\t"),
        b"\xef\xbb\xbf" + CLEAN.replace(b"\n", b"\r\n"),
        CLEAN.replace(b",", b";"),
        CLEAN.replace(b",", b", "),
        b"sep=~\n" + CLEAN.replace(b",", b"~"),
        CLEAN.decode().encode("utf-32"),
        gzip.compress(CLEAN.decode().replace(",", "\t").encode("utf-16"), mtime=0),
        b"\n" + CLEAN + b",,\n\n",
        b'weight,Target,SOURCE,type\n1,"b c",007,knows\n,007,b c,knows',
        b":START_ID,:END_ID,:TYPE\n007,b c,knows\nb c,007,knows\n",
        CLEAN.partition(b"\n")[2],
    ],
)
def test_variants_of_a_file_give_the_same_edges(tmp_path, caplog, content):
    (tmp_path / "edges").write_bytes(content)
    assert list(read_edges(tmp_path / "edges")) == [("007", "knows", "b c"), ("b c", "knows", "007")]
    assert len(read_edges(tmp_path / "edges", limit=1)) == 1
    assert caplog.text == ""


@pytest.mark.parametrize(
    ("edge", "doubt"),
    [
        (("a", " knows", "b"), "types with outer spaces"),
        (("007 ", "knows", "b\0"), "keys with outer spaces or control characters: 2, such as '007 '"),
        (("\xe9", "knows", "e\u0301"), "keys that differ only in their Unicode form"),
    ],
)
def test_a_doubtful_name_is_kept_with_a_warning(tmp_path, caplog, edge, doubt):
    (tmp_path / "edges").write_bytes(CLEAN + ",".join(edge).encode())
    assert list(read_edges(tmp_path / "edges"))[-1] == edge
    assert doubt in caplog.text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"source,type,target\n", "no edges"),
        (b"source,target\na,b\n", "line 1: the header has no type column"),
        (b"source,type,target,type\na,b,c,d\n", "two columns are named 'type'"),
        (CLEAN + b"a,b\n", "line 4: expected 3 columns, found 2"),
        (CLEAN + b"a,,b\n", "line 4: the type is empty"),
        (CLEAN + b'a,b,"c\n', "line 4: unexpected end"),
        (CLEAN + b"\xe9,a,b\n", "line 4: not UTF-8"),
        (CLEAN.decode().encode("utf-16-le"), "line 1: not UTF-8"),
        (CLEAN.decode().encode("utf-16")[:-1], "text is cut or corrupt"),
        (CLEAN + b"\xef\xbb\xbf" + CLEAN, "line 4 repeats the header"),
        (b"\nsep=,\n" + CLEAN + b"a,b\n", "line 6: expected 3"),
        (b"My edges,,\n" + CLEAN, "line 1: start the file with a header"),
        (gzip.compress(CLEAN, mtime=0)[:-9], "cut or corrupt"),
        (b"x,y,z\na,knows,b\n", "may be a header or an edge"),
        (b"a,b,knows\nb,c,knows\nc,a,knows\n", "second column seems to hold nodes"),
        (b"a b c\n", "names the columns"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "edges").write_bytes(content)
    with pytest.raises(EdgeFileError, match=cause):
        read_edges(tmp_path / "edges")


def test_odd_names_loops_and_parallel_edges_load_as_they_are(plain, monkeypatch):
    monkeypatch.setattr(loader, "_BATCH", 2)
    triples = [("a", type_, "b") for type_ in ("0", "0", "x`]->() //", "\\u0060", "a:b é")] + [("'", "R", "'")]
    progress = []
    assert load_edges(plain, Edges.of(triples), label="A `b", key="my key", on_progress=progress.append) == 3
    found = plain.execute_query("MATCH (s:`A ``b`)-[r]->(t) RETURN s.`my key`, type(r), t.`my key`").records
    assert sorted(map(tuple, found)) == sorted(triples)
    assert progress == [2, 4, 6]


def test_a_second_load_reuses_nodes(plain):
    assert load_edges(plain, Edges.of([(1, "R", -2)]), integer_keys=True) == 2
    assert load_edges(plain, Edges.of([(-2, "R", 3)]), integer_keys=True) == 1
    assert plain.execute_query("MATCH (:Node {id: 1})-->()-->(t) RETURN t.id").records[0][0] == 3


@pytest.mark.parametrize("key", ["007", "1.5", "x", str(2**63)])
def test_a_key_that_is_no_plain_integer_loads_nothing(plain, key):
    with pytest.raises(ValueError, match="not a 64-bit integer"):
        load_edges(plain, Edges.of([(1, "R", 2), (7, "R", key)]), integer_keys=True)
    assert plain.execute_query("MATCH (n) RETURN n").records == []
