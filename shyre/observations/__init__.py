"""Observations: each says one thing about how a hypergraph became the graph that the user has.

They compose, as in ``[Counts(), NodeCounts(), Noise(0.1)]``.
"""

from shyre.observations.attributes import Attributes
from shyre.observations.base import Observation
from shyre.observations.composed import Observations
from shyre.observations.counts import Counts
from shyre.observations.fractional import Fractional
from shyre.observations.history import History
from shyre.observations.measured import Measured, Measurement
from shyre.observations.node_counts import NodeCounts
from shyre.observations.noise import Noise
from shyre.observations.periods import Periods
from shyre.observations.plain import Plain

__all__ = [
    "Attributes",
    "Counts",
    "Fractional",
    "History",
    "Measured",
    "Measurement",
    "NodeCounts",
    "Noise",
    "Observation",
    "Observations",
    "Periods",
    "Plain",
]
