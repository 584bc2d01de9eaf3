"""The table that a notebook shows of a result."""

import html

import numpy as np

from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.labels import text_of

_ROWS, _MEMBERS = 10, 12


def summary_table(groups: Hypergraph, caption: str) -> str:
    """HTML for the ten largest of the likeliest groups, with probabilities to two decimals."""
    assert groups.probabilities is not None
    order = np.lexsort((-groups.hyperedges.sizes, -groups.probabilities.round(2)))[:_ROWS]
    shown, rows = groups.take(order), []
    for members, probability in zip(shown.groups(), groups.probabilities[order], strict=True):
        names = [*map(text_of, members[:_MEMBERS]), *["…"] * (len(members) > _MEMBERS)]
        text = html.escape(", ".join(names)).replace("$", "<span>$</span>")  # or it is typeset
        rows.append(f"<tr><td>{probability:.2f}</td><td>{len(members)}</td><td>{text}</td></tr>")
    more = f"<p>and {len(groups) - _ROWS:,} more</p>" * (len(groups) > _ROWS)
    head = "<tr><th>probability</th><th>size</th><th>members</th></tr>"
    return f"<p>{html.escape(caption)}</p><table>{head}{''.join(rows)}</table>{more}"
