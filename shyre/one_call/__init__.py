"""From a graph to its groups in one call, with the model that suits what the user has."""

from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from shyre.errors import FileError, ShyreError
from shyre.estimator import Reconstructor, load, opened
from shyre.fitted import pretrained
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import AUTO, shape_of
from shyre.hypergraphs.ends import CLIQUE, DIRECTED, LINE, STAR
from shyre.hypergraphs.unasked import kind_of_sums
from shyre.interop import as_graph
from shyre.observations import CandidateSettings, History, Observation, Observations, Periods
from shyre.observations.history import HistoryError, history_of
from shyre.one_call.any_arrows import takes_any_arrows, told
from shyre.one_call.from_history import learnt_from
from shyre.progress import log
from shyre.results.questions import Questions
from shyre.results.reconstruction import Reconstruction
from shyre.results.samples import Samples
from shyre.weights import (
    CONFIDENCE,
    COUNTS,
    EDGES,
    NONE,
    NORMALIZED,
    REPEATS,
    SUMS,
    kind_after_reading,
    kind_of,
)

Source = str | PathLike[str] | None
_READING = ("columns", "where", "member_separator", "time_format", "timezone")


def reconstruct(
    graph: Any,
    *,
    model: Source = None,
    noisy: bool = False,
    weights: str | None = None,
    seed: int | None = None,
    time: Any = None,
    period: Any = None,
    history: Any = None,
    projection: str | None = None,
    **settings: Any,
) -> Reconstruction:
    """Find the hyperedges of a graph, in one call.

    Args:
        graph: a NetworkX or igraph graph, PyG's ``Data``, a SciPy matrix, a table, pairs of labels,
            or a ``Graph``.
        model: a saved model, or the name of a bundled one. By default, a bundled one reads all
            that the graph has: its weights, its node counts and its times.
        noisy: edges may be missing or false.
        weights: what the edges' weights are; see :class:`Reconstructor`. With no model named, they
            are read unasked if they are plainly counts or fractions, and ``"none"`` turns that off.
            ``"normalized"`` ones are turned back into ``"repeats"``, which needs ``node_counts``.
        seed: in place of the model's own.
        time: the name of the column or edge data with the times, a list with a time for each edge,
            or False. By default, one that is plainly a time is used.
        period: a length such as ``"7d"``. By default each distinct time is a period.
        history: earlier groups among the same nodes. A model is trained on them, unless ``model``
            was trained to read a history.
        projection: ``"star"``, ``"biclique"`` or ``"line"`` finds directed groups from arrows. By
            default it is the model's own, and a log of sender, recipient and time is read as stars.
            ``"clique"`` turns that off.
        settings: those of :meth:`Reconstructor.predict`, such as ``answers`` or ``sizes="2-5"``.
            A table or edge data may also be read with ``columns``, ``where``, ``member_separator``,
            ``time_format`` and ``timezone``, as by :func:`read_graph`.

    Returns:
        The hyperedges that were found, with their probabilities.

    >>> edges = [("a", "b", 2), ("a", "c", 1), ("b", "c", 1)]
    >>> sorted(map(sorted, reconstruct(edges, weights="multiplicity").hyperedges))
    [['a', 'b'], ['a', 'b', 'c']]
    """
    chosen = (model, noisy, weights, seed, time, period, history, projection)
    loaded, query, settings = _prepared(graph, *chosen, **settings)
    once = model is None and weights in (None, AUTO)
    return replace(loaded.predict(query, **settings), listed_once=once)


def sample(graph: Any, n: int = 20, **settings: Any) -> Samples:
    """Draw random hypergraphs that each project back to a graph, in one call.

    Args:
        graph: as for :func:`reconstruct`.
        n: how many to draw.
        settings: those of :func:`reconstruct`.

    Returns:
        A list of hypergraphs, with estimates of their statistics.

    >>> len(sample([("a", "b"), ("b", "c"), ("a", "c")], 5))
    5
    """
    loaded, query, settings = _prepared(graph, **settings)
    return loaded.sample(query, n, **settings)


def ask(graph: Any, n: int = 50, **settings: Any) -> Questions:
    """Choose the groups that are most worth checking, in one call.

    Give the answers to :func:`reconstruct` as ``answers``. They correct the model, and tell the
    precision to expect of the result.

    Args:
        graph: as for :func:`reconstruct`.
        n: how many to choose.
        settings: those of :func:`reconstruct`. Groups that have ``answers`` are not asked again.

    Returns:
        A list of groups, which can be saved as a table to fill in.
    """
    loaded, query, settings = _prepared(graph, **settings)
    return loaded.ask(query, n, **settings)


def _prepared(
    graph: Any,
    model: Source = None,
    noisy: bool = False,
    weights: str | None = None,
    seed: int | None = None,
    time: Any = None,
    period: Any = None,
    history: Any = None,
    projection: str | None = None,
    **settings: Any,
) -> tuple[Reconstructor, Graph, dict[str, Any]]:
    weights = NONE if weights is False else weights or (AUTO if model is None else None)
    loaded = load_for(
        model, noisy, NONE if weights == NONE else kind_after_reading(weights), projection
    )
    reading = {name: settings.pop(name) for name in _READING if name in settings}
    if weights == NORMALIZED:
        query = as_graph(
            graph, weights=weights, node_counts=settings.pop("node_counts", None), **reading
        )
    else:
        shape = projection_to_read(loaded, model or projection, settings | {"history": history})
        kind = loaded.weights or (weights if model is None else None)
        query = as_graph(graph, weights=kind, time=time, projection=shape, **reading)
        query = query.uncounted() if weights == NONE else query
    loaded, query, inputs = suited(loaded, query, model is None, seed, period, history, settings)
    return loaded, query, {"source": graph, **settings, **inputs}


def bundled_for(
    weights: str | None, noisy: bool = False, timed: bool = False, node_counts: bool = False
) -> str:
    """Return the name of the bundled model for these weights, noise, times and node counts."""
    name = Observations([Periods()] * timed, weights, node_counts and not noisy, noisy).bundled
    if name not in pretrained.NAMES:
        advice = f"train one with `shyre fit --noisy --weights {weights}`, and give it as --model"
        raise ShyreError(f"no bundled model is for noisy graphs with {weights} weights; {advice}")
    return name


def projection_to_read(model: Reconstructor, chosen: Any, inputs: dict[str, Any]) -> str | None:
    """Return the ``projection`` argument with which to read the user's graph.

    Args:
        chosen: the model or projection that the user named, or None.
        inputs: the user's other arguments, such as ``known`` and ``history``.

    Returns:
        The model's projection if that is directed. Otherwise ``"auto"``, which lets a log of
        messages be read as stars, or None if the model, ``chosen`` or ``inputs`` rule that out.
    """
    if model.projection in DIRECTED:
        return model.projection
    known = getattr(inputs.get("known"), "hypergraph", inputs.get("known"))
    plain = [inputs.get(name) for name in ("history", "attributes", "node_counts")]
    plain += [] if isinstance(known, Hypergraph) and known.ends else [known]
    fixed = chosen or model.noisy or model.weights not in (None, *COUNTS)
    return None if fixed or any(each is not None for each in plain) else AUTO


def load_for(
    model: Source, noisy: bool, weights: str | None = None, projection: str | None = None
) -> Reconstructor:
    """Load the model that :func:`reconstruct` uses for a graph without times.

    That is ``model`` if one is named, and else the bundled model for the other arguments. A named
    model that contradicts them raises a ``FileError``.
    """
    unweighted, weights = weights == NONE, kind_of(weights)
    CandidateSettings(weights=weights, noisy=noisy, projection=projection)  # they must combine
    if model is None and projection == LINE:
        advice = "train one on paths with `shyre fit --projection line`, and give it as --model"
        raise ShyreError(f"no bundled model is for lines; {advice}, or try --baseline greedy-split")
    if model is None:
        name = pretrained.DIRECTED if projection in DIRECTED else bundled_for(weights, noisy)
    loaded = _bundled(name) if model is None else load(model)
    if takes_any_arrows(loaded) and projection not in (CLIQUE, LINE):
        loaded = told(loaded, projection or loaded.projection, weights)
    if projection not in (None, AUTO, loaded.projection):
        advice = f"name no model, or train one with `shyre fit --projection {projection}`"
        raise FileError(model, f"is a model for --projection {loaded.projection}; {advice}")
    if noisy and not loaded.noisy:
        advice = "name no model, or train one with `shyre fit --noisy`"
        raise FileError(model, f"is a model for clean graphs, so it cannot take --noisy; {advice}")
    if (weights or unweighted) and weights != loaded.weights:
        own = f"--weights {loaded.weights}" if loaded.weights else "graphs without weights"
        advice = f"name no model, or train one with `shyre fit --weights {weights or NONE}`"
        raise FileError(model, f"is a model for {own}; {advice}")
    return loaded


def suited(
    model: Reconstructor,
    graph: Graph,
    default: bool,
    seed: int | None,
    period: Any,
    history: Any,
    settings: dict[str, Any],
    events: bool = False,
) -> tuple[Reconstructor, Graph, dict[str, Any]]:
    """Adapt the choice of model to the graph, now that the graph has been read.

    A default model gives way to the bundled one for the graph's directions, weights, node counts
    and times. If there is a history and the model cannot read one, a new model is trained on it.

    Args:
        model: the result of :func:`load_for`.
        default: whether the user named no model, so that another bundled one may take its place.
        settings: the other arguments of ``predict``.
        events: whether the result must have each appearance of a group.

    Returns:
        The model to use, the graph as that model takes it, and further keyword arguments for
        ``predict``: ``period`` and ``history``, each only if the model reads it.
    """
    if default and graph.ends and model.projection == CLIQUE:
        shape = STAR if graph.timeline and graph.ends.others is None else shape_of(graph)
        model = load_for(None, model.noisy, model.weights, shape)
    free, default = default, default or takes_any_arrows(model)
    if period is not None and graph.timeline is None:
        raise ShyreError("--period needs times, and the graph has none; name them with --time")
    if default and graph.timeline and len(graph.timeline.times) == 1 and not (events or period):
        log.info("all edges have the same time, so they are read as a graph without times")
        graph = replace(graph, timeline=None)
    if default and model.weights != CONFIDENCE:
        counted = graph.node_counts is not None or settings.get("node_counts") is not None
        model, graph = _for_graph(model, graph, period, counted, free)
    model = model if seed is None else model.set_params(seed=seed)
    if events and not _has(model, Periods):
        advice = "name no model and give no confidences, or use `shyre fit --time auto`"
        raise ShyreError(f"--events needs a model that is trained with times; {advice}")
    if history is not None:
        CandidateSettings(observations=[History()], projection=model.projection)  # must combine
        history = history_of(history, graph)
        if events and history.times is None and not _has(model, History):
            raise HistoryError("has no times to learn periods from, which --events needs")
        if not _has(model, History):
            model, graph = _for_history(model, graph, history, period, default, settings)
    used = {"period": (period, Periods), "history": (history, History)}
    return model, graph, {name: value for name, (value, kind) in used.items() if _has(model, kind)}


def _has(model: Reconstructor, kind: type) -> bool:
    return any(isinstance(each, kind) for each in model.observations)


def _bundled(name: str) -> Reconstructor:
    """Load a bundled model by name, even if the working directory has a file of that name."""
    return opened(pretrained.file_of(name), name)


def _for_graph(
    default: Reconstructor, graph: Graph, period: Any, node_counts: bool, unasked: bool
) -> tuple[Reconstructor, Graph]:
    """Return the bundled model for the graph's weights, node counts and times, and its graph.

    With ``unasked``, the graph's weights may be used although the user named no kind. In a graph
    with times and no kind of weights, rows that repeat within a period become counts.
    """
    kind, timed = default.weights, graph.timeline is not None
    weights = graph.timeline.weights if graph.timeline else graph.weights
    if unasked and kind is None and graph.totals.get(EDGES) is not None and weights is not None:
        kind = (graph.kind or REPEATS) if timed else kind_of_sums(graph)
        if default.noisy and kind not in COUNTS:
            log.info(
                "no bundled model reads fractions in a noisy graph, so they are ignored after all"
            )
            kind, graph = None, graph.uncounted()
    if kind is None and graph.timeline and (rows := graph.timeline.coarsened(period)).repeats:
        once = "" if graph.ends else "; --weights none or --model periods counts them once"
        log.info(f"rows that repeat within a period are its counts{once}")
        ids, kind = graph.edge_ids(np.sort(rows.pairs, axis=1)), REPEATS
        totals = np.bincount(ids + 1, rows.weights, graph.n_edges + 1)[1:]
        graph = replace(graph, weights=totals.astype(np.int64))
    elif kind is None and timed:
        graph = graph.unweighted()
    if graph.ends:
        return told(default, default.projection, kind, *[Periods()] * timed), graph
    return _bundled(bundled_for(kind, default.noisy, timed, node_counts and kind in SUMS)), graph


def _for_history(
    like: Reconstructor,
    graph: Graph,
    history: Hypergraph,
    period: Any,
    default: bool,
    settings: dict[str, Any],
) -> tuple[Reconstructor, Graph]:
    """Train a model on ``history``, and return it with the graph as that model takes it.

    It has the seed and observations of ``like``, and also its head and decoder settings if the
    user named it. It takes none of its trained weights.
    """
    observed = [each for each in like.observations if not isinstance(each, Periods)]
    if len(observed) < len(like.observations) and history.times is None:
        log.info("the history has no times to learn periods from, so the graph's are ignored")
        graph = replace(graph, timeline=None)
    elif len(observed) < len(like.observations):
        observed.append(Periods(period))
    if not default:
        log.info("the model was trained without a history, so one like it is trained on this one")
    parts: dict[str, Any] = {} if default else {"head": like.head, "decoder": like.decoder}

    def fitted(groups: Hypergraph, observations: list[Observation]) -> Reconstructor:
        model = Reconstructor(seed=like.seed, observations=observations, **parts)
        return model.fit(groups, attributes=settings.get("attributes"))

    return learnt_from(history, observed, fitted), graph
