"""Compile the commonest kernels into Numba's cache. It needs no torch, so it can run early."""

from contextlib import suppress

import numpy as np

from shyre import Hypergraph, ShyreError
from shyre.baselines import BASELINES
from shyre.datamodules.noisy_set import NoisyTrainingSet
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import ExactCoverDecoder, ScoredCandidates
from shyre.features import CountFeatures, MotifFeatures, OverlapFeatures
from shyre.observations import CandidateSettings, Measured, Measurement

rng = np.random.default_rng(0)
groups = Hypergraph.of(rng.choice(40, n, replace=False).tolist() for n in rng.integers(1, 6, 80))
graph = groups.project(multiplicity=True)
features, decoder = [OverlapFeatures(), CountFeatures(), MotifFeatures()], ExactCoverDecoder()

for weights in (None, "multiplicity", "fractional", "confidence"):
    measured = weights == "confidence"
    known = [Measurement(Measured().checked(graph), groups)] if measured else groups
    settings = CandidateSettings(views=2, weights=weights)
    view = TrainingSet.of(known, features, None, settings).views[0]
    with suppress(ShyreError):
        scored = ScoredCandidates(view.candidates, 0.01 + 0.9 * view.labels)
        decoder.decode(decoder.revise(scored), rng)
assert NoisyTrainingSet.of(groups, features, None, CandidateSettings(views=2, noisy=True)).views
for name in ("bayesian-mdl", "demon", "cfinder"):
    BASELINES[name]().reconstruct(graph, groups)
