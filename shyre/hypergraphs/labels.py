"""The user's names for nodes: as text, in order, and matched with another list of them."""

import re
from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from itertools import count, repeat
from typing import Self

import numpy as np

from shyre.errors import ShyreError

_LONGEST_PACKED = 32  # characters
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


class LazyLabels(Sequence[Hashable]):
    """Labels that are made only when asked for, since there may be millions."""

    @abstractmethod
    def take(self, positions: np.ndarray) -> Self:
        """The labels at these positions."""

    @abstractmethod
    def sorted_positions(self) -> np.ndarray:
        """The positions of the labels, in an order that follows from the labels alone."""

    def originals(self) -> tuple[Sequence[Hashable], np.ndarray]:
        """If they are copies of fewer labels: those, and the position of each one's original."""
        return self, np.arange(len(self))


def text_of(label: Hashable, spell: Callable[[object], str] = str) -> str:
    """As ``str``, but the same in every process: the members of a frozenset are sorted.

    >>> text_of((1, frozenset("ba")))
    "(1, frozenset({'a', 'b'}))"
    """
    if type(label) is tuple:
        return f"({', '.join(text_of(part, repr) for part in label)}{',' * (len(label) == 1)})"
    if isinstance(label, frozenset) and label:
        return f"frozenset({{{', '.join(sorted(text_of(part, repr) for part in label))}}})"
    return spell(label)


def texts_of(labels: Sequence[Hashable]) -> list[str]:
    """The :func:`text_of` each."""
    return [label if type(label) is str else text_of(label) for label in labels]


def text_order(labels: Sequence[Hashable], short_first: bool = False) -> np.ndarray:
    """The positions of the labels, sorted by their text."""
    texts = [label if type(label) is str else _text_to_sort(label) for label in labels]
    lengths = np.fromiter(map(len, texts), np.int64, len(texts))
    longest = lengths.max(initial=0)
    if longest <= _LONGEST_PACKED and all(map(str.isascii, texts)):
        words = longest // 8 + 1  # eight letters compare as one number
        packed = np.array(texts, f"S{8 * words}").view(">u8").reshape(-1, words)
        order = np.lexsort((lengths, *packed.T[::-1]))
    else:
        order = np.array(sorted(range(len(texts)), key=texts.__getitem__), np.int64)
    return order[np.argsort(lengths[order], kind="stable")] if short_first else order


def _text_to_sort(label: Hashable) -> str:
    """A plain object's text holds its address, so its attributes take the place of that."""
    text = text_of(label)
    return _ADDRESS.sub("", f"{text}{getattr(label, '__dict__', '')}") if " at 0x" in text else text


def reordered(labels: Sequence[Hashable], order: np.ndarray) -> Sequence[Hashable]:
    """The labels at these positions."""
    if isinstance(labels, LazyLabels):
        return labels.take(order)
    return np.fromiter(labels, object, len(labels))[order].tolist()


def neutral_order(labels: Sequence[Hashable]) -> tuple[np.ndarray, Sequence[Hashable]]:
    """New ids that carry no meaning, and the labels by new id.

    Published files often number a group's members in a row, and the order of lines tells on the
    groups too. Sorting by label forgets the lines, and a fixed shuffle forgets the numbering.
    """
    order = labels.sorted_positions() if isinstance(labels, LazyLabels) else text_order(labels)
    order = np.random.default_rng(0).permutation(order)
    new_ids = np.empty(len(order), np.int32)
    new_ids[order] = np.arange(len(order))
    return new_ids, reordered(labels, order)


def positions(
    labels: Sequence[Hashable], among: Sequence[Hashable]
) -> tuple[np.ndarray, list[Hashable]]:
    """Each label's position ``among`` others, and those others with the labels that they lack.

    >>> positions(["b", "z"], ["a", "b"])
    (array([1, 2], dtype=int32), ['a', 'b', 'z'])
    """
    ids = dict(zip(among, count()))
    if len(ids) < len(among):
        raise ShyreError("two nodes have the same label")
    found = np.fromiter(map(ids.get, labels, repeat(-1)), np.int32, len(labels))
    for node in np.flatnonzero(found < 0).tolist():
        found[node] = ids.setdefault(labels[node], len(ids))
    if isinstance(among, list) and len(ids) == len(among):
        return found, among  # the very list, which spares the next ``over`` its work
    return found, list(ids)
