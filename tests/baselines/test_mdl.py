from collections import Counter
from itertools import product

import numpy as np
import pytest

from shyre.baselines import BayesianMDL
from shyre.baselines.mdl import Chain, description_length
from shyre.hypergraphs import Hypergraph, maximal_cliques

# What graph-tool 2.45's CliqueState(g, init_max_cliques=False, init_list=...).entropy() gave.
GRAPH_TOOL = [
    (2, "01", 1.38629436),
    (3, "01", 2.48490665),
    (3, "01 12", 3.4136199),
    (3, "012", 2.34340709),
    (3, "01 12 02", 4.86913573),
    (4, "012 23", 6.18620862),
    (4, "012 123", 5.25791195),
    (4, "012 13 23", 7.79160877),
    (4, "012 012 23", 7.97796809),
    (7, "0123 345 01 56", 17.95506208),
    (9, "01234 45 56 67", 20.65581113),
]


@pytest.mark.parametrize(("nodes", "groups", "expected"), GRAPH_TOOL)
def test_description_length_equals_graph_tools(nodes, groups, expected):
    cover = Hypergraph.of(groups.split(), map(str, range(nodes)))
    graph = cover.project()
    largest = maximal_cliques(graph).sizes.max()
    assert description_length(graph, cover.hyperedges, largest) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_the_chain_keeps_a_cover_and_its_length(random_hypergraph, seed):
    graph, rng = random_hypergraph(seed).project(), np.random.default_rng(seed)
    chain = Chain(graph, maximal_cliques(graph))
    for temperature in [1.0, 5.0, 5.0, 1.0, 0.0]:
        change = chain.sweep(temperature, rng)
        running, covers = chain.length, chain.covers
        chain.move_to(chain.present)
        assert running == pytest.approx(chain.length)
        assert (covers == chain.covers).all() and covers.min() >= 1
    assert change <= 0


def test_the_chain_visits_states_in_proportion_to_their_probability():
    graph, rng = Hypergraph.of(["abx", "bcy", "acz"]).project(), np.random.default_rng(0)
    chain, visits, exact = Chain(graph, maximal_cliques(graph)), Counter(), Counter()
    for _ in range(12_000):
        chain.sweep(2.0, rng)
        visits[chain.sizes.sum()] += 1 / 12_000
    for present in product([False, True], repeat=12):
        chain.move_to(np.array(present))
        exact[sum(present)] += chain.covers.all() * np.exp(-chain.length / 2)
    for members, weight in exact.items():
        assert visits[members] == pytest.approx(weight / exact.total(), abs=0.02)


@pytest.mark.parametrize("groups", [["abx", "acz", "bcy"], ["abcd", "ae", "bef"]])
def test_drops_and_trims_cliques_that_others_explain(groups):
    graph = Hypergraph.of(groups, map(str, range(20))).project()
    found = BayesianMDL(sweeps=50).reconstruct(graph).groups()
    assert sorted("".join(sorted(group)) for group in found if len(group) > 1) == groups
