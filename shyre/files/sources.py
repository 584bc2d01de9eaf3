"""Opening files, archives, workbooks, Parquet and JSON, as text or as named columns."""

import csv
import io
import json
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from shyre.errors import FileError, ShyreError
from shyre.files import cobra, limits
from shyre.files.archives import Parts, chosen_part, files_read
from shyre.files.input import Input, as_text, open_input, read_file, suffix_of, unpacked
from shyre.files.json_text import parse_json
from shyre.files.tables.sheet import record_columns
from shyre.files.tables.table import Column
from shyre.system.atomic import PathLike

_ZIP, _OLD_WORKBOOK, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_IN_A_WORKBOOK = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGED = (zipfile.BadZipFile, tarfile.TarError, zlib.error, EOFError, RuntimeError, OSError)
_JSON_LINES = re.compile(rb'\s*+\{\s*+".*\}[ \t]*+\n\s*+\{')
_OF_LINES = (".jsonl", ".ndjson")
_JSON_RECORDS = re.compile(rb"\s*+\[\s*+\{")


def open_source(path: PathLike, encoding: str | None, sheet: str | None, quiet: bool) -> Input:
    """Open a file or a folder. Of an archive or a workbook, open the table that it holds.

    Args:
        sheet: the name of that table, if there are several.
    """
    if (files := files_read(Path(path))) or Path(path).is_dir():
        parts = {name: partial(open_input, file, encoding, quiet) for name, file in files.items()}
        return chosen_part(Input(path, b"", quiet), parts, sheet)
    return _opened(Input(path, read_file(path), quiet), encoding, sheet)


def _opened(source: Input, encoding: str | None, sheet: str | None, inner: bool = False) -> Input:
    data = source.data
    if data.startswith(_OLD_WORKBOOK):
        return chosen_part(source, _sheets(source), sheet)
    if data.startswith(_ZIP) or data[257:263] in (b"ustar\0", b"ustar "):
        try:
            return _in_archive(source, encoding, sheet, inner)
        except ShyreError:
            raise
        except (*_DAMAGED, ValueError) as error:
            raise source.error(f"is an archive that cannot be unpacked: {error}") from None
    if sheet is not None:
        raise source.error("is no workbook or archive, so --sheet does not apply")
    if data.startswith(_PARQUET) and b"\0" in data:
        return replace(source, data=b"", columns=_parquet_columns(source))
    if data.startswith(cobra.MATLAB) and b"\0" in data:
        return replace(source, data=b"", columns=cobra.matlab_columns(source))
    source = as_text(source, encoding)
    columns = cobra.text_columns(source) or _json_columns(source)
    return source if columns is None else replace(source, data=b"", columns=columns)


def _in_archive(source: Input, encoding: str | None, sheet: str | None, inner: bool) -> Input:
    """Open the data in a zip or tar archive. Only the needed files are unpacked, in memory."""
    openers: dict[str, Callable[[], Any]]
    if source.data.startswith(_ZIP):
        packed = zipfile.ZipFile(io.BytesIO(source.data))
        files = [file for file in packed.infolist() if not file.is_dir()]
        openers = {file.filename: partial(packed.open, file) for file in files}
        if _IN_A_WORKBOOK & openers.keys():
            size, what = sum(file.file_size for file in files), "the unpacked size in bytes"
            limits.check_limit(source.path, what, size, limits.MAX_FILE_BYTES)
            return chosen_part(source, _sheets(source), sheet)
    else:
        tar = tarfile.TarFile(fileobj=io.BytesIO(source.data))
        openers = {file.name: partial(tar.extractfile, file) for file in tar if file.isfile()}
    if inner:
        raise source.error("is an archive within an archive; unpack the outer one")

    def part(name: str) -> Input:
        path = f"{source.path}/{name}"
        return _opened(
            Input(path, unpacked(path, openers[name]()), source.quiet), encoding, None, True
        )

    return chosen_part(source, {name: partial(part, name) for name in openers}, sheet)


def _sheets(source: Input) -> Parts:
    """Return by name, for each sheet that holds data, a function that opens it as CSV text."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        sheets = [book.get_sheet_by_name(name) for name in book.sheet_names]
    except CalamineError as error:
        raise source.error(f"is a workbook that cannot be read: {error}") from None

    def as_csv(sheet: Any) -> Input:
        text, rows = io.StringIO(), sheet.to_python(skip_empty_area=False)
        left = sheet.start[1]  # the rows above stay, so that lines have the numbers of rows
        csv.writer(text).writerows(map(_without_point_zero, row[left:]) for row in rows)
        name = f"{source.path}/{sheet.name}"
        return as_text(Input(name, text.getvalue().encode(), source.quiet, separator=","), "utf-8")

    filled = [sheet for sheet in sheets if sheet.height]
    tables = [sheet for sheet in filled if sheet.height > 1 and sheet.width > 1] or filled
    return {sheet.name: partial(as_csv, sheet) for sheet in tables}


def _without_point_zero(value: Any) -> Any:
    """Turn a whole float into an int, since a spreadsheet keeps the id 7 as 7.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _parquet_columns(source: Input) -> dict[str, Any]:
    import polars

    def column(values: Any) -> Any:
        if values.dtype.is_nested():
            return values.to_list()
        if values.dtype.is_float() and ((values := values.fill_nan(None)) % 1 == 0).all():
            values = values.cast(polars.Int64) if (values.abs() < 2**53).all() else values
        values = values.to_physical() if values.dtype == polars.Duration else values
        texts = values.cast(polars.String, strict=False).fill_null("")
        distinct = texts.unique(maintain_order=True)
        cells = texts.cast(polars.Enum(distinct)).to_physical().to_numpy()
        return Column(cells, distinct.to_list(), cells)

    try:
        table = polars.scan_parquet(io.BytesIO(source.data))
        rows = table.select(polars.len()).collect().item()
        limits.check_limit(source.path, "the number of rows", rows, limits.MAX_LINES)
        cells = rows * len(table.collect_schema())
        limits.check_limit(source.path, "the number of cells", cells, limits.MAX_SEPARATORS)
        named = (values for values in table.collect() if not values.name.startswith("__index_"))
        return {values.name: column(values) for values in named}
    except (polars.exceptions.PolarsError, polars.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise source.error(f"is Parquet that cannot be read: {cause}") from None


def _json_columns(source: Input) -> dict[str, Any] | None:
    """Return the columns of JSON Lines or of a list of flat records, or None for other text."""
    suffix = suffix_of(source.path)
    if _JSON_LINES.match(source.data) or (source.data[:1] == b"{" and suffix in _OF_LINES):
        lines = [(number, text.removesuffix(",")) for number, text in source.filled_lines()]
        try:
            records = parse_json(
                replace(source, data=f"[{','.join(t for _, t in lines)}]".encode())
            )
        except FileError as error:
            line = next((number for number, text in lines if not _is_json(text)), None)
            raise source.error(error.cause, line) from None
    elif _JSON_RECORDS.match(source.data):
        records = parse_json(source)
        fields = records[0]  # other lists of objects hold the parts of a graph or a hypergraph
        nested = any(isinstance(value, dict) for value in fields.values())
        if len(fields) < 2 or nested or "hypergraph_type" in fields:
            return None
    else:
        return None
    if not all(isinstance(record, dict) for record in records):
        raise source.error("has JSON records, and among them one that is no object")
    return record_columns(records)


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True
