import os

import pytest

from shyre.errors import ShyreError
from shyre.report import latest, load_runs
from shyre.report.sources import load_data


def test_runs_are_found_once_and_labelled_by_what_bears_on_the_result(make_run, tmp_path):
    first = make_run(variant=["b=1", "logger=wandb", "experiment=paper", "a=2", "logger.name=x"])
    make_run(variant=["experiment=paper", "a=2", "b=1", "cache=false"], status="failed")
    runs = load_runs([tmp_path, first])
    assert [run.label for run in runs] == ["count experiment=paper a=2 b=1"] * 2
    assert runs[1].metrics == {}  # whatever lies in its folder


def test_a_repeated_seed_counts_once(make_run, tmp_path):
    old, new, other = make_run(), make_run(), make_run(seed=1)
    make_run(status="running")
    os.utime(old / "run.json", (0, 0))
    assert [run.folder for run in latest(load_runs([tmp_path]))] == [new, other]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("run.json", "{"),
        ("run.json", '{"method": 1, "data": "d", "variant": [], "seed": 0}'),
        ("run.json", '{"method": "m", "data": "d", "variant": null, "seed": 0}'),
        ("metrics.json", '{"test/jaccard": NaN}'),
        ("metrics.json", '{"test/jaccard": "high"}'),
    ],
)
def test_a_damaged_run_is_named_and_left_out(make_run, tmp_path, name, text):
    good, bad, notes = make_run(), make_run(), []
    (bad / name).write_text(text)
    assert [run.folder for run in load_runs([tmp_path], notes.append)] == [good]
    assert len(notes) == 1 and str(bad / name) in notes[0]
    with pytest.raises(ShyreError, match=name):
        load_runs([bad])


def test_no_runs_is_an_error(tmp_path):
    with pytest.raises(ShyreError, match=r"no folder with a run\.json"):
        load_runs([tmp_path])
    with pytest.raises(ShyreError, match="no such folder"):
        load_runs([tmp_path / "missing"])


@pytest.mark.parametrize(
    "config",
    [
        "data: {source: {_target_: os.mkdir, path: MARK}}",
        "data: {_target_: os.mkdir, path: MARK}",
        "data: !!python/object/apply:os.mkdir [MARK]",
        "data: "
        "{source: {_target_: shyre.datasets.Synthetic, seed: {_target_: os.mkdir, path: MARK}}}",
        "data: {source: {_target_: shyre.datasets.Synthetic, seed: '${seed}'}}\nseed: 0",
        "a: &a {_target_: shyre.datasets.Synthetic}\ndata: {source: *a}",
        "data: {source: {_target_: shyre.datasets.Download, folder: MARK, url: '', files: {a: b}}}",
    ],
)
def test_a_config_is_never_run(make_run, tmp_path, config):
    folder, mark = make_run(), tmp_path / "mark"
    (folder / "config.yaml").write_text(config.replace("MARK", str(mark)))
    with pytest.raises(ShyreError):
        load_data(load_runs([folder])[0])
    assert not mark.exists()


def test_relative_files_are_found_from_where_the_run_began(make_run, tmp_path):
    (tmp_path / "a.txt").write_text("a b c\nc d\na b e\n")
    config = {"data": {"train": "a.txt", "query": "a.txt"}}
    _, query = load_data(load_runs([make_run(config=config, directory=str(tmp_path))])[0])
    assert sorted(map(sorted, query.groups())) == [[*"abc"], [*"abe"], [*"cd"]]
