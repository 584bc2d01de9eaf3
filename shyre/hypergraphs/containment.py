"""Superset queries: which sets of a family contain a given set."""

import numpy as np

from shyre.hypergraphs.sets import Sets, offsets_of
from shyre.kernels import find, in_slices, kernel, popcount, with_room


def supersets(sets: Sets, family: Sets, by_element: Sets) -> Sets:
    """Return, for each non-empty set, the positions of its supersets in ``family``.

    A set counts as a superset of itself.

    Args:
        by_element: ``family.transpose(n_nodes)``, which callers keep between calls.
    """
    return Containment(family, by_element).supersets(sets)


def nested(sets: Sets) -> np.ndarray:
    """Return a mask of those of the distinct, non-empty ``sets`` that lie inside another."""
    return supersets(sets, sets, sets.transpose(int(sets.members.max(initial=0)) + 1)).sizes > 1


class Containment:
    """An index of a family of sets, for calling :func:`supersets` on it many times."""

    def __init__(self, family: Sets, by_element: Sets) -> None:
        # An element of over a 64th of the family is quicker to look up in a row of bits.
        common = by_element.sizes > len(family) // 64 + 8
        lists = by_element.take(common)
        bits = (np.cumsum(common) * common - 1, _as_bits(lists.members, lists.offsets, len(family)))
        self._index = (
            family.members,
            family.offsets,
            by_element.members,
            by_element.offsets,
            *bits,
        )

    def supersets(self, sets: Sets) -> Sets:
        arrays = (sets.members, sets.offsets, *self._index)
        members, sizes = zip(*in_slices(_supersets, len(sets), *arrays, step=4096), strict=True)
        return Sets(np.concatenate(members), offsets_of(np.concatenate(sizes)))


@kernel
def _as_bits(members: np.ndarray, offsets: np.ndarray, universe: int) -> np.ndarray:
    bits = np.zeros((len(offsets) - 1, universe // 64 + 1), np.int64)
    for row in range(len(bits)):
        for member in members[offsets[row] : offsets[row + 1]]:
            bits[row, member >> 6] |= 1 << (member & 63)
    return bits


@kernel
def _in_all(bits: np.ndarray, rows: np.ndarray, found: np.ndarray) -> int:
    """Write the positions that are set in all of ``rows`` to ``found``, and count them."""
    shared, count = bits[rows[0]].copy(), 0
    for row in rows[1:]:
        for word in range(len(shared)):
            shared[word] &= bits[row, word]
    for word in range(len(shared)):
        left = shared[word]
        while left:
            found[count] = 64 * word + popcount(~left & (left - 1))
            left &= left - 1
            count += 1
    return count


@kernel
def _supersets(
    start: int,
    stop: int,
    members: np.ndarray,
    offsets: np.ndarray,
    family: np.ndarray,
    family_offsets: np.ndarray,
    holding: np.ndarray,
    holding_offsets: np.ndarray,
    bit_rows: np.ndarray,
    bits: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    found, sizes = np.empty(0, np.int32), np.empty(stop - start, np.int32)
    used = 0
    for row in range(start, stop):
        rarest, fewest = 0, len(holding) + 1
        for i in range(offsets[row], offsets[row + 1]):
            count = holding_offsets[members[i] + 1] - holding_offsets[members[i]]
            if count < fewest:
                rarest, fewest = members[i], count
        if used + fewest > len(found):
            found = with_room(found, used + fewest)
        if bit_rows[rarest] >= 0:
            rows = bit_rows[members[offsets[row] : offsets[row + 1]]]
            sizes[row - start] = _in_all(bits, rows, found[used:])
            used += sizes[row - start]
            continue
        for k in range(fewest):
            found[used + k] = holding[holding_offsets[rarest] + k]
        for i in range(offsets[row], offsets[row + 1]):
            if members[i] == rarest:
                continue
            j, end = holding_offsets[members[i]], holding_offsets[members[i] + 1]
            kept = k = 0
            if end - j < 8 * fewest:  # lists of a like length: merge them, without branches
                while k < fewest and j < end:
                    mine, theirs = found[used + k], holding[j]
                    found[used + kept] = mine
                    kept += mine == theirs
                    k += mine <= theirs
                    j += theirs <= mine
            else:
                for k in range(fewest):
                    other = found[used + k]
                    first, last = family_offsets[other], family_offsets[other + 1]
                    found[used + kept] = other
                    kept += find(family, first, last, np.int64(members[i])) >= 0
            fewest = kept
        sizes[row - start] = fewest
        used += fewest
    return found[:used], sizes
