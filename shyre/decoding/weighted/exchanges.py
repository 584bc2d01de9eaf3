"""Random changes to a hypergraph that leave the weights met no worse."""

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
    """An endless series of counts for the cliques of ``pool``, each a variation of ``start``.

    Each clique that ``start`` lacks is offered with its probability ``p``. It pushes out the
    doubtful hyperedges that leave it no room, and other cliques fill the weight that those free.
    The exchange is undone if the weights are then missed by more than before.

    Single nodes take no part. Each is drawn with its probability, or makes up its node's count.

    Args:
        offered: a mask of cliques to offer in place of that, ten times each. An exchange is then
            kept only if the sums are missed by less.
    """
    single, most = pool.sizes == 1, 2**62 if demands.repeats else 1
    by_clique = demands.matrix(pool.take(~single)).tocsc()
    by_sum, least = by_clique.tocsr(), certain.astype(np.int64)
    arrays = (
        *(part.astype(np.int64) for part in (by_clique.indptr, by_clique.indices)),
        by_clique.data,
        *(part.astype(np.int64) for part in (by_sum.indptr, by_sum.indices)),
    )
    left, slack = demands.targets - by_clique @ start[~single], demands.slack.copy()
    if counted := demands.graph.node_counts is not None:
        # The larger hyperedges may fall short of a node's count by what a single node can add.
        rows = demands.graph.n_edges + pool.take(single).members
        low, high = least[single], np.minimum(demands.targets[rows], most)
        left[rows] -= (low + high) / 2
        slack[rows] += (high - low) / 2
    while True:
        counts = (rng.random(len(p)) < p).astype(np.int64)
        larger, rest = start[~single].astype(np.int64), left.copy()
        offers = rng.permutation(np.flatnonzero(counts[~single] > larger))
        if offered is not None:
            offers = np.tile(rng.permutation(np.flatnonzero(offered[~single])), 10)
        rules = (
            least[~single],
            most,
            _TINY if offered is None else -_TINY,
            int(rng.integers(2**62)),
        )
        _exchange(*arrays, slack, p[~single], *rules, offers, larger, rest)
        counts[~single] = larger
        if counted:
            counts[single] = np.rint(rest[rows] + (low + high) / 2).clip(low, high)
        yield counts


@kernel
def _add(
    offsets: np.ndarray,
    sums: np.ndarray,
    shares: np.ndarray,
    slack: np.ndarray,
    clique: int,
    amount: int,
    counts: np.ndarray,
    left: np.ndarray,
) -> float:
    """Change a count. Return the rise in the total by which the sums are missed."""
    rise = 0.0
    counts[clique] += amount
    for i in range(offsets[clique], offsets[clique + 1]):
        rise -= max(abs(left[sums[i]]) - slack[sums[i]], 0)
        left[sums[i]] -= amount * shares[i]
        rise += max(abs(left[sums[i]]) - slack[sums[i]], 0)
    return rise


@kernel
def _fits(
    offsets: np.ndarray,
    sums: np.ndarray,
    shares: np.ndarray,
    slack: np.ndarray,
    clique: int,
    left: np.ndarray,
) -> bool:
    for i in range(offsets[clique], offsets[clique + 1]):
        if shares[i] > left[sums[i]] + slack[sums[i]]:
            return False
    return True


@long_kernel
def _exchange(
    offsets: np.ndarray,
    sums: np.ndarray,
    shares: np.ndarray,
    holder_offsets: np.ndarray,
    holders: np.ndarray,
    slack: np.ndarray,
    p: np.ndarray,
    least: np.ndarray,
    most: int,
    allowed_rise: float,
    seed: int,
    offers: np.ndarray,
    counts: np.ndarray,
    left: np.ndarray,
) -> None:
    changed, amounts = np.empty(_MOST_CHANGES, np.int64), np.empty(_MOST_CHANGES, np.int64)
    for offer in offers:
        if counts[offer]:
            continue
        changed[0], amounts[0], used, turn = offer, 1, 1, 0
        rise = _add(offsets, sums, shares, slack, offer, 1, counts, left)
        # The sums of a clique that came in may be overfull, and those of one that left, unmet.
        while turn < used:
            clique, amount = changed[turn], -amounts[turn]
            turn += 1
            for row in sums[offsets[clique] : offsets[clique + 1]]:
                while amount * left[row] > slack[row] and used < _MOST_CHANGES:
                    pick, total = -1, 0.0
                    for other in holders[holder_offsets[row] : holder_offsets[row + 1]]:
                        if amount < 0:
                            open_ = other != offer and counts[other] > least[other]
                            chance = 1.001 - p[other] * (counts[other] == 1)
                        else:
                            fits = _fits(offsets, sums, shares, slack, other, left)
                            open_, chance = fits and counts[other] < most, p[other]
                        if open_:
                            total, seed = total + chance, seed + 1
                            pick = other if mix(seed) / 2.0**63 * total < chance else pick
                    if pick < 0:
                        break
                    changed[used], amounts[used] = pick, amount
                    used += 1
                    rise += _add(offsets, sums, shares, slack, pick, amount, counts, left)
        if rise > allowed_rise:
            for turn in range(used):
                _add(offsets, sums, shares, slack, changed[turn], -amounts[turn], counts, left)
