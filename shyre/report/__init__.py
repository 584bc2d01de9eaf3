"""One page about many runs, with its tables and figures as files."""

from shyre.drawing.figure import draw
from shyre.report.runs import Run, latest, load_runs
from shyre.report.writing import write_report

__all__ = ["Run", "draw", "latest", "load_runs", "write_report"]
