"""Models that come with shyre. ``python -m shyre.bundled`` trains them anew.

The files ``general`` and ``noisy`` each hold one network that serves several kinds of graph. Each
kind is a *variant* with a name of its own, such as ``periods-repeats``.
"""

from itertools import product
from os import PathLike, fspath
from pathlib import Path

from shyre.errors import FileError
from shyre.weights import COUNTS, SUMS

GENERAL, NOISY, DIRECTED = "general", "noisy", "directed"


def _names(*parts: tuple[str, ...]) -> list[str]:
    return ["-".join(filter(None, chosen)) or GENERAL for chosen in product(*parts)]


FILES = sorted(path.stem for path in Path(__file__).parent.glob("*.shyre"))
VARIANTS = {
    GENERAL: _names(("", "periods"), ("", *_names(SUMS, ("", "node-counts")))),
    NOISY: _names((NOISY,), ("", "periods"), ("", *COUNTS)),
}
"""By the name of a file, its variants. The first has the file's own name."""

_HOMES = {name: home for home, names in VARIANTS.items() for name in names}
NAMES = sorted({*FILES, *_HOMES})


def file_of(name: str) -> Path:
    """The file that holds a bundled model."""
    return Path(__file__).with_name(f"{_HOMES.get(name, name)}.shyre")


def find(source: str | PathLike[str]) -> tuple[Path, str | None]:
    """The file of a model that is given by its path or else by a bundled name, and its variant."""
    name = fspath(source)
    if name in NAMES and not Path(source).is_file():
        return file_of(name), name if name in _HOMES else None
    if not Path(source).exists():
        raise FileError(source, f"no such file, and no bundled model ({', '.join(FILES)})")
    return Path(source), None
