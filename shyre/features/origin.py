"""Where a candidate came from."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features
from shyre.sampling import Candidates


@dataclass
class OriginFeatures(Features):
    """Whether the candidate is a maximal clique, and how often each source proposed it."""

    def compute(self, candidates: Candidates) -> np.ndarray:
        return np.column_stack([candidates.maximal, candidates.origins])
