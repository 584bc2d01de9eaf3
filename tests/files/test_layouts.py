"""The layouts that other programs export: each is read rightly, or named with a way forward."""

import io
import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from shyre.errors import FileError
from shyre.files import guess_kind, read_graph, read_hypergraph

EDGES = {("ant", "bee"): 2, ("ant", "cat"): 1, ("bee", "cat"): 3, ("cat", "dog"): 1}
GRAPH = nx.Graph([(*pair, {"weight": weight}) for pair, weight in EDGES.items()])
GROUPS = [{"ant", "bee", "cat"}, {"cat", "dog"}, {"ant", "dog"}]
MATRIX = nx.to_pandas_adjacency(GRAPH, dtype=int)
TABLE = nx.to_pandas_edgelist(GRAPH)


@pytest.mark.parametrize("folder", ["cases", "more-cases"])
def test_the_sample_cases(inputs_dir, notes, folder):
    cases = json.loads((inputs_dir / folder / "expected.json").read_text())
    assert len(cases) >= 36
    found = {
        name: _as_read(inputs_dir / folder / name, case, notes) for name, case in cases.items()
    }
    assert {name: facts for name, facts in found.items() if facts != cases[name]} == {}


def _as_read(path, case, notes):
    """The case, with each of its facts as shyre finds it."""
    read = read_graph if case["as"] == "graph" else read_hypergraph
    flags = case.get("flags", [])
    options = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    notes.clear()
    if path.name == "incidence_as_graph.csv":
        with pytest.raises(FileError, match=r"incidence matrix.*shyre project"):
            read(path)
        assert read_hypergraph(path).project().n_nodes == 7
        return case
    found = read(path, **options)
    if case["must"] != "read" and "use --header" in notes.text:
        found = read(path, header=True)
    facts = {
        "as": lambda: guess_kind(path) if "more" in path.parent.name else case["as"],
        "nodes": lambda: found.n_nodes,
        "edges": lambda: found.n_edges,
        "hyperedges": lambda: len(found),
        "labels": lambda: [label for label in case["labels"] if label in found.labels],
        "total_weight": lambda: found.weights.sum(),
        "node_counts": lambda: dict(zip(found.labels, found.node_counts, strict=True)),
    }
    return case | {name: fact() for name, fact in facts.items() if name in case}


def written(write, *arguments, **options):
    out = io.BytesIO()
    write(*arguments, out, **options)
    return out.getvalue()


WEIGHTED = {
    "matrix.csv": MATRIX.to_csv(),
    "corner.tsv": MATRIX.rename_axis("name").to_csv(sep="\t"),
    "short-header.txt": MATRIX.to_csv(sep=" ", index_label=False),
    "titled.csv": "sep=,\nWho met whom\n\n" + MATRIX.to_csv(),
    "totals.csv": MATRIX.assign(Total=MATRIX.sum()).T.assign(Total=9).to_csv(),
    "no-index.csv": MATRIX.to_csv(index=False),
    "printed.txt": MATRIX.to_string(),
    "other-order.csv": MATRIX[["dog", "ant", "cat", "bee"]].to_csv(),
    "triangle.csv": MATRIX.where(np.triu(np.ones((4, 4), bool), 1)).to_csv(),
    "european.csv": MATRIX.astype(float).to_csv(sep=";", decimal=","),
    "index.csv": TABLE.to_csv(),
    "unnamed.csv": pd.DataFrame(TABLE.to_numpy()).to_csv(),
    "r.txt": TABLE.set_axis(range(1, 5)).to_csv(sep=" ", index_label=False, quoting=2),
    "string.txt": TABLE.to_csv(
        sep=" ", index=False, header=["protein1", "protein2", "combined_score"]
    ),
    "bioplex.tsv": "GeneA\tGeneB\tSymbolA\tSymbolB\tscore\n"
    + "".join(f"1{n}\t2{n}\t{u}\t{v}\t{w}\n" for n, ((u, v), w) in enumerate(EDGES.items())),
    "node-link.json": json.dumps(nx.node_link_data(GRAPH)),
    "adjacency.json": json.dumps(nx.adjacency_data(GRAPH)),
    "g.cyjs": json.dumps(nx.cytoscape_data(GRAPH)),
    "records.json": TABLE.to_json(orient="records"),
    "d3.json": json.dumps(
        {
            "nodes": [{"name": name} for name in GRAPH],
            "links": [
                {"source": list(GRAPH).index(u), "target": list(GRAPH).index(v), "value": w}
                for (u, v), w in EDGES.items()
            ],
        }
    ),
    "vosviewer.json": json.dumps(
        {
            "network": {
                "items": [{"id": n, "label": name} for n, name in enumerate(GRAPH)],
                "links": [
                    {
                        "source_id": list(GRAPH).index(u),
                        "target_id": list(GRAPH).index(v),
                        "strength": w,
                    }
                    for (u, v), w in EDGES.items()
                ],
            }
        }
    ),
    "g.dot": 'graph "g" { node [shape=box]; ant -- bee [weight=2]\n {ant dog} -- cat:n;\n'
    '// bee -- dog\n "bee" -- cat [color=red, weight="3"] }',
    "igraph.dot": "graph { 0 [name=ant]; 1 [name=bee]; 2 [name=cat]; 3 [name=dog];"
    " 0 -- 1 [weight=2]; 0 -- 2; 1 -- 2 [weight=3]; 2 -- 3 }",
    "lgl.txt": "# ant\nbee 2\ncat 1\n# bee\ncat 3\n# cat\ndog 1\n",
    "g.dl": "dl n=4\nformat=edgelist1\nlabels:\nant,bee\ncat,dog\ndata:\n"
    "1 2 2\n1 3\n2 3 3\n3 4 1\n",
    "embedded.dl": "dl n=4\nlabels embedded\ndata:\n" + MATRIX.to_string(),
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_weighted_graphs(save, edges, name):
    path = save(WEIGHTED[name], name)
    assert edges(read_graph(path, weights="repeats")) == EDGES
    assert guess_kind(path) == "graph"


PLAIN = {
    "nx.txt": written(nx.write_adjlist, GRAPH),
    "ragged.txt": "ant bee cat\nbee cat\ncat dog\ndog\n",
    "spaces.adjlist": "ant\xa0bee\xa0cat\nbee cat\ncat dog\n",
    "colons.txt": "ant: bee cat\nbee: cat\ndog: cat\n",
    "gephi.adjlist": "ant;bee;cat\nbee;cat\ncat;dog\n",
    "sif.txt": "ant pp bee cat\nbee pd cat\ncat pp dog\n",
    "g.sif": "ant\tgoes with\tbee\tcat\nbee\teats\tcat\ncat\teats\tdog\n",
    "booleans.csv": (MATRIX > 0).to_csv(),
    "mitab.txt": (
        "#ID(s) interactor A\tID(s) interactor B\t"
        "Alt. ID(s) interactor A\tAlt. ID(s) interactor B\n"
        + "".join(f"{u}\t{v}\t-\t-\n" for u, v in EDGES)
    ),
    "nodelist.dl": "DL N=4 FORMAT=NODELIST1 LABELS EMBEDDED DATA:\nant bee cat\ncat bee dog\n",
    "yed.graphml": (
        '<graphml xmlns:y="y"><graph>'
        + "".join(
            f'<node id="{n[0]}"><data key="d"><y:ShapeNode><y:NodeLabel>{n}'
            "<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
            for n in GRAPH
        )
        + "".join(f'<edge source="{u[0]}" target="{v[0]}"/>' for u, v in EDGES)
        + "</graph></graphml>"
    ),
}


@pytest.mark.parametrize("name", PLAIN)
def test_plain_graphs(save, edges, name):
    assert edges(read_graph(save(PLAIN[name], name))) == dict.fromkeys(EDGES)


INCIDENCE = pd.DataFrame({f"g{n}": {v: int(v in g) for v in GRAPH} for n, g in enumerate(GROUPS)})
LISTS = [sorted(group) for group in GROUPS]
HYPERGRAPHS = {
    "incidence.csv": INCIDENCE.to_csv(),
    "labels-last.csv": INCIDENCE.assign(**{"": INCIDENCE.index}).to_csv(index=False),
    "remarks.csv": INCIDENCE.assign(remark="fine").to_csv(),
    "by-paper.csv": INCIDENCE.T.rename_axis("paper").to_csv(),
    "titled.csv": "Groups\n\n"
    + pd.DataFrame({"id": [1, 2, 3], "genes": map(";".join, LISTS)}).to_csv(),
    "ragged.csv": pd.DataFrame(map(pd.Series, LISTS)).to_csv(),
    "literals.csv": pd.DataFrame({"title": ["x", "y", "z"], "members": LISTS}).to_csv(),
    "pipes.tsv": "".join(f"C{n}\t{'|'.join(group)}\n" for n, group in enumerate(LISTS)),
    "commas.tsv": "id\tn genes\tgenes\n" + "".join(f"{len(g)}\t7\t{','.join(g)}\n" for g in LISTS),
    "slashes.csv": "ID,geneID\n" + "".join(f"GO:{n},{'/'.join(g)}\n" for n, g in enumerate(LISTS)),
    "bibtex.csv": "key,authors\n"
    + "".join(f"k{n},{' and '.join(g)}\n" for n, g in enumerate(LISTS)),
    "named.txt": "".join(f"dish {n}:{','.join(group)}\n" for n, group in enumerate(LISTS)),
    "enrichr.gmt": "".join(
        f"S{n}\t\t" + "".join(f"{v},1.0\t" for v in g) + "\n" for n, g in enumerate(LISTS)
    ),
    "msigdb.txt": "".join(
        f"S{n}\thttps://x.example/{n}\t" + "\t".join(g) + "\n" for n, g in enumerate(LISTS)
    ),
    "lists.json": json.dumps(LISTS),
    "object.json": json.dumps(dict(enumerate(LISTS))),
    "two-mode.net": "*Vertices 7 4\n1 ant\n2 bee\n3 cat\n4 dog\n*Matrix\n"
    + INCIDENCE.to_csv(sep=" ", header=False, index=False),
}


@pytest.mark.parametrize("name", HYPERGRAPHS)
def test_hypergraphs(save, groups, name):
    path = save(HYPERGRAPHS[name], name)
    assert groups(read_hypergraph(path)) == GROUPS
    assert guess_kind(path) == "hypergraph" or name == "ragged.csv"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("h.hgr", "% weights\n2 3 11\n5 1 2\n7 2 3\n1\n1\n1\n"),
        ("h.mtx", "%%MatrixMarket matrix array real general\n3 2\n1\n1\n0\n0\n1\n1\n"),
    ],
)
def test_numbered_hypergraphs(save, groups, name, content):
    assert groups(read_hypergraph(save(content, name))) == [{"1", "2"}, {"2", "3"}]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("2 1 1\n1 2 3\n1 3 4\n", [{"format": "matrix"}, {"format": "edgelist"}], [3, 2]),
        ("a b c\nb c d\nc e f\n", [{"format": "adjlist"}, {"columns": "1,2"}], [6, 3]),
    ],
)
def test_an_unclear_layout_names_choices_that_work(save, content, options, expected):
    with pytest.raises(FileError) as refusal:
        read_graph(save(content))
    assert all(value in str(refusal.value) for choice in options for value in choice.values())
    assert [read_graph(save(content), **choice).n_edges for choice in options] == expected


@pytest.mark.parametrize(
    "content",
    [
        "1 2 1\n2 3 1\n1 3 1\n",
        "source,target,weight\n1,2,3\n2,3,1\n3,1,2\n",
        "1 2\n2 3\n3 1\n",
    ],
)
def test_a_small_edge_list_is_no_matrix(save, content):
    assert read_graph(save(content), columns=None).n_edges == 3


def test_labels_with_colons_are_no_names(save, groups):
    found = read_hypergraph(save("GO:1 GO:2\nGO:2 GO:3\nGO:3 GO:4 GO:1\n"))
    assert groups(found)[0] == {"GO:1", "GO:2"}


@pytest.mark.parametrize(
    "title", ["Second Batch", "\nmore of them", "those added later:", "=== part two ==="]
)
def test_a_title_among_lines_is_pointed_out(save, notes, title):
    rows = "ant bee cat\ncat dog\ndog elk ant\n"
    read_hypergraph(save(f"{rows}{title}\n{rows}"))
    assert re.search("line [45].*if it is a title", notes.text)
    notes.clear()
    read_hypergraph(save(f"{rows}fox gnu\n{rows}"))
    assert not notes.text


def test_a_line_of_counts_is_pointed_out(save, notes):
    read_hypergraph(save("4 7\n1 2 3\n3 4\n4 5 6 7\n1 5 7\n"))
    assert "counts of the rows and the nodes, use --header" in notes.text


def gexf(*edge_texts):
    declared = '<attribute id="weight" title="Weight"/><attribute id="0" title="value"/>'
    nodes = "".join(f'<node id="{name}"/>' for name in "abc")
    return (
        f'<gexf><graph><attributes class="edge">{declared}</attributes><nodes>{nodes}</nodes>'
        f"<edges>{''.join(edge_texts)}</edges></graph></gexf>"
    )


def test_gexf_weights(save, edges, notes):
    spells = (
        '<attvalue for="weight" value="5" start="1"/><attvalue for="weight" value="1" start="2"/>'
    )
    path = save(gexf(f'<edge source="a" target="b"><attvalues>{spells}</attvalues></edge>'))
    assert edges(read_graph(path, weights="repeats")) == {("a", "b"): 6}
    assert "added up the weights" in notes.text
    value = '<attvalues><attvalue for="0" value="9"/></attvalues></edge>'
    path = save(
        gexf(
            f'<edge source="a" target="b">{value}',
            f'<edge source="b" target="c" weight="2">{value}',
        )
    )
    assert edges(read_graph(path, weights="repeats")) == {("a", "b"): 1, ("b", "c"): 2}


def test_pajek_relations_and_projects(save, notes):
    network = (
        '*Vertices 3\n*Edges :1 "x"\n1 2\n*Edges :2 "y"\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n'
    )
    assert read_graph(save(network)).n_edges == 2 and "2 relations are merged" in notes.text
    with pytest.raises(FileError, match="line 11: holds more than one network"):
        read_graph(save(network + "*Network two\n*Vertices 2\n*Edges\n1 2\n"))


def test_table_options_overrule_an_extension(save, edges):
    assert edges(read_graph(save("a pp b\nb pp c\n", "g.sif"), columns="1,2")).keys() == {
        ("a", "pp"),
        ("b", "pp"),
    }


@pytest.mark.parametrize("corner", ["", ",", "gene,"])
@pytest.mark.parametrize("cell", ["n/a", "inf", "#DIV/0!", "l"])
@pytest.mark.parametrize("labels", ["wxyz", "5678"])
def test_a_bad_cell_in_an_incidence_matrix_is_named(save, corner, cell, labels):
    rows = ("1,0,1", f"0,{cell},1", "1,1,0", "1,0,0")
    body = "".join(f"{label},{row}\n" for label, row in zip(labels, rows, strict=True))
    with pytest.raises(FileError, match=f"line 3: the entry '{re.escape(cell)}' is not a number"):
        read_hypergraph(save(f"{corner}red,green,blue\n{body}", "m.csv"))


@pytest.mark.parametrize("second", ["unit,kg,kg,m", ",kg,kg,m", "kind,big,small,big"])
def test_a_second_header_in_an_incidence_matrix_is_skipped(save, notes, second):
    text = f"gene,red,green,blue\n{second}\nx,1,0,1\ny,0,1,1\nz,1,1,0\n"
    assert read_hypergraph(save(text, "m.csv")).groups() == [("x", "z"), ("y", "z"), ("x", "y")]
    assert "skipped line 2 as a second row of the header" in notes.text


@pytest.mark.parametrize("first", ["Group 1,,Group 2,", "v,1,?,0"])
def test_a_matrix_under_an_odd_first_row_is_never_read_as_lines(save, first):
    with pytest.raises(FileError):
        read_hypergraph(save(f"{first}\ngene,a,b,c\nx,1,0,1\ny,0,1,1\nz,1,1,0\n", "m.csv"))


@pytest.mark.parametrize("header", ["#id,source,target", "#id,Symbol A,Symbol B"])
def test_a_first_row_without_an_id_is_no_header_under_a_commented_one(save, edges, header):
    rows = "".join(f"{n or ''},{u},{v}\n" for n, (u, v) in enumerate(EDGES))
    assert edges(read_graph(save(f"{header}\n{rows}", "g.csv"))) == dict.fromkeys(EDGES)
    with pytest.raises(FileError, match="line 2: has no node in"):
        read_graph(save(f"{header},w,x\n,,,kg,m\n7,a,b,1,1\n8,b,c,1,1\n", "units.csv"))


@pytest.mark.parametrize("names", [",source,target", ",0,1"])
def test_a_header_above_row_names_overrules_a_comment(save, edges, names):
    rows = "".join(f"{n},{u},{v}\n" for n, (u, v) in enumerate(EDGES))
    path = save(f"# from,to,note\n{names}\n{rows}", "g.csv")
    assert edges(read_graph(path)) == dict.fromkeys(EDGES)
