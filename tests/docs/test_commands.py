"""Every ``train.py`` line of the manual, with small data in place of the named sets."""

import re
import shlex
import shutil
from dataclasses import replace

import numpy as np
import pytest

from shyre.cli import main
from shyre.datasets import Download, Synthetic
from shyre.interop import as_hypergraph
from shyre.run import entry
from tests.run import jobs

PAGES = [jobs.ROOT / "README.md", *sorted((jobs.ROOT / "docs").glob("*.md"))]
COMMAND = re.compile(r"python train\.py([^`\n#]*)|^shyre (report [^#\n]*)", re.M)
OTHER_PROCESSES = re.compile("joblib|slurm|ddp")  # tests/run starts those for real
SHORT = ["++trainer.max_epochs=1", "++trainer.steps_per_epoch=2", "++preparation.views=1"]


def commands(page):
    return COMMAND.findall(page.read_text("utf-8").replace("\\\n", " "))


@pytest.fixture
def small(tmp_path, monkeypatch):
    """Named data sets are tiny, and a sweep runs only its first job."""
    shutil.copytree(jobs.ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(jobs, "TINY", [])
    halves, task = Synthetic(30, 40).halves(), entry.task

    def first_job(config):
        task(config)
        raise SystemExit(0)

    def example(download):
        name = "complexes.txt" if download.folder == "cyc2008" else "network.tsv"
        lines = (tmp_path / "examples" / name).read_text().splitlines(keepends=True)
        (tmp_path / name).write_text("".join(lines[name == "network.tsv" :]))
        return [tmp_path / name]

    def with_times(data, source):
        own = source.halves()
        if data.directed:
            sides = ([(group[:1], group[1:]) for group in half.groups()] for half in own)
            own = [as_hypergraph(groups, projection=data.directed) for groups in sides]
        return [replace(half, times=np.arange(len(half)) * 86_400) for half in own]

    monkeypatch.setattr(Download, "halves", lambda _: halves)
    monkeypatch.setattr(Download, "as_query", lambda _: halves[1])
    monkeypatch.setattr(Download, "paths", example)
    monkeypatch.setattr("shyre.datasets.data.Data._halves", with_times)
    monkeypatch.setattr("shyre.datasets.data.general_domains", lambda *_: halves[0])
    monkeypatch.setattr("hydra.plugins.sweeper.Sweeper.validate_batch_is_legal", lambda *_: None)
    monkeypatch.setattr(entry, "task", first_job)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if p.stem != "new-head" and commands(p)], ids=lambda page: page.stem
)
def test_a_pages_experiments_run(page, small, tmp_path):
    for line, report in commands(page):
        words = [word.replace("=NAME", "=max-clique") for word in shlex.split(line)]
        if report:
            assert main(shlex.split(report)) == 0, report
            continue
        if OTHER_PROCESSES.search(line):
            words = ["--cfg", "all", *(re.sub(r"(=\w+),.*", r"\1", word) for word in words)]
        assert jobs.in_this_process(tmp_path, *words, *SHORT) == 0, line
