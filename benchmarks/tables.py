"""The docs' tables of scores, from ``results.csv``. Each sits between two comments in its page."""

import csv
import re
from collections.abc import Callable
from functools import cache
from itertools import combinations
from pathlib import Path
from statistics import mean, stdev

from shyre import configs
from shyre.report.significance import holm, mean_by_seed, paired, signed_rank
from shyre.system.atomic import write_text

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "benchmarks" / "results.csv"
PAPER = {
    "dblp": "DBLP",
    "enron": "Enron",
    "pschool": "P.School",
    "hschool": "H.School",
    "foursquare": "Foursquare",
    "hosts": "Hosts",
    "directors": "Directors",
    "crime": "Crime",
}
HEADS = {"`gnn`": "gnn", "`bipartite`": "bipartite", "`motif`": "motif", "`count`": "count"}
BASELINES = ["max-clique", "clique-cover", "bayesian-mdl", "demon", "cfinder", "hyper-sagnn", "cmm"]
UNSEEN = {
    "coauthorship": ["mag10", "cora"],
    "email": ["enron", "email-Eu"],
    "contact": ["pschool", "hschool"],
}
THREE_PLUS = "test/jaccard_3plus"
WEIGHTED = "gnn data.multiplicity=true"

WEIGHT_SETS = ("crime", "hosts", "foursquare", "mag10", "enron")
MEASURED = ("collins", "krogan", "gavin")

HELD_OUT = "general data.known={}".format
CORPUS = [
    *("citeseer", "diseasome", "groceries", "walmart", "kosarak", "lastfm", "corum", "arxiv"),
    *("algebra", "restaurants", "got", "email-W3C", "iAF692", "iJO1366", "chuancai"),
]
CORPUS_REST = [*PAPER, "mag10", "cora", "email-Eu", "NDC-substances"]
SMALL = {
    "primary-40": "40 pupils, primary",
    "high-40": "40 pupils, high school",
    "high-10min": "High school by ten minutes",
    "high-numbered": "The same, numbered",
    "lesmis": "`lesmis`, counts",
    "sparrows": "`sparrows`, counts",
}
MESSAGE_PASSING: dict[str, dict[str, float]] = {
    "Defaults": {},
    "No rounds": {"head__rounds": 0},
}

START_SETS, START_SIZES = ("corum", "iJO1366", "lastfm", "foursquare", "hschool"), (100, 500)
RUNS = ROOT / "runs" / "results"
TAGS = "tags-math-sx"
SAMPLE_SETS = ("enron", "hschool", "hosts", "crime")
LOGS = ("contact-high-school", "contact-primary-school", "email-Enron", "email-Eu")

ANSWERED_LOGS = [*(f"logs/{name}" for name in LOGS), "enron", "pschool", "hschool", "email-Eu"]
ANSWERED = [*ANSWERED_LOGS, *CORPUS, "foursquare", "hosts", "crime", "cora", "NDC-substances"]
ANSWERED_WITH = {
    "Counts: `email-Eu`": ("logs/email-Eu", "data.weights=repeats"),
    "Counts: `contact-high-school`": ("logs/contact-high-school", "data.weights=repeats"),
    "Multiplicities: `enron`": ("enron", "data.weights=multiplicity"),
    "Periods: Enron by 30 days": ("periods/email-Enron-30d",),
    "5% missing: `corum`": ("corum", "data.missing=0.05"),
    "Bicliques: `iAF692`": ("directed/iAF692",),
}

PERIODS = {
    "email-Enron-30d": "Enron, 30 days",
    "email-Enron-7d": "Enron, 7 days",
    "email-Eu-7d": "Eu, 7 days",
    "email-Eu-1d": "Eu, 1 day",
}
DIRECTED = {
    "enron-mail-1d": "Enron, 1 day",
    "enron-mail-7d": "Enron, 7 days",
    "email-Eu-dept1-1d": "Eu, 1 day",
    "email-Eu-dept1-7d": "Eu, 7 days",
    **{f"{n}-directed": f"`{n}`" for n in ("iAF692", "iJO1366", "citations", "wikispeedia")},
}
HISTORIES = {
    "The edge list": "edges",
    "The earlier groups that are cliques": "repeated",
    "A model of the earlier half": "gnn",
    "`--history`": "history",
}

NOISE_SETS = ("directors", "crime", "cora", "mag10", "foursquare", "enron", "hosts")
NOISE_COUNT_SETS = ("directors", "crime", "mag10")
NOISE_LEVELS = {(0, 0): "Clean", (0.02, 0): "2% missing", (0.1, 0.05): "10% missing, 5% false"}

Row = Callable[[str], str]
Result = tuple[tuple[str, str, str], str, dict[str, float]]


def read_results() -> list[dict[str, str]]:
    """One row for each run."""
    return list(csv.DictReader(RESULTS.read_text().splitlines())) if RESULTS.exists() else []


def markdown(header: list[str], rows: list[list[str]]) -> str:
    """A table whose first column holds names."""
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def fill(page: Path, tables: dict[str, str]) -> None:
    """Put each table after its ``<!-- table: NAME -->``, up to the next ``<!-- end -->``."""

    def filled(match: re.Match[str]) -> str:
        return match[1] + tables.get(match[2], match[3])

    pattern = r"(<!-- table: ([\w-]+) -->\n)(.*?)(?=<!-- end -->)"
    write_text(page, re.sub(pattern, filled, page.read_text(), flags=re.DOTALL))


def fill_docs() -> None:
    """Rewrite the tables in the README and the docs."""
    made = tables()
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        fill(page, made)


@cache
def _results() -> list[dict[str, str]]:
    return read_results()


def _values(method: str, data: str, score: str) -> list[float]:
    runs = (row for row in _results() if (row["method"], row["data"]) == (method, data))
    return [100 * float(row[score]) for row in runs if row.get(score)]


def _ours(method: str, score: str = "test/jaccard") -> Row:
    def cell(data: str) -> str:
        values = _values(method, data, score)
        if not values:
            ends = {r["status"] for r in _results() if (r["method"], r["data"]) == (method, data)}
            return ", ".join(sorted(ends - {"finished"}))
        exact = len(values) == 1 or score.startswith("max_clique")
        return f"{mean(values):.2f}" + ("" if exact else f" ± {stdev(values):.2f}")

    return cell


def _scored(name: str, method: str, score: str = "test/jaccard") -> dict[str, Row]:
    """A row of the score, and one of the score on groups of three or more."""
    return {name: _ours(method, score), f"{name}, three or more": _ours(method, THREE_PLUS)}


def _on_one_set(data: str, methods: dict[str, str]) -> str:
    """A row for each method, with its score on all groups and on those of three or more."""
    rows = [
        [name, *(cell(data) for cell in _scored(name, method).values())]
        for name, method in methods.items()
    ]
    return markdown(["", "Jaccard × 100", "Three or more"], rows)


def _range(method: str) -> Row:
    def cell(data: str) -> str:
        values = _values(method, data, "test/jaccard")
        return f"{min(values):.1f} to {max(values):.1f}" if values else ""

    return cell


def _published(*methods: str) -> Row:
    def cell(data: str) -> str:
        figures = configs.named("data", data)["published"]
        known = [figures[method] for method in methods if method in figures]
        return f"*{max(known):.2f}*" if known else ""

    return cell


def _quoted(**figures: float) -> Row:
    return lambda data: f"*{figures[data]:g}*" if data in figures else ""


def _table(rows: dict[str, Row], columns: dict[str, str] = PAPER) -> str:
    body = [[name, *map(row, columns)] for name, row in rows.items()]
    return markdown(["", *columns.values()], body)


def _some(*names: str) -> dict[str, str]:
    return {name: PAPER.get(name, f"`{name}`") for name in names}


def _feature_ranks() -> str:
    data_sets = ["enron", "hschool", "foursquare", "hosts", "crime"]
    label = "count experiment=feature-ranking model.features.0.without=[{}]"
    rows = {"all eight": _ours(label.format(""))}
    rows |= {f"without {number}": _ours(label.format(number)) for number in range(1, 9)}
    return _table(rows, _some(*data_sets))


def _budgets() -> str:
    label = "count experiment=budget sampler.budget={}"
    scores = [(d, s) for d in ("enron", "hosts") for s in ("val/jaccard", "test/jaccard")]
    body = [
        [f"{budget:,}", *(_ours(label.format(budget), score)(data) for data, score in scores)]
        for budget in (300, 1000, 3000, 10_000, 30_000)
    ]
    return markdown(["Budget", *(f"{PAPER[data]}, `{score}`" for data, score in scores)], body)


def _noise(score: str, methods: dict[str, str], names: tuple[str, ...] = NOISE_SETS) -> str:
    rows = {
        f"{level}: {name}": _ours(f"{method} missing={missing} false={false}", score)
        for (missing, false), level in NOISE_LEVELS.items()
        for name, method in methods.items()
    }
    return _table(rows, _some(*names))


def _corpus(names: list[str], methods: dict[str, tuple[str, str]], summed: bool) -> str:
    """A row for each data set. The spread of the mean is over seeds."""
    body = [[f"`{n}`", *(_ours(*method)(n) for method in methods.values())] for n in names]
    if summed:
        columns = ([_values(m, n, s) for n in names] for m, s in methods.values())
        means = ([*map(mean, zip(*sets, strict=True))] if all(sets) else [] for sets in columns)
        spreads = [(m, f" ± {stdev(m):.2f}" if m[1:] else "") for m in means]
        cells = (f"**{mean(m):.2f}{spread}**" if m else "" for m, spread in spreads)
        body.append(["**Mean**", *cells])
    return markdown(["", *methods], body)


def _heads_differences() -> str:
    """The rows ``all`` of the report's ``differences.csv``, for ``experiment=heads``."""
    scores = {
        name: [
            dict(enumerate(_values(f"{head} experiment=heads", d, "test/jaccard"))) for d in PAPER
        ]
        for name, head in HEADS.items()
    }
    pairs = list(combinations(scores, 2))
    gaps = [
        [paired(*two).mean or 0 for two in zip(scores[a], scores[b], strict=True)] for a, b in pairs
    ]
    rows = []
    for (one, other), p in zip(pairs, holm(list(map(signed_rank, gaps))), strict=True):
        gap = paired(mean_by_seed(scores[one]), mean_by_seed(scores[other]))
        interval = f"{gap.low:+.2f} to {gap.high:+.2f}"
        rows.append([f"{one} minus {other}", f"{gap.mean:+.2f}", interval, f"{p:.2f}"])
    return markdown(["", "Difference", "95% interval", "Corrected p"], rows)


def _answers(groups: dict[str, list[str]]) -> str:
    """A row for each group of data sets, with means over the sets. The spread is over seeds."""
    columns = {
        "No answers": ("none", "jaccard_no_singles"),
        "Fifty answers": ("answers", "jaccard_no_singles"),
        "First thirty confirmed": ("confirmed", "jaccard_no_singles"),
        "Error of the precision": ("answers", "precision_error"),
        "Range holds (%)": ("answers", "range_holds"),
        "Its width": ("answers", "range_width"),
        "Three or more: error": ("answers", "precision_error_3plus"),
        "Range holds (%) ": ("answers", "range_holds_3plus"),
    }

    def cell(names: list[str], method: str, score: str) -> str:
        each = [_values(f"checked: {method}", name, f"test/{score}") for name in names]
        whole = [values for values in each if len(values) == 3]
        seeds = list(map(mean, zip(*whole, strict=True)))
        return f"{mean(seeds):.1f} ± {stdev(seeds):.1f}" if seeds else ""

    rows = [[row, *(cell(names, *c) for c in columns.values())] for row, names in groups.items()]
    return markdown(["", *map(str.strip, columns)], rows)


def tables() -> dict[str, str]:
    """Every table by name. Quoted figures are in italics."""
    no_singles, three = "test/jaccard_no_singles", _some("dblp", "hosts", "enron")
    transfers = ["dblp-to-mag10", "dblp-to-cora", "hschool-to-pschool", "pschool-to-hschool"]
    ablations = {
        "Defaults": "gnn",
        "Sampler: the greedy one alone": "gnn sampler=greedy",
        "Features: count in place of overlap": "gnn experiment=count-features",
        "No message passing (an MLP on the same inputs)": "gnn model.rounds=0",
        "Layer: PyG's `GATConv`": "gnn model.layer=gat",
        "Layer: PyG's `SAGEConv`": "gnn model.layer=sage",
        "Three networks, averaged": "gnn model.members=3",
        "One training view": "gnn preparation.views=1",
        "Decoder: cut at 0.5": "gnn decoder=threshold",
        "Decoder: exact cover": "gnn decoder=exact-cover",
        "With multiplicities: defaults": WEIGHTED,
        "With multiplicities: no message passing": f"{WEIGHTED} model.rounds=0",
    }
    across = {
        "The edge list": ("edges", "test/jaccard"),
        "Clique cover": ("clique-cover", "test/jaccard"),
        "General": (HELD_OUT(0), "test/jaccard"),
        "General, three or more": (HELD_OUT(0), THREE_PLUS),
        "General, 30 known": (HELD_OUT(30), "test/jaccard"),
        "It expects": (HELD_OUT(30), "test/expected_jaccard"),
        "Its own half": ("gnn", "test/jaccard"),
        "`bipartite`, its own half": ("bipartite", "test/jaccard"),
    }
    own = {"own model": "gnn noisy"}
    paper, baselines = {}, {}
    for head in ("count", "motif"):
        paper |= {
            f"`{head}`": _ours(f"{head} experiment=paper"),
            f"Paper, {head}": _published(head),
        }
    for name in BASELINES:
        baselines[f"`{name}`"] = _ours(f"{name} experiment=baselines")
        baselines[f"Paper, {name}"] = _published(name)
    sampler = "motif experiment=sampler-ablation sampler={}".format
    return {
        "headline": _table(
            {
                "shyre": _ours("gnn"),
                "shyre, on groups of three or more": _ours("gnn", "test/jaccard_3plus"),
                "shyre, with edge multiplicities": _ours(WEIGHTED),
                "shyre, with no training data": _ours(HELD_OUT(0)),
                "The paper's best method": _published("count", "motif", *BASELINES),
                "Maximal cliques": _ours("gnn", "max_clique/jaccard"),
                "The edge list": _ours("edges"),
            }
        ),
        "answers": _answers(
            {f"`{name}`": [name] for name in ANSWERED_LOGS}
            | {"**Those eight logs**": ANSWERED_LOGS}
            | {"**Twenty other sets**": ANSWERED[len(ANSWERED_LOGS) :]}
        ),
        "answers-evidence": _answers({name: [name] for name in ANSWERED_WITH}),
        "small": _table(
            {
                "The edge list": _ours("unseen: edges", no_singles),
                **_scored("No model named", "unseen: all", no_singles),
                **_scored("A perceptron", "unseen: perceptron", no_singles),
            },
            SMALL,
        ),
        "perceptron": _table(
            {
                f"{name}{suffix}": lambda data, m=method, v=variant: _ours(m)(f"{data}-{v}")
                for variant, suffix in (("general", ""), ("multiplicity", ", with multiplicities"))
                for name, method in (
                    ("The edge list", "unseen: edges"),
                    ("A perceptron", "unseen: perceptron"),
                    ("`general`", "unseen: all"),
                )
                if not (suffix and method.endswith("edges"))
            },
            _some("iAF692", "restaurants", "hosts", "hschool"),
        ),
        "logs": _table(
            {
                "The edge list": _ours("edges experiment=logs data.weights=null"),
                **_scored("Plain", "general data.weights=null", no_singles),
                **_scored("With counts", "general data.weights=repeats", no_singles),
                "With counts, multi-Jaccard": _ours(
                    "general data.weights=repeats", "test/multi_jaccard"
                ),
            },
            {f"{name}-window": f"`{name}`" for name in LOGS},
        ),
        "periods": _table(
            {
                "The edge list": _ours("edges experiment=periods"),
                **_scored("Clique cover", "clique-cover experiment=periods"),
                **_scored("No model named", HELD_OUT(0)),
                **_scored("Its own model", "gnn experiment=periods"),
            },
            PERIODS,
        ),
        "directed": _table(
            {
                "Each arrow a group": _ours("edges experiment=directed"),
                "A greedy split": _ours("greedy-split experiment=directed"),
                **_scored("No model named", "held out"),
                **_scored("Its own model", "gnn experiment=directed"),
                "The same with no messages": _ours("no-messages experiment=directed"),
                "True groups among the candidates (%)": _ours(
                    "gnn experiment=directed", "test/candidate_recall"
                ),
            },
            DIRECTED,
        ),
        "directed-plain": _table(
            {
                "A greedy split": _ours("greedy-split experiment=directed data.weights=null"),
                "No model named": _ours("held out no counts"),
                "Its own model": _ours("gnn experiment=directed data.weights=null"),
            },
            {name: title for name, title in DIRECTED.items() if name.startswith("i")},
        ),
        "directed-exact": _table(
            {
                "Each arrow a group": _ours("edges experiment=directed"),
                "Its own model": _ours("gnn experiment=directed"),
            },
            {"enron-mail-exact": "Enron", "email-Eu-dept1-exact": "Eu"},
        ),
        "periods-ablation": _on_one_set(
            "email-Eu-7d",
            {
                "Defaults": "gnn experiment=periods",
                "`model.through_periods=false`": "gnn model.through_periods=false",
                "`experiment=side-by-side`": "gnn experiment=side-by-side",
            },
        ),
        "periods-noise": _on_one_set(
            "email-Enron-30d",
            {
                "Clean periods: its own model": "gnn experiment=periods",
                "5% missing: its own model": "gnn data.missing=0.05",
                "5% missing: a model for clean periods": "gnn data.missing=0.05 noisy=false",
                "5% missing: `repaired-cover`": "repaired-cover data.missing=0.05",
                "5% missing: clique cover": "clique-cover data.missing=0.05",
                "5% missing: the edge list": "edges data.missing=0.05",
            },
        ),
        "history": _table(
            {
                row: cell
                for name, method in HISTORIES.items()
                for row, cell in _scored(name, f"later half: {method}").items()
                if row != "The edge list, three or more"
            },
            _some("email-Enron", "email-Eu"),
        ),
        "samples": _table(
            {
                name: _ours(f"statistics: {method}", "test/statistics_error")
                for name, method in {
                    "The edge list": "edges",
                    "Maximal cliques": "max-clique",
                    "The best guess": "best guess",
                    "Samples": "samples",
                    "Samples, no model named": "general",
                    "Samples, no model named, with multiplicities": "multiplicity",
                }.items()
            },
            _some(*SAMPLE_SETS),
        ),
        "samples-corpus": _corpus(
            [TAGS, *CORPUS, *CORPUS_REST],
            {
                name: (f"corpus statistics: {method}", "test/statistics_error")
                for name, method in (("The best guess", "best guess"), ("Samples", "samples"))
            },
            summed=True,
        ),
        "ranges": _table(
            {
                "The range": _ours("statistics: samples", "test/range_holds"),
                "Two standard deviations alone": _ours("statistics: samples", "test/spread_holds"),
                "The range, no model named": _ours("statistics: general", "test/range_holds"),
            },
            _some(*SAMPLE_SETS),
        ),
        "start": _table(
            {
                f"{size} hyperedges, {name}": _ours(f"start={start} size={size}")
                for size in START_SIZES
                for name, start in (("tuned", "general"), ("from scratch", None))
            },
            _some(*START_SETS),
        ),
        "heads": _table(
            {name: _ours(method) for name, method in HEADS.items()}
            | {f"{name}, no singles": _ours(method, no_singles) for name, method in HEADS.items()}
        ),
        "heads-alike": _table({name: _ours(f"{m} experiment=heads") for name, m in HEADS.items()}),
        "heads-differences": _heads_differences(),
        "corpus": _corpus(CORPUS, across, summed=True),
        "corpus-rest": _corpus(CORPUS_REST, across, False),
        "message-passing": _table(
            {name: _ours(name) for name in MESSAGE_PASSING},
            {"email-Eu-1000": "Plain", "email-Eu-1000-weighted": "With multiplicities"},
        ),
        "trust": _table(
            {
                "Expected Jaccard": _ours("gnn", "test/expected_jaccard"),
                "Validation Jaccard": _ours("gnn", "val/jaccard"),
                "Calibration error": _ours("gnn", "test/calibration_error"),
            }
        ),
        "ablation": _table(
            {name: _ours(method) for name, method in ablations.items()},
            _some("enron", "foursquare", "hosts"),
        ),
        "multiplicity": _table(
            {
                "`gnn`": _ours(WEIGHTED),
                "`peeling`": _ours("peeling data.multiplicity=true"),
                "The paper's heuristic": _published("peeling"),
                "MARIOH, rerun": _quoted(
                    enron=23.4,
                    pschool=47.4,
                    hschool=57.4,
                    foursquare=82.0,
                    hosts=51.3,
                    directors=100,
                    crime=78.8,
                ),
                "`gnn`, no singles": _ours(WEIGHTED, no_singles),
                "`peeling`, no singles": _ours("peeling data.multiplicity=true", no_singles),
                "MARIOH, rerun, no singles": _quoted(
                    enron=23.9,
                    pschool=47.4,
                    hschool=57.4,
                    foursquare=97.3,
                    hosts=65.6,
                    directors=100,
                    crime=97.6,
                ),
                "MARIOH, published, no singles": _quoted(
                    dblp=98.13, foursquare=99.19, hosts=61.52, directors=100, crime=100
                ),
                "`gnn`, weights met (%)": _ours(WEIGHTED, "test/weights_met"),
            }
        ),
        "fractional": _table(
            {
                "No model named": _ours("bundled fractional", no_singles),
                "Three or more": _ours("bundled fractional", THREE_PLUS),
                "Weights met (%)": _ours("bundled fractional", "test/weights_met"),
                "With single nodes": _ours("bundled fractional"),
                "With single nodes, given node counts": _ours("bundled fractional counts"),
            },
            _some(*WEIGHT_SETS),
        ),
        "node-counts": _table(
            {
                "No model named, no node counts": _ours("bundled multiplicity"),
                **_scored("No model named", "bundled multiplicity counts"),
                "Its own model": _ours("gnn data.node_counts=true data.weights=multiplicity"),
            },
            _some(*WEIGHT_SETS),
        ),
        "measured": _table(
            {
                "`gnn`": _ours("gnn", "test/matching_f1"),
                "`count`": _ours("count", "test/matching_f1"),
                "No model named": _ours("bundled confidence", "test/matching_f1"),
                "`mcl`": _ours("mcl", "test/matching_f1"),
                "ClusterONE, its defaults": _quoted(collins=48.7, krogan=23.0, gavin=44.4),
                "`gnn`, MMR": _ours("gnn", "test/mmr"),
                "`mcl`, MMR": _ours("mcl", "test/mmr"),
            },
            _some(*MEASURED),
        ),
        "repeats": _table(
            {
                f"`{method}`, {name}": _ours(f"{method} data.repeats=true", score)
                for method in ("gnn", "peeling")
                for name, score in (
                    ("multi-Jaccard", "test/multi_jaccard"),
                    ("Jaccard", "test/jaccard"),
                )
            },
            _some("email-Enron"),
        ),
        "paper": _table(paper),
        "baselines": _table(baselines),
        "scarcity": _table(
            {
                "`gnn`, 20% of the labels": _ours("gnn experiment=label-scarcity"),
                "Paper, motif, 20%": _quoted(dblp=81.17, hosts=44.48, enron=10.56),
            },
            three,
        ),
        "transfer": _table(
            {
                "`gnn`": _ours("gnn experiment=transfer"),
                "Max Clique": _ours("gnn experiment=transfer", "max_clique/jaccard"),
            },
            {name: name.replace("-to-", " → ") for name in [*transfers, "enron-to-email-Eu"]},
        ),
        "samplers": _table(
            {
                "`random`": _ours(sampler("random")),
                "Paper, random": _quoted(dblp=0.17, hosts=0, enron=0.54),
                "`small`": _ours(sampler("small")),
                "Paper, small": _quoted(dblp=1.12, hosts=1.38, enron=8.57),
                "`head-tail`": _ours(sampler("head-tail")),
                "Paper, head and tail": _quoted(dblp=27.42, hosts=29.92, enron=11.99),
            },
            three,
        ),
        "bundled": markdown(
            ["Model, query", "Jaccard × 100", "Max Clique"],
            [
                [
                    f"`{name}`, `{data}`",
                    _ours("bundled")(data),
                    _ours("bundled", "max_clique/jaccard")(data),
                ]
                for name, queries in UNSEEN.items()
                for data in queries
            ],
        ),
        "noise": _noise(
            "test/jaccard",
            own
            | {
                "bundled model": "bundled noisy",
                "model for clean graphs": "gnn clean",
                "baseline": "repaired-cover",
            },
        ),
        "noise-counts": _noise(
            "test/jaccard",
            {
                "noise alone": "gnn noisy",
                "with multiplicities": "gnn noisy multiplicity",
                "with multiplicities, bundled model": "bundled noisy multiplicity",
            },
            NOISE_COUNT_SETS,
        ),
        "noise-draws": _table(
            {
                f"{name}{kind}": cells(f"{method} noisy draws")
                for name, method in (("Own model", "gnn"), ("Bundled model", "bundled"))
                for kind, cells in (("", _ours), (", range", _range))
            },
            _some(*NOISE_SETS),
        ),
        "noise-trust": _noise("test/expected_jaccard", own),
        "features": _feature_ranks(),
        "budget": _budgets(),
    }
