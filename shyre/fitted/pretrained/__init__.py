"""Models that come with shyre. ``python -m shyre.bundled`` trains them anew."""

from os import PathLike, fspath
from pathlib import Path

from shyre.errors import FileError

GENERAL, DIRECTED = "general", "directed"


NAMES = sorted(path.stem for path in Path(__file__).parent.glob("*.shyre"))


def path_of(name: str) -> Path:
    """Where a bundled model is kept."""
    return Path(__file__).with_name(f"{name}.shyre")


def locate(source: str | PathLike[str]) -> Path:
    """The file of a model that is given by its path or else by a bundled name."""
    if fspath(source) in NAMES and not Path(source).is_file():
        return path_of(fspath(source))
    if not Path(source).exists():
        raise FileError(source, f"no such file, and no bundled model ({', '.join(NAMES)})")
    return Path(source)
