from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from shyre.errors import LimitError
from shyre.files import read_hypergraph
from shyre.hypergraphs import Graph, Projection, edge_cover, maximal_cliques
from shyre.hypergraphs.cache import cached_cliques
from shyre.hypergraphs.covers import essential_parts, weight_partition


def ours(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Graph.from_pairs(np.array(graph.edges), range(len(graph)))


def theirs(graph):
    cliques = nx.find_cliques(nx.convert_node_labels_to_integers(graph))
    return sorted(tuple(sorted(clique)) for clique in cliques)


def pairs(sets):
    return {pair for members in sets for pair in combinations(members, 2)}


GRAPHS = [
    *(nx.gnp_random_graph(5 + 3 * seed, 0.08 * (seed % 9 + 1), seed) for seed in range(14)),
    nx.gnp_random_graph(80, 0.995, 1),  # more than one word of later neighbours
    nx.empty_graph(0),
    nx.empty_graph(3),
    nx.wheel_graph(200),
    nx.complete_graph(130),
]


@pytest.mark.parametrize("graph", GRAPHS)
def test_cliques_equal_networkx(graph):
    assert sorted(maximal_cliques(ours(graph))) == theirs(graph)


@pytest.mark.parametrize("graph", GRAPHS)
def test_triangle_sums(graph):
    mine = ours(graph)
    common = [list(nx.common_neighbors(graph, u, v)) for u, v in mine.edges.tolist()]
    assert mine.common_neighbours.tolist() == list(map(len, common))
    allocation = [sum(1 / graph.degree[z] for z in around) for around in common]
    np.testing.assert_allclose(mine.resource_allocation, allocation)


@pytest.mark.parametrize("seed", range(8))
def test_covers_cover_exactly_the_edges(random_hypergraph, seed):
    graph, rng = random_hypergraph(seed).project(multiplicity=True), np.random.default_rng(seed)
    edges, embedded = set(map(tuple, graph.edges.tolist())), graph.common_neighbours + 1
    cover = edge_cover(graph, embedded, rng, noise=0.5)
    assert pairs(cover) == pairs(weight_partition(graph, embedded, rng)) == edges
    cliques = list(cover)
    alone = [pairs([c]) - pairs(cliques[:i] + cliques[i + 1 :]) for i, c in enumerate(cliques)]
    expected = [tuple(sorted(set(sum(own, ())))) for own in alone if own]
    assert list(essential_parts(graph, cover)) == expected


def test_a_dense_graph_is_sampled_only_where_it_is_dense():
    sparse = nx.gnp_random_graph(40, 0.15, 0)
    whole = nx.disjoint_union(sparse, nx.complete_multipartite_graph(*[3] * 20))  # 3**20 cliques
    graph = ours(whole)
    with pytest.raises(LimitError, match=r"limit of 1,000.*--clique-limit"):
        Projection.of(graph, np.random.default_rng(0), 1000, exact=True)
    first, again = (Projection.of(graph, np.random.default_rng(0), 1000) for _ in range(2))
    cliques = list(first.cliques)
    assert first.sampled and cliques == list(again.cliques)
    assert sorted(c for c in cliques if c[0] < 40) == theirs(sparse)
    assert {len(c) for c in cliques if c[0] >= 40} == {20}
    assert pairs(cliques) == set(map(tuple, graph.edges.tolist()))
    assert len(cliques) <= graph.n_edges + graph.n_nodes


def test_the_cache_is_keyed_by_content_and_survives_damage(tmp_path):
    for graph in (nx.path_graph(4), nx.cycle_graph(4), nx.path_graph(4)):
        assert sorted(cached_cliques(ours(graph), 10, tmp_path)) == theirs(graph)
    assert len(list(tmp_path.iterdir())) == 2
    for entry in tmp_path.iterdir():
        entry.write_bytes(entry.read_bytes()[:100])
    assert sorted(cached_cliques(ours(graph), 10, tmp_path)) == theirs(graph)


@pytest.mark.parametrize(
    ("name", "count"), [("enron", 362), ("pschool", 15_017), ("foursquare", 8135), ("crime", 207)]
)
def test_published_counts(data_dir, name, count):
    assert len(maximal_cliques(read_hypergraph(data_dir / name / "test.txt").project())) == count
