"""Train with and without each rule of the plan. It writes ``rules.csv`` and the docs' table.

The training half of a data set is split again, and the second part is scored. Real measured graphs
have no training half, so invented ones stand in for them.
Runs that the file already has are not repeated. Arguments are seeds, by default 0 1 2.
"""

import csv
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from statistics import mean, median, stdev
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.tables import ROOT, fill, markdown
from shyre import Reconstructor
from shyre.datasets import Synthetic, named_source, split
from shyre.datasets.invented import invented_domain
from shyre.datasets.invented_measurements import invented_measurement
from shyre.datasets.timed import earlier_and_later
from shyre.hypergraphs import Domains
from shyre.hypergraphs.variations import subsample
from shyre.models import rules
from shyre.models.gnn import GNNHead
from shyre.observations import CandidateSettings, Noise, Periods
from shyre.observations.cliques import views
from shyre.observations.periods.scores import by_period
from shyre.planning.schedule import Schedule
from shyre.run.two_sides import deal, predict_side, union
from shyre.scoring.metrics import scores
from shyre.scoring.near_matches import cut_to, near_scores
from shyre.training import fitting

FILE = Path(__file__).with_name("rules.csv")


def halves(name: str, seed: int, size: int = 0, share: float = 0.5, **settings: Any) -> float:
    """The Jaccard score on one part, of a model of the other part or of ``size`` of its groups."""
    train, query = split(named_source(name).halves()[0], seed=seed, fraction=share)
    if size:
        train = subsample(train, min(size / len(train), 1), np.random.default_rng(seed)).compact()
    return Reconstructor(seed=seed, **settings).fit(train).score(query)


def large(name: str, size: int, seed: int, **settings: Any) -> float:
    """The same for two random parts that each have ``size`` hyperedges."""
    whole = named_source(name).halves()[0].distinct()
    train, query = split(
        subsample(whole, 2 * size / len(whole), np.random.default_rng(seed)), seed=seed
    )
    return Reconstructor(seed=seed, **settings).fit(train).score(query)


def office(seed: int, **settings: Any) -> float:
    """The Jaccard score on invented emails: under 300 groups, of which many are nested."""
    train, query = Synthetic(120, 260, seed).halves()
    return Reconstructor(seed=seed, **settings).fit(train).score(query)


def timed(name: str, period: str, seed: int, **settings: Any) -> float:
    """The same for the earlier and the later half of a log's first 15,000 events."""
    train, query = earlier_and_later(named_source(name).whole(), 15_000)
    model = Reconstructor(seed=seed, observations=[Periods(period)], **settings).fit(train)
    found = model.predict(model.preparation.observed.graph_of(query)).events
    return scores(*by_period(found, query, period))["jaccard"]


def measured(probed: float, seed: int, **settings: Any) -> float:
    """The matching F1 on an invented graph, each side of which is scored by the other's model."""

    def fit(known: Any) -> Reconstructor:
        return Reconstructor(seed=seed, weights="confidence", **settings).fit(known)

    graph, groups = invented_measurement(np.random.default_rng([seed, 99]), probed)
    groups = cut_to(groups, graph)
    found = union([predict_side(each, graph, groups, fit) for each in deal(groups, seed + 1)])
    return near_scores(found, groups)["matching_f1"]


def many_domains(seed: int, **settings: Any) -> float:
    """Trained on 100 invented domains, and scored on the training halves of eight real ones."""
    rng = np.random.default_rng(seed)
    domains = Domains.side_by_side(invented_domain(rng) for _ in range(100))
    model = Reconstructor(seed=seed, **settings).fit(domains)
    names = ("enron", "hosts", "crime", "foursquare", "cora", "groceries", "iAF692", "got")
    return mean(model.score(named_source(name).halves()[0]) for name in names)


COUNTED = {"weights": "multiplicity"}
NOISY = {"observations": [Noise(0.1, 0.05)], **COUNTED}
PLAIN = ("enron", "hosts", "foursquare", "got", "cora", "corum", "NDC-substances", "pschool")
TASKS: dict[str, Callable[..., float]] = {
    **{name: partial(halves, name) for name in PLAIN},
    **{f"{name} 100": partial(halves, name, size=100) for name in ("enron", "hosts", "corum")},
    "restaurants 80%": partial(halves, "restaurants", share=0.8),
    **{
        f"{name} 150 noisy": partial(halves, name, size=150, **NOISY) for name in ("hosts", "crime")
    },
    **{f"measured {share:.0%}": partial(measured, share) for share in (1.0, 0.5)},
    "email-Eu 7d": partial(timed, "email-Eu", "7d"),
    "measured from scratch": partial(measured, 1.0, start=None),
    "invented office": office,
    **{f"{name} 280": partial(halves, name, size=280) for name in ("enron", "lastfm")},
    "tags 16000": partial(large, "tags-math-sx", 16_000),
    "email-Eu motif": partial(halves, "email-Eu", head="motif"),
    "pschool counts": partial(halves, "pschool", **COUNTED),
    "enron counts": partial(halves, "enron", **COUNTED),
    "dblp": partial(halves, "dblp", share=0.75),
    "dblp counts": partial(halves, "dblp", share=0.75, **COUNTED),
    "100 domains": many_domains,
}


@dataclass
class Without:
    """The tasks that a rule applies to, and the patches or settings that take it away."""

    tasks: list[str]
    patches: list[Any] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)


def helper(name: str, function: Callable[..., Any]) -> list[Any]:
    """Replace a function that several rules call."""
    return [patch.object(rules, name, function)]


def blind(*settings: str, **values: Any) -> list[Any]:
    """Have the rules for these settings take the data for having these ``values``."""

    def blinded(rule: rules.Rule) -> rules.Rule:
        return lambda default, data: rule(default, replace(data, **values))

    return [
        patch.dict(table, {name: blinded(table[name]) for name in settings if name in table})
        for table in (GNNHead.RULES, GNNHead.SCREEN_RULES)
    ]


FEW, LARGER = ["enron 100", "hosts 100", "corum 100"], ["NDC-substances", "pschool"]
NOISE, MEASURED = ["hosts 150 noisy", "crime 150 noisy"], ["measured 100%", "measured 50%"]
REWIRED, DOMAINS = ["hosts", "foursquare", "got"], ["100 domains"]
_steps = rules.graph_steps
RULES = {
    "short training": Without(
        ["enron", "corum", "NDC-substances", "dblp"], helper("_is_short", lambda data: False)
    ),
    "no short training on rewired views": Without(
        REWIRED, helper("_is_short", lambda data: data.plain and not data.tuning)
    ),
    "longer on rewired views": Without(
        [*REWIRED, "enron counts"],
        [patch.dict(GNNHead.RULES, steps_per_epoch=lambda n, data: min(_steps(n, data), n))],
    ),
    "less regularisation for more data": Without(
        [*LARGER, "dblp", "tags 16000", "email-Eu motif", "pschool counts"],
        helper("_less_for_more", lambda data: 1),
    ),
    "longer for large data": Without(
        ["dblp", "dblp counts", "tags 16000"], helper("_more_for_more", lambda data: 1)
    ),
    "rewiring only for small data": Without(
        ["cora", "corum", "NDC-substances"],
        settings={"preparation": CandidateSettings(rewiring=1.5, overlays=2)},
    ),
    "half the candidates": Without(
        LARGER, settings={"preparation": CandidateSettings(enough=600_000)}
    ),
    "tuning for few hyperedges": Without(FEW, settings={"start": None}),
    "no tuning if many are nested": Without(
        ["enron 280", "restaurants 80%", "lastfm 280", "invented office"],
        [patch.object(views, "_FEW_NESTED", 300)],
    ),
    "low rate in tuning": Without(FEW, blind("learning_rate", tuning=False)),
    "lower rate for many domains": Without(FEW, blind("learning_rate", tuning_general=False)),
    "shorter tuning": Without(FEW, helper("_more_for_more", lambda data: 3)),
    "larger batches for periods": Without(["email-Eu 7d"], blind("batch_size", links=())),
    "regularisation for near matches": Without(
        [*MEASURED, "measured from scratch"], blind(*GNNHead.RULES, near_labels=False)
    ),
    "tuning for measured graphs": Without(MEASURED, settings={"start": None}),
    "no early stopping": Without(
        [*MEASURED, *DOMAINS], settings={"schedule": Schedule(patience=6)}
    ),
    "tuning for noisy graphs": Without(NOISE, settings={"start": None}),
    "keeping the repair": Without(NOISE, settings={"schedule": Schedule(stages={"pairs-1": {}})}),
    "measures of the whole graph": Without(
        DOMAINS, [patch.object(fitting, "led_by", lambda own, _: own)]
    ),
    "longer for many domains": Without(DOMAINS, blind("steps_per_epoch", domains=2)),
    "fewer cliques for many domains": Without(
        DOMAINS, settings={"preparation": CandidateSettings(clique_limit=200_000)}
    ),
}


def finished() -> dict[tuple[str, str, int], tuple[float, float]]:
    """By task, rule left out and seed: the score × 100, and the seconds of CPU."""
    rows = csv.DictReader(FILE.read_text().splitlines())
    return {
        (r["task"], r["without"], int(r["seed"])): (100 * float(r["score"]), float(r["seconds"]))
        for r in rows
    }


def run(task: str, rule: str, seed: int) -> None:
    """Add one run to the file. With no ``rule``, all rules hold."""
    without = RULES.get(rule, Without([]))
    with ExitStack() as undo:
        for each in without.patches:
            undo.enter_context(each)
        started = time.process_time()
        score = TASKS[task](seed, **without.settings)
    with FILE.open("a") as file:
        file.write(f"{task},{rule},{seed},{score:.5f},{time.process_time() - started:.1f}\n")


def table() -> str:
    """For each rule, the score that it gains, and how much longer a run takes without it."""
    runs, rows = finished(), []
    for rule, without in RULES.items():
        pairs = [
            [(runs[task, "", seed], runs[task, rule, seed]) for task in without.tasks]
            for seed in range(3)
        ]
        gains = [mean(kept[0] - left[0] for kept, left in tasks) for tasks in pairs]
        slower = median(left[1] / kept[1] for tasks in pairs for kept, left in tasks)
        rows.append(
            [
                rule.capitalize(),
                f"{mean(gains):.2f} ± {stdev(gains):.2f}",
                f"{slower:.1f}",
                ", ".join(without.tasks),
            ]
        )
    return markdown(["Rule", "Points gained", "Time without it", "Tasks"], rows)


if __name__ == "__main__":
    for number in map(int, sys.argv[1:] or "012"):
        for name, removal in RULES.items():
            for job in ((task, rule, number) for task in removal.tasks for rule in ("", name)):
                if job not in finished():
                    run(*job)
    if not sys.argv[1:]:
        fill(ROOT / "docs" / "results.md", {"rules": table()})
