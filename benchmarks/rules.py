"""Train with and without each rule of the plan, and write ``rules.csv``.

It uses training splits only: the training half of a data set is split again, and the second part
is scored. Runs that the file already has are not repeated.
"""

import csv
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from hydra import compose, initialize_config_module

from shyre import Reconstructor, configs
from shyre.datamodules.training_set import TrainingSet
from shyre.datasets import named_source, split
from shyre.datasets.invented import invented_domain
from shyre.datasets.timed import earlier_and_later
from shyre.hypergraphs import Domains
from shyre.hypergraphs.variations import subsample
from shyre.observations import Noise, Periods
from shyre.observations.periods.scores import by_period
from shyre.planning import rules
from shyre.run.two_sides import deal, predict_side, union
from shyre.scoring.metrics import scores
from shyre.scoring.near_matches import near_scores

FILE = Path(__file__).with_name("rules.csv")


def halves(name: str, seed: int, size: int = 0, share: float = 0.5, **settings: Any) -> float:
    train, query = split(named_source(name).halves()[0], seed=seed, fraction=share)
    if size:
        train = subsample(train, min(size / len(train), 1), np.random.default_rng(seed)).compact()
    return Reconstructor(seed=seed, **settings).fit(train).score(query)


def timed(name: str, period: str, seed: int) -> float:
    train, query = earlier_and_later(named_source(name).whole(), 15_000)
    model = Reconstructor(seed=seed, observations=[Periods(period)]).fit(train)
    found = model.predict(model.preparation.graph_of(query)).events
    return scores(*by_period(found, query, period))["jaccard"]


def measured(name: str, seed: int) -> float:
    """Of the groups on one side of the graph, half train and half are scored."""
    with initialize_config_module("shyre.configs", version_base="1.3"):
        data = configs.build(compose("train", [f"data={name}"]).data)
    groups = data.load(seed)[0]
    graph, side = data.graph_of(groups, seed), deal(groups, 0)[0]
    nodes = [node for node, label in enumerate(graph.labels) if label in side]
    graph = graph.among(np.array(nodes))
    groups = type(groups).of([g for g in groups.groups() if g[0] in side], graph.labels)
    fit = lambda known: Reconstructor(seed=seed, weights="confidence").fit(known)  # noqa: E731
    found = union([predict_side(each, graph, groups, fit) for each in deal(groups, seed + 1)])
    return near_scores(found, groups)["matching_f1"]


def many_domains(seed: int) -> float:
    """Trained on 100 invented domains, and scored on the training halves of real ones."""
    rng = np.random.default_rng(seed)
    model = Reconstructor(seed=seed).fit(
        Domains.side_by_side(invented_domain(rng) for _ in range(100))
    )
    names = ("enron", "hosts", "crime", "foursquare", "cora", "groceries", "iAF692", "got")
    return float(np.mean([model.score(named_source(name).halves()[0]) for name in names]))


COUNTED = {"weights": "multiplicity"}
NOISY = {"observations": [Noise(0.1, 0.05)], **COUNTED}
TASKS: dict[str, Callable[[int], float]] = {
    **{n: partial(halves, n) for n in ("enron", "hosts", "foursquare", "got", "cora", "corum")},
    **{n: partial(halves, n) for n in ("NDC-substances", "pschool")},
    "enron counts": partial(halves, "enron", **COUNTED),
    **{f"{n} 100": partial(halves, n, size=100) for n in ("enron", "hosts", "corum")},
    "enron 280": partial(halves, "enron", size=280),
    **{f"{n} 80%": partial(halves, n, share=0.8) for n in ("restaurants", "hosts")},
    **{f"{n} 150 noisy": partial(halves, n, size=150, **NOISY) for n in ("hosts", "crime")},
    "dblp": partial(halves, "dblp", share=0.75),
    "dblp counts": partial(halves, "dblp", share=0.75, **COUNTED),
    "email-Enron 7d": partial(timed, "email-Enron", "7d"),
    "email-Eu 7d": partial(timed, "email-Eu", "7d"),
    **{name: partial(measured, name) for name in ("collins", "krogan")},
    "100 domains": many_domains,
}

_views, _stages, _factor, _size = (
    rules.view_settings,
    rules.stages,
    rules._step_factor,
    rules.for_size,
)


def _kept(*names: str) -> Callable[..., Any]:
    def settings(data: Any, whole: Any) -> Any:
        given = {n: rules.fixed(getattr(data.preparation, n)) for n in names if whole}
        return replace(_views(data, whole), **given)

    return settings


def _rate(*factors: Callable[[int], float]) -> Callable[..., Any]:
    def tuned(head: Any, n: int) -> Any:
        rate = head.learning_rate * np.prod([factor(n) for factor in factors])
        return replace(head.for_size(n), learning_rate=float(rate), weight_decay=0)

    return tuned


def _no_factor(applies: Callable[..., bool]) -> Callable[..., float]:
    return lambda head, data, name: 1 if applies(data) else _factor(head, data, name)


def _unshrunk(head: Any, n: int) -> Any:
    kept = {name: vars(head)[name] for name in ("weight_decay", "jitter") if name in vars(head)}
    return replace(_size(head, n), **kept)


FEW, LARGER = ["enron 100", "hosts 100", "corum 100"], ["NDC-substances", "pschool"]
NOISE, MEASURED = ["hosts 150 noisy", "crime 150 noisy"], ["collins", "krogan"]
REWIRED = ["hosts", "foursquare", "got"]
WITHOUT: dict[str, tuple[dict[str, Any], list[str]]] = {
    "brief training": (
        {"trains_briefly": lambda d: False},
        ["enron", "corum", "NDC-substances", "dblp"],
    ),
    "no brief training on rewired views": ({"trains_briefly": lambda d: d.plain}, REWIRED),
    "longer on rewired views": (
        {"_step_factor": _no_factor(lambda d: d.rewired and not d.brief)},
        [*REWIRED, "enron counts"],
    ),
    "less regularisation for more data": ({"for_size": _unshrunk}, [*LARGER, "dblp"]),
    "longer for large data": ({"epoch_factor": lambda h, n: 1}, ["dblp", "dblp counts"]),
    "rewiring only for small data": (
        {"view_settings": _kept("rewiring", "overlays")},
        ["cora", "corum", "NDC-substances"],
    ),
    "half the candidates": ({"view_settings": _kept("enough")}, LARGER),
    "tuning for few hyperedges": ({"has_few_hyperedges": lambda d: False}, FEW),
    "no tuning if many are nested": (
        {"has_few_hyperedges": lambda d: d.size < 300},
        ["enron 280", "restaurants 80%", "hosts 80%"],
    ),
    "low rate in tuning": ({"for_tuning": _rate()}, FEW),
    "lower rate for many domains": ({"for_tuning": _rate(lambda n: min(n / 1000, 0.4))}, FEW),
    "shorter tuning": ({"epoch_factor": lambda h, n: 3}, FEW),
    "larger batches for periods": ({"for_periods": lambda h: h}, ["email-Enron 7d", "email-Eu 7d"]),
    "regularisation for near matches": ({"for_near_matches": lambda h: h}, MEASURED),
    "tuning for measured graphs": ({"has_few_groups": lambda d: False}, MEASURED),
    "no early stopping": ({"stops_early": True}, [*MEASURED, "100 domains"]),
    "tuning for noisy graphs": ({"has_few_for_noise": lambda d: False}, NOISE),
    "keeping the repair": ({"keeps_repair": lambda d, s: False}, NOISE),
    "measures of the whole graph": ({"with_texture": lambda f, d: f}, ["100 domains"]),
    "longer for many domains": ({"_step_factor": lambda h, d, n: 1}, ["100 domains"]),
    "fewer cliques for many domains": ({"clique_limit_in_any_domain": int}, ["100 domains"]),
}


def main() -> None:
    """Run what ``rules.csv`` lacks, one seed after another."""
    if not FILE.exists():
        FILE.write_text("task,without,seed,score,seconds\n")
    done = {tuple(row[:3]) for row in csv.reader(FILE.read_text().splitlines())}
    for seed in map(int, sys.argv[1:] or "012"):
        for rule, (patches, tasks) in WITHOUT.items():
            for task, without in ((task, name) for task in tasks for name in ("", rule)):
                if (task, without, str(seed)) in done:
                    continue
                done.add((task, without, str(seed)))
                with ExitStack() as undo:
                    for name, value in patches.items() if without else ():
                        undo.enter_context(
                            patch.object(
                                rules if hasattr(rules, name) else TrainingSet, name, value
                            )
                        )
                    started = time.process_time()
                    score = TASKS[task](seed)
                with FILE.open("a") as file:
                    file.write(
                        f"{task},{without},{seed},{score:.5f},{time.process_time() - started:.1f}\n"
                    )


if __name__ == "__main__":
    main()
