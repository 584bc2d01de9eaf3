import pytest

from shyre.errors import FileError, ShyreError
from shyre.files import guess_kind, read_graph

WEIGHTED = {("a", "b"): 2, ("b", "c"): 1, ("a", "c"): 5}


@pytest.mark.parametrize(
    "text",
    [
        "a b 2\nb c 1\na c 5\n",
        "  a   b\t2.0\n\nb c 1.0\n% note\na c 5e0",
        "a b 2,0\nb c 1,0\na c 5,0\n",
        "a, b, 2\nb, c, 1\na, c, 5\n",
        "a|b|2\nb|c|1\na|c|5\n",
        "a;b;2,00;\n;;;\nb;c;1,00;\na;c;5,00;\n",
        '"a","b","2"\n"b","c","1"\n"a","c","5"\n',
        "sep=;\nfrom;to;count\na;b;2\nb;c;1\na;c;5\n",
        "My network,,\n,,\nfrom,to,count\na,b,2\nb,c,1\na,c,5\n",
        "Edges of the network, May\nsource target weight\na b 2\nb c 1\na c 5\n",
        "```csv\nfrom,to,count\na,b,2\nb,c,1\na,c,5\n```\n",
        "Nodes,,Values\nfrom,to,count\na,b,2\nb,c,1\na,c,5\n",
        "Our report,,\n,,\na,b,2\nb,c,1\na,c,5\n",
        "wer,wen,wie oft\na,b,2\nb,c,1\na,c,5\n",
        "weight,target,source\n2,a,b\n1,b,c\n5,a,c\n",
        ",source,target,weight\n0,a,b,2\n1,b,c,1\n2,a,c,5\n",
        'Source,Target,Type,Label,Weight\na,b,Undirected,"x,\n#y",2\nb,c,Undirected,,1\na,c,,,5\n',
        "# source, target, weight\na,b,2\nb,c,1\na,c,5\n",
        "#node1\tnode2\tscore\tcount\na\tb\t.9\t2\nb\tc\t.8\t1\na\tc\t.7\t5\n",
        "protein1 protein2 n\na b 2\nb a 2\nb c 1\nc b 1\na c 5\nc a 5\n",
        "% sym posweighted\n% 3 3 3\na b 2 99\nb c 1 99\na c 5 99\n",
        "a b {'weight': 2, 'kind': 'x y'}\nb c {'weight': 1}\na c {'weight': 5}\n",
        "a b\n" * 2 + "b c\n" + "a c\n" * 3 + "c a\n" * 2,
    ],
)
def test_one_graph_in_many_spellings(save, edges, text):
    assert edges(read_graph(save(text), multiplicity=True)) == WEIGHTED
    graph = read_graph(save(text))
    assert edges(graph) == dict.fromkeys(WEIGHTED) and graph.n_nodes == 3


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("x y z\n9 a b\n", {"columns": "y,Z"}, {("a", "b")}),
        ("9 a b\n", {"columns": "2,3"}, {("a", "b")}),
        ("wer wen\na b\n", {"header": True}, {("a", "b")}),
        ("from to\na b\n", {"header": False}, {("from", "to"), ("a", "b")}),
        ("a:b c\n", {"separator": ":"}, {("a", "b c")}),
        ("a,1 b,2\n", {"separator": "space"}, {("a,1", "b,2")}),
        ("<graphml b\n", {"format": "edgelist"}, {("<graphml", "b")}),
        ("node1 node2\nnode3 node4\n", {}, {("node1", "node2"), ("node3", "node4")}),
        ("i j\nk l\n", {}, {("i", "j"), ("k", "l")}),
        ("t i j\n20 1 2\n", {}, {("1", "2")}),
        ("x, A\ty, B\n", {}, {("x, A", "y, B")}),
        ("1\t2\n2 3\n3\t4\n", {}, {("1", "2"), ("2", "3"), ("3", "4")}),
        ("x,2\n2,3\n3,4\n", {}, {("2", "x"), ("2", "3"), ("3", "4")}),
        ("A title\n\nwer,wen\na,b\n", {"header": True}, {("a", "b")}),
        ("A title\n\n1,2\n2,3\n", {}, {("1", "2"), ("2", "3")}),
    ],
)
def test_options_and_labels_like_names(save, edges, text, options, expected):
    assert set(edges(read_graph(save(text), **options))) == expected


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("20 15 95\n", "column 3 as the weight; --columns"),
        ("from,to,weight\na,b,0.5\n", "only if they were measured, use --weights confidence"),
        ("a b\na b\n", "count once; --weights repeats"),
        ("wer,wen\na,b\nb,c\n", "use --header"),
        ("from,to,weight\na,,2\n", "1 row with one end as a node that is alone, first on line 2"),
        ("wer,wen\n1,2\n2,3\n", "--no-header"),
        ("a b,c d\ne f,a b\n", "--separator"),
        ("from,to\n#a,b\nb,c\n", "skipped 1 line starting with #"),
        ("from,to\na,b\nfrom,to\n", "'from' is also a node, on line 3"),
        ("start end\nend a\n", "--no-header"),
        ("1 2\n3 4\n5 6\nTotal 3\n", "'Total' on line 4"),
        ("0,1\na,b\nb,c\n", "is not read as data; --no-header"),
        ("from,to\na b,c\na\xa0b,d\n", "look alike"),
        ("from,to\nalder,birch\nAlder.,birch\n", "'alder' and 'Alder.' look alike"),
        ("from,to,date\na,b,47920\n", "--time-format serial"),
        ("1.0,2.0\n2,3.0\n", "'2.0' and '2' look alike"),
        ("Source,Target,Type\na,b,Directed\n", "read as undirected"),
    ],
)
def test_what_was_assumed_is_said(save, notes, text, note):
    read_graph(save(text))
    assert note in notes.text


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("7 1 2\n8 2 3\n9 1 3\n", {}, "--columns 2,3"),
        ("a likes b\nb likes c\n", {}, "--columns 1,3"),
        ("a b\nb c\nnode one c\n", {}, "line 3: has 3 fields where 2"),
        ("from,to\na,b,c\n", {}, "line 2: has 3 fields"),
        ("from,to,weight\n,,2\n", {}, "line 2: has no node in 'from' and 'to'"),
        ('a,b\n"c,d\ne,f\n', {}, "line 2: a quoted field is not closed"),
        ("a:b\nb:c\n", {}, "--separator"),
        ("(1, 2) x)\n(2, 3) x)\n", {}, "in brackets"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n", {"format": "edgelist"}, "adjacency matrix"),
        ("% bip unweighted\n1 1\n", {}, "memberships"),
        ("paper,author\n1,1\n", {}, "memberships"),
        ('{"incidences": []}', {}, "hypergraph format"),
        ("# nothing\n", {}, "no rows"),
        ("a b\n", {"columns": "2,3"}, "columns 1 to 2"),
        ("a b\n", {"columns": "1,1"}, "twice"),
        ("a b\n", {"columns": "x,y"}, "no single column 'x'"),
        ("a b\n", {"columns": "1"}, "two or three"),
        ("a b\n", {"separator": "ab"}, "one character"),
        ("a b\n", {"format": "hif"}, "--format is one of"),
        ("*Vertices 1\n", {"columns": "1,2"}, "do not apply"),
    ],
)
def test_refusals(save, text, options, cause):
    with pytest.raises(ShyreError, match=cause):
        read_graph(save(text), **options)


@pytest.mark.parametrize(
    ("rows", "weight"),
    [
        ("a,b,3\nb,a,3", 3),
        ("a,b,3\nb,a,4", 7),
        ("a,b,3\na,b,3", 6),
        ("a,b,3\nb,a,3\nb,c,1", 3),
        ("a,b,1\na,b,1\nb,a,1\nb,a,1", 2),
        ("a,b,1\na,b,1\nb,a,1\nb,a,1\nb,c,1", 4),
        ("a,b,2.000\na,a,-1.000", 2),
    ],
)
def test_counts(save, edges, rows, weight):
    assert edges(read_graph(save(f"from,to,count\n{rows}"), multiplicity=True))["a", "b"] == weight


@pytest.mark.parametrize(
    ("weight", "cause"),
    [
        ("0.5", "is a fraction"),
        ("-2", "is negative"),
        ("nan", "not a number"),
        ("1e999", "not a number"),
        ("", "is missing"),
        ("1,000", "thousands separator"),
        ("1.234", "thousands separator"),
        ("1e12", "over the limit"),
    ],
)
def test_weights_that_are_not_counts(save, weight, cause):
    with pytest.raises(FileError, match=f"line 3: the weight .*{cause}"):
        read_graph(save(f"from;to;weight\na;b;1\nb;c;{weight}\n"), multiplicity=True)


def test_times_are_not_taken_for_counts(save):
    path = save("1 2 1082040961\n1 2 1082155839\n2 3 1082155840\n")
    for columns in (None, "1,2"):
        assert read_graph(path, multiplicity=True, columns=columns).weights.tolist() == [2, 1]
    with pytest.raises(FileError, match="looks like times"):
        read_graph(save("1 2 10000000\n2 3 70000000\n"), multiplicity=True)


@pytest.mark.parametrize(
    ("text", "kind", "guessed"),
    [
        ("from,to\na,b\n", "graph", False),
        ("group,member\na,b\n", "hypergraph", False),
        ("1 2\n2 3\n4\n", "graph", True),
        ("1 2\n2 3 4\n", "hypergraph", True),
    ],
)
def test_guess_kind(save, notes, text, kind, guessed):
    assert guess_kind(save(text)) == kind
    assert ("--as" in notes.text) == guessed


@pytest.mark.parametrize(
    ("header", "warned"),
    [("target,weight", True), ("node,count", True), ("v,w", False), ("from,to", False)],
)
def test_a_column_of_weights_is_no_end_of_an_edge_without_a_warning(save, notes, header, warned):
    assert read_graph(save(f"{header}\n7,5\n8,9\n"), header=True).n_edges == 2
    assert ("this file is no edge list" in notes.text) == warned
