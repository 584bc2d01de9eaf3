import json
from pathlib import Path

import pytest
from safetensors import safe_open
from safetensors.numpy import load_file, save_file

import shyre
from shyre import bundled, model_file
from shyre.datasets import named_source
from shyre.metrics import scores

FIXTURES = Path(__file__).parent / "fixtures"
SAVED = FIXTURES / "format-1.shyre"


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
    with pytest.raises(shyre.ShyreError, match=r"format 2.*upgrade"):
        shyre.load(rewritten(tmp_path / "m", shyre_format="2"))
    with pytest.raises(shyre.ShyreError, match=r"no such file.*coauthorship"):
        shyre.load("coauthors")


def test_a_file_can_name_only_imported_components(tmp_path):
    with safe_open(SAVED, "numpy") as file:
        settings = file.metadata()["settings"].replace("CoverSampler", "builtins.print")
    with pytest.raises(shyre.ShyreError, match=r"uses 'builtins\.print'"):
        shyre.load(rewritten(tmp_path / "m", settings=settings))


def test_the_bundled_models_are_small():
    assert sum(bundled.path_of(name).stat().st_size for name in bundled.SOURCES) < 3_000_000


@pytest.mark.parametrize(
    ("name", "data", "peer"),  # Max Clique's score on Cora, and the paper's best on the others
    [("coauthorship", "cora", 0.6396), ("email", "enron", 0.1602), ("contact", "hschool", 0.5456)],
)
def test_a_bundled_model_is_at_home_in_its_domain(data_dir, caplog, name, data, peer):
    truth = named_source(data).as_query()
    assert scores(shyre.load(name).predict(truth.project()).hypergraph, truth)["jaccard"] > peer
    assert "unlike" not in caplog.text
