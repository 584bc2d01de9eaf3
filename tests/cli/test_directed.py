"""The commands on directed groups."""

from pathlib import Path

import pytest

from shyre import read_hypergraph
from shyre.hypergraphs.directed import directed_groups


@pytest.mark.parametrize(
    ("name", "messages"),
    [
        ("email-Eu-dept1/email-Eu-core-temporal-Dept1.txt", 35_000),
        ("enron-mail/enron_hypergraph_annotated.json", 9000),
    ],
)
def test_a_real_mail_log_needs_no_flag(shyre, data_dir, name, messages):
    done = shyre("reconstruct -o mails.csv --events events.csv --json", data_dir / name)
    assert done.json["events"] > messages and "found as a star" in done.err
    assert Path("mails.csv").read_text().splitlines()[0].endswith(",first,last,role")
    assert shyre("evaluate events.csv --json", data_dir / name).json["jaccard"] > 0.99


def test_from_paths_to_a_model_and_back(shyre):
    Path("paths.txt").write_text("".join(f"a{i} b{i} c{i}\n" for i in range(200)))
    assert shyre("split paths.txt --projection line -o halves").status == 0
    assert shyre("fit halves/train.txt --projection line --head count -o m.shyre").status == 0
    assert shyre("info m.shyre --json").json["projection"] == "line"
    assert shyre("project halves/test.txt --projection line -o arrows.csv").status == 0
    for method in ("--model m.shyre", "--baseline greedy-split --projection line"):
        assert shyre(f"reconstruct arrows.csv {method} -o found.csv").status == 0
        assert shyre("evaluate found.csv halves/test.txt --json").json["jaccard"] == 1
    assert Path("found.csv").read_text().splitlines()[0].endswith(",position")
    assert shyre("sample arrows.csv --model m.shyre -n 1 -o drawn").status == 0
    drawn = directed_groups(read_hypergraph("drawn/sample-01.txt", projection="auto"))
    assert sum(len(line) == 3 for line in drawn) > 90


def test_a_directed_graph_gets_a_note_that_names_the_flag(shyre):
    Path("g.dot").write_text("digraph { a -> b; a -> c }")
    assert "--projection star, biclique or line" in shyre("reconstruct g.dot -o found.csv").err
    done = shyre("reconstruct g.dot --projection star -o found.csv")
    assert "without times" in done.err and "undirected" not in done.err


def test_scores_need_roles_on_both_sides(shyre):
    Path("found.txt").write_text("a -> b\nd -> c\n")
    Path("true.txt").write_text("a -> b\nc -> d\n")
    Path("plain.txt").write_text("a b\nc d\n")
    assert shyre("evaluate found.txt true.txt --json").json["precision"] == 0.5
    assert shyre("evaluate found.txt true.txt --json --projection clique").json["precision"] == 1
    for files in ("found.txt plain.txt", "plain.txt found.txt"):
        done = shyre(f"evaluate {files} --json")
        assert done.json["precision"] == 1 and "plain sets" in done.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "fit groups.txt --projection star -o m",
            "groups.txt: --projection star needs groups with roles",
        ),
        ("fit two.txt --projection star -o m", "two.txt: group 1 has the tails 'a' and 'b'"),
        ("fit odd.csv --projection star -o m", "the role 'chair' is neither tail nor head"),
        ("fit two.txt --projection biclique --noisy -o m", "cannot combine"),
        (
            "project two.txt --projection biclique --missing 0.1 -o g.csv",
            "no other weights or noise",
        ),
        ("reconstruct graph.txt --projection ring -o f.csv", "--projection is one of"),
        ("reconstruct graph.txt --projection star --known groups.txt -o f.csv", "groups.txt: "),
        (
            "reconstruct graph.txt --projection star --baseline demon -o f.csv",
            "for undirected groups",
        ),
    ],
)
def test_bad_input_gets_one_line(shyre, line, cause):
    Path("two.txt").write_text("a b -> c\n")
    Path("odd.csv").write_text("group,node,role\n1,a,tail\n1,b,chair\n")
    assert shyre(line).refused(cause)


def test_info_counts_arrows_and_directed_groups(shyre):
    Path("two.txt").write_text("a -> b\nb -> a\n")
    assert shyre("project two.txt --projection star -o g.csv").status == 0
    for flag, count in (("", 1), ("--projection star", 2)):
        assert shyre(f"info g.csv --json {flag}").json["edges"] == count
        facts = shyre(f"info two.txt --as hypergraph --json {flag}").json
        assert (facts["nodes"], facts["hyperedges"]) == (2, count)
