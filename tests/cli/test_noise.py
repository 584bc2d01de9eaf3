from functools import partial
from pathlib import Path

import pytest

from shyre import estimator, load, read_hypergraph


@pytest.fixture
def large(shyre):
    """One group of 140 nodes, one of them named like a formula, with 2% of its edges missing."""
    Path("group.txt").write_text(" ".join(["=1+1", *(f"n{i}" for i in range(139))]) + "\n")
    assert (
        shyre("project group.txt -o noisy.txt --missing 0.02 --seed 1 --format lines").status == 0
    )


def test_a_large_group_comes_back_with_its_missing_edges(shyre, large):
    facts = shyre("reconstruct noisy.txt --noisy -o out.txt --edges edges.csv --json").json
    assert [len(group) for group in read_hypergraph("out.txt").groups()] == [140]
    missing = 140 * 139 // 2 - len(Path("noisy.txt").read_text().splitlines())
    assert (facts["missing_edges"], facts["false_edges"]) == (missing, 0) and missing > 100
    table = Path("edges.csv").read_text()
    assert table.count(",missing,") == missing and "=1+1" in table
    assert "\n=" not in table and ",=" not in table


def test_a_clean_model_withholds_its_score(shyre):
    Path("many.txt").write_text("".join(f"a{i} b{i} c{i} d{i} e{i} f{i}\n" for i in range(60)))
    shyre("project many.txt -o noisy.txt --missing 0.05")
    outcome = shyre("reconstruct noisy.txt --model coauthorship -o out.txt")
    assert "try --noisy" in outcome.err and "expected" not in outcome.out
    facts = shyre("reconstruct noisy.txt --model coauthorship -o out.txt --json").json
    assert facts["expected_jaccard"] is None and facts["written_to"] == "out.txt"


def test_a_saved_model_knows_that_it_is_for_noise(shyre, monkeypatch):
    monkeypatch.setattr(estimator, "Schedule", partial(estimator.Schedule, 1, 5))
    assert shyre("fit groups.txt -o m --noisy --head count").status == 0 and load("m").noisy
    assert "missing_edges" in shyre("reconstruct graph.txt --model m -o out.txt --json").json
    assert shyre("info m --json").json["noisy"] is True


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("project groups.txt -o g.txt --missing 1.5", "--missing must be a number from 0 to 1"),
        ("project groups.txt -o g.txt --false -0.1", "--false must be a number from 0 to 1"),
        ("project groups.txt -o g.txt --missing nan", "--missing must be a number from 0 to 1"),
        ("reconstruct graph.txt -o g.txt --noisy --weights fractional", "fit --noisy --weights"),
        ("fit groups.txt -o g.txt --noisy --weights confidence", "cannot combine"),
        ("reconstruct graph.txt -o g.txt --noisy --model email", "is a model for clean graphs"),
        ("reconstruct graph.txt -o g.txt --noisy --baseline max-clique", "not with --baseline"),
        ("reconstruct graph.txt -o g.txt --model email --edges e.csv", "--edges needs a model"),
        ("reconstruct graph.txt -o g.txt --noisy --edges e.gml", "a table is written as .csv"),
        ("reconstruct graph.txt -o g.csv --noisy --edges g.csv", "is also the output"),
    ],
)
def test_mistakes_get_one_line_and_write_nothing(shyre, line, cause):
    assert shyre(line).refused(cause)
    assert sorted(path.name for path in Path().iterdir()) == ["graph.txt", "groups.txt"]
