import numpy as np
import pytest
from scipy.sparse import block_array, csc_array, csr_array
from scipy.sparse.csgraph import connected_components

from shyre.hypergraphs.linked import linked_pieces


@pytest.mark.parametrize("layout", [csr_array, csc_array])
@pytest.mark.parametrize("seed", range(20))
def test_pieces_are_the_components_of_rows_and_columns(seed, layout):
    rng = np.random.default_rng(seed)
    table = layout(rng.random(rng.integers(1, 60, 2)) < rng.uniform(0, 0.08))
    whole = block_array([[None, table], [table.T, None]])
    rows, columns = linked_pieces(table)
    assert len(rows) == table.shape[0]
    assert [*rows, *columns] == connected_components(whole, directed=False)[1].tolist()
