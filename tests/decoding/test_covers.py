from itertools import islice

import numpy as np
import pytest

from shyre.decoding.covers import Covers, _fill
from shyre.hypergraphs import Sets


def covers_of(groups, n_edges, seed=0):
    inside = Sets.of(groups)
    return Covers(inside, inside.transpose(n_edges), np.random.default_rng(seed))


def plain_fill(groups, chances, order, lots, droppable, counts):
    chosen, added, shares = set(np.flatnonzero(counts)), {}, np.zeros(len(groups))
    for edge in order:
        if not any(edge in groups[row] for row in chosen):
            rows = [row for row, group in enumerate(groups) if edge in group]
            odds = chances[rows] / chances[rows].sum()
            shares[rows] += odds
            added[edge] = rows[np.searchsorted(np.cumsum(odds), lots[edge])]
            chosen.add(added[edge])
    for edge, row in added.items():
        others = {each for other in chosen - {row} for each in groups[other]}
        if droppable[edge] and groups[row] <= others:
            chosen.remove(row)
            shares[row] -= 1
    return chosen, shares


@pytest.mark.parametrize("seed", range(20))
def test_the_kernel_follows_its_definition(seed):
    rng = np.random.default_rng(seed)
    groups = [{edge, *rng.integers(0, 12, rng.integers(4)).tolist()} for edge in [*range(12)] * 2]
    covers, chances, counts = covers_of(groups, 12), rng.random(24), rng.binomial(1, 0.1, 24)
    given = (chances, rng.permutation(12), rng.random(12), rng.random(12) < 0.7, counts)
    chosen, expected = plain_fill(groups, *given)
    arrays = [
        each for sets in (covers.inside, covers.around) for each in (sets.members, sets.offsets)
    ]
    _fill(tuple(arrays), *given, shares := np.zeros(24))
    assert set(np.flatnonzero(counts)) == chosen
    assert shares == pytest.approx(expected)


def test_rivals_keep_their_probabilities():
    """Each edge has two groups of 0.5. Covering independent draws would make each 0.625."""
    covers, p = covers_of([[row // 2] for row in range(400)], 200), np.full(400, 0.5)
    loose, tight = (np.array(list(islice(covers.drawn(p, each), 50))) for each in (0, 1))
    assert loose.mean() == pytest.approx(0.625, abs=0.01)
    assert tight.mean() == pytest.approx(0.5, abs=0.04)
    assert tight.reshape(50, 200, 2).sum(axis=2).min() == 1


def test_a_certain_group_is_in_every_cover_even_if_needless():
    covers = covers_of([[0], [0, 1], [1]], 2)
    assert all(each[0] == 1 for each in islice(covers.drawn(np.array([1, 0.9, 0.1]), 1), 100))
