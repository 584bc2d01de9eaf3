"""Whether a graph and its known groups can be a projection into cliques, and what to advise."""

from itertools import combinations

import numpy as np

from shyre.errors import KnownGroupError
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.plausible import is_saturated
from shyre.observations.cliques.missing_edges import sign_of_noise
from shyre.observations.cliques.resemblance import is_two_mode
from shyre.observations.periods.side_by_side import is_side_by_side
from shyre.progress import log
from shyre.weights import MULTIPLICITY, REPEATS

NO_PROJECTION = (
    "the graph seems to be no projection of groups: it looks made of single ties, as friendships, "
    "roads and random graphs are; if so, its edges are all there is to find, and a larger group in "
    "the result is only a clique, and no sign that its members ever met together"
)


def has_only_edges(graph: Graph) -> bool:
    """Return whether the graph has neither weights nor periods."""
    return graph.weights is None and not is_side_by_side(graph)


def known_sets(known: Hypergraph, graph: Graph, cliques: bool = True) -> Sets:
    """Return the distinct known groups as sets of the graph's node ids.

    A group is refused if it names an unknown node or, with ``cliques``, if it is no clique.
    """
    known = known.over(graph.labels)
    sets = known.hyperedges

    def refuse(wrong: np.ndarray, cause: str) -> KnownGroupError:
        first, more = int(wrong.argmax()), int(wrong.sum()) - 1
        others = f" ({more:,} more of the {len(sets):,} are like it)" if more else ""
        return KnownGroupError(f"known group {first + 1} {cause}{others}")

    if (strange := sets.keep_members(sets.members >= graph.n_nodes).sizes > 0).any():
        label = known.labels[sets[int(strange.argmax())].max()]
        spelled = any(str(other) == str(label) for other in graph.labels)
        hint = ", which has that label with another type" if spelled else ""
        raise refuse(strange, f"names {label!r}, which is no node of the graph{hint}")
    open_ = graph.edges_within(sets).sizes < sets.sizes * (sets.sizes - 1) // 2
    if cliques and open_.any():
        pairs = combinations(sets[int(open_.argmax())].tolist(), 2)
        u, v = next(pair for pair in pairs if pair[1] not in graph.neighbours[pair[0]])
        absent = f"{graph.labels[u]!r} and {graph.labels[v]!r} have no edge"
        advice = noisy_advice(None if graph.weights is None else REPEATS)
        raise refuse(open_, f"is no clique, as {absent}; if edges may be missing, {advice}")
    return sets.unique()[0]


def seems_clean(graph: Graph, kind: str | None, usual: float | None) -> bool:
    """Warn and return False if the graph is too dense to show its groups, or seems to miss edges.

    Args:
        kind: the kind of its weights.
        usual: the share of parted twins in the model's training graph, if that is known; see
            :func:`~shyre.observations.cliques.missing_edges.parted_twins`.
    """
    if is_saturated(graph):
        log.warning(
            "nearly every two nodes are joined, with counts that countless sets of groups would "
            "give, so pairs cannot settle the groups: expect only a few of the commonest, and "
            "trust none; times on the edges would help, or a graph of fewer records"
        )
        return False
    whole = not (is_side_by_side(graph) or graph.least_weight)
    if sign := whole and sign_of_noise(graph, usual):
        log.warning(
            f"the graph seems to miss edges ({sign}), but this model is for clean "
            f"graphs, so its expected score is withheld; {noisy_advice(kind)}"
        )
    return not sign


def warn_if_two_mode(graph: Graph) -> None:
    """Warn of a bipartite graph, which most likely lists memberships."""
    if not is_side_by_side(graph) and is_two_mode(graph):
        log.warning(
            "the graph has two sides and no edge within either, so its groups are only its "
            "edges; if one side stands for groups, it is a hypergraph already and not the "
            "projection of one (--format memberships reads such a table)"
        )


def about_little_trace(graph: Graph) -> str:
    """Return advice for a graph that hardly shows its groups of three or more: what data to add."""
    counts = "how often each pair met (--weights repeats), " * (graph.weights is None)
    times = "shorter periods" if is_side_by_side(graph) else "the time of each edge"
    return (
        "this graph holds little trace of its groups of three or more, so expect many of them "
        f"to be missed or wrong; it would help to have {counts}{times}, or some "
        "known groups (--known)"
    )


def noisy_advice(kind: str | None) -> str:
    """Return advice on the flags for the noisy model, for a graph with weights of this ``kind``."""
    return "try --noisy, with no --model" + " and no --weights" * (kind not in (None, MULTIPLICITY))
