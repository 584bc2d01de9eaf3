"""The result of a prediction."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from shyre import interop
from shyre.files import write_hypergraph
from shyre.hypergraphs import Hypergraph


@dataclass(frozen=True, eq=False, repr=False)
class Reconstruction:
    """The hyperedges found in a graph, the most probable first.

    Attributes:
        hypergraph: the same as arrays, over the graph's nodes in their order.
        expected_jaccard: the score that the model expects of itself. It holds as far as the graph
            is like the training graph.
        edges_explained: the share of the graph's edges that lie in some hyperedge.
        weights_met: with multiplicities, the share of edges whose weight is met exactly.
    """

    hypergraph: Hypergraph
    expected_jaccard: float
    edges_explained: float
    weights_met: float | None = None

    def __len__(self) -> int:
        return len(self.hypergraph)

    def __repr__(self) -> str:
        expected = f"expected Jaccard {self.expected_jaccard:.2f}"
        return f"<Reconstruction: {len(self):,} hyperedges, {expected}>"

    @cached_property
    def hyperedges(self) -> list[frozenset[Hashable]]:
        """In the graph's own labels."""
        return list(map(frozenset, self.hypergraph.groups()))

    @property
    def probabilities(self) -> np.ndarray:
        """That each is a true hyperedge."""
        assert self.hypergraph.probabilities is not None
        return self.hypergraph.probabilities

    @property
    def counts(self) -> np.ndarray:
        """How often each occurred: ones, unless the model was trained with ``repeats``."""
        return self.hypergraph.occurrences

    def save(self, path: str | PathLike[str]) -> None:
        """Write in the format that the extension names: ``.txt``, ``.csv`` or ``.json`` (HIF)."""
        write_hypergraph(self.hypergraph, path)

    def to_xgi(self) -> Any:
        """An ``xgi.Hypergraph`` whose edges have a ``probability``."""
        return interop.to_xgi(self.hypergraph)

    def to_pyg(self) -> Any:
        """PyG's ``hyperedge_index``: node positions over hyperedge numbers."""
        return interop.to_hyperedge_index(self.hypergraph)
