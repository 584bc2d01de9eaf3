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
        """Return the labels at these positions."""

    @abstractmethod
    def sorted_positions(self) -> np.ndarray:
        """Return positions that put the labels in an order that depends only on the labels."""

    def originals(self) -> tuple[Sequence[Hashable], np.ndarray]:
        """Return the labels that these are copies of, and the position of each one's original.

        By default, each label is its own original.
        """
        return self, np.arange(len(self))


def text_of(label: Hashable, spell: Callable[[object], str] = str) -> str:
    """Return ``str(label)``, but with frozensets sorted, so that it is the same in every process.

    >>> text_of((1, frozenset("ba")))
    "(1, frozenset({'a', 'b'}))"
    """
    if type(label) is tuple:
        return f"({', '.join(text_of(part, repr) for part in label)}{',' * (len(label) == 1)})"
    if isinstance(label, frozenset) and label:
        return f"frozenset({{{', '.join(sorted(text_of(part, repr) for part in label))}}})"
    return spell(label)


def texts_of(labels: Sequence[Hashable]) -> list[str]:
    """Return the :func:`text_of` each label."""
    return [label if type(label) is str else text_of(label) for label in labels]


def text_order(labels: Sequence[Hashable], short_first: bool = False) -> np.ndarray:
    """Return the positions that sort the labels by text, with ``short_first`` by length first."""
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
    """Return a label's sort key: its text, with its attributes in place of any memory address."""
    text = text_of(label)
    return _ADDRESS.sub("", f"{text}{getattr(label, '__dict__', '')}") if " at 0x" in text else text


def reordered(labels: Sequence[Hashable], order: np.ndarray) -> Sequence[Hashable]:
    """Return the labels at the positions ``order``."""
    if isinstance(labels, LazyLabels):
        return labels.take(order)
    return np.fromiter(labels, object, len(labels))[order].tolist()


def neutral_order(labels: Sequence[Hashable]) -> tuple[np.ndarray, Sequence[Hashable]]:
    """Renumber the nodes so that their ids reveal nothing about the hyperedges.

    Published files often number a group's members consecutively, and the order of their lines
    reveals the groups too. Sorting by label removes the order of the lines, and a fixed shuffle
    removes the numbering.

    Returns:
        The new id of each node, and the labels in the order of the new ids.
    """
    order = labels.sorted_positions() if isinstance(labels, LazyLabels) else text_order(labels)
    order = np.random.default_rng(0).permutation(order)
    new_ids = np.empty(len(order), np.int32)
    new_ids[order] = np.arange(len(order))
    return new_ids, reordered(labels, order)


def positions(
    labels: Sequence[Hashable], among: Sequence[Hashable]
) -> tuple[np.ndarray, list[Hashable]]:
    """Find each label in the list ``among``, appending those that it lacks to a copy of it.

    Returns:
        The position of each label, and the extended list that those positions refer to.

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
