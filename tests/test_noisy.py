"""Graphs with missing and false edges, from end to end."""

import csv
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre import configs
from shyre.baselines import CliqueCover, RepairedCover
from shyre.datasets import named_source
from shyre.hypergraphs import Hypergraph
from shyre.observations import CandidateSettings, Counts, Noise, Observations
from shyre.observations.cliques.missing_edges import parted_twins, sign_of_noise
from shyre.observations.noise.corruption import with_noise
from shyre.observations.noise.features import attachments
from shyre.observations.noise.views import _regions
from shyre.scoring.metrics import scores
from tests.tiny import HYPERGRAPH_SETS, QUERY, quick


def boards(seed, count=120):
    """Groups of 4 to 9 that hardly overlap."""
    rng = np.random.default_rng(seed)
    sizes = rng.integers(4, 10, count)
    return Hypergraph.of(rng.choice(count * 25, size, replace=False).tolist() for size in sizes)


def noised(hypergraph, missing=0.1, false=0.05):
    return with_noise(hypergraph.project(), missing, false, np.random.default_rng(0))


def edges(graph):
    return {frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist()}


KNOWN, HIDDEN = boards(0), boards(1)
NOISY = noised(HIDDEN)


@pytest.fixture(scope="module")
def model():
    return quick("count", 160, noisy=True, preparation=CandidateSettings(views=3)).fit(KNOWN)


@pytest.fixture(scope="module")
def bundled():
    return shyre.load("noisy")


def test_one_model_serves_every_level_and_beats_the_baselines(model):
    methods = (CliqueCover(), RepairedCover())
    plain, repaired = (scores(m.reconstruct(NOISY), HIDDEN)["jaccard"] for m in methods)
    result = model.predict(NOISY)
    own = scores(result.hypergraph, HIDDEN)["jaccard"]
    assert plain + 0.2 < repaired < own - 0.05 and model.score(HIDDEN) > 0.94
    assert result.trust_expected_jaccard and abs(result.expected_jaccard - own) < 0.12


def test_false_and_missing_edges_are_found_and_written(model, tmp_path):
    result, true = model.predict(NOISY), edges(HIDDEN.project())
    for listed, wanted in [
        (result.false_edges, edges(NOISY) - true),
        (result.missing_edges, true - edges(NOISY)),
    ]:
        found, chances = {frozenset(edge[:2]) for edge in listed}, [edge[2] for edge in listed]
        assert len(found & wanted) > 0.85 * len(found | wanted)
        assert chances == sorted(chances, reverse=True) and 0.5 < min(chances) <= max(chances) <= 1
    result.save_edges(tmp_path / "edges.csv")
    rows = list(csv.DictReader((tmp_path / "edges.csv").read_text().splitlines()))
    u, v, chance = result.false_edges[0]
    assert (rows[0]["source"], rows[0]["target"], rows[0]["verdict"]) == (str(u), str(v), "false")
    assert float(rows[0]["probability"]) == pytest.approx(chance, abs=1e-4)
    assert len(rows) == len(result.false_edges) + len(result.missing_edges)


@pytest.mark.parametrize(
    ("head", "sampler"), [("gnn", "cover"), ("motif", "random"), ("count", "small")]
)
def test_any_head_sampler_and_decoder_works_and_is_saved(head, sampler, tmp_path):
    settings = {"sampler": sampler, "preparation": CandidateSettings(views=1), "noisy": True}
    fitted = quick(head, 20, **settings).fit(boards(2, 20))
    graph = noised(boards(3, 20))
    for decoder in configs.options("decoder"):
        result, scored = fitted.set_params(decoder=decoder).predict_with_candidates(graph)
        assert not scored.candidates.certain.any()
        fitted.save(tmp_path / "m")
        loaded = shyre.load(tmp_path / "m")
        again = loaded.predict(graph)
        assert loaded.noisy and again.hyperedges == result.hyperedges
        assert again.missing_edges == result.missing_edges
    assert (
        loaded.set_params(schedule=fitted.schedule).fit(boards(2, 20)).model.sampler
        == loaded.sampler
    )


def test_neither_ids_nor_the_order_of_lines_matter(model):
    pairs = [tuple(edge) for edge in edges(NOISY)]
    one, other = model.predict(pairs), model.predict([pair[::-1] for pair in pairs[::-1]])
    assert one.hyperedges == other.hyperedges


@pytest.mark.parametrize("train", [["ab"], ["ab", "a", "b"], ["abc", "def"]])
def test_tiny_training_sets_still_answer(train):
    fitted = quick("gnn", 4, noisy=True, preparation=CandidateSettings(views=2)).fit(
        map(list, train)
    )
    assert np.isfinite(fitted.predict(nx.complete_graph(6)).expected_jaccard)


def test_a_large_group_comes_back_whole():
    group = Hypergraph.of([range(140)])
    graph = noised(group, 0.02, 0)
    result = shyre.reconstruct(graph, noisy=True)
    assert result.hyperedges == [frozenset(range(140))] and not result.false_edges
    missing = {frozenset(edge[:2]) for edge in result.missing_edges}
    assert missing == edges(group.project()) - edges(graph)


def test_the_bundled_model_on_tiny_graphs_and_a_new_domain(bundled):
    assert bundled.predict(nx.Graph()).hyperedges == []
    assert len(bundled.predict(nx.empty_graph(2))) == 2
    assert bundled.predict(nx.complete_graph(3)).hyperedges == [frozenset(range(3))]
    assert bundled.score(NOISY, HIDDEN) > 0.8
    assert not bundled.predict(NOISY).trust_expected_jaccard


def test_attachments_follow_their_definition(bundled, random_hypergraph):
    candidates = bundled.predict_with_candidates(noised(random_hypergraph(0, 16, 8, 3)))[
        1
    ].candidates
    candidates = candidates.take(candidates.sets.sizes <= 2)  # no outsider is given up on early
    pairs, n = candidates.projection.pairs, candidates.projection.graph.n_nodes
    p, seen, scored = np.zeros((3, n, n))
    for u, v in (pairs.graph.edges.T, pairs.graph.edges.T[::-1]):
        p[u, v], seen[u, v], scored[u, v] = pairs.probabilities, pairs.seen, 1
    for members, found in zip(map(list, candidates.sets), attachments(candidates), strict=True):
        anchor = min(members, key=lambda v: scored[v].sum())
        others = [v for v in np.flatnonzero(scored[anchor]) if v not in members]
        inner = [m[members[0], members[-1]] if len(members) > 1 else 1 for m in (p, seen)]
        likely, met = (m[np.ix_(others, members)] for m in (p, seen))
        tops = [likely.mean(1), met.mean(1), likely.min(1)]
        share = likely.mean(1) * likely.sum(1) / scored[others].sum(1)
        rest = [likely.min(1).sum(), met.all(1).sum(), share.max(initial=0)]
        assert found == pytest.approx([*inner, *(t.max(initial=0) for t in tops), *rest], abs=1e-5)


def test_a_large_view_is_thinned_by_region(bundled):
    candidates = bundled.predict_with_candidates(NOISY)[1].candidates
    thinned = _regions(candidates, 1000, np.random.default_rng(0))
    assert 700 < len(thinned) < 1300 < len(candidates) / 2
    assert len(set(thinned.sets.members)) < 0.6 * NOISY.n_nodes


def test_parted_twins_are_counted():
    whole = [*combinations("abcde", 2), *combinations("vwxyz", 2)]
    assert parted_twins(Hypergraph.of(whole).project()) == (0, 10)
    assert parted_twins(Hypergraph.of(whole[1:]).project()) == (2, 10)


def test_the_bundled_model_for_noise_and_multiplicities():
    graph = Observations([Counts(), Noise(0.1, 0.05)]).graph_of(QUERY, np.random.default_rng(0))
    counted = shyre.reconstruct(graph, noisy=True, weights="multiplicity")
    alone = shyre.reconstruct(graph, noisy=True, weights="none")
    assert scores(counted, QUERY)["jaccard"] > scores(alone, QUERY)["jaccard"] + 0.05


def test_a_clean_model_notices_noise_and_withholds_its_score(caplog):
    fitted = quick().fit(KNOWN)
    clean = fitted.predict(HIDDEN.project())
    assert clean.trust_expected_jaccard and "--noisy" not in caplog.text
    for model in (fitted, shyre.load("coauthorship")):
        result = model.predict(noised(HIDDEN, 0.02, 0))
        assert not result.trust_expected_jaccard and np.isnan(result.expected_jaccard)
    assert caplog.text.count("try --noisy") == 2 and "withheld" in repr(result)
    with pytest.raises(shyre.ShyreError, match="only a model for noisy graphs"):
        clean.save_edges("unused.csv")


@pytest.mark.parametrize("name", HYPERGRAPH_SETS)
def test_no_model_takes_a_clean_query_for_noisy(data_dir, name):
    source = named_source(name)
    for query in (source.halves()[1], source.as_query())[
        : 1 + getattr(source, "whole_as_query", 0)
    ]:
        sign = sign_of_noise(query.project().scrambled(), usual=0.0)  # the most suspicious
        assert (sign is not None) == (name == "iJO1366")  # the one false alarm, as the docs say


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: shyre.Reconstructor(noisy=True, weights="confidence"), "cannot combine"),
        (lambda: quick(noisy=True).fit([["a"], ["b"]]), "two or more nodes"),
        (lambda: shyre.reconstruct(NOISY, model="email", noisy=True), "for clean graphs"),
    ],
)
def test_mistakes_get_a_message(call, message):
    with pytest.raises(shyre.ShyreError, match=message):
        call()
