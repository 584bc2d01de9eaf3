"""Objects whose layout could be misread."""

from collections import Counter

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import torch
from torch_geometric.data import Data

from shyre.errors import ShyreError
from shyre.hypergraphs.labels import neutral_order
from shyre.interop import as_graph, as_hypergraph
from shyre.interop.attributes import attribute_rows

COUNTS = {("a", "b"): 2, ("b", "c"): 1}
COLUMNS = {"source": ["a", "b", "a"], "target": ["b", "c", "d"], "weight": [2, 1, 0]}
FRAMES = [pd.DataFrame, pl.DataFrame, pa.table]


def weights(graph):
    rows = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return {tuple(sorted(graph.labels[end] for end in edge)): weight for edge, weight in rows}


@pytest.mark.parametrize(
    "source",
    [
        *(frame(COLUMNS) for frame in (*FRAMES, pl.LazyFrame)),
        list(COUNTS.items()),
        Counter(COUNTS),
        Counter(COUNTS).items(),
        pd.Series(COUNTS),
        list(pd.DataFrame(COLUMNS).itertuples()),
        list(pd.DataFrame(COLUMNS).iloc[:, ::-1].itertuples(index=False)),
        nx.Graph([(*pair, {"value": count, "score": "high"}) for pair, count in COUNTS.items()]),
    ],
)
def test_weighted_graphs(source):
    assert weights(as_graph(source, multiplicity=True)) == COUNTS and as_graph(source).n_edges == 2


@pytest.mark.parametrize("frame", FRAMES)
def test_every_library_of_tables_is_read_alike(frame):
    assert as_graph(frame(COLUMNS)).n_nodes == 4
    assert as_graph(frame({"source": [1, 2, 3], "target": [2, 3, 4]})).n_edges == 3
    assert len(as_graph(frame(COLUMNS | {"year": [2001, 2002, 2002]})).timeline.times) == 2
    for columns in (
        {"group": [1, 1, 2, 2], "node": list("abbc")},
        {"authors": [["a", "b"], ["b", "c"]]},
    ):
        assert as_hypergraph(frame(columns)).groups() == [("a", "b"), ("b", "c")]
    assert attribute_rows(frame({"node": ["a", "b"], "age": [3, 4]}), "ba").tolist() == [(4,), (3,)]


def test_the_index_of_a_table_is_no_node():
    for columns in (["source", "target"], ["p", "q"]):
        rows = pd.DataFrame([[10, 20], [20, 30]], columns=columns).itertuples()
        assert as_graph(rows).labels == [10, 20, 30]
    matrix = as_graph(pd.DataFrame([[0, 1], [1, 0]], index=[10, 20], columns=["10", "20"]))
    assert (matrix.labels, matrix.n_edges) == ([10, 20], 1)


def test_igraphs_labels():
    igraph = pytest.importorskip("igraph")
    for key in ("label", "_nx_name"):
        assert as_graph(igraph.Graph([(0, 1)], vertex_attrs={key: ["a", "b"]})).labels == ["a", "b"]
        two_modes = igraph.Graph(
            [(0, 2), (1, 2)], vertex_attrs={key: list("abg"), "type": [0, 0, 1]}
        )
        assert as_hypergraph(two_modes).groups() == [("a", "b")]


def test_weights_in_edge_attr():
    data = Data(
        edge_index=torch.tensor([[0, 1], [1, 0]]), edge_attr=torch.tensor([3, 3]), num_nodes=2
    )
    assert as_graph(data, multiplicity=True).weights.tolist() == [3]
    data.edge_attr = torch.zeros(2, 4)
    assert as_graph(data).n_edges == 1
    with pytest.raises(ShyreError, match="one column of edge_attr"):
        as_graph(data, multiplicity=True)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([((1, 2, 3), 0), ((3, 4), 1)], "a group and a number"),
        (pd.Series(["a;b;c", "c;d"]), r'\.str\.split\(";"\)'),
        ([[1, 0], [1, 1], [1, 0], [0, 1]], "incidence matrix"),
    ],
)
def test_unclear_hypergraphs_are_named(source, cause):
    with pytest.raises(ShyreError, match=cause):
        as_hypergraph(source)


def test_the_order_of_plain_objects_does_not_depend_on_their_addresses():
    objects = [object() for _ in range(20)]
    assert neutral_order(objects)[0].tolist() == neutral_order(objects[::-1])[0].tolist()
