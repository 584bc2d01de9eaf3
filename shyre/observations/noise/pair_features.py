"""What the neighbourhood of a pair of nodes says about whether it is a true edge."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from shyre.features.base import Features, columns
from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.triangles import triangles
from shyre.observations.periods.side_by_side import NODE
from shyre.sampling import Candidates

_TINY = 0.01


@dataclass
class PairFeatures(Features):
    """Features of a pair of nodes in a noisy graph, where each edge counts by its probability.

    - The pair: whether it was seen, its probability so far, its common neighbours, their density
      and resource allocation, and the share of either end's neighbours that they are.
    - The edges to those neighbours: how many triangles they lie in, and how alike their ends are.
    - Either end: its degree, clustering, edges in no triangle, and edges that were not seen.
    - The whole graph: how often pairs with much in common were not seen, and how often seen
      pairs have nothing in common. These tell the level of noise.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        table = candidates.projection.table(_Neighbourhoods)
        return table.rows(table.pairs.graph.edges_of(candidates.sets).members)


@dataclass
class SeenElsewhere(Features):
    """For pairs of a noisy graph with times: how often the other periods show the same pair.

    The columns are the number of those periods, their share of the other periods in which the
    rarer end appears, and the sum of the pair's probabilities there so far.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        rows = candidates.projection.graph.edges_of(candidates.sets).members
        return candidates.projection.table(_elsewhere)[rows]


def _elsewhere(projection: Projection) -> np.ndarray:
    pairs, nodes = projection.pairs, projection.graph.node_data[NODE]
    assert pairs is not None
    same = Sets.from_rows(np.sort(nodes[pairs.graph.edges], axis=1)).unique()[1]
    seen, likely = (np.bincount(same, own)[same] - own for own in (pairs.seen, pairs.probabilities))
    active = np.bincount(nodes)[nodes][pairs.graph.edges].min(axis=1)
    return columns(seen, seen / np.maximum(active - 1, 1), likely.clip(min=0))


class _Neighbourhoods:
    """Sums over the neighbourhoods of all pairs, from which :meth:`rows` makes their features."""

    def __init__(self, projection: Projection) -> None:
        assert projection.pairs is not None
        self.pairs = pairs = projection.pairs
        live = pairs.probabilities > 0
        graph, weights = pairs.where(live), pairs.probabilities[live]
        self.degrees = degrees = graph.incident.sum(weights)
        shared = triangles(graph, graph.edges, weights).shared + 1
        low, high = np.sort(degrees[graph.edges].T - weights, axis=0) + 1
        ties = columns(np.log(shared), 1 / shared, shared / high, shared / low)
        self.sums = triangles(graph, pairs.graph.edges, weights, ties)
        wedges = (degrees**2 - graph.incident.sum(weights**2)).clip(min=_TINY)
        self.nodes = columns(
            (graph.incident.sum(weights * (shared - 1)) / wedges).clip(max=1),
            graph.incident.sum(weights * np.exp(3 - 3 * shared)),
            graph.incident.sum(weights * ~pairs.seen[live]),
            graph.neighbours.sum(degrees) / graph.degrees.clip(min=1),
        )
        self.whole = self._noise_measures()

    def rows(self, ids: np.ndarray) -> np.ndarray:
        ends, own = self.pairs.graph.edges[ids], self.pairs.probabilities[ids]
        ends = np.take_along_axis(ends, np.argsort(self.degrees[ends], axis=1), axis=1)
        others = (self.degrees[ends] - own[:, None]).clip(min=_TINY)
        count, allocation, weaker, stronger, best, density = (column[ids] for column in self.sums)
        each = count.clip(min=_TINY)[:, None]
        parts = [
            columns(self.pairs.seen[ids], own, logit(own).clip(-9, 9) + 10),
            columns(count, np.exp(-count), allocation, density, np.exp(-others[:, 0])),
            *(others, each / others, (others - each).clip(min=0)),
            *(weaker / each, stronger / each, best, weaker[:, 1:2]),
            (1 + each) / np.exp(weaker[:, :1] / each),
            self.nodes[ends].reshape(len(ids), 2 * self.nodes.shape[1]),
            np.tile(self.whole, (len(ids), 1)),
        ]
        return np.concatenate(parts, axis=1, dtype=np.float32)

    def _noise_measures(self) -> np.ndarray:
        pairs, count = self.pairs, self.sums.shared
        low, high = np.sort(self.degrees[pairs.graph.edges].T - pairs.probabilities, axis=0)
        weights = 1 / (1 + low.clip(min=0))  # so that a large group counts as much as its nodes

        def percent(part: np.ndarray, among: np.ndarray) -> float:
            return 100 * weights[part & among].sum() / (weights[among].sum() + 1)

        close = [count > np.maximum(1.5, 0.95 * low), count > np.maximum(1.5, 0.7 * high)]
        close.append(count > np.maximum(3.5, 0.85 * high))
        unseen = [percent(~pairs.seen, among) for among in close]
        bare = [percent(count < 0.5, among) for among in (pairs.seen, pairs.seen & (low > 2.5))]
        return np.array([*unseen, *bare, self.degrees.sum() / max(len(self.degrees), 1)])
