"""What to tell the user of how a result meets the weights, which needs no truth."""

from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.uniqueness import is_only_fit
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.plausible import contradiction
from shyre.progress import log, stage
from shyre.weights import MULTIPLICITY, SUMS


def check_fit(graph: Graph, found: Hypergraph, kind: str | None) -> bool | None:
    """Warn of a miss, or else say whether the result is the only fit; None if that is not known."""
    if kind is None or kind not in SUMS:
        return None
    demands = Demands(graph, repeats=kind != MULTIPLICITY)
    with stage("decode"):
        if misfit := demands.misfit(found):
            if cause := contradiction(graph, kind):
                misfit = (
                    f"no hypergraph fits, as {cause}; the result is the best fit that was found"
                )
            log.warning(misfit)
            return None
        only = is_only_fit(demands, found)
    if only:
        aside = ", single nodes aside" if graph.node_counts is None else " and counts"
        log.info(f"this is the only hypergraph with these weights{aside}")
    return only
