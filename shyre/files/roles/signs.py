"""Statistics on the cells of a table's columns, from which their roles are guessed."""

import numpy as np

from shyre.files.tables.table import Column

_FIRST_ROWS = 200_000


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


def fan_out(one: Column, other: Column, times: Column, named: bool = False) -> bool:
    """Return whether rows of one time tend to share their sender, as those of a message do.

    The rows of a clique share their second node as often as their first, so they never pass.

    Args:
        named: whether the columns are called from and to. If not, the pattern must be stronger, and
            pairs must recur and some be reciprocated, unlike in a table of ratings.
    """
    rows = np.flatnonzero(one.cells[:_FIRST_ROWS] != other.cells[:_FIRST_ROWS])
    senders, recipients, when = (each.cells[rows].astype(np.int64) for each in (one, other, times))
    pairs, numbers = np.unique(senders << 32 | recipients, return_inverse=True)
    distinct = len(np.unique(numbers << 32 | when))
    out, into = (distinct - len(np.unique(end << 32 | when)) for end in (senders, recipients))
    if named:
        return out > 2 * into
    answered = np.isin(recipients << 32 | senders, pairs).any()
    return bool(out > 4 * into + 1 and len(pairs) < distinct and answered)
