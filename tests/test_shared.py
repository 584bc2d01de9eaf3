"""One network for several kinds of graph, and the bundled models that are such networks."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import torch

import shyre
from shyre import bundled
from shyre.datasets import named_source
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_small import (
    invented_class,
    invented_flocks,
    invented_office,
    invented_scenes,
)
from shyre.datasets.timed import in_periods
from shyre.datasets.windows import circle, events_of
from shyre.estimator import opened
from shyre.fitted import pretrained
from shyre.fitted.model_file import write_model
from shyre.fitted.shared import narrowed, variants_of
from shyre.hypergraphs import Domains, Hypergraph
from shyre.models.gnn import GNNHead
from shyre.models.mlp import MLPHead
from shyre.observations import CandidateSettings, Periods
from shyre.planning.plan import Stage, rewrite_stages
from shyre.planning.schedule import Schedule
from shyre.scoring.metrics import scores
from shyre.training.shared import train_head, train_screen, train_shared_networks
from shyre.training.shared_inputs import Lesson, LinkedRows
from shyre.training.stages import Training
from tests.tiny import QUERY, TRAIN

EVENTS = replace(TRAIN, times=np.arange(len(TRAIN)) % 3)
HEAD = GNNHead(hidden=16, batch_size=10**6, through_periods=True, through_counts=True)
SCREEN = Stage(MLPHead(hidden=8), 40, None)


def training():
    return Training(Schedule(max_epochs=1, holdout=0))


def training_set(groups, **settings):
    model = shyre.Reconstructor(preparation=CandidateSettings(views=2, **settings))
    return model.training_set(Domains.side_by_side([groups, groups.take(np.arange(60))]))


@pytest.fixture(scope="module")
def shared():
    sets = [
        training_set(TRAIN),
        training_set(TRAIN, weights="repeats", node_counts=True),
        training_set(in_periods(EVENTS, None), weights="multiplicity"),
    ]
    lessons = [Lesson(data, data.features, data.sampled()) for data in sets]
    blocks = LinkedRows.of(lessons, train_screen(lessons, SCREEN, training()), HEAD)
    model = train_head(blocks, Stage(replace(HEAD, optimizer="muon"), 90, None), training(), 0)
    return replace(model, given={"head": HEAD}), lessons, blocks


@pytest.mark.parametrize("kind", range(3))
def test_a_variant_gives_the_probabilities_of_the_shared_network(shared, kind):
    model, lessons, blocks = shared
    drawn = replace(blocks, views=blocks.views[2 * kind :][:1])(np.random.default_rng(0))
    with torch.no_grad():
        whole = model.scorer.ensemble.eval().probabilities(drawn.batch).numpy()
    own, candidates = narrowed(model, lessons[kind].name).scorer, lessons[kind].views[0].candidates
    passing = own.head.passing(own.screen.probabilities(candidates))
    assert own.scaling.width < model.scorer.scaling.width and whole.std() > 0.1
    np.testing.assert_allclose(np.sort(own(candidates)[passing]), np.sort(whole), atol=0.01)


def test_each_variant_opens_from_the_file_and_saves_as_a_model_of_its_own(shared, tmp_path):
    write_model(path := tmp_path / "shared.shyre", shared[0], bundled.DECODER, 0, {})
    assert shyre.load(path).observations == shyre.Reconstructor().observations
    counted = opened(path, "repeats-node-counts")
    counted.save(tmp_path / "alone.shyre")
    assert counted.repeats and counted.node_counts and not variants_of(counted.model.scorer)
    assert shyre.load(tmp_path / "alone.shyre").score(QUERY) == counted.score(QUERY) > 0.4


def test_the_networks_of_a_repair_are_shared_too(tmp_path):
    sets = [training_set(TRAIN, noisy=True, weights=kind) for kind in (None, "multiplicity")]
    stages = rewrite_stages(sets[0], Schedule(steps_per_epoch=60))
    networks = train_shared_networks(sets, stages, training())
    lessons = [Lesson(data, data.features, data.sampled()) for data in sets]
    blocks = LinkedRows.of(lessons, train_screen(lessons, SCREEN, training()), HEAD)
    model = train_head(blocks, Stage(HEAD, 60, None), training(), 0, networks)
    write_model(tmp_path / "noisy", replace(model, given={"head": HEAD}), bundled.DECODER, 0, {})
    counted = opened(tmp_path / "noisy", "noisy-multiplicity")
    assert counted.noisy and counted.multiplicity and counted.score(QUERY) > 0.2


def test_seven_files_ship():
    assert len(pretrained.FILES) == 7
    assert sum(pretrained.file_of(name).stat().st_size for name in pretrained.FILES) < 2_000_000


@pytest.mark.parametrize("name", [name for names in pretrained.VARIANTS.values() for name in names])
def test_each_name_reads_what_it_says(name):
    model = shyre.load(name)
    assert model.model.observed.bundled == name
    timed = any(isinstance(each, Periods) for each in model.observations)
    truth = scattered_domain(400, 200, 3, np.random.default_rng(0))
    truth = truth.take(truth.hyperedges.sizes > 1)
    assert model.score(replace(truth, times=np.arange(len(truth)) % 3) if timed else truth) > 0.6


@pytest.mark.parametrize("name", pretrained.FILES)
def test_each_file_has_the_network_that_the_command_trains(name):
    head = shyre.load(name).model.scorer.head
    recipe = bundled._HEAD if name in pretrained.VARIANTS else GNNHead()
    shape = ("hidden", "rounds", "shared", "through_nodes", "through_cliques", "through_counts")
    assert [getattr(head, key) for key in shape] == [getattr(recipe, key) for key in shape]


def test_the_earlier_paths_of_bundled_models_still_open(tmp_path, monkeypatch):
    monkeypatch.setenv("SHYRE_CACHE", str(tmp_path))
    assert shyre.load(pretrained.path_of("periods-repeats")).repeats
    assert shyre.load(pretrained.locate("multiplicity")).weights == "multiplicity"


def test_tuning_takes_the_shape_of_its_start_unless_one_is_given():
    few = TRAIN.distinct().take(np.arange(25))
    plan = shyre.Reconstructor(weights="repeats").plan_for(few)
    assert (plan.start, plan.head.hidden, plan.head.through_counts) == ("repeats", 64, True)
    assert shyre.Reconstructor(GNNHead(hidden=32)).plan_for(few).start is None


@pytest.mark.parametrize("kind", ["multiplicity", "repeats", "fractional"])
def test_times_and_node_counts_are_both_used(kind):
    """Only its count shows that c was once alone, and only the times that d, e and f never met."""
    events = Hypergraph.of(["abc", "c", "de", "ef", "ab", "df"])
    events = replace(events, times=np.array([1, 1, 1, 1, 2, 2]))
    settings = CandidateSettings(weights=kind, node_counts=True, observations=[Periods()])
    graph = settings.observed.graph_of(events)
    assert dict(zip(graph.labels, graph.node_counts.tolist(), strict=True))["d"] == 2
    result = shyre.reconstruct(graph, weights=kind)
    assert np.array_equal(result.events.memberships("repeats"), graph.node_counts)
    assert scores(result, events)["jaccard"] == 1 and result.weights_met == 1


@pytest.mark.parametrize(
    "make", [invented_class, invented_office, invented_flocks, invented_scenes]
)
def test_a_small_log_is_never_far_below_its_edge_list(make):
    rng, gaps = np.random.default_rng(99), []
    for truth in (make(rng).distinct() for _ in range(4)):
        graph = truth.project()
        edges = Hypergraph(
            Hypergraph.of(graph.edges, range(truth.n_nodes)).hyperedges, truth.labels
        )
        found = (shyre.reconstruct(graph), edges)
        gaps.append(np.subtract(*(scores(each, truth)["jaccard_no_singles"] for each in found)))
    assert np.mean(gaps) > -0.05


@pytest.mark.parametrize(("name", "least"), [("primary", 0.46), ("high", 0.52)])
def test_forty_pupils(data_dir, name, least):
    truth = circle(events_of(named_source(f"contact-{name}-school").whole()), 40)
    assert scores(shyre.reconstruct(truth.project()), truth)["jaccard"] > least


def test_the_novel_is_the_well_known_graph_and_its_counts_are_used(data_dir):
    truth = events_of(named_source("lesmis").whole())
    graph, peer = truth.project(weights="repeats"), nx.les_miserables_graph()
    assert sorted(graph.weights) == sorted(weight for *_, weight in peer.edges(data="weight"))
    plain = scores(shyre.reconstruct(graph, weights="none"), truth)["jaccard_no_singles"]
    assert scores(shyre.reconstruct(graph), truth)["jaccard_no_singles"] > plain + 0.1


def test_the_sparrows_are_read_by_flock(data_dir):
    flocks = named_source("sparrows").whole()
    assert (len(flocks.take(flocks.hyperedges.sizes > 1)), flocks.project().n_edges) == (183, 340)
