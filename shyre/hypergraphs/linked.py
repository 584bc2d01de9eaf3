"""The connected components of a sparse matrix, seen as a bipartite graph of rows and columns."""

import numpy as np
from scipy.sparse import sparray

from shyre.kernels import kernel


def linked_pieces(table: sparray) -> tuple[np.ndarray, np.ndarray]:
    """Return two arrays: the connected component of each row, and that of each column.

    Components are numbered in the order of their first row, or else of their first column. The
    table is not copied, as SciPy's own search would do several times: it can take gigabytes.
    """
    rows = table.tocsr()
    firsts = _firsts(rows.indptr.astype(np.int64), rows.indices, sum(table.shape))
    pieces = np.unique(firsts, return_inverse=True)[1]
    return pieces[: table.shape[0]], pieces[table.shape[0] :]


@kernel
def _firsts(offsets: np.ndarray, columns: np.ndarray, count: int) -> np.ndarray:
    """Return, for the rows and then the columns, the first one of each one's component."""
    above, n_rows = np.arange(count), len(offsets) - 1
    for row in range(n_rows):
        for i in range(offsets[row], offsets[row + 1]):
            one, other = _root(above, row), _root(above, n_rows + columns[i])
            above[max(one, other)] = min(one, other)
    for each in range(count):
        above[each] = above[above[each]]
    return above


@kernel
def _root(above: np.ndarray, each: int) -> int:
    while above[each] != each:
        above[each] = above[above[each]]
        each = above[each]
    return each
