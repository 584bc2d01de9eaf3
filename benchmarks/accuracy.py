"""Run the experiments behind the docs, and rewrite ``results.csv`` and the docs' tables.

python -m benchmarks.accuracy              # every suite; finished runs are not redone
python -m benchmarks.accuracy paper gnn    # some suites
python -m benchmarks.accuracy tables       # only the tables, from results.csv
"""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

from benchmarks.tables import RESULTS, ROOT, fill_docs, read_results
from shyre.files.atomic import write_text
from shyre.report import latest, load_runs

RUNS = ROOT / "runs" / "results"
SMALL = "data=enron,pschool,hschool,foursquare,hosts,directors,crime"
FIVE, THREE = "seed=0,1,2,3,4", "seed=0,1,2"
ABLATIONS = [
    "sampler=greedy",
    "experiment=count-features",
    "model.rounds=0",
    "model.through_edges=false",
    "preparation.views=1",
    "model.members=1",
    "decoder=threshold,exact-cover",
]
SCORES = [
    "test/jaccard",
    "test/jaccard_no_singles",
    "test/multi_jaccard",
    "test/expected_jaccard",
    "test/calibration_error",
    "test/weights_met",
    "val/jaccard",
    "max_clique/jaccard",
]


def everywhere(overrides: str, seeds: str = FIVE) -> list[str]:
    """On all of the paper's data sets, with three seeds on DBLP."""
    return [f"{overrides} {SMALL} {seeds}", f"{overrides} data=dblp {THREE}"]


SUITES = {
    "paper": everywhere("experiment=paper model=count,motif"),
    "gnn": everywhere(""),
    "mlp": everywhere("model=count,motif", THREE),
    "multiplicity": everywhere("data.multiplicity=true"),
    "peeling": everywhere("model=peeling data.multiplicity=true", THREE),
    "repeats": [f"data=email-Enron data.repeats=true model=gnn,peeling {THREE}"],
    "baselines": ["experiment=baselines seed=0", f"experiment=baselines {SMALL} seed=1,2"],
    "scarcity": [
        f"experiment=label-scarcity data=hosts,enron {FIVE}",
        f"experiment=label-scarcity data=dblp {THREE}",
    ],
    "transfer": [f"experiment=transfer {THREE}"],
    "ablation": [f"{change} data=enron,foursquare,hosts {THREE}" for change in ABLATIONS],
    "samplers": [f"experiment=sampler-ablation {THREE}"],
    "features": ["experiment=feature-ranking data=enron,hschool,foursquare,hosts,crime seed=0"],
    "budget": [f"experiment=budget {THREE}"],
    "dense": [f"data=NDC-substances,email-Eu model=gnn,clique-cover {THREE}"],
}


def run(suite: str) -> None:
    """On one thread, so that the figures do not depend on the number of cores."""
    for overrides in SUITES[suite]:
        command = [sys.executable, "train.py", "-m", f"hydra.sweep.dir={RUNS}", *overrides.split()]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"OMP_NUM_THREADS": "1"}, check=False)


def collect(folder: Path) -> None:
    """Put the runs in ``folder`` into ``results.csv``, in place of rows for the same runs."""
    rows = {(row["data"], row["method"], row["seed"]): row for row in read_results()}
    for found in latest(load_runs([folder])):
        record = found.record
        key = (record.data, found.label.replace("=True", "=true"), str(record.seed))
        scores = {name: f"{found.metrics[name]:.5f}" for name in SCORES if name in found.metrics}
        rows[key] = dict(zip(("data", "method", "seed"), key, strict=True))
        rows[key] |= {"status": record.status, **scores}
    text = io.StringIO()
    writer = csv.DictWriter(
        text, ["data", "method", "seed", "status", *SCORES], lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(rows[key] for key in sorted(rows))
    write_text(RESULTS, text.getvalue())


if __name__ == "__main__":
    names = sys.argv[1:] or list(SUITES)
    if unknown := set(names) - {*SUITES, "tables"}:
        sys.exit(f"error: no suite {', '.join(unknown)}; choose from {', '.join(SUITES)}")
    for name in names:
        if name != "tables":
            run(name)
            collect(RUNS)
    fill_docs()
