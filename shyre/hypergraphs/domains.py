"""Several hypergraphs to train one model on."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from shyre.errors import ShyreError
from shyre.hypergraphs.hypergraph import Hypergraph
from shyre.hypergraphs.sets import Sets


@dataclass(frozen=True, eq=False)
class Domains(Hypergraph):
    """The disjoint union of several hypergraphs, to fit a model for graphs of any domain.

    Attributes:
        parts: the separate hypergraphs. Training projects each by itself, and weighs them equally.

    >>> Domains.side_by_side([Hypergraph.of(["ab"]), Hypergraph.of(["bc"])]).groups()
    [('0 a', '0 b'), ('1 b', '1 c')]
    """

    parts: tuple[Hypergraph, ...] = ()

    @classmethod
    def side_by_side(cls, hypergraphs: Iterable[Hypergraph]) -> Self:
        """Build the disjoint union of the hypergraphs' distinct hyperedges.

        Each label is prefixed with the number of its hypergraph, so the parts share no node.
        """
        parts = tuple(part.distinct().compact().scrambled() for part in hypergraphs)
        if not parts or not all(map(len, parts)):
            raise ShyreError("there must be a domain, and each must have hyperedges")
        sets: list[Sets] = []
        labels: list[str] = []
        for number, part in enumerate(parts):
            sets.append(part.hyperedges.relabel(len(labels) + np.arange(part.n_nodes)))
            labels += [f"{number} {label}" for label in part.labels]
        counts = np.concatenate([part.occurrences for part in parts])
        return cls(Sets.concatenate(sets), labels, counts, parts=parts)
