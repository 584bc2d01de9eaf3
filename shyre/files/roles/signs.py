"""What the cells of two columns say about their roles."""

import numpy as np

from shyre.files.tables.table import Column


def overlap(one: Column, other: Column) -> float:
    """Return the Jaccard index of the texts in two columns."""
    a, b = (np.bincount(column.cells, minlength=len(one.texts)) > 0 for column in (one, other))
    return float((a & b).sum() / max((a | b).sum(), 1))


def determines(keys: np.ndarray, values: np.ndarray) -> bool:
    """Return whether all rows with one key have one value. Keys are numbers from 0."""
    some = np.zeros(keys.max(initial=0) + 1, values.dtype)
    some[keys] = values
    return bool((some[keys] == values).all())


def share_recurring(one: Column, other: Column, values: Column) -> float:
    """Return the share of the rows that repeat a pair with another value. Weights seldom do."""
    pairs = np.unique(one.cells.astype(np.int64) << 32 | other.cells, return_inverse=True)[1]
    distinct = len(np.unique(pairs << 32 | values.cells))
    return float((distinct - pairs.max(initial=0) - 1) / max(len(pairs), 1))
