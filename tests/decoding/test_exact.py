from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from shyre.decoding import ExactCoverDecoder
from shyre.decoding.cuts import jaccard_cut
from shyre.decoding.weighted.prices import UNPROPOSED, Prices
from shyre.decoding.weighted.search import shortfall
from shyre.decoding.weighted.windows import is_impossible, mend, window
from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.pairs import Pairs


def decode(scored, **settings):
    decoder = ExactCoverDecoder(**settings)
    return decoder.decode(decoder.revise(scored), np.random.default_rng(0))


def assert_projects_back(result, scored):
    graph = scored.candidates.projection.graph
    again = result.project(graph.weights is not None, scored.repeats)
    assert np.array_equal(again.edges, graph.edges)
    assert np.array_equal(again.weights, graph.weights)
    assert result.hyperedges.degrees(graph.n_nodes).all()
    assert len(result.distinct()) == len(result)


@pytest.mark.parametrize("mode", [{}, {"multiplicity": True}, {"repeats": True}])
@pytest.mark.parametrize(("nodes", "hyperedges"), [(6, 25), (12, 14), (15, 60), (60, 30)])
def test_projects_back_whatever_the_beliefs(mode, nodes, hyperedges, random_hypergraph, guess):
    for seed in range(10):
        truth = random_hypergraph(seed, nodes, hyperedges)
        counts = np.random.default_rng(seed).zipf(1.5, len(truth)).clip(max=10_000)
        scored = guess(replace(truth, counts=counts), seed, **mode)
        assert_projects_back(decode(scored), scored)


@pytest.mark.parametrize("mode", [{}, {"multiplicity": True}, {"repeats": True}])
def test_without_candidates_cliques_stay_whole(mode, score):
    truth = Hypergraph.of([range(40), range(39, 45)])
    result = decode(score(truth.project(**mode), {}, repeats="repeats" in mode))
    assert sorted(result.groups()) == truth.groups()
    assert (result.probabilities >= UNPROPOSED).all()


def test_plain_cover_keeps_the_cut(random_hypergraph, guess):
    scored = guess(random_hypergraph(1), 1)
    assert scored.candidates.sets.take(jaccard_cut(scored)).isin(decode(scored).hyperedges).all()


@pytest.mark.parametrize(("pair", "added"), [(0.05, {"abc"}), (0.3, {"ac", "bc"})])
def test_adds_what_costs_the_least_score(pair, added, score):
    graph = Hypergraph.of(["abc", "de", "fg"]).project()
    result = decode(score(graph, {"ab": 0.9, "abc": 0.05, "ac": pair, "bc": pair}))
    assert set(map("".join, result.groups())) == {"ab", "de", "fg"} | added


def test_four_nodes_are_solved_or_refuted_as_by_brute_force(score, weighted):
    pairs = list(combinations("abcd", 2))
    cliques = [set(c) for size in (2, 3, 4) for c in combinations("abcd", size)]
    holds = np.array([[set(pair) <= clique for pair in pairs] for clique in cliques])
    possible = set(map(tuple, np.array(list(product([0, 1], repeat=11))) @ holds))
    samples = np.random.default_rng(0).integers(1, 5, (60, 6))
    assert 10 < sum(tuple(weights) in possible for weights in samples) < 50
    for weights in samples:
        scored = score(weighted(dict(zip(pairs, weights, strict=True))), {})
        if tuple(weights) in possible:
            assert_projects_back(decode(scored), scored)
        else:
            with pytest.raises(ShyreError, match="no exact cover exists"):
                decode(scored)


def test_too_heavy_an_edge_is_named_in_one_line(score, weighted):
    scored = score(weighted({("café", "two\nlines"): 3}), {})
    with pytest.raises(ShyreError, match=r"'café' and 'two\\nlines' has weight 3.*most 1.*repeats"):
        decode(scored)


def test_running_out_of_effort_is_not_called_a_proof(score, weighted):
    # Each heavy edge needs its triangle, and the two triangles would pass the weight of bc.
    scored = score(weighted({"ab": 2, "ac": 1, "bc": 1, "bd": 2, "cd": 1}), {})
    with pytest.raises(LimitError, match=r"one may exist.*edge between '.' and '.'"):
        decode(scored, effort=1)
    with pytest.raises(ShyreError, match=r"no exact cover exists.*edges around it"):
        decode(scored)


@pytest.mark.parametrize("seed", range(5))
def test_windows_list_every_clique_and_mend_their_edges(seed, random_hypergraph):
    graph = random_hypergraph(seed, nodes=8, hyperedges=10).project(multiplicity=True)
    edges, cliques = window(graph, int(graph.weights.argmax()))
    pairs = list(map(tuple, graph.edges.tolist()))
    subsets = (s for size in range(3, 9) for s in combinations(range(graph.n_nodes), size))
    inside = {subset: set(combinations(subset, 2)) for subset in subsets}
    own = {pairs[edge] for edge in edges}
    assert set(cliques) == {s for s, held in inside.items() if held <= set(pairs) and held & own}
    assert not is_impossible(graph, edges, cliques)
    mended = mend(graph, edges, cliques, Sets.of([]), Prices(Sets.of([]), np.zeros(0), 1.0))
    assert set(shortfall(graph, mended)[edges]) <= {0, 1}


def test_no_window_in_a_large_clique():
    assert window(Hypergraph.of([range(30)]).project(multiplicity=True), 0) is None


@pytest.mark.parametrize("kind", ["multiplicity", "fractional"])
def test_of_a_repaired_graph_the_edges_are_covered_and_the_weights_are_not_met(kind, score):
    graph = Hypergraph.of(["abc", "cdef"]).project(weights=kind)
    scored = score(replace(graph, weights=graph.weights * 7), {"abc": 0.9, "abd": 0.8})
    projection = replace(scored.candidates.projection, pairs=Pairs.of(graph))
    candidates = replace(scored.candidates, projection=projection).first(2)
    scored = replace(scored, candidates=candidates, probabilities=scored.probabilities[:2])
    assert set(map("".join, decode(scored).groups())) == {"abc", "abd", "cdef"}
