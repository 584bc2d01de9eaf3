"""What kind of graph a model takes its input for, and how much of its groups that graph shows."""

from typing import NamedTuple, Self

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.hypergraphs import Hypergraph

_FEW_EDGES = 30


class Outlook(NamedTuple):
    """Sums over a result and its candidates, which add up over the pieces of a graph.

    Attributes:
        edges: the edges that lie in a triangle.
        nested_pairs: how many of them are expected to be hyperedges by themselves.
        shared_edges: how many of them lie in three or more maximal cliques.
        hits: the expected number of true ones among the found hyperedges of three or more.
        union: the expected number of sets of three or more that are true or were found.
    """

    edges: int
    nested_pairs: float
    shared_edges: int
    hits: float
    union: float

    @classmethod
    def of(cls, scored: ScoredCandidates, found: Hypergraph) -> Self:
        projection, sets = scored.candidates.projection, scored.candidates.sets
        graph, large = projection.graph, projection.cliques.take(projection.cliques.sizes > 2)
        on_edge, sizes = graph.edges_of(large).degrees(graph.n_edges), found.hyperedges.sizes
        in_triangle, shared = on_edge > 0, int((on_edge > 2).sum())
        del large, on_edge
        pairs = graph.edges_of(sets.take(sets.sizes == 2)).members
        nested = scored.probabilities[sets.sizes == 2][in_triangle[pairs]].sum()
        hits = np.asarray(found.probabilities)[sizes > 2].sum()
        true = max(scored.probabilities[sets.sizes > 2].sum(), hits)
        union = true + scored.missed * bool(true) + (sizes > 2).sum() - hits
        return cls(int(in_triangle.sum()), float(nested), shared, float(hits), float(union))

    @property
    def little_trace(self) -> bool:
        """Whether the model expects a Jaccard score under 0.45 on groups of three or more."""
        return self.edges >= _FEW_EDGES and self.hits < 0.45 * self.union

    @property
    def kind(self) -> str:
        """In words that complete "the graph seems to be"."""
        if not self.edges:
            return "pairs alone, with no triangle"
        if self.nested_pairs > 0.2 * self.edges:
            return "a log of contacts or messages, whose groups are mostly pairs"
        if self.little_trace or self.shared_edges > 0.4 * self.edges:
            return "groups that overlap much, as with tags, casts or baskets"
        return "groups that overlap little, as with the authors of papers"
