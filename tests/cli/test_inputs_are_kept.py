"""No output replaces an input, by any flag, link or folder."""

from pathlib import Path

import pytest

from shyre.cli import main

FILES = {
    "graph.csv": "source,target,time\na,b,1\nb,c,2\n",
    "groups.csv": "hyperedge,node\n1,a\n1,b\n2,b\n2,c\n",
    "map.csv": "id,label\na,Ann\nb,Bo\nc,Cy\n",
    "out/sample-02.csv": "id,label\na,Ann\nb,Bo\nc,Cy\n",
    "out/test.txt": "id,label\na,Ann\nb,Bo\nc,Cy\n",
    "ogb/raw/edge.csv": "0,1\n",
    "ogb/raw/num-node-list.csv": "2\n",
    "x-nverts.txt": "2\n",
    "x-simplices.txt": "1\n2\n",
}


@pytest.fixture
def unchanged(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    Path("link.csv").symlink_to("map.csv")
    return lambda: all(Path(name).read_text() == text for name, text in FILES.items())


@pytest.mark.parametrize(
    "command",
    [
        "reconstruct graph.csv -o o.csv --nodes map.csv --events map.csv",
        "reconstruct graph.csv -o o.csv --nodes map.csv --noisy --edges link.csv",
        "reconstruct graph.csv -o out/../groups.csv --known groups.csv",
        "reconstruct graph.csv -o map.csv --model map.csv",
        "reconstruct ogb -o ogb/raw/edge.csv",
        "project groups.csv -o o.csv --nodes map.csv --multiplicity --node-counts map.csv",
        "project x-nverts.txt -o x-simplices.txt",
        "project . -o x-simplices.txt",
        "sample graph.csv -o out --nodes out/sample-02.csv",
        "split groups.csv -o out --nodes out/test.txt",
        "fit groups.csv -o map.csv --attributes link.csv",
        "view groups.csv --graph graph.csv -o graph.csv",
    ],
)
def test_an_input_is_refused_as_an_output(unchanged, capsys, command):
    assert main(command.split()) == 1
    assert "is also an input" in capsys.readouterr().err.splitlines()[-1] and unchanged()


def test_two_outputs_differ(unchanged, capsys):
    assert main(["reconstruct", "graph.csv", "-o", "o.csv", "--events", "./o.csv"]) == 1
    assert "choose another for --events" in capsys.readouterr().err


def test_events_are_refused_before_a_history_without_times_is_learnt(unchanged, capsys):
    assert (
        main(
            [
                "reconstruct",
                "graph.csv",
                "-o",
                "o.csv",
                "--events",
                "e.csv",
                "--history",
                "groups.csv",
            ]
        )
        == 1
    )
    assert "groups.csv: has no times to learn periods from" in capsys.readouterr().err
