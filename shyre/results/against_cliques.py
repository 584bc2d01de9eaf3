"""How a reconstruction differs from the plain list of maximal cliques."""

from typing import NamedTuple, Self

import numpy as np

from shyre.hypergraphs import Graph, Projection, Sets
from shyre.kernels import find, long_kernel


class AgainstCliques(NamedTuple):
    """How the hyperedges of a result compare with the graph's maximal cliques.

    Attributes:
        maximal_cliques_taken: the number of hyperedges that are maximal cliques.
        smaller_cliques_taken: the number of hyperedges that lie within a larger clique.
        maximal_cliques_left_out: the number of maximal cliques that are not in the result, or None
            if the graph has too many to list.
    """

    maximal_cliques_taken: int
    smaller_cliques_taken: int
    maximal_cliques_left_out: int | None

    @classmethod
    def of(cls, projection: Projection, found: Sets) -> Self:
        if projection.sampled:
            taken, left = int(is_maximal(projection.graph, found).sum()), None
        else:
            taken = int(found.isin(projection.cliques).sum())
            left = len(projection.cliques) - taken
        return cls(taken, len(found) - taken, left)


def is_maximal(graph: Graph, cliques: Sets) -> np.ndarray:
    """Return a boolean array that says for each clique whether it is maximal in ``graph``."""
    slots, neighbours, _ = graph.adjacency
    return _is_maximal(slots, neighbours, cliques.offsets, cliques.members)


@long_kernel
def _is_maximal(
    slots: np.ndarray, neighbours: np.ndarray, offsets: np.ndarray, members: np.ndarray
) -> np.ndarray:
    maximal = np.ones(len(offsets) - 1, np.bool_)
    for row in range(len(maximal)):
        clique = members[offsets[row] : offsets[row + 1]]
        u = clique[np.argmin(slots[clique + 1] - slots[clique])]
        for joining in neighbours[slots[u] : slots[u + 1]]:
            for v in clique:
                if find(neighbours, slots[v], slots[v + 1], np.int64(joining)) < 0:
                    break
            else:
                maximal[row] = False
                break
    return maximal
