"""``AddHyperedges``."""

import pickle
import subprocess
import sys
import warnings

import pytest
import torch
from torch_geometric.data import Batch, Data, HeteroData, InMemoryDataset
from torch_geometric.nn import HypergraphConv

import shyre
from shyre import one_call
from shyre.transforms import AddHyperedges
from tests.run.jobs import ROOT
from tests.tiny import QUERY, TRAIN, quick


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


class Stored(InMemoryDataset):
    processed_file_names = "data.pt"

    def process(self):
        self.save(list(map(self.pre_transform, GRAPHS * 3)), self.processed_paths[0])


def test_each_graph_is_lifted_and_left_as_it_was():
    lifted = [sorted(groups(each)) for each in map(AddHyperedges(), GRAPHS)]
    assert lifted == [[[0, 1, 2], [3]], [[0], [1]], [], [[0, 1], [1, 2], [2, 3]]]
    assert type(GRAPHS[0]) is Data and "hyperedge_index" not in GRAPHS[0]


def test_a_batch_gives_what_its_graphs_give_alone():
    lifted, layer = list(map(AddHyperedges(), GRAPHS)), HypergraphConv(3, 2)

    def output(data):
        return layer(data.x, data.hyperedge_index)

    batch = Batch.from_data_list(lifted)
    assert torch.allclose(output(batch), torch.cat([output(e) for e in lifted if e.num_nodes]))
    assert list(map(groups, batch.to_data_list())) == list(map(groups, lifted))
    assert groups(AddHyperedges()(Batch.from_data_list(GRAPHS))) == groups(batch)


def test_as_a_pre_transform_it_loads_its_model_once_and_is_stored(tmp_path, monkeypatch, notes):
    loads = []
    monkeypatch.setattr(one_call, "_bundled", lambda name: loads.append(name) or shyre.load(name))
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # of another transform, or of an unsafe file
        for _ in range(2):
            stored = Stored(str(tmp_path), pre_transform=AddHyperedges(exact_cover=True), log=False)
            stored.load(stored.processed_paths[0])
    assert len(loads) == 2 and not notes.text
    assert sorted(groups(Batch.from_data_list([stored[1], stored[4]])))[2] == [2, 3, 4]
    assert repr(stored.pre_transform).startswith("AddHyperedges(exact_cover=True, digest=")


@pytest.mark.parametrize("saved", [False, True])
def test_a_stored_data_set_notices_a_retrained_model(tmp_path, saved):
    model, path = quick(start=None), tmp_path / "model.shyre"

    def lift(hyperedges):
        model.fit(hyperedges).save(path)
        return AddHyperedges(path if saved else model)

    Stored(str(tmp_path), pre_transform=lift(TRAIN))
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*pre_transform")
        Stored(str(tmp_path), pre_transform=lift(TRAIN))
    with pytest.warns(UserWarning, match="`pre_transform` argument differs"):
        Stored(str(tmp_path), pre_transform=lift(QUERY))


def test_the_repr_is_the_same_in_any_process_and_after_use():
    lifts = [AddHyperedges(), AddHyperedges(noisy=True)]
    for lift in lifts:
        lift(GRAPHS[0])
    code = "from shyre.transforms import AddHyperedges as A; print([A(), A(noisy=True)])"
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT) == f"{lifts}\n"
    )


def test_it_follows_a_model_that_is_trained_later():
    model = quick(start=None)
    lift = AddHyperedges(model)
    assert "digest" not in repr(lift) and "digest" not in repr(AddHyperedges("missing.shyre"))
    model.fit(TRAIN)
    assert "digest" in repr(lift) and groups(lift(GRAPHS[3]))


@pytest.mark.parametrize("key", ["edge_weight", "weight"])
def test_ignored_weights_get_one_warning(notes, key):
    weighted = graph([(0, 1), (1, 2), (0, 2)], 3, **{key: torch.tensor([2.0, 1, 1])})
    AddHyperedges(weights="multiplicity")(weighted)
    assert not notes.messages
    list(map(AddHyperedges(), [weighted, weighted]))
    assert notes.messages == [f"AddHyperedges ignores {key}; say what it holds with weights="]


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
