"""``shyre reconstruct --baseline``."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shyre import files
from shyre.cli import options
from shyre.cli.queries import read_for
from shyre.errors import ShyreError
from shyre.progress import log
from shyre.weights import MULTIPLICITY, kind_after_reading

if TYPE_CHECKING:
    from shyre.baselines import Baseline
    from shyre.hypergraphs import Hypergraph


def named_baseline(
    name: str, time_limit: float | None, projection: str | None = None
) -> "Baseline":
    """Build the baseline that ``--baseline`` names, or raise an error that lists the names."""
    from shyre.baselines import BASELINES

    if name not in BASELINES:
        raise ShyreError(f"--baseline is one of {', '.join(BASELINES)}, not {name!r}")
    own = {"projection": projection} if hasattr(BASELINES[name], "projection") else {}
    return BASELINES[name](time_limit=time_limit, **own)


def run_baseline(
    method: "Baseline",
    path: Path,
    reading: options.Reading,
    kind: str | None,
    train: Path | None,
    period: str | None,
    settings: dict[str, Any],
) -> tuple["Hypergraph", "Hypergraph | None", dict[str, Any]]:
    """Read the graph at ``path``, and reconstruct it with a baseline.

    The baseline runs on each period separately only if the user's flags ask for times.

    Returns:
        The groups that were found, their events or None if times were not used, and figures on how
        well they fit the graph, for the summary.
    """
    from shyre.decoding.explained import claimed_fit
    from shyre.hypergraphs.plausible import about_a_cut
    from shyre.observations.periods.side_by_side import as_events, graph_side_by_side
    from shyre.results.events import distinct_groups

    if train is not None and not method.needs_training:
        log.info(f"{method.name} does not learn, so it ignores --train")
    examples = files.read_hypergraph(train) if train and method.needs_training else None
    used = kind_after_reading(kind) if method.uses_any_weights else None
    used = MULTIPLICITY if method.needs_weights else used
    query = read_for(method.name, used, kind, path, reading, method.uses_any_weights)
    timed = query.timeline is not None and reading["time"] is not None
    if query.timeline is not None and timed:
        query = graph_side_by_side(replace(query, timeline=query.timeline.coarsened(period)))
    elif query.timeline is not None:
        log.info(f"{method.name} ignores the times; with --time auto it runs on each period")
    found = method.reconstruct(query, examples, **settings)
    found = found.take((-found.hyperedges.sizes).argsort(kind="stable"))
    events = as_events(replace(found, labels=query.labels)) if timed else None
    facts = claimed_fit(query, found, query.least_weight)
    if query.least_weight:
        log.warning(about_a_cut(query.least_weight))
    return found if events is None else distinct_groups(events), events, facts
