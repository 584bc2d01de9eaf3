"""Tables, records and other libraries' objects in, and results out."""

import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import torch
from torch_geometric.data.hypergraph_data import HyperGraphData

import shyre
from shyre import analysis
from shyre.baselines import CliqueCover, Peeling
from shyre.interop import as_graph, as_hypergraph
from shyre.scoring.metrics import scores

GROUPS = [["a", "b", "c"], ["c", "d"]]
RECORDS = [{"source": u, "target": v, "weight": w} for u, v, w in ["ab2", "bc1"]]
TABLE = pd.DataFrame(RECORDS).astype({"weight": int})


def listed(graph):
    ends = (sorted(graph.labels[end] for end in edge) for edge in graph.edges.tolist())
    return sorted((*pair, w) for pair, w in zip(ends, graph.weights.tolist(), strict=True))


def sets(hypergraph):
    return [set(group) for group in as_hypergraph(hypergraph).groups()]


@pytest.fixture(scope="module")
def result():
    return shyre.reconstruct(shyre.Hypergraph.of([*GROUPS, ["<b>", "$x$", "d", "e"]]).project())


@pytest.mark.parametrize(
    "source",
    [
        TABLE,
        TABLE[["weight", "target", "source"]].assign(year=2001),
        TABLE.to_dict("records"),
        nx.to_pandas_adjacency(nx.from_pandas_edgelist(TABLE, edge_attr=True))[["c", "a", "b"]],
        nx.MultiGraph(["ab", "ab", "bc"]).edges,
        nx.MultiGraph(["ab", "ab", "bc"]).edges(keys=True, data=True),
    ],
)
def test_graphs(source):
    assert listed(as_graph(source, weights="repeats")) == [("a", "b", 2), ("b", "c", 1)]


def test_a_multigraph_without_parallel_edges_counts_one_each():
    assert as_graph(nx.MultiGraph(["ab", "bc"]), True).weights.tolist() == [1, 1]


def test_igraph():
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.TupleList([("a", "b", 2), ("b", "c", 1)], weights=True)
    assert listed(as_graph(graph, True)) == [("a", "b", 2), ("b", "c", 1)]
    two_modes = igraph.Graph.Bipartite([0, 0, 1, 0, 1], [(0, 2), (1, 2), (1, 4), (3, 4)])
    assert sets(two_modes) == [{0, 1}, {1, 3}]


@pytest.mark.filterwarnings("ignore:Sparse")
@pytest.mark.parametrize("layout", [torch.sparse_coo, torch.sparse_csr])
def test_a_sparse_tensor_stays_sparse(layout):
    n = 300_000  # as a dense matrix, 360 GB
    index = torch.stack([torch.arange(n - 1), torch.arange(1, n)])
    path = torch.sparse_coo_tensor(index, torch.ones(n - 1), (n, n)).to_sparse(layout=layout)
    assert as_graph(path).n_edges == n - 1


def test_masked_entries_are_no_edges():
    matrix = np.ma.masked_equal([[0, 1, 9], [1, 0, 1], [9, 1, 0]], 9)
    assert as_graph(matrix).edges.tolist() == [[0, 1], [1, 2]]


def test_hypergraphs():
    rows = [{"paper": n, "author": a} for n, group in enumerate(GROUPS) for a in group]
    lists = pd.DataFrame({"year": [1, 2], "who": GROUPS})
    for source in (rows, pd.DataFrame(rows), lists, lists["who"], lists.to_dict("records")):
        assert sets(source) == [set(group) for group in GROUPS]
    data = HyperGraphData(edge_index=torch.tensor([[0, 1, 2, 2, 3], [0, 0, 0, 1, 1]]), num_nodes=5)
    assert sets(data) == [{0, 1, 2}, {2, 3}] and as_hypergraph(data).n_nodes == 5
    with pytest.raises(shyre.ShyreError, match="a hypergraph was given"):
        as_graph(data)


@pytest.mark.parametrize(
    ("convert", "source", "cause"),
    [
        (as_hypergraph, RECORDS, "a graph was given"),
        (as_hypergraph, pd.DataFrame({"x": [1, 0], "y": [1, 1]}), "unclear"),
        (as_hypergraph, {"a": {"b": {}}}, "dict of dicts"),
        (as_hypergraph, [{"group": 1, "node": None}], "missing"),
        (as_graph, [{"paper": 1, "author": "a"}], "a hypergraph was given"),
        (as_graph, pd.DataFrame({"x": [7, 8, 9], "y": [1, 2, 1], "z": [2, 3, 3]}), "unclear"),
        (as_graph, [RECORDS[0], ("a", "b")], "some of its items"),
    ],
)
def test_what_is_not_understood_is_refused(convert, source, cause):
    with pytest.raises(shyre.ShyreError, match=cause):
        convert(source)


def test_groups_out(result, tmp_path):
    assert set(result.groups_of("c")) == {frozenset("abc"), frozenset("cd")}
    with pytest.raises(shyre.ShyreError, match="no node 'z'"):
        result.groups_of("z")
    table, graph = result.to_pandas(), result.to_networkx()
    assert sets(table) == sets(graph) == sets(result)
    assert table["probability"].tolist() == result.probabilities.tolist()
    assert nx.is_bipartite(graph) and graph.nodes["group 1"]["size"] == table["size"][0]
    result.save(tmp_path / "r.graphml")
    assert nx.is_isomorphic(nx.read_graphml(tmp_path / "r.graphml"), graph)
    assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_scores_analyses_baselines_and_drawings_take_the_same_objects(result):
    graph = nx.Graph(["ab", "ac", "bc", "cd"])
    assert scores(CliqueCover().reconstruct(graph), GROUPS)["jaccard"] == 1
    assert sets(Peeling().reconstruct(TABLE)) in (
        [{"a", "b"}, {"b", "c"}],
        [{"b", "c"}, {"a", "b"}],
    )
    assert (
        scores(result, GROUPS)["recall"] == 1 and analysis.error_split(result, GROUPS)["other"] > 0
    )
    assert analysis.analyze(GROUPS)["edges"] == 4 and analysis.properties(result)["hyperedges"] == 3
    assert analysis.storage(graph) == 64 and analysis.rho(GROUPS)
    assert len(shyre.draw(result.hypergraph.project(), result).axes) == 2
    assert len(shyre.draw(graph, GROUPS, GROUPS).axes) == 3


def test_numbers_match_their_saved_copy(tmp_path, caplog):
    shyre.write_hypergraph(as_hypergraph([[1, 2], [2, 3]]), tmp_path / "h.csv")
    assert scores([[1, 2], [2, 3]], shyre.read_hypergraph(tmp_path / "h.csv"))["jaccard"] == 1
    assert "matched as text" in caplog.text


def test_the_order_of_frozensets_is_the_same_in_every_process():
    program = (
        "from shyre.hypergraphs.graph import neutral_order as order;"
        "print(order([frozenset([a, b]) for a in 'abcdef' for b in 'uvwxyz'])[0])"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": s}
        )
        for s in "12"
    }
    assert len(outputs) == 1


def test_usual_mistakes_are_named(caplog):
    from tests.tiny import quick

    shyre.reconstruct(nx.davis_southern_women_graph())
    assert "two sides" in caplog.text
    caplog.clear()
    shyre.reconstruct(nx.petersen_graph())
    assert "two sides" not in caplog.text
    quick().fit([["a;b"], ["b;c"], ["c;d"]])
    assert "every training hyperedge is a single node" in caplog.text


def test_a_result_starts_with_large_groups(inputs_dir):
    result = shyre.reconstruct(shyre.read_graph(inputs_dir / "netscience.gml"))
    order = list(zip(result.probabilities, map(len, result.hyperedges), strict=True))
    assert order == sorted(order, reverse=True) and min(size for _, size in order[:20]) > 3
