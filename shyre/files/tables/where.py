"""``--where``: the rows of a table for which a SQL condition holds."""

import re
from dataclasses import replace
from itertools import islice, product
from typing import Any

import numpy as np

from shyre.files.input import quoted
from shyre.files.tables.dates import MISSING, is_date, mostly, read_times
from shyre.files.tables.numbers import floats, integers, is_number
from shyre.files.tables.sheet import Sheet
from shyre.files.tables.time_column import TimeChoice

_TEXT = re.compile(r"""'[^']*'|"[^"]*"|`[^`]*`""")
_EXAMPLE = """such as "weight > 2 and type = 'call'\""""


def rows_where(sheet: Sheet, condition: str | None, time: TimeChoice) -> Sheet:
    """Return the sheet with only the rows that meet the condition, if there is one.

    Args:
        time: how the dates in a column are spelled.
    """
    if condition is None:
        return sheet
    import polars

    source, said = sheet.source, f"--where {quoted(condition)}"
    failures = (polars.exceptions.PolarsError, polars.exceptions.PanicException)
    try:
        if re.search(r"(?i)\b(select|from\s+\w+\s*\()", _TEXT.sub("", condition)):
            raise polars.exceptions.SQLSyntaxError  # a query could read other files
        expression = polars.sql_expr(f"({condition}\n)")
        used = list(dict.fromkeys(expression.meta.root_names()))
    except failures:
        hint = 'a name with a space, or one such as "from", needs double quotes'
        raise source.error(f"{said} is no SQL condition, {_EXAMPLE}; {hint}") from None
    if not used:
        raise source.error(f"{said} names no column; give a condition {_EXAMPLE}")
    by_number = (re.sub(r"^column_(?=\d+$)", "", n) if n not in sheet.header else n for n in used)
    columns = [sheet.find(name, "--where", "\0")[0] for name in by_number]
    cause = ""
    # Ids of digits may be compared with numbers or with text, so both readings are tried.
    for readings in islice(product(*(_readings(sheet, c, time) for c in columns)), 64):
        try:
            frame = polars.DataFrame(dict(zip(used, readings, strict=True)))
            kept = frame.with_columns(expression.alias("")).get_column("")
            break
        except failures as error:
            cause = cause or str(error).partition("\n")[0]
    else:
        raise source.error(f"{said} does not fit what {sheet.called(columns)} holds: {cause}")
    if kept.dtype != polars.Boolean:
        raise source.error(f"{said} is a value and no condition; give one {_EXAMPLE}")
    if not len(rows := np.flatnonzero(kept.fill_null(False).to_numpy())):
        raise source.error(f"{said} keeps none of its {len(sheet):,} rows")
    source.note(f"--where keeps {len(rows):,} of {len(sheet):,} rows")
    return replace(sheet, table=sheet.table.take(rows), filtered=columns)


def _readings(sheet: Sheet, index: int, time: TimeChoice) -> list[Any]:
    """Return the ways to read a column in a condition, as polars series in the order to try.

    Numbers and truth values come as such and then as text. Dates come as ISO text.
    """
    import polars

    column = sheet[index]
    cells, texts = column.numbered()
    present = np.array([text.lower() not in MISSING for text in texts], bool)
    filled, words = column.take(present[cells]), [texts[i] for i in np.flatnonzero(present)]

    def with_gaps(values: np.ndarray) -> Any:
        places = polars.Series(np.cumsum(present[cells]) - 1).set(
            ~polars.Series(present[cells]), None
        )
        return polars.Series(values).gather(places)

    as_text = polars.Series([str(text) or None for text in texts], dtype=polars.String).gather(
        cells
    )
    if words and all(map(is_number, words)):
        whole = all(word.lstrip("+-").isdecimal() and len(word) < 19 for word in words)
        return [with_gaps((integers if whole else floats)(sheet.source, filled, "value")), as_text]
    if words and {word.lower() for word in words} <= {"true", "false"}:
        return [as_text.str.to_lowercase() == "true", as_text]
    if mostly(is_date, filled) and time.spelling != "labels":
        dates = read_times(sheet.source, filled, time.spelling, time.zone)
        return [with_gaps(np.char.replace(dates.astype(str), "T", " "))]
    return [as_text]
