"""The stars that one sender's arrows suggest."""

import numpy as np

from shyre.hypergraphs import Graph, Projection, Sets
from shyre.observations.directed.arrows import counts_of, ends_of
from shyre.observations.periods.side_by_side import LENGTH, PERIOD

_LEVELS, _MOST_PAIRED = 12, 16
_RARELY, _MINUTE = 0.02, 60


def whole_stars(graph: Graph) -> Sets:
    """Return one star for each sender, with all its recipients."""
    tails = np.flatnonzero(ends_of(graph).is_tail & (graph.degrees > 0))
    return _stars(tails, graph.neighbours.take(tails))


def levels(graph: Graph, *, exactly: bool = False) -> Sets:
    """Return a star for each sender and each distinct count on its arrows.

    The star has the recipients with at least that count, or with ``exactly`` that count. Of a
    sender's distinct counts, only the 12 lowest and the 12 highest are taken.
    """
    order = np.lexsort((-counts_of(graph), graph.arrows[:, 0]))
    (tails, heads), counts = graph.arrows[order].T, counts_of(graph)[order]
    stops = np.flatnonzero(np.diff(tails, append=-1) | np.diff(counts, append=0)) + 1
    senders = tails[stops - 1]
    starts = np.append(0, stops)[:-1] if exactly else np.searchsorted(tails, senders)
    place = np.arange(len(stops))
    first, last = (np.searchsorted(senders, senders, side) for side in ("left", "right"))
    kept = np.minimum(place - first, last - 1 - place) < _LEVELS
    runs = Sets(heads, np.column_stack([starts, stops]).ravel())  # every other run is a level
    return _stars(senders[kept], runs.take(2 * place[kept]))


def with_two_recipients(graph: Graph) -> Sets:
    """Return every star with two recipients whose sender has at most 16 in all."""
    few = ends_of(graph).is_tail & (graph.degrees <= _MOST_PAIRED)
    tails, heads = graph.arrows[few[graph.arrows[:, 0]]].T
    others = graph.neighbours.take(tails)
    triples = np.column_stack([tails[others.owners], heads[others.owners], others.members])
    return Sets.from_rows(np.sort(triples[triples[:, 1] < triples[:, 2]]))


def remainders(graph: Graph, stars: Sets) -> Sets:
    """Return, for each star, the star of the sender's arrows that have a count left after it.

    Senders of over 32 recipients are skipped, and so are remainders with under two recipients.
    """
    tails = ends_of(graph).sides(stars)[0].members
    few = graph.degrees[tails] <= 2 * _MOST_PAIRED
    stars, tails = stars.take(few), tails[few]
    heads, counts = (
        graph.neighbours.take(tails),
        counts_of(graph)[graph.incident.take(tails).members],
    )
    left = heads.keep_members(counts > heads.shared_with(stars))
    return _stars(tails[left.sizes > 1], left.take(left.sizes > 1))


def are_moments(projection: Projection) -> bool:
    """Return whether periods are so short that a sender hardly ever writes two messages in one.

    How often two *different* senders share a period shows how often one would write twice. That
    says nothing of one person's mailbox, so periods must also be within a minute of each other or
    be mere numbers, and few arrows may repeat within one.
    """
    graph = projection.graph
    if PERIOD not in graph.node_data:
        return False
    ends, periods = ends_of(graph), graph.node_data[PERIOD]
    shares = np.bincount(ends.nodes[ends.is_tail]) / ends.is_tail.sum()
    same, count = shares @ shares, len(np.unique(periods))
    together = (np.bincount(periods[ends.is_tail])[periods[ends.is_tail]] - 1).mean()
    short = graph.node_data[LENGTH].max() <= _MINUTE and count > 1
    single = (counts_of(graph) > 1).mean() < 0.1 if graph.n_edges else False
    return bool(short and single and together * same <= _RARELY * (1 - same))


def _stars(tails: np.ndarray, heads: Sets) -> Sets:
    return Sets.from_sizes(np.insert(heads.members, heads.offsets[:-1], tails), heads.sizes + 1)
