"""The groups that are most worth checking."""

import re
from collections.abc import Hashable
from os import PathLike
from typing import Any

import numpy as np

from shyre.decoding import ScoredCandidates
from shyre.files.answers import ANSWER, MEMBER, TIME
from shyre.files.writing import write_questions
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.directed import directed_groups, shape_of
from shyre.hypergraphs.ends import BICLIQUE, HEAD, LINE, TAIL
from shyre.hypergraphs.labels import text_of
from shyre.interop.exports import library


def worth_asking(
    scored: ScoredCandidates, found: Hypergraph, n: int, rng: np.random.Generator
) -> Hypergraph:
    """Draw up to ``n`` candidates for the user to check, and return them with their probabilities.

    A candidate of probability ``p`` has a chance in proportion to ``(p (1 − p)) ** 1.5``, which
    favours the most uncertain. A group in the result ``found`` has four times the chance, as its
    answer says most about the precision. Groups of three or more get at least a quarter of all the
    chances, so that the answers correct their probabilities too.
    """
    candidates, p = scored.candidates, scored.probabilities
    chances = (p * (1 - p)) ** 1.5 * ~candidates.certain
    chances[candidates.sets.isin(found.hyperedges)] *= 4
    larger = candidates.projection.graph.member_counts(candidates.sets) > 2
    chances[larger] *= max(1, chances[~larger].sum() / 3 / max(chances[larger].sum(), 1e-9))
    open_ = np.flatnonzero(chances > 0)
    rows = open_[np.argsort(rng.exponential(size=len(open_)) / chances[open_])[:n]]
    return Hypergraph(candidates.sets.take(rows), found.labels, probabilities=p[rows])


class Questions(list[Any]):
    """A list of groups to check, as :func:`~shyre.ask` returns it.

    Each is a frozenset of labels. A directed one is a pair of frozensets, its tails and its heads,
    and a line is a tuple.

    Attributes:
        times: of a graph with times, the period that each question is about.

    >>> import shyre
    >>> graph = shyre.Hypergraph.of(["abc", "bcd", "ab"]).project()
    >>> questions = shyre.ask(graph, 3)
    >>> answers = {group: group == set("ab") for group in questions}
    >>> shyre.reconstruct(graph, answers=answers).expected_precision < 1
    True
    """

    def __init__(self, groups: Hypergraph) -> None:
        super().__init__(
            directed_groups(groups) if groups.ends else map(frozenset, groups.groups())
        )
        self.times, self._shape = groups.times, shape_of(groups)

    def __repr__(self) -> str:
        return f"<Questions: {len(self):,} groups>"

    def save(self, path: str | PathLike[str]) -> None:
        """Write the table to fill in, which ``answers=`` and ``--answers`` read.

        Args:
            path: a ``.csv``, ``.tsv`` or ``.parquet`` file.
        """
        write_questions(self._members(), self.times, len(self), path)

    def to_pandas(self) -> Any:
        """Convert the questions to the table that :meth:`save` writes. It needs pandas.

        Returns:
            A ``DataFrame`` with an empty column ``answer``, any ``time``, and the members.
        """
        times = {} if self.times is None else {TIME: self.times.tolist()}
        columns = {ANSWER: [None] * len(self), **times, **self._members()}
        return library("pandas").DataFrame(columns, dtype=object)

    def _members(self) -> dict[str, list[Hashable]]:
        """Return the table's columns of members by name, padded with None for smaller groups."""
        sides: dict[str, list[Any]] = {MEMBER: self}
        if self._shape == BICLIQUE:
            sides = {role: [group[i] for group in self] for i, role in enumerate((TAIL, HEAD))}
        columns = {}
        for role, groups in sides.items():
            rows = [list(g) if self._shape == LINE else sorted(g, key=_natural) for g in groups]
            for i in range(max([2 if role == MEMBER else 1, *map(len, rows)])):
                columns[f"{role}_{i + 1}"] = [row[i] if i < len(row) else None for row in rows]
        return columns


def _natural(label: Hashable) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text_of(label))
