from pathlib import Path


def fill_in(name, *answers):
    header, *rows = Path(name).read_text().splitlines()
    filled = (answer + row for answer, row in zip(answers, rows, strict=True))
    Path(name).write_text("\n".join([header, *filled, ""]))
    return rows


def test_from_questions_to_an_expected_precision(shyre):
    assert shyre("ask graph.txt -n 3 -o first.csv --json").json["questions"] == 3
    assert Path("first.csv").read_text().startswith("answer,member_1,member_2")
    first = fill_in("first.csv", "yes", "no", "yes")
    assert not shyre("ask graph.txt -n 2 -o second.csv --answers first.csv").status
    second = fill_in("second.csv", "N", "")
    assert {row.rstrip(",") for row in first}.isdisjoint(row.rstrip(",") for row in second)
    command = "reconstruct graph.txt -o out.txt --answers first.csv --answers second.csv"
    facts = shyre(f"{command} --json").json
    low, high = facts["precision_range"]
    assert low <= facts["expected_precision"] <= high and facts["expected_jaccard"] is None
    assert "precision range" in shyre(command).out
    assert shyre("reconstruct graph.txt -o out.txt --json").json["precision_range"] is None
    assert not shyre("sample graph.txt -n 2 -o samples --answers first.csv").status


def test_mistakes_get_one_line_and_lose_nothing(shyre):
    Path("answers.csv").write_text(text := "answer,member_1,member_2\nperhaps,a,b\n")
    assert shyre("ask graph.txt -o answers.csv --answers answers.csv").refused("is also an input")
    done = shyre("reconstruct graph.txt -o out.txt --answers answers.csv")
    assert done.refused("answers.csv, line 2") and not Path("out.txt").exists()
    assert shyre("ask graph.txt -o questions.txt").refused("a table is written as")
    command = "reconstruct graph.txt -o out.txt --baseline edges --answers answers.csv"
    assert shyre(command).refused("not with --baseline")
    assert Path("answers.csv").read_text() == text


def test_a_graph_with_few_doubts_has_few_questions(shyre):
    Path("path.txt").write_text("a b\nb c\n")
    done = shyre("ask path.txt -o questions.csv --json")
    assert done.json["questions"] == 0 and "no more questions" in done.err
    done = shyre("reconstruct path.txt -o out.txt --answers questions.csv")
    assert not done.status and "no question has an answer yet" in done.err
