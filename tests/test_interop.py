import logging
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import torch
from torch_geometric.data import Data, HeteroData

import shyre
from shyre import ShyreError, read_graph
from shyre.hypergraphs import Hypergraph
from shyre.interop import as_graph, as_hypergraph, to_hyperedge_index, to_xgi
from tests.tiny import GRAPH, TRAIN, quick

TRIPLES = [(0, 1, 2), (1, 2, 1), (0, 2, 3), (2, 3, 1)]
WEIGHTS = {frozenset(row[:2]): row[2] for row in TRIPLES}


@pytest.fixture(autouse=True)
def _notes(caplog):
    caplog.set_level(logging.INFO, "shyre")


def edges_of(graph):
    weights = [None] * graph.n_edges if graph.weights is None else graph.weights.tolist()
    ends = (frozenset(graph.labels[end] for end in edge) for edge in graph.edges)
    return dict(zip(ends, weights, strict=True))


def network(kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(range(5))
    graph.add_weighted_edges_from(TRIPLES)
    return graph


def pyg():
    rows = torch.tensor(TRIPLES + [(v, u, w) for u, v, w in TRIPLES])
    return Data(edge_index=rows[:, :2].T, edge_weight=rows[:, 2].float(), num_nodes=5)


REPEATED = [(u, v) for u, v, w in TRIPLES for _ in range(w)]
SOURCES = {
    "networkx": (network(), 5),
    "one direction": (network(nx.DiGraph), 5),
    "both directions": (network().to_directed(), 5),
    "multigraph": (nx.MultiGraph(REPEATED), 4),
    "edge view": (network().edges(data=True), 4),
    "pyg": (pyg(), 5),
    "sparse": (nx.to_scipy_sparse_array(network()), 5),
    "triangular": (scipy.sparse.triu(nx.to_scipy_sparse_array(network())), 5),
    "dense": (nx.to_numpy_array(network()), 5),
    "tensor": (torch.tensor(nx.to_numpy_array(network())), 5),
    "triples": (TRIPLES, 4),
    "array of triples": (np.array(TRIPLES), 4),
    "repeated pairs": (REPEATED, 4),
}


@pytest.mark.parametrize("name", SOURCES)
def test_every_kind_of_graph_reads_the_same(name, caplog):
    source, nodes = SOURCES[name]
    weighted = as_graph(source, multiplicity=True)
    assert (edges_of(weighted), weighted.n_nodes) == (WEIGHTS, nodes)
    assert ("undirected" in caplog.text) == ("direction" in name or name == "triangular")
    assert edges_of(as_graph(source)) == dict.fromkeys(WEIGHTS)
    assert "weights='repeats'" in caplog.text


def test_labels_stay_the_users_objects(caplog):
    labels = [("a", 1), 2, "2", frozenset("x")]
    graph = as_graph(iter([labels[:2], labels[2:], (2, 2)]))
    assert (graph.labels, graph.n_edges) == (labels, 2)
    assert "dropped 1 self-loop" in caplog.text


@pytest.mark.parametrize(
    "source",
    [[("a", "b"), ("b", "a")], nx.path_graph(3), nx.path_graph(3).edges, 1 - np.eye(3), []],
)
def test_a_graph_without_counts_has_no_weights(source):
    assert as_graph(source, multiplicity=True).weights is None


def test_weights_follow_the_rules_of_files(tmp_path):
    rng = np.random.default_rng(0)
    for _ in range(20):
        rows = [tuple(row) for row in rng.integers([0, 0, 1], [4, 4, 3], (8, 3)).tolist()]
        rows = [(f"n{u}", f"n{v}", w) for u, v, w in rows]
        lines = ["source,target,weight", *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "g.csv").write_text("\n".join(lines))
        expected = read_graph(tmp_path / "g.csv", multiplicity=True)
        assert edges_of(as_graph(rows, multiplicity=True)) == edges_of(expected)


@pytest.mark.parametrize(
    ("weight", "cause"),
    [(0.5, "fraction"), (-1, "negative"), (np.nan, "not a number"), (None, "missing")],
)
def test_a_weight_that_is_no_count_is_named_with_its_edge(weight, cause):
    rows = [("a", "b", 1), ("b", "c", weight)]
    with pytest.raises(ShyreError, match=rf"edge \('b', 'c'\).*{cause}"):
        as_graph(rows, multiplicity=True)
    assert as_graph(rows).n_edges == 2


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("graph.txt", "read_graph"),
        (Path("graph.txt"), "read_graph"),
        (None, "not a graph"),
        (["ab", "bc"], "not a collection"),
        ({"a": ["b", "c"]}, "dict"),
        (np.array([[0, 1], [1, 2]]), "unclear"),
        (np.array([[0, 1, 2], [1, 2, 3]]), "edge index"),
        (np.array([[1, 2, 1], [2, 3, 1], [3, 4, 1]]), "unclear"),
        (torch.tensor([[0, 1, 2, 3], [1, 2, 3, 4]]), "edge index"),
        ([[0, 1, 2, 3], [1, 2, 3, 4]], "all pairs"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "like a matrix"),
        ([("a", "b", "c")], "number as the weight"),
        ([(1, 2), (1, 2, 3)], "all pairs"),
        ([{1, 2, 3}], "all pairs"),
        ([("a", float("nan"))], "missing"),
        ([("a", ["b"])], "hashable"),
        (list(zip(*torch.tensor([[0, 1], [1, 2]]), strict=True)), "tensor"),
        (np.full((4, 4), np.nan), "finite"),
        (scipy.sparse.coo_array(np.ones((3, 2))), "square"),
        (Hypergraph.of(["ab"]), "project"),
        (Data(edge_index=torch.tensor([[0], [5]]), num_nodes=2), "outside"),
        (Data(edge_index=torch.tensor([[0], [1]]), edge_weight=torch.ones(2), num_nodes=2), "2 w"),
        (HeteroData(), "edge_index"),
    ],
)
def test_what_could_be_misread_as_a_graph_is_refused(source, cause):
    with pytest.raises(ShyreError, match=cause):
        as_graph(source)


@pytest.mark.parametrize(
    "source",
    [
        [[0, 1, 2], {2, 3}],
        {"first": (0, 1, 2), "second": range(2, 4), "empty": []},
        [torch.tensor([0, 1, 2]), np.array([2, 3])],
        [iter([0, 1, 2]), iter([2, 3])],
    ],
)
def test_every_kind_of_hypergraph_reads_the_same(source):
    assert as_hypergraph(source).groups() == [(0, 1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("groups.txt", "read_hypergraph"),
        (["a b c", "c d"], "not a collection"),
        ([1, 2, 3], "not a collection"),
        ([["a", None]], "missing"),
        ([np.array([1, np.nan])], "missing"),
        (np.eye(3), "incidence"),
        (nx.grid_2d_graph(2, 2), "a graph was given"),
    ],
)
def test_what_could_be_misread_as_a_hypergraph_is_refused(source, cause):
    with pytest.raises(ShyreError, match=cause):
        as_hypergraph(source)


def test_to_xgi_and_back():
    pytest.importorskip("xgi")
    plain = Hypergraph.of([["a", ("b", 1)], ["a"]], nodes=["alone"])
    found = Hypergraph(plain.hyperedges, plain.labels, np.array([3, 1]), None, np.array([0.5, 1]))
    result = to_xgi(found)
    assert result.edges[0] == {"probability": 0.5, "count": 3}
    back = as_hypergraph(result)
    assert (back.labels, back.groups()) == (plain.labels, plain.groups())
    with pytest.raises(ShyreError, match="project"):
        as_graph(result)


@pytest.mark.parametrize("library", ["networkx", "igraph"])
@pytest.mark.parametrize("time", [None, [1, 2]])
def test_nodes_keep_their_data_in_a_result_and_in_samples(library, time):
    pytest.importorskip("xgi")
    graph = nx.Graph([("a", "b"), ("b", "c")])
    data = {"a": {"age": 7, "node": [1]}, "b": {"age": 8, "node": []}, "c": {"age": 9, "node": 0}}
    nx.set_node_attributes(graph, data)
    if library == "igraph":
        graph = pytest.importorskip("igraph").Graph.from_networkx(graph)
    samples = shyre.sample(graph, 2, time=time)
    for found in (shyre.reconstruct(graph, time=time), *samples):
        for nodes in (found.to_xgi().nodes, found.to_networkx().nodes):
            assert all(data[node].items() <= nodes[node].items() for node in "abc")
        assert len(found.to_pandas()) == found.to_pyg_data().num_edges == len(found)
        assert torch.equal(found.to_pyg(), found.to_pyg_data().edge_index)
    assert [each.nodes["a"]["age"] for each in samples.to_xgi()] == [7, 7]


def test_nodes_keep_the_attributes_that_the_model_read():
    pytest.importorskip("xgi")
    table = {
        node: {"team": f"team {i % 3}"} for i, node in enumerate({*TRAIN.labels, *GRAPH.labels})
    }
    result = quick().fit(TRAIN, attributes=table).predict(GRAPH, attributes=table)
    assert result.to_xgi().nodes.attrs.asdict() == {node: table[node] for node in GRAPH.labels}


def timed_rows(graph):
    rows = graph.timeline
    return list(zip(rows.pairs.tolist(), rows.times[rows.periods].tolist(), strict=True))


@pytest.mark.parametrize("times", [[1, 2], [0.5, 0.7]])
def test_times_as_tensors(times):
    pairs, tensor = [(0, 1), (1, 2)], torch.tensor(times)
    expected = timed_rows(as_graph(pairs, time=times))
    for given in (tensor, list(tensor), tensor[:, None], list(map(np.array, times))):
        assert timed_rows(as_graph(pairs, time=given)) == expected
    in_data = nx.Graph([(*pair, {"time": time}) for pair, time in zip(pairs, tensor, strict=True)])
    assert timed_rows(as_graph(in_data)) == expected
    for given in (tensor, list(tensor)):
        assert as_hypergraph(pairs, time=given).times.tolist() == times


@pytest.mark.parametrize("weights", [None, "repeats"])
def test_pyg_has_a_time_for_each_column_of_its_index(weights):
    data = Data(edge_index=torch.tensor([[0, 1, 1, 2], [1, 0, 2, 1]]), num_nodes=3)
    graph = as_graph(data, weights=weights, time=torch.tensor([5, 5, 6, 7]))
    assert timed_rows(graph) == [([0, 1], 5), ([1, 2], 6), ([1, 2], 7)]
    assert not graph.timeline.repeats
    assert len(shyre.reconstruct(data, time=torch.tensor([5, 5, 6, 7])).events) == 3


@pytest.mark.parametrize("time", [torch.tensor([1, 2, 3]), {(0, 1): 1, (1, 2): 2}, {1, 2}])
def test_times_that_are_not_one_for_each_item_are_refused(time):
    for convert in (as_graph, as_hypergraph):
        with pytest.raises(ShyreError, match="time"):
            convert([(0, 1), (1, 2)], time=time)


def test_hyperedge_index():
    index = to_hyperedge_index(Hypergraph.of(["ab", "bc"]))
    assert (index.dtype, index.tolist()) == (torch.int64, [[0, 1, 1, 2], [0, 0, 1, 1]])


def test_plain_objects_import_no_other_library():
    code = (
        "import sys; from shyre.interop import *; as_graph([(1, 2)]); as_hypergraph([[1]]);"
        "print({'torch', 'networkx', 'xgi', 'pandas'} & set(sys.modules))"
    )
    root = Path(__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=root) == "set()\n"
