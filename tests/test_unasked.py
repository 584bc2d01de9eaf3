"""Weights that are plainly counts or fractions are read with no flag, and others are not."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import shyre
from shyre.cli import main
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.invented_small import invented_class, invented_flocks, invented_scenes
from shyre.hypergraphs.unasked import kind_of_sums
from shyre.interop import as_graph

NOVEL = nx.les_miserables_graph()


def kind_read(edges, weights, name="weight"):
    table = pd.DataFrame({"source": edges[:, 0], "target": edges[:, 1], name: weights})
    graph = as_graph(table, weights="auto")
    return None if graph.weights is None else kind_of_sums(graph)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["repeats", "fractional"])
@pytest.mark.parametrize(
    "make", [invented_contacts, invented_messages, invented_class, invented_flocks, invented_scenes]
)
def test_the_weights_of_logs_are_read(make, kind, seed):
    graph = make(np.random.default_rng(seed)).project(weights=kind)
    assert kind_read(graph.edges, graph.weights.round(6)) == kind


def test_counts_are_of_distinct_groups_only_if_a_repeat_would_have_shown():
    graph = scattered_domain(600, 500, 3, np.random.default_rng(0)).project(multiplicity=True)
    assert kind_read(graph.edges, graph.weights) == "multiplicity"
    assert kind_read(np.array([[0, 1], [0, 2], [1, 2]]), [2, 1, 1]) == "repeats"


NO_COUNTS = {
    "stars": lambda rng, n: rng.integers(1, 6, n),
    "kind stars": lambda rng, n: rng.choice(5, n, p=[0.15, 0.05, 0.1, 0.25, 0.45]) + 1,
    "harsh stars": lambda rng, n: rng.choice(5, n, p=[0.4, 0.3, 0.15, 0.1, 0.05]) + 1,
    "half stars": lambda rng, n: rng.integers(1, 11, n) / 2,
    "metres": lambda rng, n: rng.lognormal(5, 1, n).round() + 1,
    "kilometres": lambda rng, n: rng.lognormal(1, 1, n).round(1) + 0.1,
    "correlations": lambda rng, n: rng.uniform(0.3, 1, n).round(2),
    "signed correlations": lambda rng, n: rng.uniform(-1, 1, n).round(3),
    "seconds": lambda rng, n: 20 * rng.zipf(2, n).clip(max=1000),
    "ones": lambda rng, n: np.ones(n, int),
}


@pytest.mark.parametrize("values", NO_COUNTS)
@pytest.mark.parametrize(
    "graph", [nx.powerlaw_cluster_graph(200, 4, 0.5, 1), nx.complete_graph(40)]
)
def test_ratings_distances_and_correlations_are_not(graph, values):
    edges = np.array(graph.edges)
    assert kind_read(edges, NO_COUNTS[values](np.random.default_rng(0), len(edges))) is None


@pytest.mark.parametrize("name", ["rating", "Distance_km", "score", "duration"])
def test_a_name_can_speak_against_counts(name):
    graph = as_graph(NOVEL, weights="repeats")
    assert kind_read(graph.edges, graph.weights, name) is None


def test_or_for_them():
    assert kind_read(np.array([[0, 1], [1, 2]]), [5, 9], "count") == "repeats"


def test_the_novels_counts_are_used_with_a_note(notes, tmp_path):
    result, asked = shyre.reconstruct(NOVEL), shyre.reconstruct(NOVEL, weights="repeats")
    assert result.hyperedges == asked.hyperedges and result.counts.max() > 1
    assert "as with weights='repeats'; weights='none' ignores them" in notes.text
    for each, lines in ((result, len(result)), (asked, asked.counts.sum())):
        each.save(tmp_path / "groups.txt")
        assert len(shyre.read_hypergraph(tmp_path / "groups.txt")) == lines


@pytest.mark.parametrize(
    "settings", [{"weights": "none"}, {"weights": False}, {"model": "general"}]
)
def test_they_are_left_alone_if_the_user_says_so_or_names_a_model(settings):
    result = shyre.reconstruct(NOVEL, **settings)
    assert result.weights_met is None
    assert result.hyperedges == shyre.reconstruct(list(NOVEL.edges)).hyperedges


def test_the_command_does_the_same(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    nx.write_weighted_edgelist(NOVEL, "novel.txt")
    found = {}
    for flags in ("", "--weights repeats", "--weights none", "--model general", "--noisy"):
        assert main(f"reconstruct novel.txt -o out.txt {flags}".split()) == 0
        found[flags] = (tmp_path / "out.txt").read_text().splitlines()
        assert ("are read as counts" in capfd.readouterr().err) == (flags in ("", "--noisy"))
    assert (
        found[""] == list(dict.fromkeys(found["--weights repeats"])) != found["--weights repeats"]
    )
    assert found["--weights none"] == found["--model general"] != found[""]
    assert (
        main(
            ["reconstruct", "novel.txt", "-o", "out.txt", "--weights", "none", "--model", "repeats"]
        )
        == 1
    )


def test_counts_beside_times_and_node_counts_need_no_flag(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("source,target,year,count\na,b,2001,2\nb,c,2002,1\n")
    (tmp_path / "nodes.csv").write_text("a,2\nb,3\nc,3\n")
    assert main(["reconstruct", "log.csv", "--node-counts", "nodes.csv", "-o", "out.csv"]) == 0
    found = shyre.read_hypergraph("out.csv")
    counts = {"".join(sorted(g)): n for g, n in zip(found.groups(), found.counts, strict=True)}
    assert counts == {"ab": 2, "bc": 1, "c": 2} and "first" in found.edge_data


@pytest.mark.parametrize(
    ("name", "kind"),
    [("netscience.gml", "fractional"), ("JOI_co-authorship_network.txt", "repeats")],
)
def test_real_files(inputs_dir, name, kind):
    assert kind_of_sums(shyre.read_graph(inputs_dir / name, weights="auto")) == kind
