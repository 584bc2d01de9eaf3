"""Run the quick tests on the lowest allowed version of each direct dependency.

python scripts/lowest_versions.py FOLDER [PYTEST ARGUMENTS]

FOLDER becomes a virtual environment. The quick tests are those that need no real data. Use the
oldest Python that shyre supports.
"""

import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version

ROOT = Path(__file__).parents[1]
FOR_DEVELOPERS = ("benchmarks", "dev", "docs")


def bounded_requirements() -> list[Requirement]:
    """What shyre and its extras for users depend on, with a lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = project["optional-dependencies"]
    extras = (line for name in groups if name not in FOR_DEVELOPERS for line in groups[name])
    return [Requirement(line) for line in (*project["dependencies"], *extras) if ">=" in line]


def lowest(requirement: Requirement) -> str:
    """A pin of the lowest allowed release that pip can find for this Python."""
    command = [sys.executable, "-m", "pip", "index", "versions", requirement.name]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    (versions,) = re.findall(r"Available versions: (.*)", listing)
    allowed = requirement.specifier.filter(versions.split(", "))
    return f"{requirement.name}=={min(allowed, key=Version)}"


def main(folder: str, *pytest_arguments: str) -> int:
    pins = [lowest(requirement) for requirement in bounded_requirements()]
    print(*pins, flush=True)
    venv.create(folder, with_pip=True)
    python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python").absolute()
    install = [python, "-m", "pip", "install", "--quiet", *pins, "--editable", f"{ROOT}[dev]"]
    without_data = {k: v for k, v in os.environ.items() if k not in ("SHYRE_DATA", "CI")}
    test = [python, "-m", "pytest", *pytest_arguments]
    return subprocess.call(install) or subprocess.call(test, cwd=ROOT, env=without_data)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
