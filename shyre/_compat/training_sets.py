"""The training sets that ea424cb had for noisy and for measured graphs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from shyre.datamodules.blocks import Blocks
from shyre.datamodules.training_set import TrainingSet
from shyre.hypergraphs.pairs import Pairs
from shyre.observations.measured.views import Measurement, mostly_within
from shyre.observations.noise.views import NOISE_LEVELS
from shyre.scoring.near_matches import nearest
from shyre.weights import CONFIDENCE

__all__ = ["NOISE_LEVELS", "Measurement", "mostly_within"]


class MeasuredTrainingSet(TrainingSet):
    """``hypergraph`` is the groups of the first of ``measurements``."""

    def __post_init__(self) -> None:
        self.preparation = self.preparation.changed(weights=CONFIDENCE)

    def keys_near(self: Any, sets: Any, groups: Any) -> np.ndarray:
        return self.maker.keys_near(sets, groups, nearest(sets, groups)[0])


class NoisyTrainingSet(TrainingSet):
    """Until a repair is trained, ``score_pairs`` scores the pairs of each noisy graph."""

    score_pairs: Callable[..., Pairs] = Pairs.of

    def __init__(
        self,
        hypergraph: Any,
        sampler: Any,
        features: Any,
        preparation: Any = None,
        seed: int = 0,
        cache: Any = None,
        score_pairs: Any = Pairs.of,
        *,
        other_domains: Any = (),
        measurements: Any = (),
        repair: Any = None,
        rewired: bool = False,
        **more: Any,
    ) -> None:
        more |= {"other_domains": other_domains, "repair": repair, "teach": None}
        super().__init__(hypergraph, sampler, features, preparation, seed, cache, **more)
        self.preparation, self.score_pairs = self.preparation.changed(noisy=True), score_pairs
        maker: Any = self.maker
        own = maker.scored_pairs
        maker.scored_pairs = lambda graph, networks: (
            own(graph, networks) if networks else self.score_pairs(graph)
        )

    def pair_scorer(self: Any) -> Any:
        return self.repair.score if self.repair else self.score_pairs

    def noisy_pairs(self: Any) -> Any:
        return self.maker.noisy_pairs()

    def of_pairs(self: Any, graphs: Any, features: Any) -> TrainingSet:
        return replace(self, features=features, other_domains=()).with_views(
            self.maker.of_pairs(graphs)
        )


def blocks(candidates: Any, rows: np.ndarray, prior: np.ndarray, size: int) -> Iterator[Any]:
    """Each of the ``Blocks`` in turn."""
    return iter(Blocks(candidates, rows, prior, size))
