"""Every set that a decoder invents keeps the rules, and the totals are met all the same."""

from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import pytest

import shyre
from shyre.decoding import ExactCoverDecoder, JaccardDecoder, ThresholdDecoder, explained
from shyre.decoding.cliques import allowed_parts
from shyre.decoding.samples import samples
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph, Projection, Sets
from shyre.observations.sizes import Sizes

WEIGHTS = [(None, False)] + [
    (kind, counted) for kind in ("multiplicity", "repeats", "fractional") for counted in (0, 1)
]
each_weights = pytest.mark.parametrize(("kind", "counted"), WEIGHTS)
DRAWN = {"2-3": (2, 3), "3-": (3, 5), "-2": (1, 2), "4-4": (4, 4)}


def ruled(scored, rules):
    projection = replace(scored.candidates.projection, rules=rules)
    candidates = replace(scored.candidates, projection=projection)
    p = scored.probabilities[projection.allows(candidates.sets)]
    return replace(scored, candidates=candidates.allowed(), probabilities=p)


def run(decoder, scored):
    return decoder.decode(decoder.revise(scored), np.random.default_rng(0))


def assert_fits(found, scored):
    projection = scored.candidates.projection
    assert projection.allows(found.hyperedges).all() and len(found.distinct()) == len(found)
    assert set(explained(projection.graph, found).values()) == {1}


def drawn(sizes, seed):
    rng, (least, most) = np.random.default_rng(seed), DRAWN[sizes]
    groups = (rng.choice(20, n, replace=False).tolist() for n in rng.integers(least, most + 1, 14))
    return Hypergraph.of(groups).distinct()


@each_weights
@pytest.mark.parametrize("sizes", DRAWN)
def test_results_and_samples_fit_within_the_sizes(sizes, kind, counted, score):
    for seed in range(3):
        truth, rng = drawn(sizes, seed), np.random.default_rng(seed)
        graph = truth.project(weights=kind, node_counts=counted)
        given = {group: rng.random() for group in truth.groups()[: 5 * seed]}
        scored = ruled(score(graph, given, repeats=kind == "repeats"), Sizes.asked(sizes).rules())
        assert_fits(run(ExactCoverDecoder(), scored), scored)
        best = run(JaccardDecoder(), scored)
        for found in [best] * bool(kind) + list(islice(samples(scored, best, rng), 3)):
            assert_fits(found, scored)


@pytest.mark.parametrize("kind", [None, "multiplicity", "repeats"])
@pytest.mark.parametrize("sizes", ["-2", "2-3", "2-7"])
def test_a_large_clique_is_covered_by_allowed_parts(sizes, kind, score):
    graph = Hypergraph.of([range(25)]).project(weights=kind)
    scored = ruled(score(graph, {}, repeats=kind == "repeats"), Sizes.asked(sizes).rules())
    assert not len(scored.candidates)
    found = run(ExactCoverDecoder(), scored)
    assert_fits(found, scored)
    assert_fits(next(samples(scored, found, np.random.default_rng(0))), scored)


@pytest.mark.parametrize(("whole", "size"), [(17, 2), (17, 3), (18, 7), (20, 19), (23, 10)])
def test_parts_of_one_size_hold_every_edge(whole, size):
    graph = Hypergraph.of([range(whole)]).project()
    projection = Projection(graph, Sets.of([range(whole)]), rules=Sizes(size, size).rules())
    parts = allowed_parts(projection, projection.cliques)
    assert all(list(part) == sorted(set(part)) and len(part) == size for part in parts)
    pairs = {pair for part in parts for pair in combinations(part, 2)}
    assert pairs == set(combinations(range(whole), 2))


@each_weights
def test_a_rule_need_not_be_about_sizes(kind, counted, score):
    def apart(graph, sets):
        """No group has the first three nodes."""
        return sets.sum(np.arange(graph.n_nodes) < 3) < 3

    truth = Hypergraph.of(["ab", "bc", "ac", "def", "de"])
    graph = truth.project(weights=kind, node_counts=counted)
    scored = ruled(score(graph, {}, repeats=kind == "repeats"), {"apart": apart})
    assert_fits(run(ExactCoverDecoder(), scored), scored)


@each_weights
def test_an_impossible_cover_names_the_rule_and_an_edge(kind, counted, score, caplog):
    graph = Hypergraph.of(["abc", "cd"]).project(weights=kind, node_counts=counted)
    scored = ruled(score(graph, {"abc": 0.9}, repeats=kind == "repeats"), Sizes(3).rules())
    with pytest.raises(ShyreError, match=r"^no exact cover .* --sizes 3-.* 'c' and 'd'.*$"):
        run(ExactCoverDecoder(), scored)
    found = run(JaccardDecoder(), scored)
    assert found.groups() == [tuple("abc")]
    assert next(samples(scored, found, np.random.default_rng(0))).groups() == found.groups()
    assert "under --sizes 3-: no group holds the edge between 'c' and 'd'" in caplog.text


@pytest.mark.parametrize("kind", ["multiplicity", "repeats"])
def test_counts_that_only_a_pair_could_meet_are_an_error(kind, score):
    graph = Hypergraph.of(["abc", "ab"]).project(weights=kind)
    scored = ruled(score(graph, {"abc": 0.9}, repeats=kind == "repeats"), Sizes(3).rules())
    with pytest.raises(ShyreError, match=r"--sizes 3-.* 'a' and 'b'"):
        run(ExactCoverDecoder(), scored)


@each_weights
@pytest.mark.parametrize("decoder", [ThresholdDecoder(), JaccardDecoder()], ids=["half", "cut"])
def test_rules_that_allow_nothing_give_an_empty_result(decoder, kind, counted, score):
    graph = Hypergraph.of(["abc", "cd", "e"]).project(weights=kind, node_counts=counted)
    scored = ruled(score(graph, {"abc": 0.9}, repeats=kind == "repeats"), Sizes(9).rules())
    found = run(decoder, scored)
    assert not len(found) and not len(next(samples(scored, found, np.random.default_rng(0))))


@pytest.mark.parametrize("kind", [None, "multiplicity"])
def test_through_a_bundled_model(kind):
    graph = drawn("2-3", 0).project(weights=kind)
    found = shyre.reconstruct(graph, weights=kind, sizes="2-3", exact_cover=True).hypergraph
    for each in [found, *shyre.sample(graph, 2, weights=kind, sizes="2-3")]:
        assert set(each.hyperedges.sizes) <= {2, 3}
        assert set(explained(graph, each).values()) == {1}
