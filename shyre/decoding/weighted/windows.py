"""Integer programs around one edge: they meet the weights there, or prove that nothing can."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from shyre.decoding.weighted.highs import milp
from shyre.decoding.weighted.prices import Prices
from shyre.decoding.weighted.search import shortfall
from shyre.hypergraphs import Graph, Sets

_MOST_CLIQUES = 1500
_MOST_NODES = 50
_INFEASIBLE = 2


def window(graph: Graph, edge: int) -> tuple[np.ndarray, Sets] | None:
    """Return a *window* around ``edge``: a part of the graph small enough to solve exactly.

    The window grows through shared cliques for as long as those are few enough to list.

    Returns:
        The ids of its edges, and all cliques of three or more nodes on them. None if ``edge`` alone
        has too many cliques.
    """
    edges, waiting, seen = [], [edge], {edge}
    cliques: set[tuple[int, ...]] = set()
    for current in waiting:
        u, v = graph.edges[current].tolist()
        common = np.intersect1d(graph.neighbours[u], graph.neighbours[v], assume_unique=True)
        new = set(islice(_extensions(graph, (u, v), common), _MOST_CLIQUES + 1)) - cliques
        if len(cliques | new) > _MOST_CLIQUES:
            break
        edges.append(current)
        cliques |= new
        reached = set(graph.edges_of(Sets.of(new)).members.tolist()) - seen
        seen |= reached
        waiting += sorted(reached)
    return (np.array(edges), Sets.of(sorted(cliques))) if edges else None


def _extensions(
    graph: Graph, clique: tuple[int, ...], common: np.ndarray
) -> Iterator[tuple[int, ...]]:
    """Yield every clique that extends ``clique`` by some of its ``common`` neighbours.

    The order keeps the recursion shallow.
    """
    for i, node in enumerate(common.tolist()):
        yield (larger := tuple(sorted((*clique, node))))
        earlier = np.intersect1d(common[:i], graph.neighbours[node], assume_unique=True)
        yield from _extensions(graph, larger, earlier)


def is_impossible(
    graph: Graph, edges: np.ndarray, cliques: Sets, prices: Prices | None = None
) -> bool:
    """Return True if it is proven that no choice of ``cliques`` meets the weights of ``edges``.

    A choice may not exceed the weight of any other edge either.

    Args:
        prices: they say which pairs may make up a weight. By default all may.
    """
    assert graph.weights is not None
    low, pairs = np.zeros(graph.n_edges), Sets.from_rows(graph.edges[edges])
    low[edges] = graph.weights[edges] - (prices.allows(pairs) if prices else 1)
    inside, free = graph.edges_of(cliques), np.zeros(len(cliques))
    return _solve(inside, edges, free, low, graph.weights).status == _INFEASIBLE


def mend(graph: Graph, edges: np.ndarray, cliques: Sets, chosen: Sets, prices: Prices) -> Sets:
    """Return ``chosen`` with a window's ``cliques`` chosen anew to meet the weights of ``edges``.

    If no such choice is found, it returns ``chosen`` itself.
    """
    kept, of_pair = chosen.take(~chosen.isin(cliques)), prices.of(Sets.from_rows(graph.edges))
    left, now, paired = shortfall(graph, kept), shortfall(graph, chosen), of_pair < np.inf
    now[edges] = 0  # outside the window, a miss may stay as large as it is
    low, high = left - np.maximum(now, paired), left - np.minimum(now, 0)
    inside = graph.edges_of(cliques)
    costs = prices.of(cliques) - inside.sum(np.where(paired, of_pair, 0))
    found = _solve(inside, edges, costs, low, high).x
    return chosen if found is None else Sets.concatenate([kept, cliques.take(found > 0.5)])


def _solve(
    inside: Sets, edges: np.ndarray, costs: np.ndarray, low: np.ndarray, high: np.ndarray
) -> Any:
    """Pick cliques so that ``edges``, and those in any, are covered ``low`` to ``high`` times."""
    rows = np.union1d(inside.members, edges)
    covers = (inside.matrix(len(low)).T[rows], low[rows], high[rows])
    # A limit on nodes, unlike one on time, gives the same answer on every machine.
    options = {"node_limit": _MOST_NODES, "mip_rel_gap": 0.05}
    return milp(costs, constraints=covers, integrality=1, bounds=(0, 1), options=options)
