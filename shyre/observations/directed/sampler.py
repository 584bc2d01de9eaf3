"""The candidates for stars and bicliques."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from shyre.hypergraphs import Projection, Sets
from shyre.hypergraphs.ends import STAR
from shyre.kernels import in_threads
from shyre.observations.directed import bicliques, stars
from shyre.observations.directed.recurrence import recurring
from shyre.sampling import Candidates, Sampler

_NOISE = 1.2


@dataclass
class ArrowSampler(Sampler):
    """Proposes each arrow alone, the largest groups, and the following.

    For stars: a sender's recipients with at least some count, and with exactly it; every two of
    them; and what is left of them beside a group that recurs.

    For bicliques: those of ``covers`` greedy splits of the counts and as many covers; what each
    alone covers; all those with one more member; and all those with a smaller side.

    For both: those groups less one member, and in every other period that has their arrows.
    """

    OF_CLIQUES = False

    covers: int = 16

    def __post_init__(self) -> None:
        self.require_whole(1, "covers")
        self.require(self.covers < 2**16, "covers", "under 65,536")

    def propose(self, projection: Projection, rng: Generator) -> list[Sets]:
        """Return nine sources of candidates, alike for both shapes so that one network serves."""
        own = self._stars if projection.shape == STAR else self._bicliques
        return [Sets.from_rows(projection.graph.edges), projection.cliques, *own(projection, rng)]

    def _stars(self, projection: Projection, rng: Generator) -> list[Sets]:
        graph = projection.graph
        levels, exactly = stars.levels(graph), stars.levels(graph, exactly=True)
        found = _distinct(levels, exactly, projection.cliques)
        again = recurring(projection, found, rng)
        parts = [stars.with_two_recipients(graph), stars.remainders(graph, again), Sets.of([])]
        return [levels, exactly, *parts, bicliques.less_one(graph, found), again]

    def _bicliques(self, projection: Projection, rng: Generator) -> list[Sets]:
        graph = projection.graph

        def run(stream: Generator) -> tuple[Sets, Sets, Sets]:
            split = bicliques.greedy_bicliques(graph, stream, noise=_NOISE).unique()[0]
            cover = bicliques.greedy_bicliques(graph, stream, cover=True, noise=_NOISE)
            return split, cover, bicliques.essential_parts(graph, cover)

        runs = in_threads(run, rng.spawn(self.covers))
        splits, covers, essential = map(Sets.concatenate, zip(*runs, strict=True))
        found = _distinct(splits, covers, projection.cliques)
        again, found = recurring(projection, found, rng), _distinct(found, essential)
        near = [bicliques.plus_one(graph, found), bicliques.with_smaller_sides(graph, found, rng)]
        return [splits, covers, essential, *near, bicliques.less_one(graph, found), again]

    def sample(self, projection: Projection, rng: Generator) -> Candidates:
        """Return the candidates. For stars with exact times, only the messages are kept.

        A sender's arrows of one moment are then taken for its message, and marked as certain.
        """
        found = super().sample(projection, rng)
        if projection.shape != STAR or not stars.are_moments(projection):
            return found
        found = found.take(found.sets.isin(stars.levels(projection.graph)))
        return replace(found, certain=np.ones(len(found), bool))


def _distinct(*parts: Sets) -> Sets:
    return Sets.concatenate(parts).unique()[0]
