"""``shyre.fitted.repair``: the networks of ``Noise``, as an object of their own."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from shyre.hypergraphs import Graph
from shyre.hypergraphs.pairs import Pairs
from shyre.observations import Noise
from shyre.observations.noise import sampler


class Repair(dict[str, Any]):
    """Scorers of pairs, which is also what ``Model.networks`` takes."""

    def __init__(self, rounds: Iterable[Any]) -> None:
        super().__init__(zip(Noise.NETWORKS, rounds, strict=False))

    @property
    def rounds(self) -> tuple[Any, ...]:
        return tuple(self.values())

    def score(self, graph: Graph, device: Any = "cpu") -> Pairs:
        networks = (partial(each, device=device) for each in self.rounds)
        return sampler.rescored(Pairs.of(graph), *networks)


def rescored(pairs: Pairs, scorer: Any, device: Any = "cpu") -> Pairs:
    """After one more round."""
    return sampler.rescored(pairs, partial(scorer, device=device))
