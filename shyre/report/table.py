"""A table, as HTML, Markdown, LaTeX and CSV."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import zip_longest
from statistics import mode
from typing import Any, NamedTuple

from shyre.drawing.text import as_html, as_latex, as_markdown, plain
from shyre.files.tables.table import guard


class Entry(NamedTuple):
    """A table cell: its ``text``, above a ``note``, a ``quoted`` paper's score and a ``fault``."""

    text: str
    note: str = ""
    quoted: str = ""
    fault: str = ""


@dataclass
class ReportTable:
    """A table of the report, which can be written as HTML, Markdown, LaTeX and CSV.

    Attributes:
        name: the stem of its files' names.
        rows: the cells as they are shown.
        records: the unrounded rows of its CSV file.
        words: how many of the first columns are text, which is aligned left.
        best: the row and the column of each cell that is marked as the best of its column.
    """

    name: str
    caption: str
    headings: list[str]
    rows: list[list[Entry]]
    records: list[dict[str, Any]]
    words: int = 1
    best: set[tuple[int, int]] = field(default_factory=set)

    @classmethod
    def of(
        cls, name: str, caption: str, records: list[dict[str, Any]], words: int = 1
    ) -> "ReportTable":
        """Build a table with a row for each record and a column for each key."""
        keys = _keys(records)
        rows = [[Entry(_text(record.get(key))) for key in keys] for record in records]
        return cls(name, caption, keys, rows, records, words)

    def html(self) -> str:
        def row(cells: list[Entry], tag: str, at: int = -1) -> str:
            parts = []
            for i, cell in enumerate(cells):
                kind = " class=words" if i < self.words else " class=best" * ((at, i) in self.best)
                parts.append(f"<{tag}{kind}>{_html(cell)}</{tag}>")
            return f"<tr>{''.join(parts)}</tr>\n"

        head = row([Entry(heading) for heading in self.headings], "th")
        body = "".join(row(cells, "td", at) for at, cells in enumerate(self.rows))
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"

    def markdown(self) -> str:
        rule = [":--" if i < self.words else "--:" for i in range(len(self.headings))]
        body = [[as_markdown(_joined(cell)) for cell in cells] for cells in self.rows]
        for row, column in self.best:
            body[row][column] = f"**{body[row][column]}**"
        lines = [[as_markdown(heading) for heading in self.headings], rule, *body]
        return "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def latex(self) -> str:
        """Return the table as a LaTeX ``tabular``, which needs the package ``booktabs``.

        To keep the columns narrow, remarks are in small print under their cells. The note that
        most figures have, such as the number of seeds, stands once under the table.
        """
        usual, width = self._usual_note(), len(self.headings)
        start = rf"\begin{{tabular}}{{{('l' * self.words).ljust(width, 'r')}}}"
        text = [start, r"\toprule", _latex_row(map(as_latex, self.headings)), r"\midrule"]
        for at, cells in enumerate(self.rows):
            line = [
                rf"\textbf{{{as_latex(cell.text)}}}"
                if (at, i) in self.best
                else as_latex(cell.text)
                for i, cell in enumerate(cells)
            ]
            text.append(_latex_row(line))
            remarks = [
                [_small(part) for part in cell[1:] if part not in ("", usual)] for cell in cells
            ]
            if any(remarks):
                text += [*map(_latex_row, zip_longest(*remarks, fillvalue="")), r"\addlinespace"]
        text.append(r"\bottomrule")
        if usual:
            text.append(rf"\multicolumn{{{width}}}{{l}}{{{_small(f'Unless noted: {usual}.')}}} \\")
        return "\n".join([*text, r"\end{tabular}", ""])

    def _usual_note(self) -> str:
        """Return the note that over half of the figures have, provided that each has a note."""
        notes = [cell.note for cells in self.rows for cell in cells[self.words :] if cell.text]
        usual = mode(notes) if notes and all(notes) else ""
        return usual if 2 * notes.count(usual) > len(notes) else ""

    def csv(self) -> str:
        keys, out = _keys(self.records), io.StringIO()
        writer = csv.writer(out, lineterminator="\n")
        for line in [keys, *(map(record.get, keys) for record in self.records)]:
            writer.writerow(guard(plain(v)) if isinstance(v, str) else v for v in line)
        return out.getvalue()


def _keys(records: list[dict[str, Any]]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
    return "" if value is None else str(value)


def _joined(cell: Entry) -> str:
    small = "; ".join(part for part in cell[1:] if part)
    return f"{cell.text} ({small})" if cell.text and small else cell.text or small


def _latex_row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _small(text: str) -> str:
    return rf"{{\scriptsize {as_latex(text)}}}"


def _html(cell: Entry) -> str:
    notes = {"note": cell.note, "quoted": cell.quoted, "fault": cell.fault}
    small = (f"<small class={kind}>{as_html(text)}</small>" for kind, text in notes.items() if text)
    return as_html(cell.text) + "".join(small)
