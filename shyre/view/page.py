"""The page is one file. Labels reach it as JSON, and its script only ever sets them as text."""

import hashlib
import html
import json
from base64 import b64encode
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from shyre.atomic import PathLike, write_text
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph
from shyre.hypergraphs.labels import text_of, texts_of
from shyre.interop import as_graph, as_hypergraph

_ROWS, _MEMBERS = 10, 12


def write_view(result: Any, path: PathLike, graph: Any = None, title: str = "Groups") -> None:
    """Write :func:`view_page`."""
    write_text(path, view_page(result, graph, title))


def view_page(result: Any, graph: Any = None, title: str = "Groups") -> str:
    """The HTML of a page that searches, filters and draws a result, and needs no network.

    Args:
        graph: the graph that it was found in. Without it, a node's neighbours are those that share
            a group with it.
    """
    groups = as_hypergraph(result)
    groups, edges = groups if groups.counts is not None else _counted(groups), None
    if graph is not None:
        graph = as_graph(graph)
        groups, edges = groups.over(graph.labels), graph.edges.ravel().tolist()
        if (outside := groups.hyperedges.members >= graph.n_nodes).any():
            label = groups.labels[groups.hyperedges.members[outside.argmax()]]
            raise ShyreError(f"the result has the node {label!r}, which the graph lacks")
    shown = ("probability", "count", "known")
    values = {k: np.round(v + 0, 4).tolist() for k, v in groups.columns().items() if k in shown}
    data = {
        "title": title,
        "labels": texts_of(groups.labels),
        "members": groups.hyperedges.members.tolist(),
        "offsets": groups.hyperedges.offsets.tolist(),
        "edges": edges,
        **{name: values.get(name) for name in shown},
    }
    script = "".join(_asset(name) for name in ("drawing.js", "page.js"))
    return Template(_asset("page.html")).substitute(
        style=_asset("page.css"),
        digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        script=script,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )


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


def _counted(groups: Hypergraph) -> Hypergraph:
    """A file of lines gives a count by repeating the line."""
    distinct = groups.distinct()
    return distinct if len(distinct) < len(groups) else groups


def _asset(name: str) -> str:
    return (files("shyre.view") / name).read_text("utf-8")
