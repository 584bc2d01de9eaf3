"""What the confidences of a measured graph say about a candidate."""

from dataclasses import dataclass

import numpy as np

from shyre.features.base import Features, columns, flat, summarise
from shyre.hypergraphs import Sets
from shyre.observations.measured.sampler import similarities
from shyre.sampling import Candidates


@dataclass
class ConfidenceFeatures(Features):
    """Features from the confidences on the edges. ``Measured`` adds them to every head.

    A node's *tie* is the sum of its confidences to the candidate's members. The features are the
    candidate's density and cohesiveness, summaries of its edges' :func:`similarities`, and
    summaries of the ties of members and of outsiders. A tie is taken per member, and as a share of
    the node's strength, which is the sum of all its confidences.
    """

    def compute(self, candidates: Candidates) -> np.ndarray:
        graph, sets = candidates.projection.graph, candidates.sets
        table = candidates.projection.table(similarities)
        weights, sizes = table[:, 0], sets.sizes
        strengths = graph.incident.sum(weights).clip(min=1e-6)
        held = sets.matrix(graph.n_nodes)
        ties = held @ graph.neighbours.matrix(graph.n_nodes, weights[graph.incident.members])
        inward = ties[sets.owners, sets.members]
        outward = ties - sets.matrix(graph.n_nodes, inward)
        outward.eliminate_zeros()

        def summary(nodes: Sets, tie: np.ndarray, others: np.ndarray) -> np.ndarray:
            mean, share = tie / others[nodes.owners], tie / strengths[nodes.members]
            values = columns(mean, share, mean * share)
            return summarise(values, Sets(np.arange(len(tie)), nodes.offsets))

        members = summary(sets, inward, (sizes - 1).clip(min=1))
        outsiders = summary(Sets(outward.indices, outward.indptr), outward.data, sizes)
        inner, total = candidates.edges.sum(weights), sets.sum(strengths)
        whole = columns(
            candidates.edges.sizes / (sizes * (sizes - 1) / 2).clip(min=1),
            inner / (total - inner),
            inner / (total - inner + 2 * sizes),
            inner / sizes,
            (total - 2 * inner).clip(min=0) / sizes,
            outsiders[:, 3, 0] / (members[:, 2, 0] + 0.05),
            outsiders[:, 3, 0] / (members[:, 0, 0] + 0.05),
        )
        parts = (members, outsiders, summarise(table, candidates.edges))
        return np.column_stack([whole, *map(flat, parts)])
