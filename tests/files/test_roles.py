"""Columns get their roles in one place, whatever the source, and each one is accounted for."""

import json
import re
import shlex

import networkx as nx
import pandas as pd
import polars as pl
import pytest

from shyre import ShyreError, read_graph, read_hypergraph, reconstruct
from shyre.cli import main
from shyre.interop import as_graph, as_hypergraph
from tests.files.test_times import events_of, rows_of

FLAG = re.compile(r"""--(?:columns|time|where) (?:"[^"]*"|'[^']*'|[\w:+.]+(?:,[\w:+.]+)*)""")


def info(capsys, *arguments):
    """The facts, or None after a refusal, and the warnings and errors."""
    status = main(["info", *map(str, arguments), "--json"])
    out, err = capsys.readouterr()
    doubts = [line for line in err.splitlines() if line.startswith(("warning", "error"))]
    return None if status else json.loads(out), doubts


def test_the_sample_tables(inputs_dir, monkeypatch, capsys):
    """Where a warning is enough, the first flags that it names must give the right result."""
    monkeypatch.chdir(inputs_dir / "tables")
    cases = json.loads((inputs_dir / "tables" / "expected.json").read_text())
    assert len(cases) >= 31
    for name, case in cases.items():
        arguments = [name, "--as", case["as"], *case.get("flags", [])]
        facts, doubts = info(capsys, *arguments)
        if name == "gps_fixes.csv":
            assert facts is None and "positions" in doubts[0] and "list the pairs" in doubts[0]
            continue
        if case["must"] == "read":
            assert not [doubt for doubt in doubts if "is not used" in doubt], name
        elif doubts:
            flags = FLAG.findall(doubts[0].partition(" if ")[0])
            facts, _ = info(capsys, *arguments, *shlex.split(" ".join(flags)))
        wanted = {
            key: case[key] for key in ("nodes", "edges", "hyperedges", "periods") if key in case
        }
        assert {key: facts[key] for key in wanted} == wanted, name
        if "labels" in case:
            flags = case.get("flags", [])
            options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
            read = read_graph if case["as"] == "graph" else read_hypergraph
            assert set(case["labels"]) <= set(read(name, **options).labels), name


ROWS = [("a", "b", 2, 2001, "x"), ("b", "c", 1, 2001, "y"), ("a", "b", 3, 2002, "x")]
TABLE = pd.DataFrame(ROWS, columns=["source", "target", "weight", "year", "kind"])
MULTI = nx.from_pandas_edgelist(TABLE, edge_attr=True, create_using=nx.MultiGraph)
WRITERS = {
    "g.csv": lambda path: TABLE.to_csv(path, index=False),
    "g.csv.bz2": lambda path: TABLE.to_csv(path, index=False),
    "g.csv.xz": lambda path: TABLE.to_csv(path, index=False),
    "g.csv.zip": lambda path: TABLE.to_csv(path, index=False),
    "g.csv.tar.gz": lambda path: TABLE.to_csv(path, index=False),
    "g.parquet": lambda path: TABLE.set_axis([5, 3, 9]).astype({"year": float}).to_parquet(path),
    "g.xlsx": lambda path: TABLE.to_excel(path, index=False, startrow=2, startcol=1),
    "g.json": lambda path: TABLE.to_json(path, orient="records"),
    "g.jsonl": lambda path: TABLE.to_json(path, orient="records", lines=True),
    "links.json": lambda path: path.write_text(json.dumps(nx.node_link_data(MULTI))),
    "g.graphml": lambda path: nx.write_graphml(MULTI, path),
    "g.gexf": lambda path: nx.write_gexf(MULTI, path),
    "g.gml": lambda path: nx.write_gml(MULTI, path),
    "g.edgelist": lambda path: nx.write_edgelist(MULTI, path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_file_has_the_same_roles(tmp_path, capsys, name):
    WRITERS[name](path := tmp_path / name)
    everything = {"a b 2001": 2, "b c 2001": 1, "a b 2002": 3}
    assert rows_of(read_graph(path, weights="repeats")) == everything
    some = read_graph(path, weights="repeats", where="kind = 'x' and weight > 2 and source != 'c'")
    assert rows_of(some) == {"a b 2002": 3}
    facts, doubts = info(capsys, path)
    roles = {"ends": ["source", "target"], "weight": ["weight"], "time": ["year"]}
    assert (facts["columns"], doubts) == (roles, []) and "kind" in facts["unused_columns"]


@pytest.mark.parametrize("source", [TABLE, pl.from_pandas(TABLE), TABLE.to_dict("records"), MULTI])
def test_every_object_has_those_roles_too(source, notes):
    assert rows_of(as_graph(source, weights="repeats", where="year > 2001")) == {"a b 2002": 3}
    assert "'year' as the time; not used: 'kind'" in notes.text and "--" not in notes.text
    assert reconstruct(source, where="kind = 'y'", time=False).groups_of("c") == [frozenset("bc")]


def test_the_labels_of_a_frame_stay_values():
    frame = pd.DataFrame({"from": [1, "1", (0, 1)], "to": [2.0, 2, None], "n": [1.0, 1, 1]})
    graph = as_graph(frame)
    assert (graph.labels, graph.n_edges) == ([1, 2, "1", (0, 1)], 2)


@pytest.mark.parametrize(
    ("text", "kind", "flags"),
    [
        ("from,to,SRI\nx,y,0.5\ny,z,0\n", "a weight", "--columns from,to,SRI"),
        ("from,to,n,score\nx,y,1,5\ny,z,2,6\n", "a weight", "--columns from,to,n"),
        ("from,to,witness\nx,y,z\ny,z,x\n", "more nodes", "--columns from,to+witness"),
        ("from,to,year,month\nx,y,2001,1\ny,z,2001,2\n", "a time", "--time year,month"),
        ("from,to,year,End Year\nx,y,2001,2003\ny,z,2002,2004\n", "a time", "'year..End Year'"),
        ("from,to,call time\nx,y,5\ny,z,6\n", "a time", "--time 'call time'"),
        ("from,to,effect\nx,y,-1\ny,z,1\n", "a sign", '--where "effect > 0"'),
    ],
)
def test_an_unused_column_that_may_matter_gets_a_flag_that_uses_it(save, capsys, text, kind, flags):
    facts, (warning,) = info(capsys, path := save(text, "g.csv"))
    assert f"looks like {kind}" in warning and flags in warning
    (unused,) = facts["unused_columns"]
    facts, _ = info(capsys, path, *shlex.split(" ".join(FLAG.findall(warning))))
    assert unused not in facts["unused_columns"]


@pytest.mark.parametrize(
    "text",
    [
        "id,from,to,note\n1,x,y,fine\n2,y,z,good\n",
        "from,to,layer\nx,y,1\ny,z,1\n",
        "from,to,date,year\nx,y,2001-01-01,2001\ny,z,2002-02-02,2002\n",
        "id1,id2,sex1,sex2\nx,y,f,m\nx,z,f,f\ny,z,m,f\n",
    ],
)
def test_a_harmless_column_is_named_without_a_warning(save, notes, text):
    read_graph(save(text, "g.csv"))
    assert "not used" in notes.text and "WARNING" not in notes.text


NEAR = "from,to,Distance m,day,ok\n"
NEAR += "1,2,3.5,13/01/2020,TRUE\n2,007,12,01/02/2020,FALSE\n3,1,,14/01/2020,TRUE\n"


@pytest.mark.parametrize(
    ("condition", "pairs"),
    [
        ('"distance m" < 5', ["1 2"]),
        ('"Distance m" is null or "to" = \'007\'', ["007 2", "1 3"]),
        ("day < '2020-01-14'", ["1 2"]),
        ("not ok", ["007 2"]),
        ("\"from\" in (1, 3) and column_2 != '1'", ["1 2"]),
    ],
)
def test_where(save, edges, condition, pairs):
    assert sorted(map(" ".join, edges(read_graph(save(NEAR, "g.csv"), where=condition)))) == pairs


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("day >", "is no SQL condition"),
        ("ok junk", "is no SQL condition"),
        ("ok; drop table x", "is no SQL condition"),
        ("day in (select * from read_csv('g.csv'))", "is no SQL condition"),
        ("1 = 1", "names no column"),
        ("speed > 1", "no single column 'speed' for --where"),
        ("day > 5", "does not fit what 'day' holds"),
        ('"Distance m" + 1', "a value and no condition"),
        ('"Distance m" > 99', "keeps none of its 3 rows"),
    ],
)
def test_a_bad_condition_gets_one_line(save, condition, cause):
    with pytest.raises(ShyreError, match=cause) as refusal:
        read_graph(save(NEAR, "g.csv"), where=condition)
    assert "\n" not in str(refusal.value)


def test_where_serves_matrices_groups_and_bibliographies(save, edges):
    matrix = save(",a,b,c\na,0,1,5\nb,1,0,2\nc,5,2,0\n", "m.csv")
    assert set(edges(read_graph(matrix, where="weight > 1"))) == {("a", "c"), ("b", "c")}
    papers = save("paper,author,year\n1,a,1999\n1,b,1999\n2,b,2005\n2,c,2005\n", "p.csv")
    entries = "@article{p, author={a and b}, year=1999}\n@article{q, author={b and c}, year=2005}\n"
    for path in (papers, save(entries, "p.bib")):
        assert read_hypergraph(path, where="year > 2000").groups() == [("b", "c")]
    with pytest.raises(ShyreError, match="has no columns for --where"):
        read_hypergraph(save("s\tna\ta\tb\n", "s.gmt"), where="size > 1")


MAILS = {"a@x b@x 1": 1, "a@x c@x 1": 1, "a@x b@x 2": 1}


@pytest.mark.parametrize(
    "text",
    [
        'from,to,time\na@x,"b@x, c@x",1\nb@x,a@x,2\n',
        "source,target,time\na@x,b@x;c@x;,1\nb@x,a@x,2\n",
        "sender,recipients,time\na@x,b@x c@x,1\nb@x,a@x,2\n",
        "from,to,time\na@x,\"['b@x', 'c@x']\",1\nb@x,['a@x'],2\n",
        "from,to,cc,bcc,time\na@x,b@x,b@x,c@x,1\nb@x,,a@x,,2\n",
        'From,To,Time\nAnn <a@x>,"""Bo, B."" <b@x>, c@x",1\nb@x,Ann <a@x>,2\n',
        '{"from": "a@x", "to": ["b@x", "c@x"], "time": 1}\n'
        '{"from": "b@x", "to": ["a@x"], "time": 2}',
    ],
)
def test_recipients(save, text):
    assert rows_of(read_graph(save(text, "mail.csv"))) == MAILS
    assert events_of(read_hypergraph(save(text, "mail.csv"), time=True)) == [
        "a@xb@xc@x 1",
        "a@xb@x 2",
    ]


def test_a_comma_in_a_label_lists_nothing(save):
    graph = read_graph(save('from,to\nAnn,"Paris, France"\nBo,"Rome, Italy"\n', "g.csv"))
    assert graph.labels == ["Ann", "Paris, France", "Bo", "Rome, Italy"]
    split = read_graph(save("source,target\na,b/c\n", "g.csv"), member_separator="/")
    assert (split.labels, split.n_edges) == (["a", "b", "c"], 2)


def test_several_columns_make_one_name_or_one_group(save, edges):
    path = save("house1,member1,house2,member2\nE,1,F,1\nE,1,E,2\n", "g.csv")
    found = edges(read_graph(path, columns="house1:member1,house2:member2"))
    assert set(found) == {("E 1", "F 1"), ("E 1", "E 2")}
    path = save("site,group,id\np,1,a\np,1,b\nq,1,c\n", "h.csv")
    assert read_hypergraph(path, columns="site:group,id").groups() == [("a", "b"), ("c",)]


def test_a_frame_of_groups_is_read_as_its_file_is(tmp_path):
    frame = pd.DataFrame({"title": ["X", "Y"], "authors": ["a; b", "b; c"], "year": [2001, 2002]})
    frame.to_csv(tmp_path / "p.csv", index=False)
    frame.assign(authors=frame["authors"].str.split("; ")).to_parquet(tmp_path / "p.parquet")
    files = [read_hypergraph(path, time="auto") for path in sorted(tmp_path.iterdir())]
    assert [events_of(each) for each in (as_hypergraph(frame), *files)] == [
        ["ab 2001", "bc 2002"]
    ] * 3


def test_a_title_above_a_column_for_each_year(save):
    graph = read_graph(save("Ties by year\n\nfrom,to,2001,2002\nann,bob,10,0\nbob,eve,12,30\n"))
    assert rows_of(graph).keys() == {"ann bob 2001", "bob eve 2001", "bob eve 2002"}
