"""The explorer, a self-contained HTML page of a result.

Node labels reach the page as JSON, and its script only ever sets them as text, never as HTML.
"""

import hashlib
import json
from base64 import b64encode
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from shyre.files.answers import REREAD
from shyre.files.tables.table import FORMULA
from shyre.hypergraphs.ends import LINE
from shyre.hypergraphs.labels import texts_of
from shyre.hypergraphs.times import as_written
from shyre.results.shown import Shown
from shyre.system.atomic import PathLike, write_text

_COLUMNS = ("probability", "count", "known")
_SCRIPTS = ("data.js", "scene.js", "network.js", "drawing.js", "saving.js", "marks.js", "page.js")


def write_view(result: Any, path: PathLike, graph: Any = None, title: str = "Groups") -> None:
    """Write the explorer: one HTML page that searches, filters and draws a result, offline.

    Args:
        result: a result, or any hypergraph that ``Reconstructor.fit`` takes.
        path: the file to write.
        graph: the graph that it was found in. Its edges that lie in no drawn group are drawn too.
        title: the page's heading.

    >>> write_view([["a", "b", "c"], ["c", "d"]], "groups.html", title="Two teams")
    """
    write_text(path, view_page(result, graph, title))


def view_page(result: Any, graph: Any = None, title: str = "Groups") -> str:
    """Return the HTML of a page that searches, filters and draws a result, and works offline.

    Args:
        result, graph, title: as for :func:`write_view`.
    """
    shown = Shown.of(result, graph)
    groups, columns = shown.groups, shown.groups.columns()
    sets, places = shown.in_order()
    data = {
        "title": title,
        "labels": texts_of(groups.labels),
        "members": sets.members.tolist(),
        "offsets": sets.offsets.tolist(),
        "edges": None if shown.graph is None else shown.graph.edges.ravel().tolist(),
        **{n: as_written(columns[n]).tolist() if n in columns else None for n in _COLUMNS},
        "places": None if places is None else places.tolist(),
        "lines": shown.shape == LINE,
        "time": _time(shown),
        "reread": REREAD.pattern.replace(r"\Z", "$"),
        "formula": FORMULA.pattern.replace(r"\Z", "$"),
    }
    script = "".join(map(_asset, _SCRIPTS))
    return Template(_asset("page.html")).substitute(
        style=_asset("page.css"),
        digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        script=script,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _time(shown: Shown) -> dict[str, Any] | None:
    """Return the data for the page's time axis, or None if the groups have no times.

    It has each time's name and position on the axis, and the times at which each group was seen.
    """
    if shown.times is None or shown.seen is None:
        return None
    places = np.arange(len(shown.times)) if shown.times.dtype == object else shown.times
    return {
        "names": list(map(str, as_written(shown.times).tolist())),
        "places": (places - places[0]).astype(float).tolist(),
        "seen": shown.seen.members.tolist(),
        "offsets": shown.seen.offsets.tolist(),
        "spans": shown.spans,
    }


def _asset(name: str) -> str:
    return (files("shyre.view") / name).read_text("utf-8")
