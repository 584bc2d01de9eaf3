import logging

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre.baselines import CliqueCover
from shyre.datamodules.table import TableDataModule
from shyre.datamodules.training_set import TrainingSet
from shyre.datasets import named_source
from shyre.datasets.invented import invented_domain
from shyre.errors import ShyreError
from shyre.hypergraphs import Domains, Hypergraph
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY, TRAIN, answer, quick

FEW = TRAIN.distinct().take(np.arange(25))


def test_with_no_model_named_the_general_one_serves():
    graph = list(nx.les_miserables_graph().edges)
    result = shyre.reconstruct(graph)
    assert result.hyperedges == shyre.load("general").predict(graph).hyperedges
    assert len(result) > 30 and not result.trust_expected_jaccard


@pytest.mark.parametrize("name", ["iJO1366", "restaurants", "enron"])
def test_general_beats_the_clique_cover_on_families_that_it_never_saw(data_dir, name):
    truth = named_source(name).halves()[0]
    cover = scores(CliqueCover().reconstruct(truth.project()), truth)["jaccard"]
    assert shyre.load("general").score(truth) > cover


def test_a_model_of_several_domains_is_saved_whole_and_expects_nothing(tmp_path):
    invented = invented_domain(np.random.default_rng(3))
    model = quick().fit(Domains.side_by_side([TRAIN, invented, FEW]))
    model.save(tmp_path / "model")
    loaded = shyre.load(tmp_path / "model")
    assert answer(loaded) == answer(model) and model.score(QUERY) > 0.1
    assert not loaded.predict(GRAPH).trust_expected_jaccard


def test_each_domain_is_a_view_and_a_hyperedge_counts_inversely_to_its_domains():
    parts = [Hypergraph.of([i, -i] for i in range(1, 11)), Hypergraph.of([i] for i in range(900))]
    head = MLPHead(batch_size=40_000)
    data = TrainingSet.of(Domains.side_by_side(parts), head.features)
    assert [len(view.labels) for view in data.views] == [30, 900] and data.size == 910
    drawn = TableDataModule(data, head).draw(np.random.default_rng(0))
    # Three candidates for each hyperedge of the first, of which one is true; one for the second.
    assert float(drawn.labels.mean()) == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("parts", [[], [TRAIN, Hypergraph.of([])]])
def test_an_empty_domain_is_refused(parts):
    with pytest.raises(ShyreError, match="each must have hyperedges"):
        Domains.side_by_side(parts)


def test_a_few_hyperedges_tune_general_and_move_it_little(caplog):
    with caplog.at_level(logging.INFO, "shyre"):
        tuned = quick("gnn").fit(FEW)
    assert "starts from the bundled general" in caplog.text
    general = shyre.load("general").model.scorer
    ours, theirs = (s.ensemble.state_dict() for s in (tuned.model.scorer, general))
    assert 0 < max(float((ours[key] - theirs[key]).abs().max()) for key in ours) < 0.01
    assert np.array_equal(tuned.model.scorer.scaling.mean, general.scaling.mean)
    assert tuned.predict(GRAPH).trust_expected_jaccard


@pytest.mark.parametrize(
    ("head", "hyperedges", "settings"),
    [
        ("gnn", FEW, {"start": None}),
        ("gnn", FEW, {"sampler": "greedy"}),
        ("gnn", TRAIN, {}),
        (GNNHead(hidden=8), FEW, {}),
        ("count", FEW, {}),
    ],
)
def test_anything_else_starts_from_scratch(head, hyperedges, settings):
    model = quick(head, steps=4, **settings).fit(hyperedges)
    assert model.model.scorer.head.learning_rate == model.head.learning_rate


def test_training_starts_from_any_saved_model_of_the_same_kind(tmp_path):
    first, path = quick().fit(TRAIN), tmp_path / "first"
    first.save(path)
    second = quick(start=path).set_params(head__members=2, head__learning_rate=0).fit(TRAIN)
    assert answer(second) == pytest.approx(answer(first), abs=1e-6)
    for part, other in {
        "head": quick(start=path).set_params(head__hidden=7),
        "set of features": quick("motif", start=path),
        "sampler": quick(start=path, sampler="greedy"),
        "kind of graph": quick(start=path, multiplicity=True),
    }.items():
        with pytest.raises(ShyreError, match=f"has another {part},"):
            other.fit(FEW)
    with pytest.raises(ShyreError, match="no such file, and no bundled model"):
        quick(start="absent").fit(FEW)


@pytest.mark.parametrize("weights", [None, "multiplicity", "repeats", "fractional"])
def test_a_bundled_model_invents_no_single_nodes(weights):
    ring = [(i, (i + 1) % 60, 1) for i in range(60)]
    for edges in (ring, ring[:1], ring[:3]):
        found = shyre.reconstruct(edges, weights=weights).hyperedges
        assert set(found) == {frozenset(edge[:2]) for edge in edges}


@pytest.mark.parametrize("singles", [0, 60])
def test_a_tuned_model_takes_single_nodes_only_if_its_domain_has_them(singles):
    groups = [(i, (i + 1) % 60) for i in range(60)] + [(i,) for i in range(singles)]
    model = shyre.Reconstructor(start="general").fit(groups)
    assert len(model.predict(groups[:60])) == len(groups)
