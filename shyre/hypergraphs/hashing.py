"""Finding equal sets by hash. Sets come as the ``members`` and ``offsets`` of a ``Sets``."""

import numpy as np

from shyre.kernels import in_slices, in_threads, kernel, mix

_MANY = 1_000_000
_STEP = 1 << 17


def hashes_of(members: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """Return a well-mixed 63-bit hash of each set."""
    hashes = np.empty(len(offsets) - 1, np.int64)
    in_slices(_hash, len(hashes), members, offsets, hashes, step=_STEP)
    return hashes


def number_distinct(members: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Find the distinct sets, and number them in order of first appearance.

    Returns:
        The position at which each distinct set first appears, and the number of each input set
        among the distinct ones.
    """
    hashes = hashes_of(members, offsets)
    first, bits = np.empty(len(hashes), np.int64), 3 if len(hashes) > _MANY else 0
    beginnings = (hashes >> (63 - bits)).astype(np.uint8)

    def search(beginning: int) -> None:  # sets whose hashes begin unlike cannot be equal
        rows = np.flatnonzero(beginnings == beginning)
        _enter(members, offsets, hashes, rows, _empty_table(len(rows)), first)

    in_threads(search, range(1 << bits))
    return _number(first), first


def look_up(
    members: np.ndarray, offsets: np.ndarray, others: np.ndarray, other_offsets: np.ndarray
) -> np.ndarray:
    """Return the first position of each set among the ``others``, or -1 if it is not there."""
    hashes = hashes_of(others, other_offsets)
    table, found = _empty_table(len(hashes)), np.empty(len(offsets) - 1, np.int64)
    _enter(others, other_offsets, hashes, np.arange(len(hashes)), table, np.empty_like(hashes))
    arrays = (members, offsets, hashes_of(members, offsets), others, other_offsets, table, found)
    in_slices(_look_up, len(found), *arrays, step=_STEP)
    return found


def _empty_table(rows: int) -> np.ndarray:
    """Return an empty hash table with room for ``rows`` sets.

    A slot is -1 if empty, and otherwise holds a hash's leading 31 bits above a set's position.
    """
    return np.full(1 << (3 * rows // 2).bit_length(), -1, np.int64)


@kernel
def _hash(
    start: int, stop: int, members: np.ndarray, offsets: np.ndarray, hashes: np.ndarray
) -> None:
    for row in range(start, stop):
        value = np.int64(0)
        for i in range(offsets[row], offsets[row + 1]):
            value = mix(value + members[i])
        hashes[row] = value


@kernel
def _equal(
    members: np.ndarray,
    offsets: np.ndarray,
    row: int,
    others: np.ndarray,
    ends: np.ndarray,
    to: int,
) -> bool:
    size = offsets[row + 1] - offsets[row]
    differences = size ^ (ends[to + 1] - ends[to])
    for i in range(0 if differences else size):
        differences |= members[offsets[row] + i] ^ others[ends[to] + i]
    return differences == 0


@kernel
def _enter(
    members: np.ndarray,
    offsets: np.ndarray,
    hashes: np.ndarray,
    rows: np.ndarray,
    table: np.ndarray,
    first: np.ndarray,
) -> None:
    """Insert the sets ``rows`` in the table, and write each one's first equal set to ``first``."""
    for row in rows:
        mark, slot = hashes[row] >> 32, hashes[row] & (len(table) - 1)
        while table[slot] >= 0:
            other = table[slot] & 0xFFFFFFFF
            if table[slot] >> 32 == mark and _equal(members, offsets, row, members, offsets, other):
                break
            slot = (slot + 1) & (len(table) - 1)
        if table[slot] < 0:
            table[slot] = mark << 32 | row
        first[row] = table[slot] & 0xFFFFFFFF


@kernel
def _look_up(
    start: int,
    stop: int,
    members: np.ndarray,
    offsets: np.ndarray,
    hashes: np.ndarray,
    others: np.ndarray,
    ends: np.ndarray,
    table: np.ndarray,
    found: np.ndarray,
) -> None:
    """Write each set's position among the ``others`` in the table, or -1, to ``found``.

    It probes as :func:`_enter` does. Sharing one kernel with that would double the time of both.
    """
    for row in range(start, stop):
        mark, slot = hashes[row] >> 32, hashes[row] & (len(table) - 1)
        found[row] = -1
        while table[slot] >= 0:
            other = table[slot] & 0xFFFFFFFF
            if table[slot] >> 32 == mark and _equal(members, offsets, row, others, ends, other):
                found[row] = other
                break
            slot = (slot + 1) & (len(table) - 1)


@kernel
def _number(first: np.ndarray) -> np.ndarray:
    """Return the rows where distinct sets first appear, and renumber ``first`` by them in place."""
    rows, count = np.empty(len(first), np.int64), 0
    for row in range(len(first)):
        if first[row] == row:
            rows[count], first[row] = row, count
            count += 1
        else:
            first[row] = first[first[row]]
    return rows[:count]
