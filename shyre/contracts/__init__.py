"""What the pipeline asks of an observation, which is one fact about the user's graphs.

A model has one :class:`ProjectionRule`, and any number of :class:`Evidence` and :class:`Rewrite`.
The classes that fulfil these contracts are in :mod:`shyre.observations`.
"""

from shyre.contracts.evidence import Evidence
from shyre.contracts.observation import Observation
from shyre.contracts.projection import ProjectionRule
from shyre.contracts.rewrite import Rewrite

__all__ = ["Evidence", "Observation", "ProjectionRule", "Rewrite"]
