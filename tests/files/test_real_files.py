"""Files from public repositories, and the faults that users report in other tools."""

import gzip
import json
from itertools import combinations

import pytest

from shyre.errors import FileError, LimitError
from shyre.files import guess_kind, read_graph, read_hypergraph, write_graph, write_hypergraph
from shyre.hypergraphs import Hypergraph, maximal_cliques

GRAPHS = [
    ("CA-GrQc.txt", None, 5242, 14484),
    ("netscience.gml", None, 1589, 2742),
    ("out.petster-hamster-household", None, 921, 4032),
    ("collins_yeast-edges.csv", None, 1622, 9070),
    ("chesapeake.mtx", None, 39, 170),
    ("workplace.dat", "2,3", 92, 755),
]


@pytest.mark.parametrize(("name", "columns", "nodes", "n_edges"), GRAPHS)
def test_graphs(inputs_dir, save, notes, name, columns, nodes, n_edges):
    packed = save(gzip.compress((inputs_dir / name).read_bytes(), 1), f"{name}.gz")
    for path in (inputs_dir / name, packed):
        graph = read_graph(path, columns=columns)
        assert (graph.n_nodes, graph.n_edges, graph.weights) == (nodes, n_edges, None)
    assert guess_kind(packed) == "graph"
    assert ("WARNING" in notes.text) == ("--time 1 reads it" in notes.text) == bool(columns)


@pytest.mark.parametrize(
    ("name", "nodes", "distinct"),
    [
        ("hyperedges-senate-committees.txt", 282, 301),
        ("hif/real/lesmis.hif.json", 80, 191),
        ("hif/real/publications_main_component.hif.json", 108, 30),
    ],
)
def test_hypergraphs(inputs_dir, name, nodes, distinct):
    hypergraph = read_hypergraph(inputs_dir / name)
    assert (hypergraph.n_nodes, len(hypergraph.distinct())) == (nodes, distinct)
    assert guess_kind(inputs_dir / name) == "hypergraph"


@pytest.mark.parametrize(
    ("name", "nodes", "distinct"),
    [
        ("enron/test.txt", 142, 756),
        ("dblp/test.txt", 319916, 197067),
        ("pschool/test.txt", 242, 6352),
        ("hschool/test.txt", 327, 3909),
        ("foursquare/test.txt", 2334, 1019),
        ("hosts/test.txt", 466, 218),
        ("directors/test.txt", 522, 102),
        ("crime/test.txt", 510, 256),
        ("mag10/hyperedges.txt", 80198, 51889),
        ("cora/hyperedge.txt", 2388, 970),
        ("email-Enron", 143, 1512),
    ],
)
def test_data_sets_are_read_without_notes(data_dir, notes, name, nodes, distinct):
    hypergraph = read_hypergraph(data_dir / name)
    assert (hypergraph.n_nodes, len(hypergraph.distinct())) == (nodes, distinct)
    assert not notes.messages


def test_a_time_may_come_first(inputs_dir):
    timed = read_graph(inputs_dir / "workplace.dat")
    assert (timed.n_nodes, timed.n_edges, timed.timeline.times[0]) == (92, 755, 28820)
    graph = read_graph(inputs_dir / "workplace.dat", columns="2,3", multiplicity=True)
    assert graph.weights.sum() == len((inputs_dir / "workplace.dat").read_bytes().splitlines())


def test_both_directions_are_no_multiplicity(inputs_dir, notes):
    read_graph(inputs_dir / "CA-GrQc.txt")
    assert "12 self-loops" in notes.text and "read as undirected" in notes.text
    with pytest.raises(FileError, match="once in each direction is one edge"):
        read_graph(inputs_dir / "CA-GrQc.txt", multiplicity=True)


def test_gml_keeps_labels_and_refuses_fractions(inputs_dir):
    assert "ABRAMSON, G" in read_graph(inputs_dir / "netscience.gml").labels
    with pytest.raises(FileError, match=r"line \d+: the weight '2.5' is a fraction"):
        read_graph(inputs_dir / "netscience.gml", multiplicity=True)


def test_hif_is_read_exactly_when_the_standard_allows_it(inputs_dir):
    valid = [*inputs_dir.glob("hif/compliant/*"), *inputs_dir.glob("hif/real/*")]
    invalid = list(inputs_dir.glob("hif/noncompliant/*"))
    assert (len(valid), len(invalid)) == (18, 16)
    for path in valid:
        records = json.loads(path.read_bytes())["incidences"]
        memberships = {(record["edge"], record["node"]) for record in records}
        assert len(read_hypergraph(path).hyperedges.members) == len(memberships)
    for path in invalid:
        with pytest.raises(FileError, match=r"not valid HIF: .*(has no|unknown field|must be)"):
            read_hypergraph(path)


def test_hash_inside_a_label(save, edges):
    assert set(edges(read_graph(save("# comment\nC# F#\nx #y\n")))) == {("C#", "F#"), ("#y", "x")}


def test_labels_with_spaces_come_back(tmp_path, edges):
    graph = Hypergraph.of([["node one", "node two", "x"]]).project()
    write_graph(graph, tmp_path / "graph.txt")
    assert edges(read_graph(tmp_path / "graph.txt")) == edges(graph)


def test_few_nodes_with_very_many_cliques(save):
    pairs = [(u, v) for u, v in combinations(range(60), 2) if u // 3 != v // 3]
    graph = read_graph(save("".join(f"{u} {v}\n" for u, v in pairs)))
    assert (graph.n_nodes, graph.n_edges) == (60, len(pairs))
    with pytest.raises(LimitError):
        maximal_cliques(graph, limit=1000)


def test_ids_are_text(save, groups):
    assert read_graph(save("007 7\n7.0 7\n")).labels == ["007", "7", "7.0"]
    nodes = [2, "2", '"2"', "007", 7]
    document = {"incidences": [{"edge": 1, "node": node} for node in nodes]}
    document["incidences"].append({"edge": "1", "node": 7.0})
    hypergraph = read_hypergraph(save(json.dumps(document)))
    assert groups(hypergraph) == [{"2", '""2""', '"2"', "007", "7"}, {"7"}]


@pytest.mark.parametrize("name", ["out.csv", "out.json"])
@pytest.mark.parametrize("rows", [[], [["a", "b"]]])
def test_empty_hypergraphs_and_isolated_nodes(tmp_path, name, rows):
    write_hypergraph(Hypergraph.of(rows, nodes=["alone"]), tmp_path / name)
    back = read_hypergraph(tmp_path / name)
    assert len(back) == len(rows) and "alone" in back.labels


def test_bare_carriage_returns(save):
    assert read_graph(save("1 2\r2 3\r3 4\r")).n_edges == 3


def test_pajek_edges_list(save):
    assert read_graph(save("*Vertices 4\n*Edgeslist\n1 2 3 4\n2 3\n")).n_edges == 4
