"""Learning from a measured graph and some groups that are known in it."""

import json
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from hydra import compose, initialize_config_module
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

import shyre
from shyre import configs
from shyre.baselines import MCL
from shyre.cli import main
from shyre.datasets.invented_measurements import invented_measurement
from shyre.decoding.overlap import apart
from shyre.hypergraphs import Graph, Hypergraph, Projection, Sets
from shyre.observations import CandidateSettings
from shyre.observations.measured.clusters import average_linkage, cohesive_sets
from shyre.observations.measured.features import ConfidenceFeatures
from shyre.observations.measured.sampler import ClusterSampler, similarities
from shyre.run.two_sides import deal, predict_side
from shyre.scoring.near_matches import near_scores, nearest, references
from tests.run.jobs import in_this_process
from tests.tiny import quick

GRAPH, GROUPS = invented_measurement(np.random.default_rng(1))
GROUPS = references(GROUPS, GRAPH.labels)
MCL_SCORE = near_scores(MCL().reconstruct(GRAPH), GROUPS)["matching_f1"]


def overlap(one, other):
    return len(set(one) & set(other)) ** 2 / (len(one) * len(other))


def small_graph(seed, nodes=14):
    rng = np.random.default_rng(seed)
    matrix = np.triu(rng.random((nodes, nodes)) * (rng.random((nodes, nodes)) < 0.35), 1)
    graph = Graph.from_pairs(np.argwhere(matrix), range(nodes), matrix[matrix > 0], "confidence")
    return graph, matrix + matrix.T


@pytest.mark.parametrize("seed", range(5))
def test_average_linkage_is_scipys(seed):
    graph, matrix = small_graph(seed)
    clusters, expected = [{node} for node in range(14)], set()
    for one, other, distance, _ in linkage(squareform(1 - matrix, checks=False), "average"):
        clusters.append(clusters[int(one)] | clusters[int(other)])
        expected |= {tuple(sorted(clusters[-1]))} if distance < 1 - 1e-9 else set()
    assert set(average_linkage(graph, graph.weights, 100, np.random.default_rng(0))) == expected


@pytest.mark.parametrize("seed", range(5))
def test_no_step_makes_a_cohesive_set_more_so(seed):
    graph, matrix = small_graph(seed)

    def cohesiveness(nodes):
        inner = matrix[np.ix_(list(nodes), list(nodes))].sum() / 2
        return inner / (matrix[list(nodes)].sum() - inner + 0.5 * len(nodes))

    for found in map(set, cohesive_sets(graph, graph.weights, 0.5, 100)):
        near = [found ^ {v} for v in range(14) if matrix[v, list(found)].any() and found != {v}]
        assert max(map(cohesiveness, near), default=0) <= cohesiveness(found) + 1e-6


def test_features_of_ties():
    graph, _ = small_graph(0)
    projection = Projection.of(graph, rng := np.random.default_rng(0))
    candidates, matrix = ClusterSampler().sample(projection, rng), np.zeros((14, 14))
    matrix[tuple(graph.edges.T)] = similarities(projection)[:, 0]
    table = ConfidenceFeatures().compute(candidates)
    assert table.min() >= 0 and len(table) > 5
    for row, nodes in zip(table, map(list, candidates.sets), strict=True):
        ties = (matrix + matrix.T)[nodes].sum(axis=0)
        inner, outer = ties[nodes].sum() / 2, np.delete(ties, nodes)
        assert row[1] == pytest.approx(inner / (inner + outer.sum()), rel=1e-4)
        weakest = ties[nodes].min() / (len(nodes) - 1)
        assert row[5] == pytest.approx(outer.max(initial=0) / len(nodes) / (weakest + 0.05), 1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_near_scores_and_the_decoders_rule_by_their_definitions(seed):
    rng = np.random.default_rng(seed)
    found, true = (
        [tuple(sorted(rng.choice(9, rng.integers(3, 6), False))) for _ in range(5)] for _ in "ab"
    )
    found, true = list(dict.fromkeys(found)), list(dict.fromkeys(true))
    table = np.zeros((5, 5))
    table[: len(found), : len(true)] = [[overlap(a, b) for b in true] for a in found]
    weight = max((table * (table > 0.2))[range(5), order].sum() for order in permutations(range(5)))
    assert near_scores([*found, (0, 1)], true, 0.4) == pytest.approx(
        {
            "matching_f1": 2 * weight / (len(found) + len(true)),
            "mmr": weight / len(true),
            "near_precision": (table.max(axis=1) >= 0.4).sum() / len(found),
            "near_recall": (table.max(axis=0) >= 0.4).sum() / len(true),
        }
    )
    assert nearest(Sets.of(found), Sets.of(true))[1] == pytest.approx(
        table.max(axis=1)[: len(found)]
    )
    taken = found[:2]
    for group in [*found[2:], *true]:
        taken += [group] * all(overlap(group, other) <= 0.3 for other in taken)
    ranked = Sets.of([*found, *true])
    assert list(ranked.take(apart(ranked, 9, 0.3, first=2))) == taken


def test_references_are_cut_to_the_graph():
    groups = Hypergraph.of(["abcx", "abcy", "ab", "abdwxyz", "bcdxyz"])
    assert references(groups, list("abcd")).groups() == [tuple("abc"), tuple("bcd")]


def test_mcl_parts_two_cliques_and_follows_weights():
    two = Hypergraph.of(["abcd", "de", "efgh"]).project()
    assert set(map(frozenset, MCL().reconstruct(two).groups())) == {
        frozenset("abcd"),
        frozenset("efgh"),
    }
    ring = [(n, (n + 1) % 6, 1.0 if n % 2 else 0.1) for n in range(6)]
    assert set(map(frozenset, MCL().reconstruct(ring).groups())) == set(
        map(frozenset, [(1, 2), (3, 4), (5, 0)])
    )


@pytest.mark.parametrize("head", ["count", "motif", "gnn"])
def test_every_head_finds_groups_that_it_never_saw(head):
    side = deal(GROUPS, 0)[0]
    found = predict_side(side, GRAPH, GROUPS, quick(head, 100, weights="confidence").fit)
    own = GROUPS.take(np.array([group[0] in side for group in GROUPS.groups()]))
    assert near_scores(found, own)["matching_f1"] > MCL_SCORE


def test_a_sides_groups_do_not_change_its_predictions():
    one, other = deal(GROUPS, 0)
    assert all(set(group) <= one or set(group) <= other for group in GROUPS.groups())
    rng = np.random.default_rng(0)
    own = [
        [*group[1:], int(rng.choice(sorted(one)))] for group in GROUPS.groups() if group[0] in one
    ]
    kept = [group for group in GROUPS.groups() if group[0] in other]
    changed = Hypergraph.of([*own[::2], *kept])

    def predicted(side, groups):
        found = predict_side(side, GRAPH, groups, quick(weights="confidence").fit)
        return found.groups(), found.probabilities.tolist()

    assert predicted(one, changed) == predicted(one, GROUPS)
    assert predicted(other, changed) != predicted(other, GROUPS)


def test_the_unit_of_confidence_plays_no_part():
    model, rounded = shyre.load("confidence"), replace(GRAPH, weights=np.ceil(GRAPH.weights * 1000))
    found = model.predict(rounded)
    assert (
        found.hyperedges
        == model.predict(replace(rounded, weights=rounded.weights / 1000)).hyperedges
    )
    assert (
        near_scores(found, GROUPS)["matching_f1"] > MCL_SCORE + 0.05
        and not found.trust_expected_jaccard
    )


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shyre.write_graph(GRAPH, "network.tsv")
    rows = [" ".join(map(str, group)) for group in GROUPS.groups()]
    Path("all.txt").write_text("\n".join(rows))
    Path("complexes.txt").write_text(
        "\n".join([f"{rows[0]} 99999", "99991 99992 99993", *rows[1:70]])
    )


def test_the_commands_find_new_complexes(files, capsys):
    for line in (
        "fit complexes.txt --graph network.tsv --head count -o mine.shyre",
        "reconstruct network.tsv --model mine.shyre --known complexes.txt -o found.csv",
    ):
        assert main(line.split()) == 0
    assert "70 of the 71 groups are used" in capsys.readouterr().err
    found = shyre.read_hypergraph("found.csv")
    assert found.known.sum() == 70 and (np.diff(found.probabilities) <= 0).all()
    unseen = [list(map(str, group)) for group in GROUPS.groups()[70:]]
    new = near_scores(found.take(~found.known), unseen)
    assert new["matching_f1"] > near_scores(MCL().reconstruct(GRAPH), unseen)["matching_f1"]
    assert main(["evaluate", "found.csv", "all.txt", "--graph", "network.tsv", "--json"]) == 0
    expected = near_scores(found, shyre.read_hypergraph("all.txt"))
    assert expected.items() <= json.loads(capsys.readouterr().out).items()


@pytest.mark.parametrize(
    ("row", "groups", "message"),
    [
        ("a\tc\t-0.5", "a b c", "error: g.tsv, line 4: the confidence '-0.5' is negative"),
        ("a\tc\t", "a b c", "error: g.tsv, line 4: the confidence is missing"),
        ("a\tc\tNA", "a b c", "error: g.tsv, line 4: the confidence 'NA' is not a number"),
        ("a\tc\t1", "A B C", "error: h.txt: no group has 3 to 100 members"),
    ],
)
def test_bad_input(tmp_path, monkeypatch, capsys, row, groups, message):
    monkeypatch.chdir(tmp_path)
    Path("g.tsv").write_text(f"from\tto\tscore\na\tb\t1\nb\tc\t0.5\n{row}\n")
    Path("h.txt").write_text(groups)
    assert main(["fit", "h.txt", "--graph", "g.tsv", "--head", "count", "-o", "m"]) == 1
    assert capsys.readouterr().err.splitlines()[-1].startswith(message)


def test_a_model_that_was_fitted_to_a_graph_says_that_it_needs_confidences(tmp_path):
    model = quick(steps=2, preparation=CandidateSettings(views=1)).fit(GROUPS, graph=GRAPH)
    assert model.weights == "confidence" and model.get_params()["weights"] is None
    model.save(tmp_path / "m")
    assert shyre.load(tmp_path / "m").preparation.measured and model.fit(GROUPS).weights is None


@pytest.mark.parametrize("edges", [[], [("a", "b", 0.5)], [("a", "b"), ("b", "c"), ("a", "c")]])
def test_tiny_graphs(edges):
    assert len(shyre.reconstruct(edges, weights="confidence")) == (len(edges) == 3)


@pytest.mark.parametrize("model", ["count", "mcl"])
def test_a_run_and_its_report(files, tmp_path, monkeypatch, model):
    monkeypatch.setattr("tests.run.jobs.TINY", ["trainer.max_epochs=3", "preparation.views=1"])
    overrides = f"data=measured data.graph=network.tsv data.groups=all.txt model={model}"
    assert not in_this_process(tmp_path, *overrides.split(), "hydra.run.dir=run")
    metrics = json.loads(Path("run/metrics.json").read_text())
    assert metrics["test/matching_f1"] > MCL_SCORE - 0.01 and ("val/matching_f1" in metrics) == (
        model == "count"
    )
    assert main(["report", "run"]) == 0 and Path("report_files/near-matches.csv").exists()


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "groups"),
    [("collins", 1622, 9074, 144), ("krogan", 2708, 7123, 164), ("gavin", 1855, 7669, 138)],
)
def test_the_yeast_networks(data_dir, name, nodes, edges, groups):
    with initialize_config_module("shyre.configs", version_base="1.3"):
        data = configs.build(compose("train", [f"data={name}"]).data)
    truth = data.load(0)[1]
    graph = data.graph_of(truth, 0)
    assert (graph.n_nodes, graph.n_edges, len(truth)) == (nodes, edges, groups)
