from itertools import combinations
from pathlib import Path

import pytest


def test_info(shyre):
    graph, hypergraph = shyre("info graph.txt --json").json, shyre("info groups.txt --json").json
    assert [graph[key] for key in ("kind", "nodes", "edges", "isolated_nodes")] == [
        "graph",
        6,
        6,
        1,
    ]
    assert [hypergraph[key] for key in ("kind", "hyperedges", "occurrences")] == [
        "hypergraph",
        6,
        7,
    ]
    assert shyre("info graph.txt --as hypergraph --json").json["hyperedges"] == 7


def test_info_on_real_files(shyre, inputs_dir):
    assert shyre("info --json", inputs_dir / "CA-GrQc.txt").json["edges"] == 14484
    assert shyre("info --json", inputs_dir / "workplace.dat").json["periods"] == 7104
    assert shyre("info --json --columns 2,3", inputs_dir / "workplace.dat").json["nodes"] == 92


def test_info_on_a_model(shyre, trained):
    plain = shyre("info --json", trained / "plain.shyre").json
    assert [plain[key] for key in ("kind", "seed", "clique_limit")] == ["model", 3, 900]
    assert shyre("info --json", trained / "weighted").json["multiplicity"] > plain["multiplicity"]


@pytest.mark.parametrize("kept", [0, 40, -1])
def test_info_on_a_cut_off_model(shyre, trained, kept):
    Path("cut.shyre").write_bytes((trained / "plain.shyre").read_bytes()[:kept])
    assert shyre("info cut.shyre").refused("damaged")


def test_analyze(shyre):
    found = shyre("analyze groups.txt --json").json
    assert (found["maximal_cliques"], found["error_1"], found["error_2"]) == (3, 1 / 7, 4 / 7)
    text = shyre("analyze groups.txt").out
    assert "{a, b} is hidden inside {a, b, c}" in text
    assert "{c, d, e} is no hyperedge" in text


def test_a_dense_graph_is_analysed_in_part_and_scored_in_full(shyre):
    pairs = (f"{u} {v}\n" for u, v in combinations(range(21), 2) if u // 3 != v // 3)
    Path("dense.txt").write_text("".join(pairs))
    outcome = shyre("analyze dense.txt --clique-limit 0")
    assert (outcome.status, "--clique-limit" in outcome.err) == (0, True)
    assert "sperner" in outcome.out and "rho" not in outcome.out
    assert shyre("evaluate groups.txt dense.txt --json").json["error_2"] == 189 / 195
    limited = shyre("reconstruct dense.txt -o out.txt --baseline max-clique --clique-limit 0")
    assert limited.refused("--clique-limit")
