"""Train on one hypergraph, reconstruct another from its projection, and score the result."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from shyre.baselines import Baseline
from shyre.configs import build
from shyre.datasets import cache_folder
from shyre.decoding import explained
from shyre.errors import LimitError, ShyreError
from shyre.files import write_hypergraph
from shyre.hypergraphs import Graph, Hypergraph, Projection, maximal_cliques
from shyre.metrics import calibration_error, ratio, scores
from shyre.progress import log, stage
from shyre.run.folder import CHECKPOINTS, MODEL, RECONSTRUCTION
from shyre.run.loggers import is_main_process


def experiment(
    config: DictConfig, train: Hypergraph, query: Hypergraph, folder: Path, logger: Any = False
) -> dict[str, float]:
    """Write the model and the reconstruction to ``folder``, and return the metrics."""
    with stage("import"):
        method, data = build(config.model), build(config.data)
        noisy = config.get("noisy")
        if noisy not in (None, True, False):
            raise ShyreError(f"noisy must be true, false or null, not {noisy!r}")
        # A baseline uses none of these, but building them refuses the keys that they lack.
        parts = {key: build(config[key]) for key in ("sampler", "decoder", "preparation")}
        schedule, callbacks = build(config.trainer), build(config.get("callbacks")) or []
    with stage("project"):
        # Nodes go in the order of their labels, so the graph tells nothing of the query's lines.
        query = query.over(sorted(query.labels, key=lambda label: (len(str(label)), str(label))))
        graph = data.graph_of(query, config.seed)
    if isinstance(method, Baseline):
        if config.get("ckpt_path"):
            raise ShyreError(f"nothing reads the key 'ckpt_path': {method.name} has no checkpoints")
        if callbacks:
            log.info(f"{method.name} is not trained with Lightning, so no callback runs")
        if not is_main_process(config):
            return {}
        found = method.reconstruct(graph, train, seed=config.seed, clique_limit=config.clique_limit)
        metrics = _prefixed("test", explained(graph, found))
        if not data.has_noise:  # each missing edge can double the maximal cliques
            with suppress(LimitError), stage("score"):
                metrics |= _max_clique(Projection(graph, maximal_cliques(graph)), query)
    else:
        from shyre.estimator import Reconstructor

        if config.preparation.all_cliques:
            with stage("cliques"):  # a query that is too dense should stop the run before training
                maximal_cliques(graph, parts["preparation"].clique_limit)
        noisy = data.has_noise if noisy is None else noisy
        model = Reconstructor(method, seed=config.seed, noisy=noisy, schedule=schedule, **parts)
        cache = cache_folder() / "cliques" if config.cache else None
        model.fit(
            train,
            logger=logger,
            callbacks=callbacks,
            checkpoints=folder / CHECKPOINTS,
            resume=config.resume,
            ckpt_path=config.get("ckpt_path"),
            cache=cache,
        )
        if not is_main_process(config):
            return {}
        model.save(folder / MODEL)
        found, metrics = _predict(model, graph, query, cache)
    with stage("score"):
        write_hypergraph(found.compact(), folder / RECONSTRUCTION)
        test = scores(found, query)
    if not config.data.repeats:
        del test["multi_jaccard"]
    return _prefixed("test", test) | metrics


def _predict(
    model: Any, graph: Graph, query: Hypergraph, cache: Path | None
) -> tuple[Hypergraph, dict[str, float]]:
    result, scored = model.predict_with_candidates(graph, cache)
    with stage("score"):
        projection = scored.candidates.projection
        truth = query.over(projection.graph.labels)
        labels = scored.candidates.sets.isin(truth.hyperedges)
        test = {
            "candidate_recall": ratio(labels.sum(), len(truth)),
            "calibration_error": calibration_error(scored.probabilities, labels),
            "expected_jaccard": result.expected_jaccard if result.trust_expected_jaccard else None,
            "edges_explained": result.edges_explained,
            "weights_met": result.weights_met,
        }
        metrics = _prefixed("test", test) | _prefixed("val", model.validation)
        return result.hypergraph, metrics | _max_clique(projection, truth)


def _max_clique(projection: Projection, truth: Hypergraph) -> dict[str, float]:
    if projection.sampled or projection.pairs is not None:
        return {}
    found = scores(Hypergraph(projection.cliques, projection.graph.labels), truth)
    return _prefixed("max_clique", {k: found[k] for k in ("jaccard", "precision", "recall", "f1")})


def _prefixed(prefix: str, values: dict[str, Any]) -> dict[str, float]:
    return {f"{prefix}/{name}": value for name, value in values.items() if value is not None}
