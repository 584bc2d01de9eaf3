import logging

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import check_grad

import shyre
from shyre.datasets import named_source
from shyre.datasets.invented_logs import invented_messages
from shyre.errors import ShyreError
from shyre.fitted.known import _Sample, seem_picked_as_surest
from shyre.hypergraphs import Hypergraph, Projection, Sets, maximal_cliques
from shyre.interop import as_graph
from shyre.results.against_cliques import AgainstCliques, is_maximal
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY, TRAIN, quick


@pytest.fixture(scope="module")
def general():
    return shyre.load("general")


def some(hypergraph, count, seed=0):
    distinct = hypergraph.distinct()
    return distinct.take(np.random.default_rng(seed).permutation(len(distinct))[:count])


def test_known_groups_are_in_the_result_though_no_sampler_proposes_them(general):
    known = [range(0, 12, 2), [3], [3], [1, 2]]
    result = general.predict(nx.complete_graph(12), known=known)
    found = dict(zip(result.hyperedges, result.probabilities, strict=True))
    assert [found[frozenset(group)] for group in known] == [1, 1, 1, 1]


def test_the_rivals_of_a_known_group_hear_of_it_and_no_others_do(general):
    graph = as_graph(nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(4)))
    before, after = (
        general.model.score(graph, 0, known=known, adapt=False)
        for known in (None, Hypergraph.of([[0, 1, 2]]))
    )
    labels = np.array(before.candidates.projection.graph.labels)
    near = np.array([labels[group[0]] < 4 for group in before.candidates.sets])
    moved = ~np.isclose(before.probabilities, after.probabilities, atol=1e-6)
    assert moved[near].sum() > 1 and not moved[~near].any()


def test_thirty_groups_teach_that_a_dense_graph_is_of_pairs():
    papers = shyre.load("coauthorship")
    graph = nx.gnp_random_graph(60, 0.35, seed=0)
    truth = Hypergraph.of(graph.edges)
    known = some(truth, 30).groups()
    plain, kept, adapted = (
        papers.predict(graph, **settings)
        for settings in ({}, {"known": known, "adapt": False}, {"known": known})
    )
    score = [scores(result.hypergraph, truth)["jaccard"] for result in (plain, kept, adapted)]
    assert max(score[:2]) < 0.6 and score[2] > 0.9
    assert [r.trust_expected_jaccard for r in (plain, kept, adapted)] == [False, False, True]


@pytest.mark.parametrize("seed", range(3))
def test_they_leave_a_model_that_is_right_alone(general, random_hypergraph, seed):
    truth = random_hypergraph(seed, nodes=900, hyperedges=300, largest=6)
    before, after = (
        scores(general.predict(truth.project(), known=known).hypergraph, truth)["jaccard"]
        for known in (None, some(truth, 30, seed))
    )
    assert after >= before - 0.01


def test_the_largest_groups_are_not_taken_for_a_sample(general, random_hypergraph, caplog):
    truth = random_hypergraph(0, nodes=900, hyperedges=300, largest=6)
    largest = truth.take(np.argsort(-truth.hyperedges.sizes)[:30])
    result, kept = (general.predict(truth.project(), known=largest, adapt=a) for a in (True, False))
    assert result.hyperedges == kept.hyperedges and not result.trust_expected_jaccard
    assert caplog.text.count("too large to be a random sample") == 1


@pytest.mark.parametrize("name", ["enron", "hosts", "got"])
def test_confirming_the_first_thirty_does_no_harm(general, data_dir, name, caplog):
    truth = named_source(name).halves()[0]
    graph, true = truth.project(), set(map(frozenset, truth.groups()))
    before = general.predict(graph)
    after = general.predict(graph, known=[g for g in before.hyperedges[:30] if g in true])
    assert scores(after, truth)["jaccard"] > scores(before, truth)["jaccard"] - 0.01
    assert "to be a random sample" in caplog.text and not after.trust_expected_jaccard


@pytest.mark.parametrize("seed", range(5))
def test_a_random_sample_is_taken_for_one(general, seed):
    truth = invented_messages(np.random.default_rng(seed)).distinct()
    scored = general.model.score(truth.project(), 0)
    sample = some(truth, 30, seed).over(scored.candidates.projection.graph.labels)
    assert not seem_picked_as_surest(scored, sample.hyperedges)


def test_the_gradient_is_that_of_the_cost():
    rng = np.random.default_rng(0)
    normal = [rng.normal(size=shape) for shape in (5, (5, 8), 40, (40, 8))]
    sample = _Sample(*normal, rng.uniform(1, 9, 40), rng.random(40))
    cost, gradient = (lambda w, i=i: sample.cost(w, 0.7, 1.3)[i] for i in (0, 1))
    assert check_grad(cost, gradient, rng.normal(size=8)) < 1e-3


@pytest.mark.parametrize("name", ["general", "coauthorship", "email", "contact", "noisy"])
def test_a_bundled_model_withholds_its_score_until_known_groups_back_it(name, caplog):
    model = shyre.load(name)
    with caplog.at_level(logging.INFO, "shyre"):
        assert "withheld" in repr(model.predict(GRAPH))
    assert "with --known" in caplog.text
    assert not model.predict(GRAPH, known=some(QUERY, 19)).trust_expected_jaccard
    assert model.predict(GRAPH, known=some(QUERY, 20)).trust_expected_jaccard


@pytest.mark.parametrize(
    ("known", "cause"),
    [
        ([[0, 1], [2, 99], [98]], r"known group 2 names 99, which is no node .*1 more of the 3"),
        ([["0", "1"]], "names '1', which is no node of the graph, which has that label with"),
        ([[0, 1], [0, 1, 2]], "known group 2 is no clique, as (0 and 2|2 and 0) have no edge"),
    ],
)
def test_a_group_that_cannot_be_a_hyperedge_is_refused(general, known, cause):
    with pytest.raises(ShyreError, match=cause):
        general.predict(nx.path_graph(4), known=known)


def test_in_a_noisy_graph_a_known_group_need_be_no_clique():
    result = shyre.reconstruct(nx.path_graph(5), noisy=True, known=[[0, 1, 4]])
    assert frozenset([0, 1, 4]) in result.hyperedges


@pytest.mark.parametrize("known", [[], [[0]]])
def test_a_graph_without_edges_takes_known_groups(general, known):
    result = general.predict(nx.empty_graph(3), known=known)
    assert len(result) == 3 and np.isfinite(result.probabilities).all()


def test_an_exact_cover_of_weights_holds_the_known_groups():
    model = quick(multiplicity=True).fit(TRAIN)
    triangle, pairs = [(0, 1, 1), (1, 2, 1), (0, 2, 1)], [[0, 1], [1, 2], [0, 2]]
    for known, expected in (([[0, 1]], pairs), ([[0, 1, 2]], [[0, 1, 2]])):
        found = model.predict(triangle, known=known, exact_cover=True).hyperedges
        assert {group for group in found if len(group) > 1} == set(map(frozenset, expected))
    with pytest.raises(ShyreError, match="holds all the known groups"):
        model.predict(triangle, known=[[0, 1], [0, 1, 2]], exact_cover=True)


@pytest.mark.parametrize("seed", range(8))
def test_the_comparison_with_maximal_cliques_is_that_of_networkx(random_hypergraph, seed):
    truth = random_hypergraph(seed)
    graph, found = truth.project(), truth.hyperedges
    plain = nx.empty_graph(graph.n_nodes)
    plain.add_edges_from(graph.edges.tolist())
    cliques = {tuple(sorted(clique)) for clique in nx.find_cliques(plain)}
    maximal = [group in cliques for group in found]
    assert is_maximal(graph, found).tolist() == maximal
    counts = (sum(maximal), len(found) - sum(maximal))
    listed = Projection(graph, maximal_cliques(graph))
    assert AgainstCliques.of(listed, found) == (*counts, len(cliques) - sum(maximal))
    assert AgainstCliques.of(Projection(graph, Sets.of([]), True), found) == (*counts, None)
