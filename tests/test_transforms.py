"""``AddHyperedges``."""

import pickle
import warnings

import pytest
import torch
from torch_geometric.data import Batch, Data, HeteroData, InMemoryDataset
from torch_geometric.nn import HypergraphConv

import shyre
from shyre.estimator import one_call
from shyre.transforms import AddHyperedges


class Pointing(Data):
    """It has a rule for batching of its own."""

    def __inc__(self, key, value, *args, **kwargs):
        return 100 if key == "pointer" else super().__inc__(key, value, *args, **kwargs)


def graph(edges, nodes, kind=Data, **more):
    index = torch.tensor(edges, dtype=torch.long).reshape(-1, 2).T
    return kind(edge_index=index, x=torch.randn(nodes, 3), **more)


def groups(data):
    nodes, owners = data.hyperedge_index
    return [nodes[owners == i].tolist() for i in range(len(data.hyperedge_weight))]


TRIANGLE = [(0, 1), (1, 0), (1, 2), (2, 0), (2, 2)]
GRAPHS = [graph(TRIANGLE, 4), graph([], 2), graph([], 0), graph([(0, 1), (1, 2), (2, 3)], 4)]


def test_each_graph_is_lifted_and_left_as_it_was():
    lifted = [sorted(groups(each)) for each in map(AddHyperedges(), GRAPHS)]
    assert lifted == [[[0, 1, 2], [3]], [[0], [1]], [], [[0, 1], [1, 2], [2, 3]]]
    assert type(GRAPHS[0]) is Data and "hyperedge_index" not in GRAPHS[0]


def test_a_batch_gives_what_its_graphs_give_alone():
    lifted, layer = list(map(AddHyperedges(), GRAPHS)), HypergraphConv(3, 2)

    def output(data):
        return layer(data.x, data.hyperedge_index, data.hyperedge_weight)

    batch = Batch.from_data_list(lifted)
    assert torch.allclose(output(batch), torch.cat([output(e) for e in lifted if e.num_nodes]))
    assert list(map(groups, batch.to_data_list())) == list(map(groups, lifted))
    assert groups(AddHyperedges()(Batch.from_data_list(GRAPHS))) == groups(batch)


def test_as_a_pre_transform_it_loads_one_model_and_is_stored(tmp_path, monkeypatch, notes):
    class Stored(InMemoryDataset):
        processed_file_names = "data.pt"

        def process(self):
            self.save(list(map(self.pre_transform, GRAPHS * 3)), self.processed_paths[0])

    loads = []
    monkeypatch.setattr(one_call, "load", lambda path: loads.append(path) or shyre.load(path))
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # of another transform, or of an unsafe file
        for _ in range(2):
            stored = Stored(str(tmp_path), pre_transform=AddHyperedges(exact_cover=True), log=False)
            stored.load(stored.processed_paths[0])
    assert len(loads) == 1 and not notes.text
    assert sorted(groups(Batch.from_data_list([stored[1], stored[4]])))[2] == [2, 3, 4]
    assert repr(stored.pre_transform) == "AddHyperedges(exact_cover=True)"


def test_a_subclass_keeps_its_rules():
    lifted = AddHyperedges()(graph(TRIANGLE, 3, Pointing, pointer=torch.tensor([1])))
    batch = Batch.from_data_list([lifted, pickle.loads(pickle.dumps(lifted))])
    assert batch.pointer.tolist() == [1, 101] and groups(batch) == [[0, 1, 2], [3, 4, 5]]


def test_weights_and_a_model_of_ones_own():
    weighted = graph([(0, 1), (1, 2), (0, 2)], 3, edge_weight=torch.tensor([2.0, 1, 1]))
    own = shyre.load("multiplicity")
    for lift in (AddHyperedges(weights="multiplicity"), AddHyperedges(own, seed=5)):
        assert sorted(groups(lift(weighted))) == [[0, 1], [0, 1, 2]]
    assert own.seed == 0
    with pytest.raises(shyre.ShyreError, match="not HeteroData"):
        AddHyperedges()(HeteroData())
