"""What a head is given."""

from typing import NamedTuple

from torch import Tensor


class Links(NamedTuple):
    """A bipartite graph from a batch's candidates to hubs: edges, or maximal cliques.

    Attributes:
        pairs: ``(2, links)``, the candidate and the hub of each link.
        hubs: ``(hubs, columns)``, what is known of each hub.
    """

    pairs: Tensor
    hubs: Tensor


class Batch(NamedTuple):
    """``n`` candidates.

    Attributes:
        x: ``(n, width)``, scaled features.
        maximal: ``(n,)``, which are maximal cliques.
        edges: for a head that takes a graph, links to the edges that they cover. A hub has four
            columns: the expected number of covers from outside the batch, minus the logarithm of
            the probability of none, how many edges the hub stands for, and their weight (or 0).
        cliques: likewise, links to maximal cliques that hold them. A hub has its size.
    """

    x: Tensor
    maximal: Tensor
    edges: Links | None = None
    cliques: Links | None = None


class LabelledBatch(NamedTuple):
    """A batch, which of its candidates are hyperedges, and their lots (see ``View.lots``)."""

    batch: Batch
    labels: Tensor
    lots: Tensor
