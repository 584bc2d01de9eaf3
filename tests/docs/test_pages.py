"""The manual's examples, run as they are written."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from shyre import read_hypergraph
from shyre.cli import main
from shyre.planning.schedule import Schedule
from shyre.scoring import metrics
from tests.run.jobs import ROOT

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.S | re.M)
ELSEWHERE = re.compile(r"venv|pip |train\.py|benchmarks|runs")  # installs, and test_commands.py
GUIDES = (
    (ROOT / "docs/index.md").read_text("utf-8").partition("Guides")[2].partition("`")[0].split()
)
IN_ONE_PROCESS = """
import runpy, sys
from shyre.cli import main
for step in {}:
    if isinstance(step, str):
        exec(step, dict())
    elif step[0] == "shyre":
        assert main(step[1:]) == 0
    else:
        short = ["preparation.views=2", "trainer.max_epochs=2"]
        sys.argv = step[1:] + short * ("experiment=heads" in step)
        runpy.run_path(step[1], run_name="__main__")
"""


def blocks(page):
    """The language and the text of each."""
    return BLOCK.findall((ROOT / page).read_text("utf-8"))


def shown_output(page):
    """The lines that a guide shows as the output of its first example."""
    shown = [text for language, text in blocks(page)[1:3] if language == "text"]
    return shown[0].splitlines() if shown and Path(page).stem in GUIDES else []


def without_numbers(text):
    return " ".join(re.sub(r"[\d.,]*\d", "0", text).split())


@pytest.mark.parametrize("page", GUIDES)
def test_each_guide_opens_with_an_example_and_its_output(page):
    assert shown_output(f"docs/{page}.md")


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Runs a page beside the example files, and gives what it printed."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)

    def run(page):
        names = {"__name__": __name__}
        for language, text in blocks(page):
            if language == "python":
                exec(text, names)
                continue
            if language == "text":  # an output, a diagram, or code that needs a cluster
                continue
            for line in filter(lambda line: not ELSEWHERE.search(line), text.splitlines()):
                program, *arguments = shlex.split(line, comments=True)
                line = line.replace("python", shlex.quote(sys.executable), program == "python")
                status = (
                    main(arguments) if program == "shyre" else subprocess.call(line, shell=True)
                )
                assert status == 0, line
        printed = capsys.readouterr().out
        for line in filter(None, shown_output(page)):
            assert without_numbers(line) in without_numbers(printed), line
        return printed

    return run


def test_each_step_of_the_tutorial_raises_the_score_as_it_says(follow):
    printed = follow("docs/tutorial.md")
    scores = map(float, re.findall(r"^Jaccard +([\d.]+)", printed, re.M))
    first, cliques, checked, adapted, trained, weighted = scores
    low, high = map(float, re.search(r"precision range +(\S+) to (\S+)", printed).groups())
    assert low < float(re.findall(r"^precision +([\d.]+)", printed, re.M)[2]) < high
    assert first < checked
    larger = [float(x) for x in re.findall(r"^Jaccard of three or more +([\d.]+)", printed, re.M)]
    assert larger[0] > larger[1] + 0.08 and abs(first - cliques) < 0.02
    assert first < min(adapted, trained) <= max(adapted, trained) < weighted
    assert printed.count("expected Jaccard") == 2
    assert re.search(r"nodes +280\nedges +1,290", printed)
    assert "p137" in Path("groups.html").read_text("utf-8")


def test_each_step_of_the_tutorial_on_time_raises_the_score_as_it_says(follow, monkeypatch):
    monkeypatch.setattr("shyre.estimator.Schedule", partial(Schedule, max_epochs=2))
    scores = re.findall(r"^Jaccard +([\d.]+)", follow("docs/time.md"), re.M)
    summed, timed, by_period, *_ = map(float, scores)
    assert summed + 0.2 < timed and by_period > 0.75


def test_a_new_head_is_compared_with_another(tmp_path, data_dir):
    for name in ("shyre", "configs", "datamodules", "models"):
        shutil.copytree(ROOT / name, tmp_path / name, symlinks=True)
    shutil.copy(ROOT / "train.py", tmp_path)
    steps = []
    for language, text in blocks("docs/new-head.md"):
        if named := re.match(r"# (\S+\.\w+)\n", text):
            (tmp_path / named[1]).write_text(text)
        elif language != "text":
            steps += [text] if language == "python" else map(shlex.split, text.splitlines())
    settings = {
        "PYTHONPATH": str(tmp_path),
        "SHYRE_CACHE": str(tmp_path / "cache"),
        "SHYRE_DATA": str(data_dir),
    }
    there = {"cwd": tmp_path, "env": os.environ | settings, "text": True}
    printed = subprocess.check_output([sys.executable, "-c", IN_ONE_PROCESS.format(steps)], **there)
    assert float(printed.split()[0]) > 0.5
    table = (tmp_path / "report_files/differences.csv").read_text("utf-8")
    rows = list(csv.DictReader(table.splitlines()))
    assert [row["data"] for row in rows] == ["crime", "hosts", "all"]
    assert {rows[-1][side].split()[0] for side in ("method", "other")} == {"sage", "count"}
    assert float(rows[-1]["low"]) < float(rows[-1]["difference"]) < float(rows[-1]["high"])


def test_the_networks_of_the_page_on_extending_learn(follow, monkeypatch):
    monkeypatch.setattr("shyre.estimator.Schedule", partial(Schedule, max_epochs=4))
    logistic, own_trainer = re.findall(r"^[\d.]+$", follow("docs/extending.md"), re.M)
    assert float(logistic) > 0.5 and float(own_trainer) > 0.5


@pytest.mark.parametrize(
    "page",
    [
        "baselines",
        "cli",
        "complexes",
        "decoders",
        "checking",
        "files",
        "noise",
        "python",
        "weights",
    ],
)
def test_a_pages_examples_run(follow, monkeypatch, page):
    monkeypatch.setattr("shyre.estimator.Schedule", partial(Schedule, max_epochs=2))
    assert follow(f"docs/{page}.md")


def test_the_transforms_example_learns(follow):
    assert "accuracy 1.0" in follow("docs/findings.md")
    assert len(list(Path("samples").iterdir())) == 20 and Path("figure.svg").exists()


def test_the_readmes_examples_run(follow):
    assert "'Marguerite'" in follow("README.md")
    assert Path("groups.html").exists()


def test_the_page_on_directed_groups_finds_most_of_them(follow):
    printed = follow("docs/directed.md")
    exact, by_day, reactions = map(float, re.findall(r"^Jaccard +([\d.]+)", printed, re.M))
    assert exact == 1 and by_day > 0.7
    greedy = "--projection biclique --weights repeats --baseline greedy-split -o greedy.csv"
    assert main(["reconstruct", "arrows.csv", *greedy.split()]) == 0
    sides = ("greedy.csv", "examples/reactions.txt")
    found, truth = (read_hypergraph(side, projection="auto") for side in sides)
    assert reactions > metrics.scores(found, truth)["jaccard"] + 0.05
    assert "['atp', 'glucose'] -> ['adp', 'g6p']" in printed
