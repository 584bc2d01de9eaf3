from pathlib import Path

import pytest


@pytest.mark.parametrize("kind", ["multiplicity", "repeats", "fractional"])
def test_there_and_back_with_node_counts(shyre, kind):
    Path("groups.txt").write_text("a b c d\na b\nd e\ne\nf\n")
    assert shyre(f"project groups.txt -o g.txt --weights {kind} --node-counts n.csv").status == 0
    facts = shyre(f"reconstruct g.txt -o out.csv --weights {kind} --node-counts n.csv --json").json
    assert facts["weights_met"] == facts["node_counts_met"] == 1
    assert shyre("evaluate out.csv groups.txt --json").json["jaccard"] == 1


def test_unread_weights_are_named_with_their_flag(shyre):
    shyre("project groups.txt -o g.csv --weights fractional")
    assert "look like fractional counts, which --weights fractional" in shyre("info g.csv").err
    outcome = shyre("reconstruct g.csv -o out.txt --multiplicity")
    assert outcome.refused("line 2") and "--weights fractional" in outcome.err


def test_a_diagonal_serves_as_node_counts(shyre):
    Path("m.csv").write_text(",a,b,c\na,3,1,0\nb,1,2,1\nc,0,1,1\n")
    Path("g.txt").write_text("a b 1\nb c 1\n")
    Path("n.csv").write_text("count,year,author\n3,1,a\n2,1,b\n1,1,c\n")
    for graph in ("m.csv", *(f"g.txt --columns 1,2,3 --node-counts {n}.csv" for n in "mn")):
        assert shyre(f"reconstruct {graph} -o out.txt --repeats --json").json["only_fit"]
        assert sorted(Path("out.txt").read_text().splitlines()) == ["a", "a", "a b", "b c"]


@pytest.mark.parametrize(
    ("counts", "flags", "cause"),
    [
        ("a,1\n", "--multiplicity", "n.csv: has no count for the graph's node 'b'"),
        ("a,1\nb,-1\n", "--multiplicity", "n.csv, line 2: the count '-1' is negative"),
        ("a,1\nb,1.5\n", "--multiplicity", "n.csv, line 2"),
        ("a,1\nb,1\na,2\n", "--multiplicity", "line 3: the node 'a' is listed twice"),
        ("a,1\nb,1\n", "", "node counts go with the weights"),
        ("a,1\nb,1\n", "--weights confidence", "node counts go with the weights"),
        ("a,1\nb,1\n", "--weights fractional --model general", "is a model for graphs without"),
        (
            "a,1\nb,1\n",
            "--weights fractional --noisy",
            "no bundled model is for noisy graphs with fractional",
        ),
    ],
)
def test_refusals(shyre, counts, flags, cause):
    Path("g.csv").write_text("from,to,weight\na,b,1\n")
    Path("n.csv").write_text(counts)
    assert shyre(f"reconstruct g.csv -o out.txt --node-counts n.csv {flags}").refused(cause)
    assert not Path("out.txt").exists()
