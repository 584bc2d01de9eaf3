from itertools import combinations, product

import numpy as np
import pytest

from shyre.decoding import JaccardDecoder, ThresholdDecoder
from shyre.decoding.cuts import jaccard_cut
from shyre.hypergraphs import Hypergraph


def names(hypergraph):
    return set(map("".join, hypergraph.groups()))


@pytest.mark.parametrize("seed", range(20))
def test_cut_maximises_its_formula(seed, score):
    rng = np.random.default_rng(seed)
    p, missed = (rng.random(10) ** 2).round(1), 3 * rng.random()  # rounding makes ties
    given = dict(zip(combinations("abcde", 2), p, strict=True))
    cut = jaccard_cut(score(Hypergraph.of(["abcde"]).project(), given, missed=missed))

    def score(masks):
        return masks @ p / (p.sum() + missed + masks.sum(axis=-1) - masks @ p)

    assert score(cut) == pytest.approx(score(np.array(list(product([0, 1], repeat=10)))).max())


def test_threshold_is_the_papers_even_with_weights(score):
    graph = Hypergraph.of(["abc"]).project(multiplicity=True)
    scored, decoder = score(graph, {"abc": 0.5, "ab": 0.51}), ThresholdDecoder()
    assert names(decoder.decode(decoder.revise(scored), None)) == {"ab"}


def test_weights_overrule_the_head_in_revise_and_not_in_the_cut(score):
    graph = Hypergraph.of(["abc", "ab"]).project(multiplicity=True)
    scored, decoder = score(graph, {"abc": 0.9, "bc": 0.7, "ac": 0.1}), JaccardDecoder(seconds=0)
    assert names(decoder.decode(scored, None)) == {"abc", "ab", "bc"}
    assert names(decoder.decode(decoder.revise(scored), None)) == {"abc", "ab"}
    assert JaccardDecoder(rounds=0).revise(scored) is scored


def test_weights_reveal_a_hyperedge_that_is_no_candidate(score):
    graph = Hypergraph.of(["abcdefg", "bcdef"]).project(multiplicity=True)
    scored = score(graph, {"abcdefg": 0.95, "bc": 0.02})
    revised = JaccardDecoder().revise(scored)
    assert revised.candidates is scored.candidates
    assert len(revised.probabilities) == len(scored.probabilities)
    assert names(revised.revealed) == {"bcdef"}
    assert revised.missed == revised.revealed.probabilities.sum()
    assert names(JaccardDecoder().decode(revised, None)) == {"abcdefg", "bcdef"}


def test_impossible_weights_still_give_probabilities(score, weighted):
    graph = weighted({"ab": 10**12, "bc": 5000, "ac": 1})
    revised = JaccardDecoder().revise(score(graph, {"abc": 0.3, "ac": 0.3}))
    assert revised.probabilities[0] > 0.3 > revised.probabilities[1] > 0


def test_the_second_aim_takes_a_doubtful_triple_among_sure_pairs_and_nothing_else(score):
    graph = Hypergraph.of(
        ["abc", "def", "ghi", *zip(range(20), range(1, 21), strict=True)]
    ).project()
    scored = score(graph, {"abc": 0.35, "def": 0.35, "ghi": 0.02, "ab": 0.35})

    def larger_groups(larger):
        found = JaccardDecoder(larger=larger).decode(scored, None).groups()
        return {"".join(group) for group in found if isinstance(group[0], str)}

    assert larger_groups(0) == set()
    assert larger_groups(0.25) == {"abc", "def"}
