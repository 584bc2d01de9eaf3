import csv
import io

import pytest

from shyre.report import load_runs
from shyre.report.ablations import budget_items, feature_items
from shyre.report.scores import score_table, stage_seconds
from shyre.report.study import plainest
from shyre.report.table import Entry, ReportTable
from shyre.report.writing import _score_tables


def test_scores_stand_beside_the_paper_and_failures_count_in_no_mean(make_run, tmp_path):
    published = {"count": 13.5, "motif": 16.0}
    for seed, score in enumerate([0.1, 0.2, 0.3]):
        make_run(seed=seed, metrics={"test/jaccard": score}, published=published)
    make_run(seed=3, status="failed")
    make_run("demon", status="timed out")
    make_run(variant=["a=1"], status="running", data="other")
    table = score_table(load_runs([tmp_path]), "test/jaccard", "scores", "")
    assert table.markdown().splitlines() == [
        "| method | other | synthetic |",
        "| :-- | --: | --: |",
        "| count |  | 20.00 ± 10.00 (3 seeds; paper 13.50; 1 failed) |",
        "| count (a=1) | 1 unfinished |  |",
        "| demon |  | 1 timed out |",
        "| Paper's best (quoted) |  | 16.00 (motif) |",
    ]


def test_latex_gives_the_usual_seeds_once_and_keeps_every_other_remark(make_run, tmp_path):
    for seed, score in enumerate([0.1, 0.2, 0.3]):
        make_run(seed=seed, metrics={"test/jaccard": score})
        make_run(seed=seed, metrics={"test/jaccard": score}, data="other")
    make_run("demon", metrics={"test/jaccard": 0.1})
    make_run("demon", seed=1, status="failed")
    table = score_table(load_runs([tmp_path]), "test/jaccard", "scores", "")
    assert table.latex().splitlines()[4:-1] == [
        r"count & 20.00 $\pm$ 10.00 & 20.00 $\pm$ 10.00 \\",
        r"demon &  & 10.00 \\",
        r" &  & {\scriptsize 1 seed} \\",
        r" &  & {\scriptsize 1 failed} \\",
        r"\addlinespace",
        r"\bottomrule",
        r"\multicolumn{3}{l}{{\scriptsize Unless noted: 3 seeds.}} \\",
    ]
    table.rows[1][2] = Entry("10.00")  # it would seem to have three seeds too
    assert "Unless" not in table.latex() and table.latex().count("3 seeds") == 2


def test_of_one_methods_settings_the_best_on_validation_competes(make_run, tmp_path):
    for seed in (0, 1):
        for size, val, test in [(1, 0.5, 0.9), (2, 0.6, 0.4)]:
            make_run("count", [f"hidden={size}"], seed, {"val/jaccard": val, "test/jaccard": test})
        make_run("demon", seed=seed, metrics={"test/jaccard": 0.3})
    runs = load_runs([tmp_path])
    assert score_table(runs, "test/jaccard", "", "").best == {(1, 1)}
    (validation,) = (table for table in _score_tables(runs) if table.name == "validation")
    assert [record["mean"] for record in validation.records] == [50, 60]


def test_text_stays_text():
    texts = ["=1+1", "<script>", "a|b\n# c", "[x](y) *z* $m$", "\udcff"]
    table = ReportTable.of("t", "", [{"text": text, "number": -1.5} for text in texts])
    rows = list(csv.reader(io.StringIO(table.csv())))
    assert rows[1] == ["'=1+1", "-1.5"] and len(rows) == 6
    assert "<script>" not in table.html() and "&lt;script&gt;" in table.html()
    assert [line.split(" | ")[0] for line in table.markdown().splitlines()[3:]] == [
        "| &lt;script&gt;",
        r"| a\|b # c",
        r"| \[x\](y) \*z\* \$m\$",
        "| \ufffd",
    ]


def test_time_outside_the_stages_is_shown(make_run):
    runs = load_runs([make_run(), make_run(seed=1, metrics={"time/train": 4.0, "time/total": 7.0})])
    assert stage_seconds(runs) == {"total": 5.0, "train": 3.0, "other": 2.0}


def test_the_imports_of_a_sweep_are_charged_to_no_method(make_run):
    runs = load_runs([make_run(metrics={"time/import": 6.0, "time/total": 9.0})])
    assert stage_seconds(runs) == {"total": 3.0, "train": 2.0, "other": 1.0}


def test_the_plainest_run_stands_for_a_method_whatever_it_scored(make_run, tmp_path):
    make_run(variant=["a=1"], metrics={"test/jaccard": 1.0})
    make_run(seed=2, metrics={"test/jaccard": 1.0})
    wanted = make_run(seed=1, metrics={"test/jaccard": 0.0})
    make_run(seed=0, status="failed")
    assert plainest(load_runs([tmp_path]))["synthetic"]["count"].folder == wanted


def test_features_are_ranked_by_what_their_absence_costs(make_run, tmp_path):
    def ablate(data, without, score):
        make_run(
            variant=["experiment=feature-ranking", f"model.features.0.without={without}"],
            config={"model": {"features": [{"without": without}]}},
            metrics={"test/jaccard": score},
            data=data,
        )

    for number in range(1, 9):
        ablate("a", [number], 0.5 - number / 100)
        ablate("b", [number], 0.1 if number == 6 else 0.5)
    ablate("a", [], 0.5)
    ablate("c", [1], 0.5)
    notes = []
    _, table = feature_items(load_runs([tmp_path]), notes.append)
    assert [(row[0].text[0], row[1].text) for row in table.rows[:2]] == [
        ("6", "2.00"),
        ("8", "3.00"),
    ]
    assert table.rows[0][2][:2] == ("44.00", "-6.00")
    assert len(notes) == 1 and notes[0].startswith("c:")


def test_budgets_are_compared_only_where_nothing_else_differs(make_run, tmp_path):
    for budget, more in [(100, []), (10, []), (1000, ["model.hidden=8"])]:
        variant, config = [f"sampler.budget={budget}", *more], {"sampler": {"budget": budget}}
        make_run(variant=variant, config=config, metrics={"val/jaccard": budget / 1000})
    runs = load_runs([tmp_path])
    _, table = budget_items(runs, pytest.fail)
    assert [(r["budget"], r["val/jaccard"]) for r in table.records] == [(10, 1.0), (100, 10.0)]
    assert not list(budget_items(runs[1:], pytest.fail))
