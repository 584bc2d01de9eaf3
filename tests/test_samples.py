"""Sampled hypergraphs."""

from collections import Counter
from dataclasses import replace
from itertools import islice

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre.decoding import JaccardDecoder, ScoredCandidates, explained
from shyre.decoding.samples import samples
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.interop import as_graph
from shyre.results.samples import Samples, group_statistics
from shyre.sampling import Candidates
from tests.run.jobs import ROOT
from tests.tiny import GRAPH, QUERY


def sets(groups):
    return frozenset(map(frozenset, groups.groups()))


def drawn(graph, chances, count, best=None, repeats=False, most_nested=1):
    """Samples from candidates with these probabilities, as counts of their spelled groups."""
    rng = np.random.default_rng(0)
    pool, p = Hypergraph.of(chances).over(graph.labels).hyperedges, np.array([*chances.values()])
    marks = (np.ones((len(p), 1)), p < 0, p == 1)
    scored = ScoredCandidates(Candidates(Projection.of(graph, rng), pool, *marks), p, 0, repeats)
    best = JaccardDecoder().decode(scored, rng) if best is None else best
    return list(islice(samples(scored, best, rng, most_nested), count))


def spelled(found):
    return Counter(" ".join(sorted("".join(sorted(g)) for g in each.groups())) for each in found)


def test_a_candidate_comes_with_its_probability_and_a_bare_edge_gets_one_by_probability():
    graph = Hypergraph.of(["abc"]).project()
    seen = spelled(drawn(graph, {"abc": 0.3, "ab": 0.1, "ac": 1, "bc": 1}, 4000))
    bare = 0.7 * 0.9
    shares = {"ab abc ac bc": 0.03, "abc ac bc": 0.27 + bare * 0.75, "ab ac bc": 0.07 + bare * 0.25}
    assert {k: v / 4000 for k, v in seen.items()} == pytest.approx(shares, abs=0.02)


@pytest.mark.parametrize(("most", "share"), [(0, 0), (0.1, 0.1), (0.3, 0.3), (0.9, 1 / 2.25)])
def test_samples_nest_no_more_than_is_allowed_and_keep_the_likelier_groups(most, share):
    triples = [(f"a{i}", f"b{i}", f"c{i}") for i in range(400)]
    chances = dict.fromkeys(triples, 1.0)
    chances |= {group[:2]: 0.6 for group in triples} | {group[1:]: 0.2 for group in triples}
    found = drawn(Hypergraph.of(triples).project(), chances, 20, most_nested=most)
    shares = [group_statistics(each.hyperedges)["share_nested"] for each in found]
    assert np.mean(shares) == pytest.approx(share, rel=0.15)
    assert all(sets(each) >= set(map(frozenset, triples)) for each in found)
    pairs = Counter(min(g)[0] for each in found for g in each.groups() if len(g) == 2)
    assert pairs["a"] >= (5 if most < 0.2 else 2.5) * pairs["b"]


def test_a_certain_group_stays_however_little_may_nest():
    found = drawn(Hypergraph.of(["abc"]).project(), {"abc": 1, "ab": 1, "bc": 0.9}, 9, None, 0, 0)
    assert spelled(found) == {"ab abc": 9}


def test_a_model_of_groups_that_never_nest_samples_none_but_for_a_far_larger_graph(tmp_path):
    def chain(length):
        return Hypergraph.of(range(2 * i, 2 * i + 3 + i % 2) for i in range(length))

    shyre.Reconstructor(seed=0).fit(chain(60)).save(tmp_path / "model.shyre")
    model = shyre.load(tmp_path / "model.shyre")
    assert (model.model.statistics.groups, model.model.statistics.nested_share) == (60, 0)
    small, large = (model.sample(chain(n).project(), 20).values["share_nested"] for n in (99, 2000))
    assert max(small) == 0 < max(large)


def test_an_edge_with_no_candidate_is_a_pair():
    assert spelled(drawn(Hypergraph.of(["ab", "bc"]).project(), {"ab": 0.5}, 9)) == {"ab bc": 9}


def test_with_weights_samples_are_the_hypergraphs_that_meet_them():
    graph = Hypergraph.of(["abc"]).project(multiplicity=True)
    seen = spelled(drawn(graph, {"abc": 0.7, "ab": 0.2, "ac": 0.2, "bc": 0.2}, 300))
    assert set(seen) == {"abc", "ab ac bc"} and min(seen.values()) > 60
    assert set(spelled(drawn(graph, {"abc": 1, "ab": 0.4, "ac": 0.4, "bc": 0.4}, 50))) == {"abc"}


@pytest.mark.parametrize("kind", ["multiplicity", "repeats", "fractional"])
@pytest.mark.parametrize("counted", [False, True])
def test_weights_that_the_best_guess_meets_stay_met(random_hypergraph, kind, counted):
    different = 0
    for seed in range(6):
        truth, rng = random_hypergraph(seed, 7, 16, 4), np.random.default_rng(seed)
        truth = replace(truth, counts=None) if kind == "multiplicity" else truth
        graph = truth.project(weights=kind, node_counts=counted)
        cliques = Sets.concatenate([truth.hyperedges.subsets(10**4), graph.nodes_and_edges()])
        pool = Hypergraph(cliques.unique()[0], graph.labels).groups()
        chances = dict(zip(pool, rng.uniform(0.1, 0.9, len(pool)), strict=True))
        found = drawn(graph, chances, 10, truth, kind == "repeats")
        assert all(set(explained(graph, each).values()) == {1} for each in found)
        different += any(sets(each) != sets(truth) for each in found)
    assert different or counted  # node counts leave hardly any other fit


def test_single_nodes_make_up_the_node_counts():
    graph = Hypergraph.of(["ab", "ac", "bc"]).project(multiplicity=True, node_counts=True)
    seen = spelled(drawn(graph, {"abc": 0.4, "ab": 0.6, "ac": 0.6, "bc": 0.6}, 50))
    assert set(seen) == {"a abc b c", "ab ac bc"}


def test_samples_project_back_hold_the_known_groups_and_follow_the_seed():
    known = QUERY.take(np.arange(25))
    found = shyre.sample(GRAPH, 4, known=known)
    for each in found:
        assert np.array_equal(each.project().edges, GRAPH.edges) and sets(known) <= sets(each)
    again, other = (shyre.sample(GRAPH, 2, known=known, seed=seed) for seed in (None, 1))
    assert len(set(map(sets, found))) == 4
    assert list(map(sets, again)) == list(map(sets, found[:2])) != list(map(sets, other))


def test_with_times_each_period_projects_back():
    def pairs(events):
        rows = zip(events.times.tolist(), events.groups(), strict=True)
        return {(t, u, v) for t, group in rows for u in group for v in group if u != v}

    truth = shyre.read_hypergraph(ROOT / "examples/march.csv")
    for each in shyre.sample(shyre.read_graph(ROOT / "examples/met.csv"), 3):
        assert pairs(each) == pairs(truth)


def test_a_model_of_another_domain_warns(notes):
    assert not shyre.sample(GRAPH, 1).trusted and "may be far off" in notes.text


def test_what_cannot_be_sampled():
    with pytest.raises(ShyreError, match="whole number from 1"):
        shyre.sample(GRAPH, 0)
    with pytest.raises(ShyreError, match="no projection"):
        shyre.sample([("a", "b", 0.5), ("b", "c", 0.9)], weights="confidence")


@pytest.mark.parametrize("seed", range(5))
def test_statistics_against_their_definition(random_hypergraph, seed):
    truth = random_hypergraph(seed)
    groups = [g for g in sets(truth) if len(g) > 1]
    on_edges = Counter((u, v) for g in groups for u in g for v in g if u < v)
    means = (
        [len(g) for g in groups],
        [len(g) > 2 for g in groups],
        [any(g < other for other in groups) for g in groups],
        list(on_edges.values()),
    )
    found = list(group_statistics(truth.hyperedges).values())
    assert found == pytest.approx([len(groups), *map(np.mean, means)])


def test_a_range_widens_with_doubt_and_keeps_to_what_is_possible():
    found = Samples([], {"groups": [90, 110], "share_nested": [0.9, 1]}, 0.5, True).statistics(0.2)
    assert found["groups"] == (100, 70, 130) and found["share_nested"].high == 1


@pytest.mark.parametrize("kind", ["repeats", "multiplicity"])
def test_every_sample_of_the_novel_meets_every_count(kind):
    graph = shyre.reconstruct(nx.les_miserables_graph()).hypergraph.project(weights=kind)
    if kind == "repeats":
        graph = as_graph(nx.les_miserables_graph(), weights=kind)
    samples = shyre.sample(graph, 5, weights=kind)
    assert samples.weights_met == 1 and len(set(samples.values["groups"])) > 1
    for groups in samples:
        assert groups.project(weights=kind).weights.tolist() == graph.weights.tolist()


def test_counts_that_no_sample_can_meet_are_reported(notes):
    samples = shyre.sample([("a", "b", 5), ("b", "c", 1)], 2, weights="multiplicity")
    assert samples.weights_met == 0.5 and "the samples miss some weights" in notes.text


def test_a_statistic_of_the_users_own_gets_the_same_range():
    samples = shyre.sample(list(nx.les_miserables_graph().edges), 6)
    own = samples.estimate(lambda groups: (groups.hyperedges.sizes > 1).sum())
    assert own == samples.statistics()["groups"] and own.low < own.mean < own.high
    assert sum(each.mean for each in samples.sizes().values()) == pytest.approx(own.mean)
