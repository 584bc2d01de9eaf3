"""What the scored pairs of a noisy graph say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.errors import ShyreError
from shyre.features.base import MEAN, Features, columns, flat, summarise
from shyre.hypergraphs import Projection
from shyre.hypergraphs.pairs import Pairs
from shyre.kernels import find, in_slices, kernel
from shyre.sampling import Candidates

_MOST_PROBES = 64
_MOST_SURPRISE = 5.0


@dataclass
class RepairFeatures(Features):
    """Features from the scored pairs of a noisy graph. ``Noise`` adds them to every head.

    They are summaries of :func:`pair_values` over the candidate's pairs, how many of its pairs
    were not seen, its :func:`attachments`, and for the whole graph the estimated rates of
    noise and how many nodes are isolated.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        projection, sets = candidates.projection, candidates.sets
        values, inside = projection.table(pair_values), _pairs(projection).graph.edges_within(sets)
        possible, summary = sets.sizes * (sets.sizes - 1) // 2, summarise(values, inside)
        _, seen, surprise, own = (summary[:, MEAN] * inside.sizes[:, None]).T
        unscored = possible - inside.sizes
        surprise = surprise + _MOST_SURPRISE * unscored
        parts = [
            flat(summary),
            attachments(candidates),
            columns(unscored, (possible - seen).clip(min=0), surprise, np.exp(-surprise), own),
            np.tile(projection.table(_whole_graph), (len(sets), 1)),
        ]
        return np.concatenate(parts, axis=1, dtype=np.float32)


def pair_values(projection: Projection) -> np.ndarray:
    """Return ``(pairs, 4)``, features of each scored pair.

    They are its probability ``p`` of being a true edge, whether it was seen, ``−log p``, and for a
    seen pair ``p`` over the number of maximal cliques on it.
    """
    pairs = _pairs(projection)
    p, ids = pairs.probabilities, projection.graph.edge_ids(pairs.graph.edges)
    cliques = np.append(projection.cliques_on_edge, 1)[ids]
    surprise = -np.log(p.clip(min=np.exp(-_MOST_SURPRISE)))
    return columns(p, pairs.seen, surprise, p * pairs.seen / cliques)


def attachments(candidates: Candidates) -> np.ndarray:
    """Return ``(candidates, 8)``: how firmly members and outsiders are tied to each candidate.

    A node's *attachment* is the mean over its pairs with the members, of their probability or of
    whether they were seen. The columns are both kinds for the weakest member, and for the strongest
    outsider; the largest and the sum of the outsiders' least probabilities; the outsiders that
    were seen with every member; and the largest attachment times the share of the outsider's pairs
    that it takes. Only 64 outsiders next to the least connected member are probed.
    """
    projection, sets = candidates.projection, candidates.sets
    table = np.zeros((len(sets), 8), np.float32)
    arrays = (projection.table(pair_values), sets.members, sets.offsets, table)
    in_slices(_attachments, len(sets), *_pairs(projection).graph.adjacency, *arrays, step=2048)
    return table


def _pairs(projection: Projection) -> Pairs:
    if projection.pairs is None:
        raise ShyreError("RepairFeatures are for a model that is trained with noisy=True")
    return projection.pairs


def _whole_graph(projection: Projection) -> np.ndarray:
    """Return, in percent, the estimated rates of missing and false edges, and a share of isolates.

    The last is the share of isolated nodes among those of degree 0 or 1. Missing edges isolate some
    of the nodes of degree 1, and any more than that were alone already.
    """
    pairs = _pairs(projection)
    isolated, leaves = np.bincount(pairs.where(pairs.seen).degrees, minlength=2)[:2]
    return 100 * np.array([*pairs.rates(), isolated / (isolated + leaves + 1)])


@kernel
def _attachments(
    start: int,
    stop: int,
    slots: np.ndarray,
    neighbours: np.ndarray,
    edge_ids: np.ndarray,
    values: np.ndarray,
    members: np.ndarray,
    offsets: np.ndarray,
    table: np.ndarray,
) -> None:
    for row in range(start, stop):
        first, last = offsets[row], offsets[row + 1]
        size, anchor = last - first, members[first]
        for i in range(first, last):
            if slots[members[i] + 1] - slots[members[i]] < slots[anchor + 1] - slots[anchor]:
                anchor = members[i]
        table[row, 0] = table[row, 1] = 1
        probed = 0
        for k in range(size + slots[anchor + 1] - slots[anchor]):
            v = members[first + k] if k < size else neighbours[slots[anchor] + k - size]
            if k >= size and find(members, first, last, np.int64(v)) >= 0:
                continue
            probed += k >= size
            if probed > _MOST_PROBES:
                break
            likely, seen, least, gaps = 0.0, 0.0, 1.0, 0
            for i in range(first, last):
                slot = find(neighbours, slots[v], slots[v + 1], np.int64(members[i]))
                if slot >= 0:
                    likely += values[edge_ids[slot], 0]
                    seen += values[edge_ids[slot], 1]
                    least = min(least, values[edge_ids[slot], 0])
                elif k >= size:
                    least, gaps = 0.0, gaps + 1
                    if gaps > 2 + (i - first) // 2:  # it is far from joining
                        break
            if k < size and size > 1:
                table[row, 0] = min(table[row, 0], likely / (size - 1))
                table[row, 1] = min(table[row, 1], seen / (size - 1))
            elif k >= size:
                table[row, 2] = max(table[row, 2], likely / size)
                table[row, 3] = max(table[row, 3], seen / size)
                table[row, 4] = max(table[row, 4], least)
                table[row, 5] += least
                table[row, 6] += seen == size
                table[row, 7] = max(
                    table[row, 7], likely / size * likely / (slots[v + 1] - slots[v])
                )
