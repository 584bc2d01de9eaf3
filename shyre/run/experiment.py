"""Train on one hypergraph, reconstruct another from its projection, and score the result."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from shyre.baselines import Baseline
from shyre.configs import build
from shyre.datasets import Data, cache_folder
from shyre.decoding import explained
from shyre.errors import LimitError, ShyreError
from shyre.files import write_hypergraph
from shyre.fitted.bundled import GENERAL, SOURCES
from shyre.hypergraphs import CLIQUE_LIMIT, Domains, Graph, Hypergraph, Projection, maximal_cliques
from shyre.hypergraphs.labels import reordered, text_order
from shyre.planning.auto import AUTO
from shyre.progress import log, stage
from shyre.run.folder import CHECKPOINTS, MODEL, RECONSTRUCTION
from shyre.run.loggers import is_main_process
from shyre.run.plan_file import planned_config, record_plan
from shyre.scoring.metrics import calibration_bins, calibration_error, ratio, scores
from shyre.scoring.near_matches import near_scores
from shyre.weights import CONFIDENCE, FRACTIONAL, REPEATS


def experiment(
    config: DictConfig,
    train: Hypergraph,
    query: Hypergraph,
    folder: Path,
    logger: Any = False,
    *,
    data: Data | None = None,
) -> dict[str, float]:
    """Write the model and the reconstruction to ``folder``, and return the metrics.

    Args:
        data: ``config.data``, if it is built already and has read its files.
    """
    with stage("import"):
        method, data = build(config.model), data or build(config.data)
        if config.get("noisy") not in (None, True, False):
            raise ShyreError(f"noisy must be true, false or null, not {config.noisy!r}")
        # A baseline uses none of these, but building them refuses the keys that they lack.
        parts, callbacks = _parts(config), build(config.get("callbacks")) or []
    with stage("project"):
        # Nodes go in the order of their labels, so the graph tells nothing of the query's lines.
        query = query.over(reordered(query.labels, text_order(query.labels, short_first=True)))
        graph, known = data.graph_of(query, config.seed), data.known_of(query, config.seed)
    if isinstance(method, Baseline):
        if config.get("ckpt_path"):
            raise ShyreError(f"nothing reads the key 'ckpt_path': {method.name} has no checkpoints")
        if callbacks:
            log.info(f"{method.name} is not trained with Lightning, so no callback runs")
        if not is_main_process(config):
            return {}
        limit = CLIQUE_LIMIT if config.clique_limit == AUTO else config.clique_limit
        found = method.reconstruct(graph, train, seed=config.seed, clique_limit=limit)
        metrics = _prefixed("test", explained(graph, found))
        if data.kind != CONFIDENCE and not data.has_noise:  # a missing edge can double the cliques
            with suppress(LimitError), stage("score"):
                metrics |= _max_clique(Projection(graph, maximal_cliques(graph)), query, known)
    elif data.kind == CONFIDENCE:
        found, metrics = _on_two_sides(config, data, graph, query, folder, logger)
        if not is_main_process(config):
            return {}
    else:
        if parts["preparation"].all_cliques:
            with stage("cliques"):  # a query that is too dense should stop the run before training
                maximal_cliques(graph, int(parts["preparation"].clique_limit))
        model = _fitted(config, data, train, folder, logger)
        if not is_main_process(config):
            return {}
        inputs = {"cache": _cache(config), "known": known, **data.inputs, **data.query_inputs}
        result, scored = model.predict_with_candidates(graph, **inputs)
        found, metrics = result.hypergraph, _metrics(result, scored, query, known)
        metrics |= _prefixed("val", model.validation)
    with stage("score"):
        write_hypergraph(found.compact(), folder / RECONSTRUCTION)
        found, query = _without(found, known), _without(query, known)
        test = scores(found, query)
        with suppress(LimitError):
            test |= near_scores(found, query)
    if data.kind not in (REPEATS, FRACTIONAL):
        del test["multi_jaccard"]
    return _prefixed("test", test) | metrics


def _parts(config: DictConfig) -> dict[str, Any]:
    parts = {key: build(config[key]) for key in ("sampler", "decoder", "preparation")}
    return parts | {"schedule": build(config.trainer), "seed": config.seed}


def _cache(config: DictConfig) -> Path | None:
    return cache_folder() / "cliques" if config.cache else None


def _fitted(config: DictConfig, data: Data, train: Any, folder: Path, logger: Any) -> Any:
    """The run's model. Its plan is logged, and it is checkpointed and saved in ``folder``."""
    from shyre.estimator import Reconstructor
    from shyre.run.kept_models import fit_once

    def on_plan(plan: Any) -> None:
        if is_main_process(config):
            record_plan(config, plan, folder, logger)

    noisy = data.has_noise if config.get("noisy") is None else config.noisy
    settings = {"noisy": noisy, "start": _start(config, data), **_parts(config)}
    model, callbacks = (
        Reconstructor(build(config.model), **settings),
        build(config.get("callbacks")),
    )
    fit = partial(
        model.fit,
        train,
        logger=logger,
        callbacks=callbacks or [],
        checkpoints=folder / CHECKPOINTS,
        resume=config.resume,
        ckpt_path=config.get("ckpt_path"),
        cache=_cache(config),
        on_plan=on_plan,
        **data.inputs,
    )
    special = callbacks or config.get("ckpt_path") or data.inputs or model.start not in (None, AUTO)
    if (
        isinstance(train, Domains)
        and config.cache
        and not special
        and model.schedule.processes == 1
    ):
        fit_once(model, train, fit)
    else:
        fit()
    if model.plan is None:  # it came from the cache
        on_plan(model.plan_for(train))
    if is_main_process(config):
        model.save(folder / MODEL)
    return model


def _on_two_sides(
    config: DictConfig, data: Data, graph: Graph, groups: Hypergraph, folder: Path, logger: Any
) -> tuple[Hypergraph, dict[str, float]]:
    """The first side's model is the run's. The second follows the same plan, and is not kept."""
    from shyre.estimator import Reconstructor
    from shyre.run.two_sides import deal, predict_side, union

    if config.get("ckpt_path"):
        raise ShyreError("ckpt_path is for one model, and a measured graph trains two")
    if config.get("noisy"):
        raise ShyreError("noisy is for projections; a measured graph needs no such setting")
    models: list[Reconstructor] = []

    def fit(measurements: list) -> Reconstructor:
        if models:
            planned = planned_config(config, models[0].plan)  # type: ignore[arg-type]
            second = Reconstructor(build(planned.model), start=planned.start, **_parts(planned))
            models.append(second.fit(measurements, callbacks=_unlogged(config), **data.inputs))
        else:
            models.append(_fitted(config, data, measurements, folder, logger))
        return models[-1]

    sides = deal(groups, config.seed)
    found = union([predict_side(side, graph, groups, fit, **data.inputs) for side in sides])
    one, other = (model.validation for model in models)
    return found, _prefixed("val", {key: (one[key] + other[key]) / 2 for key in one})


def _unlogged(config: DictConfig) -> list[Any]:
    """The run's callbacks, less those that need a logger or write checkpoints."""
    from pytorch_lightning.callbacks import Checkpoint, DeviceStatsMonitor, LearningRateMonitor

    from shyre.models.trainer import listed

    writing = Checkpoint | DeviceStatsMonitor | LearningRateMonitor
    return [c for c in listed(build(config.get("callbacks"))) if not isinstance(c, writing)]


def _start(config: DictConfig, data: Data) -> Any:
    """The run's ``start``. ``auto`` becomes None if the bundled models saw the query's family."""
    start = config.get("start", "auto")
    general = start == AUTO or SOURCES.get(start) == SOURCES[GENERAL]
    if not (general and data.seen_by_general):
        return start
    if start != "auto":
        log.warning(f"{start} was trained on the family {data.query_family}: this run is not blind")
    return None if start == "auto" else start


def _without(hypergraph: Hypergraph, known: Hypergraph) -> Hypergraph:
    if not len(known):
        return hypergraph
    return hypergraph.take(~hypergraph.hyperedges.isin(known.over(hypergraph.labels).hyperedges))


def _metrics(result: Any, scored: Any, query: Hypergraph, known: Hypergraph) -> dict[str, float]:
    with stage("score"):
        projection = scored.candidates.projection
        truth = query.over(projection.graph.labels)
        known = known.over(projection.graph.labels) if len(known) else known
        truth, blind = _without(truth, known), ~scored.candidates.sets.isin(known.hyperedges)
        labels = scored.candidates.sets.isin(truth.hyperedges)
        others = replace(scored, probabilities=scored.probabilities * blind)
        hits, taken = result.probabilities.sum() - len(known), len(result) - len(known)
        expected = min(float(others.expected_jaccard(hits, taken)), 1.0)
        test = {
            "candidate_recall": ratio(labels.sum(), len(truth)),
            "calibration_error": calibration_error(scored.probabilities[blind], labels[blind]),
            "expected_jaccard": expected if result.trust_expected_jaccard else None,
            "edges_explained": result.edges_explained,
            "weights_met": result.weights_met,
            "node_counts_met": result.node_counts_met,
        }
        metrics = _prefixed("test", test)
        bins = zip(*calibration_bins(scored.probabilities[blind], labels[blind]), strict=True)
        for number, (count, claimed, true) in enumerate(bins):
            shares = {"probability": ratio(claimed, count, 0), "true": ratio(true, count, 0)}
            metrics |= _prefixed(f"calibration/{number}", {"candidates": int(count), **shares})
        return metrics | _max_clique(projection, truth, known)


def _max_clique(projection: Projection, truth: Hypergraph, known: Hypergraph) -> dict[str, float]:
    if projection.sampled or not projection.exact:
        return {}
    cliques = Hypergraph(projection.cliques, projection.graph.labels)
    found = scores(_without(cliques, known), _without(truth, known))
    return _prefixed("max_clique", {k: found[k] for k in ("jaccard", "precision", "recall", "f1")})


def _prefixed(prefix: str, values: dict[str, Any]) -> dict[str, float]:
    return {f"{prefix}/{name}": value for name, value in values.items() if value is not None}
