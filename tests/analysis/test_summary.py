from itertools import combinations, product

import networkx as nx
import pytest

from shyre.analysis import analyze, error_split
from shyre.files import read_hypergraph
from shyre.hypergraphs import Hypergraph, maximal_cliques


def hyperedges_and_cliques(hypergraph):
    graph = nx.Graph(pair for group in hypergraph.groups() for pair in combinations(group, 2))
    graph.add_nodes_from(hypergraph.labels)
    return set(map(frozenset, hypergraph.groups())), set(map(frozenset, nx.find_cliques(graph)))


@pytest.fixture(scope="module")
def small(random_hypergraph):
    return [random_hypergraph(seed, 8, 2 + seed % 6, 4) for seed in range(150)]


@pytest.mark.parametrize(
    ("name", "hyperedges", "unnested", "cliques", "error_1", "error_2"),
    [
        ("enron", 756, 300, 362, 42.5, 53.3),
        ("foursquare", 1019, 874, 8135, 1.74, 88.6),
        ("hosts", 218, 126, 361, 19.5, 58.1),
        ("hschool", 3909, 2864, 3279, 14.9, 82.7),
    ],
)
def test_the_papers_errors(data_dir, name, hyperedges, unnested, cliques, error_1, error_2):
    found = analyze(read_hypergraph(data_dir / name / "test.txt"))
    assert (found["hyperedges"], found["maximal_cliques"]) == (hyperedges, cliques)
    assert found["nested_hyperedges"] == hyperedges - unnested
    assert 100 * found["error_1"] == pytest.approx(error_1, abs=0.05)
    assert 100 * found["error_2"] == pytest.approx(error_2, abs=0.05)


def test_cliques_are_the_hyperedges_just_when_sperner_and_conformal(small):
    seen = set()
    for hypergraph in small:
        hyperedges, cliques = hyperedges_and_cliques(hypergraph)
        found = analyze(hypergraph)
        assert (hyperedges == cliques) == (found["sperner"] and found["conformal"])
        seen.add((found["sperner"], found["conformal"]))
    assert len(seen) == 4


def test_conformal_just_when_every_triangle_is_covered(small):
    for hypergraph in small:
        hyperedges, _ = hyperedges_and_cliques(hypergraph)
        covered = all(
            any((a & b) | (b & c) | (a & c) <= other for other in hyperedges)
            for a, b, c in combinations(hyperedges, 3)
        )
        assert analyze(hypergraph)["conformal"] == covered


def test_examples_are_what_they_claim(small):
    for hypergraph in small:
        hyperedges, cliques = hyperedges_and_cliques(hypergraph)
        found = analyze(hypergraph)
        first, second = found["error_1_example"], found["error_2_example"]
        assert (first is None, second is None) == (found["sperner"], found["conformal"])
        if first:
            inner, outer = frozenset(first["hyperedge"]), frozenset(first["inside"])
            assert inner < outer and {inner, outer} <= hyperedges
        if second:
            assert frozenset(second["clique"]) in cliques - hyperedges


def test_the_error_split_equals_its_definition(small):
    for truth, predicted in zip(small, small[7:], strict=False):
        hyperedges, cliques = hyperedges_and_cliques(truth)
        taken = set(map(frozenset, predicted.groups())) | set(list(cliques)[::2])
        wrong = taken ^ hyperedges
        nested = {a for a in hyperedges if any(a < b for b in hyperedges)}
        kinds = (
            wrong & nested,
            wrong & (cliques ^ hyperedges) - nested,
            wrong - (cliques ^ hyperedges),
        )
        expected = [len(kind) / len(taken | hyperedges) for kind in kinds]
        assert list(error_split(Hypergraph.of(taken), truth).values()) == pytest.approx(expected)


def test_max_cliques_mistakes_are_the_hypergraphs_own(small):
    for truth in small[:40]:
        found = analyze(truth)
        split = error_split(Hypergraph(maximal_cliques(truth.project()), truth.labels), truth)
        assert split == {"error_1": found["error_1"], "error_2": found["error_2"], "other": 0}


def test_past_the_clique_limit_it_gives_what_it_can():
    dense = Hypergraph.of(p for p in product(range(21), repeat=2) if p[0] // 3 < p[1] // 3)
    found = analyze(dense, clique_limit=10)
    assert (found["hyperedges"], found["sperner"], found["conformal"]) == (189, True, False)
    assert [found[key] for key in ("maximal_cliques", "error_1", "error_2", "rho")] == [None] * 4
    assert "--clique-limit" in found["left_out"]
    assert analyze(dense)["maximal_cliques"] == 3**7


def test_repeats_unused_nodes_and_nothing_at_all():
    found = analyze(Hypergraph.of(["ab", "ba"], nodes="z"))
    assert (found["nodes"], found["hyperedges"], found["conformal"]) == (3, 1, True)
    assert analyze(Hypergraph.of([]))["error_1"] == 0
    assert error_split(Hypergraph.of([]), Hypergraph.of(["ab"]))["other"] == 1
