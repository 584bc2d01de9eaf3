import csv
import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from shyre.files import write_hypergraph
from shyre.hypergraphs import Hypergraph
from shyre.report import write_report

FIGURES = {"rho", "recall", "errors", "sizes", "properties", "storage", "time"}


def stems(paths, suffix):
    return {path.stem for path in paths if path.suffix == suffix}


def test_the_page_is_self_contained_and_needs_no_torch(make_run, tmp_path):
    folder = make_run("max-clique")
    program = (
        "import sys; from shyre.report import write_report;"
        "write_report([sys.argv[1]], sys.argv[2]); assert 'torch' not in sys.modules"
    )
    command = [sys.executable, "-c", program, folder, tmp_path / "r.html"]
    subprocess.run(command, check=True, cwd=Path(__file__).parents[2])
    page, files = (tmp_path / "r.html").read_text("utf-8"), list((tmp_path / "r_files").iterdir())
    assert stems(files, ".svg") == stems(files, ".png") == FIGURES | {"drawing-1-synthetic"}
    assert stems(files, ".tex") == stems(files, ".csv")
    assert stems(files, ".md") == stems(files, ".csv") > {"scores", "scores-without-single-nodes"}
    assert all(link.startswith(("#", "data:")) for link in re.findall('(?:src|href)="(.*?)"', page))
    assert page.count("<img") == len(FIGURES) + 1 and "Left out" not in page
    (errors,) = csv.DictReader((tmp_path / "r_files/errors.csv").read_text("utf-8").splitlines())
    jaccard = json.loads((folder / "metrics.json").read_text())["test/jaccard"]
    assert float(errors["other"]) == 0
    assert float(errors["Error I"]) + float(errors["Error II"]) == pytest.approx(
        100 - 100 * jaccard
    )


def test_own_files_with_odd_names_and_what_happens_when_they_change(make_run, tmp_path):
    odd, path, output = "$\\x$<b>", tmp_path / "$a^$ & b.txt", tmp_path / "r.html"
    query = Hypergraph.of([[odd, "café", "=1"], ["=1", "日本"], ["café", odd]])
    write_hypergraph(query, path)
    config = {"data": {"train": str(path), "query": str(path)}}
    make_run(odd, [f"x={odd}"], config=config, query=query, data=odd)
    make_run("_other")
    written = write_report([tmp_path / "runs"], output)
    assert "<b>" not in output.read_text("utf-8") and " left out." not in output.read_text("utf-8")
    texts = {
        p.stem: {*ElementTree.parse(p).getroot().itertext()} for p in written if p.suffix == ".svg"
    }
    assert {odd, "_other"} <= texts["sizes"]
    assert any({odd, "日本"} <= found for name, found in texts.items() if "drawing" in name)

    mine = tmp_path / "r_files/mine.csv"
    mine.write_text("kept")
    write_hypergraph(query.take(query.hyperedges.sizes > 2), path)
    assert "errors" not in stems(write_report([tmp_path / "runs/000"], output), ".svg")
    assert "does not get its recorded score" in output.read_text("utf-8")

    path.unlink()
    written = write_report([tmp_path / "runs/000"], output)
    assert "the figures that need its data are left out" in output.read_text("utf-8")
    assert stems(written, ".svg") == stems(mine.parent.iterdir(), ".svg") == {"time"}
    assert mine.read_text() == "kept"


@pytest.mark.parametrize(
    ("data", "kind"), [({"projection": "star"}, "directions"), ({"period": "1d"}, "periods")]
)
def test_some_runs_get_their_scores_but_no_figure_about_cliques(make_run, tmp_path, data, kind):
    source = {"_target_": "shyre.datasets.Synthetic", "people": 30, "emails": 50}
    make_run(config={"data": {"source": source, **data}})
    written = write_report([tmp_path / "runs"], tmp_path / "r.html")
    assert stems(written, ".svg") == {"time"} and "scores" in stems(written, ".csv")
    assert f"its groups have {kind}" in (tmp_path / "r.html").read_text("utf-8")


def test_runs_that_all_failed_still_give_a_page(make_run, tmp_path):
    (make_run(status="failed", error="no <luck>") / "config.yaml").unlink()
    write_report([tmp_path / "runs"], tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "1 failed" in page and "no &lt;luck&gt;" in page
