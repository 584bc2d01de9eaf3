"""Stars, bicliques and lines: their samplers, and the pipeline around them."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre import ShyreError
from shyre.baselines import Edges, GreedySplit, MaxClique
from shyre.datasets.invented_arrows import invented_mail, invented_reactions
from shyre.features import feature_table
from shyre.hypergraphs.directed import directed_groups
from shyre.interop import as_graph, as_hypergraph
from shyre.observations import Bicliques, Counts, History, Noise, Observations, Periods
from shyre.observations.directed import ArrowSampler, bicliques, stars
from shyre.observations.directed.views import crossed
from shyre.observations.lines import walks
from shyre.observations.periods.scores import by_period
from shyre.observations.periods.side_by_side import as_events, graph_side_by_side
from shyre.scoring.metrics import scores
from tests.hypergraphs.test_directed import EACH, arrows_in, arrows_of, random_groups
from tests.tiny import quick


def graph_of(projection, seed, **sizes):
    groups = as_hypergraph(random_groups(projection, seed, **sizes), projection=projection)
    return groups, groups.project(weights="repeats")


def named(graph, sets):
    return directed_groups(shyre.Hypergraph(sets, graph.labels))


def reactions(seed):
    groups = list(invented_reactions(np.random.default_rng(seed)))[:250]
    return as_hypergraph(groups, projection="biclique").distinct()


@pytest.mark.parametrize("seed", range(5))
def test_greedy_bicliques_use_up_the_counts_or_cover_the_arrows(seed):
    graph, rng = graph_of("biclique", seed, count=12)[1], np.random.default_rng(seed)
    graph = replace(graph, weights=graph.weights.clip(max=3))  # higher ones are spent in halves
    used = graph.edges_of(bicliques.greedy_bicliques(graph, rng)).degrees(graph.n_edges)
    assert used.tolist() == graph.weights.tolist()
    cover = bicliques.greedy_bicliques(graph, rng, cover=True)
    assert graph.edges_of(cover).degrees(graph.n_edges).all()
    arrows, closed = set(arrows_of(graph)), named(graph, bicliques.closures(graph, cover))
    for tails, heads in closed:
        assert tails == {u for u in range(12) if all((u, v) in arrows for v in heads)}
        assert heads == {v for v in range(12) if all((u, v) in arrows for u in tails)}
    for tails, heads in named(graph, cover):
        assert any(tails <= more and heads <= others for more, others in closed)


@pytest.mark.parametrize("seed", range(5))
def test_walks_use_up_the_counts_and_visit_no_node_twice(seed):
    graph = graph_of("line", seed)[1]
    lines = named(graph, walks(graph, np.random.default_rng(seed)))
    assert all(len(set(line)) == len(line) for line in lines)
    counts = dict(zip(arrows_of(graph), graph.weights.tolist(), strict=True))
    assert Counter(arrow for line in lines for arrow in arrows_in(line)) == counts


@pytest.mark.parametrize("seed", range(3))
def test_the_stars_of_a_sender(seed):
    graph = graph_of("star", seed, count=60)[1]
    counts = dict(zip(arrows_of(graph), graph.weights.tolist(), strict=True))

    def those(test):
        heads = (
            (u, {v for (s, v), n in counts.items() if s == u and test(n, k)})
            for (u, _), k in counts.items()
        )
        return {(frozenset([u]), frozenset(own)) for u, own in heads}

    assert set(named(graph, stars.levels(graph))) == those(int.__ge__)
    assert set(named(graph, stars.levels(graph, exactly=True))) == those(int.__eq__)
    whole = those(lambda *_: True)
    assert set(named(graph, stars.whole_stars(graph))) == whole
    pairs = {(u, frozenset(two)) for u, heads in whole for two in combinations(heads, 2)}
    assert set(named(graph, stars.with_two_recipients(graph))) == pairs


def test_groups_that_share_a_side_are_parted():
    groups = as_hypergraph([(["a"], list("pqrs")), (["b"], list("pq"))], projection="biclique")
    graph = groups.project()
    parts = bicliques.with_smaller_sides(graph, groups.hyperedges, np.random.default_rng(0))
    assert set(named(graph, parts)) == {(frozenset("a"), frozenset(two)) for two in ("pq", "rs")}


@pytest.mark.parametrize("projection", ["star", "biclique"])
def test_candidates_are_groups_of_the_graph_with_features_of_their_own(projection):
    groups, rng = graph_of(projection, 0, count=80)[0], np.random.default_rng(0)
    observed = Observations([Periods(), Counts(True)], projection=projection)
    timed = observed.checked(observed.graph_of(replace(groups, times=np.arange(80) % 9)))
    found = ArrowSampler().sample(observed.projection.ready(timed, rng), rng)
    assert (found.edges.sizes > 0).all() and len(found) > timed.n_edges
    assert projection != "star" or (timed.ends.sides(found.sets)[0].sizes == 1).all()
    features, rows = Bicliques(any_graph=True).features({}), np.arange(0, len(found), 7)
    table = feature_table(features, found)
    assert np.isfinite(table).all()
    assert np.allclose(feature_table(features, found.take(rows)), table[rows])


def test_crossed_views_keep_the_hubs_and_the_sides():
    groups = reactions(0).compact()
    found = crossed(groups, np.arange(len(groups)) % 2 == 0, np.random.default_rng(0))
    before, after = (each.hyperedges.degrees(groups.n_nodes) for each in (groups, found))
    assert after[before.argmax()] == before.max() and 0.4 < scores(found, groups)["recall"] < 0.7
    assert (found.ends.arrow_counts(found.hyperedges) > 0).all()


@pytest.mark.parametrize("head", ["count", "motif", "bipartite", "gnn"])
def test_every_head_beats_both_baselines_on_reactions(head, tmp_path):
    truth = reactions(2)
    graph = truth.project(weights="multiplicity")
    model = quick(head, 100, projection="biclique", weights="multiplicity").fit(reactions(1))
    result = model.predict(graph)
    baselines = (each.reconstruct(graph) for each in (Edges(), GreedySplit(projection="biclique")))
    assert scores(result, truth)["jaccard"] > max(scores(b, truth)["jaccard"] for b in baselines)
    model.save(tmp_path / "m")
    assert shyre.reconstruct(graph, model=tmp_path / "m").directed == result.directed


@EACH
@pytest.mark.parametrize("weights", [None, "multiplicity", "repeats"])
@pytest.mark.parametrize("timed", [False, True])
def test_they_combine_with_counts_periods_known_groups_and_exact_covers(projection, weights, timed):
    (train, _), (truth, _) = (graph_of(projection, seed, nodes=40, count=60) for seed in (0, 1))
    times = np.arange(60) % 4 * 86_400 if timed else None
    train, truth = (replace(each, times=times) for each in (train, truth))
    settings = {"projection": projection, "weights": weights, "observations": [Periods()] * timed}
    model = quick(steps=10, **settings).fit(train)
    graph, known = model.preparation.observed.graph_of(truth), truth.take(np.arange(5))
    result = model.predict(graph, known=known, exact_cover=True)
    marked = {group for group, own in zip(result.directed, result.known, strict=True) if own}
    assert marked == set(directed_groups(known))
    again = model.preparation.observed.graph_of(result.events if timed else result.hypergraph)
    counts = [
        dict(zip(arrows_of(g), g.weights if weights else [1] * g.n_edges, strict=True))
        for g in (again, graph)
    ]
    assert counts[0] == counts[1]
    for sample in model.sample(graph, 2):
        assert set(arrows_of(sample.project())) == set(arrows_of(graph))
    small = model.predict(graph, sizes="-3")
    assert max(map(len, small.hyperedges)) <= 3 and len(small)


def test_the_bundled_model_finds_mail_by_the_day_and_reactions():
    log = invented_mail(np.random.default_rng(99)).take(np.arange(1000))
    log = replace(log, times=log.times // 50 * 86_400)
    graph = Observations([Periods()], "repeats", projection="star").graph_of(log)
    found = shyre.reconstruct(graph, projection="star", weights="repeats").events
    apart = graph_side_by_side(graph)
    for baseline in (Edges(), GreedySplit(projection="star")):
        simple = as_events(replace(baseline.reconstruct(apart), labels=apart.labels))
        ours, theirs = (scores(*by_period(each, log))["jaccard"] for each in (found, simple))
        assert ours > theirs + 0.05
    truth = reactions(98)
    found = shyre.reconstruct(graph := truth.project(), projection="biclique")
    greedy = GreedySplit(projection="biclique").reconstruct(graph)
    assert scores(found, truth)["jaccard"] > scores(greedy, truth)["jaccard"] + 0.05


def test_neither_labels_nor_the_order_of_rows_matter():
    arrows = arrows_of(reactions(3).project())
    one, other = (shyre.reconstruct(rows, projection="biclique") for rows in (arrows, arrows[::-1]))
    assert set(one.directed) == set(other.directed)


@pytest.mark.parametrize("projection", ["star", "biclique"])
def test_a_sender_of_ten_thousand_makes_few_candidates(projection):
    arrows = [(0, node) for node in range(1, 10_001)] + [(n, n + 1) for n in range(1, 10_000, 2)]
    graph, rng = as_graph(arrows, projection=projection), np.random.default_rng(0)
    rule = Observations(projection=projection).projection
    found = ArrowSampler().sample(rule.ready(graph, rng), rng)
    assert found.sets.sizes.max() == 10_001 and len(found.sets.members) < 100 * len(arrows)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: shyre.reconstruct(nx.path_graph(3), projection="star"), "is undirected"),
        (
            lambda: shyre.reconstruct(nx.cycle_graph(4).to_directed().edges, projection="star"),
            "both directions",
        ),
        (
            lambda: shyre.reconstruct([("a", "b")], projection="line"),
            "no bundled model is for lines",
        ),
        (lambda: shyre.reconstruct([("a", "b")], projection="star", noisy=True), "cannot combine"),
        (
            lambda: shyre.reconstruct([("a", "b")], projection="star", model="email"),
            "is a model for --projection clique",
        ),
        (
            lambda: shyre.reconstruct([("a", "b")], projection="star", known=[("b", "a")]),
            "needs an arrow from 'b' to 'a'",
        ),
        (
            lambda: shyre.reconstruct([("a", "b")], projection="star", known=[{"a", "b"}]),
            "with roles",
        ),
        (
            lambda: shyre.Reconstructor(projection="star", observations=[History()]),
            "cannot combine",
        ),
        (lambda: shyre.Reconstructor(projection="line", observations=[Noise()]), "cannot combine"),
        (
            lambda: shyre.reconstruct([(1, 2)], projection="star", history=[[1, 2]]),
            "cannot combine",
        ),
        (lambda: shyre.load("general").predict(reactions(0).project()), "for undirected groups"),
        (
            lambda: shyre.load("directed").predict(shyre.Hypergraph.of(["ab"]).project()),
            "read it with",
        ),
        (lambda: MaxClique().reconstruct(reactions(0).project()), "for undirected groups"),
        (lambda: GreedySplit().reconstruct([("a", "b")]), "give --projection"),
    ],
)
def test_what_cannot_work_is_refused(call, cause):
    with pytest.raises(ShyreError, match=cause):
        call()


def test_the_numbered_days_of_one_mailbox_are_no_exact_times():
    rows = [("me", to, day) for day in range(30) for to in ("a", "a", "b", f"c{day}")]
    table = [dict(zip(("sender", "recipient", "day"), row, strict=True)) for row in rows]
    assert shyre.reconstruct(table).events.probabilities.min() < 1
