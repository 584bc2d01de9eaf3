"""Roles in files and objects, in and out, and logs of messages among graphs."""

import json
from dataclasses import replace
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import torch
import xgi
from scipy.io import savemat
from torch_geometric.data import Data

import shyre
from shyre import ShyreError, read_graph, read_hypergraph, write_graph, write_hypergraph
from shyre.hypergraphs.directed import directed_groups
from shyre.interop import as_graph, as_hypergraph, to_networkx, to_pandas, to_xgi
from tests.hypergraphs.test_directed import EACH, arrows_of, random_groups

REACTIONS = [({"a", "b"}, {"c"}), ({"c"}, {"a", "d"})]
SBML = """<?xml version="1.0"?><sbml xmlns="http://www.sbml.org/sbml/level3"><model><listOfReactions>
<reaction><listOfReactants><speciesReference species="a"/><speciesReference species="b"/>
</listOfReactants><listOfProducts><speciesReference species="c"/></listOfProducts></reaction>
<reaction><listOfReactants><speciesReference species="c"/></listOfReactants><listOfProducts>
<speciesReference species="a"/><speciesReference species="d"/></listOfProducts></reaction>
</listOfReactions></model></sbml>"""
AMOUNTS = [{"a": -1, "b": -2.5, "c": 1}, {"c": -1, "a": 1, "d": 1}, {"d": -1}]
COBRA = {"metabolites": [{"id": "a"}], "reactions": [{"metabolites": each} for each in AMOUNTS]}


def with_text_labels(projection):
    def text(part):
        return str(part) if isinstance(part, int) else type(part)(map(text, part))

    return list(map(text, random_groups(projection, 0)))


@EACH
@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv.gz", "g.json", "g.parquet"])
def test_written_roles_are_read_back(tmp_path, notes, projection, name):
    groups = with_text_labels(projection)
    whole = replace(as_hypergraph(groups, projection=projection), probabilities=np.full(25, 0.5))
    write_hypergraph(whole, path := tmp_path / name)
    for asked in (projection, "auto"):
        assert directed_groups(read_hypergraph(path, projection=asked)) == groups
    assert "undirected" not in notes.text
    plain = read_hypergraph(path)
    assert plain.ends is None and set(plain.labels) == set(map(str, range(12)))
    assert "--projection keeps their roles" in notes.text


@EACH
@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.graphml", "g.gml", "g.gexf", "g.parquet"])
def test_written_arrows_are_read_back(tmp_path, projection, name):
    groups = as_hypergraph(with_text_labels(projection), projection=projection)
    write_graph(graph := groups.project(weights="repeats"), path := tmp_path / name)
    again = read_graph(path, weights="repeats", projection=projection)
    one, other = (dict(zip(arrows_of(g), g.weights, strict=True)) for g in (graph, again))
    assert one == other


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.txt", "a b -> c\nc -> a d\n"),
        ("r.txt", "a + 2.5 b --> c\n2 c <=> a + d\n"),
        ("r.csv", "group,node,role\n1,c,head\n1,a,tail\n2,c,tail\n1,b,Tail\n2,a,head\n2,d,head\n"),
        (
            "r.csv",
            "reaction;metabolite;side\nx;a;substrate\nx;b;substrate\nx;c;product\ny;c;substrate\ny;a;product\ny;d;product\n",
        ),
        ("r.csv", "name,substrates,products\nx,a;b,c\ny,c,a;d\n"),
        ("r.jsonl", '{"tails": ["a", "b"], "heads": ["c"]}\n{"tails": ["c"], "heads": ["a", "d"]}'),
        ("r.xml", SBML),
        ("r.json", json.dumps(COBRA)),
    ],
)
def test_layouts_of_reactions(save, name, text):
    assert directed_groups(read_hypergraph(save(text, name), projection="biclique")) == REACTIONS


def test_matlabs_models_and_pythons_objects(tmp_path):
    matrix = np.array([[-1, 1], [-2, 0], [1, -1], [0, 1]])
    savemat(tmp_path / "m.mat", {"model": {"S": matrix, "mets": np.array(list("abcd"), object)}})
    groups = read_hypergraph(tmp_path / "m.mat", projection="biclique")
    (tmp_path / "cut.mat").write_bytes((tmp_path / "m.mat").read_bytes()[:200])
    with pytest.raises(ShyreError, match="MATLAB file that cannot be read"):
        read_hypergraph(tmp_path / "cut.mat")
    ids = {name: type("Metabolite", (), {"id": name}) for name in "abcd"}
    own = ({ids[name]: amount for name, amount in each.items()} for each in AMOUNTS)
    listed = [SimpleNamespace(id=number, metabolites=each) for number, each in enumerate(own)]
    model = SimpleNamespace(reactions=listed, metabolites=list(ids.values()))
    table = to_pandas(groups)[["tails", "heads"]]
    for source in (groups, model, to_xgi(groups), to_networkx(groups), table):
        assert directed_groups(as_hypergraph(source, projection="biclique")) == REACTIONS
    write_hypergraph(groups, tmp_path / "g.json")
    assert xgi.read_hif(tmp_path / "g.json").edges.dimembers() == REACTIONS
    write_hypergraph(groups, tmp_path / "g.graphml")
    roles = [role for *_, role in nx.read_graphml(tmp_path / "g.graphml").edges(data="role")]
    assert sorted(roles) == ["head"] * 3 + ["tail"] * 3
    with pytest.raises(ShyreError, match="GMT cannot hold the roles"):
        write_hypergraph(groups, tmp_path / "g.gmt")


@pytest.mark.parametrize(
    "text", ["c a b\nb c\n", "c,a,b\nb,c\n", "path,node,step\n1,a,2\n1,c,1\n1,b,10\n2,b,1\n2,c,2\n"]
)
def test_layouts_of_lines(save, text):
    found = read_hypergraph(save(text), projection="line")
    assert directed_groups(found) == [("c", "a", "b"), ("b", "c")]


def test_directed_objects_keep_their_nodes():
    data = Data(edge_index=torch.tensor([[3, 3], [1, 2]]), num_nodes=5)
    result = shyre.reconstruct(data, projection="star", exact_cover=True)
    exported = result.to_pyg_data()
    assert exported.labels == list(range(5))
    assert set(exported.edge_index[0, ~exported.is_head].tolist()) == {3}
    assert set(exported.edge_index[0, exported.is_head].tolist()) == {1, 2}
    assert "3 → " in result._repr_html_() and 3 in result.groups_of(1)[0]
    multi = nx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", "a")])
    graph = as_graph(multi, weights="repeats", projection="star")
    assert dict(zip(arrows_of(graph), graph.weights, strict=True)) == {("a", "b"): 2, ("b", "a"): 1}


MAIL = [(1, [2, 3, 4]), (2, [1]), (3, [1, 2]), (1, [2]), (4, [1, 3]), (2, [1])] * 3
SENT = [(u, v, 5000 * time) for time, (u, heads) in enumerate(MAIL) for v in heads]
MET = [
    (*two, 5000 * time)
    for time, (u, heads) in enumerate(MAIL)
    for two in combinations([u, *heads], 2)
]
RATED = [(user, item, 5000 * user) for user in range(9) for item in range(user % 4, 9, 2)]


@pytest.mark.parametrize(
    ("header", "rows", "stars"),
    [
        ("", SENT, True),
        ("", SENT[::-1], True),
        ("from to time\n", SENT, True),
        ("source target time\n", SENT, True),
        ("sender receiver time\n", SENT[3:5], True),
        ("", MET, False),
        ("from to time\n", MET, False),
        ("from to time\n", MET + [(v, u, time) for u, v, time in MET], False),
        ("a b time\n", RATED, False),
        ("% sym unweighted\n", [(u, v, 1, time) for u, v, time in SENT], False),
    ],
)
def test_only_a_log_of_messages_is_read_as_stars_unasked(save, header, rows, stars):
    path = save(header + "".join(" ".join(map(str, row)) + "\n" for row in rows))
    assert (read_graph(path, projection="auto").ends is not None) == stars
    assert read_graph(path).ends is read_graph(path, projection="clique").ends is None


def test_a_table_of_messages_gives_them_exactly():
    table = pd.DataFrame(SENT, columns=["sender", "recipient", "time"])
    events = directed_groups(shyre.reconstruct(table).events)
    assert events == [({u}, set(heads)) for u, heads in MAIL]
    assert shyre.reconstruct(table, projection="clique").hypergraph.ends is None
    assert shyre.reconstruct(table, known=[[1, 2]]).hypergraph.ends is None


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"),
        ("g.csv", "Source,Target,Type\na,b,Undirected\n"),
        (
            "g.json",
            '{"directed": false, "nodes": [{"id": 1}, {"id": 2}], '
            '"links": [{"source": 1, "target": 2}]}',
        ),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"),
    ],
)
def test_a_graph_that_says_it_is_undirected_is_refused(save, name, text):
    with pytest.raises(ShyreError, match="is undirected, but --projection star needs arrows"):
        read_graph(save(text, name), projection="star")


def test_an_edge_list_that_seems_undirected_gets_a_warning(save, caplog):
    read_graph(
        save("".join(f"n{u} n{v}\n" for u, v in combinations(range(8), 2))), projection="star"
    )
    assert "no cycle of arrows" in caplog.text


@EACH
def test_a_line_that_lacks_its_arrow_is_refused(save, projection):
    with pytest.raises(ShyreError, match="line 3: has no -> between"):
        read_hypergraph(save("a -> b\nb -> c\nc d\n"), projection=projection)
