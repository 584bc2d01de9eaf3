"""Which groups a reconstruction and the truth share, one by one."""

import numpy as np

from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.times import alike, coarsened, in_order, plain_dates


def matched(predicted: Hypergraph, truth: Hypergraph, period: object = None) -> Hypergraph:
    """Return the union of two hypergraphs, with boolean columns ``true`` and ``found``.

    The true groups come first. If both sides have times, a group is listed once in each period.

    >>> both = matched(Hypergraph.of(["ba", "bc"]), Hypergraph.of(["ab", "abc"]))
    >>> {name: column.tolist() for name, column in both.columns().items()}
    {'true': [True, True, False], 'found': [True, False, True]}
    """
    predicted = predicted.over(truth.labels)
    sets = Sets.concatenate([truth.hyperedges, predicted.hyperedges])
    keys, times = sets.unique()[1].astype(np.int64), None
    if not (truth.times is None or predicted.times is None):
        times = np.append(
            *alike(coarsened(truth.times, period), coarsened(predicted.times, period))
        )
        times = plain_dates(times) if times.dtype.kind == "M" else times
        keys += len(sets) * in_order(times)[1].astype(np.int64)
    is_true = np.arange(len(sets)) < len(truth)
    marks = {"true": np.isin(keys, keys[is_true]), "found": np.isin(keys, keys[~is_true])}
    both = Hypergraph(sets, predicted.labels, times=times, edge_data=marks)
    return both.take(np.sort(np.unique(keys, return_index=True)[1])).compact()
