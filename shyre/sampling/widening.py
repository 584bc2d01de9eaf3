"""The base of samplers that add one source of candidates to those of another sampler."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace

import numpy as np

from shyre.hypergraphs import Projection, Sets
from shyre.sampling.base import Candidates, Sampler
from shyre.sampling.cover import CoverSampler


@dataclass
class WideningSampler(Sampler):
    """Adds one source of cliques, :meth:`further`, to the candidates of the sampler ``within``."""

    within: Sampler = field(default_factory=CoverSampler)

    def __post_init__(self) -> None:
        self.require(isinstance(self.within, Sampler), "within", "a sampler")

    @abstractmethod
    def further(self, projection: Projection) -> Sets:
        """Return the distinct cliques of the graph that this sampler adds to the candidates."""

    def propose(self, projection: Projection, rng: np.random.Generator) -> list[Sets]:
        return [*self.within.propose(projection, rng), self.further(projection)]

    def recounted(self, candidates: Candidates, rng: np.random.Generator) -> Candidates:
        inner, own = np.hsplit(candidates.origins, [-1])
        inner = self.within.recounted(replace(candidates, origins=inner), rng).origins
        return replace(candidates, origins=np.hstack([inner, own]))

    def sample(self, projection: Projection, rng: np.random.Generator) -> Candidates:
        further = self.further(projection)
        found = self.within.sample(projection, rng).including(further)
        proposed = found.sets.isin(further).astype(found.origins.dtype)
        return replace(found, origins=np.column_stack([found.origins, proposed]))
