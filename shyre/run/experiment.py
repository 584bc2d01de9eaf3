"""Train on one hypergraph, reconstruct another from its projection, and score the result."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from shyre.baselines import Baseline
from shyre.component.auto import AUTO
from shyre.configs import build
from shyre.datasets import Data
from shyre.decoding import explained
from shyre.errors import LimitError, ShyreError
from shyre.files import write_hypergraph
from shyre.hypergraphs import CLIQUE_LIMIT, Graph, Hypergraph, Projection, maximal_cliques
from shyre.hypergraphs.labels import reordered, text_order
from shyre.progress import log, stage
from shyre.run.fitting import clique_cache, fitted, on_two_sides, parts_of
from shyre.run.folder import RECONSTRUCTION
from shyre.run.loggers import is_main_process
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
    """Train the configured method on ``train``, and score its reconstruction of ``query``.

    It writes any model and the reconstruction to ``folder``, and returns the metrics by name.

    Args:
        data: ``config.data``, if it is built already and has read its files.
    """
    with stage("import"):
        method, data = build(config.model), data or build(config.data)
        # A baseline uses none of these, but building them refuses the keys that they lack.
        parts, callbacks = parts_of(config), build(config.get("callbacks")) or []
    with stage("project"):
        query, graph, known = _posed(data, query, config.seed)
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
        # A missing edge can double the cliques.
        if data.kind != CONFIDENCE and not (data.has_noise or data.directed):
            with suppress(LimitError), stage("score"):
                metrics |= _max_clique(Projection(graph, maximal_cliques(graph)), query, known)
    elif data.kind == CONFIDENCE:
        found, metrics = on_two_sides(config, data, graph, query, folder, logger)
        if not is_main_process(config):
            return {}
    else:
        if parts["preparation"].all_cliques:
            with stage("cliques"):  # a query that is too dense should stop the run before training
                maximal_cliques(graph, int(parts["preparation"].clique_limit))
        model = fitted(config, data, train, folder, logger)
        if not is_main_process(config):
            return {}
        inputs = {"cache": clique_cache(config), "known": known, **data.inputs, **data.query_inputs}
        result, scored = model.predict_with_candidates(graph, **inputs)
        found, metrics = result.hypergraph, _metrics(result, scored, query, known)
        metrics |= _prefixed("val", model.validation)
    with stage("score"):
        write_hypergraph(found.compact(), folder / RECONSTRUCTION)
        found, query = _without(found, known), _without(query, known)
        test = scores(found, query)
        with suppress(LimitError):
            test |= near_scores(found, query)
    if data.kind not in (REPEATS, FRACTIONAL):  # only these weights say how often a group occurred
        del test["multi_jaccard"]
    return _prefixed("test", test) | metrics


def scored_prediction(model: Any, data: Data, query: Hypergraph, seed: int) -> dict[str, float]:
    """Reconstruct ``query`` with a trained ``Reconstructor``, and return metrics as a run does."""
    query, graph, known = _posed(data, query, seed)
    result, scored = model.predict_with_candidates(graph, known=known)
    test = scores(_without(result.hypergraph, known), _without(query, known))
    return _prefixed("test", test) | _metrics(result, scored, query, known)


def _posed(data: Data, query: Hypergraph, seed: int) -> tuple[Hypergraph, Graph, Hypergraph]:
    """Return the query with its nodes sorted, its input graph, and its known groups.

    Nodes are sorted by label, so that their ids leak nothing about the order of the query's file.
    """
    query = query.over(reordered(query.labels, text_order(query.labels, short_first=True)))
    return query, data.graph_of(query, seed), data.known_of(query, seed)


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
            **result.fit,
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
