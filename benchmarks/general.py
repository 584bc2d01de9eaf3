"""The bundled ``general`` on data of which it has seen no family.

For each seed, three models are trained as it is: one on all its families, and two that each lack
half of them. A data set is scored by one that did not see its family. They are kept in ``runs/``.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from hydra import compose, initialize_config_module

from benchmarks.tables import CORPUS, CORPUS_REST, LOGS, PERIODS, ROOT, Result
from shyre import Graph, Hypergraph, Reconstructor, bundled, configs
from shyre.datasets import Data, named_source
from shyre.datasets.timed import in_periods
from shyre.datasets.windows import circle, events_of
from shyre.estimator import opened
from shyre.fitted.model_file import write_model
from shyre.run.experiment import scored_prediction
from shyre.scoring.metrics import scores

FOLDS = {
    "all": (),
    "first": ("email", "got", "kosarak", "chuancai", "citeseer", "proteins"),
    "second": ("coauthorship", "shopping", "algebra", "NDC-substances", "tags-math-sx"),
}
"""The families that each model lacks."""

PERCEPTRON = "perceptron"


def model_file(seed: int, fold: str) -> Path:
    """Where a model is kept. If it is missing, all those of its seed are trained."""
    paths = {
        name: ROOT / "runs" / "general" / f"{name}-{seed}.shyre" for name in (*FOLDS, PERCEPTRON)
    }
    if not paths[fold].exists():
        paths[fold].parent.mkdir(parents=True, exist_ok=True)
        blocks = bundled.general_blocks(seed)
        for name, path in paths.items():
            changes = {"rounds": 0} if name == PERCEPTRON else {}
            model = bundled.general(*blocks, seed, FOLDS.get(name, ()), **changes)
            write_model(path, model, bundled.DECODER, seed, {})
    return paths[fold]


def held_out(family: str | None, variant: str, seed: int) -> Reconstructor:
    """That variant of a model which has not seen the family."""
    fold = next((name for name, lacking in FOLDS.items() if family in lacking), "all")
    return opened(model_file(seed, fold), variant)


def composed(name: str, *overrides: str) -> Data:
    """The ``data`` section of a run."""
    with initialize_config_module("shyre.configs", version_base="1.3"):
        return configs.build(compose("train", [f"data={name}", *overrides]).data)


def on_the_tables() -> Iterator[Result]:
    """The corpus, the windows of logs, and the logs in periods."""
    tasks = [(name, f"data.known={k}") for name in (*CORPUS, *CORPUS_REST) for k in (0, 30)]
    tasks += [(f"logs/{name}", f"data.weights={k}") for name in LOGS for k in ("null", "repeats")]
    tasks += [(f"periods/{name}", "data.known=0") for name in PERIODS]
    for name, override in tasks:
        data = composed(name, override)
        query = data.load(0)[1]
        for seed in range(3):
            model = held_out(data.query_family, data.preparation().observed.bundled, seed)
            key = (data.name, f"general {override}", str(seed))
            yield key, "finished", scored_prediction(model, data, query, seed)


@cache
def small_and_dense() -> dict[str, tuple[Hypergraph, str]]:
    """By name, the true groups and the variant that reads their graph with no flag."""
    primary, high, novel = (
        events_of(named_source(name).whole())
        for name in ("contact-primary-school", "contact-high-school", "lesmis")
    )
    flocks, hours = named_source("sparrows").whole(), high.take(np.arange(15_000, 30_000)).compact()
    flocks = flocks.take(flocks.hyperedges.sizes > 1).compact()
    return {
        "primary-40": (circle(primary, 40), "general"),
        "high-40": (circle(high, 40), "general"),
        "high-10min": (in_periods(hours, 600), "periods"),
        "high-numbered": (in_periods(replace(hours, times=hours.times // 600), None), "periods"),
        "lesmis": (novel, "repeats"),
        "sparrows": (flocks, "repeats"),
    }


def on_small_graphs() -> Iterator[Result]:
    """The edge list, the model and the perceptron. None of the models saw any of these."""
    for (name, (truth, variant)), seed in product(small_and_dense().items(), range(3)):
        yield from _beside_the_perceptron(name, truth, variant, seed)


def on_unseen_families() -> Iterator[Result]:
    """The same on sets of the corpus that no model saw, with each kind of weights."""
    for name in ("iAF692", "restaurants", "hosts", "hschool"):
        truth = named_source(name).halves()[1].distinct()
        for variant, seed in product(("general", "multiplicity"), range(3)):
            yield from _beside_the_perceptron(f"{name}-{variant}", truth, variant, seed)


def _beside_the_perceptron(
    name: str, truth: Hypergraph, variant: str, seed: int
) -> Iterator[Result]:
    models = {fold: opened(model_file(seed, fold), variant) for fold in ("all", PERCEPTRON)}
    graph: Graph = truth.project(weights=models["all"].weights)
    found = {fold: model.predict(graph) for fold, model in models.items()}
    found["edges"] = [(graph.labels[u], graph.labels[v]) for u, v in graph.edges.tolist()]
    for method, groups in found.items():
        metrics = {f"test/{score}": value for score, value in scores(groups, truth).items()}
        yield (name, f"unseen: {method}", str(seed)), "finished", metrics
