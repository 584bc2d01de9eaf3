from pathlib import Path

import pytest

from shyre import files


@pytest.mark.parametrize(
    ("flag", "row"), [("", "a b"), ("--multiplicity", "a b 2"), ("--repeats", "a b 3")]
)
def test_project_to_standard_output(shyre, flag, row):
    outcome = shyre(f"project groups.txt -o - {flag}")
    rows = [line for line in outcome.out.splitlines() if not line.startswith("#")]
    assert (rows[0], rows[-1], len(rows)) == (row, "f", 7)
    assert "edges       6" in outcome.err


def test_reader_flags_reach_the_reader(shyre):
    Path("table").write_bytes("x;y;z\n1;é;team\n2;b;team\n".encode("cp850"))
    flags = "--format memberships --columns z,y --separator ; --header --encoding cp850"
    assert shyre(f"project table -o out.txt {flags}").status == 0
    assert Path("out.txt").read_text(encoding="utf-8").splitlines()[-1] == "é b"


def test_split_is_random_and_seeded_without_times(shyre, random_hypergraph):
    files.write_hypergraph(random_hypergraph(0, 30, 40), "many.txt")
    for folder, seed in (("a", 1), ("b/c", 1), ("d", 2)):
        assert "random" in shyre(f"split many.txt -o {folder} --seed {seed}").out
    a, b, d = (Path(folder, "test.txt").read_text() for folder in ("a", "b/c", "d"))
    assert a == b != d


def test_split_is_by_time_with_times(shyre):
    for name, text in (
        ("nverts", "3 3 2 2"),
        ("simplices", "1 2 3 2 3 4 1 2 3 4"),
        ("times", "1 2 3 4"),
    ):
        Path(f"x-{name}.txt").write_text(text.replace(" ", "\n"))
    assert "time" in shyre("split x-nverts.txt -o halves").out
    halves = (files.read_hypergraph(f"halves/{name}.txt") for name in ("train", "test"))
    assert [half.hyperedges.sizes.tolist() for half in halves] == [[3, 3], [2, 2]]
    assert shyre("project x-nverts.txt -o x-times.txt").refused("also an input")


def test_split_refuses(shyre):
    assert shyre("split groups.txt -o halves --by time").refused("no times")
    assert shyre("split groups.txt -o graph.txt").refused("not a folder")
    Path("groups.txt").rename("train.txt")
    assert shyre("split train.txt -o .").refused("also an input")
    assert not Path("halves").exists()


def test_an_interrupted_split_replaces_neither_half(shyre, monkeypatch):
    def stop_at_the_second(hypergraph, path):
        if path.name == "test.txt":
            raise KeyboardInterrupt
        path.write_text("new")

    Path("train.txt").write_text("as it was")
    monkeypatch.setattr(files, "write_hypergraph", stop_at_the_second)
    assert shyre("split groups.txt -o .").status == 130
    assert Path("train.txt").read_text() == "as it was"
