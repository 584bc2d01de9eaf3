"""Demon (Coscia, Rossetti, Giannotti and Pedreschi 2012): merged communities of ego networks."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shyre.baselines.base import Baseline, Task
from shyre.hypergraphs import Graph, Sets
from shyre.hypergraphs.containment import Containment
from shyre.kernels import find, long_kernel, mix, spans, with_room

_ROUNDS = 100
_SLICE_COST = 2e6


@dataclass
class Demon(Baseline):
    """Each node's neighbours are split by label propagation, and overlapping parts are merged.

    Attributes:
        epsilon: two communities merge if this share of the smaller is in the larger. At 1, only
            those that lie inside another go.
        min_size: the fewest nodes of a local community, its ego included.
    """

    name = "demon"

    epsilon: float = 1.0
    min_size: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        self.require_number(0, 1, "epsilon")
        self.require(self.epsilon > 0, "epsilon", "above 0")
        self.require_whole(1, "min_size")

    def hyperedges(self, task: Task) -> Sets:
        local = local_communities(task.graph, task.rng, task.check_time)
        local = local.take(local.sizes >= self.min_size).unique()[0]
        outermost = _outermost(local, task.graph.n_nodes, task.check_time)
        return outermost if self.epsilon == 1 else merge(outermost, self.epsilon, task.check_time)


def local_communities(
    graph: Graph, rng: np.random.Generator, check_time: Callable[[], None]
) -> Sets:
    """Return the communities among each node's neighbours, each with that node added."""
    around = graph.neighbours
    labels, seed = np.empty(len(around.members), np.int64), int(rng.integers(1 << 62))
    costs = graph.incident.sum(graph.degrees[graph.edges].min(axis=1))
    for start, stop in spans(costs, _SLICE_COST):
        _propagate(start, stop, around.offsets, around.members, labels, seed)
        check_time()
    slots, community = np.unique(labels, return_inverse=True)
    members = np.concatenate([around.members, around.owners[slots]])
    owners = np.concatenate([community, np.arange(len(slots))])
    return Sets.from_sizes(members[np.argsort(owners)], np.bincount(owners))


def merge(communities: Sets, epsilon: float, check_time: Callable[[], None]) -> Sets:
    """Unite communities until no two share ``epsilon`` of the smaller one's nodes."""
    kept: dict[int, set[int]] = {}
    holding: dict[int, set[int]] = defaultdict(set)
    for number, community in enumerate(map(set, communities)):
        while True:
            check_time()
            shared = Counter(other for node in community for other in holding[node])
            shares = {n: count / min(len(community), len(kept[n])) for n, count in shared.items()}
            partner = min((n for n, share in shares.items() if share >= epsilon), default=None)
            if partner is None:
                break
            for node in kept[partner]:
                holding[node].remove(partner)
            community |= kept.pop(partner)
        kept[number] = community
        for node in community:
            holding[node].add(number)
    return Sets.of(kept.values())


def _outermost(distinct: Sets, n_nodes: int, check_time: Callable[[], None]) -> Sets:
    index = Containment(distinct, distinct.transpose(n_nodes))
    alone = np.zeros(len(distinct), bool)
    for start, stop in spans(distinct.sizes, _SLICE_COST / 100):
        rows = np.arange(start, stop)
        alone[rows] = index.supersets(distinct.take(rows)).sizes == 1
        check_time()
    return distinct.take(alone)


@long_kernel
def _propagate(
    start: int, stop: int, slots: np.ndarray, neighbours: np.ndarray, labels: np.ndarray, seed: int
) -> None:
    """Label each neighbour of each ego with one of the ego's slots, which names its community.

    In random order, each neighbour takes the commonest label among its own neighbours in the ego
    network, and keeps its label in a tie, until none changes.
    """
    links = np.empty(0, np.int32)
    for ego in range(start, stop):
        base, degree = slots[ego], slots[ego + 1] - slots[ego]
        ends, order = np.zeros(degree + 1, np.int64), np.empty(degree, np.int64)
        votes = np.zeros(degree, np.int64)
        stream, used = mix(seed + ego) >> 1, 0
        for i in range(degree):
            first, last = slots[neighbours[base + i]], slots[neighbours[base + i] + 1]
            if used + degree > len(links):
                links = with_room(links, used + degree)
            if last - first < degree:  # walk the shorter list, or a hub would cost its square
                for slot in range(first, last):
                    other = np.int64(neighbours[slot])
                    links[used] = find(neighbours, base, base + degree, other) - base
                    used += links[used] >= 0
            else:
                for j in range(degree):
                    links[used] = j
                    used += find(neighbours, first, last, np.int64(neighbours[base + j])) >= 0
            ends[i + 1], order[i], labels[base + i] = used, i, base + i
        for _ in range(_ROUNDS):
            changed = False
            for turn in range(degree):
                stream += 1
                pick = turn + mix(stream) % (degree - turn)
                i = order[pick]
                order[pick], order[turn] = order[turn], i
                for j in range(ends[i], ends[i + 1]):
                    votes[labels[base + links[j]] - base] += 1
                best = labels[base + i]
                best_key = votes[best - base] << 32 | 0xFFFFFFFF
                for j in range(ends[i], ends[i + 1]):
                    label = labels[base + links[j]]
                    key = votes[label - base] << 32 | mix(mix(stream) + label) >> 32
                    votes[label - base] = 0
                    if key > best_key:
                        best, best_key = label, key
                changed |= best != labels[base + i]
                labels[base + i] = best
            if not changed:
                break
