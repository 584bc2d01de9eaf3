import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from shyre.errors import FileError
from shyre.system.atomic import STDOUT, atomic_path, write_text


@pytest.mark.parametrize(
    ("raised", "seen"), [(KeyboardInterrupt, KeyboardInterrupt), (OSError("full"), FileError)]
)
def test_failure_leaves_the_old_file_and_nothing_else(save, raised, seen):
    path = save("old")
    with pytest.raises(seen), atomic_path(path) as temporary:
        temporary.write_text("half")
        raise raised
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]


def test_permissions_and_links(save, tmp_path):
    plain, link = save("old"), tmp_path / "link"
    write_text(tmp_path / "new", "é\n")
    assert (tmp_path / "new").stat().st_mode == plain.stat().st_mode
    plain.chmod(0o640)
    link.symlink_to(plain)
    write_text(link, "new")
    assert link.is_symlink() and plain.read_text() == "new"
    assert plain.stat().st_mode & 0o777 == 0o640


def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "through")
    assert os.read(reader, 100) == b"through"
    os.close(reader)


def test_redirected_standard_output_is_appended_to_with_a_light_import(save):
    code = (
        "import sys; from shyre.system.atomic import write_text;"
        "write_text('/dev/stdout', str('numba' in sys.modules))"
    )
    path = save("old ")
    with path.open("a") as output:
        subprocess.run([sys.executable, "-c", code], stdout=output, check=True)
    assert path.read_text() == "old False"


def test_standard_output_needs_no_device_file(monkeypatch, capfd):
    def missing(path, **_):
        raise FileNotFoundError(path)

    with monkeypatch.context() as windows:
        windows.setattr(Path, "stat", missing)
        write_text(STDOUT, "a b")
    assert capfd.readouterr().out == "a b"


def test_termination_leaves_no_hidden_folder(tmp_path):
    code = (
        "import signal, sys; from shyre.system.atomic import atomic_path\n"
        "with atomic_path(sys.argv[1]) as one, atomic_path(one) as two:\n"
        "    two.write_text('half'); signal.raise_signal(signal.SIGTERM)"
    )
    done = subprocess.run([sys.executable, "-c", code, tmp_path / "out.txt"], check=False)
    assert done.returncode == -signal.SIGTERM and not list(tmp_path.iterdir())
