"""Projections that keep directions: a group makes an arrow from each tail to each head."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from shyre.contracts.together import Together
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.hypergraphs.ends import BICLIQUE, STAR
from shyre.hypergraphs.projection import Linker
from shyre.observations.directed import bicliques, stars
from shyre.observations.directed.arrows import ends_of
from shyre.observations.directed.base import Directed
from shyre.observations.directed.features import ArrowFeatures, ArrowTexture
from shyre.observations.directed.recurrence import RecurrenceFeatures
from shyre.observations.directed.sampler import ArrowSampler
from shyre.observations.periods import same_group
from shyre.observations.periods.side_by_side import PERIOD
from shyre.progress import log
from shyre.results.reconstruction import Reconstruction
from shyre.sampling import Sampler
from shyre.weights import REPEATS

_COUNTED = 0.6  # the share of the domains whose arrows have counts


@dataclass
class Bicliques(Directed):
    """A group has tails and heads, as a reaction has substrates and products.

    Attributes:
        any_graph: whether one network is to serve stars and bicliques, with or without counts and
            times. It then learns from ``Domains`` that differ in all of those.
    """

    any_graph: bool = False

    NAME, REWIRABLE = BICLIQUE, True

    @staticmethod
    def split(graph: Graph, rng: Generator) -> Sets:
        return bicliques.greedy_bicliques(graph, rng)

    def largest(self, graph: Graph, rng: Generator) -> Sets:
        covers = [bicliques.greedy_bicliques(graph, rng, cover=True) for _ in range(2)]
        return bicliques.closures(graph, Sets.concatenate(covers))

    def sampler(self, sampler: Sampler) -> Sampler:
        return ArrowSampler() if sampler.OF_CLIQUES else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        timed = self.any_graph or PERIOD in node_data
        return [
            ArrowFeatures(),
            *[RecurrenceFeatures()] * timed,
            *[ArrowTexture()] * self.any_graph,
        ]

    def links(self) -> dict[str, Linker]:
        return {"sides": same_side} | ({"groups": _same_group} if self.any_graph else {})

    def domains(self, given: Any, prepare: Callable[[Any], Any]) -> list[Hypergraph]:
        return super().domains(given, (lambda part: part) if self.any_graph else prepare)

    def of_view(self, part: Hypergraph, observed: Together, rng: Generator) -> Projection:
        if not self.any_graph:
            return super().of_view(part, observed, rng)
        one_tail = ends_of(part).sides(part.hyperedges)[0].sizes.max() == 1
        graph = part.project(weights=REPEATS if rng.random() < _COUNTED else None)
        return (Stars() if one_tail else self).ready(graph, rng)


@dataclass
class Stars(Bicliques):
    """A group has one tail, as a message has one sender."""

    NAME, REWIRABLE = STAR, False

    @staticmethod
    def split(graph: Graph, rng: Generator) -> Sets:
        return stars.levels(graph)

    def largest(self, graph: Graph, rng: Generator) -> Sets:
        return stars.whole_stars(graph)

    def advise(self, found: Reconstruction, graph: Graph) -> None:
        if PERIOD not in graph.node_data:
            log.info(
                "without times, a sender's messages lie on top of each other, and few with several "
                "recipients can be found; times help most, even by the week"
            )


def _same_group(graph: Graph, sets: Sets) -> Sets:
    """Link each set to its group in all periods. Without periods, each set has a hub of its own."""
    timed = PERIOD in graph.node_data
    return same_group(graph, sets) if timed else Sets.from_rows(np.arange(len(sets))[:, None])


def same_side(graph: Graph, sets: Sets) -> Sets:
    """Link each group to two hubs: its set of tails and its set of heads.

    Two sides with the same nodes are one hub, whatever their role or period.
    """
    ends = ends_of(graph)
    hubs = Sets.concatenate(ends.sides(sets)).relabel(ends.nodes).unique()[1]
    return Sets.from_sizes(hubs.reshape(2, -1).T.ravel(), np.full(len(sets), 2))
