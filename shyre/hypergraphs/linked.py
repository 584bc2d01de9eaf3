"""The connected components of a sparse matrix, seen as a bipartite graph of rows and columns."""

import numpy as np
from scipy.sparse import block_array, sparray
from scipy.sparse.csgraph import connected_components


def linked_pieces(table: sparray) -> tuple[np.ndarray, np.ndarray]:
    """Return two arrays: the connected component of each row, and that of each column."""
    pieces = connected_components(block_array([[None, table], [table.T, None]]), directed=False)[1]
    return pieces[: table.shape[0]], pieces[table.shape[0] :]
