import gzip

import pytest

from shyre.errors import FileError
from shyre.files import read_hypergraph


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1 2 3\n3\n", {}),
        ("1,2,2,3,\n,,,\n3,,,\n", {}),
        ("Groups of 2020\n1\t2\t3\n\n3\n", {}),
        ("member 1;member 2;member 3\n1;2;3\n3;;\n", {}),
        ("group,member\nz,1\ny,3\nz,2\nz,3\n", {}),
        ("Authors\nauthor_id,year,paper_id\n1,2001,1\n2,2001,1\n3,2001,1\n3,2002,0\n", {}),
        ("% bip unweighted\n1 1\n2 1\n3 1\n3 2\n", {}),
        ("1 1\n1 2\n1 3\n2 3\n", {"format": "memberships"}),
        ("wer,wo\n1,x\n2,x\n3,x\n3,y\n", {"columns": "wo,wer"}),
    ],
)
def test_one_hypergraph_in_many_spellings(save, groups, text, options):
    assert groups(read_hypergraph(save(text), **options)) == [{"1", "2", "3"}, {"3"}]


def test_two_bare_columns_are_pairs_with_a_word_on_memberships(save, groups, notes):
    assert groups(read_hypergraph(save("1 2\n2 3\n"))) == [{"1", "2"}, {"2", "3"}]
    assert "--format memberships" in notes.text and "WARNING" not in notes.text
    read_hypergraph(save("x a\nx b\ny a\n"))
    assert "WARNING" in notes.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("wer,wo\n1,2\n2,2\n", "--format memberships"),
        ("source,target,weight\na,b,2\n", "unclear what the columns"),
        ("group,member\nx,\n", "line 2: the node is missing"),
        ("group member\nx node one\n", "line 2: has more than 2 fields"),
        ("hyperedge,node,count\n1,a,2\n1,b,3\n", "line 3: the count '3' differs"),
        ("hyperedge,node,probability\n1,a,2\n", "not between 0 and 1"),
        ("graph [ ]", "holds a graph"),
        ('{"incidences": [], "incidences": []}', "a field twice"),
        ('{"incidences": [{"edge": 1, "node": true}]}', "a string or an integer"),
        ('{"incidences":\n[', "line 2: is not valid JSON"),
    ],
)
def test_refusals(save, text, cause):
    with pytest.raises(FileError, match=cause):
        read_hypergraph(save(text))


@pytest.fixture
def triple(save):
    return [
        save("2\n1\n2\n", "x-nverts.txt"),
        save(gzip.compress(b"07\n7\n7\n7\n07\n"), "x-simplices.txt.gz"),
        save(f"{2**62 + 1}\n5\n-1\n", "x-times.txt"),
    ]


def test_triple_by_any_file_or_its_folder(triple, groups):
    for path in [*triple, triple[0].parent]:
        hypergraph = read_hypergraph(path)
        assert groups(hypergraph) == [{"07", "7"}, {"7"}, {"07", "7"}]
        assert hypergraph.times.tolist() == [2**62 + 1, 5, -1]
    triple[2].unlink()
    assert read_hypergraph(triple[0]).times is None


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [(0, "2\n2\n2\n", "adds up to 6"), (0, "5\n0\n0\n", "is zero"), (2, "1\n", "for 3 hyperedges")],
)
def test_triple_that_does_not_fit(triple, part, text, cause):
    triple[part].write_text(text)
    with pytest.raises(FileError, match=cause):
        read_hypergraph(triple[1])


def test_triple_with_a_file_missing(save):
    with pytest.raises(FileError, match="needs x-simplices"):
        read_hypergraph(save("1\n", "x-nverts.txt"))
    with pytest.raises(FileError, match="no nverts file"):
        read_hypergraph(save("1\n" * 200, "y-simplices.txt"))
