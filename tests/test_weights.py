"""Every kind of weight, with no model named."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import shyre
from shyre.decoding.weighted.demands import Demands
from shyre.decoding.weighted.uniqueness import is_only_fit
from shyre.hypergraphs import Graph, Hypergraph, Sets
from shyre.hypergraphs.fractions import denominators, fits, fitting_cliques, tolerance
from shyre.hypergraphs.plausible import likeliest_kind
from shyre.observations.counts.checks import contradiction
from shyre.weights import SUMS
from tests.tiny import QUERY, TRAIN, quick


@pytest.fixture(scope="module")
def bundled():
    return {kind: shyre.load(kind) for kind in SUMS}


def recurring(hypergraph, seed):
    return replace(hypergraph, counts=np.random.default_rng(seed).geometric(0.6, len(hypergraph)))


@pytest.mark.parametrize(("kind", "counted"), [*product(SUMS, (False, True))])
def test_a_reconstruction_projects_to_the_same_weights(bundled, random_hypergraph, kind, counted):
    for seed in range(12):
        truth = recurring(random_hypergraph(seed, 9 + seed % 5, 8, 5), seed)
        graph = truth.project(weights=kind, node_counts=counted)
        result = bundled[kind].predict(graph)
        again = result.hypergraph.project(weights=kind, node_counts=counted)
        assert again.edges.tolist() == graph.edges.tolist() and result.weights_met == 1
        assert again.weights == pytest.approx(graph.weights)
        assert not counted or again.node_counts.tolist() == graph.node_counts.tolist()
        assert contradiction(graph, kind) is None


def test_fractional_weights_are_those_of_networkx(random_hypergraph):
    from networkx.algorithms.bipartite import collaboration_weighted_projected_graph

    truth = random_hypergraph(0)
    theirs = collaboration_weighted_projected_graph(shyre.interop.to_networkx(truth), truth.labels)
    ours = truth.project(weights="fractional")
    ends = ([ours.labels[end] for end in edge] for edge in ours.edges)
    assert ours.weights == pytest.approx([theirs.edges[edge]["weight"] for edge in ends])
    assert shyre.reconstruct(theirs, weights="fractional").weights_met == 1


@pytest.mark.parametrize("spelling", ["{:.2f}", "{:.4f}", "{:.6g}", "{!r}"])
def test_fractions_as_files_round_them(tmp_path, spelling):
    truth = Hypergraph.of(["abcd", "abc", "cdefghi", "ab", "ab", "hij"])
    graph, path = truth.project(weights="fractional"), tmp_path / "g.csv"
    rows = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    lines = (f"{graph.labels[u]},{graph.labels[v]},{spelling.format(w)}" for (u, v), w in rows)
    path.write_text("\n".join(["from,to,weight", *lines]))
    result = shyre.reconstruct(shyre.read_graph(path, weights="fractional"), weights="fractional")
    assert shyre.scoring.metrics.scores(result, truth)["multi_jaccard"] == result.weights_met == 1


def test_netscience(inputs_dir):
    graph = shyre.read_graph(inputs_dir / "netscience.gml", weights="fractional")
    assert likeliest_kind(graph) == "fractional"
    assert shyre.reconstruct(graph, weights="fractional").weights_met >= 0.98


def test_denominators_are_the_least():
    values = np.random.default_rng(0).uniform(0, 5, 200)
    for value, found in zip(values, denominators(values, np.full(200, 1e-3)), strict=True):
        assert found == next(q for q in range(1, 999) if abs(round(value * q) / q - value) <= 1e-3)
    exact = [Fraction(5, 6), Fraction(7, 12), Fraction(3)]
    assert denominators(np.array(exact, float), np.full(3, 1e-6)).tolist() == [6, 12, 1]


def test_grown_cliques_fit_and_hold_the_large_hyperedges(random_hypergraph):
    for seed in range(5):
        truth = random_hypergraph(seed, 30, 12, 9)
        graph = truth.project(weights="fractional")
        slack = tolerance(graph.weights)
        grown = fitting_cliques(graph, slack, 24, np.random.default_rng(0))
        for sets in (grown, truth.hyperedges):
            inside = graph.edges_of(sets)
            assert fits(graph, slack, inside.members, sets.sizes[inside.owners]).all()
        assert truth.hyperedges.take(truth.hyperedges.sizes > 5).isin(grown).mean() > 0.7


def test_subsets():
    sets = Sets.of([[0, 1, 2], [1, 2], [3, 4, 5, 6]])
    assert set(sets.subsets(8)) == {(0, 1), (0, 2), (1, 2), (0, 1, 2)}
    assert len(sets.subsets(100)) == 4 + 11


@pytest.mark.parametrize("counted", [False, True])
def test_the_only_fit_is_the_only_one_of_all_hypergraphs(counted):
    sets = [s for k in (2, 3, 4) for s in combinations(range(4), k)]
    sets += [(0,), (1,), (2,), (3,)] * counted
    demands = Demands(Hypergraph.of([range(4)]).project(True, node_counts=counted), False)
    choices = np.array(list(product([0, 1], repeat=len(sets))))
    sums = choices @ demands.matrix(Sets.of(sets)).toarray().T
    answers = set()
    for row in np.random.default_rng(0).integers(1, len(choices), 40):
        found = Hypergraph(Sets.of(sets).take(choices[row] == 1), range(4))
        only = is_only_fit(Demands(found.project(True, node_counts=counted), False), found)
        assert only == ((sums == sums[row]).all(axis=1).sum() == 1)
        answers.add(only)
    assert answers == {False, True}


def test_the_only_fit_is_said(bundled, notes):
    triangle = Hypergraph.of(["abc"])
    assert bundled["fractional"].predict(triangle.project(weights="fractional")).only_fit is True
    assert "only hypergraph" in notes.text
    assert bundled["multiplicity"].predict(triangle.project(True)).only_fit is False


def test_node_counts_reveal_single_nodes(bundled):
    edges = [("a", "b", 1), ("b", "c", 1)]
    result = bundled["multiplicity"].predict(
        edges, node_counts={"a": 2, "b": 2, "c": 1, "d": 1, "e": 0}
    )
    assert set(result.hyperedges) == set(map(frozenset, ["ab", "bc", "a", "d"]))
    matrix = np.array([[4, 1, 0, 0], [1, 2, 1, 0], [0, 1, 1, 0], [0, 0, 0, 0]])
    result = shyre.reconstruct(matrix, weights="repeats")
    assert dict(zip(result.hyperedges, result.counts, strict=True))[frozenset([0])] == 3
    assert len(result) == 3 and result.node_counts_met == 1


@pytest.mark.parametrize(
    ("kind", "edges", "counts", "place"),
    [
        ("multiplicity", [("a", "b", 3)], None, "between 'a' and 'b' has weight 3"),
        ("fractional", [("a", "b", 0.5)], None, "between 'a' and 'b' has weight 0.5"),
        ("fractional", [("a", "b", 1.5)], None, "add up to 1.5"),
        ("repeats", [("a", "b", 3)], {"a": 1, "b": 3}, "'a' has the count 1"),
        ("multiplicity", [("a", "b", 1)], {"a": 1, "b": 5}, "'b' has the count 5"),
    ],
)
def test_impossible_weights_get_a_best_fit_and_a_place(bundled, caplog, kind, edges, counts, place):
    more = [("x", "y", 1)]
    result = bundled[kind].predict(edges + more, node_counts=counts and counts | {"x": 1, "y": 1})
    assert {frozenset("ab"), frozenset("xy")} <= set(result.hyperedges)
    assert "no hypergraph fits" in caplog.text
    assert place in caplog.text.replace("'b' and 'a'", "'a' and 'b'")
    with pytest.raises(shyre.ShyreError, match="no exact cover"):
        bundled[kind].predict(edges, node_counts=counts, exact_cover=True)


def test_what_weights_look_like(random_hypergraph):
    truth = random_hypergraph(0)
    many = replace(truth, counts=np.full(len(truth), 30))
    graphs = {"multiplicity": truth.project(True), "repeats": many.project(repeats=True)}
    graphs["fractional"] = graph = truth.project(weights="fractional")
    graphs["confidence"] = replace(graph, weights=np.random.default_rng(0).random(graph.n_edges))
    assert {kind: likeliest_kind(graph) for kind, graph in graphs.items()} == {k: k for k in graphs}
    assert likeliest_kind(Graph.from_pairs([[0, 1], [1, 2]], "abc", [150, 999])) == "confidence"


@pytest.mark.parametrize(("head", "kind"), [("count", "fractional"), ("gnn", "multiplicity")])
def test_its_own_model_with_node_counts(tmp_path, head, kind):
    quick(head, weights=kind, node_counts=True).fit(TRAIN).save(tmp_path / "m")
    model = shyre.load(tmp_path / "m")
    assert (model.weights, model.node_counts) == (kind, True)
    assert model.score(QUERY) > quick().fit(TRAIN).score(QUERY) + 0.1
    with pytest.raises(shyre.ShyreError, match="trained with node counts"):
        model.predict(QUERY.project(weights=kind))


@pytest.mark.parametrize(
    "settings",
    [{"weights": "counts"}, {"weights": "fractional", "repeats": True}, {"node_counts": True}],
)
def test_settings_that_do_not_go_together(settings):
    with pytest.raises(shyre.ShyreError, match="weights"):
        shyre.Reconstructor("count", **settings)


def test_few_hyperedges_tune_the_bundled_model_for_their_weights(notes, random_hypergraph):
    few = random_hypergraph(0, 40, 30)
    model = quick("gnn", 6, weights="multiplicity", node_counts=True).fit(few)
    assert "starts from the bundled multiplicity-node-counts model" in notes.text
    assert model.predict(few.project(True, node_counts=True)).node_counts_met == 1
