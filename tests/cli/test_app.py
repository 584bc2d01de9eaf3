import os
import subprocess
import sys
from pathlib import Path

import pytest

from shyre import __version__, files
from shyre.baselines import BASELINES

ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}


def test_help_and_version(shyre):
    assert shyre("--version") == (0, f"shyre {__version__}\n", "")
    assert "reconstruct" in shyre("").out
    text = "".join(shyre("reconstruct --help").out.split())
    assert all(name in text for name in (*BASELINES, *files.GRAPH_FORMATS))
    assert all(name in text for name in files.HYPERGRAPH_FORMATS)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("nothing", "No such command"),
        ("project groups.txt", "--output"),
        ("split groups.txt -o halves --seed -1", "--seed"),
        ("info graph.txt --as table", "--as"),
        ("info missing.txt", "missing.txt: cannot be read"),
        ("project groups.txt -o missing/graph.txt", "does not exist"),
        ("project groups.txt -o graph.xlsx", "not .xlsx"),
        ("project groups.txt -o ./groups.txt", "also an input"),
        ("fit groups.txt -o groups.txt", "also an input"),
        ("fit missing.txt -o model", "missing.txt"),
        ("reconstruct graph.txt -o graph.txt --baseline max-clique", "also an input"),
        ("reconstruct graph.txt -o groups.txt --baseline cfinder --train groups.txt", "an input"),
        ("report missing", "no such folder"),
        ("report . -o groups.txt", ".html"),
    ],
)
def test_bad_input_gives_one_line_and_changes_nothing(shyre, line, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert shyre(line).refused(cause)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_link_to_the_input_is_the_input(shyre):
    Path("link.txt").symlink_to("groups.txt")
    assert shyre("project groups.txt -o link.txt").refused("also an input")


@pytest.mark.parametrize(
    ("fault", "status", "line"),
    [(KeyboardInterrupt, 130, "interrupted"), (MemoryError, 1, "error: out of memory")],
)
def test_a_command_stopped_while_writing_leaves_the_output(shyre, monkeypatch, fault, status, line):
    def write_half(path, data):
        with path.open("wb") as file:
            file.write(data[: len(data) // 2])
        raise fault

    Path("out.txt").write_text("as it was")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    outcome = shyre("reconstruct graph.txt --baseline max-clique -o out.txt")
    assert (outcome.status, outcome.err.count("\n")) == (status, 1)
    assert outcome.err.startswith(line)
    assert Path("out.txt").read_text() == "as it was"
    assert sorted(map(str, Path().iterdir())) == ["graph.txt", "groups.txt", "out.txt"]


def test_text_is_neither_markup_nor_control_codes(shyre):
    name = "[bold]\x1b[2J.txt"
    Path(name).write_text("[red]x \x9b2J café\n[red]x \x9b2J\n")
    for outcome in (shyre("info", name), shyre("info", f"no{name}"), shyre(name)):
        assert "[bold]\\x1b[2J" in outcome.err
        assert "\x1b" not in outcome.err
    assert "{'[red]x', '\\x9b2J', café}" in shyre("analyze", name).out
    assert "[bold]\\x1b[2J" in shyre("project groups.txt -o", name).out


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "shyre", "--version"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, env=ENVIRONMENT)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_light_commands_import_no_torch(shyre, trained):
    code = """
import sys
from shyre.cli import main
assert main(["--help"]) == 0 and "numba" not in sys.modules
assert main(["info", sys.argv[1]]) == 0
for line in sys.argv[2:]:
    assert main(line.split()) == 0
assert "torch" not in sys.modules
"""
    lines = [
        "info graph.txt",
        "info groups.txt",
        "project groups.txt -o graph.txt",
        "reconstruct graph.txt --baseline max-clique -o found.txt",
        "evaluate found.txt groups.txt",
        "analyze groups.txt",
        "split groups.txt -o halves",
    ]
    command = [sys.executable, "-c", code, trained / "plain.shyre", *lines]
    subprocess.run(command, check=True, env=ENVIRONMENT)
