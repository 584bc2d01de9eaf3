"""What kind of graph a model takes its input for, and how much of its groups that graph shows."""

from typing import NamedTuple, Self

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Hypergraph

_FEW_EDGES = 30


class Outlook(NamedTuple):
    """Sums over a result and its candidates, which add up over the pieces of a graph.

    Attributes:
        groups: the hyperedges of two or more nodes that were found.
        nested_pairs: those that are pairs within a triangle.
        edges: the edges that lie in a triangle.
        hits: the expected number of true ones among the found hyperedges of three or more.
        union: the expected number of sets of three or more that are true or were found.
    """

    groups: int
    nested_pairs: int
    edges: int
    hits: float
    union: float

    @classmethod
    def of(cls, scored: ScoredCandidates, found: Hypergraph) -> Self:
        graph, sizes = scored.candidates.projection.graph, found.hyperedges.sizes
        in_triangle = graph.common_neighbours > 0
        nested = in_triangle[graph.edges_of(found.hyperedges.take(sizes == 2)).members].sum()
        hits = np.asarray(found.probabilities)[sizes > 2].sum()
        true = max(scored.probabilities[scored.candidates.sets.sizes > 2].sum(), hits)
        union = true + scored.missed * bool(true) + (sizes > 2).sum() - hits
        counts = map(int, ((sizes > 1).sum(), nested, in_triangle.sum()))
        return cls(*counts, float(hits), float(union))  # type: ignore[call-arg]

    @property
    def little_trace(self) -> bool:
        """Whether the model expects a Jaccard score under 0.45 on groups of three or more."""
        return self.edges >= _FEW_EDGES and self.hits < 0.45 * self.union

    @property
    def kind(self) -> str:
        """In words that complete "the graph seems to be"."""
        if not self.edges:
            return "pairs alone, with no triangle"
        if self.nested_pairs > 0.5 * self.groups:
            return "a log of contacts or messages, whose groups are mostly pairs"
        if self.little_trace:
            return "groups that overlap much, as with tags, casts or baskets"
        return "groups that overlap little, as with the authors of papers"

    def advice(self, weighted: bool) -> str:
        """What would show more of the larger groups."""
        counts = "" if weighted else "how often each pair met (--weights repeats), "
        return (
            "this graph holds little trace of its groups of three or more, so expect many of them "
            f"to be missed or wrong; it would help to have {counts}the time of each edge, or some "
            "known groups (--known)"
        )
