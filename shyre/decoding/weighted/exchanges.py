"""Random changes to a hypergraph that leave its totals met no worse."""

from collections.abc import Iterator

import numpy as np

from shyre.decoding.weighted.demands import Demands
from shyre.hypergraphs import Sets
from shyre.kernels import kernel, long_kernel, mix

_MOST_CHANGES = 256  # in one exchange
_TINY = 1e-7


def exchanged(
    demands: Demands,
    pool: Sets,
    p: np.ndarray,
    start: np.ndarray,
    certain: np.ndarray,
    rng: np.random.Generator,
    offered: np.ndarray | None = None,
) -> Iterator[np.ndarray]:
    """Yield random variations of ``start`` without end, as counts for the sets of ``pool``.

    Each set that ``start`` lacks is offered with its probability ``p``. It pushes out hyperedges
    that leave it no room in the sums, improbable ones most readily and ``certain`` ones never, and
    other sets fill the room that those free. The exchange is undone if the sums are then missed by
    more than before.

    A single node that adds to no sum takes no part, and is drawn with its probability. One that has
    a sum of its own (see ``Demands.own_sums``) takes no part either, and tops that sum up.

    Args:
        offered: a mask of sets to offer ten times each, in place of the random offers. An exchange
            is then kept only if the sums are missed by less.
    """
    matrix, least = demands.matrix(pool), certain.astype(np.int64)
    own = np.where(pool.sizes == 1, demands.own_sums[pool.members[pool.offsets[:-1]]], -1)
    fills, most = own >= 0, 2**62 if demands.repeats else 1
    traded = ~fills & (matrix.count_nonzero(axis=0) > 0)
    matrix = matrix[:, traded]
    left, slack = demands.targets - matrix @ start[traded], demands.slack.copy()
    # The other hyperedges may fall short of a node's own sum by what the node alone can add.
    rows = own[fills]
    low, high = least[fills], np.minimum(demands.targets[rows], most)
    left[rows] -= (low + high) / 2
    slack[rows] += (high - low) / 2
    by_set = (matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data, slack)
    transposed = matrix.tocsr()
    by_sum = (transposed.indptr.astype(np.int64), transposed.indices.astype(np.int64))
    bounds = (least[traded], most, _TINY if offered is None else -_TINY)
    while True:
        counts = (rng.random(len(p)) < p).astype(np.int64)
        taken, rest = start[traded].astype(np.int64), left.copy()
        offers = rng.permutation(np.flatnonzero(counts[traded] > taken))
        if offered is not None:
            offers = np.tile(rng.permutation(np.flatnonzero(offered[traded])), 10)
        seed = int(rng.integers(2**62))
        _exchange(by_set, by_sum, bounds, p[traded], offers, seed, (taken, rest))
        counts[traded] = taken
        counts[fills] = np.rint(rest[rows] + (low + high) / 2).clip(low, high)
        yield counts


@kernel
def _add(by_set: tuple, state: tuple, column: int, amount: int) -> float:
    """Change a set's count. Return the rise in the amount by which the sums are missed."""
    offsets, sums, shares, slack = by_set
    counts, left = state
    rise = 0.0
    counts[column] += amount
    for i in range(offsets[column], offsets[column + 1]):
        rise -= max(abs(left[sums[i]]) - slack[sums[i]], 0)
        left[sums[i]] -= amount * shares[i]
        rise += max(abs(left[sums[i]]) - slack[sums[i]], 0)
    return rise


@long_kernel
def _exchange(
    by_set: tuple,
    by_sum: tuple,
    bounds: tuple,
    p: np.ndarray,
    offers: np.ndarray,
    seed: int,
    state: tuple,
) -> None:
    """Try each of the offers. ``state``, the counts and what is left of each sum, changes."""
    offsets, sums, shares, slack = by_set
    holder_offsets, holders = by_sum
    least, most, allowed_rise = bounds
    counts, left = state
    changed, amounts = np.empty(_MOST_CHANGES, np.int64), np.empty(_MOST_CHANGES, np.int64)
    for offer in offers:
        if counts[offer]:
            continue
        changed[0], amounts[0], used, turn = offer, 1, 1, 0
        rise = _add(by_set, state, offer, 1)
        # The sums of a set that came in may be overfull, and those of one that left, unmet.
        while turn < used:
            column, amount = changed[turn], -amounts[turn]
            turn += 1
            for row in sums[offsets[column] : offsets[column + 1]]:
                while amount * left[row] > slack[row] and used < _MOST_CHANGES:
                    pick, total = -1, 0.0
                    for other in holders[holder_offsets[row] : holder_offsets[row + 1]]:
                        if amount < 0:
                            open_ = other != offer and counts[other] > least[other]
                            chance = 1.001 - p[other] * (counts[other] == 1)
                        else:
                            i, stop = offsets[other], offsets[other + 1]
                            while i < stop and shares[i] <= left[sums[i]] + slack[sums[i]]:
                                i += 1
                            open_, chance = i == stop and counts[other] < most, p[other]
                        if open_:
                            total, seed = total + chance, seed + 1
                            pick = other if mix(seed) / 2.0**63 * total < chance else pick
                    if pick < 0:
                        break
                    changed[used], amounts[used] = pick, amount
                    used += 1
                    rise += _add(by_set, state, pick, amount)
        if rise > allowed_rise:
            for turn in range(used):
                _add(by_set, state, changed[turn], -amounts[turn])
