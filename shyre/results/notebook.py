"""The table that a notebook shows of a result."""

import html
from operator import add

import numpy as np

from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.directed import memberships
from shyre.hypergraphs.labels import text_of

_ROWS, _MEMBERS = 10, 12


def summary_table(groups: Hypergraph, caption: str) -> str:
    """Return an HTML table of the ten most probable groups, under ``caption``.

    Probabilities are rounded to two decimals, and among equal ones the largest groups come first.
    """
    assert groups.probabilities is not None
    order = np.lexsort((-groups.hyperedges.sizes, -groups.probabilities.round(2)))[:_ROWS]
    shown, rows = groups.take(order), []
    sets, labels, places = memberships(shown)
    for row, (members, probability) in enumerate(
        zip(sets, groups.probabilities[order], strict=True)
    ):
        names = [
            *(text_of(labels[v]) for v in members[:_MEMBERS]),
            *["…"] * (len(members) > _MEMBERS),
        ]
        own = next(iter(places.values()), sets.owners)[sets.offsets[row] :][: len(names)]
        marks = ["", *np.where(own[1:] == own[:-1], ", ", " → ")]
        text = html.escape("".join(map(add, marks, names)))
        text = text.replace("$", "<span>$</span>")  # or it is typeset
        rows.append(f"<tr><td>{probability:.2f}</td><td>{len(members)}</td><td>{text}</td></tr>")
    more = f"<p>and {len(groups) - _ROWS:,} more</p>" * (len(groups) > _ROWS)
    head = "<tr><th>probability</th><th>size</th><th>members</th></tr>"
    return f"<p>{html.escape(caption)}</p><table>{head}{''.join(rows)}</table>{more}"
