"""Train on one hypergraph, reconstruct another from its projection, and score the result."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from omegaconf import DictConfig

from shyre.baselines import Baseline
from shyre.configs import build
from shyre.datasets import cache_folder
from shyre.decoding import explained
from shyre.errors import LimitError
from shyre.files import write_hypergraph
from shyre.hypergraphs import Graph, Hypergraph, Projection, maximal_cliques
from shyre.metrics import calibration_error, ratio, scores
from shyre.progress import stage
from shyre.run.folder import CHECKPOINTS, MODEL, RECONSTRUCTION
from shyre.run.loggers import is_main_process


def experiment(
    config: DictConfig, train: Hypergraph, query: Hypergraph, folder: Path, logger: Any = False
) -> dict[str, float]:
    """Write the model and the reconstruction to ``folder``, and return the metrics."""
    with stage("import"):
        method = build(config.model)
    with stage("project"):
        # Nodes go in the order of their labels, so the graph tells nothing of the query's lines.
        query = query.over(sorted(query.labels, key=lambda label: (len(str(label)), str(label))))
        graph = query.project(config.data.multiplicity, config.data.repeats)
    if isinstance(method, Baseline):
        found = method.reconstruct(graph, train, seed=config.seed, clique_limit=config.clique_limit)
        metrics = _prefixed("test", explained(graph, found))
        with suppress(LimitError), stage("score"):
            metrics |= _max_clique(Projection(graph, maximal_cliques(graph)), query)
    else:
        from shyre.estimator import Reconstructor

        if config.preparation.all_cliques:
            with stage("cliques"):  # a query that is too dense should stop the run before training
                maximal_cliques(graph, build(config.preparation).clique_limit)
        model = Reconstructor(
            method,
            sampler=build(config.sampler),
            decoder=build(config.decoder),
            seed=config.seed,
            preparation=build(config.preparation),
            schedule=build(config.trainer),
        )
        cache = cache_folder() / "cliques" if config.cache else None
        model.fit(train, logger=logger, checkpoints=folder / CHECKPOINTS, cache=cache)
        if not is_main_process():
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
    result, beliefs = model.predict_with_beliefs(graph, cache)
    with stage("score"):
        projection = beliefs.candidates.projection
        truth = query.over(projection.graph.labels)
        labels = beliefs.candidates.sets.isin(truth.hyperedges)
        test = {
            "candidate_recall": ratio(labels.sum(), len(truth)),
            "calibration_error": calibration_error(beliefs.probabilities, labels),
            "expected_jaccard": result.expected_jaccard,
            "edges_explained": result.edges_explained,
            "weights_met": result.weights_met,
        }
        metrics = _prefixed("test", test) | _prefixed("val", model.validation)
        return result.hypergraph, metrics | _max_clique(projection, truth)


def _max_clique(projection: Projection, truth: Hypergraph) -> dict[str, float]:
    if projection.sampled:
        return {}
    found = scores(Hypergraph(projection.cliques, projection.graph.labels), truth)
    return _prefixed("max_clique", {k: found[k] for k in ("jaccard", "precision", "recall", "f1")})


def _prefixed(prefix: str, values: dict[str, Any]) -> dict[str, float]:
    return {f"{prefix}/{name}": value for name, value in values.items() if value is not None}
