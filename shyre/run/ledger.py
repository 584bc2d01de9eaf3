"""Which files of a run folder shyre wrote, so that it never deletes or overwrites any other."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from shyre.errors import FileError
from shyre.run import folder as names
from shyre.run.folder import Record, read_json, write_json

LEDGER = ".written.json"
OUTPUTS = (names.METRICS, names.RECONSTRUCTION, names.MODEL, names.PLAN)
SETTINGS = (names.CONFIG, *(f".hydra/{name}.yaml" for name in ("config", "hydra", "overrides")))
CHECKPOINTS = tuple(f"{names.CHECKPOINTS}/{stage}.ckpt" for stage in names.STAGES)
LOG_FILES = ("metrics.csv", "hparams.yaml", "events.out.tfevents.*")
_FIXED = (names.RECORD, *SETTINGS, *OUTPUTS, *CHECKPOINTS)
_OPEN = "being written"


class Ledger:
    """``.written.json``: the SHA-256 of each file as shyre left it.

    A file is entered before it is written, so that a job which is killed still owns its files.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.entries: dict[str, str] = {}
        if (folder / LEDGER).exists():
            self.entries = read_json(folder / LEDGER)
            outside = any(Path(name).anchor or ".." in Path(name).parts for name in self.entries)
            if outside or not all(isinstance(entry, str) for entry in self.entries.values()):
                raise FileError(folder / LEDGER, "is not the list of a shyre run's files")
        elif (folder / names.RECORD).exists():
            self.entries = dict.fromkeys(_written_without_ledger(folder), _OPEN)

    def check(self, *more: str) -> None:
        """Refuse the folder if a run would write over someone else's file."""
        theirs = [name for name in self._present((*_FIXED, *more)) if not self._owns(name)]
        if not self.entries:
            theirs += self._present([f"{names.CHECKPOINTS}/*.ckpt"])
        if theirs:
            cause = f"holds {theirs[0]}, which shyre did not write or which was changed since"
            raise FileError(self.folder, f"{cause}; move it, or use another folder")

    def claim(self, *patterns: str) -> None:
        """Record files, by name or glob pattern, as shyre's own before they are written."""
        self.check(*patterns)
        self.entries |= dict.fromkeys(patterns, _OPEN)
        write_json(self.folder / LEDGER, self.entries)

    def remove(self, *patterns: str, spare: Path | None = None) -> None:
        """Delete those of the matching files that shyre wrote."""
        for name in filter(self._owns, self._present(patterns)):
            if not (spare and spare.exists() and spare.samefile(self.folder / name)):
                (self.folder / name).unlink()

    def close(self, finished: bool) -> None:
        """Record the SHA-256 of each claimed file, at the end of a job.

        An unfinished run's checkpoints stay marked as being written, since they may be cut off.
        """
        opened = self._present(name for name, entry in self.entries.items() if entry == _OPEN)
        self.entries = {name: entry for name, entry in self.entries.items() if entry != _OPEN}
        for name in opened:
            settled = finished or name not in CHECKPOINTS
            self.entries[name] = self._digest(name) if settled else _OPEN
        self.entries = {name: self.entries[name] for name in self._present(self.entries)}
        write_json(self.folder / LEDGER, self.entries)

    def _present(self, patterns: Iterable[str]) -> list[str]:
        found: list[Path] = []
        for pattern in patterns:
            if "*" in pattern:
                found += self.folder.glob(pattern)
            elif os.path.lexists(self.folder / pattern):
                found.append(self.folder / pattern)
        return [path.relative_to(self.folder).as_posix() for path in found]

    def _owns(self, name: str) -> bool:
        if (self.folder / name).is_symlink():
            return False
        opened = (pattern for pattern, entry in self.entries.items() if entry == _OPEN)
        is_open = any(fnmatchcase(name, pattern) for pattern in opened)
        return is_open or self.entries.get(name) == self._digest(name)

    def _digest(self, name: str) -> str:
        with suppress(OSError), (self.folder / name).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
        return "unreadable"


def _written_without_ledger(folder: Path) -> list[str]:
    """Return the files that shyre seems to have written in a run folder that has no ledger.

    It judges by ``run.json``, and by telltale text in the files.
    """

    def has(name: str, mark: bytes) -> bool:
        with suppress(OSError), (folder / name).open("rb") as file:
            return mark in file.read(1 << 16)
        return False

    if not has(names.RECORD, b'"fingerprint"'):
        return []
    found = [names.RECORD]
    if Record.read(folder).status == "finished":
        found.append(names.RECONSTRUCTION)
        found += [names.METRICS] * has(names.METRICS, b'"test/jaccard"')
    found += [name for name in (names.CONFIG, names.MODEL) if has(name, b"shyre")]
    found += [name for name in CHECKPOINTS if has(name, b"ensemble.members")]
    if has(".hydra/config.yaml", b"shyre."):
        found += SETTINGS[1:]
    for log in (f"logs/{path.name}" for path in folder.glob("logs/*")):
        if has(f"{log}/hparams.yaml", b"shyre."):
            found += [f"{log}/hparams.yaml", f"{log}/metrics.csv"]
    return found
