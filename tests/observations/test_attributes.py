"""Node attributes, from each of their sources to each head."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import torch
from torch_geometric.data import Data
from torch_geometric.data.hypergraph_data import HyperGraphData

import shyre
from shyre.cli import main
from shyre.hypergraphs import Hypergraph, Projection
from shyre.interop import to_hyperedge_index
from shyre.interop.attributes import attribute_rows
from shyre.observations import Attributes, Counts, Noise
from shyre.observations.attributes.features import AttributeFeatures
from shyre.sampling import CoverSampler
from shyre.scoring.metrics import scores
from tests.run import jobs
from tests.tiny import quick

COLOURS = ["red", "green", "${blue}"]


def triangles(seed, count=200):
    """A triangle is one group if its nodes share a colour, and else three pairs."""
    rng, groups = np.random.default_rng(seed), []
    colours = rng.integers(3, size=(count, 3))
    colours[: count // 2] = colours[: count // 2, :1]
    for (a, b, c), own in zip(np.arange(3 * count).reshape(-1, 3).tolist(), colours, strict=True):
        groups += [[a, b, c]] if len(set(own)) == 1 else [[a, b], [b, c], [a, c]]
    return Hypergraph.of(groups, range(3 * count)), colours.ravel()


(KNOWN, KNOWN_COLOURS), (HIDDEN, HIDDEN_COLOURS) = triangles(0), triangles(1)


def write(name, hypergraph, colours):
    shyre.write_hypergraph(hypergraph, f"{name}.txt")
    rows = (f"{n},{COLOURS[c]},{-n % 7 - 3 if n % 5 else 'NA'}\n" for n, c in enumerate(colours))
    Path(f"{name}.csv").write_text("node,colour,charge\n" + "".join(rows))


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("known", KNOWN, KNOWN_COLOURS)
    write("hidden", HIDDEN, HIDDEN_COLOURS)
    shyre.write_graph(HIDDEN.project(), "graph.txt")


def test_the_commands_learn_that_a_triangle_of_one_colour_is_a_group(files, capsys):
    assert main(["fit", "known.txt", "--attributes", "known.csv", "-o", "m"]) == 0
    command = ["reconstruct", "graph.txt", "-o", "found.txt"]
    assert main([*command, "--model", "m", "--attributes", "hidden.csv"]) == 0
    assert scores(*map(shyre.read_hypergraph, ("found.txt", "hidden.txt")))["jaccard"] >= 0.95
    Path("few.csv").write_text("node,colour,charge\n0,red,1\n")
    Path("other.csv").write_text(Path("hidden.csv").read_text().replace("colour", "hue"))
    Path("text.csv").write_text(Path("hidden.csv").read_text().replace(",-3", ",low"))
    for flags, cause in [
        ("--model m", "trained with node attributes, but the graph has none"),
        ("--model m --attributes other.csv", "lack the attribute 'colour'"),
        ("--model m --attributes text.csv", "'charge' was a number in training"),
        ("--attributes hidden.csv", "trained without attributes"),
        ("--baseline max-clique --attributes hidden.csv", "--attributes goes with --model"),
    ]:
        capsys.readouterr()
        assert main([*command, *flags.split()]) == 1
        assert cause in capsys.readouterr().err.splitlines()[-1]
    assert main([*command, "--model", "m", "--attributes", "few.csv"]) == 0
    assert "few.csv: has no row for" in capsys.readouterr().err


@pytest.mark.parametrize("head", ["count", "motif", "bipartite"])
def test_any_head_takes_networkx_node_data(head):
    model = quick(head, 100).fit(KNOWN, attributes=dict(enumerate(KNOWN_COLOURS - 1.5)))
    graph = nx.Graph(HIDDEN.project().edges.tolist())
    nx.set_node_attributes(graph, dict(enumerate(HIDDEN_COLOURS - 1.5)), "shade")
    assert model.score(graph, HIDDEN) >= 0.95


@pytest.mark.parametrize("width", [3, 40])
def test_pygs_x_is_used_unasked_and_a_query_may_lack_it(width, notes):
    known = HyperGraphData(torch.eye(width)[KNOWN_COLOURS], to_hyperedge_index(KNOWN))
    model = quick(steps=200, preparation=None).fit(known)
    index = torch.from_numpy(HIDDEN.project().edges.T).long()
    query = Data(torch.eye(width)[HIDDEN_COLOURS], index)
    assert (
        model.score(query, HIDDEN) >= 0.95 > model.score(Data(None, index, num_nodes=600), HIDDEN)
    )
    assert "they all count as missing" in notes.text
    shyre.reconstruct(query)
    assert "trained without attributes, so it ignores" in notes.text


def test_they_combine_with_counts_and_noise():
    model = quick(steps=100, observations=[Noise(0.02), Counts(), Attributes()])
    assert (
        model.fit(KNOWN, attributes=KNOWN_COLOURS).score(HIDDEN, attributes=HIDDEN_COLOURS) > 0.85
    )


def test_a_run_and_its_plan(files, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "TINY", [])
    data = ["data=files", "data.train=known.txt", "data.query=hidden.txt", "preparation.views=2"]
    data += ["+data.inputs.attributes=known.csv", "+data.query_inputs.attributes=hidden.csv"]
    assert jobs.in_this_process(tmp_path, *data, "trainer.max_epochs=3", "hydra.run.dir=a") == 0
    again = [f"--config-path={tmp_path}/a", "--config-name=plan", "hydra.run.dir=b"]
    assert jobs.in_this_process(tmp_path, *again) == 0
    assert jobs.scores(Path("a")) == jobs.scores(Path("b"))
    assert json.loads(Path("a/metrics.json").read_text())["test/jaccard"] >= 0.95


@pytest.mark.parametrize(
    "given",
    [
        "node,age,team\nb,-2.5,\na,NA,red\nz,1,blue\n",
        "age;team;id\n-2,5;;b\n;red;a\n",
        ",node,age,team\n,b,−２.5,\n,a,,red\n",
        "a\tnan\tred\nb\t-2.5\n",
        {"a": {"age": None, "team": "red"}, "b": {"age": -2.5}},
        {"a": [np.nan, "red"], "b": (-2.5, None)},
        pd.DataFrame({"age": [None, -2.5], "team": ["red", None]}, index=["a", "b"]),
        pd.DataFrame({"node": ["b", "a"], "age": [-2.5, pd.NA], "team": [None, "red"]}),
    ],
)
def test_every_spelling_gives_the_same_values(given, tmp_path):
    if isinstance(given, str):
        (tmp_path / "table.txt").write_text(given)
        given = tmp_path / "table.txt"
    (unknown, red), known = attribute_rows(given, ["a", "b"]).tolist()
    assert np.isnan(unknown) and red == "red" and known == (-2.5, "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,x\na,1\nb,2\na,3\n", "line 4: the node 'a' is listed twice"),
        ("node,x\na,1\nb,2,3\n", "line 3: has more fields than the header"),
        ("node,x,x\na,1,2\nb,1,2\n", "line 1: has two columns of one name"),
        ("node,x\na,1\nb,1e999\n", "line 3: the attribute '1e999' is not a number"),
        ('node,x\na,950\nb,"1,200"\n', "line 3: '1,200' may have a thousands separator"),
        ("a\nb\n", "needs rows of a node and one or more attributes"),
    ],
)
def test_a_faulty_table_gets_its_place_and_cause(text, cause, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(shyre.ShyreError, match=cause):
        attribute_rows(tmp_path / "t.csv", ["a", "b"])


@pytest.mark.parametrize("seed", range(3))
def test_the_features_are_their_definition(random_hypergraph, seed):
    rng, graph = np.random.default_rng(seed), random_hypergraph(seed).project()
    values = rng.choice([-1.0, 2.0, np.nan], graph.n_nodes)
    graph = Attributes().attached(graph, dict(zip(graph.labels, values, strict=True)), None)
    found = CoverSampler().for_any_domain().sample(Projection.of(graph, rng), rng)
    table = AttributeFeatures.fit(graph.node_data["attributes"]).compute(found)
    scaled = np.nan_to_num((values - np.nanmean(values)) / np.nanstd(values))

    def described(members):
        nodes = list(members)
        own, distinct = scaled[nodes], len({float(value) for value in values[nodes]})
        moments = [own.mean(), own.std(), own.min(), own.max()]
        return [*moments, np.isnan(values[nodes]).mean(), int(distinct == 1), distinct]

    cliques = list(found.projection.cliques)
    for row, nodes in zip(table, found.sets, strict=True):
        around = [described(clique) for clique in cliques if set(nodes) <= set(clique)]
        assert row == pytest.approx([*described(nodes), *np.mean(around, axis=0)], abs=1e-5)
