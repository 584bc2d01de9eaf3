"""Belief propagation with one factor for each sum, such as the weight of an edge."""

import numpy as np
from scipy.special import expit, logit

from shyre.decoding.base import ScoredCandidates
from shyre.decoding.weighted.demands import Demands
from shyre.hypergraphs import Sets
from shyre.kernels import long_kernel

_NEGLIGIBLE = 1e-4
_SHORT, _OVER = np.exp(-6), np.exp(-5)
_DAMPING = 0.5
_LARGEST_TABLE = 100_000


def propagate(scored: ScoredCandidates, rounds: int, temper: float, trust: float) -> np.ndarray:
    """Return the probabilities, given that hyperedges add up to the weights and any other totals.

    A candidate's log odds become ``temper × its own + trust × Σ its sums' messages``. Both are
    under 1 by default, because a head has already seen the weights, and a clique's edges tell much
    the same story. The result is the mean of the later rounds, which evens out oscillation.
    """
    candidates, revised = scored.candidates, scored.probabilities.astype(np.float64)
    demands, live = Demands.of(scored), (revised >= _NEGLIGIBLE) & ~candidates.certain
    factors = np.flatnonzero(demands.slack < 1)  # an edge with no weight has no number to meet
    matrix = demands.matrix(candidates.sets.take(live)).tocsr()[factors]
    live[live] = linked = matrix.count_nonzero(axis=0) > 0
    if not live.any():
        return revised
    links, wanted = matrix[:, linked], demands.targets[factors]
    settled = demands.matrix(scored.certain).sum(axis=1)[factors]
    targets = (wanted - settled).clip(min=0).astype(np.int64)
    # Hyperedges outside the candidates make a shortfall likely: take their number as geometric.
    unseen = wanted * scored.missed / (revised.sum() + scored.missed)
    short = np.maximum(unseen / (1 + unseen), _SHORT)
    own = temper * logit(np.minimum(revised[live], 1 - _NEGLIGIBLE))
    revised[live] = marginals(Sets(links.indices, links.indptr), targets, own, short, rounds, trust)
    return revised


def marginals(
    factors: Sets,
    targets: np.ndarray,
    logits: np.ndarray,
    short: np.ndarray,
    rounds: int,
    trust: float = 1.0,
) -> np.ndarray:
    """Return the marginal probabilities of binary variables, by loopy belief propagation.

    They are exact if the factors form a tree and ``trust`` is 1. Each factor favours that its
    variables sum to its target. Its value is ``short`` to the power of a shortfall, and ``exp(-5)``
    to the power of an excess. A factor whose table would be huge is left out.

    Args:
        factors: the variables of each factor.
        targets, short: a value for each factor.
        logits: each variable's prior log odds.
        trust: the multiplier on each message.
    """
    targets = np.minimum(targets, factors.sizes)  # past that, a shortfall is a constant factor
    cells = factors.sizes * (targets + 2)
    used = (cells > 0) & (cells <= _LARGEST_TABLE)
    factors, targets, short = factors.take(used), targets[used], short[used]
    logits, messages = logits.astype(np.float64), np.zeros(len(factors.members))
    arrays = (factors.members, factors.offsets, targets, short)
    scratch = tuple(np.empty((3, _LARGEST_TABLE)))
    total = np.zeros(len(logits))
    for turn in range(rounds):
        _sweep(arrays, logits, messages, float(trust), scratch)
        if turn >= rounds // 2:
            total += expit(logits)
    return total / (rounds - rounds // 2)


@long_kernel
def _sweep(
    arrays: tuple, logits: np.ndarray, messages: np.ndarray, trust: float, scratch: tuple
) -> None:
    """Update each factor's messages in turn, by a backward and a forward pass over its variables.

    ``before[s]`` is the chance that the earlier variables sum to ``s``. Row ``i`` of ``after`` is
    the factor's mean over the variables past ``i``, given each sum so far. The last state stands
    for every excess, which is exact because the penalty is geometric.
    """
    members, offsets, targets, short = arrays
    chance, before, after = scratch
    for factor in range(len(targets)):
        first, count = offsets[factor], offsets[factor + 1] - offsets[factor]
        excess = targets[factor] + 1
        width = excess + 1
        for i in range(count):
            cavity = logits[members[first + i]] - trust * messages[first + i]
            chance[i] = 1 / (1 + np.exp(-min(max(cavity, -15.0), 15.0)))
        row, value = (count - 1) * width, 1.0
        for s in range(excess - 1, -1, -1):
            after[row + s], before[s] = value, s == 0
            value *= short[factor]
        after[row + excess], before[excess] = _OVER, 0.0
        for i in range(count - 1, 0, -1):
            row = i * width
            for s in range(width):
                taken = after[row + s + 1] if s < excess else after[row + s] * _OVER
                after[row - width + s] = (1 - chance[i]) * after[row + s] + chance[i] * taken
        for i in range(count):
            row, p = i * width, chance[i]
            no = before[excess] * after[row + excess]
            yes = no * _OVER
            before[excess] *= 1 - p + p * _OVER
            for s in range(excess - 1, -1, -1):
                no += before[s] * after[row + s]
                yes += before[s] * after[row + s + 1]
                before[s + 1] += before[s] * p
                before[s] *= 1 - p
            # A factor so far from its target that both underflow says nothing.
            step = (1 - _DAMPING) * (np.log((yes + 1e-300) / (no + 1e-300)) - messages[first + i])
            messages[first + i] += step
            logits[members[first + i]] += trust * step
