"""Compile the commonest kernels into Numba's cache. It needs no torch, so it can run early."""

from contextlib import suppress

import numpy as np

from shyre import Hypergraph, ShyreError
from shyre.baselines import BASELINES
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import ExactCoverDecoder, ScoredCandidates
from shyre.features import CountFeatures, MotifFeatures, OverlapFeatures
from shyre.observations import CandidateSettings, Measured, Measurement
from shyre.sampling import CoverSampler

rng = np.random.default_rng(0)
groups = Hypergraph.of(rng.choice(40, n, replace=False).tolist() for n in rng.integers(1, 6, 80))
graph = groups.project(multiplicity=True)
features, decoder = [OverlapFeatures(), CountFeatures(), MotifFeatures()], ExactCoverDecoder()


def first_view(known, **spellings):
    settings = CandidateSettings(views=2, **spellings)
    observed = settings.observed
    parts = (observed.each("sampler", CoverSampler()), observed.features(features, {}), settings)
    return TrainingSet(observed.domains(known, {}, None)[0], *parts, teach=None).views[0]


for weights in (None, "multiplicity", "fractional", "confidence"):
    measured = weights == "confidence"
    view = first_view(
        [Measurement(Measured().checked(graph), groups)] if measured else groups, weights=weights
    )
    with suppress(ShyreError):
        scored = ScoredCandidates(view.candidates, 0.01 + 0.9 * view.labels)
        decoder.decode(decoder.revise(scored), rng)
first_view(groups, noisy=True)
for name in ("bayesian-mdl", "demon", "cfinder"):
    BASELINES[name]().reconstruct(graph, groups)
