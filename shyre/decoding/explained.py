"""How much of a graph a reconstruction accounts for, which needs no truth to measure."""

from typing import Any

import numpy as np

from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.containment import Containment
from shyre.hypergraphs.fractions import tolerance
from shyre.interop import as_graph, as_hypergraph
from shyre.kernels import in_slices, spans
from shyre.scoring.metrics import ratio
from shyre.weights import EDGES, NODES, TOTALS

_CHUNK_EDGES, _CHUNK_COST = 500_000, 20_000_000


def claimed_fit(graph: Graph, found: Hypergraph, least_weight: int | None) -> dict[str, Any]:
    """Return the measures of :func:`explained` that may be reported for this graph.

    If ``least_weight`` is set, lighter edges were probably removed, so the weights cannot be
    expected to fit. The dict then has only ``least_weight`` and ``edges_explained``.
    """
    fit = explained(graph, found)
    if not least_weight:
        return fit
    return {"least_weight": least_weight, "edges_explained": fit["edges_explained"]}


def explained(graph: Any, reconstruction: Any) -> dict[str, float]:
    """Measure how well a reconstruction accounts for a graph.

    Nodes are matched by label. The reconstruction's sets may be huge, and need not be cliques.

    Returns:
        Shares from 0 to 1, by name. ``edges_explained`` is the share of the edges that lie in a
        hyperedge. If the graph has weights or node counts to meet, entries such as ``weights_met``
        give the share of them that the reconstruction reproduces.

    >>> from shyre import Hypergraph
    >>> graph = Hypergraph.of(["ab", "bc"]).project(multiplicity=True)
    >>> explained(graph, Hypergraph.of(["ab", "ab"], nodes="abc"))
    {'edges_explained': 0.5, 'weights_met': 0.0}
    """
    graph = as_graph(graph)
    reconstruction = as_hypergraph(reconstruction).over(graph.labels)
    sets = reconstruction.hyperedges
    by_node = sets.transpose(reconstruction.n_nodes)
    index, covers = Containment(sets, by_node), np.zeros(graph.n_edges)
    each = reconstruction.shares(graph.kind)

    def count(start: int, stop: int) -> None:
        edges, totals = graph.edges[start:stop], covers[start:stop]
        for first, last in spans(20 + by_node.sizes[edges].min(axis=1), _CHUNK_COST):
            totals[first:last] = index.supersets(Sets.from_rows(edges[first:last])).sum(each)

    in_slices(count, graph.n_edges, step=_CHUNK_EDGES)
    shares = {"edges_explained": ratio((covers > 0).sum(), graph.n_edges)}
    sums = {EDGES: covers, NODES: by_node.sum(reconstruction.occurrences)}
    for name, targets in graph.totals.items():
        slack = tolerance(targets) if name == EDGES and graph.kind else 0
        met = np.abs(sums[name][: len(targets)] - targets) <= slack
        shares[f"{TOTALS[name]}_met"] = ratio(met.sum(), len(met))
    return shares
