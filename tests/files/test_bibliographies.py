"""Faults of bibliographies' exports, and of tables of nodes."""

import json

import numpy as np
import pytest

from shyre import Hypergraph, ShyreError, read_graph, read_hypergraph, write_graph
from shyre.interop.attributes import attribute_rows
from shyre.observations.attributes.features import AttributeFeatures
from tests.files.test_times import events_of


def test_web_of_science_between_tabs(save):
    rows = [
        'J\ta; b\t"Quoted" title\tU1; U2\tMAR 04, 2018\t2019\t2031-03-04\t',
        'J\tb; c\t"Open\tU2\t\t2020\t2031-03-04\t',
    ]
    path = save("\n".join(["PT\tAU\tTI\tC3\tCY\tPY\tDA", *rows, ""]))
    assert events_of(read_hypergraph(path, time="auto")) == ["ab 2019", "bc 2020"]
    assert read_hypergraph(path, columns="C3").groups() == [("U1", "U2"), ("U2",)]


def test_web_of_science_with_tags(save):
    path = save(
        "FN Clarivate\nVR 1.0\nPT J\nAU a\n   b\nC3 U1; U2;\n   U3\nPY 2019\nDA 2031-03-04\nER\n"
    )
    assert events_of(read_hypergraph(path, columns="C3", time="auto")) == ["U1U2U3 2019"]


def test_pubmed(save):
    rows = [
        '1,T,"Lee K, Ito M.",2019,2020/01/05',
        '2,U,"Ito M, Lee K.",2020,2020/02/07',
        "3,V,Lee K.,2020,2021/01/01",
    ]
    path = save("\n".join(["PMID,Title,Authors,Publication Year,Create Date", *rows]), "p.csv")
    found = read_hypergraph(path, time="auto")
    assert (found.labels, found.times.tolist()) == (["Lee K", "Ito M"], [2019, 2020, 2020])
    medline = save("PMID- 1\nMH  - Humans\nMH  - *Mice/x\nOT  - own\n\nPMID- 2\nOT  - other\n")
    assert read_hypergraph(medline, columns="keywords").groups() == [("Humans", "Mice")]
    assert read_hypergraph(medline, columns="OT").groups() == [("own",), ("other",)]


def test_bibtex(save, groups):
    text = """@string{dk = "Knuth, D."}
        @article{one, title = {No. \\#1 # 2},
          % author = {Nobody},
          author = dk # " and " # {Lamport, L.}, keywords = {{x; y}}}
        @article{two, author = {D. Knuth and {Smith and Sons}}, keywords = "y; {a; b}"}"""
    path = save(text, "refs.bib")
    assert groups(read_hypergraph(path)) == [
        {"Knuth, D.", "Lamport, L."},
        {"Knuth, D.", "Smith and Sons"},
    ]
    assert groups(read_hypergraph(path, columns="keywords")) == [{"x", "y"}, {"y", "a; b"}]


def test_gephis_gdf_and_vosviewers_json(save):
    nodes = "nodedef> name VARCHAR,label VARCHAR,color VARCHAR\n"
    nodes += "0,\"Lee, K\",'1,2,3'\n1,O'Neil,'4,5,6'\n"
    path = save(f"{nodes}edgedef> node1,node2,weight DOUBLE\n0,1,2.0\n", "g.gdf")
    assert read_graph(path).labels == ["Lee, K", "O'Neil"]
    items = [{"id": "p-1", "label": "Lee"}, {"id": "p-2", "label": "Ito"}]
    network = {"items": items, "links": [{"source_id": "p-1", "target_id": "p-2", "strength": 1}]}
    assert read_graph(save(json.dumps({"network": network}))).labels == ["Lee", "Ito"]


def test_attributes(save, notes):
    path = save('node,income,team\na,"1,250.5",red\nb,"2,000,000",red\n', "nodes.csv")
    rows = attribute_rows(path, ["a", "b", "c"])
    np.testing.assert_equal(rows["income"], [1250.5, 2e6, np.nan])
    assert rows["team"].tolist() == ["red", "red", ""] and "no row for 1 node" in notes.text
    for known, warning in (
        (["Red", "blue"], "'red', where training had 'Red'"),
        (["1"], "none of"),
    ):
        AttributeFeatures([], [["team", *known]]).encode(rows, 3)
        assert warning in notes.text


def test_refusals_give_the_true_cause(save, tmp_path):
    path, counts = save("source,target,weight,year\na,b,7.3,2001\n", "g.csv"), save("a 2\nb 2\n")
    with pytest.raises(ShyreError, match="node counts are of all times"):
        read_graph(path, weights="normalized", node_counts=counts, time="year")
    with pytest.raises(ShyreError, match="no formula"):
        read_graph(path, weights="normalized", nodes=save("id,documents\na,2\nb,2\n", "map.csv"))
    pair = Hypergraph.of(["ab"])
    heavy = Hypergraph(pair.hyperedges, pair.labels, np.array([2_700_000_000]))
    with pytest.raises(ShyreError, match="2,700,000,000 is over the limit"):
        write_graph(heavy.project(weights="repeats"), tmp_path / "heavy.csv")
    with pytest.raises(ShyreError, match="total count is over the limit"):
        read_graph(save("a b 900000000\n" * 3), columns="1,2,3", weights="repeats")
