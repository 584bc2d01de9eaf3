"""The package as users get it, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.run.jobs import ROOT, TINY

PIP = [sys.executable, "-m", "pip", "-q"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
NO_PYC = shutil.ignore_patterns("*.pyc", "*.tmp*")


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def lend_kernels(folder):
    """Copy the checkout's compiled kernels, which are of the same source, beside a copy of it."""
    for compiled in (ROOT / "shyre").rglob("__pycache__"):
        beside = folder / compiled.relative_to(ROOT)
        shutil.copytree(compiled, beside, ignore=NO_PYC, dirs_exist_ok=True)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in ("shyre", "configs", "datamodules", "models"):
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / name, folder / name, symlinks=True, ignore=skipped)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "All"]):
        call("git", *step, cwd=folder)
    return folder


def test_a_checkout_without_links_runs_on_a_narrow_code_page(repository, tmp_path):
    """As on Windows, where Git writes a link as a text file."""
    call("git", "clone", "-c", "core.symlinks=false", repository, tmp_path / "clone")
    assert (tmp_path / "clone/shyre/configs").is_file()
    lend_kernels(tmp_path / "clone")
    settings = {"PYTHONIOENCODING": "cp1251", "SHYRE_CACHE": str(tmp_path)}
    job = ["model=max-clique", "hydra.run.dir='run×'", *TINY]
    code = "import shyre.configs as c, shyre.run; print(c.__file__); shyre.run.main()"
    out = call(sys.executable, "-c", code, *job, cwd=tmp_path / "clone", env=os.environ | settings)
    assert out.startswith(str(tmp_path / "clone/configs")) and "run\\xd7" in out


def test_an_install_runs_beside_the_users_own_models_folder(repository, tmp_path):
    """A wheel is built from the git URL, as pip does to install one."""
    site, work = tmp_path / "site", tmp_path / "work"
    call(*PIP, "wheel", *OFFLINE, "-w", tmp_path, f"git+{repository.as_uri()}")
    call(*PIP, "install", *OFFLINE, "--no-compile", "--target", site, *tmp_path.glob("*.whl"))
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"shyre", "bin"}
    lend_kernels(site)
    (work / "models").mkdir(parents=True)
    (work / "models" / "__init__.py").write_text("raise SystemExit('the wrong models')")
    paths = {"PYTHONPATH": os.pathsep.join([str(work), str(site)]), "SHYRE_CACHE": str(tmp_path)}
    there = {"cwd": work, "env": os.environ | paths}
    where = call(sys.executable, "-c", "import shyre; print(shyre.__file__)", **there)
    assert Path(where.strip()).is_relative_to(site)

    call(site / "bin" / "shyre-train", "model=motif", "hydra.run.dir=run", *TINY, **there)
    assert json.loads((work / "run" / "metrics.json").read_text())["test/jaccard"] > 0
    command = ["reconstruct", ROOT / "examples/graph.txt", "--model", "coauthorship", "-o", "g.csv"]
    call(site / "bin" / "shyre", *command, "--workers", "2", **there)
    assert (work / "g.csv").read_text().startswith("hyperedge,node,probability")
