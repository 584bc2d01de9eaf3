"""Other spellings of each kind of export."""

import json

import networkx as nx
import numpy as np
import pytest

from shyre.errors import FileError
from shyre.files import guess_kind, read_graph, read_hypergraph, write_hypergraph
from shyre.hypergraphs import Hypergraph

EDGES = {("ant", "bee"): 2, ("ant", "cat"): 1, ("bee", "cat"): 3}
GROUPS = [{"ant", "bee", "cat"}, {"cat", "dog"}, {"ant", "dog"}]
TWO_MODES = Hypergraph.of(map(sorted, GROUPS))


def rows(pattern, start="", end=""):
    return start + "".join(pattern.format(*pair, w) + "\n" for pair, w in EDGES.items()) + end


WEIGHTED = {
    "zeros.txt": rows("{} {} {}", end="ant dog 0.0\n"),
    "zeros.gml": "\n".join(
        nx.generate_gml(
            nx.Graph([(*p, {"weight": w}) for p, w in {**EDGES, ("ant", "dog"): 0}.items()])
        )
    ),
    "items.txt": rows("(('{}', '{}'), {})"),
    "triples.txt": rows("('{}', '{}', {})"),
    "colons.txt": rows('("{}", "{}"): {},'),
    "numpy.txt": rows("(np.str_('{}'), np.str_('{}')) np.int64({})"),
    "data.txt": rows("('{}', '{}', {{'weight': {}}})"),
    "sets.csv": rows("\"frozenset({{'{}', '{}'}})\",{}", "pair,count\n"),
    "quoted.csv": rows("\"('{}', '{}')\",\"{}\""),
    "counter.txt": f"Counter({EDGES})",
    "list.txt": str(list(EDGES.items())),
    "cytoscape.tsv": rows("{} (interacts with) {}\t{}", "name\tweight\n"),
    "merged.csv": rows("{},{},{}", "author_x,author_y,n\n"),
    "records.json": json.dumps([{"Gene A": u, "Gene B": v, "n": w} for (u, v), w in EDGES.items()]),
    "kumu.json": json.dumps(
        {
            "connections": [
                {"from": u, "to": v, "attributes": {"weight": w}} for (u, v), w in EDGES.items()
            ]
        }
    ),
    "ids.gdf": "nodedef>name INT,label VARCHAR\n1,'ant'\n2,'bee'\n3,'cat'\n"
    "edgedef>node1 INT,node2 INT,weight DOUBLE\n1,2,2\n1,3,1\n2,3,3\n",
    "tgf.txt": "1 ant\n2 bee\n3 cat\n#\n1 2 2\n1 3 1\n2 3 3\n",
    "multiline.txt": "ant 2\nbee {'weight': 2}\ncat {'weight': 1}\n"
    "bee 1\ncat {'weight': 3}\ncat 0\n",
    "cases.txt": "dl n 3 format = edgelist1\nlabels embedded\ndata:\n"
    "ant bee 2\nANT cat 1\nBee Cat 3\n",
    "scoped.dot": "graph { edge [weight=3] { edge [weight=2] ant -- bee } "
    "bee -- cat ant -- cat [weight=1] }",
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_graphs(save, edges, name):
    path = save(WEIGHTED[name], name)
    assert edges(read_graph(path, weights="repeats")) == EDGES and guess_kind(path) == "graph"
    assert edges(read_graph(path)).keys() == EDGES.keys()


LISTED = {
    "none.csv": "ant,bee,cat\ncat,dog,None\nant,dog,None\n",
    "nan.txt": "ant bee cat\ncat dog NaN\nant dog NaN\n",
    "authors.csv": "Title,Author 1,Author 2,Author 3\nA,ant,bee,cat\nB,cat,dog,\nC,ant,dog,\n",
    "titled.tsv": "Mine\n\n#id\tmembers\n1\tant|bee|cat\n2\tcat|dog\n3\tant|dog\n",
    "sets.txt": "{'ant', 'bee', 'cat'}\n{'cat', 'dog'}\n{'ant', 'dog'}\n",
    "lines.jsonl": '["ant", "bee", "cat"]\n["cat", "dog"]\n["ant", "dog"]\n',
    "bare.txt": "(ant, bee, cat)\n(cat, dog)\n(ant, dog)\n",
    "units.csv": "who,a,b,c\nname,y/n,y/n,y/n\nant,1,0,1\nbee,1,0,0\ncat,1,1,0\ndog,0,1,1\n",
    "edges.dl": "dl nr=4 nc=3 format=edgelist2\nlabels embedded\ndata:\n"
    "ant x\nbee x\ncat x\ncat y\ndog y\nant z\ndog z\n",
    "framed.dl": "dl nr = 4, nc = 3\nrow labels embedded\ncol labels embedded\ndata:\n"
    "x y z\nant 1 0 1\nbee 1 0 0\ncat 1 1 0\ndog 0 1 1\n",
    "scopus.txt": "Scopus\nEXPORT DATE: today\n\n"
    + "".join("TY  - JOUR\n" + "".join(f"A1  - {n}\n" for n in g) + "ER  -\n" for g in GROUPS),
    "bib.txt": "% mine\n"
    + "".join(f'@Book{{same,\n AUTHOR = "{" AND ".join(g)} and others"}}\n' for g in GROUPS),
}


@pytest.mark.parametrize("name", LISTED)
def test_hypergraphs(save, groups, name):
    path = save(LISTED[name], name)
    assert groups(read_hypergraph(path)) == GROUPS and guess_kind(path) == "hypergraph"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# posts\n#a b, #c\n#c\nd, #a b\n", [{"#a b", "#c"}, {"#c"}, {"d", "#a b"}]),
        ("#note on this\na b\nb c d\n", [{"a", "b"}, {"b", "c", "d"}]),
        ("Lee, K., Ruiz, J.-M.\nLee, K.\n", [{"Lee, K.", "Ruiz, J.-M."}, {"Lee, K."}]),
        (
            "Lee, Kim; Ito, Aki\nRuiz, Ana\nLee, Kim\n",
            [{"Lee, Kim", "Ito, Aki"}, {"Ruiz, Ana"}, {"Lee, Kim"}],
        ),
        ("EU NA AS\nNA SA AF\n", [{"EU", "NA", "AS"}, {"NA", "SA", "AF"}]),
        ('"C:\\",b\nb,c\n', [{"C:\\", "b"}, {"b", "c"}]),
        ("['it\\'s', \"a, b\"]\n['c']\n", [{"it's", "a, b"}, {"c"}]),
        (
            '@misc{a, author={M{\\"u}ller, T. and {Smith and Sons}}}',
            [{"Müller, T.", "Smith and Sons"}],
        ),
    ],
)
def test_labels_stay_whole(save, groups, text, expected):
    assert groups(read_hypergraph(save(text))) == expected


@pytest.mark.parametrize("name", ["out.txt", "out.csv", "out.tsv", "out.graphml"])
def test_such_labels_come_back_from_what_is_written(tmp_path, groups, name):
    for odd in (["a", "b", "NA"], ["#a", "#b", "#c"], ["A.", "B., C.", '\\"'], ["(a", "1", "b)"]):
        write_hypergraph(Hypergraph.of([odd, ["x", *odd[1:]]]), tmp_path / name)
        assert groups(read_hypergraph(tmp_path / name)) == [set(odd), {"x", *odd[1:]}]


BIBLIOGRAPHIES = [
    "TY  - JOUR\nAU  - A\nKW  - moss\nKW  - old walls\nPY  - 2011/03/\nER  -\n",
    "PMID- 1\nAU  - A\nMH  - *moss/growth\nMH  - old\n      walls\nDP  - 2011 Mar\n",
    "PT J\nAU A\nDE moss; old\n   walls\nPY 2011\nER\n",
    "@article{a, author={A}, keywords={moss, old walls}, year=2011}",
    'Authors,Year,Author Keywords\nA,2011,"moss; old walls"\n',
]


@pytest.mark.parametrize("text", BIBLIOGRAPHIES)
def test_keywords_and_years(save, groups, text):
    found = read_hypergraph(save(text), columns="keywords", time=True)
    assert groups(found) == [{"moss", "old walls"}] and found.times.tolist() == [2011]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('a,b,1.5\nb,c,"1,200"\n', "line 2: the weight '1,200' may have a thousands separator"),
        ("a;b;1,5\nb;c;1.200\n", "line 2: the weight '1.200' may have a thousands separator"),
        ("('a', 'b'), 1\n('a', 'c'), 1\n('b', 'c'), 1\ntotal 3\n", "line 4: 'total 3.*no printed"),
        ("a 2\nb {}\n", "line 1: lacks 1 of the neighbours"),
        ("@book{a, author={A}}\n", "hypergraph format"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n", "size line says 3"),
    ],
)
def test_refusals(save, text, cause):
    with pytest.raises(FileError, match=cause):
        read_graph(save(text), weights="fractional")


def test_a_broken_entry_is_not_skipped(save):
    with pytest.raises(FileError, match="line 2: this entry is not valid BibTeX"):
        read_hypergraph(save("@book{a, author={A}}\n@book{b, author={B\n@book{c, author={C}}"))


def test_decimal_commas_are_still_read(save):
    graph = read_graph(save("a;b;0,333\nb;c;1,500\n"), weights="fractional")
    assert np.allclose(graph.weights, [0.333, 1.5])


@pytest.mark.parametrize("mode", [0, 1])
def test_a_projection_that_keeps_its_marks_is_a_graph(tmp_path, mode):
    graph = nx.Graph(list(EDGES))
    nx.set_node_attributes(graph, mode, "bipartite")
    (tmp_path / "g.json").write_text(json.dumps(nx.node_link_data(graph)))
    for kind in ("graphml", "gexf", "gml"):
        getattr(nx, f"write_{kind}")(graph, tmp_path / f"g.{kind}")
    assert {guess_kind(path) for path in tmp_path.iterdir()} == {"graph"}


def test_written_graphml_has_the_names_that_cytoscape_shows(tmp_path):
    write_hypergraph(TWO_MODES, tmp_path / "out.graphml")
    names = set(dict(nx.read_graphml(tmp_path / "out.graphml").nodes(data="name")).values())
    assert names == {*TWO_MODES.labels, "group 1", "group 2", "group 3"}
