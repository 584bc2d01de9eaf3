"""Samplers: they narrow all the cliques of a graph down to candidates."""

from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.cover import CoverSampler
from shyre.sampling.greedy import GreedySampler, PaperSampler
from shyre.sampling.heuristics import RandomSampler, SmallSampler

__all__ = [
    "Candidates",
    "CoverSampler",
    "GreedySampler",
    "PaperSampler",
    "RandomSampler",
    "Sampler",
    "SmallSampler",
]
