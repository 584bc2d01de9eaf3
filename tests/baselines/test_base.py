"""What holds for every baseline of undirected groups."""

import subprocess
import sys
from dataclasses import asdict
from importlib.resources import files
from itertools import combinations, count
from types import SimpleNamespace

import pytest
from omegaconf import OmegaConf

from shyre.baselines import BASELINES, MaxClique, Peeling, base
from shyre.errors import LimitError, ShyreError, TimeLimitError
from shyre.hypergraphs import Graph, Hypergraph

QUICK = {"hyper-sagnn": {"steps": 5}, "bayesian-mdl": {"sweeps": 20}}
TRAIN = Hypergraph.of(["abc", "bcd", "de", "efg"])
every = pytest.mark.parametrize("name", [name for name in BASELINES if name != "greedy-split"])


def run(name, graph, time_limit=None, **options):
    baseline = BASELINES[name](time_limit=time_limit, **QUICK.get(name, {}))
    return baseline.reconstruct(graph, TRAIN, **options)


@every
def test_gives_distinct_hyperedges_whatever_the_order_of_lines(name, random_hypergraph):
    groups = [*random_hypergraph(1).groups(), ("café",)]
    graph = Hypergraph.of(groups).project(multiplicity=True)
    found = run(name, graph, seed=3)
    again = run(name, Hypergraph.of(g[::-1] for g in groups[::-1]).project(True), seed=3)
    assert list(found.labels) == list(graph.labels)
    assert len(found.distinct()) == len(found) > 1
    assert ("café",) in found.groups()
    assert list(map(set, found.groups())) == list(map(set, again.groups()))


@every
@pytest.mark.parametrize("groups", [[], ["a", "b"], ["ab"]])
def test_smallest_graphs(name, groups):
    graph = Hypergraph.of(groups).project(multiplicity=True)
    found = BASELINES[name](**QUICK.get(name, {})).reconstruct(graph, Hypergraph.of(["xy"]))
    assert sorted(map("".join, found.groups())) == groups


@every
def test_stops_at_its_time_limit(name, monkeypatch):
    monkeypatch.setattr(base, "time", SimpleNamespace(monotonic=count(step=60).__next__))
    with pytest.raises(TimeLimitError, match=f"{name} .* 30 s"):
        run(name, TRAIN.project(multiplicity=True), time_limit=30)


@every
def test_only_max_clique_refuses_a_dense_graph(name):
    edges = [(u, v) for u, v in combinations(range(21), 2) if u // 3 != v // 3]
    graph = Hypergraph.of(edges).project(multiplicity=True)
    if name == "max-clique":
        with pytest.raises(LimitError, match="--clique-limit"):
            run(name, graph, clique_limit=10)
    else:
        assert run(name, graph, clique_limit=10).hyperedges.sizes.min() > 1


@every
def test_config_lists_every_default(name):
    config = OmegaConf.create((files("shyre.configs") / "model" / f"{name}.yaml").read_text())
    target = f"shyre.baselines.{BASELINES[name].__name__}"
    assert config == {"_target_": target, **asdict(BASELINES[name]())}


@every
@pytest.mark.parametrize("value", [-1, "many", float("nan")])
def test_refuses_bad_settings(name, value):
    for field in asdict(BASELINES[name]()):
        with pytest.raises(ShyreError, match=f"^{field} must be"):
            BASELINES[name](**{field: value})


def test_names_the_missing_input():
    graph = TRAIN.project()
    for train in (None, Hypergraph.of([]), Hypergraph.of(["a"])):
        with pytest.raises(ShyreError, match="--train"):
            BASELINES["cfinder"]().reconstruct(graph, train)
    for weights in (None, TRAIN.project(multiplicity=True).weights - 1):
        with pytest.raises(ShyreError, match="--multiplicity"):
            Peeling().reconstruct(Graph(graph.edges, graph.labels, weights))
    with pytest.raises(ShyreError, match="seed"):
        MaxClique().reconstruct(graph, seed=-1)


def test_import_loads_no_torch():
    code = "import sys, shyre.baselines; sys.exit('torch' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
