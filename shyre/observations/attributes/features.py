"""What the attributes of its nodes say about a candidate."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from shyre.errors import ShyreError
from shyre.features.base import MEAN, Features, flat, summarise
from shyre.hypergraphs import Projection, Sets
from shyre.progress import log
from shyre.sampling import Candidates

ATTRIBUTES = "attributes"
"""The key in ``node_data`` of a record array: NaN or empty text is a missing value."""

_MOST_NUMBERS, _MOST_VALUES, _LEAST_COUNT = 24, 8, 5


@dataclass
class AttributeFeatures(Features):
    """Features from the attributes of a candidate's nodes. ``Attributes`` adds them to every head.

    For each attribute: whether all members have one value, how many values they have, and the share
    that lack it. For a number, also the mean, deviation, minimum and maximum; for a category, the
    share of each common value. Then the mean of all these over the maximal cliques that hold the
    candidate. More than 24 numbers are first projected onto 24 fixed random directions.

    Attributes:
        numbers: learnt; for each, its name, mean and deviation.
        categories: learnt; for each, its name and up to 8 values that 5 or more nodes have.
    """

    numbers: list[list] = field(default_factory=list, repr=False)
    categories: list[list[str]] = field(default_factory=list, repr=False)

    @classmethod
    def fit(cls, rows: np.ndarray) -> Self:
        """Learn each number's mean and deviation, and each category's common values.

        Args:
            rows: a record array with the attributes of each training node.
        """
        numbers, categories = [], []
        for name in rows.dtype.names or ():
            column = rows[name][_present(rows[name])]
            if column.dtype.kind == "U":
                values, counts = np.unique(column, return_counts=True)
                common = np.argsort(-counts, kind="stable")[:_MOST_VALUES]
                categories.append([name, *values[common[counts[common] >= _LEAST_COUNT]].tolist()])
            elif len(column):
                numbers.append([name, float(column.mean()), float(column.std()) or 1.0])
        if not (numbers or categories):
            raise ShyreError("no node of the training hypergraph has a value for any attribute")
        return cls(numbers, categories)

    def compute(self, candidates: Candidates) -> np.ndarray:
        nodes, cliques = candidates.projection.table(_Tables).of(self)
        around = summarise(cliques, candidates.holders)[:, MEAN]
        return np.column_stack([_describe(candidates.sets, *nodes), around])

    def encode(self, rows: np.ndarray | None, count: int) -> tuple[np.ndarray, ...]:
        """Encode the attributes of ``count`` nodes. With ``rows`` None, all count as missing.

        Returns:
            The standardised numbers ``(count, numbers)``; the flags ``(count, flags)`` for each
            common value and for missing values; and integer codes ``(attributes, count)`` that are
            equal where two nodes have the same value.
        """
        numbers, flags, columns = [], [], []
        for name, mean, deviation in self.numbers:
            columns.append(self._column(rows, name, np.full(count, np.nan)))
            numbers.append(np.nan_to_num((columns[-1] - mean) / deviation).clip(-1e6, 1e6))
        scaled = np.array(numbers).reshape(len(numbers), count).T
        if len(numbers) > _MOST_NUMBERS:
            directions = np.random.default_rng(0).normal(size=(len(numbers), _MOST_NUMBERS))
            scaled, columns = scaled @ directions / len(numbers) ** 0.5, []
        for name, *values in self.categories:
            columns.append(self._column(rows, name, np.full(count, "")))
            flags += [columns[-1] == value for value in values]
            _warn_of_new_values(name, columns[-1], values)
        flags += [~_present(column) for column in columns]
        own = count + np.arange(count)  # a missing value equals no other
        codes = [np.where(_present(c), np.unique(c, return_inverse=True)[1], own) for c in columns]
        return scaled, np.array(flags).reshape(len(flags), count).T, np.array(codes, np.int32)

    def _column(self, rows: np.ndarray | None, name: str, missing: np.ndarray) -> np.ndarray:
        """Return a query's attribute as numbers or as text, whichever ``missing`` holds."""
        if rows is None:
            return missing
        names = rows.dtype.names or ()
        if name not in names and not len(names) == len(self.numbers + self.categories) == 1:
            raise ShyreError(f"the graph's nodes lack the attribute {name!r}, which the model uses")
        column = rows[name if name in names else names[0]]
        if column.dtype.kind == missing.dtype.kind:
            return column
        if column.dtype.kind == "U":
            raise ShyreError(f"the attribute {name!r} was a number in training, but now has text")
        return np.where(np.isnan(column), "", np.char.mod("%.15g", column))


class _Tables:
    """A cache of one graph's encoded attributes, and of the features of its maximal cliques."""

    def __init__(self, projection: Projection) -> None:
        self.graph, self.cliques = projection.graph, projection.cliques
        self.made: tuple[AttributeFeatures, tuple[np.ndarray, ...], np.ndarray] | None = None

    def of(self, features: AttributeFeatures) -> tuple[tuple[np.ndarray, ...], np.ndarray]:
        if self.made is None or self.made[0] != features:
            nodes = features.encode(self.graph.node_data.get(ATTRIBUTES), self.graph.n_nodes)
            self.made = features, nodes, _describe(self.cliques, *nodes)
        return self.made[1:]


def _describe(sets: Sets, numbers: np.ndarray, flags: np.ndarray, codes: np.ndarray) -> np.ndarray:
    distinct = [Sets.from_sizes(column[sets.members], sets.sizes).sizes for column in codes]
    parts = [flat(summarise(numbers, sets)), summarise(flags, sets)[:, MEAN]]
    return np.column_stack([*parts, *(count == 1 for count in distinct), *distinct])


def _warn_of_new_values(name: str, column: np.ndarray, known: list[str]) -> None:
    """Warn of a value that is a known one in another spelling, or if no value is a known one."""
    values, counts = np.unique(column[_present(column)], return_counts=True)
    folded = {value.casefold().strip(): value for value in known}
    new = [str(value) for value in values[np.argsort(-counts)] if value not in known]
    if twin := next((value for value in new if value.casefold().strip() in folded), None):
        usual = folded[twin.casefold().strip()]
        log.warning(
            f"the attribute {name!r} has {twin!r}, where training had {usual!r}; spell them alike"
        )
    elif known and len(new) == len(values) > 0:
        had = ", ".join(map(repr, known))
        log.warning(
            f"the attribute {name!r} has values such as {new[0]!r}, but none of training's: {had}"
        )


def _present(column: np.ndarray) -> np.ndarray:
    return column != "" if column.dtype.kind == "U" else ~np.isnan(column)
