"""What a head is given."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from torch import Tensor

if TYPE_CHECKING:
    from torch_geometric.data import HeteroData


class Links(NamedTuple):
    """A bipartite graph from candidates to *hubs*: the things that they share, such as edges.

    Attributes:
        pairs: ``(2, links)``, the candidate and the hub of each link.
        hubs: ``(hubs, columns)``, the features of each hub.
    """

    pairs: Tensor
    hubs: Tensor


class Batch(NamedTuple):
    """``n`` candidates. Only a graph head's batch has links.

    Attributes:
        x: ``(n, width)``, scaled features.
        maximal: ``(n,)``, which are maximal cliques.
        edges: links to the edges that they cover. Edges of equal weight under the same candidates
            are one hub. With ``p`` the prior probability of a candidate that covers the edge but
            has no link to it, a hub's columns are ``Σ p``, ``−Σ log(1 − p)``, the number of edges
            that it stands for, and their weight (0 in a plain graph).
        cliques: links to maximal cliques that hold them. A hub's one column is its size.
        nodes: links to their members. A hub's one column is its degree plus one.
        known: ``(n,)``, which are given as hyperedges, if any are.
        further: by name, the links that the observations add. With ``p`` the prior probability of
            a linked candidate outside the batch, a hub's columns are ``Σ p``, ``Σ p⁴``, and the
            number of all its candidates.
        blocks: the columns of ``x`` that each feature set has, by the name of its class. It is None
            if the head keeps only its ``best_features``.
    """

    x: Tensor
    maximal: Tensor
    edges: Links | None = None
    cliques: Links | None = None
    nodes: Links | None = None
    known: Tensor | None = None
    further: dict[str, Links] | None = None
    blocks: dict[str, slice] | None = None

    @property
    def links(self) -> dict[str, Links]:
        """All the links that it has, by name."""
        own = {"edges": self.edges, "cliques": self.cliques, "nodes": self.nodes}
        return {k: links for k, links in own.items() if links is not None} | (self.further or {})

    def with_links(self, links: dict[str, Links]) -> Batch:
        """Return a copy with these links in place of its own."""
        further = dict(links)
        own: dict[str, Any] = {k: further.pop(k, None) for k in ("edges", "cliques", "nodes")}
        return self._replace(further=further or None, **own)

    def to_hetero_data(self) -> HeteroData:
        """Return the batch as a PyG graph, with the type ``candidate`` and one per set of links.

        A type has the name of its links in the singular: ``edge``, ``clique``, ``node``.

        ``x`` is the scaled features of candidates, and ``log(1 + column)`` for hubs. Candidates
        also have the masks ``maximal`` and ``known``. The edge types are ``(candidate, to, HUB)``
        and their reverses, ``(HUB, rev_to, candidate)``.
        """
        from torch_geometric.data import HeteroData  # importing PyG takes seconds

        known = self.maximal.new_zeros(len(self.x)) if self.known is None else self.known
        data = HeteroData(candidate={"x": self.x, "maximal": self.maximal, "known": known})
        for name, links in self.links.items():
            kind = name.removesuffix("s")
            data[kind].x = links.hubs.log1p()
            data["candidate", "to", kind].edge_index = links.pairs
            data[kind, "rev_to", "candidate"].edge_index = links.pairs.flip(0)
        return data


class LabelledBatch(NamedTuple):
    """A batch, which of its candidates are hyperedges, and their ``View.holdout_keys``."""

    batch: Batch
    labels: Tensor
    holdout_keys: Tensor
