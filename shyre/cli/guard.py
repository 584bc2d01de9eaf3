"""The one check, for every command, that no output replaces an input or another output."""

import functools
import inspect
import os
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from shyre.cli.options import Command, as_output
from shyre.errors import FileError, ShyreError
from shyre.fitted import pretrained
from shyre.system.atomic import check_no_input, file_errors, is_stream, protecting


def guarded(command: Command) -> Command:
    """Wrap a command so that no output can overwrite an input or another output.

    Every path argument that is not declared as an output counts as an input. Declared outputs are
    checked before the command runs, and any other file when it is about to be written.
    """
    parameters = inspect.signature(command).parameters.values()
    declared = {p.name: p.annotation.__metadata__[0] for p in parameters}

    @functools.wraps(command)
    def checked(**values: Any) -> None:
        outputs: dict[str, Path] = {}
        inputs: list[Path] = []
        for name, value in values.items():
            if value is not None and declared[name].callback is as_output:
                outputs[name] = value
            elif isinstance(value, Path):
                inputs += _files_read(value)
            elif isinstance(value, list) and declared[name].metavar == "TABLE":
                inputs += chain(*map(_files_read, value))
            elif value is not None and declared[name].metavar == "FILE|NAME":
                with suppress(ShyreError):  # such as "auto", or a name that the command refuses
                    inputs.append(pretrained.find(value)[0])
        with protecting(inputs):
            _check_outputs(outputs)
            command(**values)

    return checked


def _files_read(path: Path) -> list[Path]:
    from shyre.files.archives import files_read

    with file_errors(path, "read"):
        path.stat()
    return [path, *files_read(path).values()]


def _check_outputs(outputs: dict[str, Path]) -> None:
    seen: set[str] = set()
    for name, path in sorted(outputs.items(), key=lambda item: item[0] != "output"):
        check_no_input(path)
        if os.path.realpath(path) in seen and not is_stream(path):
            flag = "--" + name.replace("_", "-")
            raise FileError(path, f"is also the output of another flag; choose another for {flag}")
        seen.add(os.path.realpath(path))
