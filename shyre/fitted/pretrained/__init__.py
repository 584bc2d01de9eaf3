"""Models that come with shyre. ``python -m shyre.bundled`` trains them anew.

The files ``general`` and ``noisy`` each hold one network that serves several kinds of graph. Each
kind is a *variant* with a name of its own, such as ``periods-repeats``.
"""

import json
from os import PathLike, fspath
from pathlib import Path

from shyre.errors import FileError

GENERAL, DIRECTED = "general", "directed"


def _variants(path: Path) -> list[str]:
    """Return the names of a model file's variants, from its header and with no slow import."""
    with path.open("rb") as file:
        header = json.loads(file.read(int.from_bytes(file.read(8), "little")))
    inputs = json.loads(header["__metadata__"]["settings"])["head"]["features"][0]
    return [each["name"] for each in inputs.get("variants", ())]


_PATHS = sorted(Path(__file__).parent.glob("*.shyre"))
FILES = [path.stem for path in _PATHS]
VARIANTS = {path.stem: names for path in _PATHS if (names := _variants(path))}
"""By the name of a file, its variants. The first has the file's own name."""

_HOMES = {name: home for home, names in VARIANTS.items() for name in names}
NAMES = sorted({*FILES, *_HOMES})


def file_of(name: str) -> Path:
    """Return the path of the file that holds the bundled model of this name."""
    return Path(__file__).with_name(f"{_HOMES.get(name, name)}.shyre")


def find(source: str | PathLike[str]) -> tuple[Path, str | None]:
    """Find a model by its path, or else by the name of a bundled one.

    Returns:
        The model's file, and the name of the variant to read from it, or None.
    """
    name = fspath(source)
    if name in NAMES and not Path(source).is_file():
        return file_of(name), name if name in _HOMES else None
    if not Path(source).exists():
        raise FileError(source, f"no such file, and no bundled model ({', '.join(FILES)})")
    return Path(source), None
