"""The released names of a ``TrainingSet`` for noisy graphs. :class:`Noise` does the work."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from shyre.datamodules.training_set import TrainingSet
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.pairs import Pairs
from shyre.observations.noise import NOISE_LEVELS, Noise, of_pairs

__all__ = ["NOISE_LEVELS", "NoisyTrainingSet"]


@dataclass(eq=False)
class NoisyTrainingSet(TrainingSet):
    """Until a repair is trained, ``score_pairs`` scores the pairs of each noisy graph."""

    score_pairs: Callable[[Graph], Pairs] = Pairs.of

    def __post_init__(self) -> None:
        self.preparation = replace(self.preparation, noisy=True)

    def pair_scorer(self) -> Callable[[Graph], Pairs]:
        return self.repair.score if self.repair else self.score_pairs

    def noisy_pairs(self) -> list[tuple[Hypergraph, Pairs]]:
        return Noise().noisy_pairs(self)

    def of_pairs(
        self, graphs: list[tuple[Hypergraph, Pairs]], features: list[Features]
    ) -> TrainingSet:
        return of_pairs(self, graphs, features)
