"""Converting listed edges to the arrows of a directed graph, and back for writing."""

from dataclasses import replace

import numpy as np

from shyre.files.input import Input, counted
from shyre.files.listing import Listing
from shyre.hypergraphs import Graph
from shyre.hypergraphs.directed import AUTO, check_projection, split_arrows
from shyre.hypergraphs.ends import DIRECTED, LINE, STAR

_FEW_EDGES, _MANY_EDGES = 20, 1_000_000


def as_arrows(source: Input, listing: Listing, projection: str | None) -> Listing:
    """Return the listing as a directed one if ``projection`` keeps directions, or else unchanged.

    Its nodes then become *ends*, each a node in the role of tail or head, and self-loops are
    dropped. With ``"auto"``, only a log of messages is directed, and is read as stars.
    """
    check_projection(projection)
    if projection == AUTO and listing.sent:
        source.note(
            "its rows are of sender, recipient and time, so each message is found as a star; "
            "--projection clique reads them as an undirected graph"
        )
        projection = STAR
    if projection not in DIRECTED:
        return listing
    proper = np.not_equal(*listing.pairs.T)
    if not proper.all():
        source.note(f"dropped {counted(int((~proper).sum()), 'self-loop')}")
    pairs, timed = listing.pairs[proper], listing.timed
    _check_directions(source, listing, pairs, projection)
    timed = timed and timed.take(np.not_equal(*timed.pairs.T))
    every = pairs if timed is None else np.vstack([pairs, timed.pairs])
    ends, labels = split_arrows(every, listing.labels, projection == LINE)
    timed = timed and replace(timed, pairs=ends[len(pairs) :])
    weights = listing.weights and listing.weights.take(proper)
    return Listing(ends[: len(pairs)], labels, weights, timed=timed)  # type: ignore[arg-type]


def as_listed(graph: Graph) -> Graph:
    """Return a directed graph in the form for writing. An undirected one is returned as it is.

    Each edge becomes a ``(tail, head)`` pair of the user's own nodes, and the edges are not sorted.
    """
    if (ends := graph.ends) is None:
        return graph
    if (rows := graph.timeline) is not None:
        pairs = np.where(ends.is_tail[rows.pairs[:, :1]], rows.pairs, rows.pairs[:, ::-1])
        rows = replace(rows, pairs=ends.nodes[pairs])
    return Graph(ends.nodes[graph.arrows], ends.labels, graph.weights, timeline=rows)


def _check_directions(source: Input, listing: Listing, pairs: np.ndarray, projection: str) -> None:
    if listing.directed or listing.sent or not len(pairs):
        return
    keys, back = (a.astype(np.int64) << 32 | b for a, b in (pairs.T, pairs.T[::-1]))
    keys.sort()
    answered = keys.take(np.searchsorted(keys, back := np.sort(back)), mode="clip") == back
    if listing.undirected or (listing.timed is None and len(keys) > 4 and answered.all()):
        how = "is undirected" if listing.undirected else "lists every edge in both directions"
        raise source.error(
            f"{how}, but --projection {projection} needs arrows; give a directed graph, or use "
            "--projection clique"
        )
    ordered = _FEW_EDGES <= len(keys) <= _MANY_EDGES and not answered.any() and _has_no_cycle(pairs)
    if ordered and (Graph.from_pairs(pairs, listing.labels).common_neighbours > 0).mean() > 0.5:
        source.warn(
            "has many triangles but no cycle of arrows, as an undirected edge list does; if the "
            f"order within its rows means nothing, leave out --projection {projection}"
        )


def _has_no_cycle(pairs: np.ndarray) -> bool:
    from scipy.sparse import coo_array, csgraph

    count = int(pairs.max()) + 1
    arrows = coo_array((np.ones(len(pairs), bool), pairs.T), (count, count))
    return csgraph.connected_components(arrows, connection="strong")[0] == count
