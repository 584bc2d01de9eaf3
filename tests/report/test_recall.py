import numpy as np
import pytest

from shyre.hypergraphs import Projection
from shyre.report.recall import Side, recall_curves
from shyre.sampling import GreedySampler
from shyre.sampling.cells import cells
from shyre.sampling.greedy import greedy_order


def side_of(hypergraph):
    hypergraph = hypergraph.compact()
    projection = Projection.of(hypergraph.project(), np.random.default_rng(0))
    return Side(projection, hypergraph.hyperedges, cells(projection, hypergraph.hyperedges))


@pytest.mark.parametrize("seed", range(4))
def test_the_curves_are_what_the_greedy_sampler_draws(random_hypergraph, seed):
    train, query = (side_of(random_hypergraph(s, 30, 20, 4)) for s in (seed, seed + 100))
    curves = recall_curves(train, query)
    order = greedy_order(train.cells, len(train.hyperedges))
    for budget in np.cumsum([cell.size for cell, _ in order])[2:5]:
        sampler = GreedySampler(int(budget)).fit(train.projection, train.hyperedges)
        for name, side in (("training", train), ("query", query)):
            drawn = sampler.propose(side.projection, np.random.default_rng(0))[1]
            plotted = np.interp(budget, *curves[f"Algorithm 1, {name}"])
            assert plotted == pytest.approx(side.hyperedges.isin(drawn).mean())
    assert curves["small, query"][1].max() <= (query.hyperedges.sizes <= 2).mean()
