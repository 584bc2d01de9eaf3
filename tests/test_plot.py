"""Figures of a result, read back by their geometry."""

import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection

import shyre
from shyre.cli import main
from shyre.hypergraphs import Hypergraph
from shyre.interop import as_hypergraph


def read_back(figure, panel=0):
    """The groups that a reader would take from outlines, from marks, or from a matrix."""
    first, panel = figure.axes[0], figure.axes[panel]
    dots = [c.get_offsets() for c in panel.collections if isinstance(c, PathCollection)]
    if not first.texts:
        names = [label.get_text() for label in panel.get_xticklabels()]
        return [frozenset(names[int(x)] for x, _ in row) for row in dots]
    names = np.array([text.get_text() for text in first.texts])
    points = np.array(max(dots, key=len))
    groups = [patch.get_path().contains_points(points) for patch in panel.patches]
    for lines in panel.collections:
        if isinstance(lines, LineCollection) and lines.get_linewidth()[0] > 1.25:
            ends = np.array([end for _, end in lines.get_segments()])
            groups.append((points[:, None] == ends).all(axis=2).any(axis=1))
    return [frozenset(names[group]) for group in groups]


def sets(groups):
    return {frozenset(map(str, group)) for group in groups.groups()}


def note(figure):
    return " ".join(figure.texts[0].get_text().split())


@pytest.mark.parametrize("seed", range(4))
def test_every_form_shows_exactly_the_groups(random_hypergraph, seed):
    groups = random_hypergraph(seed, 12, 3 + 4 * seed)
    for form in ("auto", "network", "marks", "matrix"):
        figure = shyre.plot(groups, groups.project(), form=form)
        assert set(read_back(figure)) == sets(groups) and not note(figure)
    assert set(read_back(shyre.draw(groups.project(), groups), 1)) == sets(groups)


def test_what_is_left_out_is_said(notes):
    star = Hypergraph.of([["hub", f"a{i}", f"b{i}"] for i in range(30)] + [["x", "y"]])
    figure = shyre.plot(star, star.project(), around="hub", groups=5)
    assert len(read_back(figure)) == 5 and set(read_back(figure)) < sets(star)
    assert (
        note(figure)
        == "Drawn: 5 of the 30 groups of hub. Left out: 50 of the 60 neighbours of hub."
    )
    assert "5 of the 30" in notes.text
    assert (
        note(shyre.plot([range(2000)], form="matrix"))
        == "Only 40 of one group's 2,000 members are drawn."
    )
    assert "7 of 63 nodes" in shyre.draw(star.project(), star, nodes=7).get_supxlabel()


def test_groups_with_times_lie_along_an_axis():
    events = replace(Hypergraph.of(["cd", "abc", "cd"]), times=np.array([2003, 2001, 2010]))
    rows = {
        line.get_ydata()[0]: list(line.get_xdata()) for line in shyre.plot(events).axes[1].lines
    }
    assert rows == {0: [2001], 1: [2003, 2010]}
    for times in (np.array(["$a", "b", "c"], object), events.times.astype("M8[D]")):
        assert len(shyre.plot(replace(events, times=times)).axes) == 2


def test_the_command_keeps_labels_as_text(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    odd = ["$x^$", "<b>&", "Søren", "x" * 40 + "1", "x" * 40 + "2"]
    shyre.write_hypergraph(Hypergraph.of([odd[:3], odd[2:]]), "r.csv")
    for name in ("f.svg", "g.svg", "f.pdf", "f.png"):
        assert main(["plot", "r.csv", "-o", name]) == 0
    texts = {each.text for each in ET.parse("f.svg").iter("{http://www.w3.org/2000/svg}text")}
    assert texts >= {*odd, "group of 3"} and Path("f.svg").read_text() == Path("g.svg").read_text()
    assert b"/FontFile2" in Path("f.pdf").read_bytes() and b"PNG" in Path("f.png").read_bytes()[:4]
    capsys.readouterr()
    for flags, cause in {
        "--around soren -o h.svg": "r.csv: there is no node 'soren'; the nearest names are 'Søren'",
        "-o h.jpg": ".svg, .pdf or .png",
        "--form pie -o h.svg": "--form is one of",
    }.items():
        assert main(["plot", "r.csv", *flags.split()]) == 1 and cause in capsys.readouterr().err
    assert not list(Path().glob("h.*"))


@pytest.mark.parametrize("form", ["network", "matrix"])
def test_roles_are_drawn(form):
    reactions = as_hypergraph([(["a", "b"], ["c"]), (["c"], ["d"])], projection="biclique")
    panel = shyre.plot(reactions, form=form).axes[0]
    assert sum(line.get_marker() == ">" for line in panel.lines) == (5 if form == "network" else 3)
    panel = shyre.plot(as_hypergraph([list("cab")], projection="line"), form=form).axes[0]
    assert {"1", "2", "3"} <= {text.get_text() for text in panel.texts}


def test_names_keep_their_joiners_and_wide_spaces():
    names = ["علی\u200cرضا", "山田\u3000太郎", "a\x07b"]
    texts = [text.get_text() for text in shyre.plot([names]).axes[0].texts]
    assert texts == [*names[:2], "a\ufffdb"]


def test_very_long_names_are_cut_around_their_difference():
    texts = shyre.plot([["x" * 95 + "1", "x" * 95 + "2"]], form="marks").axes[0].texts
    assert [text.get_text() for text in texts] == [f"{'x' * 14}…{'x' * 7}{end}" for end in "12"]


def test_the_users_own_savefig_keeps_text_as_text(tmp_path):
    figure = shyre.plot([["Ann", "Bob"]])
    for name in ("f.pdf", "f.svg"):
        figure.savefig(tmp_path / name)
    assert b"/Type3" not in (tmp_path / "f.pdf").read_bytes()
    assert "Ann" in ET.parse(tmp_path / "f.svg").getroot().itertext()


@pytest.mark.parametrize("name", ["f.pdf", "f.svg", "f.png"])
def test_a_write_that_fails_gets_one_line(tmp_path, monkeypatch, capsys, name):
    resource = pytest.importorskip("resource")
    monkeypatch.chdir(tmp_path)
    Path("r.txt").write_text("a b c\n")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    assert main(["plot", "r.txt", "-o", "first.svg"]) == 0
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))
    try:
        with pytest.raises(shyre.errors.FileError, match=f"^{name}: cannot be written: file too"):
            shyre.plot([["a", "b"]], path=name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not Path(name).exists()
