"""How the figures look. None needs pyplot or a screen."""

import io
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from matplotlib.ticker import EngFormatter, LogLocator, NullLocator

from shyre.drawing.text import plain

BLUE, ORANGE, GREEN, PURPLE, GREY, INK = "#2b6cb0 #dd6b20 #1a9073 #8e5bb5 #9aa5b1 #1f2933".split()  # noqa: SIM905
_MORE = "#d9ab00 #d1477a #4fb3d9 #7a5230 #8fb339 #52606d #f2a7a0 #1b3a6b #c3b1e1 #9c1c1c"
PALETTE = [BLUE, ORANGE, GREEN, PURPLE, *_MORE.split()]
_WIDTH, _COLUMNS = 11.0, 4
_SETTINGS = {
    "text.parse_math": False,  # a label such as $x$ stays as it is
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "shyre",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
}


class TextFigure(Figure):
    """A figure whose ``savefig`` keeps text as text: TrueType in PDF, and characters in SVG."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42, "svg.fonttype": "none"}):
            super().savefig(*arguments, **options)


@dataclass
class Picture:
    """A figure of a report, rendered as SVG and PNG.

    If ``folded`` is not empty, the page may collapse the figure and show that line in its place.
    """

    name: str
    caption: str
    svg: bytes
    png: bytes
    folded: str = ""

    @classmethod
    def of(cls, name: str, caption: str, figure: Figure, folded: str = "") -> "Picture":
        svg, png = io.BytesIO(), io.BytesIO()
        with styled():
            figure.savefig(png, format="png", dpi=130)
            figure.set_layout_engine("none")  # laying out is half the time of a drawing
            figure.savefig(svg, format="svg", metadata={"Date": None})
        return cls(name, caption, svg.getvalue(), png.getvalue(), folded)


@contextmanager
def styled() -> Iterator[None]:
    """Apply shyre's Matplotlib style in the block, whatever the user's ``matplotlibrc`` says."""
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def fonts_for(text: str) -> tuple[list[str], str]:
    """Return font families that together cover ``text``, and the characters that no font has."""
    families = ["DejaVu Sans"]
    lacking = {ord(letter) for letter in text if letter.isprintable()}
    lacking -= get_font(findfont(families[0])).get_charmap().keys()
    for font in sorted(fontManager.ttflist, key=lambda font: font.fname) if lacking else ():
        held = lacking & get_font(font.fname).get_charmap().keys()
        if held and not font.name.startswith("Last Resort"):
            families.append(font.name)
            lacking -= held
    return [*families, "sans-serif"], "".join(map(chr, sorted(lacking)))


def text_width(text: str, size: float) -> float:
    """Return the width, in points, of ``text`` at the font size ``size``."""
    return text_to_path.get_text_width_height_descent(text, FontProperties(size=size), False)[0]


def panels(
    titles: Sequence[str], height: float = 2.5, columns: int = _COLUMNS
) -> tuple[Figure, list[Axes]]:
    """Return a page-wide figure with room for a legend, and its axes, one for each title."""
    columns = max(min(columns, len(titles)), 2)
    rows = -(-len(titles) // columns)
    figure = Figure((_WIDTH, rows * height + 0.6), layout="constrained")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(len(titles))]
    for panel, title in zip(axes, titles, strict=True):
        panel.set_title(plain(title, 88 // columns), loc="left")
    return figure, axes


def legend(figure: Figure, entries: Mapping[str, Artist], columns: int = 6) -> None:
    """Add one legend above all panels. ``entries`` maps each label to its handle."""
    labels = [plain(label, 130 // min(columns, len(entries)) - 2) for label in entries]
    figure.legend(list(entries.values()), labels, loc="outside upper left", ncols=columns)


def key_line(colour: str, **look: Any) -> Line2D:
    """Return a line with no points, which stands for lines of this look in a legend."""
    return Line2D([], [], color=colour, **look)


def colours(names: Iterable[str]) -> dict[str, str]:
    return dict(zip(sorted(set(names)), cycle(PALETTE)))


def log_ticks(axis: Axis) -> None:
    """Label a log axis as 1, 10, 1k and so on, since the usual labels need mathtext."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1,) if high > 30 * low else (1, 2, 5), numticks=6))
    axis.set_major_formatter(EngFormatter(sep=""))
    axis.set_minor_locator(NullLocator())
