import pytest

from shyre.analysis import properties, rho, rho_distance, storage
from shyre.hypergraphs import Hypergraph

NESTED = Hypergraph.of(["abc", "ab", "ab", "cd"])


def test_rho():
    assert rho(NESTED) == [
        {"n": 2, "k": 2, "rho": 1},
        {"n": 3, "k": 2, "rho": 1 / 3},
        {"n": 3, "k": 3, "rho": 1},
    ]


def test_distance_is_a_mean_over_the_cells_of_the_larger():
    large, small = rho(NESTED), rho(Hypergraph.of(["ab", "a"]))
    assert rho_distance(large, small) == pytest.approx((1 / 4 + 1 / 9 + 1) / 6)
    assert rho_distance(small, large) == pytest.approx(rho_distance(large, small))
    assert rho_distance(large, large) == 0


def test_properties_are_of_distinct_hyperedges():
    assert list(properties(NESTED).values()) == pytest.approx([3, 7 / 3, 2**0.5 / 3, 7 / 4])


def test_storage_counts_eight_bytes_a_node_id():
    assert (storage(NESTED), storage(NESTED.project())) == (56, 64)
