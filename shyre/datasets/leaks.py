"""Whether a run is scored on the very hyperedges that it was trained on."""

from shyre.hypergraphs import Hypergraph

SHARED = "data/shared"
_MOST = 0.75


def shared(train: Hypergraph, query: Hypergraph) -> float:
    """Return the share of the query's hyperedges that ``train`` has too, matching nodes by label.

    Pairs recur in any two parts of a log, so only larger groups count if the query has any.
    """
    sets = query.hyperedges
    if (larger := sets.sizes > 2).any():
        sets = sets.take(larger)
    return float(sets.isin(train.over(query.labels).hyperedges).mean()) if len(sets) else 0.0


def leak_warning(metrics: dict[str, float]) -> str | None:
    """Return a warning if the metrics show that over 75% of the query was trained on, or None."""
    if (share := metrics.get(SHARED, 0)) <= _MOST:
        return None
    return (
        f"{share:.0%} of the query's groups are also in the training hypergraph, so the scores "
        "overstate what new data would get; data=files with data.train alone splits one file"
    )
