"""A summary of how well a hypergraph can be recovered from its projection."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from shyre.analysis.mistakes import is_maximal, is_nested
from shyre.analysis.statistics import properties, rho_rows, storage
from shyre.hypergraphs import CLIQUE_LIMIT, Hypergraph, Projection, Sets, supersets
from shyre.interop import as_hypergraph
from shyre.scoring.metrics import ratio


def analyze(hypergraph: Any, clique_limit: int = CLIQUE_LIMIT) -> dict[str, Any]:
    """Compare the distinct hyperedges ``E`` with the maximal cliques ``M`` of their projection.

    With ``E'`` the hyperedges that are nested in no other, ``error_1`` is ``|E − E'| / |E ∪ M|``
    and ``error_2`` is ``(|M − E'| + |E' − M|) / |E ∪ M|``. Examples are in the hypergraph's labels.

    Args:
        hypergraph: a result, or anything that ``Reconstructor.fit`` takes.
        clique_limit: how many maximal cliques to list. Past it, what needs all of ``M`` is None.

    Returns:
        A dict with these keys, and those of :func:`properties`.

        - ``nodes``, ``edges``, ``maximal_cliques`` and ``nested_hyperedges`` are counts.
        - ``sperner`` is whether no hyperedge lies inside another.
        - ``conformal`` is whether every maximal clique is a hyperedge.
        - ``error_1`` and ``error_2`` are as above. ``error_1_example`` and ``error_2_example`` each
          have a small example, or None.
        - ``storage`` has the :func:`storage` of the ``hypergraph`` and of its ``projection``.
        - ``rho`` is the result of :func:`rho`.
        - ``left_out`` says what the limit left out, or is None.

    >>> found = analyze([["a", "b"], ["b", "c"], ["a", "c"]])
    >>> found["sperner"], found["conformal"], found["error_2_example"]
    (True, False, {'clique': ['a', 'b', 'c']})
    """
    hypergraph = as_hypergraph(hypergraph)
    distinct = hypergraph.distinct().compact()
    hyperedges, graph = distinct.hyperedges, distinct.project()
    projection = Projection.of(graph, np.random.default_rng(0), clique_limit)
    cliques = projection.cliques
    nested = is_nested(hyperedges, hyperedges, distinct.n_nodes)
    false = cliques.take(~cliques.isin(hyperedges))
    hidden = (~is_maximal(hyperedges.take(~nested), graph)).sum()
    union = len(hyperedges) + len(false)
    found: dict[str, Any] = {
        "nodes": hypergraph.n_nodes,
        **properties(distinct),
        "nested_hyperedges": int(nested.sum()),
        "edges": graph.n_edges,
        "maximal_cliques": len(cliques),
        "sperner": not nested.any(),
        "conformal": not (len(false) or hidden),
        "error_1": ratio(nested.sum(), union, empty=0.0),
        "error_2": ratio(len(false) + hidden, union, empty=0.0),
        "error_1_example": _nesting(distinct, nested),
        "error_2_example": {"clique": _smallest(false, distinct)} if len(false) else None,
        "storage": {"hypergraph": storage(distinct), "projection": storage(graph)},
        "rho": None if projection.sampled else rho_rows(projection, hyperedges),
        "left_out": None,
    }
    if projection.sampled:
        # A sample can show that a hypergraph is not conformal, but never that it is.
        unknown = ["maximal_cliques", "error_1", "error_2", "rho"] + ["conformal"] * found[
            "conformal"
        ]
        found |= dict.fromkeys(unknown)
        found["left_out"] = (
            f"{', '.join(unknown)}: the projection has more than "
            f"{clique_limit + graph.n_nodes + graph.n_edges:,} maximal cliques; "
            "raise --clique-limit (clique_limit= in Python) to list them all"
        )
    return found


def _nesting(hypergraph: Hypergraph, nested: np.ndarray) -> dict[str, list[Hashable]] | None:
    """Return a small example of nesting, as the labels of a ``hyperedge`` and one it is ``inside``.

    The inner one has two or more nodes if possible. The result is None if nothing is ``nested``.
    """
    if not nested.any():
        return None
    hyperedges = hypergraph.hyperedges
    plural = nested & (hyperedges.sizes > 1)
    rows = np.flatnonzero(plural if plural.any() else nested)
    inner = hyperedges.take(rows[[hyperedges.sizes[rows].argmin()]])
    holders = hyperedges.take(
        supersets(inner, hyperedges, hyperedges.transpose(hypergraph.n_nodes))[0]
    )
    outer = holders.take(holders.sizes > inner.sizes[0])
    return {"hyperedge": _smallest(inner, hypergraph), "inside": _smallest(outer, hypergraph)}


def _smallest(sets: Sets, hypergraph: Hypergraph) -> list[Hashable]:
    return [hypergraph.labels[node] for node in sets[int(sets.sizes.argmin())].tolist()]
