"""Decoders: from the candidates' probabilities to a hypergraph."""

from shyre.decoding.base import Beliefs, Decoder
from shyre.decoding.cuts import JaccardDecoder, ThresholdDecoder

__all__ = ["Beliefs", "Decoder", "JaccardDecoder", "ThresholdDecoder"]
