"""Numbering the distinct cells of a large file without a Python object for each."""

import numpy as np

from shyre.kernels import kernel, mix

_BATCH = 256


class Spellings:
    """Byte strings numbered by first appearance, from the empty one at 0."""

    def __init__(self) -> None:
        # Spelling i is pool[offsets[i]:offsets[i + 1] - 1], with a NUL after it.
        self.pool, self.offsets = np.zeros(1, np.uint8), np.array([0, 1], np.int64)
        self.slots, self.count = np.empty(0, np.int64), 1

    def number(self, codes: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
        """Return the number of each string ``codes[start:stop]``, adding those that are new."""
        needed = self.count + len(starts)
        self.pool = _with_length(self.pool, self.offsets[self.count] + len(codes) + len(starts))
        self.offsets = _with_length(self.offsets, needed + 1)
        if len(self.slots) < 2 * needed:
            # Numbering the pool itself again fills the larger table and changes nothing else.
            self.slots = np.full(1 << (3 * needed).bit_length(), -1, np.int64)
            known, self.count = self.offsets[: self.count + 1], 0
            self._add(self.pool, known[:-1], known[1:] - 1)
        return self._add(codes, starts, stops)

    def joined(self) -> bytes:
        """Return all the strings in the order of their numbers, with a NUL between them."""
        return self.pool[: self.offsets[self.count] - 1].tobytes()

    def _add(self, codes: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
        cells = np.empty(len(starts), np.int32)
        state = (self.slots, self.pool, self.offsets, self.count)
        self.count = _number(codes, starts, stops, cells, *state)
        return cells


def _with_length(values: np.ndarray, needed: int) -> np.ndarray:
    return values if len(values) >= needed else np.pad(values, (0, needed))


@kernel
def _number(
    codes: np.ndarray,
    starts: np.ndarray,
    stops: np.ndarray,
    cells: np.ndarray,
    slots: np.ndarray,
    pool: np.ndarray,
    offsets: np.ndarray,
    count: int,
) -> int:
    """Write each string's number into ``cells``, adding new ones, and return the new ``count``.

    ``slots`` is a hash table. A slot holds 31 bits of a hash above a string's number, or -1.
    """
    hashes, places = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    for cell in range(len(starts)):
        if cell % _BATCH == 0:
            batch = min(_BATCH, len(starts) - cell)
            for at in range(batch):
                value = np.int64(0)
                for i in range(starts[cell + at], stops[cell + at]):
                    value = value * 1_000_003 + codes[i]
                hashes[at] = mix(value)
            # Fetch what the batch will need, so that the waits for memory overlap.
            for at in range(batch):
                places[at] = max(slots[hashes[at] & (len(slots) - 1)], 0) & 0xFFFFFFFF
            for at in range(batch):
                places[at] = offsets[places[at]]
            for at in range(batch):
                cells[cell + at] = pool[places[at]]
        start, size, value = starts[cell], stops[cell] - starts[cell], hashes[cell % _BATCH]
        slot = value & (len(slots) - 1)
        while slots[slot] >= 0:
            other = slots[slot] & 0xFFFFFFFF
            if slots[slot] >> 32 == value >> 32 and offsets[other + 1] - offsets[other] == size + 1:
                i = 0
                while i < size and pool[offsets[other] + i] == codes[start + i]:
                    i += 1
                if i == size:
                    break
            slot = (slot + 1) & (len(slots) - 1)
        if slots[slot] < 0:
            slots[slot] = value >> 32 << 32 | count
            for i in range(size):
                pool[offsets[count] + i] = codes[start + i]
            offsets[count + 1] = offsets[count] + size + 1
            count += 1
        cells[cell] = slots[slot] & 0xFFFFFFFF
    return count
