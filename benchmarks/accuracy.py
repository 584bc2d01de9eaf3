"""Run the experiments behind the docs, and rewrite ``results.csv`` and the docs' tables.

python -m benchmarks.accuracy              # every suite; finished runs are not redone
python -m benchmarks.accuracy paper mlp    # some suites
python -m benchmarks.accuracy tables       # only the tables, from results.csv
"""

import csv
import io
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator

from filelock import FileLock

import shyre
from benchmarks import (
    answers,
    directed,
    general,
    history,
    message_passing,
    noise,
    samples,
    start,
    weights,
)
from benchmarks.tables import RESULTS, ROOT, RUNS, UNSEEN, Result, fill_docs, read_results
from shyre.baselines import MaxClique
from shyre.datasets import named_source
from shyre.report import latest, load_runs
from shyre.scoring.metrics import scores
from shyre.system.atomic import write_text

SMALL = "data=enron,pschool,hschool,foursquare,hosts,directors,crime"
FIVE, THREE = "seed=0,1,2,3,4", "seed=0,1,2"
REACTIONS = "experiment=directed data=directed/iAF692,directed/iJO1366"
EXACT_TIMES = "experiment=directed data=directed/enron-mail-exact,directed/email-Eu-dept1-exact"
ABLATIONS = [
    "sampler=greedy",
    "experiment=count-features",
    "model.rounds=0",
    "model.members=3",
    "preparation.views=1",
    "model.layer=gat,sage",
    "decoder=threshold,exact-cover",
    "model.rounds=0 data.multiplicity=true",
]
SCORES = [
    "test/jaccard",
    "test/jaccard_no_singles",
    "test/jaccard_3plus",
    "test/multi_jaccard",
    "test/expected_jaccard",
    "test/candidate_recall",
    "test/calibration_error",
    "test/weights_met",
    "test/matching_f1",
    "test/mmr",
    "test/statistics_error",
    "test/range_holds",
    "test/spread_holds",
    "test/range_width",
    "test/precision_error",
    "test/precision_error_3plus",
    "test/range_holds_3plus",
    "val/jaccard",
    "max_clique/jaccard",
]


def everywhere(overrides: str, seeds: str = FIVE) -> list[str]:
    """On all of the paper's data sets, with three seeds on DBLP."""
    return [f"{overrides} {SMALL} {seeds}", f"{overrides} data=dblp {THREE}"]


SUITES = {
    "paper": everywhere("experiment=paper model=count,motif"),
    "corpus": [f"experiment=corpus {THREE}"],
    "bipartite": [f"experiment=corpus model=bipartite {THREE}"],
    "heads": ["experiment=heads"],
    "logs": [f"experiment=logs model=edges {THREE}"],
    "periods": [f"experiment=periods {THREE}"],
    "periods-ablation": [
        f"data=periods/email-Eu-7d {change} {THREE}"
        for change in ("model.through_periods=false", "experiment=side-by-side")
    ],
    "periods-noise": [
        f"data=periods/email-Enron-30d data.missing=0.05 {method} {THREE}"
        for method in ("model=gnn,repaired-cover,clique-cover,edges", "noisy=false")
    ],
    "directed": [f"experiment=directed {THREE}"],
    "directed-plain": [f"{REACTIONS} model=gnn,greedy-split data.weights=null {THREE}"],
    "directed-exact": [f"{EXACT_TIMES} model=gnn,edges {THREE}"],
    "edges": ["experiment=corpus model=edges seed=0"],
    "mlp": everywhere("model=count,motif", THREE),
    "multiplicity": everywhere("data.multiplicity=true", THREE),
    "peeling": everywhere("model=peeling data.multiplicity=true", THREE),
    "node-counts": [
        f"data=crime,hosts,foursquare,enron data.weights=multiplicity data.node_counts=true {THREE}"
    ],
    "measured": [f"data=collins,krogan,gavin model=gnn,count,mcl {THREE}"],
    "repeats": [f"data=email-Enron data.repeats=true model=gnn,peeling {THREE}"],
    "baselines": ["experiment=baselines seed=0", f"experiment=baselines {SMALL} seed=1,2"],
    "scarcity": [f"experiment=label-scarcity {THREE}"],
    "transfer": [f"experiment=transfer {THREE}"],
    "ablation": [f"{change} data=enron,foursquare,hosts {THREE}" for change in ABLATIONS],
    "samplers": [f"experiment=sampler-ablation {THREE}"],
    "features": ["experiment=feature-ranking data=enron,hschool,foursquare,hosts,crime seed=0"],
    "budget": [f"experiment=budget {THREE}"],
}


def run(suite: str) -> None:
    """On one thread, so that the figures do not depend on the number of cores."""
    for overrides in SUITES[suite]:
        command = [sys.executable, "train.py", "-m", f"hydra.sweep.dir={RUNS}", *overrides.split()]
        subprocess.run(command, cwd=ROOT, env=os.environ | {"OMP_NUM_THREADS": "1"}, check=False)


def finished_runs() -> Iterator[Result]:
    """The runs of ``train.py`` that have ended, in whatever way."""
    for found in latest(load_runs([RUNS])):
        record, label = found.record, found.label.replace(" experiment=corpus", "")
        for spelled, plain in (("=True", "=true"), ("=False", "=false"), ("=None", "=null")):
            label = label.replace(spelled, plain)
        if record.status not in ("running", "interrupted"):
            yield (record.data, label, str(record.seed)), record.status, found.metrics


def bundled_models() -> Iterator[Result]:
    """Each bundled model on queries that it did not see. The seed is that of the sampler."""
    for name, queries in UNSEEN.items():
        model = shyre.load(name)
        for data in queries:
            truth = named_source(data).as_query()
            graph = truth.project()
            cliques = scores(MaxClique().reconstruct(graph), truth)["jaccard"]
            for model.seed in range(3):
                found = scores(model.predict(graph).hypergraph, truth)["jaccard"]
                metrics = {"test/jaccard": found, "max_clique/jaccard": cliques}
                yield (data, "bundled", str(model.seed)), "finished", metrics


def store(results: Iterable[Result]) -> None:
    """Put results into ``results.csv``, in place of rows for the same runs."""
    results = list(results)
    with _alone():
        _merge(results)


def _alone() -> FileLock:
    """Suites may run side by side."""
    RUNS.mkdir(parents=True, exist_ok=True)
    return FileLock(RUNS / "results.lock")


def _merge(results: list[Result]) -> None:
    rows = {(row["data"], row["method"], row["seed"]): row for row in read_results()}
    for key, status, metrics in results:
        rows[key] = dict(zip(("data", "method", "seed", "status"), (*key, status), strict=True))
        rows[key] |= {name: f"{metrics[name]:.5f}" for name in SCORES if name in metrics}
    text = io.StringIO()
    writer = csv.DictWriter(
        text, ["data", "method", "seed", "status", *SCORES], lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(rows[key] for key in sorted(rows))
    write_text(RESULTS, text.getvalue())


IN_PROCESS = {
    "bundled": bundled_models,
    "general": general.on_the_tables,
    "answers": answers.on_plain_graphs,
    "answers-evidence": answers.with_other_evidence,
    "small": general.on_small_graphs,
    "perceptron": general.on_unseen_families,
    "weights-bundled": weights.bundled_for_sums,
    "measured-bundled": weights.bundled_for_confidences,
    "message-passing": message_passing.on_three_pairs,
    "directed-bundled": directed.with_no_model_named,
    "history": history.later_halves,
    "samples": samples.on_queries,
    "samples-corpus": samples.on_the_corpus,
    "start": start.tuned_and_from_scratch,
    "noise": noise.trained_for_noise,
    "noise-counts": noise.with_multiplicities,
    "noise-draws": noise.over_draws,
    "noise-bundled": noise.bundled_for_noise,
    "noise-baselines": noise.without_noise_training,
}

if __name__ == "__main__":
    known = [*SUITES, *IN_PROCESS, "tables"]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"error: no suite {', '.join(unknown)}; choose from {', '.join(known)}")
    for name in sys.argv[1:] or known:
        if name in IN_PROCESS:
            store(IN_PROCESS[name]())
        elif name != "tables":
            run(name)
            store(finished_runs())
    with _alone():
        fill_docs()
