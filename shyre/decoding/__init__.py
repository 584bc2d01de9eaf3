"""Decoders: from the candidates' probabilities to a hypergraph."""

from shyre.decoding.base import Decoder, ScoredCandidates
from shyre.decoding.cuts import JaccardDecoder, ThresholdDecoder
from shyre.decoding.exact import ExactCoverDecoder
from shyre.decoding.explained import explained

__all__ = [
    "Decoder",
    "ExactCoverDecoder",
    "JaccardDecoder",
    "ScoredCandidates",
    "ThresholdDecoder",
    "explained",
]
