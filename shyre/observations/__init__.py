"""Observations: each says one thing about how a hypergraph became the graph that the user has.

They compose, as in ``[Counts(), NodeCounts(), Noise(0.1)]``. Each fulfils one of the
:mod:`~shyre.contracts`, and its package holds its features, its sampler and its checks.
"""

from shyre.contracts import Evidence, Observation, ProjectionRule, Rewrite
from shyre.observations.answers import Answers
from shyre.observations.attributes import Attributes
from shyre.observations.cliques import Cliques
from shyre.observations.counts import Counts
from shyre.observations.directed import Bicliques, Directed, Stars
from shyre.observations.fractional import Fractional
from shyre.observations.history import History
from shyre.observations.lines import Lines
from shyre.observations.measured import Measured, Measurement
from shyre.observations.node_counts import NodeCounts
from shyre.observations.noise import Noise
from shyre.observations.periods import Periods
from shyre.observations.settings import CandidateSettings, Observations
from shyre.observations.sizes import Sizes

__all__ = [
    "Answers",
    "Attributes",
    "Bicliques",
    "CandidateSettings",
    "Cliques",
    "Counts",
    "Directed",
    "Evidence",
    "Fractional",
    "History",
    "Lines",
    "Measured",
    "Measurement",
    "NodeCounts",
    "Noise",
    "Observation",
    "Observations",
    "Periods",
    "ProjectionRule",
    "Rewrite",
    "Sizes",
    "Stars",
]
