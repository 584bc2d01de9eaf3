"""Paths, such as journeys or clicks: a group makes an arrow from each member to the next."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Graph, Projection, Sets
from shyre.hypergraphs.ends import LINE
from shyre.kernels import long_kernel
from shyre.observations.directed.arrows import counts_of, ends_of, mates
from shyre.observations.directed.base import Directed
from shyre.progress import log
from shyre.results.reconstruction import Reconstruction
from shyre.sampling import Candidates, Sampler

_MOST_WALKS = 100  # along one arrow, so that a count of millions takes no longer


def walks(graph: Graph, rng: Generator) -> Sets:
    """Split the arrows into random paths that use up their counts, and return their sets of ends.

    Paths start first from the nodes that send more than they receive. Counts are capped at 100.
    """
    counts = counts_of(graph).clip(max=_MOST_WALKS)
    tails, heads = mates(Projection(graph, Sets.of([])))[graph.arrows.T]
    units = rng.permutation(np.repeat(np.arange(graph.n_edges), counts))
    leaving = Sets.from_rows(tails[units, None]).transpose(graph.n_nodes)
    surplus = leaving.sizes - np.bincount(heads[units], minlength=graph.n_nodes)
    starts = rng.permutation(np.repeat(np.arange(graph.n_nodes), surplus.clip(min=0)))
    arrays = (units[leaving.members], leaving.offsets, heads, -surplus.clip(max=0))
    steps, sizes = _walk(np.append(starts, tails[units]), *arrays, rng.random(len(units)))
    return Sets.from_sizes(graph.edges[steps].ravel(), 2 * sizes)


@dataclass
class WalkSampler(Sampler):
    """Proposes each arrow alone, and the lines of ``rounds`` runs of :func:`walks`."""

    OF_CLIQUES = False

    rounds: int = 30

    def propose(self, projection: Projection, rng: Generator) -> list[Sets]:
        found = [walks(projection.graph, rng) for _ in range(self.rounds)]
        return [Sets.from_rows(projection.graph.edges), Sets.concatenate(found)]


@dataclass
class FlowFeatures(Features):
    """A line's length; summaries of its arrows' counts and of their shares of the flow through
    their ends; the flows at its first and last node; and how often a random walk would be it."""

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, steps = candidates.projection, candidates.edges
        (arrows, flows), nodes = projection.table(_flows), projection.table(mates)
        tails, heads = (s.relabel(nodes) for s in ends_of(projection.graph).sides(candidates.sets))
        first, last = (
            flows[a.members[~a.shared_with(b)]] for a, b in ((tails, heads), (heads, tails))
        )
        chance = (first[:, 2] + 0.1) * (last[:, 3] + 0.1) / last[:, :2].max(axis=1)
        chance = chance * np.exp(steps.sum(np.log(arrows[:, 1])))
        summary = flat(summarise(arrows, steps))
        return np.column_stack([steps.sizes, summary, first, last, chance, chance**0.25])


@dataclass
class Lines(Directed):
    """A group is a path that visits no node twice."""

    NAME = LINE
    split = staticmethod(walks)

    def sampler(self, sampler: Sampler) -> Sampler:
        return WalkSampler() if sampler.OF_CLIQUES else sampler

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        return [FlowFeatures()]

    def advise(self, found: Reconstruction, graph: Graph) -> None:
        log.info("where lines cross, the arrows do not show which goes where, so few are found")


def _flows(projection: Projection) -> tuple[np.ndarray, np.ndarray]:
    """Return the features of the arrows, ``(arrows, 3)``, and of the nodes, ``(ends, 4)``.

    An arrow has its count, and its shares of the flow through its tail and through its head. A
    node, at its id in ``mates``, has the flows that leave it, enter it, start there and stop there.
    """
    graph = projection.graph
    counts, (tails, heads) = counts_of(graph), projection.table(mates)[graph.arrows.T]
    out, into = (np.bincount(ends, counts, graph.n_nodes) for ends in (tails, heads))
    through = np.maximum(out, into)
    of_nodes = columns(out, into, through - into, through - out)
    return columns(counts, counts / through[tails], counts / through[heads]), of_nodes


@long_kernel
def _walk(
    starts: np.ndarray,
    leaving: np.ndarray,
    offsets: np.ndarray,
    heads: np.ndarray,
    ending: np.ndarray,
    lots: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Walk from each of ``starts``. Return the arrows of all walks in a row, and their lengths.

    ``leaving`` lists each node's arrows, each as often as its count. ``ending`` is the number of
    walks that should stop at each node, and ``lots`` has a uniform random number for each step.
    """
    steps, sizes = np.empty(len(leaving), np.int64), np.zeros(len(starts), np.int64)
    cursor, visited, used = offsets[:-1].copy(), np.full(len(ending), -1), 0
    for walk, node in enumerate(starts):
        while cursor[node] < offsets[node + 1] and visited[heads[leaving[cursor[node]]]] != walk:
            visited[node], steps[used] = walk, leaving[cursor[node]]
            cursor[node] += 1
            node = heads[steps[used]]
            sizes[walk] += 1
            used += 1
            if lots[used - 1] * (ending[node] + offsets[node + 1] - cursor[node]) < ending[node]:
                ending[node] -= 1
                break
    return steps[:used], sizes[sizes > 0]
