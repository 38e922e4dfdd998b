import gzip
import io
import os
import random
import sys

import pyarrow as pa
import pyarrow.parquet
import pytest

from rlc_graphdb.edgefiles import EdgeFileError, FileOptions, read_edges, reader
from rlc_graphdb.edgefiles.bulk import read_in_bulk
from rlc_graphdb.edgefiles.heading import read_heading
from rlc_graphdb.edgefiles.rows import read_by_row

CLEAN = b"source,type,target\n007,knows,b c\nb c,knows,007\n"
BODY = CLEAN.partition(b"\n")[2]
SPACED = b'007 knows "b c"\n"b c" knows 007\n'


def parquet(**columns):
    stream = io.BytesIO()
    pyarrow.parquet.write_table(pa.table(columns), stream)
    return stream.getvalue()


@pytest.fixture(params=["with pyarrow", "without"])
def read(tmp_path, request, monkeypatch):
    if request.param == "without":
        monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)

    def read(content, limit=None, **options):
        (tmp_path / "edges").write_bytes(content)
        return list(read_edges(tmp_path / "edges", FileOptions(**options), limit=limit))

    return read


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
        BODY,
        CLEAN.replace(b"\n", b"\r"),
        CLEAN.decode().encode("utf-16-le"),
        CLEAN.decode().encode("utf-16-be"),
        b"My edges,,\n" + CLEAN,
        b"From Ann to Bo by type\n" + CLEAN,
        b"Who knows whom, as of today\nExported by Ann\n\n" + CLEAN.replace(b",", b";"),
        b"# made by hand, today, quickly\n" + CLEAN + b'% an "odd quote\n# a,b,c\n#end',
        b"#" + CLEAN,
        b"#,source,type,target\n1,007,knows,b c\n2,b c,knows,007\n",
        b"source,type,target\n" + BODY.replace(b"\n", b",\n"),
        b"a:START_ID(P),:TYPE,b:END_ID(P),since:int\n007,knows,b c,1\nb c,knows,007,2\n",
        b'Source ID,edge_type,note,target_id\n007,knows,"two\n# lines",b c\nb c,knows,,007\n',
        SPACED,
        b"% asym\n%2 2 2\n" + SPACED + b"#no more edges\n",
        b'source  type   target\n  007\tknows  "b c" \n"b c"   knows 007',
        b"# Edges from a survey, by type\n# FromNodeId\tToNodeId\tLabel\n007\tb c\tknows\nb c\t007\tknows\n",
        parquet(
            Target=["b c", "007"],
            n=[1.5, None],
            source=["007", "b c"],
            type=pa.array(["knows"] * 2).dictionary_encode(),
        ),
    ],
    ids=lambda content: repr(content[:30]),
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
        (("a", "knows", "\uff41"), "keys that differ only in their Unicode form"),
        (("a", "Knows", "b"), "types that differ only in letter case"),
        (("7.0", "knows", "b"), "formatted by a spreadsheet, such as '7.0'"),
        (("Total", "2", "3"), "row of totals"),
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
        (CLEAN + b"\xe9,a,b\n" + "é,a,b".encode(), "line 4: not UTF-8"),
        (CLEAN + "Москва,a,b".encode("cp1251"), "line 4: not UTF-8.*option encoding"),
        (CLEAN.decode().encode("utf-16")[:-1], "text is cut or corrupt"),
        (CLEAN + b"\xef\xbb\xbf" + CLEAN, "line 4 repeats the header"),
        (b"\nsep=,\n" + CLEAN + b"a,b\n", "line 6: expected 3"),
        (BODY + CLEAN, "line 1 may be a title or an edge"),
        (b"% konect\n1 2 1\n2 3 2\n3 4 1\n4 1 2\n", "second column seems to hold nodes"),
        (b"# nothing\n", "only comments"),
        (b"a knows #b\n#b knows a\n", "line 2 may be a comment or an edge"),
        (b":START_ID(A),:TYPE,:END_ID(B)\n1,R,1\n", "different ID spaces"),
        (b'source,type,target,note\na,b,c,"open\nd,e,f,g\n', "line 2: unexpected end"),
        (b"PK\x03\x04\0", "Excel workbook"),
        (parquet(source=["a", None], type=["b", "b"], target=["c", "d"]), "row 2: the source is empty"),
        (parquet(source=[1.0], type=["b"], target=["c"]), "'source' holds float64"),
        (parquet(source=["a"], type=["b"], target=["c"])[:-5], "Parquet data is cut"),
        (gzip.compress(CLEAN, mtime=0)[:-9], "cut or corrupt"),
        (b"x,y,z\na,knows,b\n", "may be a header or an edge"),
        (b"a,b,knows\nb,c,knows\nc,a,knows\n", "second column seems to hold nodes"),
        (b"a b c d\n", "names the columns"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "edges").write_bytes(content)
    with pytest.raises(EdgeFileError, match=cause):
        read_edges(tmp_path / "edges")


def test_windows_text_is_read_with_a_warning_and_any_other_by_its_name(read, caplog):
    assert read(CLEAN + "Москва,a,b".encode("cp1251"), encoding="cp1251")[-1] == ("Москва", "a", "b")
    assert caplog.text == ""
    assert read(CLEAN + "Größe,a,5€".encode("cp1252"))[-1] == ("Größe", "a", "5€")
    assert "line 4: not UTF-8, so read as Windows-1252, which gives 'Größe'" in caplog.text


def test_a_key_may_begin_as_a_comment_does(read, caplog):
    assert read(CLEAN + b"#tag,in,%20\n")[-1] == ("#tag", "in", "%20")
    assert "line 4 and others like it are read as edges" in caplog.text


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (b"Report\npayee,how,payer\n2,R,1\n1,R,3\n", {"source": "Payer", "type": "how", "target": "payee"}),
        (b"source,type,target\n2,R,1\n1,R,3\n", {"source": "target", "target": "source"}),
        (b"source,x,target\n1,R,2\n3,R,1\n", {"type": "2"}),
        (b"source,type,target\n2,R,1\n1,R,3\n", {"source": "3", "type": "2", "target": "1"}),
        (b"% konect\n1 2 R\n3 1 R\n", {"type": "3"}),
        (b"1 2 R 99\n3 1 R 98\n", {"source": "1", "type": "3", "target": "2"}),
        (parquet(a=[1, 3], type=["R", "R"], b=[2, 1]), {"source": "a", "target": "b"}),
    ],
)
def test_columns_go_by_a_given_name_or_number(read, content, options):
    assert read(content, **options) == [("1", "R", "2"), ("3", "R", "1")]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"source": "payer"}, "no column 'payer'"),
        ({"type": "4"}, "numbered from 1 to 3"),
        ({"source": "type", "type": "type"}, "three different columns"),
        ({"encoding": "hex"}, "no encoding 'hex'"),
    ],
)
def test_a_bad_option_is_refused(read, options, cause):
    with pytest.raises(EdgeFileError, match=cause):
        read(CLEAN, **options)


def test_a_limit_reads_only_the_start_and_no_part_of_a_line(read, monkeypatch):
    monkeypatch.setattr(reader, "_FIRST_BYTES", len(CLEAN) + 5)
    monkeypatch.setattr(reader, "_BYTES_PER_EDGE", 0)
    assert len(read(CLEAN + b"a,b,cdef\nbad\n", limit=3)) == 2


@pytest.mark.parametrize("place", [4, 12, 20, -9])
def test_damaged_parquet_does_not_end_the_process(read, place):
    content = bytearray(parquet(source=["a", "b"], type=["R", "R"], target=["b", "c"]))
    content[place] = 0 if content[place] else 255
    try:
        assert read(bytes(content)) == [("a", "R", "b"), ("b", "R", "c")]
    except EdgeFileError as error:
        assert "unwrap" not in str(error)


def test_a_pipe_is_read():
    out, into = os.pipe()
    os.write(into, gzip.compress(CLEAN))
    os.close(into)
    assert len(read_edges(f"/dev/fd/{out}")) == 2
    os.close(out)


def test_many_blocks_share_their_numbers(read):
    edges = [(f"node-{n:020}", f"t{n // 9_000}", f"node-{n * 7 % 60_000:020}") for n in range(52_000)]
    text = "\n".join(map(",".join, [("source", "type", "target"), *edges])).encode()
    assert read(text) == edges
    assert read(text + b"\n \n") == edges


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_whatever_is_read_in_bulk_is_read_alike_by_row(separator):
    chance = random.Random(0)
    odd = [
        "",
        " ",
        " a",
        "a ",
        '"a"',
        '"a""b"',
        '"a',
        'a"',
        '"a"b',
        '"a, b"',
        '""',
        "#a",
        "% a",
        "a\tb",
        "\ufeffa",
        "NULL",
    ]
    taken = 0
    for _ in range(250):
        header = ["source", "type", "target", "note"][: chance.choice([3, 4])]
        rows = [[chance.choice(odd if chance.random() < 0.15 else "abé") for _ in header] for _ in range(2)]
        rows.insert(chance.randrange(3), chance.choice([[], [""] * len(header), ['# "', "a", "a"], ["#a", "a", "a"]]))
        text = chance.choice(["\n", "\r\n", "\r", "\n\n"]).join(map(separator.join, [header, *rows])).encode()
        heading = read_heading(text, {})
        if (edges := read_in_bulk(text, heading, None)) is not None:
            taken += 1
            assert edges.named() == read_by_row(text, heading, None).named(), text
    assert 30 < taken < 250
