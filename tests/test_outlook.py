import json
import logging

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre.cli import main
from shyre.datasets.invented import invented_domain, scattered_domain
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.datasets.invented_small import invented_scenes
from shyre.hypergraphs import Hypergraph
from shyre.scoring.metrics import scores


@pytest.fixture(scope="module")
def contacts():
    return invented_contacts(np.random.default_rng(2)).distinct()


def outcome(truth, caplog, weights=None):
    with caplog.at_level(logging.INFO, "shyre"):
        result = shyre.reconstruct(truth.project(weights=weights), weights=weights)
    return result, [note for note in caplog.messages if "little trace" in note]


def test_contacts_are_named_and_score_as_well_as_their_edge_list(contacts, caplog):
    result, (advice,) = outcome(contacts, caplog)
    assert "contacts or messages" in result.outlook.kind
    assert all(word in advice for word in ("--weights repeats", "time", "--known"))
    edges = scores(contacts.project().edges.tolist(), Hypergraph(contacts.hyperedges, range(400)))
    assert scores(result, contacts)["jaccard"] > edges["jaccard"] - 0.04


def test_counts_are_not_advised_where_they_were_given(contacts, caplog):
    (advice,) = outcome(contacts, caplog, "repeats")[1]
    assert "--weights" not in advice


@pytest.mark.parametrize(
    ("nodes", "kind", "advised"), [(3000, "overlap little", False), (100, "overlap much", True)]
)
def test_scattered_groups_are_named_by_their_overlap(nodes, kind, advised, caplog):
    result, notes = outcome(scattered_domain(nodes, 300, 4, np.random.default_rng(0)), caplog)
    assert kind in result.outlook.kind and bool(notes) == advised


@pytest.mark.parametrize("seed", range(3))
def test_the_counts_of_edges_equal_their_definitions(seed, random_hypergraph):
    graph = random_hypergraph(seed, 25, 30).project()
    peer, outlook = nx.Graph(graph.edges.tolist()), shyre.reconstruct(graph).outlook
    cliques = list(map(set, nx.find_cliques(peer)))
    assert outlook.edges == sum(bool(set(peer[u]) & set(peer[v])) for u, v in peer.edges)
    assert outlook.shared_edges == sum(sum(set(e) <= c for c in cliques) > 2 for e in peer.edges)


def roads():
    rng = np.random.default_rng(0)
    near = nx.random_geometric_graph(400, 0.07, seed=0)
    return nx.Graph([edge for edge in near.edges if rng.random() < 0.5])


NO_PROJECTIONS = {
    "random": lambda: nx.gnm_random_graph(200, 1500, 1),
    "dense and random": lambda: nx.gnp_random_graph(60, 0.3, 1),
    "small world": lambda: nx.watts_strogatz_graph(300, 6, 0.1, 1),
    "scale-free": lambda: nx.barabasi_albert_graph(500, 4, 1),
    "communities": lambda: nx.planted_partition_graph(8, 30, 0.3, 0.01, 1),
    "lattice": lambda: nx.triangular_lattice_graph(10, 20),
    "roads": roads,
    "friends": nx.karate_club_graph,
}


@pytest.mark.parametrize("name", NO_PROJECTIONS)
def test_a_graph_that_is_no_projection_is_called_so(name, notes):
    assert shyre.reconstruct(NO_PROJECTIONS[name]()).outlook.kind.startswith("no projection")
    assert "its edges are all there is" in notes.text and "little trace" not in notes.text


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("make", [invented_domain, invented_messages, invented_scenes])
def test_and_a_projection_is_not(make, seed):
    result = shyre.reconstruct(make(np.random.default_rng(seed)).project())
    assert not result.outlook.no_projection


def test_nor_are_groups_that_tile_a_regular_graph():
    assert not shyre.reconstruct(nx.line_graph(nx.random_regular_graph(4, 80, 1))).outlook[-1]


def test_real_friendships_and_real_papers(inputs_dir):
    kinds = [
        shyre.reconstruct(shyre.read_graph(inputs_dir / name)).outlook.kind
        for name in ("out.petster-hamster-household", "CA-GrQc.txt")
    ]
    assert kinds[0].startswith("no projection") and "authors of papers" in kinds[1]


@pytest.mark.parametrize("weights", [None, "none"])
def test_a_novel_is_no_log_of_contacts(weights):
    kind = shyre.reconstruct(nx.les_miserables_graph(), weights=weights).outlook.kind
    assert "contacts" not in kind and "no projection" not in kind


def test_the_summary_has_the_kind(tmp_path, capsys):
    (path := tmp_path / "path.txt").write_text("a b\nb c\n")
    main(["reconstruct", str(path), "-o", str(tmp_path / "groups.txt"), "--json"])
    assert json.loads(capsys.readouterr().out)["graph_seems_to_be"].startswith("pairs alone")


def test_ignored_weights_get_the_flag_that_reads_them(contacts, caplog):
    with caplog.at_level(logging.INFO, "shyre"):
        shyre.reconstruct(contacts.project(weights="repeats"), model="general")
    assert "the one for --weights repeats reads them" in caplog.text
