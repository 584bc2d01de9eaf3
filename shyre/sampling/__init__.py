"""Samplers: they narrow all the cliques of a graph down to candidates."""

from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.clusters import ClusterSampler
from shyre.sampling.cover import CoverSampler
from shyre.sampling.dense import DenseSampler
from shyre.sampling.fractional import FractionalSampler
from shyre.sampling.greedy import GreedySampler, PaperSampler
from shyre.sampling.heuristics import RandomSampler, SmallSampler
from shyre.sampling.settings import CandidateSettings
from shyre.sampling.widening import HistorySampler, RecurringSampler

__all__ = [
    "CandidateSettings",
    "Candidates",
    "ClusterSampler",
    "CoverSampler",
    "DenseSampler",
    "FractionalSampler",
    "GreedySampler",
    "HistorySampler",
    "PaperSampler",
    "RandomSampler",
    "RecurringSampler",
    "Sampler",
    "SmallSampler",
]
