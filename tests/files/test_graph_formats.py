"""GraphML, GEXF, GML, Pajek and Matrix Market, against what other libraries write."""

import networkx as nx
import pytest
import scipy.io

from shyre.errors import FileError
from shyre.files import read_graph

MATRIX = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_what_networkx_writes(tmp_path, edges, notes, write, kind):
    graph = kind()
    graph.add_weighted_edges_from([("café", "x & y, z", 2), ("007", "café", 3), ("7", "7", 1)])
    graph.add_node("alone")
    write(graph, tmp_path / "no-extension")
    back = read_graph(tmp_path / "no-extension", multiplicity=True)
    assert edges(back) == {("café", "x & y, z"): 2, ("007", "café"): 3}
    assert set(back.labels) == set(graph)
    assert ("read as undirected" in notes.text) == graph.is_directed()


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("dense", [False, True])
def test_what_scipy_writes(tmp_path, edges, dense, symmetry):
    graph = nx.karate_club_graph()
    matrix = nx.to_scipy_sparse_array(graph)
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix.toarray() if dense else matrix, symmetry=symmetry)
    expected = {
        tuple(sorted((f"{u + 1}", f"{v + 1}"))): w for u, v, w in graph.edges(data="weight")
    }
    assert edges(read_graph(tmp_path / "a.mtx", multiplicity=True)) == expected


@pytest.mark.parametrize(
    "text",
    [
        '<graphml><key id="k" for="node" attr.name="name"/><key id="w" for="edge" '
        'attr.name="weight"><default>2</default></key><graph><node id="n0"><data key="k">a</data>'
        '</node><node id="n1"><data key="k">b</data></node><edge source="n0" target="n1"/>'
        "</graph></graphml>",
        '<gexf><graph><attributes class="edge"><attribute id="0" title="count"/></attributes>'
        '<edges><edge source="a" target="b"><attvalues><attvalue for="0" value="2"/></attvalues>'
        "</edge></edges></graph></gexf>",
        'graph [ edge [ source 1 target 2 value 2 ] node [ id 1 label "a" graphics [ id 9 ] ] '
        'node [ id 2 name "&#98;" ] ]',
        '*Network n\n*Vertices 2\n1 "a" 0.1 0.2\n2 b\n*Matrix\n0 2\n2 0\n*Partition p\n*Vertices 2',
        "*Vertices 2 1\n1 a\n2 b\n*Matrix\n2\n",
    ],
)
def test_other_dialects(save, edges, text):
    assert edges(read_graph(save(text), multiplicity=True)) == {("a", "b"): 2}


def test_shared_labels_do_not_merge(save, notes):
    graph = read_graph(save('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]'))
    assert graph.labels == ["1", "2"] and "share a label" in notes.text


def test_declared_encoding(save, notes):
    text = (
        '<?xml version="1.0" encoding="ISO-8859-2"?><gexf><graph><node id="Łódź"/></graph></gexf>'
    )
    assert read_graph(save(text.encode("iso8859-2"))).labels == ["Łódź"]
    assert not notes.messages


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE g [<!ENTITY a "b"><!ENTITY c "&a;&a;">]><graphml>&c;</graphml>', "entities"),
        ("\n<graphml>\n<graph>", "line 3: is not valid XML"),
        ("<graphml><graph/><graph/></graphml>", "more than one graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("<html></html>", "root 'html'"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .* undeclared node '2'"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice"),
        ("graph [ edge [ source 1 ] ]", "lacks its source or its target"),
        ('graph [ node [ id 1 label "a ] ]', "cut off"),
        ("graph [ ] graph [ ]", "more than one graph"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex"),
        ("*Vertices 2\n*Hyperedges\n", "unknown"),
        ("*Vertices 2\n*Matrix\n0 1 1\n", "3 entries"),
        (MATRIX + "2 3 0\n", "square"),
        (MATRIX + "2 2 2\n1 2 1\n", "size line says 2"),
        (MATRIX + "2 2 1\n0 1 1\n", "line 3: the index '0'"),
    ],
)
def test_refusals(save, text, cause):
    with pytest.raises(FileError, match=cause):
        read_graph(save(text))
