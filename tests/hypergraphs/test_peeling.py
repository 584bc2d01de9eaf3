from collections import Counter
from functools import reduce
from itertools import combinations, count
from operator import xor

import numpy as np
import pytest

from shyre.hypergraphs import Graph, Hypergraph, maximal_cliques, peeling, sampled_cliques
from shyre.hypergraphs.peeling import peel
from shyre.kernels import mix


def pairs(nodes):
    return [frozenset(pair) for pair in combinations(nodes, 2)]


def plain_peel(graph, cliques, alpha, seed):
    left = Counter(dict(zip(map(frozenset, graph.edges.tolist()), graph.weights, strict=True)))
    queue, follows, taken, turns = [], {}, [], count()

    def enter(nodes):
        mean = np.mean([left[edge] for edge in pairs(nodes)] or [0])
        tie = reduce(xor, (mix(seed + node) for node in nodes))
        entry = (mean - alpha * len(nodes), tie, next(turns), nodes)
        queue.append(entry)
        for edge in pairs(nodes):
            if edge not in follows or entry[0] < follows[edge][0]:
                follows[edge] = entry

    def grown(nodes):
        loads = {z: [left[frozenset((z, v))] for v in nodes] for z in range(graph.n_nodes)}
        options = [(sum(w), -mix(seed + z), z) for z, w in loads.items() if all(w)]
        return grown([*nodes, min(options)[2]]) if options else nodes

    for clique in cliques:
        enter(clique)
    while queue:
        entry = queue.pop(queue.index(min(queue)))
        edges = pairs(entry[3])
        if set(entry[3]) not in taken and all(left[edge] for edge in edges):
            taken.append(set(entry[3]))
            left.subtract(edges)
        orphans = [edge for edge in edges if follows.get(edge) is entry and left[edge]]
        for edge in orphans:
            del follows[edge]
        for edge in reversed(orphans):
            nodes = [] if edge in follows else grown(sorted(edge))
            while set(nodes) in taken:
                nodes.pop()
            if len(nodes) > 1:
                enter(nodes)
    return taken


@pytest.mark.parametrize("seed", range(30))
def test_equals_the_definition(random_hypergraph, seed):
    graph = random_hypergraph(seed, hyperedges=10 + seed).project(multiplicity=True)
    cliques, alpha = maximal_cliques(graph), [0, 0.5, 5][seed % 3]
    found = peel(graph, cliques, alpha, np.random.default_rng(seed))
    key = int(np.random.default_rng(seed).integers(1 << 62))
    assert list(map(set, found)) == plain_peel(graph, cliques, alpha, key)


@pytest.mark.parametrize("effort", [0, 500, 10**6])
@pytest.mark.parametrize("heaviest", [1, 3, 10**9])
def test_covers_each_edge_within_its_weight(monkeypatch, effort, heaviest):
    monkeypatch.setattr(peeling, "_EFFORT", effort)
    monkeypatch.setattr(peeling, "_EFFORT_PER_EDGE", 0)
    rng = np.random.default_rng(0)
    edges = np.argwhere(np.triu(rng.random((40, 40)) < 0.8, 1))
    weights = rng.integers(1, heaviest + 1, len(edges))
    graph = Graph.from_pairs(edges, range(40), weights)
    found = peel(graph, sampled_cliques(graph, rng), 5, rng)
    covers = graph.edges_of(found).degrees(graph.n_edges)
    assert (covers >= 1).all() and (covers <= weights).all()
    assert (graph.weights == weights).all()
    assert len(found.unique()[0]) == len(found)


@pytest.mark.parametrize("groups", [["abcd", "abc", "ab", "de", "f"], ["abc", "ab", "bc"], []])
def test_recovers_nested_groups(groups):
    truth = Hypergraph.of(groups)
    graph = truth.project(multiplicity=True)
    found = peel(graph, maximal_cliques(graph), 5, np.random.default_rng(0))
    assert sorted(found) == sorted(truth.hyperedges)
