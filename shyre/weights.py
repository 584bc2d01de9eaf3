"""The kinds of weights that a graph's edges can have."""

from shyre.errors import ShyreError

MULTIPLICITY, REPEATS, FRACTIONAL, CONFIDENCE = KINDS = (
    "multiplicity",  # the distinct hyperedges on the edge
    "repeats",  # all their occurrences
    "fractional",  # Σ 1 / (size − 1) over those occurrences
    "confidence",  # a measured score, higher for a likelier edge
)
NORMALIZED = "normalized"
"""Counts that were divided by node counts. The readers turn them back into ``repeats``."""

AUTO, NONE = "auto", "none"
"""Values of ``weights=``: read weights if they are clearly counts or fractions; or ignore them."""

COUNTS = (MULTIPLICITY, REPEATS)
SUMS = (*COUNTS, FRACTIONAL)
"""The kinds that add up over the hyperedges on an edge, so that a result can meet them."""

EDGES, NODES = "edges", "nodes"
TOTALS = {EDGES: "weights", NODES: "node_counts"}
"""The links that every candidate has, and what a total on each is called."""


def kind_of(weights: str | None, multiplicity: bool = False, repeats: bool = False) -> str | None:
    """Return the kind of weights that ``weights`` or one of the two flags names, or None.

    >>> kind_of(None, multiplicity=True, repeats=True), kind_of("fractional"), kind_of(None)
    ('repeats', 'fractional', None)
    """
    if weights == NORMALIZED:
        raise ShyreError(
            "normalized weights are turned into counts as a graph is read, so a model or a "
            "projection has none; use the weights repeats here"
        )
    if weights is not None and weights not in (*KINDS, NONE):
        raise ShyreError(f"weights are one of {', '.join(KINDS)} or {NONE}, not {weights!r}")
    flagged = REPEATS if repeats else MULTIPLICITY if multiplicity else None
    if weights and flagged and weights not in (flagged, REPEATS):
        raise ShyreError(f"the weights cannot be both {weights} and {flagged}")
    return None if weights == NONE else weights or flagged


def kind_after_reading(
    weights: str | None, multiplicity: bool = False, repeats: bool = False
) -> str | None:
    """Return the kind of weights that a graph will have once it is read from a file or an object.

    This is :func:`kind_of`, except that ``"normalized"`` gives ``"repeats"``, and ``"auto"``
    counts as None because the kind is unknown until the weights are read.
    """
    weights = None if weights == AUTO else weights
    return kind_of(REPEATS if weights == NORMALIZED else weights, multiplicity, repeats)


def check_node_counts(kind: str | None) -> None:
    """Raise unless node counts can go with this kind of weights, which must be one of ``SUMS``.

    Only those kinds say whether distinct hyperedges or all their occurrences are counted.
    """
    if kind not in SUMS:
        raise ShyreError(f"node counts go with the weights {', '.join(SUMS[:-1])} or {SUMS[-1]}")
