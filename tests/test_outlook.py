import json
import logging

import networkx as nx
import numpy as np
import pytest

import shyre
from shyre.cli import main
from shyre.datasets.invented import scattered_domain
from shyre.datasets.invented_logs import invented_contacts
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


def test_the_summary_has_the_kind(tmp_path, capsys):
    (path := tmp_path / "path.txt").write_text("a b\nb c\n")
    main(["reconstruct", str(path), "-o", str(tmp_path / "groups.txt"), "--json"])
    assert json.loads(capsys.readouterr().out)["graph_seems_to_be"].startswith("pairs alone")


def test_ignored_weights_get_the_flag_that_reads_them(contacts, caplog):
    with caplog.at_level(logging.INFO, "shyre"):
        shyre.reconstruct(contacts.project(weights="repeats"))
    assert "the one for --weights repeats reads them" in caplog.text
