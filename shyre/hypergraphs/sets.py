"""Sets of sets, as in CSR: the one type for hyperedges, cliques and candidates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, pairwise
from typing import TYPE_CHECKING

import numpy as np

from shyre.hypergraphs.hashing import hashes_of, look_up, number_distinct
from shyre.kernels import kernel

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_WORTH_A_KERNEL = 1 << 20  # members


@dataclass(frozen=True, eq=False)
class Sets:
    """A sequence of sets of integers, stored like the rows of a CSR matrix.

    Set ``i`` is ``members[offsets[i]:offsets[i + 1]]``, sorted and without repeats.

    >>> list(Sets.of([[2, 0, 2], [1]]))
    [(0, 2), (1,)]
    """

    members: np.ndarray
    offsets: np.ndarray

    def __post_init__(self) -> None:
        # One array type each, so that every kernel is compiled once.
        object.__setattr__(self, "members", np.require(self.members, np.int32, ["C", "W"]))
        object.__setattr__(self, "offsets", np.require(self.offsets, np.int64, ["C", "W"]))

    @classmethod
    def of(cls, sets: Iterable[Iterable[int]]) -> Sets:
        """Build the sets from Python collections of integers."""
        rows = [list(row) for row in sets]
        members = np.fromiter(chain.from_iterable(rows), np.int32)
        return cls.from_sizes(members, np.fromiter(map(len, rows), np.int64))

    @classmethod
    def from_sizes(cls, members: np.ndarray, sizes: np.ndarray) -> Sets:
        """Build the sets from their concatenated members and the number of entries in each.

        Within a set, the members may be in any order and may repeat.
        """
        members, offsets = np.array(members, np.int32), offsets_of(sizes)
        _normalise(members, offsets)
        return cls(members[: offsets[-1]], offsets)

    @classmethod
    def from_rows(cls, rows: np.ndarray) -> Sets:
        """Build the sets from a matrix in which each row is one sorted set."""
        return cls(rows.ravel(), np.arange(len(rows) + 1) * rows.shape[1])

    @classmethod
    def concatenate(cls, parts: Sequence[Sets]) -> Sets:
        """Return all the sets of ``parts``, in order."""
        members = np.concatenate([np.empty(0, np.int32), *(part.members for part in parts)])
        offsets, row = np.zeros(sum(map(len, parts)) + 1, np.int64), 0
        for part in parts:
            np.add(part.offsets, offsets[row], out=offsets[row : row + len(part) + 1])
            row += len(part)
        return cls(members, offsets)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        members = self.members.tolist()
        return (tuple(members[a:b]) for a, b in pairwise(self.offsets.tolist()))

    def __getitem__(self, index: int) -> np.ndarray:
        return self.members[self.offsets[index] : self.offsets[index + 1]]

    @cached_property
    def sizes(self) -> np.ndarray:
        """The number of members of each set."""
        return np.diff(self.offsets)

    @property
    def owners(self) -> np.ndarray:
        """For each entry of ``members``, the set that it belongs to."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes)

    def take(self, selection: np.ndarray) -> Sets:
        """Return the sets picked by a boolean mask or by positions."""
        rows = np.flatnonzero(selection) if selection.dtype == bool else selection
        starts = self.offsets[:-1][rows]
        offsets = offsets_of(self.offsets[1:][rows] - starts)
        return Sets(_take(self.members, starts, offsets), offsets)

    def first(self, count: int) -> Sets:
        """Return the first ``count`` sets, without a copy."""
        return Sets(self.members[: self.offsets[count]], self.offsets[: count + 1])

    def keep_members(self, mask: np.ndarray) -> Sets:
        """Return the sets with only the entries of ``members`` that ``mask`` marks.

        A set that loses all its members stays in its place, empty.
        """
        if len(mask) != len(self.members):
            raise IndexError("the mask must have an entry for each member")
        return Sets(*_keep(self.members, self.offsets, np.require(mask, bool, ["C", "W"])))

    def intersect(self, other: Sets) -> Sets:
        """Return the intersection of each set with the set at the same position in ``other``."""
        return self.keep_members(self.shared_with(other))

    def shared_with(self, other: Sets) -> np.ndarray:
        """Return a mask over ``members``: true where a member of set ``i`` is in ``other[i]``."""
        return _shared(self.members, self.offsets, other.members, other.offsets)

    def consecutive_pairs(self) -> np.ndarray:
        """Return a ``(pairs, 2)`` array of each member and the next member of the same set."""
        owners = self.owners
        same_set = owners[1:] == owners[:-1]
        return np.column_stack([self.members[:-1][same_set], self.members[1:][same_set]])

    def ranks(self, priority: np.ndarray) -> np.ndarray:
        """Return the rank of each entry of ``members`` within its set, by ``priority``.

        ``priority`` has a value for each entry, and the highest in a set gets the rank 0.
        """
        owners = self.owners
        ranks = np.empty(len(owners), np.int64)
        ranks[np.lexsort((-priority, owners))] = np.arange(len(owners)) - self.offsets[owners]
        return ranks

    def highest(self, priority: np.ndarray, count: int) -> Sets:
        """Return each set cut to its ``count`` members ``v`` with the highest ``priority[v]``."""
        over = self.sizes > count
        if not over.any():
            return self
        large, kept = self.take(over), np.ones(len(self.members), bool)
        kept[np.repeat(over, self.sizes)] = large.ranks(priority[large.members]) < count
        return self.keep_members(kept)

    def relabel(self, new_ids: np.ndarray) -> Sets:
        """Return the sets with each member ``v`` replaced by ``new_ids[v]``."""
        return Sets.from_sizes(new_ids[self.members], self.sizes)

    def transpose(self, universe: int) -> Sets:
        """Return, for each element of ``range(universe)``, the positions of the sets with it."""
        offsets = offsets_of(self.degrees(universe))
        return Sets(_transpose(self.members, self.offsets, offsets[:-1].copy()), offsets)

    def matrix(self, universe: int, values: np.ndarray | None = None) -> csr_array:
        """Return the sparse incidence matrix, of shape ``(len(self), universe)``.

        Its entries are ones, or else ``values``, which has one for each entry of ``members``.
        """
        from scipy.sparse import csr_array  # reading a file does without SciPy

        values = np.ones(len(self.members)) if values is None else values
        index = self.offsets.astype(np.int32 if len(self.members) < 2**31 else np.int64)
        return csr_array((values, self.members, index), shape=(len(self), universe))

    def subsets(self, budget: int) -> Sets:
        """Return the distinct subsets with two or more members, at most ``budget`` of them.

        The sets are expanded size by size, from the smallest. The first size that would exceed the
        budget is left out, and so are all larger ones.
        """
        parts = []
        for size, count in zip(*np.unique(self.sizes, return_counts=True), strict=True):
            if (budget := budget - int(count) * (2 ** int(size) - 2)) < 0:
                break
            rows = self.take(self.sizes == size).members.reshape(-1, max(size, 1))
            for k in range(2, size + 1):
                places = np.array(list(combinations(range(size), k)))
                parts.append(Sets.from_rows(rows[:, places].reshape(-1, k)))
        return Sets.concatenate(parts).unique()[0]

    def degrees(self, universe: int) -> np.ndarray:
        """Return, for each element of ``range(universe)``, the number of sets that contain it."""
        if len(self.members) <= _WORTH_A_KERNEL:
            return np.bincount(self.members, minlength=universe)
        if self.members.min() < 0:
            raise ValueError("a member is negative")
        return _count(self.members, max(universe, int(self.members.max()) + 1))

    def sum(self, values: np.ndarray) -> np.ndarray:
        """Return, for each set, the sum of ``values[v]`` over its members ``v``."""
        if len(self.members) <= _WORTH_A_KERNEL:
            return np.bincount(self.owners, values[self.members], len(self)).astype(np.float64)
        if self.members.min() < 0 or self.members.max() >= len(values):
            raise IndexError("a member has no value")
        return _sum(self.members, self.offsets, np.require(values, np.float64, ["C", "W"]))

    def hashes(self) -> np.ndarray:
        """Return a well-mixed non-negative hash of each set, which depends only on its members."""
        return hashes_of(self.members, self.offsets)

    def unique(self) -> tuple[Sets, np.ndarray]:
        """Return the distinct sets in order of appearance, and each set's position among them."""
        rows, positions = number_distinct(self.members, self.offsets)
        return self.take(rows), positions

    def positions_in(self, other: Sets) -> np.ndarray:
        """Return each set's first position in ``other``, or -1 if it is not there."""
        return look_up(self.members, self.offsets, other.members, other.offsets)

    def isin(self, other: Sets) -> np.ndarray:
        """Return a mask of the sets that are also in ``other``."""
        return self.positions_in(other) >= 0


def stable_order(keys: np.ndarray) -> np.ndarray:
    """Return the stable ``argsort`` of non-negative integer keys.

    Where each key and its position fit into one number, that is sorted, which is much quicker.

    >>> stable_order(np.array([7, 3, 7, 3])).tolist()
    [1, 3, 0, 2]
    """
    count = len(keys)
    if not 0 < (int(keys.max(initial=0)) + 1) * count < 2**64:
        return np.argsort(keys, kind="stable")
    packed = keys.astype(np.uint64)
    packed *= np.uint64(count)
    packed += np.arange(count, dtype=np.uint64)
    packed.sort()
    packed %= np.uint64(count)
    return packed.view(np.int64)


def offsets_of(sizes: np.ndarray) -> np.ndarray:
    """Return the CSR offsets of sets of these sizes: 0, followed by the cumulative sums."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def stacked(parts: Iterable[Sequence[np.ndarray]]) -> list[np.ndarray]:
    """Concatenate the first arrays of all parts, then their second arrays, and so on.

    Returns a list with one array for each. There must be at least one part. The results grow in
    place, so unlike ``np.concatenate`` it needs only one part at a time in memory.
    """
    first = next(parts := iter(parts))
    piles = [bytearray() for _ in first]
    for part in chain([first], parts):
        for pile, array, like in zip(piles, part, first, strict=True):
            pile.extend(np.ascontiguousarray(array, like.dtype).data)
    return [
        np.frombuffer(pile, like.dtype).reshape(-1, *like.shape[1:])
        for pile, like in zip(piles, first, strict=True)
    ]


def join(parts: Sequence[tuple[np.ndarray, np.ndarray]]) -> Sets:
    """Build ``Sets`` from the ``(members, sizes)`` that each slice of a kernel returned."""
    members, sizes = zip(*parts, strict=True)
    return Sets.from_sizes(np.concatenate(members), np.concatenate(sizes))


@kernel
def _normalise(members: np.ndarray, offsets: np.ndarray) -> None:
    """Shell-sort each set and squeeze out repeats, in place."""
    used = start = 0
    for row in range(len(offsets) - 1):
        stop = offsets[row + 1]
        gap = 1
        while 9 * gap < stop - start:
            gap = 3 * gap + 1
        while gap:
            for i in range(start + gap, stop):
                value, j = members[i], i
                while j - gap >= start and members[j - gap] > value:
                    members[j] = members[j - gap]
                    j -= gap
                members[j] = value
            gap //= 3
        for i in range(start, stop):
            if i == start or members[i] != members[used - 1]:
                members[used] = members[i]
                used += 1
        start = stop
        offsets[row + 1] = used


@kernel
def _count(members: np.ndarray, universe: int) -> np.ndarray:
    """Return ``np.bincount(members)``, without making a 64-bit copy of the members."""
    counts = np.zeros(universe, np.int64)
    for member in members:
        counts[member] += 1
    return counts


@kernel
def _sum(members: np.ndarray, offsets: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Sum ``values`` over each set, without the three long temporary arrays of ``np.bincount``."""
    sums = np.zeros(len(offsets) - 1)
    for row in range(len(sums)):
        for i in range(offsets[row], offsets[row + 1]):
            sums[row] += values[members[i]]
    return sums


@kernel
def _take(members: np.ndarray, starts: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    taken = np.empty(offsets[-1], np.int32)
    for row in range(len(starts)):
        for i in range(offsets[row + 1] - offsets[row]):
            taken[offsets[row] + i] = members[starts[row] + i]
    return taken


@kernel
def _keep(
    members: np.ndarray, offsets: np.ndarray, mask: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    kept, ends, used = np.empty(mask.sum() + 1, np.int32), np.zeros(len(offsets), np.int64), 0
    for row in range(1, len(offsets)):
        for i in range(offsets[row - 1], offsets[row]):
            kept[used] = members[i]
            used += mask[i]
        ends[row] = used
    return kept[:used], ends


@kernel
def _shared(
    members: np.ndarray, offsets: np.ndarray, others: np.ndarray, other_offsets: np.ndarray
) -> np.ndarray:
    shared = np.zeros(len(members), np.bool_)
    for row in range(min(len(offsets), len(other_offsets)) - 1):
        i, j = offsets[row], other_offsets[row]
        while i < offsets[row + 1] and j < other_offsets[row + 1]:
            mine, theirs = members[i], others[j]
            shared[i] = mine == theirs
            i += mine <= theirs
            j += theirs <= mine
    return shared


@kernel
def _transpose(members: np.ndarray, offsets: np.ndarray, cursor: np.ndarray) -> np.ndarray:
    owners = np.empty(len(members), np.int32)
    for row in range(len(offsets) - 1):
        for i in range(offsets[row], offsets[row + 1]):
            owners[cursor[members[i]]] = row
            cursor[members[i]] += 1
    return owners
