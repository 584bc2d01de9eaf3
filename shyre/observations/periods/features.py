"""What the other periods of a graph say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import MINIMUM, Features, columns, flat, summarise
from shyre.hypergraphs import Projection
from shyre.observations.periods.recurrence import appearances, recurrence
from shyre.observations.periods.side_by_side import LENGTH, NODE, PERIOD
from shyre.sampling import Candidates


@dataclass
class PeriodFeatures(Features):
    """Features of how a candidate and its edges recur in the other periods.

    They are the candidate's row of :func:`elsewhere`, or zeros if it has none; summaries of
    :func:`pair_recurrence` over its edges; and measures of the whole graph.
    """

    OF_CLIQUES = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection = candidates.projection
        (hashes, rows), wanted = projection.table(_by_hash), candidates.sets.hashes()
        place = np.searchsorted(hashes[:-1], wanted)
        own = projection.table(elsewhere)[np.where(hashes[place] == wanted, rows[place], -1)]
        pairs = flat(summarise(projection.table(pair_recurrence), candidates.edges))
        whole = np.tile(projection.table(_texture), (len(candidates), 1))
        return np.concatenate([own, pairs, whole], axis=1, dtype=np.float32)


@dataclass
class UnitFeature(Features):
    """Whether the times only number the periods, and so do not say how long one lasts."""

    OF_CLIQUES = OF_GRAPH = True

    def compute(self, candidates: Candidates) -> np.ndarray:
        numbered = candidates.projection.graph.node_data[LENGTH][:1].sum() <= 1
        return np.full((len(candidates), 1), numbered, np.float32)


def elsewhere(projection: Projection) -> np.ndarray:
    """Return 13 features for each appearance in the graph's ``recurrence``, and a last row of 0.

    An *appearance* is a group in a period where it is a clique. It is *plain* if one of its edges
    has no common neighbour outside it, so that no larger clique holds it. A row has:

    - over the group's other appearances: their number, how many are plain, how many are maximal
      cliques, the sum of ``1 / (1 + outside neighbours)``, and how often the covers take them;
    - those five again, as shares of the other periods in which its rarest edge appears;
    - the reciprocal distance, in periods, to its nearest other appearance and nearest plain one;
    - how often the covers take it here.
    """
    graph, found = projection.graph, projection.table(recurrence)
    index, sets = projection.table(appearances), found.cliques
    of_edge = columns(graph.common_neighbours, index.periods_of_pair.sizes[index.pair_of])
    shared, rarest = summarise(of_edge, graph.edges_of(sets))[:, MINIMUM].T
    outside = shared - (sets.sizes - 2)
    signs = (np.ones(len(sets)), outside == 0, sets.isin(projection.cliques), 1 / (1 + outside))
    table = np.zeros((len(sets) + 1, 13), np.float32)
    for column, sign in enumerate([*signs, found.taken]):
        others = (np.bincount(found.groups, sign)[found.groups] - sign).clip(min=0)
        table[:-1, column], table[:-1, 5 + column] = others, others / np.maximum(rarest - 1, 1)
    periods = graph.node_data[PERIOD][sets.members[sets.offsets[:-1]]]
    keys = found.groups.astype(np.int64) << 32 | periods
    table[:-1, 10], table[:-1, 11] = nearness(keys, keys), nearness(keys, keys[outside == 0])
    table[:-1, 12] = found.taken
    return table


def pair_recurrence(projection: Projection) -> np.ndarray:
    """Return ``(edges, 4)``, features of each edge in the other periods.

    They are ``log(1 + n)`` for the ``n`` other periods in which its pair appears, their share of
    the other periods of its rarer end, the share of them in which it lies in no triangle, and one
    over the distance to the nearest.
    """
    graph, own = projection.graph, projection.table(elsewhere)[: projection.graph.n_edges]
    nodes = graph.node_data[NODE]
    active = np.bincount(nodes)[nodes][graph.edges].min(axis=1)
    share = own[:, 0] / np.maximum(active - 1, 1)
    return columns(np.log1p(own[:, 0]), share, own[:, 6], own[:, 10])


def nearness(keys: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Return ``1 / distance`` from each appearance to its group's nearest other one in ``among``.

    Both arrays hold keys ``group << 32 | period``. The value is 0 where there is no other.
    """
    among = np.concatenate([[-(1 << 62)], np.sort(among), [1 << 62]])
    after, before = np.searchsorted(among, keys, "right"), np.searchsorted(among, keys) - 1
    distance = np.minimum(among[after] - keys, keys - among[before])
    return np.where(distance < 1 << 31, 1 / distance, 0)


def _by_hash(projection: Projection) -> tuple[np.ndarray, np.ndarray]:
    hashes = projection.table(recurrence).cliques.hashes()
    order = np.argsort(hashes)
    return np.append(hashes[order], -1), np.append(order, -1)


def _texture(projection: Projection) -> np.ndarray:
    """Return the features of the whole graph, which every candidate gets.

    They say how the edges, the edges in triangles and the covers' larger groups each recur on
    average, and whether a period lasts over half a minute, and over ten minutes. In single moments
    a triangle is one group and lasts, while in longer periods its pairs come and go by themselves.
    """
    graph, found = projection.graph, projection.table(recurrence)
    rows = projection.table(elsewhere)[:-1, [0, 5, 6, 10, 11]]
    rows[:, 0] = np.log1p(rows[:, 0])
    edges, larger = rows[: graph.n_edges], rows[(found.taken > 0.5) & (found.cliques.sizes > 2)]
    kinds = (edges, edges[graph.common_neighbours > 0], larger)
    means = (each.sum(axis=0, dtype=float) / max(len(each), 1) for each in kinds)
    return np.concatenate([*means, graph.node_data[LENGTH].max(initial=0) > np.array([30, 600])])
