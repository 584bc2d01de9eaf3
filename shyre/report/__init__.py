"""One page about many runs, with its tables and figures as files."""

from shyre.report.runs import Run, latest, load_runs

__all__ = ["Run", "latest", "load_runs"]
