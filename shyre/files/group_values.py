"""Reading the values that a file gives each hyperedge: probability, count, times and ``known``."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shyre.files.input import Input
from shyre.files.tables import numbers
from shyre.files.tables.table import Column
from shyre.files.tables.time_column import TimeChoice
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.times import FIRST, LAST

COLUMNS = ("probability", "count", "time", "known")


def with_values(
    source: Input, found: Hypergraph, column: Callable[[str], Column | None]
) -> Hypergraph:
    """Return the hypergraph with the values of its hyperedges that shyre's own files carry.

    ``column`` takes a name, such as ``"probability"``, and returns a cell for each hyperedge, or
    None if the file has no such values.
    """
    found = with_columns(source, found, *map(column, COLUMNS))
    spans = {n: TimeChoice().read(source, cells) for n in (FIRST, LAST) if (cells := column(n))}
    return replace(found, edge_data={k: v for k, v in spans.items() if v is not None})


def column_of(texts: list[str | None]) -> Column | None:
    """Return a column from one text for each hyperedge, or None if any is missing."""
    if not texts or None in texts:
        return None
    # With an exponent, 1.125 is never taken for a number with a thousands separator.
    spelled = [f"{text}e0" if re.fullmatch(r"\d+\.\d+", text) else text for text in map(str, texts)]
    rows = np.arange(1, len(texts) + 1)
    return Column(rows, ["", *spelled], np.zeros_like(rows))


def with_columns(
    source: Input,
    hypergraph: Hypergraph,
    probability: Column | None,
    count: Column | None,
    time: Column | None,
    known: Column | None = None,
) -> Hypergraph:
    """Return the hypergraph with these columns parsed as the values of its hyperedges.

    Each has a cell for each hyperedge, or is None. ``known`` is used only if it is all 0 and 1.
    """
    if probability is not None:
        values = numbers.floats(source, probability, "probability")
        cause = "the probability {} is not between 0 and 1"
        probability.refuse(source, (values < 0) | (values > 1), cause)
        hypergraph = replace(hypergraph, probabilities=values)
    if known is not None and set(known.distinct()) <= {"0", "1"}:
        hypergraph = replace(hypergraph, known=numbers.floats(source, known, "mark") == 1)
    if count is not None:
        hypergraph = replace(hypergraph, counts=numbers.counts(source, count, "count"))
    if time is not None and all(map(numbers.is_number, time.distinct())):
        hypergraph = replace(hypergraph, times=numbers.times(source, time))
    elif time is not None:
        hypergraph = replace(hypergraph, times=TimeChoice().read(source, time))
    return hypergraph
