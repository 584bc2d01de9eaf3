"""A large connected graph, region by region, in this process and on Dask's workers."""

import os
import signal
import socket
import sys
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import shyre
from shyre.cli import main
from shyre.datasets import Synthetic
from shyre.fitted.raw_scores import raw_scores
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets, cliques, regions
from shyre.hypergraphs.certain import certain_hyperedges
from shyre.observations import Observations, Periods
from shyre.scoring.metrics import scores
from shyre.system import workers
from tests.listening import programs

TRUTH = Synthetic(900, 1400).halves()[0].distinct()
GRAPH = TRUTH.project()


def cut_small(patch):
    patch.setattr(regions, "REGION_EDGES", GRAPH.n_edges // 6)


@pytest.mark.parametrize("seed", range(5))
def test_every_clique_has_one_owner_that_holds_it(random_hypergraph, monkeypatch, seed):
    graph = random_hypergraph(seed, 60, 70).project(multiplicity=True)
    monkeypatch.setattr(regions, "REGION_EDGES", graph.n_edges // 5)
    whole = Projection.of(graph, None)
    every, owned = (
        Sets.concatenate([whole.cliques.subsets(10**6), graph.nodes_and_edges()]).unique()[0],
        [],
    )
    for region in regions.Regions(whole):
        inside = region.inside(every)
        owned += inside.take(region.owns(inside)).relabel(region.nodes)
        edges = graph.edge_ids(np.sort(region.nodes[region.graph.edges]))
        assert (edges >= 0).all() and (graph.weights[edges] == region.graph.weights).all()
        assert region.graph.n_edges < graph.n_edges
    assert sorted(owned) == sorted(every)


CASES = {
    "plain": lambda: (GRAPH, {}),
    "known": lambda: (GRAPH, {"known": TRUTH.take(np.arange(0, len(TRUTH), 20))}),
    "counts": lambda: (TRUTH.project(repeats=True, node_counts=True), {"weights": "repeats"}),
    "fractions": lambda: (TRUTH.project(weights="fractional"), {"weights": "fractional"}),
    "few periods": lambda: (timed(3), {}),
    "many periods": lambda: (timed(200), {}),
}


def timed(periods):
    return Observations([Periods()]).graph_of(replace(TRUTH, times=np.arange(len(TRUTH)) % periods))


@pytest.mark.parametrize("case", CASES)
def test_regions_score_about_as_the_whole_graph_does(monkeypatch, case):
    graph, settings = CASES[case]()
    whole, made, region = shyre.reconstruct(graph, **settings), [], regions.Regions._region
    cut_small(monkeypatch)
    monkeypatch.setattr(regions.Regions, "_region", lambda *a: made.append(1) or region(*a))
    found = shyre.reconstruct(graph, **settings)
    assert len(made) > 5 and found.known.sum() == len(settings.get("known", ()))
    assert scores(found, TRUTH)["jaccard"] > scores(whole, TRUTH)["jaccard"] - 0.02
    assert found.expected_jaccard == pytest.approx(whole.expected_jaccard, abs=0.05, nan_ok=True)


def test_the_regions_candidates_are_joined_with_their_columns(monkeypatch):
    cut_small(monkeypatch)
    teams = [range(start, start + 12) for start in range(0, 60, 12)]
    graph = Hypergraph.of([*TRUTH.groups(), *teams]).project().scrambled()
    model = shyre.load("general").model
    whole, rng = Projection.of(graph, None), np.random.default_rng(0)
    large = whole.cliques.take(whole.cliques.sizes > 8)
    known = Sets.of(rng.choice(clique, 5, replace=False) for clique in large).unique()[0]
    raw = raw_scores(model.sampler, model.scorer, whole, known, rng, "cpu", 10_000)
    sets, proposed = raw.candidates.sets, len(raw.probabilities)
    assert len(sets.unique()[0]) == len(sets) == len(raw.told) > proposed
    assert known.isin(sets).all() and sets.isin(known)[proposed:].all()
    assert not raw.candidates.origins[proposed:].any()
    assert np.array_equal(raw.candidates.maximal, sets.isin(whole.cliques))
    assert np.array_equal(raw.candidates.certain, sets.isin(certain_hyperedges(graph)))


def test_the_slices_that_save_memory_change_nothing(monkeypatch):
    graph, known = TRUTH.project(repeats=True), TRUTH.take(np.arange(0, len(TRUTH), 20))
    whole = shyre.reconstruct(graph, weights="repeats", known=known)
    monkeypatch.setattr("shyre.features.base._ROWS", 700)
    monkeypatch.setattr("shyre.fitted.known._ROWS", 700)
    monkeypatch.setattr(sys.modules["shyre.decoding.explained"], "_CHUNK_EDGES", 700)
    sliced = shyre.reconstruct(graph, weights="repeats", known=known)
    assert sliced.hyperedges == whole.hyperedges and sliced.weights_met == whole.weights_met
    assert sliced.probabilities == pytest.approx(whole.probabilities)


@pytest.fixture
def cluster():
    with programs(workers=2) as (client, started):
        yield client, started[1:]


def test_on_a_cluster(cluster, tmp_path, monkeypatch, capsys):
    """In one test, since the steps change the workers."""
    client, processes = cluster
    monkeypatch.chdir(tmp_path)
    cut_small(monkeypatch)
    shyre.write_graph(GRAPH, "graph.txt")

    def run(*flags):
        status = main(["reconstruct", "graph.txt", "-o", "out.csv", *flags])
        return (tmp_path / "out.csv").read_text() if status == 0 else capsys.readouterr().err

    alone, joining = run(), ("--scheduler", client.scheduler.address)
    client.run(exec, "import shyre; shyre.__version__ += '+other'")
    assert run(*joining).splitlines()[-1].count("+other") == 1
    client.run(exec, "import shyre; shyre.__version__ = shyre.__version__.partition('+')[0]")
    assert run(*joining) == alone

    result = workers._result

    def after_a_death(*arguments):
        if processes[0].poll() is None:
            assert sum(map(len, client.processing().values())) > 1
            processes[0].send_signal(signal.SIGKILL)
            processes[0].wait()
        return result(*arguments)

    monkeypatch.setattr(workers, "_result", after_a_death)
    assert run(*joining) == alone and len(client.nthreads()) == 1


def test_local_workers_take_whole_components_too(monkeypatch, notes):
    graph = Hypergraph.of(
        [(copy, node) for node in g] for copy in (0, 1) for g in TRUTH.groups()[:300]
    ).project()
    monkeypatch.setattr("shyre.fitted.pieces.PIECE_EDGES", graph.n_edges // 2)
    before, alone = dict(os.environ), shyre.reconstruct(graph)
    notes.clear()
    assert shyre.reconstruct(graph, workers=1).hyperedges == alone.hyperedges
    assert sum("withheld" in note for note in notes.messages) == 1 and os.environ == before


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        for settings, cause in (
            ({"scheduler": address}, "no scheduler answers there"),
            ({"scheduler": "tcp://127.0.0.1:port"}, "--scheduler tcp://127.0.0.1:port: "),
            ({"scheduler": address, "workers": 2}, "not both"),
            ({"workers": 0}, "from 1"),
        ):
            with pytest.raises(shyre.ShyreError, match=cause):
                shyre.reconstruct([("a", "b")], **settings)


@pytest.mark.parametrize("weights", [None, "repeats"])
def test_three_papers_of_a_large_collaboration(weights):
    rng = np.random.default_rng(0)
    papers = Hypergraph.of(rng.choice(440, 400, replace=False).tolist() for _ in range(3))
    graph = papers.project(weights=weights)
    matrix = np.zeros((graph.n_nodes,) * 2)
    matrix[tuple(graph.edges.T)] = 1 if weights is None else graph.weights
    matrix += matrix.T
    u, v = graph.edges[::97].T
    assert np.array_equal(graph.shared_weight[::97], np.minimum(matrix[u], matrix[v]).sum(axis=1))
    assert np.allclose(
        graph.resource_allocation[::97], (matrix[u] * matrix[v] > 0) @ (1 / graph.degrees)
    )
    found, scored = shyre.load(weights or "general").predict_with_candidates(graph)
    assert len(scored.candidates) < graph.n_edges / 5 and min(map(len, found.hyperedges)) > 1
    assert weights or scores(found, papers)["jaccard"] == 1


def test_counts_that_pairs_cannot_settle_get_an_early_word_and_bounded_work(monkeypatch, notes):
    rng = np.random.default_rng(0)
    pairs = np.array([pair for pair in combinations(range(70), 2) if rng.random() < 0.85])
    graph = Graph.from_pairs(pairs, range(70), rng.geometric(0.02, len(pairs)))
    many = cliques.sampled_cliques(graph, rng)
    monkeypatch.setattr(cliques, "_PAIRS", 20_000)
    monkeypatch.setattr(cliques, "_PAIRS_PER_EDGE", 0)
    few = cliques.sampled_cliques(graph, rng)
    assert len(few) < len(many) / 2 and graph.edges_of(few).degrees(graph.n_edges).all()
    shyre.reconstruct(graph, weights="repeats")
    assert "pairs cannot settle the groups" in notes.messages[0] and "--noisy" not in notes.text
