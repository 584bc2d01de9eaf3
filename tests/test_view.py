"""The page, in a real browser."""

import os
import shutil
import subprocess
import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread

from shyre import reconstruct
from shyre.cli import main
from shyre.files import read_graph, read_hypergraph, write_graph, write_hypergraph
from shyre.hypergraphs import Hypergraph, Sets
from shyre.hypergraphs.directed import directed_groups
from shyre.interop import as_hypergraph
from shyre.view import write_view

MARKUP = '</script><img src=x onerror="window.ran=1"><b>bold</b>'
GROUPS = replace(
    Hypergraph.of(
        [["Ann", "Bob"], ["Ann", "Chloé", "Dan", MARKUP], ["Dan", "Eve", "Bob"], ["Fay"]]
    ),
    probabilities=np.array([1, 0.998, 0.6, 0.3]),
    known=np.array([True, False, False, False]),
)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=_QUIET)


@pytest.fixture
def opened(browser):
    """Opens a file, and checks afterwards that it asked for nothing else and had no error."""
    page, requests, errors = browser.new_context(offline=True).new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: errors.append(line.text))
    yield lambda path: page.goto(path.as_uri()) and page
    assert (
        len({url.partition("#")[0] for url in requests if url[:5] != "blob:"}) == 1 and not errors
    )
    page.context.close()


def sizes(page):
    return [int(text) for text in page.locator("#rows td:nth-child(2)").all_text_contents()]


_READ_BACK = """() => {
  const all = (within, what) => [...within.querySelectorAll(what)], svg = byId("drawing");
  const middle = (shape) => {
    const box = shape.getBoundingClientRect(), corner = svg.getBoundingClientRect();
    return new DOMPoint(box.x + box.width / 2 - corner.x, box.y + box.height / 2 - corner.y);
  };
  const holds = (group, node) => {
    const dot = node.querySelector("circle"), at = middle(dot ?? node.querySelector("text"));
    if (!dot) return all(group, "circle").some((cell) => Math.abs(middle(cell).x - at.x) < 6);
    return all(group, "line").some((line) => {
      const [x1, y1, x2, y2] = ["x1", "y1", "x2", "y2"].map((end) => line[end].baseVal.value);
      return gapToLine([at.x, at.y], [x1, y1], [x2, y2]) < 5;
    });
  };
  return all(svg, ".group").map((group) => all(svg, ".node")
    .filter((node) => holds(group, node)).map((node) => node.querySelector("title").textContent));
}"""


def drawn(page):
    """For each drawn group, the nodes that its shapes touch, or whose column has a dot of it."""
    return list(map(set, page.evaluate(_READ_BACK)))


def listed(page):
    return [set(row.locator("a").all_text_contents()) for row in page.locator("#rows tr[id]").all()]


@pytest.fixture
def crowd(tmp_path, random_hypergraph):
    """A page of 150 or so groups, some with a probability just under 0.99."""
    groups = random_hypergraph(0, 60, 160)
    groups = replace(groups, probabilities=np.resize([0.9899, 0.99, 0.5, 1], len(groups)))
    write_view(groups, tmp_path / "page.html", groups.project())
    return tmp_path / "page.html", groups


def test_the_drawing_shows_what_is_listed_and_no_strangers(opened, crowd):
    page = opened(crowd[0])
    page.fill("#smallest", "3")
    page.fill("#least", "0.99")
    passing = (crowd[1].probabilities >= 0.99) & (crowd[1].hyperedges.sizes >= 3)
    assert page.text_content("#status").startswith(f"{passing.sum()} of ")
    shown, rows = drawn(page), listed(page)
    assert len(shown) > 10 and all(group in rows for group in shown)
    assert page.text_content("#caption").startswith(f"{len(shown)} of the {passing.sum()} groups")
    page.fill("#least", "")
    forms = set()
    for node in range(10, 22):
        page.fill("#search", str(node))
        assert drawn(page) == listed(page)
        forms.add(page.locator("#drawing .node circle").count() > 0)
    assert True in forms and "Left out" in page.text_content("#caption")
    page.locator("#rows td:nth-child(2)").nth(1).click()
    assert drawn(page) == listed(page)[1:2]
    assert page.locator("#drawing .marked").count() == len(listed(page)[1])


def test_the_list_and_the_drawing_are_saved(opened, tmp_path):
    odd = ["=1+1", "-3", 'a,"b"', "#tag", " wide ", "'=x", MARKUP]
    groups = replace(Hypergraph.of([odd, "ab"]), probabilities=np.array([0.123456, 1]))
    write_view(groups, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    page.fill("#smallest", "3")
    for button, name in (("#save-list", "list.csv"), ("#save-drawing", "drawing.svg")):
        with page.expect_download() as download:
            page.click(button)
        download.value.save_as(tmp_path / name)
    back = read_hypergraph(tmp_path / "list.csv")
    assert back.groups() == [tuple(odd)] and back.probabilities.tolist() == [0.123456]
    assert "1,'=1+1," in (tmp_path / "list.csv").read_text()
    figure = ET.parse(tmp_path / "drawing.svg").getroot()
    assert {*odd, "1 group (size from 3; 2 without the filters)."} <= set(
        figure.itertext()
    ) and figure.get("font-family")
    assert all(each.get("stroke") for each in figure.iter() if each.get("class") == "group")


def test_the_address_holds_the_view(opened, crowd):
    page = opened(crowd[0])
    page.fill("#smallest", "2")
    page.select_option("#order", "smallest")
    first = listed(page)
    page.click("#next")
    page.locator("#rows td:nth-child(2)").nth(2).click()
    second, chosen = listed(page), drawn(page)
    page.reload()
    assert (listed(page), drawn(page), page.input_value("#smallest")) == (second, chosen, "2")
    page.goto("about:blank")
    page.go_back()
    assert (listed(page), drawn(page)) == (second, chosen)
    page.go_back()
    page.go_back()
    page.wait_for_selector("text=Page 1 of")
    assert listed(page) == first != second
    page.goto(crowd[0].as_uri() + "#page=99&group=x&order=nonsense")
    page.wait_for_selector("#next:disabled")


def test_the_keyboard_reaches_next_and_the_rows(opened, crowd):
    page, stops = opened(crowd[0]), []
    while len(stops) < 15 and not (stops and stops[-1].startswith("row-")):
        page.keyboard.press("Tab")
        stops.append(page.evaluate("document.activeElement.id"))
    assert "next" in stops
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert drawn(page) == listed(page)[1:2]
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert " with " in page.text_content("#status")


def test_on_a_phone_the_drawing_is_under_its_row_and_legible(opened, crowd):
    page = opened(crowd[0])
    page.set_viewport_size({"width": 375, "height": 667})
    page.locator("#rows td:nth-child(2)").nth(9).click()
    row, drawing = (page.locator(part).bounding_box() for part in (".chosen", "#drawing"))
    assert 0 <= round(row["y"]) < drawing["y"] < row["y"] + 150
    assert drawing["y"] + drawing["height"] < 667
    assert page.locator("#drawing .node text").first.bounding_box()["height"] >= 13
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_names_are_found_in_any_order_and_never_look_alike(opened, tmp_path):
    long = [f"Department of the History of Science {i}" for i in range(3)]
    groups = [["NEWMAN, M", "Søren", *long], ["NEWMAN, D", "x"], ["NEWMAN, D", "Mnewman"]]
    write_view(groups, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    for typed, name in (("Newman M", "NEWMAN, M"), ("M Newman", "NEWMAN, M"), ("soren", "Søren")):
        page.fill("#search", typed)
        assert page.text_content("#status") == f"1 group with {name}"
    assert set(page.locator("#drawing .node text").all_text_contents()) == set(groups[0])


def test_groups_with_times_lie_along_an_axis(opened, tmp_path):
    events = replace(Hypergraph.of(["cd", "abc", "cd"]), times=np.array([2003, 2001, 2011]))
    write_view(events, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    assert drawn(page) == listed(page) and "2003 to 2011" in page.text_content("#rows")
    once, twice = (
        each.evaluate("e => (({x, width}) => ({x, width}))(e.getBBox())")
        for each in page.locator(".times").all()
    )
    assert twice["x"] - once["x"] == pytest.approx(twice["width"] / 4, abs=2)


def test_reader_flags_go_to_the_file_that_they_suit(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    groups = replace(Hypergraph.of(["abc", "cd"]), probabilities=np.array([1, 0.5]))
    (tmp_path / "g.txt").write_text("x y a b\nx y a c\nx z b c\nx z c d\n")
    (tmp_path / "own.txt").write_text("x p a\nx p b\nx q c\nx q d\n")
    write_graph(read_graph("g.txt", columns="3,4"), "plain.txt")
    for name in ("r.csv", "r.txt", "r.json"):
        write_hypergraph(groups, name)
        assert main(["view", name, "--graph", "g.txt", "--columns", "3,4"]) == 0
        assert (
            '"offsets":[0,3,5],"edges":[0,1,0,2,1,2,2,3]' in (tmp_path / "groups.html").read_text()
        )
    assert main(["view", "own.txt", "--graph", "plain.txt", "--columns", "2,3"]) == 0
    assert '"offsets":[0,2,4]' in (tmp_path / "groups.html").read_text()
    assert main(["view", "r.csv", "--columns", "2,3"]) == 1
    assert "which --columns would misread" in capsys.readouterr().err


def test_search_filter_and_a_label_made_of_html(opened, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_hypergraph(GROUPS, "r.csv")
    write_graph(GROUPS.project(), "g.csv")
    assert main(["view", "r.csv", "--graph", "g.csv", "-o", "page.html"]) == 0
    page = opened(tmp_path / "page.html")
    assert sizes(page) == [4, 2, 3, 1]
    page.select_option("#order", "smallest")
    assert sizes(page) == [1, 2, 3, 4]
    page.fill("#smallest", "2")
    page.fill("#least", "0.7")
    assert sizes(page) == [2, 4]
    page.check("#fresh")
    assert sizes(page) == [4]
    page.uncheck("#fresh")
    page.fill("#least", "")

    page.fill("#search", "chloe")
    assert page.text_content("#status") == "1 group with Chloé"
    assert drawn(page) == [{"Ann", "Chloé", "Dan", MARKUP}]
    page.locator("#rows a", has_text="Dan").click()
    assert sizes(page) == [3, 4] and page.locator("#drawing .node").count() == 6
    page.fill("#search", "<img")
    assert page.text_content("#status") == f"1 group with {MARKUP}"
    assert MARKUP in page.locator("#rows a").all_text_contents()
    assert page.locator("img, b").count() == 0 and page.evaluate("window.ran") is None
    page.fill("#search", "nobody")
    assert not sizes(page) and "No node" in page.text_content("#status")


def test_a_large_result_shows_one_page_at_a_time(opened, tmp_path):
    members = np.random.default_rng(0).integers(50_000, size=400_000)
    members[::40] = 7  # a hub
    many = Hypergraph(
        Sets.from_sizes(members, np.full(100_000, 4)), [f"n{i}" for i in range(50_000)]
    )
    write_view(many, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    assert page.text_content("#place") == "Page 1 of 4,000" and len(sizes(page)) == 25
    page.fill("#search", "n7")
    page.click("#next")
    assert page.text_content("#place").startswith("Page 2 of 40")
    assert 1 < page.locator("#drawing .node").count() <= 90


def test_no_groups(opened, tmp_path):
    write_view([], tmp_path / "page.html")
    assert opened(tmp_path / "page.html").text_content("#status") == "0 groups"


def test_a_graph_that_lacks_a_node_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_hypergraph(GROUPS, "r.json")
    (tmp_path / "g.txt").write_text("Ann Bob\n")
    assert main(["view", "r.json", "--graph", "g.txt"]) == 1
    assert "g.txt: the result has the node 'Chloé'" in capsys.readouterr().err
    assert not (tmp_path / "groups.html").exists()


@pytest.mark.parametrize("form", ["network", "matrix"])
def test_roles_are_listed_drawn_and_saved(opened, tmp_path, form):
    groups = [({"Ann", "Bob"}, {"Chloé"}), ({"Chloé"}, {"Ann"})]
    write_view(as_hypergraph(groups, projection="biclique"), tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    page.select_option("#form", form)
    assert page.locator("#rows .members").last.text_content() == "Chloé\xa0→ Ann"
    assert page.locator("#drawing .arrow").count() == {"network": 5, "matrix": 3}[form]
    with page.expect_download() as saved:
        page.click("#save-list")
    saved.value.save_as(tmp_path / "list.csv")
    assert directed_groups(read_hypergraph(tmp_path / "list.csv", projection="auto")) == groups


def test_marks_are_saved_as_answers_that_the_next_result_keeps(opened, tmp_path):
    groups = Hypergraph.of([["007", "7", "=x"], ["7", "Zoë, A."], ["007", "Bo"]])
    write_view(replace(groups, probabilities=np.array([0.9, 0.8, 0.7])), tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    assert page.locator("#save-answers").is_disabled()
    page.locator("#row-0 .wrong").click()
    page.locator("#row-1").press("y")
    for _ in range(2):  # the same mark again takes it away
        page.locator("#row-2 .right").click()
    page.locator("#order").select_option("smallest")
    assert page.locator("#row-0 .wrong").get_attribute("aria-pressed") == "true"
    with page.expect_download() as download:
        page.get_by_text("Save 2 answers").click()
    download.value.save_as(tmp_path / "answers.csv")
    found = reconstruct(groups.project(), answers=tmp_path / "answers.csv").hyperedges
    assert {"7", "Zoë, A."} in found and max(map(len, found)) == 2


def saved(page, button, folder):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_a_saved_drawing_names_its_filters_and_gives_no_instructions(opened, crowd, tmp_path):
    page, sets = opened(crowd[0]), crowd[1].hyperedges
    page.fill("#smallest", "2")
    path = saved(page, "#save-drawing", tmp_path)
    text = " ".join(ET.parse(path).getroot().itertext())
    assert f"of the {(sets.sizes > 1).sum()} groups (size from 2" in text and "page 1 of" in text
    assert "choose" not in text and path.name == "Groups-size-from-2-page-1.svg"
    own = [len(group) for group in crowd[1].groups() if 10 in group]
    page.fill("#search", "10")
    page.fill("#smallest", str(max(own)))
    assert f"with 10 (size from {max(own)}; {len(own)} without" in page.text_content("#caption")
    assert (
        saved(page, "#save-list", tmp_path).name == f"Groups-with-10-size-from-{max(own)}-list.csv"
    )


def test_a_saved_drawing_has_its_names_outside_a_browser(opened, tmp_path):
    if not shutil.which("mutool"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs MuPDF")
    write_view([["WWWWW", "MMMMM", "HHHHH"]], tmp_path / "page.html")
    path = saved(opened(tmp_path / "page.html"), "#save-drawing", tmp_path)
    subprocess.run(["mutool", "draw", "-r", "144", "-o", tmp_path / "f.png", path], check=True)
    picture, root = imread(tmp_path / "f.png")[..., :3], ET.parse(path).getroot()
    names = root.findall(".//{*}g[@class='node']/{*}text")
    assert len(names) == 3
    for name in names:
        x, y = (
            round(float(name.get(a)) * picture.shape[1] / float(root.get("width"))) for a in "xy"
        )
        assert (picture[y - 16 : y, x - 30 : x + 30].max(axis=2) < 0.4).mean() > 0.15


def test_every_listed_group_is_drawn_or_marked(opened, crowd):
    page, marked = opened(crowd[0]), 0
    page.select_option("#order", "largest")
    for _ in range(3):
        rows = zip(listed(page), page.locator("#rows tr").all_text_contents(), strict=True)
        assert [group for group, text in rows if "not drawn" not in text] == drawn(page)
        marked += page.locator(".undrawn").count()
        page.click("#next")
    page.fill("#search", "10")
    assert marked and not page.text_content("#hint")


def test_a_chosen_group_shows_when_it_met(opened, tmp_path):
    years = np.array([1990, 2003, 2007, 2011, 2020])
    write_view(replace(Hypergraph.of(["ab", *["cde"] * 3, "ab"]), times=years), tmp_path / "p.html")
    page = opened(tmp_path / "p.html")
    assert len(page.locator("#drawing .time").all()) > 2
    page.locator("#rows td:nth-child(2)").first.click()
    assert page.locator(".chosen small").all_text_contents()[-3:] == ["2003", "2007", "2011"]
    assert set(page.locator("#drawing .time").all_text_contents()) == set(map(str, years))


def test_very_long_names_are_cut_around_their_difference(opened, tmp_path):
    names = ["x" * 95 + "1", "x" * 95 + "2", "x" * 50 + "y" * 46]
    write_view([names], tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    page.select_option("#form", "matrix")
    shown = page.locator("#drawing .node text").all_text_contents()
    assert [name.rstrip("…")[-1] for name in shown] == ["1", "2", "y"]
    assert page.locator("#drawing").bounding_box()["height"] < 350  # as for any cut name


@pytest.mark.parametrize(
    ("typed", "status", "said"),
    [
        ("A Newman", "No node has that in its name.", "“a”. Did you mean:NEWMAN, "),
        ("Mark Newman", "No node has that in its name.", "“mark”. Did you mean:NEWMAN, M"),
        ("newm m", "1 group with NEWMAN, M", "No exact match for “newm”"),
        ("राम", "1 group with राम", ""),
        ("かき", "1 group with かき", ""),
    ],
)
def test_a_search_says_what_it_did_not_find(opened, tmp_path, typed, status, said):
    groups = [["NEWMAN, M", "राम", "かき"], ["NEWMAN, D", "रोमा", "がき"], ["NEWMAN, D", "रोमा"]]
    write_view(groups, tmp_path / "page.html")
    page = opened(tmp_path / "page.html")
    page.fill("#search", typed)
    assert page.text_content("#status") == status
    assert said in page.text_content("#matches") if said else not page.text_content("#matches")


_LEAST_GAP = """() => {
  const groups = [...document.querySelectorAll("#drawing .group")];
  const ends = (line) => [1, 2].map((i) => [..."xy"].map((axis) => line[axis + i].baseVal.value));
  const lines = groups.map((group) => [...group.querySelectorAll("line")].map(ends));
  return Math.min(99, ...lines.flatMap((own) => lines.filter((other) => other !== own).flat()
    .map((line) => gapToLine(own[0][0], ...line))));
}"""


def test_no_line_runs_through_the_mark_of_another_group(opened, crowd):
    page, networks = opened(crowd[0]), 0
    for node in range(10, 40):
        page.fill("#search", str(node))
        if page.locator("#drawing .node circle").count():
            networks += 1
            assert page.evaluate(_LEAST_GAP) > 6
    assert networks > 10


def test_the_focus_is_never_lost(opened, crowd):
    page = opened(crowd[0])
    page.locator("#rows tr").first.press("Enter")
    row = page.evaluate("document.activeElement.id")
    page.go_back()
    page.wait_for_selector(".chosen", state="detached")
    assert page.evaluate("document.activeElement.id") == row != ""
    while page.locator("#next").is_enabled():
        page.press("#next", "Enter")
    assert page.evaluate("document.activeElement.id") == "previous"
