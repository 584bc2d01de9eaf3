"""A limit on the size of groups, which any model can be told."""

from dataclasses import replace

import numpy as np
import pytest

import shyre
from shyre.cli import main
from shyre.errors import ShyreError
from shyre.observations import Observations, Periods, Sizes
from shyre.observations.noise.corruption import with_noise
from tests.tiny import GRAPH, QUERY, TRAIN, quick

LOG = replace(QUERY, times=np.arange(len(QUERY)) // 100)
GRAPHS = {
    "plain": (GRAPH, {}),
    "counts": (QUERY.project(weights="repeats", node_counts=True), {"weights": "repeats"}),
    "periods": (Observations([Periods()]).graph_of(LOG), {}),
    "noise": (with_noise(GRAPH, 0.05, 0.02, np.random.default_rng(0)), {"noisy": True}),
}


def sizes_in(result):
    return set(map(len, result.hyperedges))


@pytest.mark.parametrize(
    ("given", "ends"),
    [
        ("2-5", (2, 5)),
        ("3-", (3, None)),
        ("-5", (1, 5)),
        (-5, (1, 5)),
        (" 2 – 5", (2, 5)),
        (3, (3, 3)),
        ([2, None], (2, None)),
    ],
)
def test_spellings(given, ends):
    assert Sizes.asked(given) == Sizes(*ends)


@pytest.mark.parametrize("given", ["", "-", "5-2", "0-3", "-0", "2-5-7", "two", "2.5", (1, 2, 3)])
def test_other_spellings_are_refused(given):
    with pytest.raises(ShyreError, match="--sizes is the least and the most"):
        shyre.reconstruct(GRAPH, sizes=given)


@pytest.mark.parametrize("name", GRAPHS)
def test_it_holds_beside_the_other_observations(name):
    graph, settings = GRAPHS[name]
    assert sizes_in(shyre.reconstruct(graph, **settings)) > {3, 4}
    assert sizes_in(shyre.reconstruct(graph, sizes="3-4", **settings)) == {3, 4}


def test_the_only_groups_that_it_leaves_are_certain():
    result = shyre.reconstruct(GRAPH, sizes="2-2")
    assert len(result) == GRAPH.n_edges and result.probabilities.min() > 0.999


def test_a_limit_that_rules_nothing_out_changes_nothing():
    free, limited = (shyre.reconstruct(GRAPH, sizes=sizes) for sizes in (None, "-99"))
    assert free.hyperedges == limited.hyperedges


def test_edges_that_it_leaves_no_group_for_are_named(notes):
    assert not shyre.reconstruct([("a", "b"), ("b", "c")], sizes="3-").hyperedges
    assert "--sizes 3- leaves no possible group for 2 of the 2 edges" in notes.text


def test_a_model_keeps_the_limit_that_it_was_trained_with_until_told_another(tmp_path):
    quick().fit(TRAIN, sizes="-3").save(tmp_path / "model.shyre")
    model = shyre.load(tmp_path / "model.shyre")
    assert max(sizes_in(model.predict(GRAPH))) == 3
    assert min(sizes_in(model.predict(GRAPH, sizes="4-"))) == 4


def test_the_command_refuses_a_known_group_of_another_size(tmp_path, capsys):
    (graph := tmp_path / "graph.txt").write_text("a b\nb c\na c\nc d\n")
    (known := tmp_path / "known.txt").write_text("c d\na b c\n")
    command = ["reconstruct", str(graph), "-o", str(tmp_path / "out.txt"), "--sizes", "-2"]
    assert main([*command, "--known", str(known)]) != 0
    last = capsys.readouterr().err.splitlines()[-1]
    assert last.endswith("known.txt: --sizes 1-2 rules out the known group of 3 nodes {a, b, c}")
    assert main(command) == 0 and len((tmp_path / "out.txt").read_text().splitlines()) == 4
