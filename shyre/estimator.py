"""The one pipeline behind the Python API, the command line and ``train.py``."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np

from shyre import bundled, configs
from shyre.datamodules.views import Preparation, TrainingSet
from shyre.decoding import Beliefs, Decoder, ExactCoverDecoder
from shyre.errors import ShyreError
from shyre.features import WeightFeatures
from shyre.hypergraphs import Graph
from shyre.interop import as_graph, as_hypergraph
from shyre.metrics import calibration_error, jaccard
from shyre.model import Experience, Model, decode
from shyre.model_file import read_model, write_model
from shyre.models.head import Head
from shyre.models.schedule import Schedule
from shyre.progress import stage
from shyre.reconstruction import Reconstruction
from shyre.resemblance import profile
from shyre.sampling import Sampler

Part = TypeVar("Part")


class Reconstructor:
    """Learns from one hypergraph to find the hyperedges in graphs of the same domain.

    Args:
        head: ``"count"``, ``"motif"``, ``"gnn"``, or a ``Head``.
        sampler: a name in ``configs/sampler``, or a ``Sampler``.
        decoder: a name in ``configs/decoder``, or a ``Decoder``.
        seed: the same seed gives the same result.
        multiplicity: graphs will say how many distinct hyperedges lie on each edge.
        repeats: they will count every occurrence of a hyperedge, and results will have counts.
        preparation: the number of training views, and the limit on maximal cliques.
        schedule: the length of training, and the devices.

    Attributes:
        model: set by :meth:`fit`.
        validation: scores on the held-out training candidates, set by :meth:`fit`.
    """

    def __init__(
        self,
        head: str | Head = "gnn",
        *,
        sampler: str | Sampler = "cover",
        decoder: str | Decoder = "jaccard",
        seed: int = 0,
        multiplicity: bool = False,
        repeats: bool = False,
        preparation: Preparation | None = None,
        schedule: Schedule | None = None,
    ) -> None:
        if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**32:
            raise ShyreError(f"seed must be a whole number from 0 to 2**32 - 1, not {seed!r}")
        self.head = _part("model", head, Head)  # type: ignore[type-abstract]
        self.sampler = _part("sampler", sampler, Sampler)  # type: ignore[type-abstract]
        self.decoder = _part("decoder", decoder, Decoder)  # type: ignore[type-abstract]
        self.seed = int(seed)
        preparation = preparation or Preparation()
        self.preparation = replace(
            preparation,
            multiplicity=multiplicity or preparation.multiplicity,
            repeats=repeats or preparation.repeats,
        )
        self.schedule = schedule or Schedule()
        self.model: Model | None = None
        self.validation: dict[str, float] = {}

    @property
    def multiplicity(self) -> bool:
        """Whether graphs must come with edge multiplicities."""
        return self.preparation.multiplicity

    def fit(
        self,
        hyperedges: Any,
        *,
        logger: Any = False,
        checkpoints: Path | None = None,
        cache: Path | None = None,
    ) -> Self:
        """Learn from iterables of labels, an ``xgi.Hypergraph`` or a ``shyre.Hypergraph``.

        Args:
            logger: a Lightning logger.
            checkpoints: a folder to save each epoch in, and to resume from.
            cache: a folder to keep maximal cliques in.
        """
        hypergraph = as_hypergraph(hyperedges).distinct().compact().scrambled()
        with stage("import"):
            from shyre.models.training import train  # prediction does without Lightning

        head = self.head
        if self.multiplicity and WeightFeatures() not in head.features:
            head = replace(head, features=[*head.features, WeightFeatures()])
        data = TrainingSet(
            hypergraph, self.sampler, head.features, self.preparation, self.seed, cache
        )
        scorer = train(head, data, self.schedule, logger, checkpoints)
        whole = data.views[0]
        projection = whole.candidates.projection
        recall = float(whole.labels.sum() / len(hypergraph))
        experience = Experience(recall, projection.sampled, profile(projection))
        self.model = Model(self.preparation, data.sampler, scorer, experience)
        self.validation = self._validate(self.model, data)
        return self

    def predict(
        self, graph: Any, *, exact_cover: bool = False, clique_limit: int | None = None
    ) -> Reconstruction:
        """The hyperedges of a NetworkX graph, PyG ``Data``, SciPy matrix, pairs or ``Graph``.

        Args:
            exact_cover: make the result project back to exactly this graph, weights included.
            clique_limit: in place of the limit that the model was trained with.
        """
        model = self._fitted()
        if clique_limit is not None:
            model = replace(
                model, preparation=replace(model.preparation, clique_limit=clique_limit)
            )
        decoder = ExactCoverDecoder() if exact_cover else self.decoder
        return self._predict(model, decoder, as_graph(graph, self.multiplicity), None)[0]

    def predict_with_beliefs(
        self, graph: Graph, cache: Path | None = None
    ) -> tuple[Reconstruction, Beliefs]:
        """As :meth:`predict`, with all candidates and their probabilities, over neutral ids."""
        return self._predict(self._fitted(), self.decoder, graph, cache)

    def save(self, path: str | PathLike[str]) -> None:
        """Write one file with all that prediction needs."""
        write_model(path, self._fitted(), self.decoder, self.seed, self.validation)

    def _fitted(self) -> Model:
        if self.model is None:
            raise ShyreError("this Reconstructor has not been trained: call fit first")
        return self.model

    def _predict(
        self, model: Model, decoder: Decoder, graph: Graph, cache: Path | None
    ) -> tuple[Reconstruction, Beliefs]:
        found, beliefs = decode(decoder, model.believe(graph, self.seed, cache), self.seed)
        return replace(found, hypergraph=found.hypergraph.over(graph.labels)), beliefs

    def _validate(self, model: Model, data: TrainingSet) -> dict[str, float]:
        """Reconstruct the training graph, and score the held-out share of all cliques.

        With no hyperedge held out, the scores are of all that it trained on.
        """
        view, truth = data.views[0], data.hypergraph.hyperedges
        with stage("validate"):
            probabilities = model.scorer.probabilities(view.candidates, view.table, view.lots)
        found, beliefs = decode(
            self.decoder, model.beliefs(view.candidates, probabilities), self.seed
        )
        share = model.scorer.ensemble.holdout * model.scorer.head.members
        share = share if (data.lots_of(truth) < share).any() else 1
        sets = found.hypergraph.hyperedges
        taken, true = (s.take(data.lots_of(s) < share) for s in (sets, truth))
        held = view.lots < share
        return {
            "jaccard": jaccard(taken.isin(true).sum(), len(taken), len(true)),
            "calibration_error": calibration_error(beliefs.probabilities[held], view.labels[held]),
            "candidate_recall": model.experience.candidate_recall,
        }


def load(source: str | PathLike[str]) -> Reconstructor:
    """A saved model, or a bundled one by its name. Loading runs no code from the file."""
    model, decoder, seed, validation = read_model(bundled.locate(source))
    loaded = Reconstructor(
        model.scorer.head,
        sampler=model.sampler,
        decoder=decoder,
        seed=seed,
        preparation=model.preparation,
    )
    loaded.model, loaded.validation = model, validation
    return loaded


def _part(group: str, choice: str | Part, kind: type[Part]) -> Part:
    part = configs.build(configs.named(group, choice)) if isinstance(choice, str) else choice
    if not isinstance(part, kind):
        raise ShyreError(f"{choice!r} is not a {kind.__name__.lower()}")
    return part
