"""From the labels and times in the user's answers to sets of a graph's nodes."""

import re
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from shyre.errors import FileError
from shyre.files.answers import REREAD, Answer
from shyre.files.input import Input, quoted
from shyre.files.tables.dates import read_times
from shyre.files.tables.table import Column
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.directed import shape_of
from shyre.hypergraphs.ends import CLIQUE, HEAD, LINE, TAIL, End, Ends
from shyre.hypergraphs.labels import text_of, texts_of
from shyre.hypergraphs.times import as_written
from shyre.observations.periods.appearances import Appearances
from shyre.observations.periods.known import periods_at
from shyre.observations.periods.side_by_side import Copies


class Placed(NamedTuple):
    """The user's answers as sets of a graph's node ids.

    A no that could not have been a group has no set. A no without a time has a set in each period
    where it could be a group.

    Attributes:
        rows: for each set, the position of its answer.
        yes: for each set, whether its answer is a yes.
    """

    sets: Sets
    rows: np.ndarray
    yes: np.ndarray


def placed(answers: Sequence[Answer], graph: Graph, exact: bool) -> Placed:
    """Return the answers as sets of node ids. Refuse any that contradict the graph or each other.

    Args:
        exact: whether all the edges of a group must be in the graph.
    """
    copies = graph.labels if isinstance(graph.labels, Copies) else None
    labels, shape = copies.labels if copies else graph.labels, shape_of(graph)
    names = _Names(ends.labels if (ends := Ends.of(labels)) else labels)
    groups = Hypergraph.of(_nodes(each, names, shape) for each in answers).over(labels).hyperedges
    yes = np.array([each.yes for each in answers], bool)
    rows = np.flatnonzero(groups.keep_members(groups.members >= len(labels)).sizes == 0)
    sets = groups.take(rows)
    if copies is not None:
        sets, rows = _in_periods(answers, sets, rows, graph, copies)
    if exact:
        whole = graph.edges_within(sets).sizes == graph.pair_counts(sets)
        sets, rows = sets.take(whole), rows[whole]
    for row in np.setdiff1d(np.flatnonzero(yes), rows)[:1].tolist():
        lack = "it lacks an arrow" if shape != CLIQUE else "two of its members have no edge"
        when = " in that period" if answers[row].time is not None else " in each period"
        raise answers[row].error(f"this yes cannot be a group, as {lack}{when * bool(copies)}")
    found = Placed(sets, rows, yes[rows])
    _refuse_conflicts(answers, found)
    return found


class _Names:
    """Finds a node by its label, or by its text as a spreadsheet or pandas may have altered it."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = set(labels)
        self._by_text = dict(zip(texts_of(labels), labels, strict=True))

    def __call__(self, given: Any, answer: Answer) -> Hashable:
        text = text_of(given)
        bare = text[1:] if text[:1] == "'" and REREAD.match(text[1:]) else text
        if bare == text and isinstance(given, Hashable) and given in self._labels:
            return given
        # pandas turns the whole numbers of a column with gaps into floats.
        for spelling in (bare, text, re.sub(r"^(-?\d+)\.0$", r"\1", text)):
            if spelling in self._by_text:
                return self._by_text[spelling]
        raise answer.error(f"{quoted(bare)} is no node of the graph")


def _nodes(answer: Answer, names: _Names, shape: str) -> list[Hashable]:
    """Return the labels of the graph's nodes that form an answer's group: ends, if directed."""
    sides, two_sided = answer.sides, shape not in (CLIQUE, LINE)
    if two_sided and len(sides) == 1 and all(map(_is_side, sides[0])):
        sides = tuple(map(list, sides[0]))
    if len(sides) != 1 + two_sided:
        columns = "tail_1, ... and head_1, ..." if two_sided else "member_1, member_2, ..."
        raise answer.error(f"the groups of this graph need the columns {columns}")
    first, *rest = ([names(each, answer) for each in side] for side in sides)
    if not all((first, *rest)) or (shape == LINE and len(first) < 2):
        raise answer.error("has an answer, but no whole group")
    if twice := [node for side in (first, *rest) for node in side if side.count(node) > 1]:
        raise answer.error(f"names {quoted(twice[0])} twice")
    if shape == LINE:
        return [end for a, b in pairwise(first) for end in (End(a, TAIL, b), End(b, HEAD, a))]
    if not rest:
        return first
    return [*(End(node, TAIL) for node in first), *(End(node, HEAD) for node in rest[0])]


def _is_side(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _in_periods(
    answers: Sequence[Answer], groups: Sets, rows: np.ndarray, graph: Graph, copies: Copies
) -> tuple[Sets, np.ndarray]:
    """Place each group in a period. Return the sets of node copies, and each one's answer number.

    A group with a time goes to that period. Without a time, a no holds in every period where it is
    a clique, and a yes goes to the one where its members have the fewest other neighbours.
    """
    index, own = Appearances(graph, copies.nodes, copies.periods), [answers[row] for row in rows]
    at = iter(_periods_of([each for each in own if each.time is not None], copies.times))
    anywhere = zip(own, index.periods_of(groups), strict=True)
    periods = Sets.of(where if each.time is None else [next(at)] for each, where in anywhere)
    if not len(periods.members):
        return Sets.of([]), rows[:0]
    periods = periods.keep_members(index.has_members(groups, periods))
    sets, rows = index.cliques(groups, periods), rows[periods.owners]
    plainest = periods.ranks(-sets.sum(graph.degrees)) == 0
    kept = plainest | np.array([not answers[row].yes for row in rows], bool)
    return sets.take(kept), rows[kept]


def _periods_of(answers: Sequence[Answer], starts: np.ndarray) -> list[int]:
    """Return the number of the period that each answer's time falls in.

    A spreadsheet may have swapped the day and the month of a date. So the dates are read in the one
    order that puts all of them in the graph's periods.
    """
    texts = [str(each.time).removeprefix("'") for each in answers]
    named = {str(time): period for period, time in enumerate(as_written(starts).tolist())}
    readings = {tuple(named.get(text, -1) for text in texts)}
    for order in (None, "day-first", "month-first") if -1 in next(iter(readings)) else ():
        with suppress(FileError):
            times = read_times(Input("", b"", quiet=True), Column.of(texts), order)
            readings.add(tuple(periods_at(times, starts).members.tolist()))
    best = min(readings, key=lambda reading: (reading.count(-1), reading))
    others = [each for each in readings if -1 not in each and each != best]
    for answer, text, period, *more in zip(answers, texts, best, *others, strict=True):
        if period < 0:
            raise answer.error(f"the time {quoted(text)} is in none of the graph's periods")
        if set(more) - {period}:
            raise answer.error(f"the date {quoted(text)} is unclear; write it as 2024-12-31")
    return list(best)


def _refuse_conflicts(answers: Sequence[Answer], found: Placed) -> None:
    other = found.sets.take(found.yes).positions_in(found.sets.take(~found.yes))
    for at in np.flatnonzero(other >= 0)[:1].tolist():
        pair = (found.rows[found.yes][at], found.rows[~found.yes][other[at]])
        first, second = answers[min(pair)], answers[max(pair)]
        place = "" if first.source is second.source else f" of {first.source.path}"
        raise second.error(f"this group has the opposite answer on line {first.line}{place}")
