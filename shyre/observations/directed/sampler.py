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
        graph = projection.graph
        if projection.shape == STAR:
            split, others = stars.levels(graph), stars.levels(graph, exactly=True)
        else:
            split, others, essential = self._covers(projection, rng)
        found = Sets.concatenate([split, others, projection.cliques]).unique()[0]
        again = recurring(projection, found, rng)
        if projection.shape == STAR:
            further = [stars.with_two_recipients(graph), stars.remainders(graph, again)]
            further.append(Sets.of([]))
        else:
            found = Sets.concatenate([found, essential]).unique()[0]
            further = [essential, bicliques.plus_one(graph, found)]
            further.append(bicliques.with_smaller_sides(graph, found, rng))
        plain = [Sets.from_rows(graph.edges), projection.cliques, split, others]
        return [*plain, *further, bicliques.less_one(graph, found), again]

    def _covers(self, projection: Projection, rng: Generator) -> list[Sets]:
        graph = projection.graph

        def run(stream: Generator) -> tuple[Sets, Sets, Sets]:
            split = bicliques.greedy_bicliques(graph, stream, noise=_NOISE).unique()[0]
            cover = bicliques.greedy_bicliques(graph, stream, cover=True, noise=_NOISE)
            return split, cover, bicliques.essential_parts(graph, cover)

        return list(
            map(Sets.concatenate, zip(*in_threads(run, rng.spawn(self.covers)), strict=True))
        )

    def sample(self, projection: Projection, rng: Generator) -> Candidates:
        """With exact times, a sender's arrows of one time are its message, and that is certain."""
        found = super().sample(projection, rng)
        if projection.shape != STAR or not stars.are_moments(projection):
            return found
        found = found.take(found.sets.isin(stars.levels(projection.graph)))
        return replace(found, certain=np.ones(len(found), bool))
