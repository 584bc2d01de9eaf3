"""The checks that each command made for itself, before one guard served them all."""

from pathlib import Path

from shyre import files
from shyre.cli.guard import _check_outputs, _files_read
from shyre.system.atomic import check_no_input, protecting


def check_inputs(output: Path, *inputs: Path | None) -> None:
    """Refuse an input that is missing, or that the output would replace."""
    with protecting(file for path in filter(None, inputs) for file in _files_read(path)):
        check_no_input(output)


def check_second_output(table: Path, flag: str, output: Path, *inputs: Path | None) -> None:
    """Refuse a table that cannot be written, or that would replace the output or an input."""
    files.check_output(table, "table")
    check_inputs(table, *inputs)
    _check_outputs({"output": output, flag.removeprefix("--"): table})
