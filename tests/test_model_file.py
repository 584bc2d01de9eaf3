import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from safetensors import safe_open
from safetensors.numpy import load_file, save_file
from torch import nn

import shyre
from shyre.component import Component
from shyre.datasets import named_source
from shyre.fitted import model_file
from shyre.models import mlp
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, TRAIN, quick

FIXTURES = Path(__file__).parent / "fixtures"
SAVED = FIXTURES / "format-1.shyre"
EXAMPLE = FIXTURES.parents[1] / "examples" / "graph.txt"
PAIRS = [(0, 1), (1, 2), (0, 2), (2, 3), (1, 3)]


def rewritten(path, **changes):
    with safe_open(SAVED, "numpy") as file:
        header, tensors = file.metadata() | changes, load_file(SAVED)
    save_file(tensors, path, header | {"sha256": model_file._digest(header["settings"], tensors)})
    return path


def test_a_format_1_model_still_gives_its_answer():
    expected = json.loads((FIXTURES / "format-1.json").read_text())
    result = shyre.load(SAVED).predict([tuple(edge) for edge in expected["edges"]])
    found = dict(zip(result.hyperedges, result.probabilities, strict=True))
    stored = {frozenset(members): p for members, p in expected["hyperedges"]}
    assert found == pytest.approx(stored, abs=1e-3)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a shyre model"),
        (lambda data: data[:-10], "damaged"),
        (lambda data: data[:-1] + bytes([data[-1] ^ 1]), "checksum"),
        (lambda data: data.replace(b"covers", b"covert"), "checksum"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage, cause):
    (tmp_path / "m").write_bytes(damage(SAVED.read_bytes()))
    with pytest.raises(shyre.ShyreError, match=cause):
        shyre.load(tmp_path / "m")


def test_a_newer_or_missing_file_is_refused(tmp_path):
    with pytest.raises(shyre.ShyreError, match=r"format 99.*upgrade"):
        shyre.load(rewritten(tmp_path / "m", shyre_format="99"))
    with pytest.raises(shyre.ShyreError, match=r"no such file.*coauthorship"):
        shyre.load("coauthors")


def test_a_file_can_name_only_imported_components(tmp_path):
    with safe_open(SAVED, "numpy") as file:
        settings = file.metadata()["settings"].replace("CoverSampler", "builtins.print")
    with pytest.raises(shyre.ShyreError, match=r"uses 'builtins\.print'"):
        shyre.load(rewritten(tmp_path / "m", settings=settings))


def changed(path, keys, value):
    with safe_open(SAVED, "numpy") as file:
        part = settings = json.loads(file.metadata()["settings"])
    for key in keys[:-1]:
        part = part[key]
    part[keys[-1]] = value
    return rewritten(path, settings=json.dumps(settings))


def places(value, keys=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value[:2]):
            yield (*keys, key)
            yield from places(item, (*keys, key))


@pytest.mark.parametrize("value", [0, -1, 0.5, None, "x", [], {}, float("nan")])
def test_any_wrong_setting_gives_an_answer_or_one_line(tmp_path, value):
    with safe_open(SAVED, "numpy") as file:
        settings = json.loads(file.metadata()["settings"])
    refused = 0
    for keys in places(settings):
        try:
            result = shyre.load(changed(tmp_path / "m", keys, value)).predict(PAIRS)
            assert np.isfinite(result.probabilities).all(), keys
        except shyre.ShyreError as error:
            refused += 1
            assert "\n" not in str(error), keys
    assert refused > 20


@pytest.mark.parametrize(
    ("key", "value"), [("hidden", 8000), ("members", 10**7), ("rounds", 10**7)]
)
def test_a_small_file_cannot_ask_for_a_large_network(tmp_path, monkeypatch, key, value):
    filled = []
    monkeypatch.setattr(
        nn.Linear, "reset_parameters", lambda self: filled.append(self.weight.numel())
    )
    with pytest.raises(shyre.ShyreError, match=r"larger network than its weights|at most 100"):
        shyre.load(changed(tmp_path / "m", ("head", key), value))
    assert sum(filled) < 2_000_000


@pytest.fixture
def namesake(monkeypatch):
    """A user's own class of our name, with the same fields and shapes but another function."""
    monkeypatch.setattr(Component, "_classes", dict(Component._classes))

    @dataclass
    class MLPHead(mlp.MLPHead):
        def network(self, width):
            network = super().network(width)
            network.parts[0][1] = nn.Tanh()
            return network

    return MLPHead


def test_a_users_class_and_ours_of_one_name_stay_apart(tmp_path, namesake):
    for kind in (mlp.MLPHead, namesake):
        model = quick(kind()).fit(TRAIN)
        model.save(tmp_path / "m")
        loaded = shyre.load(tmp_path / "m")
        assert type(loaded.head) is kind
        assert (loaded.predict(GRAPH).probabilities == model.predict(GRAPH).probabilities).all()
    command = [sys.executable, "-m", "shyre", "reconstruct", EXAMPLE, "--model", tmp_path / "m"]
    done = subprocess.run([*command, "-o", tmp_path / "out.txt"], capture_output=True, text=True)
    assert done.returncode == 1 and "import the module that defines" in done.stderr


def test_format_1_says_which_namesake_it_takes_and_lets_the_user_choose(namesake, caplog):
    assert type(shyre.load(SAVED).model.scorer.screen.head) is mlp.MLPHead
    assert "taken to be shyre.models.mlp.MLPHead" in caplog.text
    assert type(shyre.load(SAVED, classes=[namesake]).model.scorer.screen.head) is namesake


@pytest.mark.parametrize(
    ("name", "data", "peer"),  # Max Clique's score on Cora, and the paper's best on the others
    [("coauthorship", "cora", 0.6396), ("email", "enron", 0.1602), ("contact", "hschool", 0.5456)],
)
def test_a_bundled_model_is_at_home_in_its_domain(data_dir, caplog, name, data, peer):
    truth = named_source(data).as_query()
    assert scores(shyre.load(name).predict(truth.project()).hypergraph, truth)["jaccard"] > peer
    assert "unlike" not in caplog.text
