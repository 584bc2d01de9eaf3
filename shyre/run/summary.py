"""The table that ends a run."""

from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shyre.run.folder import Record
from shyre.weights import TOTALS

_SCORES = {"jaccard": "Jaccard", "precision": "Precision", "recall": "Recall", "f1": "F1"}
_EXTRAS = {
    "test/expected_jaccard": "expected Jaccard",
    "val/jaccard": "validation Jaccard",
    "test/jaccard_3plus": "Jaccard on groups of 3 or more",
    "test/multi_jaccard": "multi-Jaccard",
    "test/candidate_recall": "candidate recall",
    "test/edges_explained": "edges explained",
    **{f"test/{name}_met": f"{name.replace('_', ' ')} met" for name in TOTALS.values()},
    "test/matching_f1": "matching F1",
    "test/mmr": "MMR",
}


def print_summary(record: Record, metrics: dict[str, float], folder: Path) -> None:
    """Print a run's scores beside Max Clique's and the paper's, and the folder of its files."""
    title = " ".join([record.data, *record.variant, f"seed={record.seed}"])
    table = Table("Score x 100", box=box.SIMPLE_HEAD)
    for heading in _SCORES.values():
        table.add_column(heading, justify="right")
    for name, prefix in ((record.method, "test"), ("Max Clique", "max_clique")):
        if f"{prefix}/jaccard" in metrics:
            table.add_row(Text(name), *(f"{100 * metrics[f'{prefix}/{s}']:.2f}" for s in _SCORES))
    if record.published:
        best = max(record.published, key=record.published.__getitem__)
        name = record.method if record.method in record.published else best
        table.add_row(Text(f"Paper, {name}"), f"{record.published[name]:.2f}")
    shown = {key: value for key, value in metrics.items() if key in _EXTRAS}
    console = Console(highlight=False)
    console.out(title)
    console.print(table)
    console.out(", ".join(f"{_EXTRAS[key]} {100 * value:.1f}" for key, value in shown.items()))
    console.out(f"Files: {folder}")
