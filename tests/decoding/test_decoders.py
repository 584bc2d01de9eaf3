"""What holds for every decoder."""

from dataclasses import fields, replace
from importlib.resources import files

import numpy as np
import pytest
import yaml

from shyre.decoding import ExactCoverDecoder, JaccardDecoder, ThresholdDecoder
from shyre.errors import ShyreError
from shyre.hypergraphs import Hypergraph

DECODERS = {
    "threshold": ThresholdDecoder(),
    "jaccard": JaccardDecoder(),
    "exact-cover": ExactCoverDecoder(),
}
each_decoder = pytest.mark.parametrize("decoder", DECODERS.values(), ids=DECODERS)
each_mode = pytest.mark.parametrize(
    ("multiplicity", "repeats"), [(False, False), (True, False), (True, True)]
)


def run(decoder, scored):
    return decoder.decode(decoder.revise(scored), np.random.default_rng(0))


@each_decoder
@each_mode
def test_gives_distinct_cliques_with_the_certain_ones(
    decoder, multiplicity, repeats, random_hypergraph, guess
):
    for seed in range(8):
        truth = random_hypergraph(seed, nodes=20)
        scored = guess(truth, seed, multiplicity, repeats)
        candidates, result = scored.candidates, run(decoder, scored)
        assert len(result.distinct()) == len(result) == len(result.probabilities)
        assert ((result.probabilities >= 0) & (result.probabilities <= 1)).all()
        assert candidates.sets.take(candidates.certain).isin(result.hyperedges).all()
        assert set(map(tuple, result.project().edges)) <= set(map(tuple, truth.project().edges))
        assert (result.counts >= 1).all() if repeats else result.counts is None
        assert run(decoder, scored).groups() == result.groups()


@each_decoder
@each_mode
@pytest.mark.parametrize("groups", [[], [("a",), ("b",)]])
def test_graph_without_edges(decoder, multiplicity, repeats, groups, score):
    graph = Hypergraph.of(groups).project(multiplicity, repeats)
    assert run(decoder, score(graph, {}, repeats=repeats)).groups() == groups


@each_decoder
def test_heavy_repeats_are_counted(decoder, score):
    truth = replace(Hypergraph.of(["abc", "bcd", "ab", "e"]), counts=np.array([5000, 70, 900, 1]))
    given = {"abc": 0.9, "bcd": 0.9, "ab": 0.8, "cd": 0.01}
    result = run(decoder, score(truth.project(repeats=True), given, repeats=True))
    counted = dict(zip(map("".join, result.groups()), result.counts.tolist(), strict=True))
    assert counted == {"abc": 5000, "bcd": 70, "ab": 900, "e": 1}


@each_decoder
@pytest.mark.parametrize("repeats", [False, True])
def test_only_distinct_multiplicities_are_revised(decoder, repeats, random_hypergraph, guess):
    scored = guess(random_hypergraph(0), 0, repeats=repeats)
    assert decoder.revise(scored) is scored


@pytest.mark.parametrize("name", DECODERS)
def test_config_states_every_default(name):
    config = yaml.safe_load((files("shyre.configs") / "decoder" / f"{name}.yaml").read_text())
    decoder = DECODERS[name]
    assert config.pop("_target_") == f"shyre.decoding.{type(decoder).__name__}"
    assert config == {field.name: field.default for field in fields(decoder)}


@each_decoder
def test_bad_settings_are_named(decoder):
    for field in fields(decoder):
        with pytest.raises(ShyreError, match=f"{field.name} must be"):
            replace(decoder, **{field.name: -1})
