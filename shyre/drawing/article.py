"""A figure of a result for an article: with real text, a key, and a note of what is left out."""

import io
import textwrap
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation

from shyre.drawing.matrix import matrix
from shyre.drawing.network import network
from shyre.drawing.part import SIZES, SURE, Part
from shyre.drawing.sizes import size_figure
from shyre.drawing.style import GREY, INK, fonts_for, key_line, styled
from shyre.errors import FileError, ShyreError
from shyre.hypergraphs.ends import LINE
from shyre.progress import log
from shyre.results.samples import Samples
from shyre.results.shown import Shown
from shyre.system.atomic import PathLike, atomic_path, check_writable, is_stream

FORMS = ("auto", "network", "marks", "matrix")
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
_NODES_FOR_A_GROUP = 1.6


def plot(
    result: Any,
    graph: Any = None,
    *,
    around: Any = None,
    form: str = "auto",
    groups: int = 25,
    seed: int = 0,
    path: PathLike | None = None,
) -> Figure:
    """Draw a result, or as much of it as is legible, as a figure for an article.

    No node is ever drawn inside a group that it is not a member of.

    Args:
        result: a result, or any hypergraph that ``Reconstructor.fit`` takes. Of the samples of
            :func:`~shyre.sample`, the figure shows how many groups they have of each size.
        graph: the graph that it was found in. A network then shows its other edges too.
        around: the node whose groups to draw.
        form: ``"network"`` has outlines if they can be true, and otherwise ``"marks"`` that are
            joined to their members. ``"matrix"`` has a row for each group, with its times or its
            probability. ``"auto"`` is a network if that is legible and there are no times.
        groups: the most to draw. The limit on nodes grows with it, from 40.
        seed: for the layout of a network.
        path: a ``.svg``, ``.pdf`` or ``.png`` file to write.

    Returns:
        A Matplotlib ``Figure``.

    >>> [text.get_text() for text in plot([["a", "b", "c"]]).axes[0].texts]
    ['a', 'b', 'c']
    """
    if form not in FORMS:
        raise ShyreError(f"--form is one of {', '.join(FORMS)}, not {form!r}")
    if groups < 1:
        raise ShyreError(f"a figure needs 1 group or more, not {groups}")
    kind = None if path is None else format_of(path)
    if isinstance(result, Samples):
        with styled():
            return _saved(size_figure(result), path)
    shown = Shown.of(result, graph)
    if not len(shown.groups):
        raise ShyreError("the result has no groups to draw")
    centre = None if around is None else shown.node(around)
    part = Part.of(shown, centre, groups, max(40, int(_NODES_FOR_A_GROUP * groups)))
    if part.note:
        log.info(f"the figure shows a part; --around and --groups choose it. {part.note}")
    fonts, lacking = fonts_for("".join(part.names))
    if lacking and kind in ("pdf", "png"):
        log.warning(f"no installed font has the letters {lacking[:8]!r}; .svg keeps them as text")
    with styled(), matplotlib.rc_context({"font.family": fonts}):
        as_matrix = form == "matrix" or (form == "auto" and shown.times is not None)
        drawn = None if as_matrix else network(part, form, seed)
        figure = drawn or matrix(part)
        _explain(figure, part, drawn is not None)
        _fit(figure)
        return _saved(figure, path)


def _saved(figure: Figure, path: PathLike | None) -> Figure:
    if path is not None:
        # In memory first, as the PDF writer fails again while it cleans up after a failed write.
        kind, drawn = format_of(path), io.BytesIO()
        figure.savefig(drawn, format=kind, dpi=300, metadata=_METADATA[kind])
        with atomic_path(path) as temporary:
            temporary.write_bytes(drawn.getvalue())
    return figure


def format_of(path: PathLike) -> str:
    """Return the format that ``path`` names: ``"svg"``, ``"pdf"`` or ``"png"``.

    It raises a ``FileError`` for any other extension, or if the path cannot be written.
    """
    check_writable(path)
    kind = Path(path).suffix.lower()[1:] or ("svg" if is_stream(path) else "")
    if kind not in _METADATA:
        raise FileError(path, "a figure is written as .svg, .pdf or .png")
    return kind


def _explain(figure: Figure, part: Part, is_network: bool) -> None:
    """Put the key and the note under the drawing."""
    sizes = [size for size in SIZES if size in part.sizes]
    key: dict[str, Any] = {f"group of {size}": Patch(color=SIZES[size]) for size in sizes}
    if is_network and not figure.axes[0].patches:
        key["a group, joined to its members"] = key_line(INK, marker="D", ms=4, lw=1)
    if not is_network:
        key["a group's row, a dot for each member"] = key_line(INK, marker="o", ms=5, lw=1)
    if part.shown.shape == LINE:
        key["numbers: the order of a line"] = key_line(INK, marker="o", mfc="white", ms=6, lw=0)
    elif part.places is not None:
        key["from tails to heads" if is_network else "a tail"] = key_line(
            INK, marker=">", ms=5, lw=1
        )
    if part.doubtful.any():
        key[f"probability under {SURE}"] = key_line(INK, ls="--", lw=1.2)
    if is_network and len(part.edges):
        key["edge in no drawn group"] = key_line(GREY, lw=0.6)
    width = max(figure.get_figwidth(), 3.4)
    columns = min(int(width / 1.7), 4)
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (0, 0), "ncols": columns}
    corner = figure.axes[0].transAxes
    figure.legend(
        list(key.values()), list(key), bbox_transform=corner, fontsize=8, handlelength=1.6, **place
    )
    below = ScaledTranslation(0.1, -0.17 * -(-len(key) // columns) - 0.16, figure.dpi_scale_trans)
    note = textwrap.fill(part.note, int(16 * width))
    figure.text(0, 0, note, size=8, color=INK, va="top", transform=corner + below)


def _fit(figure: Figure) -> None:
    """Resize the figure so that it holds its labels and its key. The panels keep their sizes."""
    whole, before = figure.get_tightbbox().padded(0.08), figure.get_size_inches().copy()
    for panel in figure.axes:
        place = panel.get_position()
        corner, size = (before * place.p0 - whole.p0) / whole.size, before * place.size / whole.size
        panel.set_position((corner[0], corner[1], size[0], size[1]))
    figure.set_size_inches(*whole.size)
