import numpy as np
import pytest

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Graph, Projection, Sets
from shyre.hypergraphs.certain import certain_hyperedges
from shyre.sampling import Candidates


@pytest.fixture(scope="session")
def score():
    """A function from a graph and `{labels: probability}` to those and the certain candidates."""

    def make(graph, given, **settings):
        ids = {label: i for i, label in enumerate(graph.labels)}
        chances = {tuple(sorted(ids[label] for label in group)): p for group, p in given.items()}
        sure = certain_hyperedges(graph)
        chances |= dict.fromkeys(sure, 1.0)
        sets, projection = Sets.of(chances), Projection.of(graph, np.random.default_rng(0))
        flags = (sets.isin(projection.cliques), sets.isin(sure))
        candidates = Candidates(projection, sets, np.ones((len(sets), 1)), *flags)
        return ScoredCandidates(candidates, np.array(list(chances.values()), float), **settings)

    return make


@pytest.fixture(scope="session")
def guess(score):
    """Random scores for random parts of a hypergraph's hyperedges, which leave edges bare."""

    def make(truth, seed, multiplicity=False, repeats=False):
        rng = np.random.default_rng(seed)
        parts = [[v for v in group if rng.random() < 0.8] for group in 2 * truth.groups()]
        given = {tuple(part): rng.random() ** 2 for part in parts if part}
        return score(truth.project(multiplicity, repeats), given, missed=1.0, repeats=repeats)

    return make


@pytest.fixture(scope="session")
def weighted():
    """A function from `{pair of labels: weight}` to a graph."""

    def make(weights):
        labels = sorted({label for pair in weights for label in pair})
        pairs = [[labels.index(label) for label in pair] for pair in weights]
        return Graph.from_pairs(np.array(pairs), labels, np.array(list(weights.values())))

    return make
