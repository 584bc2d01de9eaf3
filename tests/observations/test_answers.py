import csv
import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import shyre
from shyre.datasets.invented_logs import invented_contacts, invented_messages
from shyre.errors import ShyreError
from shyre.files.answers import as_text
from shyre.hypergraphs import Hypergraph
from shyre.interop.answers import as_answers
from shyre.observations import CandidateSettings, Periods
from shyre.observations.answers.correction import _laplace
from shyre.scoring.metrics import scores
from tests.tiny import GRAPH, QUERY

TRUE = set(map(frozenset, QUERY.groups()))
SMALL = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]


def answered(questions, true=TRUE):
    return {group: group in true for group in questions}


def keeps(result, answers):
    found = set(result.directed if result.hypergraph.ends else result.hyperedges)
    return all((group in found) == yes for group, yes in answers.items())


@pytest.mark.parametrize(
    "settings",
    [{}, {"exact_cover": True}, {"noisy": True}, {"sizes": "2-6"}]
    + [{"weights": kind} for kind in ("multiplicity", "repeats", "fractional")],
    ids=str,
)
def test_a_yes_is_in_the_result_and_a_no_never_is(settings):
    graph = QUERY.project(weights=settings.get("weights"))
    answers = answered(shyre.ask(graph, 30, **settings))
    result = shyre.reconstruct(graph, answers=answers, **settings)
    assert 0 < sum(answers.values()) < len(answers) == 30 and keeps(result, answers)
    assert 0 < result.precision.low < result.expected_precision < result.precision.high <= 1
    assert result.precision_3plus and not result.trust_expected_jaccard
    for groups in shyre.sample(graph, 3, answers=answers, **settings):
        found = set(map(frozenset, groups.groups()))
        assert all((group in found) == yes for group, yes in answers.items())


def test_a_second_round_has_new_questions():
    first = shyre.ask(GRAPH, 40)
    assert first == shyre.ask(GRAPH, 40) and len(set(first)) == 40
    assert set(first).isdisjoint(shyre.ask(GRAPH, 40, answers=answered(first)))


def test_answers_repair_a_model_that_mistakes_the_domain():
    truth = invented_contacts(np.random.default_rng(4)).distinct()
    graph, true = truth.project(), set(map(frozenset, truth.groups()))
    before = shyre.reconstruct(graph, model="coauthorship")
    answers = answered(shyre.ask(graph, model="coauthorship"), true)
    after = shyre.reconstruct(graph, model="coauthorship", answers=answers)
    assert scores(after, truth)["jaccard"] > scores(before, truth)["jaccard"] + 0.04


def test_the_range_of_the_precision_mostly_holds():
    held = []
    for seed in range(5):
        truth = invented_messages(np.random.default_rng(seed)).distinct()
        graph, true = truth.project(), set(map(frozenset, truth.groups()))
        result = shyre.reconstruct(graph, answers=answered(shyre.ask(graph), true))
        low, high = result.precision_range
        held.append(low < scores(result, truth)["precision"] < high < low + 0.35)
    assert sum(held) >= 4


def test_the_fit_is_the_peak_of_the_posterior():
    rng = np.random.default_rng(0)
    traits, offsets, yes = rng.normal(size=(60, 3)), rng.normal(size=60), rng.random(60) < 0.7
    weights, covariance, _ = _laplace(traits, offsets, yes, 1.5)
    gradient = (yes - expit(offsets + traits @ weights)) @ traits - weights / 1.5**2
    assert np.abs(gradient).max() < 1e-8 and 0 < covariance.diagonal().max() < 1.5**2


def test_yeses_alone_correct_nothing(notes):
    yeses = {group: True for group, yes in answered(shyre.ask(GRAPH, 80)).items() if yes}
    result = shyre.reconstruct(GRAPH, answers=yeses)
    assert (
        keeps(result, yeses) and result.precision is None and "every answer is a yes" in notes.text
    )


def test_a_group_of_the_users_own_is_taken_even_if_it_was_no_candidate():
    result = shyre.reconstruct(nx.complete_graph(30), answers=[(range(3, 20), "y")])
    assert frozenset(range(3, 20)) in result.hyperedges


@pytest.mark.parametrize("projection", ["star", "biclique"])
def test_directed_groups_keep_their_roles_through_the_table(projection, tmp_path):
    arrows = [(u, v) for u in "ab" for v in "xyz"] + [("c", "x"), ("x", "a")]
    questions = shyre.ask(arrows, 4, projection=projection)
    answers = dict(zip(questions, [True, False, False, True], strict=True))
    table = questions.to_pandas().assign(answer=list(answers.values()))
    table.to_csv(tmp_path / "answers.csv", index=False)
    assert {"tail_1", "head_1"} <= set(table)
    for given in (answers, table, tmp_path / "answers.csv"):
        assert keeps(shyre.reconstruct(arrows, projection=projection, answers=given), answers)
    with pytest.raises(ShyreError, match="row 1: this yes cannot be a group, as it lacks an arrow"):
        shyre.reconstruct(arrows, projection=projection, answers={(("c",), ("y",)): 1})


def timed_graph():
    days = np.datetime64("2031-03-01") + np.array([0, 0, 1, 1, 1, 14])
    events = replace(Hypergraph.of(["abc", "cd", "ab", "bc", "ac", "abc"]), times=days)
    return CandidateSettings(observations=[Periods()]).observed.graph_of(events)


@pytest.mark.parametrize("day", ["2031-03-15", "3/15/2031", "15.03.2031", "2031-03-15 00:00"])
def test_an_answer_is_about_its_period(day):
    answers = [(set("abc"), "no", day), (set("abc"), "yes", day.replace("15", "01"))]
    events = shyre.reconstruct(timed_graph(), answers=answers).events
    days = [str(t)[:10] for t, g in zip(events.times, events.groups(), strict=True) if len(g) == 3]
    assert "2031-03-01" in days and "2031-03-15" not in days


def test_a_no_with_no_time_holds_in_every_period_and_questions_have_theirs():
    result = shyre.reconstruct(timed_graph(), answers=[(set("abc"), False)])
    assert max(map(len, result.hyperedges)) == 2 and result.edges_explained == 1
    questions = shyre.ask(timed_graph(), 5)
    assert list(questions.to_pandas())[:3] == ["answer", "time", "member_1"]
    rows = zip(questions, [False] + [None] * 4, questions.times, strict=True)
    assert shyre.reconstruct(timed_graph(), answers=rows).precision


HEADER = "answer,member_1,member_2,member_3\n"


def from_table(text, tmp_path, graph=SMALL, **settings):
    (tmp_path / "answers.csv").write_text(text, "utf-8")
    return shyre.reconstruct(graph, answers=tmp_path / "answers.csv", **settings)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "No,a,b,c\nYES,a,b,\n,b,c,\n",
        HEADER + " n ,c,b,a\ny,b,,a\n,,,\n",
        HEADER.replace(",", ";") + "FALSE;a;b;c\r\nTrue;a;b;\r\n",
        "Member 1,member_2,member_3,Answer,note\na,b,c,0,asked Ann\na,b,,1,\n",
        "answer,member_1,member_2\n1,a,b\n" + HEADER + "0,a,b,c\n0,a,d\n1,b,a\n",
        "answer,member_1,member_2\n1,a,b\n0,a,b,c\n",
    ],
)
def test_tables_as_people_fill_them_in(text, tmp_path):
    assert set(from_table(text, tmp_path).hyperedges) == set(map(frozenset, SMALL))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("maybe,a,b\n", "line 2: the answer 'maybe' cannot be read"),
        ("yes,a,b\n,a,c\nno,b,a\n", "line 4: this group has the opposite answer on line 2"),
        ("no,a,b\nno,a,e\n", "line 3: 'e' is no node of the graph"),
        ("yes,a,d\n", "line 2: this yes cannot be a group, as two of its members have no edge"),
        ("yes,,\n", "line 2: has an answer, but no whole group"),
        ("yes,a,a\n", "line 2: names 'a' twice"),
    ],
)
def test_a_bad_row_is_named(rows, cause, tmp_path):
    with pytest.raises(ShyreError, match=f"answers.csv, {cause}"):
        from_table(HEADER + rows, tmp_path)


def test_what_else_an_answer_can_conflict_with(tmp_path):
    with pytest.raises(ShyreError, match="line 1: needs a header"):
        from_table("yes,a,b\n", tmp_path)
    with pytest.raises(ShyreError, match="line 2: this no is one of the known groups"):
        from_table(HEADER + "no,a,b\n", tmp_path, known=[("a", "b")])
    with pytest.raises(ShyreError, match="line 2: this yes cannot be a group under --sizes"):
        from_table(HEADER + "yes,a,b,c\n", tmp_path, sizes="-2")
    with pytest.raises(ShyreError, match="row 1: the time '2031-05-05' is in none"):
        shyre.reconstruct(timed_graph(), answers=[(set("ab"), "no", "2031-05-05")])


def test_noes_that_leave_an_edge_bare_get_a_warning(tmp_path, notes):
    result = from_table(HEADER + "no,c,d\n", tmp_path)
    assert frozenset("cd") not in result.hyperedges
    assert "no group that could cover 1 of the edges" in notes.text


def as_a_spreadsheet_saves(text):
    """Numbers lose their spelling, and formulas are run."""

    def cell(value):
        try:
            return f"{float(value):g}"
        except ValueError:
            return "#NAME?" if value[:1] in tuple("=+@") else value

    out = io.StringIO()
    csv.writer(out).writerows(map(cell, row) for row in csv.reader(text.splitlines()))
    return out.getvalue()


def test_labels_come_back_unchanged_from_a_spreadsheet(tmp_path):
    labels = ["007", "7", "1e3", "1.50", "=1+1", "'=1+1", "'x", "@me", "123456789012345", "Zoë, A."]
    graph = [(u, v) for i, u in enumerate(labels) for v in labels[i + 1 : i + 3]]
    (questions := shyre.ask(graph, 100)).save(tmp_path / "questions.csv")
    head, *rows = (tmp_path / "questions.csv").read_text("utf-8-sig").splitlines()
    answers = {group: len(group) == 2 for group in questions}
    rows = [str(int(yes)) + row for yes, row in zip(answers.values(), rows, strict=True)]
    saved = as_a_spreadsheet_saves("\n".join([head, *rows]))
    assert set().union(*questions) == set(labels) and "#NAME" not in saved
    assert keeps(from_table(saved, tmp_path, graph), answers)


@pytest.mark.parametrize("label", ["1/2", "3-4", "MARCH1", "2 May", "TRUE", "50%", "1,000", "-a"])
def test_what_a_spreadsheet_would_turn_into_something_else_is_guarded(label):
    assert as_text(label) == f"'{label}" and as_text("Mary") == "Mary" and as_text("3rd") == "3rd"


def test_numbers_as_labels_survive_pandas(tmp_path):
    graph = [(1, 2), (2, 3), (1, 3), (3, 4)]
    shyre.ask(graph, 4).save(tmp_path / "questions.csv")
    table = pd.read_csv(tmp_path / "questions.csv")
    table.assign(answer=table.member_3.isna()).to_csv(tmp_path / "answers.csv", index=False)
    assert len(shyre.reconstruct(graph, answers=tmp_path / "answers.csv")) == 4


def test_the_no_of_a_large_clique_makes_none_of_its_parts_sure():
    """Its edges may lie in groups that are no candidates."""
    graph = nx.complete_graph(30)
    graph.remove_edges_from([(0, 1), (2, 3)])
    largest = dict.fromkeys(map(frozenset, nx.find_cliques(graph)), False)
    assert shyre.reconstruct(graph, answers=largest).probabilities.max(initial=0) < 0.99


def test_members_go_by_the_numbers_of_their_columns(tmp_path):
    (tmp_path / "a.csv").write_text("member_10,member_2,answer,member_1\nc,b,yes,a\n")
    assert as_answers(tmp_path / "a.csv")[0].sides == (["a", "b", "c"],)
