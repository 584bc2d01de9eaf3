"""How each head trained, and whether its probabilities mean what they say."""

import csv
import math
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

from shyre.drawing.style import GREY, Picture, colours, key_line, legend, panels
from shyre.report.runs import Run
from shyre.scoring.metrics import BINS

T = TypeVar("T")
Chosen = dict[str, dict[str, Run]]
Curve = list[tuple[float, float]]

_MOST_BYTES = 1 << 24
_FEWEST = 10
_LINES = {"train/loss": "-", "val/loss": "--"}


def learning_items(chosen: Chosen) -> Iterator[Picture]:
    """Yield figures of the losses and of the calibration, with a panel for each data set."""
    losses, bins = _each(chosen, loss_curves), _each(chosen, calibration_curve)
    colour = colours(chain(*losses.values(), *bins.values()))
    if losses:
        figure, axes = panels(list(losses))
        for panel, runs in zip(axes, losses.values(), strict=True):
            for name, curves in runs.items():
                for key, curve in curves.items():
                    steps, values = zip(*curve, strict=True)
                    panel.plot(steps, values, _LINES[key], marker=".", ms=3, c=colour[name])
            panel.set(xlabel="step", ylabel="loss", ylim=(0, None))
        kinds = {key: key_line(GREY, ls=line) for key, line in _LINES.items()}
        legend(figure, {name: key_line(c) for name, c in colour.items()} | kinds)
        caption = (
            "Cross entropy in training. A graph head sees only the hard candidates that its screen "
            "lets through, so heads cannot be compared by it."
        )
        yield Picture.of("training", caption, figure)
    if bins:
        figure, axes = panels(list(bins), height=2.9)
        for panel, points in zip(axes, bins.values(), strict=True):
            panel.plot([0, 1], [0, 1], c=GREY, lw=1)
            for name, curve in points.items():
                panel.plot(*zip(*curve, strict=True), "o-", ms=4, c=colour[name], clip_on=False)
            panel.set(xlabel="probability", ylabel="share that are true", xlim=(0, 1), ylim=(0, 1))
        legend(figure, {name: key_line(c, marker="o", ms=4) for name, c in colour.items()})
        caption = (
            f"Calibration on the query's candidates, in {BINS} bins of at least {_FEWEST} "
            "candidates each. Below the diagonal, a head is too sure."
        )
        yield Picture.of("calibration", caption, figure)


def loss_curves(run: Run) -> dict[str, Curve]:
    """Return the ``(step, loss)`` points of ``train/loss`` and ``val/loss``, from the CSV log.

    A damaged log gives an empty dict.
    """
    curves: dict[str, dict[float, float]] = {key: {} for key in _LINES}
    try:
        for path in sorted(run.folder.glob("logs/*/metrics.csv"), key=lambda p: (len(str(p)), p)):
            if path.is_file() and path.stat().st_size < _MOST_BYTES:
                for row in csv.DictReader(path.read_text("utf-8").splitlines()):
                    for key in filter(row.get, curves):
                        curves[key][float(row["step"])] = float(row[key])
    except (OSError, ValueError, TypeError, KeyError, csv.Error):
        return {}
    finite = {
        key: [p for p in sorted(c.items()) if math.isfinite(sum(p))] for key, c in curves.items()
    }
    return {key: curve for key, curve in finite.items() if curve}


def calibration_curve(run: Run) -> Curve:
    """Return ``(mean probability, share of true hyperedges)`` for each bin of 10+ candidates."""
    keys = ("candidates", "probability", "true")
    bins = ([run.metrics.get(f"calibration/{n}/{key}", 0) for key in keys] for n in range(BINS))
    return [(probability, true) for count, probability, true in bins if count >= _FEWEST]


def _each(chosen: Chosen, read: Callable[[Run], T]) -> dict[str, dict[str, T]]:
    found = {
        title: {name: curve for name, run in runs.items() if (curve := read(run))}
        for title, runs in chosen.items()
    }
    return {title: curves for title, curves in found.items() if curves}
