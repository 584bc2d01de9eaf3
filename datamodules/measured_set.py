"""The released names of a ``TrainingSet`` for measured graphs. :class:`Measured` does the work."""

from dataclasses import replace

import numpy as np

from shyre.datamodules.training_set import TrainingSet
from shyre.hypergraphs import Sets
from shyre.observations.measured import Measurement, keys_near, mostly_within
from shyre.weights import CONFIDENCE

__all__ = ["MeasuredTrainingSet", "Measurement", "mostly_within"]


class MeasuredTrainingSet(TrainingSet):
    """``hypergraph`` is the groups of the first of ``measurements``."""

    def __post_init__(self) -> None:
        self.preparation = replace(self.preparation, weights=CONFIDENCE)

    def keys_near(self, sets: Sets, groups: Sets) -> np.ndarray:
        return keys_near(self, sets, groups)
