from itertools import combinations

import numpy as np
import pytest

from shyre.decoding.set_cover import cheap_cover
from shyre.hypergraphs import Sets


@pytest.mark.parametrize("seed", range(20))
def test_covers_with_none_spare_and_near_the_optimum(seed):
    rng = np.random.default_rng(seed)
    sets = [set(rng.choice(9, rng.integers(1, 5)).tolist()) for _ in range(10)]
    costs, universe = rng.uniform(0.1, 1, 10), set().union(*sets)

    def covers(rows):
        return set().union(*(sets[row] for row in rows)) == universe

    taken = set(np.flatnonzero(cheap_cover(Sets.of(sets), costs)).tolist())
    assert covers(taken)
    assert not any(covers(taken - {row}) for row in taken)
    choices = (rows for size in range(11) for rows in combinations(range(10), size))
    optimum = min(costs[list(rows)].sum() for rows in choices if covers(rows))
    assert costs[list(taken)].sum() <= 1.3 * optimum


def test_one_set_is_swapped_in_for_several():
    # Greed alone takes the three parts, for 1.45.
    sets = Sets.of([[0, 1, 2, 3], [4, 5], [6], range(7)])
    assert cheap_cover(sets, np.array([0.45, 0.5, 0.5, 1.4])).tolist() == [False] * 3 + [True]
    assert cheap_cover(sets, np.array([0.45, 0.5, 0.5, 1.5])).tolist() == [True] * 3 + [False]
