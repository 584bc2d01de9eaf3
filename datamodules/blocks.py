"""Mini-batches of the graph of candidates, edges and maximal cliques, with bounded fan-in."""

from collections.abc import Sequence

import numpy as np
import torch
from scipy.sparse import csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from shyre.datamodules.batch import Links
from shyre.features.base import columns
from shyre.hypergraphs import Projection, Sets
from shyre.kernels import spans
from shyre.sampling import Candidates

EDGES_PER_CANDIDATE = 24
CANDIDATES_PER_EDGE = 32
CLIQUES_PER_CANDIDATE = 3


class Blocks(Sequence[tuple[np.ndarray, Links, Links]]):
    """The candidates at ``rows``, cut into blocks of about ``size`` that lie close together.

    An item is a block's rows, its links to edges, and its links to maximal cliques. It is made
    when it is asked for. A candidate that covers one of a block's edges but has no link to it,
    because it is in another block or past a bound on fan-in, still counts there, with its ``prior``
    probability.
    """

    def __init__(
        self, candidates: Candidates, rows: np.ndarray, prior: np.ndarray, size: int
    ) -> None:
        self._rows, self._kept, graph = rows, candidates.take(rows), candidates.projection.graph
        self._blocks: list[np.ndarray] = []
        links = candidates.projection.links.items()
        self._further = {name: _Shared(link(graph, candidates.sets), prior) for name, link in links}
        if not len(rows):
            return
        prior = prior[rows].astype(float).clip(max=0.999)
        self._covers = np.stack([prior, -np.log1p(-prior)])
        self._totals, holders = np.zeros((2, graph.n_edges)), []
        for chunk in self._kept.chunks():
            part = self._kept.take(chunk)
            for total, cover in zip(self._totals, self._covers, strict=True):
                np.add.at(total, part.edges.members, np.repeat(cover[chunk], part.edges.sizes))
            held = part.holders
            place = np.arange(len(held.members)) - np.repeat(held.offsets[:-1], held.sizes)
            holders.append(held.keep_members(place < CLIQUES_PER_CANDIDATE))
        self._held = held = Sets.concatenate(holders)
        home = np.zeros(len(held), np.int32)
        home[held.owners] = held.members  # a sample of the cliques leaves some without one
        order = np.argsort(_clique_order(candidates.projection)[home], kind="stable")
        costs = 1 + self._kept.sets.sizes[order] ** 2 // 4000  # giants would fill memory
        cuts = spans(costs, (costs.sum() + 1) / np.ceil(costs.sum() / size))
        self._blocks = [order[start:stop] for start, stop in cuts]

    def __len__(self) -> int:
        return len(self._blocks)

    def __getitem__(self, number: int) -> tuple[np.ndarray, Links, Links]:  # type: ignore[override]
        block, projection = self._blocks[number], self._kept.projection
        edges = _edge_links(self._kept.take(block), self._covers[:, block], self._totals)
        cliques, links = _renumbered(self._held.take(block))
        return self._rows[block], edges, _links(links, columns(projection.cliques.sizes[cliques]))

    def linked(self, number: int) -> tuple[np.ndarray, dict[str, Links]]:
        """Return the positions of a block's candidates among all, and all its links by name."""
        rows, edges, cliques = self[number]
        nodes = node_links(self._kept.take(self._blocks[number]))
        further = {name: shared.links(rows) for name, shared in self._further.items()}
        return rows, {"edges": edges, "cliques": cliques, "nodes": nodes, **further}


class _Shared:
    """The links that an observation adds, with what each hub has outside a block."""

    def __init__(self, hubs_of: Sets, prior: np.ndarray) -> None:
        self._hubs_of, self._prior, each = hubs_of, prior, prior[hubs_of.owners]
        self._totals = [np.bincount(hubs_of.members, part) for part in (each, each**4, None)]

    def links(self, rows: np.ndarray) -> Links:
        used, hubs = _renumbered(self._hubs_of.take(rows))
        each = self._prior[rows][hubs.owners]
        inside = [*(np.bincount(hubs.members, each**k) for k in (1, 4)), 0]
        outside = (total[used] - part for total, part in zip(self._totals, inside, strict=True))
        return _links(hubs, columns(*outside).clip(min=0))


def node_links(block: Candidates) -> Links:
    """Return the links from each candidate to its nodes, whose one feature is degree plus one."""
    nodes, members = _renumbered(block.sets)
    return _links(members, columns(block.projection.graph.degrees[nodes] + 1))


def flat_prior(candidates: Candidates) -> np.ndarray:
    """Return the probability 0.05 for every candidate, to use where no screen was trained."""
    return np.full(len(candidates), 0.05, np.float32)


def _clique_order(projection: Projection) -> np.ndarray:
    """Return each maximal clique's place in an order that keeps those with a common edge close."""
    pairs, count = projection.cliques_of_edge.consecutive_pairs(), len(projection.cliques)
    chained = csr_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return np.argsort(reverse_cuthill_mckee(chained))


def _edge_links(block: Candidates, covers: np.ndarray, totals: np.ndarray) -> Links:
    edge_ids, edges = _renumbered(block.edges)
    weights = block.projection.graph.multiplicities
    weights = np.zeros(len(edge_ids), np.int64) if weights is None else weights[edge_ids]

    # Edges of one weight under the same candidates say the same thing, so one hub stands for all.
    on_edge = edges.transpose(len(edge_ids))
    _, first, twins = np.unique(on_edge.hashes() ^ weights, return_index=True, return_counts=True)
    on_hub, totals = on_edge.take(first), totals[:, edge_ids[first]]
    on_hub = on_hub.highest(covers[0], CANDIDATES_PER_EDGE)
    hubs = on_hub.transpose(len(block))
    neediest = weights[first] - totals[0]
    hubs = hubs.highest(neediest, EDGES_PER_CANDIDATE)

    used, hubs = _renumbered(hubs)
    inside = [np.bincount(hubs.members, cover[hubs.owners], len(used)) for cover in covers]
    outside = (totals[:, used] - inside).clip(min=0)
    return _links(hubs, columns(*outside, twins[used], weights[first][used]))


def _renumbered(sets: Sets) -> tuple[np.ndarray, Sets]:
    """Return the distinct members of all the sets, and the sets as positions among those."""
    used, members = np.unique(sets.members, return_inverse=True)
    return used, Sets(members, sets.offsets)


def _links(hubs_of: Sets, hubs: np.ndarray) -> Links:
    index = np.stack([hubs_of.owners, hubs_of.members], dtype=np.int64)
    return Links(torch.from_numpy(index), torch.from_numpy(hubs))
