"""A run's folder, as it is written and read back."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from shyre.errors import FileError
from shyre.system.atomic import file_errors, write_text

FORMAT = 1
RECORD, METRICS, CONFIG = "run.json", "metrics.json", "config.yaml"
RECONSTRUCTION, MODEL, CHECKPOINTS = "reconstruction.txt", "model.shyre", "checkpoints"
PLAN, STAGES = "plan.yaml", ("pairs-1", "pairs-2", "screen", "head")


@dataclass
class Record:
    """``run.json``: what was run, and how it ended.

    Attributes:
        method: the name of the head or baseline.
        data: the name of the data set.
        variant: the overrides other than ``model``, ``data`` and ``seed``.
        fingerprint: of the config, the data and the code. A folder resumes only under the same one.
        status: ``running``, ``finished``, ``failed``, ``interrupted`` or ``timed out``.
        published: the paper's score for each method on this very task, if it has any.
        directory: where the run was started, which relative paths in the config are from.
    """

    method: str
    data: str
    variant: list[str]
    seed: int
    fingerprint: str = ""
    status: str = "running"
    error: str | None = None
    published: dict[str, float] = field(default_factory=dict)
    directory: str = "."
    format: int = FORMAT

    def write(self, folder: Path) -> None:
        write_json(folder / RECORD, asdict(self))

    @classmethod
    def read(cls, folder: Path) -> Record:
        values = read_json(folder / RECORD)
        if isinstance(values.get("format"), int) and values["format"] > FORMAT:
            raise FileError(folder / RECORD, "was written by a newer shyre; upgrade to read it")
        try:
            return cls(**values)
        except TypeError:
            raise FileError(folder / RECORD, "is not the record of a shyre run") from None


def write_json(path: Path, values: dict[str, Any]) -> None:
    """Write ``values`` to ``path`` as JSON, atomically."""
    write_text(path, json.dumps(values, indent=2) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    """Read a file that holds one JSON object. Raise a ``FileError`` if it is missing or damaged."""
    with file_errors(path, "read"):
        content = path.read_bytes()
    try:
        values = json.loads(content)
    except ValueError as error:
        raise FileError(path, f"is damaged: {error}") from None
    if not isinstance(values, dict):
        raise FileError(path, "is damaged: it holds no JSON object")
    return values
