import gzip
from functools import partial

import pytest

from shyre.errors import LimitError, ShyreError
from shyre.files import limits, read_graph, read_hypergraph

# With the time in its header, a test's name would differ between parallel workers.
gzipped = partial(gzip.compress, mtime=0)

TEXT = "source,target\ncafé,Zürich\nZürich,a\n"
CYRILLIC = "source,target\nпервый узел,второй узел\nвторой узел,третья вершина графа\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings_and_line_ends(save, notes, encoding, end):
    graph = read_graph(save(TEXT.replace("\n", end).encode(encoding)))
    assert (graph.labels, graph.n_edges) == (["café", "Zürich", "a"], 2)
    assert ("--encoding" in notes.text) == (not encoding.startswith("utf"))


def test_another_alphabet(save):
    assert "первый узел" in read_graph(save(CYRILLIC.encode("cp1251"))).labels
    assert "первый узел" in read_graph(save(CYRILLIC.encode("koi8_r")), encoding="koi8_r").labels


@pytest.mark.parametrize(
    ("content", "encoding", "cause"),
    [
        (b"", None, "is empty"),
        (b"\xef\xbb\xbf \r\n", None, "is empty"),
        (b"PK\x03\x04rest", None, "an archive that cannot be unpacked"),
        (b"a b\nc d\ne\0f g h i j k\n" + b"a b\n" * 9, None, "line 3: holds a NUL"),
        (gzipped(b"a b\n")[:-5], None, "cut-off gzip"),
        (TEXT.encode() + b"\xe9,b\n", "utf-8", "line 4: is not valid utf-8"),
        (b"a b\n", "nonsense", "unknown --encoding"),
        (b"a b\n", "zlib", "unknown --encoding"),
    ],
)
def test_refusals(save, content, encoding, cause):
    with pytest.raises(ShyreError, match=cause):
        read_graph(save(content), encoding=encoding)


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(ShyreError, match="no such file"):
        read_graph(tmp_path / "missing")
    with pytest.raises(ShyreError, match="is a folder"):
        read_hypergraph(tmp_path)


@pytest.mark.parametrize(
    ("limit", "amount", "read", "content", "what"),
    [
        ("MAX_FILE_BYTES", 8, read_graph, b"a b\nb c\n", "size in bytes"),
        ("MAX_FILE_BYTES", 400, read_graph, gzipped(b"a b\n" * 100), "unpacked size"),
        ("MAX_LINES", 2, read_graph, b"a b\nb c\n", "number of lines"),
        ("MAX_SEPARATORS", 2, read_graph, b"a,b\nb,c\n", "number of separators"),
        ("MAX_LINE_BYTES", 5, read_graph, b"a b\nbb cc\na c\n", "line 2"),
        ("MAX_HYPEREDGE_SIZE", 3, read_hypergraph, b"a b c\n", "hyperedge of 3 nodes"),
        ("MAX_JSON_BYTES", 17, read_hypergraph, b'{"incidences":[]}', "size of JSON"),
        ("MAX_NESTING", 2, read_hypergraph, rb'{"incidences":[],"metadata":{"\"[":1}}', "nest"),
        ("MAX_NESTING", 2, read_graph, b"graph [ node [ id 1 ] ]", "nesting"),
        ("MAX_NESTING", 2, read_graph, b"<graphml><graph/></graphml>", "nesting"),
        ("MAX_DECLARED_NODES", 3, read_graph, b"*Vertices 3", "number of nodes"),
    ],
)
def test_limits_are_exact(save, monkeypatch, limit, amount, read, content, what):
    monkeypatch.setattr(limits, limit, amount)
    read(save(content))
    monkeypatch.setattr(limits, limit, amount - 1)
    with pytest.raises(LimitError, match=f"{what}.* over the limit of {amount - 1}"):
        read(save(content))


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_hypergraph, '{"metadata":' + "[" * 100_000),
        (read_graph, "<graphml>" + "<a>" * 100_000),
        (read_graph, "graph [" + "a [" * 100_000),
        (read_graph, f"%%MatrixMarket matrix coordinate pattern general\n{10**12} {10**12} 0"),
    ],
    ids=["json", "xml", "gml", "mtx"],
)
def test_small_files_that_ask_for_too_much(save, read, text):
    with pytest.raises(LimitError):
        read(save(text))
