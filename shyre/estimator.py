"""The one pipeline behind the Python API, the command line and ``train.py``."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numpy as np

from shyre import configs
from shyre.component.auto import AUTO
from shyre.component.parameters import Parameters
from shyre.datamodules.training_set import TrainingSet
from shyre.decoding import Decoder, JaccardDecoder, ScoredCandidates
from shyre.decoding.exact import exact_like
from shyre.decoding.weighted.mending import SECONDS
from shyre.errors import KnownGroupError, ShyreError
from shyre.fitted import pretrained
from shyre.fitted.model import Model
from shyre.fitted.model_file import read_model, write_model
from shyre.hypergraphs import Graph, Hypergraph
from shyre.hypergraphs.directed import RolesError
from shyre.interop import as_graph, as_hypergraph, with_node_counts
from shyre.interop.exports import NodeAttributes, node_attributes
from shyre.models.head import Head
from shyre.models.scorer import Scorer
from shyre.observations import (
    CandidateSettings,
    Measured,
    Measurement,
    NodeCounts,
    Noise,
    Observation,
)
from shyre.planning.plan import Plan, plan
from shyre.planning.schedule import Schedule
from shyre.progress import stage
from shyre.results.questions import Questions
from shyre.results.reconstruction import Reconstruction
from shyre.results.samples import Samples
from shyre.sampling import Sampler
from shyre.scoring.metrics import scores
from shyre.system.workers import on_workers
from shyre.training.fitting import follow, training_set_of
from shyre.training.validation import validate
from shyre.weights import CONFIDENCE, COUNTS, REPEATS, SUMS, check_node_counts

Part = TypeVar("Part")

_NO_WEIGHTS: dict[str, Any] = {"weights": None, "multiplicity": False, "repeats": False}
_SPELLINGS = _NO_WEIGHTS | {"node_counts": False, "noisy": False, "observations": ()}
_SPELLINGS |= {"projection": None}


class Reconstructor(Parameters):
    """Learns from one hypergraph to find the hyperedges in graphs of the same domain.

    Args:
        head: ``"count"``, ``"motif"``, ``"bipartite"``, ``"gnn"``, or a ``Head``.
        sampler: a name in ``configs/sampler``, or a ``Sampler``.
        decoder: a name in ``configs/decoder``, or a ``Decoder``.
        seed: the same seed gives the same result.
        observations: what graphs will be like, such as ``[Counts(), Noise()]``. The next six
            arguments are other spellings of some.
        projection: ``"star"``, ``"biclique"`` or ``"line"`` for directed groups, whose graphs are
            arrows. By default it is ``"clique"``.
        weights: the kind that graphs will have: ``"multiplicity"``, ``"repeats"``,
            ``"fractional"`` or ``"confidence"``. With the middle two, results have counts.
        multiplicity, repeats: other spellings of those kinds.
        node_counts: graphs will also say how many hyperedges each node is in.
        noisy: graphs may have missing and false edges. One model serves every level of noise.
        preparation: the number of training views, and the limit on maximal cliques.
        schedule: the length of training, the devices, and any other argument of the ``Trainer``.
        start: a saved or bundled model to tune, or None. ``"auto"`` tunes a bundled one if there
            are few hyperedges, and it has the same network and kind of sampler.

    Attributes:
        model: set by :meth:`fit`.
        plan: every value that :meth:`fit` really used.
        validation: scores on the held-out training candidates, set by :meth:`fit`.

    In this domain a triangle is three pairs, and no group of three:

    >>> pairs = [(3 * i + j, 3 * i + (j + 1) % 3) for i in range(100) for j in range(3)]
    >>> model = Reconstructor("count").fit(pairs)
    >>> sorted(map(sorted, model.predict([("a", "b"), ("b", "c"), ("a", "c")]).hyperedges))
    [['a', 'b'], ['a', 'c'], ['b', 'c']]
    """

    def __init__(
        self,
        head: str | Head = "gnn",
        *,
        sampler: str | Sampler = "cover",
        decoder: str | Decoder = "jaccard",
        seed: int = 0,
        weights: str | None = None,
        node_counts: bool = False,
        multiplicity: bool = False,
        repeats: bool = False,
        noisy: bool = False,
        preparation: CandidateSettings | None = None,
        schedule: Schedule | None = None,
        start: str | PathLike[str] | None = AUTO,
        observations: Sequence[Observation] | None = None,
        projection: str | None = None,
    ) -> None:
        self._given = {name: value for name, value in locals().items() if name != "self"}
        if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**32:
            raise ShyreError(f"seed must be a whole number from 0 to 2**32 - 1, not {seed!r}")
        self.head = _part("model", head, Head)  # type: ignore[type-abstract]
        self.sampler = _part("sampler", sampler, Sampler)  # type: ignore[type-abstract]
        self.decoder = _part("decoder", decoder, Decoder)  # type: ignore[type-abstract]
        self.seed = int(seed)
        preparation = preparation or CandidateSettings()
        given = {name: self._given[name] for name in _SPELLINGS}
        self.preparation = replace(preparation, **{k: v for k, v in given.items() if v})
        self.schedule = schedule or Schedule()
        if not (start is None or isinstance(start, str | PathLike)):
            raise ShyreError(
                f"start must be 'auto', a model's name or file, or None, not {start!r}"
            )
        self.start = start
        self.model: Model | None = None
        self.plan: Plan | None = None
        self.validation: dict[str, float] = {}

    @property
    def observations(self) -> list[Observation]:
        """The observations that the model expects of a graph, such as ``Counts`` or ``Noise``."""
        return list(self._preparation.observed)

    @property
    def projection(self) -> str:
        """Which edges a group makes: ``"clique"``, ``"star"``, ``"biclique"`` or ``"line"``."""
        return self._preparation.observed.projection.NAME

    @property
    def weights(self) -> str | None:
        """The kind of weights that graphs must come with."""
        return self._preparation.observed.kind

    @property
    def node_counts(self) -> bool:
        """Whether graphs must come with the number of hyperedges that each node is in.

        Any model for multiplicity, repeats or fractional weights can use node counts, even if
        this is False.
        """
        return self._preparation.observed.has(NodeCounts)

    @property
    def multiplicity(self) -> bool:
        """Whether graphs must come with edge multiplicities."""
        return self.weights in COUNTS

    @property
    def repeats(self) -> bool:
        """Whether edge weights count every occurrence of a hyperedge, not only distinct ones."""
        return self.weights == REPEATS

    @property
    def noisy(self) -> bool:
        """Whether graphs may have missing and false edges."""
        return self._preparation.observed.has(Noise)

    @property
    def _preparation(self) -> CandidateSettings:
        """The candidate settings in effect.

        After training they are the trained model's, with any observations that the training data
        added. Before that, or once the user changes ``preparation``, they are the user's.
        """
        fitted = self.model and self.model.given.get("preparation") == self.preparation
        return cast(CandidateSettings, self._fitted().preparation) if fitted else self.preparation

    def _setting(self, name: str) -> Any:
        return getattr(self.preparation if name in _SPELLINGS else self, name)

    def set_params(self, **params: Any) -> Self:
        """Change arguments, or fields of them. What has been trained stays until the next fit.

        Args:
            params: arguments by name, or fields of them as in ``head__hidden=16``.

        Returns:
            This object.
        """
        cleared = {name: off for name, off in _SPELLINGS.items() if name in params}
        cleared |= _NO_WEIGHTS if "weights" in params else {}
        if cleared and (given := self.get_params(deep=False)["preparation"]):
            if "repeats" in cleared and given.repeats:  # it implies the other
                cleared["multiplicity"] = False
            cleared["preparation"] = replace(given, **cleared)
        return super().set_params(**(cleared | params))

    @classmethod
    def from_lightning(
        cls, module: Any, datamodule: Any, decoder: str | Decoder = "jaccard"
    ) -> Self:
        """Build a ``Reconstructor`` from a module that your own Lightning ``Trainer`` fitted.

        Args:
            module: the ``HyperedgeClassifier`` that was fitted.
            datamodule: the DataModule that it was fitted with.
            decoder: a name in ``configs/decoder``, or a ``Decoder``.

        Returns:
            A trained ``Reconstructor``, which can predict and be saved.
        """
        data = datamodule.data
        head = replace(module.head, features=data.features)
        settings = {"sampler": data.sampler, "seed": data.seed, "preparation": data.preparation}
        scorer = Scorer(head, datamodule.scaling, module.ensemble.cpu().float())
        return cls(head, decoder=decoder, **settings)._adopt(data, Model.trained_on(data, scorer))

    def fit(
        self,
        hyperedges: Any,
        y: None = None,
        *,
        graph: Any = None,
        logger: Any = False,
        callbacks: Sequence[Any] = (),
        checkpoints: str | PathLike[str] | None = None,
        resume: bool = True,
        ckpt_path: str | PathLike[str] | None = None,
        cache: str | PathLike[str] | None = None,
        on_plan: Callable[[Plan], object] | None = None,
        datamodule: Any = None,
        **inputs: Any,
    ) -> Self:
        """Learn from the hyperedges of one domain, and from their projection.

        Args:
            hyperedges: iterables of labels, an ``xgi.Hypergraph`` or a ``shyre.Hypergraph``.
                Directed ones are pairs of tails and heads, a table with roles, a log of messages,
                an ``xgi.DiHypergraph`` or a COBRA model. A line is a list of its nodes.
            y: for scikit-learn's sake; the hyperedges are their own labels.
            graph: a measured graph in which the hyperedges are some known groups. It is learnt
                from in place of their projection, and any weights are confidences.
            logger: a Lightning logger.
            callbacks: Lightning callbacks, for the training of the head.
            checkpoints: a folder to save each epoch in.
            resume: go on from there, if it holds the same data, settings and code.
            ckpt_path: a checkpoint of the same data and head to go on from.
            cache: a folder to keep maximal cliques in.
            on_plan: is called with the plan before training. By default, ``logger`` logs it.
            datamodule: a ``HypergraphDataModule``, whose loaders then give the ``Trainer`` its
                batches.
            inputs: the data of an observation, under its keyword.

        Returns:
            This object, now trained.
        """
        if y is not None:
            raise ShyreError("fit takes the hyperedges alone, and projects them itself")
        data = self.training_set(hyperedges, graph=graph, cache=cache, **inputs)
        with stage("import"):
            from shyre.training.stages import Training  # prediction does without Lightning

        training = Training(
            self.schedule, logger, checkpoints, callbacks, ckpt_path, resume, datamodule
        )
        planned = plan(self.head, data, self.schedule, self.decoder, self.start)
        (on_plan or training.log_plan)(planned)
        (model, data), self.plan = follow(planned, data, training), planned
        return self._adopt(data, model)

    def training_set(
        self,
        hyperedges: Any,
        *,
        graph: Any = None,
        cache: str | PathLike[str] | None = None,
        **inputs: Any,
    ) -> TrainingSet:
        """Return the training set that :meth:`fit` would use, for a ``Trainer`` of your own.

        The arguments are those of :meth:`fit`.

        Returns:
            What a ``TableDataModule`` or a ``GraphDataModule`` takes. Nothing is sampled yet.
        """
        settings = self.preparation
        if graph is not None:
            if settings.observed.kind not in (None, CONFIDENCE) or settings.observed.has(Noise):
                raise ShyreError(
                    "a measured graph goes with confidences, and no other weights or --noisy"
                )
            settings = replace(settings, weights=CONFIDENCE)
            measured = Measured().checked(as_graph(graph, weights=CONFIDENCE))
            hyperedges = [Measurement(measured, as_hypergraph(hyperedges))]
        parts = (self.head.features, self.sampler, settings, self.seed, cache)
        return training_set_of(hyperedges, *parts, graph, inputs)

    def plan_for(self, hyperedges: Any, *, graph: Any = None, **inputs: Any) -> Plan:
        """Work out the plan that :meth:`fit` would follow with these arguments, and train nothing.

        Returns:
            Every setting, with nothing left ``auto``.

        >>> Reconstructor("gnn").plan_for([(i, i + 1) for i in range(4000)]).head.batch_size
        2000
        """
        data = self.training_set(hyperedges, graph=graph, **inputs)
        return plan(self.head, data, self.schedule, self.decoder, self.start)

    def predict(
        self,
        graph: Any,
        *,
        known: Any = None,
        node_counts: Any = None,
        adapt: bool = True,
        exact_cover: bool = False,
        clique_limit: int | None = None,
        work: float | None = None,
        source: Any = None,
        workers: int | None = None,
        scheduler: Any = None,
        **inputs: Any,
    ) -> Reconstruction:
        """Find the hyperedges of a graph.

        Args:
            graph: a NetworkX or igraph graph, PyG's ``Data``, a SciPy matrix, a table, pairs of
                labels, or a ``Graph``.
            known: some of this graph's own hyperedges, as :meth:`fit` takes them. They will be in
                the result.
            node_counts: a mapping from each node to the number of hyperedges that it is in. The
                diagonal of a co-occurrence matrix is taken for them by itself.
            adapt: take the known ones for a random sample, and correct the model to suit it.
            exact_cover: make the result project back to exactly this graph, weights included.
                A model for noisy graphs covers every edge of the repaired graph instead.
            clique_limit: in place of the limit that the model was trained with.
            work: a factor on the work that the decoder may do to meet the weights.
            source: the object that holds data on the nodes, if that is not ``graph``.
            workers: how many Dask workers to start on this machine, for a large graph.
            scheduler: in place of that, a Dask scheduler's address, or a ``Client`` or cluster.
            inputs: the data of an observation, under its keyword: ``time``, ``period``,
                ``history``, ``attributes``, ``sizes`` or ``answers``. Any model takes the last two.
                ``sizes`` is such as ``"2-5"``. ``answers`` is the table of :meth:`ask` with its
                answers filled in, as a path or a data frame; or a mapping from groups to True or
                False; or rows of a group, its answer and its time.

        Returns:
            The hyperedges that were found, with their probabilities.

        >>> len(load("general").predict([("a", "b"), ("b", "c"), ("a", "c")], sizes="-2"))
        3
        """
        given = (known, node_counts, adapt, exact_cover, clique_limit, work, source)
        found, nodes = self._run(
            Model.predict_in_pieces, graph, *given, workers, scheduler, **inputs
        )
        return replace(found, node_attributes=nodes)

    def sample(
        self,
        graph: Any,
        n: int = 20,
        *,
        known: Any = None,
        node_counts: Any = None,
        adapt: bool = True,
        exact_cover: bool = False,
        clique_limit: int | None = None,
        work: float | None = None,
        source: Any = None,
        workers: int | None = None,
        scheduler: Any = None,
        **inputs: Any,
    ) -> Samples:
        """Draw random hypergraphs that each project back to the graph, to take statistics of.

        The best guess of :meth:`predict` leaves out every doubtful group, so its statistics are
        biased. The other arguments are those of that method.

        Args:
            n: how many to draw.

        Returns:
            A list of hypergraphs, with estimates of their statistics.

        >>> samples = load("general").sample([("a", "b"), ("b", "c"), ("a", "c")], 5)
        >>> [groups.project().n_edges for groups in samples]
        [3, 3, 3, 3, 3]
        """
        if not isinstance(n, int | np.integer) or n < 1:
            raise ShyreError(f"the number of samples must be a whole number from 1, not {n!r}")
        given = (known, node_counts, adapt, exact_cover, clique_limit, work, source)
        job = partial(Model.sample, n=int(n))
        found, nodes = self._run(job, graph, *given, workers, scheduler, **inputs)
        return Samples(found, found.values, found.doubt, found.trusted, nodes, found.weights_met)

    def ask(self, graph: Any, n: int = 50, **settings: Any) -> Questions:
        """Choose the groups that are most worth checking, to give back as ``answers``.

        Args:
            graph: as for :meth:`predict`.
            n: how many to choose. There are fewer if fewer are in doubt.
            settings: those of :meth:`predict`. Groups that have ``answers`` are not asked again.

        Returns:
            A list of groups, which can be saved as a table to fill in.
        """
        if not isinstance(n, int | np.integer) or n < 1:
            raise ShyreError(f"the number of questions must be a whole number from 1, not {n!r}")
        return self._run(partial(Model.ask, n=int(n)), graph, **settings)[0]

    def predict_with_candidates(
        self,
        graph: Any,
        cache: str | PathLike[str] | None = None,
        *,
        known: Any = None,
        node_counts: Any = None,
        **inputs: Any,
    ) -> tuple[Reconstruction, ScoredCandidates]:
        """Find the hyperedges of a graph, and keep the candidates that were not taken too.

        The candidates' node ids are positions in ``candidates.projection.graph.labels``.

        Args:
            cache: a folder to keep maximal cliques in. The other arguments are those of
                :meth:`predict`.

        Returns:
            The result of :meth:`predict`, and all the candidates with their probabilities.
        """
        graph, settings, nodes = self._query(graph, known, node_counts, inputs)
        folder = None if cache is None else Path(cache)
        model, decoder = self._adjusted(graph, inputs, False, None, None)
        found, scored = model.predict(graph, decoder, self.seed, cache=folder, **settings)
        return replace(found, node_attributes=nodes), scored

    def score(self, graph: Any, hyperedges: Any = None, **inputs: Any) -> float:
        """Reconstruct a graph, and return the Jaccard score against its true hyperedges.

        Given one argument, it takes that for the hyperedges, and reconstructs their projection.

        Args:
            graph: as for :meth:`predict`.
            hyperedges: its true hyperedges, as :meth:`fit` takes them.
            inputs: further arguments of :meth:`predict`.

        Returns:
            The number of hyperedges that are both found and true, over the number that are either.
        """
        given = graph if hyperedges is None else hyperedges
        truth = as_hypergraph(given, projection=self.projection)
        if hyperedges is None:
            observed, rng = self._fitted().observed, np.random.default_rng([self.seed, 9])
            graph = observed.attached(observed.graph_of(truth, rng), inputs, graph)
        return scores(self.predict(graph, **inputs).hypergraph, truth)["jaccard"]

    def save(self, path: str | PathLike[str]) -> None:
        """Write one file with all that prediction needs.

        Args:
            path: such as ``mine.shyre``. :func:`shyre.load` opens it.
        """
        write_model(path, self._fitted(), self.decoder, self.seed, self.validation)

    def _fitted(self) -> Model:
        if self.model is None:
            raise ShyreError("this Reconstructor has not been trained: call fit first")
        return self.model

    def _run(
        self,
        job: Callable[..., Part],
        graph: Any,
        known: Any = None,
        node_counts: Any = None,
        adapt: bool = True,
        exact_cover: bool = False,
        clique_limit: int | None = None,
        work: float | None = None,
        source: Any = None,
        workers: int | None = None,
        scheduler: Any = None,
        **inputs: Any,
    ) -> tuple[Part, NodeAttributes]:
        """Run ``job``, a method of ``Model``, on a graph with the arguments of :meth:`predict`.

        Returns:
            The job's result, and the attributes of the graph's nodes by label.
        """
        graph, settings, nodes = self._query(graph, known, node_counts, inputs, source)
        model, decoder = self._adjusted(graph, inputs, exact_cover, clique_limit, work)
        with on_workers(workers, scheduler):
            return job(model, graph, decoder, self.seed, adapt=adapt, **settings), nodes

    def _adjusted(
        self,
        graph: Graph,
        inputs: dict[str, Any],
        exact_cover: bool,
        clique_limit: int | None,
        work: float | None,
    ) -> tuple[Model, Decoder]:
        model, decoder = self._fitted(), exact_like(self.decoder) if exact_cover else self.decoder
        told = [each for each in model.observed.called_for(inputs, None) if not each.LEARNT]
        if graph.node_counts is not None and self.weights in SUMS and not graph.ends:
            told += [NodeCounts()] * (not self.node_counts)  # so that the decoder meets them
        limit = {} if clique_limit is None else {"clique_limit": clique_limit}
        if told or limit:
            model = replace(model, preparation=model.preparation.told(told).changed(**limit))
        if work is not None and isinstance(
            decoder, JaccardDecoder
        ):  # no other decoder has a limit on work
            decoder = replace(decoder, seconds=SECONDS, work=work)
        return model, decoder

    def _adopt(self, data: TrainingSet, model: Model) -> Self:
        given = {"head": copy(self.head), "preparation": copy(self.preparation)}
        self.model = replace(model, given=given)
        self.validation = validate(model, self.decoder, data)
        return self

    def _query(
        self, given: Any, known: Any, node_counts: Any, inputs: dict[str, Any], source: Any = None
    ) -> tuple[Graph, dict[str, Any], NodeAttributes]:
        """Convert the user's graph and known groups to what the trained model takes.

        Returns:
            The ``Graph`` with any node counts and other inputs attached, the keyword arguments
            for ``Model.score``, and the attributes of the nodes by label.
        """
        observed = self._fitted().observed
        graph = as_graph(given, weights=observed.kind, projection=observed.projection.NAME)
        if node_counts is not None:
            check_node_counts(observed.kind)
            graph = with_node_counts(graph, node_counts)
        known = None if known is None else _known_groups(known, observed.projection.NAME)
        settings = {"known": known, "device": self.schedule.device()}
        source = given if source is None else source
        graph = observed.attached(graph, inputs, source)
        return graph, settings, node_attributes(graph, source)

    def __sklearn_is_fitted__(self) -> bool:
        return self.model is not None

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import Tags, TargetTags  # only scikit-learn itself asks for these

        return Tags(estimator_type=None, target_tags=TargetTags(required=False))


def load(source: str | PathLike[str], *, classes: Sequence[type] = ()) -> Reconstructor:
    """Open a saved or a bundled model. Loading runs no code from the file.

    Args:
        source: the path of a model file, or the name of a bundled model.
        classes: your own heads or other parts, each in place of any stored class of its name.

    Returns:
        A trained ``Reconstructor``.

    >>> load("multiplicity").weights
    'multiplicity'
    """
    return opened(*pretrained.find(source), classes)


def opened(path: Path, variant: str | None = None, classes: Sequence[type] = ()) -> Reconstructor:
    """Read a model file, and return it as a trained ``Reconstructor``.

    Args:
        variant: which model to take, if the file's network serves several kinds of graph.
        classes: as for :func:`load`.
    """
    model, decoder, seed, validation = read_model(path, classes, variant=variant)
    observed = {name: getattr(model.preparation, name) for name in _SPELLINGS}
    head, settings = model.given["head"], replace(model.given["preparation"], **observed)
    parts: dict[str, Any] = {"sampler": model.sampler, "decoder": decoder, "preparation": settings}
    loaded = Reconstructor(head, seed=seed, **parts)
    loaded.model, loaded.validation = model, validation
    return loaded


def _known_groups(known: Any, projection: str) -> Hypergraph:
    """Convert the user's known groups to a hypergraph, with roles if ``projection`` is directed."""
    try:
        return as_hypergraph(known, projection=projection)
    except RolesError as error:
        raise KnownGroupError(str(error)) from None


def _part(group: str, choice: str | Part, kind: type[Part]) -> Part:
    part = configs.build(configs.named(group, choice)) if isinstance(choice, str) else choice
    if not isinstance(part, kind):
        raise ShyreError(f"{choice!r} is not a {kind.__name__.lower()}")
    return part
