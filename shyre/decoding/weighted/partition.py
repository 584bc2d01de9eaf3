"""Distinct cliques that add up to every edge's weight, or the reason why there are none."""

import numpy as np

from shyre.decoding.weighted.prices import Prices
from shyre.decoding.weighted.search import FIRST_FINE, search, shortfall, step_limit
from shyre.decoding.weighted.windows import is_impossible, mend, window
from shyre.errors import LimitError, ShyreError
from shyre.hypergraphs import Graph, Sets
from shyre.hypergraphs.plausible import too_heavy

_SLOWEST_RISE, _FASTEST_RISE = 0.1, 1.0
_FIRST_WINDOW_ROUND = 2
_WINDOWS = 8
_ADVICE = "if the weights count repeated hyperedges, use --weights repeats"


def partition(
    graph: Graph, cut: Sets, prices: Prices, effort: int, rng: np.random.Generator
) -> Sets:
    """Return distinct cliques of two or more nodes that add up to every edge's weight.

    The local search starts from ``cut``, and runs for at most ``effort`` rounds.

    Raises:
        ShyreError: if it is proven that there are no such cliques.
        LimitError: if none were found.
    """
    under = prices.projection.under_rules if prices.projection else ""
    if heavy := too_heavy(graph):
        raise ShyreError(f"no exact cover exists: {heavy}; {_ADVICE}")
    chosen, fines = cut.take(cut.sizes > 2), np.full(graph.n_edges, FIRST_FINE)
    steps = step_limit(graph)
    for turn in range(1, effort + 1):
        # Slow fines stay nearer to the probabilities, and fast ones end sooner.
        rise = min(_SLOWEST_RISE * turn**2, _FASTEST_RISE)
        chosen = search(graph, chosen, prices, fines, rise, steps, int(rng.integers(1 << 62)))
        if not (kept := prices.allows(chosen)).all():
            chosen, prices = chosen.take(kept), prices.listing(chosen.take(~kept))
        # At the powers of two only, so that hopeless windows take little of the time.
        if turn >= _FIRST_WINDOW_ROUND and turn.bit_count() == 1:
            chosen = _settle(graph, chosen, prices, fines, under)
        if not len(broken := _broken(graph, chosen, prices)):
            pairs = Sets.from_rows(graph.edges[shortfall(graph, chosen) == 1])
            return Sets.concatenate([chosen, pairs])
    raise LimitError(
        f"no exact cover was found{under} in {effort} rounds of search, though one may "
        f"exist: {len(broken):,} of the weights are not met, such as that of "
        f"{graph.edge_name(broken[fines[broken].argmax()])}; raise the decoder's effort, do "
        f"without --exact-cover or, {_ADVICE}"
    )


def _broken(graph: Graph, chosen: Sets, prices: Prices) -> np.ndarray:
    """Return the ids of the edges covered too often, or short by more than their pair can add.

    A pair adds 1 if the rules allow it, and otherwise nothing.
    """
    left = shortfall(graph, chosen)
    return np.flatnonzero((left < 0) | (left > prices.allows(Sets.from_rows(graph.edges))))


def _settle(graph: Graph, chosen: Sets, prices: Prices, fines: np.ndarray, under: str) -> Sets:
    """Return ``chosen`` after integer programs around the broken edges with the highest fines.

    Raises ``ShyreError`` if one proves that no exact cover exists. ``under`` names any rules, for
    that message.
    """
    tried = np.zeros(graph.n_edges, bool)
    for _ in range(_WINDOWS):
        broken = _broken(graph, chosen, prices)
        broken = broken[~tried[broken]]
        if not len(broken):
            break
        edge = int(broken[fines[broken].argmax()])
        tried[edge] = True
        if (found := window(graph, edge)) is None:
            continue
        edges, cliques = found[0], found[1].take(prices.allows(found[1]))
        tried[edges] = True
        mended = mend(graph, edges, cliques, chosen, prices) if len(cliques) else chosen
        if mended is chosen and (not len(cliques) or is_impossible(graph, edges, cliques, prices)):
            raise ShyreError(
                f"no exact cover exists{under}: no distinct hyperedges add up to the "
                f"weights of {graph.edge_name(edge)} and the edges around it; {_ADVICE}"
            )
        chosen = mended
    return chosen
