"""Each method's score against the rates of missing and false edges."""

from collections.abc import Iterator

from shyre.drawing.style import Picture, colours, key_line, legend, panels
from shyre.report.runs import Run, grouped
from shyre.report.scores import spread
from shyre.report.series import first_panels, plot_scores
from shyre.report.study import Note
from shyre.report.table import ReportTable

_RATES = ("data.missing", "data.false")


def noise_of(run: Run) -> tuple[float, float]:
    """Return the rates of missing and of false edges in the run's query graph."""
    missing, false = (run.setting(*key.split(".")) for key in _RATES)
    return _rate(missing), _rate(false)


def noise_items(runs: list[Run], note: Note) -> Iterator[ReportTable | Picture]:
    """Yield a figure and a table of scores by noise, for the methods that ran with noise.

    The figure has a panel for each data set and rate of false edges.
    """
    finished = (run for run in runs if run.finished)
    series = grouped(finished, lambda run: (run.record.data, _method(run)))
    noisy = [run for same in series.values() if any(map(any, map(noise_of, same))) for run in same]
    if not noisy:
        return
    noisy.sort(key=lambda run: (run.record.data, noise_of(run)[::-1], _method(run)))
    by_panel = grouped(noisy, lambda run: (run.record.data, noise_of(run)[1]))
    shown, colour = first_panels(by_panel, "noise", note), colours(map(_method, noisy))
    figure, axes = panels([f"{data}, {100 * false:g}% false" for data, false in shown])
    for panel, key in zip(axes, shown, strict=True):
        for method, same in grouped(by_panel[key], _method).items():
            levels = grouped(same, lambda run: 100 * noise_of(run)[0])
            plot_scores(panel, levels, "test/jaccard", colour[method])
        panel.set(xlabel="% of edges missing", ylabel="Jaccard × 100", ylim=(0, 103))
    legend(figure, {name: key_line(c, marker="o", ms=4) for name, c in colour.items()})
    yield Picture.of("noise", "Scores against the true hyperedges, ± deviation over seeds.", figure)
    points = grouped(noisy, lambda run: (run.record.data, _method(run), *noise_of(run)))
    records = [
        {"data": data, "method": method, "% missing": 100 * missing, "% false": 100 * false}
        | {"seeds": len(same)}
        | {key: spread(same, f"test/{key}")[0] for key in ("jaccard", "expected_jaccard")}
        for (data, method, missing, false), same in points.items()
    ]
    yield ReportTable.of("noise", "The means, and what each model expected of itself.", records, 2)


def _rate(value: object) -> float:
    return float(value) if isinstance(value, int | float) and 0 <= value <= 1 else 0.0


def _method(run: Run) -> str:
    rest = (w for w in run.variant if w.partition("=")[0] not in _RATES and w != "experiment=noise")
    return " ".join([run.record.method, *rest])
