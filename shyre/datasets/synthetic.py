"""Made-up, email-like hypergraphs, so that a first run needs no download."""

from dataclasses import dataclass

import numpy as np

from shyre.component import Component
from shyre.datasets.sources import Source
from shyre.hypergraphs import Hypergraph


@dataclass
class Synthetic(Source, Component):
    """Two independent offices of ``people`` in overlapping teams, each with ``emails`` messages.

    A message goes to a whole team, to part of one (nesting), to part of one and an outsider
    (overlap), or to anyone at all.
    """

    people: int = 300
    emails: int = 700
    seed: int = 0

    def __post_init__(self) -> None:
        self.require_whole(10, "people", "emails")
        self.require_whole(0, "seed")

    def halves(self) -> tuple[Hypergraph, Hypergraph]:
        first, second = np.random.default_rng(self.seed).spawn(2)
        return self._office(first), self._office(second)

    def _office(self, rng: np.random.Generator) -> Hypergraph:
        # People sit in a ring, and a team is drawn from a stretch of it.
        teams = [
            (rng.integers(self.people) + rng.choice(24, rng.integers(3, 8), replace=False))
            % self.people
            for _ in range(self.people // 3)
        ]
        messages = []
        for kind in rng.choice(4, self.emails, p=[0.45, 0.25, 0.15, 0.15]):
            team = teams[rng.integers(len(teams))]
            part = team[:2] if rng.random() < 0.6 else rng.choice(team, 3, replace=False)
            outsider, anyone = rng.integers(self.people, size=2)
            messages.append([team, part, [*part, outsider], [outsider, anyone]][kind])
        return Hypergraph.of([f"p{person}" for person in message] for message in messages)
