"""Each command that a message suggests is run, and must work."""

import ast
import re
from pathlib import Path

import numpy as np
import pytest

from shyre import Hypergraph, write_graph
from shyre.observations.noise.corruption import with_noise
from tests.cli.test_maps import write_map
from tests.released.surface import flags
from tests.run.jobs import ROOT

RUN = "reconstruct in.txt -o out.csv"
TRIANGLE = "a b {}\na c {}\nb c {}\n".format
DATES = "source,target,date\na,b,01/02/2024\nb,c,03/04/2024\n"
LOG = "".join(f"a b {1_700_000_000 + t}\n" for t in range(6))
NOT_OURS = {"--help", "--version", "--ntasks", "--ntasks-per-node"}  # argparse's and Slurm's
ADVICE = [  # the file, the flags that are given, and what the message then suggests
    (TRIANGLE(2, 1, 1), "", r"--weights \w+"),
    (TRIANGLE(9, 1, 1), "", r"--weights \w+"),
    (TRIANGLE(0.5, 0.5, 0.5), "--weights repeats", r"--weights fractional"),
    (TRIANGLE(1.7, 4.3, 2.2), "", r"--weights \w+"),
    (TRIANGLE(9, 1, 1), "--weights multiplicity", r"--weights repeats"),
    ("a b\na b\nb c\n", "", r"--weights \w+"),
    (LOG, "--columns 1,2", r"--time \d"),
    (DATES, "", r"--time-format day-first"),
    ("a b\nb c d\nc d\n", "", r"--format \w+"),
    ("x a b\ny b c\nz a c\nw c d\n", "", r"--columns 2,3"),
    ("source,target,year\na,b,2001\nb,c,2009\n", "--period 7d", r"--period 5y"),
    (DATES.replace("01/", "21/"), "--period 7", r"--period 7d"),
]


@pytest.mark.parametrize(("text", "given", "advice"), ADVICE)
def test_flags_for_a_file(shyre, text, given, advice):
    Path("in.txt").write_text(text)
    suggested = re.search(advice, shyre(f"{RUN} {given}").err)[0]
    done = shyre(f"{RUN} {given} {suggested}")
    assert done.status == 0 and suggested not in done.err and "warning" not in done.err


@pytest.mark.parametrize("kind", [None, "multiplicity", "repeats", "fractional"])
def test_for_a_graph_that_misses_edges(shyre, kind):
    groups = Hypergraph.of(range(start, start + 9) for start in range(0, 900, 9))
    write_graph(
        with_noise(groups.project(weights=kind), 0.05, 0, np.random.default_rng(0)), "in.txt"
    )
    given = f"--weights {kind}" if kind else ""
    warned = shyre(f"{RUN} {given}").err
    advice = re.search(r"try --noisy, with no --model( and no --weights)?", warned)
    assert shyre(f"{RUN} --noisy --json {'' if advice[1] else given}").json["hyperedges"] == 100


def test_for_a_map_and_for_times_in_place_of_weights(shyre):
    write_map("cosine")
    assert "--weights normalized reads with --node-counts" in shyre("info map.csv").err
    assert shyre("info map.csv --weights normalized --nodes counts.csv --json").json["total_weight"]
    Path("in.txt").write_text(LOG)
    assert "look like times, which --time" in shyre(f"{RUN} --columns 1,2,3").err
    assert shyre(f"{RUN} --time 3 --json").json["periods"] == 6


def test_another_command(shyre):
    Path("in.txt").write_text("paper,author\n1,a\n1,b\n2,b\n2,c\n")
    assert shyre(RUN).refused("`shyre project`")
    assert shyre("project in.txt -o graph.txt").status == shyre("info graph.txt").status == 0


def test_too_many_lines_are_refused_before_the_work(shyre, monkeypatch):
    Path("in.txt").write_text(TRIANGLE(200_000_000, 1, 1))
    with monkeypatch.context() as patch:
        patch.setattr("shyre.estimator.Reconstructor.predict", None)
        assert shyre("reconstruct in.txt --weights repeats -o out.txt").refused("a .csv file")
    assert shyre(f"{RUN} --weights repeats").status == 0


def test_a_lack_of_memory_names_only_flags_of_its_command(shyre, monkeypatch):
    def fail(*_, **__):
        raise MemoryError

    monkeypatch.setattr("shyre.hypergraphs.Hypergraph.project", fail)
    assert shyre("project groups.txt -o out.txt").err == "error: out of memory\n"


def test_every_flag_in_any_message_exists():
    known = flags()
    for path in (ROOT / "shyre").rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        for text in (
            n.value for n in nodes if isinstance(n, ast.Constant) and type(n.value) is str
        ):
            named = set(re.findall(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*", text)) - NOT_OURS
            assert named <= {flag for each in known.values() for flag in each}, path
            for command, rest in re.findall(r"`shyre (\w+)([^`]*)`", text):
                assert set(re.findall(r"--[a-z-]+", rest)) <= set(known[command]), text
