from itertools import product

import numpy as np
import pytest

from shyre.decoding.weighted.propagation import marginals
from shyre.hypergraphs import Sets


@pytest.mark.parametrize("seed", range(20))
def test_exact_on_a_tree(seed):
    rng = np.random.default_rng(seed)
    factors = [[0, 1, 2, 3], [3, 4, 5], [5, 6], [3, 7], [7], []]
    targets, short = rng.integers(0, 6, len(factors)), rng.uniform(0.05, 0.9, len(factors))
    logits = rng.normal(0, 2, 9)
    states = np.array(list(product([0, 1], repeat=9)))
    mass = np.exp(states @ logits)
    for factor, target, penalty in zip(factors, targets, short, strict=True):
        gap = target - states[:, factor].sum(axis=1)
        mass *= np.where(gap > 0, penalty**gap, np.exp(5 * gap))
    found = marginals(Sets.of(factors), targets, logits, short, rounds=100)
    assert found == pytest.approx(mass @ states / mass.sum(), abs=1e-6)


@pytest.mark.parametrize(("size", "target"), [(1000, 500), (2000, 0)])
def test_factor_that_is_huge_or_hopeless_says_nothing(size, target):
    factor, logits = Sets.of([range(size)]), np.full(size, 2.0)
    found = marginals(factor, np.array([target]), logits, np.array([0.05]), rounds=2)
    assert found == pytest.approx(1 / (1 + np.exp(-logits)))
