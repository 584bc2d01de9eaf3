"""Maps as they are published: divided by node counts, cut, and in two files."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from shyre import ShyreError, read_graph, read_hypergraph, reconstruct, write_graph
from shyre.files import write_node_counts
from shyre.hypergraphs import Hypergraph
from tests.tiny import QUERY

FORMULAS = {
    "association": lambda c, a, b: c / (a * b),
    "cosine": lambda c, a, b: c / np.sqrt(a * b),
    "Jaccard": lambda c, a, b: c / (a + b - c),
    "inclusion": lambda c, a, b: c / np.minimum(a, b),
    "equivalence": lambda c, a, b: c**2 / (a * b),
}
REPEATS = np.random.default_rng(0).geometric(0.6, len(QUERY))
RAW = replace(QUERY, counts=REPEATS).project(weights="repeats", node_counts=True)


def write_map(formula, spelling="{:.6g}", graph=RAW):
    values = FORMULAS[formula](graph.weights, *graph.node_counts[graph.edges].T)
    weights = np.array([float(spelling.format(value)) for value in values])
    write_graph(replace(graph, weights=weights, kind="fractional"), "map.csv")
    write_node_counts(graph, "counts.csv")


@pytest.mark.parametrize("formula", FORMULAS)
def test_each_formula_gives_what_the_raw_counts_give(shyre, formula):
    write_graph(RAW, "raw.csv")
    for spelling in ("{:.6f}", "{:.8f}", "{:.17g}", "{:.6g}"):
        write_map(formula, spelling)
        graphs = [
            read_graph(name, weights=kind, node_counts="counts.csv")
            for name, kind in (("raw.csv", "repeats"), ("map.csv", "normalized"))
        ]
        assert graphs[0].weights.tolist() == graphs[1].weights.tolist()
    shyre("reconstruct raw.csv --weights repeats --node-counts counts.csv -o raw-groups.csv")
    done = shyre("reconstruct map.csv --weights normalized --node-counts counts.csv -o groups.csv")
    assert Path("groups.csv").read_text() == Path("raw-groups.csv").read_text()
    assert f"from {formula}" in done.err
    advice = shyre("info map.csv").err
    assert "--weights normalized" in advice and "confidence" not in advice


def test_counts_from_a_diagonal_and_in_python():
    cosine = 2 / np.sqrt(6), 1 / np.sqrt(3), 1 / np.sqrt(2)
    matrix = [[3, *cosine[:2]], [cosine[0], 2, cosine[2]], [*cosine[1:], 1]]
    edges = [("a", "b", cosine[0]), ("a", "c", cosine[1]), ("b", "c", cosine[2])]
    for result in (
        reconstruct(pd.DataFrame(matrix, list("abc"), list("abc")), weights="normalized"),
        reconstruct(edges, weights="normalized", node_counts={"a": 3, "b": 2, "c": 1}),
    ):
        assert set(result.hyperedges) == set(map(frozenset, ["abc", "ab", "a"]))
    with pytest.raises(ShyreError, match=r"weights='normalized' needs .* node_counts="):
        reconstruct(edges, weights="normalized")


def test_what_cannot_be_recovered_is_refused(shyre):
    command = "reconstruct map.csv --weights normalized -o groups.csv"
    write_map("cosine")
    assert shyre(command).refused("needs the number of groups that each node is in")
    write_node_counts(replace(RAW, node_counts=RAW.node_counts + 1), "counts.csv")
    assert shyre(f"{command} --node-counts counts.csv").refused("map.csv: no formula")
    write_map(
        "association",
        "{:.3f}",
        replace(RAW, weights=RAW.weights * 5, node_counts=RAW.node_counts * 5),
    )
    assert shyre(f"{command} --node-counts counts.csv").refused("too few digits")
    assert shyre("fit groups.txt --weights normalized -o m").refused("use the weights repeats")


def test_a_real_pair_of_files(shyre, inputs_dir):
    network, nodes = (inputs_dir / f"JOI_co-authorship_{part}.txt" for part in ("network", "map"))
    done = shyre("reconstruct --weights repeats -o groups.csv --json", network, "--nodes", nodes)
    found = read_hypergraph("groups.csv")
    assert found.n_nodes == 252 and {"abbasi, a", "altmann, j"} <= set(found.labels)
    assert done.json["weights_met"] > 0.99 < done.json["node_counts_met"]
    assert shyre("view groups.csv --graph", network, "--nodes", nodes).status == 0


TABLES = {
    "id,label,count\n2,Bob,3\n1,Ann,2\n3,Cy,1\n": ["Ann", "Bob", "Cy"],
    "name;n_papers;node\nAnn;2;1\nAnn;3;2\n;1;3\n": ["Ann (1)", "Ann (2)", "3"],
    "1\tAnn\t2\n2\tBob\t3\n3\tCy\t1\n": ["Ann", "Bob", "Cy"],
    "id\tlabel\tweight<Links>\tweight<Occurrences>\n1\tx\t1\t2\n2\ty\t1\t3\n3\tz\t0\t1\n": list(
        "xyz"
    ),
}


@pytest.mark.parametrize("text", TABLES)
def test_a_table_of_nodes_is_joined_by_id(shyre, text):
    Path("nodes.txt").write_text(text)
    Path("ids.txt").write_text("1 2 2\n")
    graph = read_graph("ids.txt", weights="repeats", nodes="nodes.txt")
    assert graph.labels == TABLES[text] and graph.node_counts.tolist() == [2, 3, 1]
    assert read_graph("ids.txt", nodes="nodes.txt").node_counts is None
    assert read_hypergraph("ids.txt", nodes="nodes.txt").groups() == [tuple(TABLES[text][:2])]
    assert shyre("info graph.txt --nodes nodes.txt").refused(
        "nodes.txt: has no row for the node 'a'"
    )
    assert shyre("reconstruct ids.txt --nodes nodes.txt -o nodes.txt").refused("is also an input")


def test_vosviewers_json_has_the_counts(shyre):
    items = [
        {"id": i, "label": n, "weights": {"Links": 1, "Documents": i + 1}}
        for i, n in ((2, "x"), (1, "y"))
    ]
    links = [{"source_id": 1, "target_id": 2, "strength": 2}]
    Path("map.json").write_text(json.dumps({"network": {"items": items, "links": links}}))
    graph = read_graph("map.json", weights="repeats")
    assert dict(zip(graph.labels, graph.node_counts, strict=True)) == {"x": 3, "y": 2}


def test_a_cut_graph_is_named_and_claims_nothing(shyre, trained):
    write_graph(RAW.with_edges(RAW.weights > 1), "cut.csv")
    for flags in ("--weights repeats", "", f"--model {trained}/weighted", "--baseline peeling"):
        done = shyre(f"reconstruct cut.csv -o groups.csv --json {flags}")
        assert done.json["least_weight"] == 2 and "less often are lost" in done.err
        assert not any(map(done.json.get, ("expected_jaccard", "weights_met", "only_fit")))
        assert "--noisy" not in done.err and "only hypergraph" not in done.err
    whole = reconstruct(Hypergraph.of(["abc", "ab"]).project(repeats=True), weights="repeats")
    assert whole.least_weight is None and whole.weights_met == 1
