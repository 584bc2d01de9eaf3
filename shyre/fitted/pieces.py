"""A large graph, predicted a piece at a time. No hyperedge spans two connected components."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.labels import neutral_order
from shyre.progress import each_note_once, stage
from shyre.results.against_cliques import AgainstCliques
from shyre.results.doubtful_edges import DoubtfulEdges
from shyre.results.outlook import Outlook
from shyre.results.reconstruction import Reconstruction
from shyre.system.workers import results_of

PIECE_EDGES = 1_000_000


def deal(graph: Graph) -> list[np.ndarray]:
    """Split a graph into pieces of whole components, and return the node ids of each piece.

    A piece has a million edges or so. Components are sorted by size and handed to the pieces in
    turn, so that each piece resembles the whole graph.
    """
    if graph.n_edges < 2 * PIECE_EDGES:
        return [np.arange(graph.n_nodes)]
    component = graph.components()
    edges = np.bincount(component[graph.edges[:, 0]], minlength=component.max() + 1)
    count = graph.n_edges // max(PIECE_EDGES, edges.max())
    if count < 2:
        return [np.arange(graph.n_nodes)]
    first = np.full(len(edges), graph.n_nodes)  # so that the order of the nodes plays no part
    np.minimum.at(first, component, neutral_order(graph.labels)[0])
    piece = np.argsort(np.lexsort((first, -edges)))[component] % count
    return [np.flatnonzero(piece == number) for number in range(count)]


def in_pieces(
    graph: Graph, pieces: list[np.ndarray], predict: Callable[[Graph], Reconstruction]
) -> Reconstruction:
    """Run ``predict`` on each piece, and merge the results into one over the graph's node ids."""
    results: list[Reconstruction] = []
    edges = [int(np.isin(graph.edges[:, 0], nodes, kind="table").sum()) for nodes in pieces]
    with each_note_once(), stage("predict") as advance:
        for nodes, result in zip(
            pieces, results_of(predict, map(graph.among, pieces)), strict=True
        ):
            found = result.hypergraph.over([graph.labels[node] for node in nodes.tolist()])
            found = replace(found, hyperedges=found.hyperedges.relabel(nodes), labels=graph.labels)
            results.append(replace(result, hypergraph=found))
            advance(sum(edges[: len(results)]) / graph.n_edges)

    def mean(name: str) -> Any:
        """Average a measure of fit over the pieces, weighted by their edges or by their nodes."""
        values = [result.fit[name] for result in results]
        weights = edges if name.startswith(("edges", "weights")) else list(map(len, pieces))
        return None if None in values else float(np.average(np.array(values), weights=weights))

    # A score is hits over union, and both add up over the pieces.
    hits = np.array([result.probabilities.sum() for result in results])
    union = (hits / np.maximum([result.expected_jaccard for result in results], 1e-9)).sum()
    outlooks = [result.outlook for result in results if result.outlook]
    return Reconstruction(
        _hyperedges([result.hypergraph for result in results]),
        float(hits.sum() / union) if union else 0.0,
        trust_expected_jaccard=all(result.trust_expected_jaccard for result in results),
        doubtful_edges=_doubts([r.doubtful_edges for r in results if r.doubtful_edges is not None]),
        against_cliques=_cliques([r.against_cliques for r in results if r.against_cliques]),
        **{name: mean(name) for name in results[0].fit},
        least_weight=graph.least_weight,
        outlook=Outlook(*map(sum, zip(*outlooks, strict=True))) if outlooks else None,  # type: ignore[arg-type]
    )


def _hyperedges(parts: list[Hypergraph]) -> Hypergraph:
    sets = Sets.concatenate([part.hyperedges for part in parts])
    p = np.concatenate([part.columns()["probability"] for part in parts])
    counted = any(part.counts is not None for part in parts)
    counts = np.concatenate([part.occurrences for part in parts]) if counted else None
    whole = Hypergraph(sets, parts[0].labels, counts, probabilities=p)
    return whole.take(np.lexsort((-sets.sizes, -p)))


def _doubts(parts: list[DoubtfulEdges]) -> DoubtfulEdges | None:
    if not parts:
        return None
    starts = np.cumsum([0, *(part.graph.n_nodes for part in parts[:-1])], dtype=np.int32)
    edges = np.concatenate([p.graph.edges + start for p, start in zip(parts, starts, strict=True)])
    return DoubtfulEdges(
        Graph(edges, [label for part in parts for label in part.graph.labels]),
        np.concatenate([part.seen for part in parts]),
        np.concatenate([part.probabilities for part in parts]),
    )


def _cliques(parts: list[AgainstCliques]) -> AgainstCliques | None:
    if not parts:
        return None
    maximal, smaller, left = zip(*parts, strict=True)
    return AgainstCliques(sum(maximal), sum(smaller), None if None in left else sum(left))
