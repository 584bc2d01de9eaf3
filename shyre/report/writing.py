"""Put a report together, and write its page and files."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from shyre.datasets.data import OTHERS
from shyre.datasets.leaks import leak_warning
from shyre.drawing.style import Picture, styled
from shyre.drawing.text import plain
from shyre.files.input import counted
from shyre.progress import log, stage
from shyre.report.ablations import budget_items, feature_items
from shyre.report.comparisons import difference_table, runs_table
from shyre.report.datasets import data_items, recall_items
from shyre.report.learning import learning_items
from shyre.report.methods import error_items, shape_items, storage_items, time_picture
from shyre.report.noise import noise_items, noise_of
from shyre.report.page import Sections, page
from shyre.report.ranking import ranking_items
from shyre.report.runs import Run, latest, load_runs
from shyre.report.scores import score_table, time_table, unfinished_table, validation_metric
from shyre.report.sources import Origin
from shyre.report.study import Note, Study, plainest, study
from shyre.report.table import ReportTable
from shyre.system.atomic import atomic_path, check_writable, file_errors, write_text
from shyre.weights import CONFIDENCE

_MOST_DATA_SETS = 16
_INDEX = "index.txt"
_ALWAYS = ("test/jaccard", "test/jaccard_no_singles")  # the others only some runs have
_SCORES = {
    "test/jaccard": (
        "scores",
        "Jaccard × 100 on the query, as mean ± sample deviation over seeds. “paper” is the "
        "published figure for that method and data set, under the paper's own settings.",
    ),
    "test/jaccard_no_singles": (
        "scores-without-single-nodes",
        "Jaccard × 100 without single-node hyperedges. The paper has no such figures.",
    ),
    "test/jaccard_3plus": (
        "scores-of-three-or-more",
        "Jaccard × 100 on groups of three or more nodes, where listing the edges scores 0.",
    ),
    "test/multi_jaccard": ("scores-with-repeats", "Multi-Jaccard × 100, which counts repeats."),
}


def write_report(runs: Sequence[Path], output: Path) -> list[Path]:
    """Write one HTML page that compares runs of ``train.py``, as ``shyre report`` does.

    Args:
        runs: a list of folders, each of which is a run or has runs somewhere under it.
        output: the page to write. Its tables and figures also go into the folder ``<stem>_files``
            beside it.

    Returns:
        The path of the page, then those of its tables and figures.
    """
    output, notes = Path(output), []
    check_writable(output)

    def note(text: str) -> None:
        notes.append(text)
        log.warning(plain(text))

    found = load_runs(runs, note)
    distinct = latest(found)
    if repeated := len(found) - len(distinct):
        note(f"Not counted: {counted(repeated, 'run')} with another's overrides and seed.")
    leaks = ((run, leak_warning(run.metrics)) for run in distinct)
    for text in dict.fromkeys(f"{Origin.of(run).title}: {text}." for run, text in leaks if text):
        note(text)
    with styled():
        sections = _sections(distinct, note)
    summary = (
        f"{counted(len(distinct), 'run')}, of which {sum(run.finished for run in distinct):,} "
        f"finished, on {counted(len({run.record.data for run in distinct}), 'data set')}. "
        f"The tables and figures are also in {output.stem}_files."
    )
    written = _write_files(sections, output.with_name(f"{output.stem}_files"))
    write_text(output, page(summary, sections, notes))
    return [output, *written]


def _sections(runs: list[Run], note: Note) -> Sections:
    clean = list(filter(_is_analysed, runs))
    chosen = dict(list((every := plainest(clean)).items())[:_MOST_DATA_SETS])
    if len(chosen) < len(every):
        note(f"Only the first {_MOST_DATA_SETS} of {len(every)} data sets are analysed.")
    studies: list[Study] = []
    with stage("analyse") as advance:
        for done, (title, methods) in enumerate(chosen.items(), 1):
            studies += filter(None, [study(title, methods, note)])
            advance(done / len(chosen))
    compared = [found for found in studies if found.outcomes]
    with stage("plot"):
        sections: Sections = {
            "Ranking": [*ranking_items(runs)],
            "Scores": [*_score_tables(runs), unfinished_table(runs), runs_table(runs)],
            "Differences": [difference_table(runs, note)],
            "Noise": [*noise_items(runs, note)],
            "Training": [*learning_items(chosen)],
            "Count features": [*feature_items(runs, note)],
            "Budget": [*budget_items(runs, note)],
            "Data sets": [*data_items(studies)],
            "Samplers": [*recall_items(studies)],
            "Mistakes": [*error_items(compared)] if compared else [],
            "Sizes and properties": [*shape_items(compared)] if compared else [],
            "Storage": [*storage_items(compared)] if compared else [],
            "Time": [time_picture(chosen), time_table(runs)] if chosen else [],
            "Drawings": [*_drawings(compared)],
        }
    kept = {t: [i for i in s if isinstance(i, Picture) or i.rows] for t, s in sections.items()}
    return {title: items for title, items in kept.items() if items}


def _is_analysed(run: Run) -> bool:
    """Return True if a run suits the analyses, which need a clean graph and one training set.

    That rules out noise, known groups, measured graphs and ``data.train=others``.
    """
    held_out = run.setting("data", "train") == OTHERS or _is_measured(run)
    return not (any(noise_of(run)) or held_out or run.setting("data", "known"))


def _is_measured(run: Run) -> bool:
    return run.setting("data", "weights") == CONFIDENCE


def _score_tables(runs: list[Run]) -> Iterator[ReportTable]:
    caption = "Matching F1 × 100 on measured graphs, in which near matches count."
    yield score_table(list(filter(_is_measured, runs)), "test/matching_f1", "near-matches", caption)
    for metric, (name, caption) in _SCORES.items():
        labels = {run.label for run in runs if metric in run.metrics}
        rows = [run for run in runs if metric in _ALWAYS or run.label in labels]
        yield score_table(rows, metric, name, caption)
    for metric, name in (("val/jaccard", "validation"), ("val/matching_f1", "validation-near")):
        rows = [run for run in runs if metric in run.metrics and validation_metric(run) == metric]
        caption = f"{metric} × 100, on training data that was held out. Choose settings by this."
        yield score_table(rows, metric, name, caption)


def _drawings(studies: list[Study]) -> Iterator[Picture]:
    for number, found in enumerate(studies, 1):
        if found.drawing:
            method, figure = found.drawing
            title = f"{found.title}, by {method}"
            name = f"drawing-{number}-{re.sub('[^a-z0-9]+', '-', found.title.lower())[:40]}"
            caption = f"Part of {title}, with every hyperedge that lies wholly in that part."
            yield Picture.of(name, caption, figure, folded=title)


def _write_files(sections: Sections, folder: Path) -> list[Path]:
    contents: dict[str, bytes] = {}
    for item in (item for items in sections.values() for item in items):
        if isinstance(item, ReportTable):
            texts = {"md": item.markdown(), "tex": item.latex(), "csv": item.csv()}
            formats = {suffix: text.encode() for suffix, text in texts.items()}
        else:
            formats = {"svg": item.svg, "png": item.png}
        contents |= {f"{item.name}.{suffix}": content for suffix, content in formats.items()}
    with file_errors(folder, "written"):
        folder.mkdir(exist_ok=True)
        # An earlier report's files must not pass for this one's, and the user's own must stay.
        index = folder / _INDEX
        earlier = index.read_text("utf-8", "replace").split() if index.is_file() else []
        for path in folder.iterdir():
            if path.name in earlier and path.name not in contents:
                path.unlink()
    write_text(index, "".join(f"{name}\n" for name in contents))
    for name, content in contents.items():
        with atomic_path(folder / name) as temporary:
            temporary.write_bytes(content)
    return [folder / name for name in contents]
