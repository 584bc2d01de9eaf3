from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shyre.hypergraphs import Hypergraph, Sets, supersets
from shyre.hypergraphs.sets import stable_order, stacked

families = st.lists(st.lists(st.integers(0, 40), min_size=1, max_size=30), max_size=20)
seeded = settings(derandomize=True, deadline=None, max_examples=60)


def plain(rows):
    return [tuple(sorted(set(row))) for row in rows]


@seeded
@given(families)
def test_sets_are_sorted_and_unique_keeps_first_appearances(rows):
    sets = Sets.of(rows + rows[::2])
    distinct, inverse = sets.unique()
    assert list(sets) == plain(rows + rows[::2])
    assert list(distinct) == list(dict.fromkeys(plain(rows)))
    assert list(distinct.take(inverse)) == list(sets)


@seeded
@given(families)
def test_transpose_and_supersets(rows):
    family, probes = Sets.of(rows), [row[:2] for row in rows] + [[0, 1], [40]]
    holding = family.transpose(41)
    assert list(holding) == [tuple(i for i, r in enumerate(rows) if v in r) for v in range(41)]
    expected = [tuple(i for i, r in enumerate(rows) if set(p) <= set(r)) for p in probes]
    assert list(supersets(Sets.of(probes), family, holding)) == expected


def test_supersets_among_common_and_rare_elements():
    rng, chances = np.random.default_rng(0), 0.9 / np.arange(1, 61) ** 1.2
    rows, probes = (
        [{59 * (i == 0), *np.flatnonzero(rng.random(60) < chances)} for i in range(n)]
        for n in (300, 80)
    )
    family = Sets.of(rows)
    expected = [tuple(i for i, row in enumerate(rows) if probe <= row) for probe in probes]
    assert list(supersets(Sets.of(probes), family, family.transpose(60))) == expected


def test_supersets_around_a_hub():
    family = Sets.of([0, leaf] for leaf in range(1, 50))
    assert list(supersets(Sets.of([[0, 7], [3, 7]]), family, family.transpose(50))) == [(6,), ()]


@seeded
@given(families)
def test_intersect_and_positions(rows):
    first, second = Sets.of(rows), Sets.of(rows[::-1])
    both = [set(a) & set(b) for a, b in zip(rows, rows[::-1], strict=True)]
    assert list(first.intersect(second)) == plain(both)
    assert first.positions_in(second).tolist() == [plain(rows[::-1]).index(r) for r in plain(rows)]


@seeded
@given(families)
def test_take_and_keep_members(rows):
    sets, picks = Sets.of(rows), np.arange(-len(rows), len(rows), 2)
    assert list(sets.take(picks)) == [plain(rows)[i] for i in picks]
    odd = [[v for v in row if v % 2] for row in rows]
    assert list(sets.keep_members(sets.members % 2 == 1)) == plain(odd)


def test_consecutive_pairs_stay_within_a_set():
    pairs = Sets.of([[0, 1, 2], [], [5], [6, 8]]).consecutive_pairs()
    assert pairs.tolist() == [[0, 1], [1, 2], [6, 8]]


def test_many_sets_are_searched_in_parts_with_the_same_result(monkeypatch):
    sets = Sets.of(np.random.default_rng(0).integers(6, size=(300, 3)))
    expected = sets.unique()[1].tolist()
    monkeypatch.setattr("shyre.hypergraphs.hashing._MANY", 0)
    assert sets.unique()[1].tolist() == expected


@seeded
@given(families)
def test_the_kernels_of_long_families_count_and_sum_as_numpy_does(rows):
    sets, values = Sets.of(rows), np.random.default_rng(0).random(41).astype(np.float32)
    expected = sets.degrees(41).tolist(), sets.sum(values).tolist()
    with patch("shyre.hypergraphs.sets._WORTH_A_KERNEL", 0):
        assert (sets.degrees(41).tolist(), sets.sum(values).tolist()) == expected
        if rows:
            with pytest.raises(IndexError):
                sets.sum(values[: sets.members.max()])


@seeded
@given(st.lists(st.integers(0, 5), min_size=1, max_size=6))
def test_stacked_is_concatenate(lengths):
    rng = np.random.default_rng(0)
    parts = [(rng.random((2, n)).T, rng.random(2 * n)[::2] < 0.5) for n in lengths]
    for ours, arrays in zip(stacked(iter(parts)), zip(*parts, strict=True), strict=True):
        np.testing.assert_array_equal(ours, np.concatenate(arrays), strict=True)
        assert ours.flags.writeable


def test_ranks():
    assert Sets.of([[0, 1, 2], [5]]).ranks(np.array([1, 9, 4, 0])).tolist() == [2, 0, 1, 0]


@seeded
@given(families, st.integers(0, 5))
def test_highest_keeps_the_first_of_equals(rows, count):
    priority = np.arange(41) % 7
    expected = [sorted(row, key=lambda v: -priority[v])[:count] for row in plain(rows)]
    assert list(Sets.of(rows).highest(priority, count)) == plain(expected)


def test_sets_with_one_hash_are_told_apart(monkeypatch):
    monkeypatch.setattr(
        "shyre.hypergraphs.hashing.hashes_of", lambda _, ends: np.zeros(len(ends) - 1, np.int64)
    )
    sets = Sets.of([[1, 2], [1], [1, 3], [], [1, 2], [1]])
    assert sets.unique()[1].tolist() == [0, 1, 2, 3, 0, 1]
    assert Sets.of([[1, 3], [3], [], [1]]).positions_in(sets).tolist() == [2, -1, 3, 1]


def test_projection_counts_distinct_hyperedges_or_repeats():
    hypergraph = Hypergraph.of(["abc", "ab", "ba", "d"])
    assert hypergraph.project().edges.tolist() == [[0, 1], [0, 2], [1, 2]]
    assert hypergraph.project().n_nodes == 4
    assert hypergraph.project(multiplicity=True).weights.tolist() == [2, 1, 1]
    assert hypergraph.project(repeats=True).weights.tolist() == [3, 1, 1]


@pytest.mark.parametrize("highest", [1, 5, 2**40, 2**62])
def test_stable_order_is_that_of_a_stable_sort(highest):
    rng = np.random.default_rng(0)
    keys = rng.choice(rng.integers(highest, size=20), 300)
    assert stable_order(keys).tolist() == sorted(range(300), key=keys.__getitem__)
