"""Which groups recur in the periods of a graph, and the sampler that proposes them."""

from dataclasses import dataclass

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.covers import edge_cover, essential_parts, weight_partition
from shyre.hypergraphs.projection import Projection
from shyre.hypergraphs.sets import Sets
from shyre.kernels import in_threads
from shyre.observations.periods.appearances import Appearances
from shyre.observations.periods.side_by_side import NODE, PERIOD, is_side_by_side
from shyre.sampling.widening import WideningSampler

_COVERS, _NOISE = 4, 0.4
_PAIRS_PER_EDGE, _FEWEST_PAIRS = 40, 1_000_000


@dataclass(frozen=True, eq=False)
class Recurrence:
    """The appearances of the groups that may recur, in every period where they are cliques.

    The groups are all edges, and the cliques that four random clique covers take in any period.

    Attributes:
        cliques: the appearances, over the graph's nodes. The graph's edges come first.
        groups: for each appearance, an id that it shares with the others of its group.
        taken: for each appearance, the share of the covers that take it.
    """

    cliques: Sets
    groups: np.ndarray
    taken: np.ndarray


def appearances(projection: Projection) -> Appearances:
    """Return the index of a graph of periods side by side. Refuse a graph without periods."""
    graph = projection.graph
    if not is_side_by_side(graph):
        raise ShyreError("this sampler or feature set is for a model that is trained with times")
    return Appearances(graph, graph.node_data[NODE], graph.node_data[PERIOD])


def recurrence(projection: Projection) -> Recurrence:
    """Cover the graph with cliques four times, and find every appearance of those groups.

    The appearances hold at most 40 pairs for each edge, or a million if that is more. Past that,
    the groups that the covers take in the smallest share of their periods are left out.
    """
    graph, index = projection.graph, projection.table(appearances)
    order = projection.cliques_on_edge

    def cover(turn: int) -> Sets:
        rng = np.random.default_rng(turn)
        if graph.multiplicities is not None and turn % 2:
            return weight_partition(graph, order, rng, _NOISE)
        cliques = edge_cover(graph, order, rng, _NOISE)
        return essential_parts(graph, cliques) if turn == 2 else cliques

    covers = Sets.concatenate(in_threads(cover, range(_COVERS)))
    groups, of_cover = covers.take(covers.sizes > 2).relabel(graph.node_data[NODE]).unique()
    periods = index.periods_of(groups)
    ranked = np.argsort(periods.sizes / np.bincount(of_cover, minlength=len(groups)), kind="stable")
    pairs = np.cumsum((periods.sizes * groups.sizes * (groups.sizes - 1) // 2)[ranked])
    kept = ranked[pairs <= max(_PAIRS_PER_EDGE * graph.n_edges, _FEWEST_PAIRS)]
    groups, periods = groups.take(kept), periods.take(kept)
    cliques = Sets.concatenate([Sets.from_rows(graph.edges), index.cliques(groups, periods)])
    taken = np.bincount(covers.positions_in(cliques) + 1, minlength=len(cliques) + 1)[1:]
    numbers = np.append(index.pair_of, index.summed.n_edges + periods.owners)
    return Recurrence(cliques, numbers, (taken / _COVERS).astype(np.float32))


@dataclass
class RecurringSampler(WideningSampler):
    """Adds the groups of each period's clique covers in every period where they are cliques."""

    def further(self, projection: Projection) -> Sets:
        cliques = projection.table(recurrence).cliques
        return cliques.take(cliques.sizes > 2)
