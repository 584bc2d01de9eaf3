from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import shyre
from shyre import Hypergraph, ShyreError
from shyre.hypergraphs import Projection, Sets
from shyre.interop import as_graph, as_hypergraph
from shyre.models.gnn import GNNHead
from shyre.observations import Counts, NodeCounts, Observations, Periods
from shyre.observations.periods.features import elsewhere
from shyre.observations.periods.recurrence import appearances, recurrence
from shyre.observations.periods.scores import by_period
from shyre.observations.periods.side_by_side import NODE, PERIOD, hypergraph_side_by_side
from shyre.scoring.metrics import scores
from tests.tiny import quick


def log_of(events):
    groups, times = zip(*events, strict=True)
    return as_hypergraph(list(map(list, groups)), time=times)


def habits(seed, triangles=120):
    """In period 0 each triangle is one group or three pairs, and only the other periods say which:
    a pair meets alone there, and a group does not."""
    events = []
    for number, whole in enumerate(np.random.default_rng(seed).random(triangles) < 0.5):
        nodes = [f"{number}{letter}" for letter in "abc"]
        pairs = list(combinations(nodes, 2))
        events += [(nodes, 0), (nodes, 1)] if whole else [(p, 0) for p in pairs]
        events += [] if whole else [(pair, 1 + i) for i, pair in enumerate(pairs)]
        events += [] if whole else [(pair, 4) for pair in pairs]
    return log_of(events)


def graph_of(log, *observations):
    return Observations([Periods(), *observations]).graph_of(log)


def score(result, truth):
    return scores(*by_period(result.events, truth))["jaccard"]


def events_of(result):
    return sorted(
        zip(result.events.times.tolist(), map(sorted, result.events.groups()), strict=True)
    )


@pytest.fixture(scope="module")
def model():
    return quick("gnn", steps=60, start=None).fit(habits(0), time=True)


@pytest.fixture
def parts(random_hypergraph):
    def make(seed):
        groups = random_hypergraph(seed, nodes=9, hyperedges=30, largest=4)
        times = np.random.default_rng(seed).integers(5, size=len(groups))
        graph = hypergraph_side_by_side(replace(groups, times=times)).project().scrambled()
        return Projection.of(graph, np.random.default_rng(0))

    return make


def by_period_and_node(graph):
    """The graph of each period, over the nodes that its copies stand for."""
    nodes, periods = graph.node_data[NODE], graph.node_data[PERIOD]
    graphs = {period: nx.empty_graph(nodes[periods == period].tolist()) for period in periods}
    for u, v in graph.edges:
        graphs[periods[u]].add_edge(nodes[u], nodes[v])
    return graphs


def is_clique(graph, group):
    return set(group) <= set(graph) and all(graph.has_edge(*p) for p in combinations(group, 2))


@pytest.mark.parametrize("seed", range(4))
def test_appearances_are_the_periods_in_which_a_group_is_a_clique(parts, seed):
    projection = parts(seed)
    graphs, index = by_period_and_node(projection.graph), appearances(projection)
    groups = Sets.of(group for size in (1, 2, 3, 4) for group in combinations(range(10), size))
    periods = index.periods_of(groups)
    assert list(periods) == [
        tuple(p for p in sorted(graphs) if is_clique(graphs[p], group)) for group in groups
    ]
    cliques, data = index.cliques(groups, periods), projection.graph.node_data
    assert list(cliques.relabel(data[NODE])) == list(groups.take(periods.owners))
    assert list(cliques.relabel(data[PERIOD])) == [(p,) for p in periods.members]


@pytest.mark.parametrize("seed", range(4))
def test_what_a_candidate_hears_of_other_periods_is_as_defined(parts, seed):
    projection = parts(seed)
    graphs, data = by_period_and_node(projection.graph), projection.graph.node_data
    cliques, table = projection.table(recurrence).cliques, elsewhere(projection)
    assert cliques.sizes.max() > 2
    for clique, row in zip(cliques, table, strict=False):
        group, own = data[NODE][list(clique)].tolist(), data[PERIOD][clique[0]]
        others = {p: g for p, g in graphs.items() if p != own and is_clique(g, group)}
        pairs = list(combinations(group, 2))
        outside = [
            min(len(set(nx.common_neighbors(g, *pair)) - set(group)) for pair in pairs)
            for g in others.values()
        ]
        maximal = [set(group) in map(set, nx.find_cliques(g)) for g in others.values()]
        sums = [len(others), outside.count(0), sum(maximal), sum(1 / (1 + n) for n in outside)]
        rarest = min(sum(g.has_edge(*pair) for g in graphs.values()) for pair in pairs)
        assert row[:4] == pytest.approx(sums, abs=1e-5)
        assert row[5] == pytest.approx(len(others) / max(rarest - 1, 1))
        assert row[10] == pytest.approx(max((1 / abs(p - own) for p in others), default=0))


def test_other_periods_settle_what_one_alone_cannot(model):
    truth = habits(1)
    alone = quick("gnn", steps=60, observations=[Periods(across=False)]).fit(habits(0))
    assert score(model.predict(graph_of(truth)), truth) > 0.97
    assert score(alone.predict(graph_of(truth)), truth) < 0.8
    assert model.plan.head.through_periods and not alone.plan.head.through_periods


def test_messages_alone_carry_it_between_the_appearances():
    """With no features of other periods, only the hubs of the groups can tell."""

    class Blind(Periods):
        def features(self, node_data):
            return []

    def scored(passes):
        head = GNNHead(through_periods=passes, screen_cut=0)
        trained = quick(head, steps=120, start=None, observations=[Blind()]).fit(habits(0))
        return score(trained.predict(graph_of(habits(1))), habits(1))

    assert scored(True) > 0.95 > 0.8 > scored(False)


def test_a_group_is_proposed_where_it_hides_in_a_larger_clique(model):
    small, large = list("abcde"), list("abcdefghijkl")
    scored = model.predict_with_candidates(graph_of(log_of([(small, 1), (large, 2)])))[1]
    labels = scored.candidates.projection.graph.labels
    found = {frozenset(labels[node] for node in nodes) for nodes in scored.candidates.sets}
    assert frozenset((node, 2) for node in small) in found


def test_the_result_has_distinct_groups_and_their_events(model, tmp_path):
    result = model.predict(graph_of(log_of([("abc", 5), ("abc", 3), ("abc", 9), ("de", 4)])))
    frame = result.to_pandas().sort_values("size")
    assert frame[["count", "first", "last"]].to_numpy().tolist() == [[1, 4, 4], [3, 3, 9]]
    assert events_of(result) == [
        (3, list("abc")),
        (4, list("de")),
        (5, list("abc")),
        (9, list("abc")),
    ]
    for name in ("groups.csv", "groups.txt", "groups.json", "groups.gmt", "groups.graphml"):
        result.save(tmp_path / name)
        assert sorted(map(sorted, shyre.read_hypergraph(tmp_path / name).groups())) == [
            list("abc"),
            list("de"),
        ]
    assert shyre.read_hypergraph(tmp_path / "groups.csv").edge_data["last"].max() == 9


def test_the_order_of_the_rows_and_a_saved_model_change_nothing(model, tmp_path):
    truth = habits(2, 20)
    shuffled = truth.take(np.random.default_rng(0).permutation(len(truth)))
    model.save(tmp_path / "model.shyre")
    one = model.predict(graph_of(truth))
    other = shyre.load(tmp_path / "model.shyre").predict(
        graph_of(as_hypergraph(shuffled.groups(), time=shuffled.times))
    )
    assert events_of(one) == events_of(other)
    assert sorted(one.probabilities) == sorted(other.probabilities)


def test_it_combines_with_counts():
    def log(seed):
        draws = np.random.default_rng(seed).integers(1, 4, (60, 2))
        groups = (([f"{n}{x}" for x in "abc"], [f"{n}a", f"{n}b"]) for n in range(60))
        pairs = zip(groups, draws, strict=True)
        return log_of(
            (g, n % 5)
            for n, each in enumerate(pairs)
            for g, k in zip(*each, strict=True)
            for _ in range(k)
        )

    trained = quick(observations=[Periods(), Counts(repeats=True)]).fit(log(0))
    result = trained.predict(graph_of(log(1), Counts(repeats=True)))
    assert scores(*by_period(result.events, log(1)))["multi_jaccard"] == 1 == result.weights_met
    assert result.counts.sum() == len(log(1))


def test_known_groups_with_and_without_times(model):
    graph = graph_of(log_of([("abcd", 10), ("abc", 20), ("abcde", 30)]))
    untimed = model.predict(graph, known=[["a", "b"]])
    assert untimed.events.times[untimed.events.known].tolist() == [20]
    timed = model.predict(graph, known=log_of([("ab", 35), ("a", 10)]))
    assert timed.events.times[timed.events.known].tolist() == [10, 30]
    assert sorted(map(len, np.array(timed.hyperedges)[timed.known])) == [1, 2]
    for known, cause in [
        (log_of([("ae", 10)]), "known group 1 is no clique in the period of its time"),
        ([["a", "b"], ["a", "z"]], "known group 2 names 'z'"),
    ]:
        with pytest.raises(ShyreError, match=cause):
            model.predict(graph, known=known)


def test_it_combines_with_attributes():
    truth = habits(0, 30)
    colours = {label: label[-1] for label in truth.labels}
    trained = quick(steps=20).fit(truth, time=True, attributes=colours)
    assert score(trained.predict(graph_of(truth), attributes=colours), truth) > 0.6


def test_it_learns_from_node_counts_that_are_sums_over_the_periods():
    truth = habits(0, 30)
    trained = quick(steps=20, observations=[Counts(True), NodeCounts()]).fit(truth, time=True)
    graph = trained.model.observed.graph_of(truth)
    assert graph.timeline and np.array_equal(graph.node_counts, truth.memberships("repeats"))
    assert score(trained.predict(graph), truth) > 0.8


def test_what_cannot_combine_is_named():
    with pytest.raises(ShyreError, match="cannot combine"):
        shyre.Reconstructor(observations=[Periods(), shyre.observations.Measured()])


def test_a_model_keeps_its_period_unless_told_otherwise():
    days = replace(habits(0, 20), times=np.datetime64("1970-01-01") + 7 * habits(0, 20).times)
    weekly = quick(steps=4).fit(days, period="7d")
    assert weekly.observations[-1] == Periods("7d")
    dates = ["2020-01-02", "2020-01-03"]
    assert len(weekly.predict([("a", "b")] * 2, time=dates).events) == 1
    assert len(weekly.predict([("a", "b")] * 2, time=dates, period="exact").events) == 2
    assert len(weekly.predict([("a", "b")] * 2, time=["one", "two"]).events) == 2


def test_a_model_and_a_graph_that_differ_in_having_times(model, notes):
    graph = graph_of(habits(0, 3))
    with pytest.raises(ShyreError, match="trained with times, but the graph has none"):
        model.predict([("a", "b")])
    assert shyre.load("general").predict(graph).events is None
    assert "trained without time, so it ignores" in notes.text
    assert Periods() not in quick(steps=2).fit(habits(0, 5)).observations


ROWS = [("a", "b", 2019), ("b", "c", 2020), ("a", "b", 2021)]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "year"])


@pytest.mark.parametrize(
    ("source", "time"),
    [
        (FRAME, None),
        (FRAME.set_axis(["one", "other", "wave"], axis=1), "wave"),
        (FRAME.to_dict("records"), None),
        (nx.MultiGraph((u, v, {"time": t}) for u, v, t in ROWS), None),
        (nx.MultiGraph((u, v, {"wave": t}) for u, v, t in ROWS).edges(data=True), "wave"),
        (nx.Graph([("a", "b", {"year": [2019, 2021]}), ("b", "c", {"year": 2020})]), None),
        ([row[:2] for row in ROWS], [2019, 2020, 2021]),
    ],
)
def test_objects_with_times(source, time):
    graph = as_graph(source, time=time)
    assert graph.n_edges == 2 and graph.timeline.times.tolist() == [2019, 2020, 2021]
    assert [sorted(graph.labels[n] for n in pair) for pair in graph.timeline.pairs] == [
        list(row[:2]) for row in ROWS
    ]


def test_a_column_of_dates_is_a_time_whatever_its_name():
    dates = pd.to_datetime(["2020-01-01 23:00-02:00", "2020-01-05 00:00-02:00"])
    frame = pd.DataFrame({"source": "a", "target": "b", "met": dates})
    assert str(as_graph(frame).timeline.times[0]) == "2020-01-02T01:00:00"
    assert as_graph(frame, time=False).timeline is None
    with pytest.raises(ShyreError, match="has no single column 'when'"):
        as_graph(frame, time="when")


@pytest.mark.parametrize(
    "columns",
    [
        {"sender": list("aab"), "recipient": list("bca"), "date": [1, 1, 2]},
        {"paper": [7, 7, 7, 8, 8], "author": list("abcab"), "year": [1, 1, 1, 2, 2]},
        {"members": [list("abc"), [], list("ab")], "time": [1, 1, 2]},
    ],
)
def test_tables_of_groups_with_times(columns):
    found = as_hypergraph(pd.DataFrame(columns))
    assert list(map(sorted, found.groups())) == [list("abc"), list("ab")]
    assert found.times.tolist() == [1, 2]


def test_scores_by_period_count_each_appearance():
    truth = log_of([("ab", 1), ("ab", 2), ("cd", 2), ("cd", 2)])
    found = scores(*by_period(log_of([("ab", 1), ("cd", 1), ("cd", 2)]), truth))
    assert (found["jaccard"], found["multi_jaccard"]) == (2 / 4, 2 / 5)
    dated = log_of([("ab", "2020-01-02")])
    assert scores(*by_period(dated, log_of([("ab", 1577955600)]), "1d"))["jaccard"] == 1
    with pytest.raises(ShyreError, match="give the --period that it was made with"):
        by_period(dated, log_of([("ab", 1577955600)]))
    with pytest.raises(ShyreError, match="is for two hypergraphs with times"):
        by_period(dated, Hypergraph.of(["ab"]), "1d")


def test_few_groups_with_times_start_from_the_bundled_model_for_periods():
    groups = shyre.Hypergraph.of([[i, i + 1, i + 2] for i in range(0, 120, 2)])
    log = replace(groups, times=np.arange(len(groups)) // 10)
    assert shyre.Reconstructor(observations=[Periods()]).plan_for(log).start == "periods"
