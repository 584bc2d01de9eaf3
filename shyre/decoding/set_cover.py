"""Weighted set cover: the cheapest sets that together hold every element."""

import numpy as np

from shyre.hypergraphs import Sets
from shyre.kernels import kernel, long_kernel

_SWEEPS = 4
_STEP = 0.9


def cheap_cover(sets: Sets, costs: np.ndarray) -> np.ndarray:
    """Return a mask of sets that cover all the sets' elements at a low cost, with none redundant.

    Sets are taken greedily, by new elements per cost. Then any set is swapped in that makes sets of
    a higher total cost redundant. ``costs`` must be positive. The time is linear in the members.
    """
    order = np.argsort(costs, kind="stable")
    ranked, universe = sets.take(order), int(sets.members.max(initial=-1)) + 1
    state = (np.zeros(len(sets), bool), np.zeros(len(sets), np.int64))
    tallies = (np.zeros(universe, np.int64), np.zeros(universe, np.int64))
    ratios = ranked.sizes / costs[order]
    _cover((ranked.members, ranked.offsets, *state, *tallies), costs[order], ratios)
    return state[0][np.argsort(order)]


@kernel
def _flip(state: tuple, row: int) -> None:
    """Take or drop a set. ``alone`` counts the elements that a taken set is the only one to hold.

    ``holder`` is the XOR of an element's holders, so it names the holder when there is one.
    """
    members, offsets, taken, alone, held, holder = state
    taken[row] = not taken[row]
    for i in range(offsets[row], offsets[row + 1]):
        element = members[i]
        if held[element] == 1:
            alone[holder[element]] -= 1
        held[element] += 1 if taken[row] else -1
        holder[element] ^= row
        if held[element] == 1:
            alone[holder[element]] += 1


@long_kernel
def _cover(state: tuple, costs: np.ndarray, ratios: np.ndarray) -> None:
    members, offsets, taken, alone, held, holder = state
    # A bar that falls by steps stands in for a heap. Ratios only fall, so old ones are bounds.
    bar = np.inf
    while bar > 0:
        best = 0.0
        for row in range(len(costs)):
            if ratios[row] >= bar:
                new = 0
                for i in range(offsets[row], offsets[row + 1]):
                    new += held[members[i]] == 0
                ratios[row] = new / costs[row]
                if ratios[row] >= bar:
                    _flip(state, row)
                    ratios[row] = 0
            best = max(best, ratios[row])
        bar = _STEP * best

    dropped = np.empty(len(costs), np.int64)
    for sweep in range(_SWEEPS + 1):
        for row in range(len(costs) - 1, -1, -1):
            if taken[row]:
                if alone[row] == 0:
                    _flip(state, row)
            elif 0 < sweep < _SWEEPS:
                _flip(state, row)
                count, saved = 0, 0.0
                for i in range(offsets[row], offsets[row + 1]):
                    other = holder[members[i]] ^ row
                    if held[members[i]] == 2 and alone[other] == 0:
                        _flip(state, other)
                        dropped[count] = other
                        count += 1
                        saved += costs[other]
                if saved <= costs[row]:
                    _flip(state, row)
                    for i in range(count):
                        _flip(state, dropped[i])
