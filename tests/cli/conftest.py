import json
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pytest

from shyre.cli import main
from shyre.files import write_hypergraph


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refused(self, cause):
        """Whether it failed with nothing but notes and one line that names the cause."""
        *notes, error = self.err.splitlines()
        tidy = not self.out and all(note.startswith(("note: ", "warning: ")) for note in notes)
        return self.status != 0 and tidy and error.startswith("error: ") and cause in error


@pytest.fixture
def shyre(tmp_path, monkeypatch, capfd):
    """Runs a command in process, in a folder with a small hypergraph and its projection."""
    monkeypatch.chdir(tmp_path)
    Path("groups.txt").write_text("a b c\na b\na b\nc d\nd e\nc e\nf\n")
    Path("graph.txt").write_text("a b\na c\nb c\nc d\nd e\nc e\nf\n")

    def run(line, *more):
        return Outcome(main([*line.split(), *map(str, more)]), *capfd.readouterr())

    return run


@pytest.fixture(scope="session")
def trained(tmp_path_factory, random_hypergraph):
    """A folder with `known.txt`, and two models fitted to it in a few steps."""
    from shyre import estimator

    folder = tmp_path_factory.mktemp("trained")
    write_hypergraph(random_hypergraph(0, 40, 50, 4), folder / "known.txt")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setattr(estimator, "Schedule", partial(estimator.Schedule, 1, 10))
        for flags in ("-o plain.shyre --seed 3 --clique-limit 900", "-o weighted --multiplicity"):
            assert main(f"fit known.txt --head count {flags}".split()) == 0
    return folder
