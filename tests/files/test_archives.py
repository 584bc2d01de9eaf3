"""Archives, workbooks, folders and Parquet, in and out."""

import datetime
import gzip
import io
import tarfile
import zipfile

import numpy as np
import openpyxl
import polars as pl
import pytest

from shyre import Hypergraph, ShyreError, read_graph, read_hypergraph, write_graph, write_hypergraph
from shyre.errors import LimitError
from shyre.files import guess_kind, limits, write_events
from shyre.observations import Counts, Observations, Periods
from tests.files.test_times import events_of, rows_of

OGB = {
    "edge": "0,1\n1,2\n",
    "edge_year": "2001\n2002\n",
    "edge_weight": "3\n1\n",
    "num-node-list": "4\n",
}


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:xz") as archive:
        for name, data in files.items():
            member, data = tarfile.TarInfo(name), data.encode() if isinstance(data, str) else data
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return content.getvalue()


def workbook(sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_one_of_several_tables_is_chosen_by_name(save, tmp_path, pack):
    others = {"README.txt": "Two networks.", "__MACOSX/._a.csv": b"\0\5"}
    path = save(pack({"../a.csv": "x,y\n", "data/b.txt": "p q\n", **others}), "both")
    with pytest.raises(ShyreError, match=r"2 tables; choose one with --sheet: '../a.csv', 'data/b"):
        read_graph(path)
    assert [read_graph(path, sheet=n).labels for n in ("a", "data/b.txt")] == [
        ["x", "y"],
        ["p", "q"],
    ]
    with pytest.raises(ShyreError, match="no single table 'c'"):
        read_graph(path, sheet="c")
    assert list(tmp_path.iterdir()) == [path] and not (tmp_path.parent / "a.csv").exists()
    assert read_graph(save(pack({"a.csv": "x,y\n", **others}))).labels == ["x", "y"]


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_the_limits_hold_for_what_is_unpacked(save, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 60_000)
    for member in (b"a b\n" * 16_000, gzip.compress(b"a b\n" * 16_000)):
        with pytest.raises(LimitError, match="unpacked size"):
            read_graph(save(pack({"edges": member})))
    with pytest.raises(LimitError, match="unpacked size"):
        read_graph(save(workbook({"Edges": [["a", "b"]] * 2000})))


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a.csv": "a,b\n" * 99}),
        tarred({"a.csv": "a,b\n"}),
        workbook({"S": [["a", "b"]]}),
        None,
    ],
    ids=["zip", "tar", "xlsx", "parquet"],
)
def test_damage_gets_one_line(save, content):
    if content is None:
        pl.DataFrame({"source": ["a"], "target": ["b"]}).write_parquet(stream := io.BytesIO())
        content = stream.getvalue()
    with pytest.raises(ShyreError):
        read_graph(save(content[: len(content) // 2]))
    for place in np.random.default_rng(0).integers(4, len(content), 40):
        try:
            read_graph(
                save(content[:place] + bytes([content[place] ^ 0x55]) + content[place + 1 :])
            )
        except ShyreError as error:
            assert "\n" not in str(error)


def test_known_layouts(save, tmp_path):
    raw = {f"set/raw/{name}.csv.gz": gzip.compress(text.encode()) for name, text in OGB.items()}
    (tmp_path / "set" / "raw").mkdir(parents=True)
    for name, data in raw.items():
        save(data, name)
    split = {"set/split/time/train.csv.gz": b"0"}
    for path in (tmp_path / "set", tmp_path / "set" / "raw", save(zipped(raw | split), "ogb.zip")):
        graph = read_graph(path, weights="repeats")
        assert (graph.n_nodes, rows_of(graph)) == (4, {"0 1 2001": 3, "1 2 2002": 1})
        assert guess_kind(path) == "graph"
    save("2001\n", "set/raw/edge_year.csv.gz")
    with pytest.raises(ShyreError, match=r"edge_year.*1 value for 2 edges"):
        read_graph(tmp_path / "set")
    triple = {
        "x/x-nverts.txt": "2\n1\n",
        "x/x-simplices.txt": "1\n2\n3\n",
        "x/x-times.txt": "5\n6\n",
    }
    assert events_of(read_hypergraph(save(tarred(triple | {"x/x-labels.txt": "n"})))) == [
        "12 5",
        "3 6",
    ]


def test_a_workbook(save, edges):
    rows = [
        ["Who met"],
        [],
        ["From", "To", "When"],
        [1, "007", datetime.datetime(2031, 3, 4, 9, 30)],
    ]
    path = save(workbook({"Notes": [["Collected in spring."]], "Met": rows}), "book.xlsx")
    assert rows_of(read_graph(path)) == {"007 1 2031-03-04T09:30:00": 1}
    matrix = [[None, "a", "b", "c"], ["a", 0, 2, 0], ["b", 2, 0, 1], ["c", 0, 1, 0]]
    path = save(workbook({"Met": [*rows, [2, 3, "soon"]], "Matrix": matrix}), "book.xlsx")
    with pytest.raises(ShyreError, match="choose one with --sheet: 'Met', 'Matrix'"):
        read_graph(path)
    assert edges(read_graph(path, sheet="matrix", weights="repeats")) == {
        ("a", "b"): 2,
        ("b", "c"): 1,
    }
    with pytest.raises(ShyreError, match=r"book.xlsx/Met, line 5: .*'soon'"):
        read_graph(path, sheet="Met", time="When")
    nodes = save(workbook({"S": [["id", "label"], ["a", "Ann"], ["b", "Bo"]]}), "nodes.xlsx")
    assert read_graph(save("a b\n"), nodes=nodes).labels == ["Ann", "Bo"]
    with pytest.raises(ShyreError, match="--sheet does not apply"):
        read_graph(save("a b\n"), sheet="Met")


@pytest.mark.parametrize("unit", ["D", "s"])
def test_parquet_comes_back_equal(tmp_path, unit):
    path, plain = tmp_path / "out.parquet", Hypergraph.of([["=x", " 007", "a,b"], ["7"]], ["alone"])
    times = np.array(["2031-03-04T01:02:03", "2031-03-05"], "M8[s]").astype(f"M8[{unit}]")
    groups = Hypergraph(
        plain.hyperedges, plain.labels, np.array([2, 1]), times, np.array([0.125, 1])
    )
    for write in (write_events, write_hypergraph):
        write(groups, path)
        back = read_hypergraph(path)
        assert events_of(back) == events_of(groups) and back.counts.tolist() == [2, 1]
        assert back.probabilities.tolist() == [0.125, 1]
    assert "alone" in back.labels and pl.read_parquet_schema(path)["time"].is_temporal()
    graph = Observations([Periods(), Counts(True)]).graph_of(groups)
    write_graph(graph, path)
    again = read_graph(path, weights="repeats")
    assert (rows_of(again), set(again.labels)) == (rows_of(graph), set(graph.labels))
    write_hypergraph(Hypergraph.of([]), path)
    assert not len(read_hypergraph(path))
