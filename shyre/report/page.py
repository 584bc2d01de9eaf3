"""The HTML page. It has no script, and loads nothing from outside itself."""

from base64 import b64encode
from importlib.resources import files

from shyre.drawing.style import Picture
from shyre.drawing.text import as_html
from shyre.report.table import ReportTable

Sections = dict[str, list[ReportTable | Picture]]
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_OPEN_ROWS = 12


def page(summary: str, sections: Sections, notes: list[str]) -> str:
    """Return the report as HTML. ``notes`` say what was left out, and are listed at its end."""
    bodies = {
        title: "\n".join(_item(item, first=not i) for i, item in enumerate(items))
        for title, items in sections.items()
    }
    if notes:
        bodies["Left out"] = f"<ul>{''.join(f'<li>{as_html(note)}</li>' for note in notes)}</ul>"
        summary += " Some things are left out: see the last section."
    links = "".join(f'<a href="#s{i}">{as_html(title)}</a>' for i, title in enumerate(bodies))
    main = "\n".join(
        f'<section id="s{i}"><h2>{as_html(title)}</h2>\n{body}</section>'
        for i, (title, body) in enumerate(bodies.items())
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>shyre report</title>
<style>{(files("shyre.report") / "page.css").read_text("utf-8")}</style></head>
<body><h1>Hypergraph reconstruction</h1><p>{as_html(summary)}</p><nav>{links}</nav>
<main>{main}</main></body></html>
"""


def _item(item: ReportTable | Picture, first: bool) -> str:
    caption = as_html(item.caption)
    if isinstance(item, Picture):
        source = f"data:image/svg+xml;base64,{b64encode(item.svg).decode()}"
        body, name = f'<img alt="{caption}" src="{source}">', f"{item.name}.svg"
        folded = item.folded
    else:
        body, name = f'<div class="scroll" tabindex="0">{item.html()}</div>', f"{item.name}.csv"
        long = not first and len(item.rows) > _OPEN_ROWS
        folded = f"{item.caption.partition('. ')[0]} ({len(item.rows)} rows)" if long else ""
    figure = f"<figure><figcaption>{caption} <code>{name}</code></figcaption>{body}</figure>"
    if folded and not first:
        return f"<details><summary>{as_html(folded)}</summary>{figure}</details>"
    return figure
