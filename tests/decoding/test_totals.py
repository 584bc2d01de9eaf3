"""Decoders meet a total that some evidence puts on links of its own."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import pytest

from shyre.contracts import Evidence
from shyre.decoding import ExactCoverDecoder, JaccardDecoder
from shyre.decoding.samples import samples
from shyre.decoding.weighted.demands import Demands
from shyre.errors import LimitError
from shyre.hypergraphs import Hypergraph, Sets
from shyre.observations import Observations

each_kind = pytest.mark.parametrize("kind", [None, "multiplicity", "repeats", "fractional"])
# Department 0 has two groups of three. Department 1 has the pairs of two triangles.
TRUTH = Hypergraph.of(["abc", "def", "gh", "gi", "hi", "jk", "jl", "kl"])
DEPARTMENT = np.repeat([0, 1], 6)
PAIRS = ["ab", "ac", "bc", "de", "df", "ef"]
MISLED = dict.fromkeys([*PAIRS, "ghi", "jkl"], 0.7) | dict.fromkeys(TRUTH.groups(), 0.2)


def departments_of(graph, sets):
    return sets.relabel(DEPARTMENT)


@dataclass
class Departments(Evidence):
    """The number of groups in which each department has a member."""

    groups: tuple[int, ...] = (2, 6)

    def links(self):
        return {"department": departments_of}

    def totals(self, graph):
        return {"department": np.array(self.groups)}


def informed(scored, evidence):
    projection = Observations([evidence]).informed(scored.candidates.projection)
    return replace(scored, candidates=replace(scored.candidates, projection=projection))


def run(decoder, scored):
    return decoder.decode(decoder.revise(scored), np.random.default_rng(0))


def by_department(found):
    linked = departments_of(None, found.hyperedges)
    return np.bincount(linked.members, found.occurrences[linked.owners]).tolist()


@pytest.fixture
def misled(score):
    """A function from a kind of weights to scores that favour the wrong groups."""

    def make(kind):
        graph = TRUTH.project(weights=kind)
        if kind == "fractional":  # a group of three that occurs twice looks like its pairs
            graph = replace(graph, weights=np.ones(graph.n_edges))
        return score(graph, MISLED, repeats=kind == "repeats")

    return make


@each_kind
@pytest.mark.parametrize("decoder", [JaccardDecoder(), ExactCoverDecoder()], ids=["cut", "exact"])
def test_a_total_is_met_that_is_otherwise_missed(decoder, kind, misled):
    scored, wanted = misled(kind), [4 if kind == "fractional" else 2, 6]
    assert by_department(run(decoder, scored)) != wanted
    found = run(decoder, informed(scored, Departments(tuple(wanted))))
    assert by_department(found) == wanted and found.project().n_edges == 12
    assert kind is None or sorted(found.groups()) == sorted(TRUTH.groups())


def test_propagation_hears_a_total_on_a_graph_without_weights(misled):
    scored = informed(misled(None), Departments())
    p = dict(zip(MISLED, JaccardDecoder().revise(scored).probabilities, strict=True))
    assert p["ab"] < 0.6 and p["g", "h"] > 0.3


@pytest.mark.parametrize("kind", [None, "multiplicity"])
def test_samples_vary_and_keep_the_total(kind, misled):
    scored = informed(misled(kind), Departments((4, 4)))
    series = samples(scored, run(JaccardDecoder(), scored), np.random.default_rng(0))
    drawn = list(islice(series, 30))
    assert all(by_department(each) == [4, 4] for each in drawn)
    assert all(each.project().n_edges == 12 for each in drawn)
    assert len({frozenset(each.groups()) for each in drawn}) > 1


def test_single_nodes_count_towards_two_totals_at_once(score):
    truth = Hypergraph.of([*TRUTH.groups(), "a", "g"])
    graph = truth.project(weights="multiplicity", node_counts=True)
    scored = informed(score(graph, MISLED | {"b": 0.6}), Departments((3, 7)))
    found = run(JaccardDecoder(), scored)
    assert sorted(found.groups()) == sorted(truth.groups())
    for each in islice(samples(scored, found, np.random.default_rng(0)), 10):
        assert by_department(each) == [3, 7]


def test_a_total_that_cannot_be_met_is_named(misled, caplog):
    scored = informed(misled("multiplicity"), Departments((2, 40)))
    said = r"of the 14 weights and totals; the total of department 1 is 40, and it gives 12"
    with pytest.raises(LimitError, match=said):
        run(ExactCoverDecoder(), scored)
    run(JaccardDecoder(), scored)
    assert len(caplog.messages) == 1 and said in caplog.text


def test_an_edge_without_a_weight_must_be_covered():
    demands = Demands(Hypergraph.of(["abc"]).project(), repeats=False)
    assert not demands.misfit(Hypergraph(Sets.of([(0, 1, 2), (0, 1)]), "abc"))
    misfit = demands.misfit(Hypergraph(Sets.of([(0, 1), (0, 2)]), "abc"))
    assert misfit.endswith("the edge between 'b' and 'c' is 1 or more, and it gives 0")
