from functools import partial
from itertools import combinations

import numpy as np
import pytest

import shyre
from shyre import Hypergraph, ShyreError
from shyre.hypergraphs import Projection
from shyre.interop import as_hypergraph
from shyre.observations import CandidateSettings, History, Observations, Periods
from shyre.observations.history.features import HistoryFeatures
from shyre.observations.history.past import HistorySampler, cut_at
from shyre.planning.schedule import Schedule
from shyre.sampling import CoverSampler
from shyre.scoring.metrics import scores
from tests.tiny import quick


def year(seed, count=60):
    """Triangles, of which the seed picks those that are one group. The others are three pairs."""
    groups = []
    for number, whole in enumerate(np.random.default_rng(seed).random(count) < 0.6):
        nodes = [f"person {number}{letter}" for letter in "abc"]
        groups += [nodes] if whole else map(list, combinations(nodes, 2))
    return groups


@pytest.fixture
def brief(monkeypatch):
    monkeypatch.setattr("shyre.estimator.Schedule", partial(Schedule, 2, 20))
    monkeypatch.setattr("shyre.estimator.CandidateSettings", partial(CandidateSettings, views=2))


def test_earlier_groups_settle_the_triangles_and_stay_out_of_the_model_file(tmp_path):
    quick(observations=[History()]).fit(2 * year(0)).save(tmp_path / "model.shyre")
    model, truth = shyre.load(tmp_path / "model.shyre"), Hypergraph.of(year(1))
    assert scores(model.predict(truth.project(), history=year(1)), truth)["jaccard"] == 1
    assert b"person" not in (tmp_path / "model.shyre").read_bytes()
    with pytest.raises(ShyreError, match="trained with a history; give the earlier groups"):
        model.predict(truth.project())


def test_one_call_learns_from_a_history_that_recurs(brief):
    truth = Hypergraph.of(year(0))
    result = shyre.reconstruct(truth.project(), history=6 * year(0))
    assert scores(result, truth)["jaccard"] == 1


def test_and_sets_aside_one_whose_habits_changed(brief):
    pairs = [list(pair) for group in year(0) for pair in combinations(group, 2)]
    history = as_hypergraph([*year(0), *pairs], time=[0] * len(year(0)) + [1] * len(pairs))
    truth = Hypergraph.of(pairs)
    assert scores(shyre.reconstruct(truth.project(), history=history), truth)["jaccard"] == 1


def test_it_combines_with_periods():
    log = as_hypergraph(2 * year(0), time=np.repeat([1, 2], len(year(0))))
    model = quick(observations=[Periods(), History()]).fit(log)
    truth = as_hypergraph(year(1), time=[3] * len(year(1)))
    result = model.predict(Observations([Periods()]).graph_of(truth), history=year(1))
    assert scores(result, truth)["jaccard"] == 1


@pytest.mark.parametrize("seed", range(3))
def test_candidates_and_features_are_as_defined(random_hypergraph, seed):
    earlier = random_hypergraph(seed, nodes=11).groups() * 2
    graph = random_hypergraph(seed + 9, nodes=13, hyperedges=25).project()
    graph = History().attached(graph, earlier, None).scrambled()
    projection, rng = Projection.of(graph, np.random.default_rng(0)), np.random.default_rng(0)
    candidates = HistorySampler(CoverSampler().for_any_domain()).sample(projection, rng)
    found = [{graph.labels[node] for node in nodes} for nodes in candidates.sets]
    cliques = [{graph.labels[node] for node in nodes} for nodes in projection.cliques]
    proposed = [group for group, n in zip(found, candidates.origins[:, -1], strict=True) if n]
    wanted = {frozenset(g) for g in earlier if any(clique >= set(g) for clique in cliques)}
    assert set(map(frozenset, proposed)) == wanted != set()
    for group, row in zip(found, HistoryFeatures().compute(candidates), strict=True):
        assert row[1] == sum(group == set(each) for each in earlier)
        assert row[4] == sum(group < set(each) for each in earlier)


def test_a_cut_keeps_each_time_whole():
    log = as_hypergraph([[i] for i in range(6)], time=[3, 1, 1, 1, 1, 2])
    assert [part.times.tolist() for part in cut_at(log, 0.5)] == [[1, 1, 1, 1], [2, 3]]


@pytest.mark.parametrize(
    ("history", "cause"),
    [([["x", "y"]] * 9, "shares no node with the graph.*'x'.*'a'"), ([["a", "b"]], "too short")],
)
def test_a_history_that_cannot_serve(history, cause):
    with pytest.raises(ShyreError, match=cause):
        shyre.reconstruct([("a", "b")], history=history)
