"""A PyG transform that lifts a graph to a hypergraph."""

from contextlib import suppress
from copy import copy
from functools import cache, cached_property
from os import PathLike
from typing import Any

import torch
from torch_geometric.data import Batch, Data
from torch_geometric.transforms import BaseTransform

from shyre.errors import ShyreError
from shyre.estimator import Reconstructor
from shyre.hypergraphs.directed import undirected
from shyre.one_call import load_for
from shyre.progress import log, silenced
from shyre.system.fingerprints import fingerprint


class AddHyperedges(BaseTransform):
    """Adds the hyperedges that shyre finds in ``edge_index``, as ``HypergraphConv`` takes them.

    Call it on a ``Data`` or a ``Batch``, or give it to a data set as ``transform`` or
    ``pre_transform``. Edges count as undirected, self-loops are ignored, and an isolated node is a
    hyperedge of its own. A saved model is loaded once.

    Give ``HypergraphConv`` the index alone. It divides each node's output by the total weight of
    the node's hyperedges and multiplies no message by it, so with the probabilities as weights, a
    hyperedge of 0.25 would count four times as much as a certain one.

    The ``repr`` ends with a digest of the model and the settings. A data set that was stored with
    another then warns, and its ``force_reload=True`` makes it anew.

    Args:
        model: a ``Reconstructor``, a saved model, or the name of a bundled one.
        weights: what ``edge_weight`` holds; see :class:`~shyre.Reconstructor`. If the model reads
            no weights, the first graph that has some gets a warning.
        noisy: edges may be missing or false.
        seed: in place of the model's own.
        settings: those of ``Reconstructor.predict``, such as ``exact_cover=True``.

    Returns:
        When called, a copy of the graph with ``hyperedge_index``, which has a column of node id
        and hyperedge number for each membership, and with each hyperedge's probability as
        ``hyperedge_weight``.

    >>> triangle = Data(edge_index=torch.tensor([[0, 0, 1], [1, 2, 2]]), num_nodes=3)
    >>> AddHyperedges()(triangle).hyperedge_index
    tensor([[0, 1, 2],
            [0, 0, 0]])
    """

    _warned = False

    def __init__(
        self,
        model: Reconstructor | str | PathLike[str] | None = None,
        *,
        weights: str | None = None,
        noisy: bool = False,
        seed: int | None = None,
        **settings: Any,
    ) -> None:
        self.model, self.weights, self.noisy, self.seed = model, weights, noisy, seed
        self.settings = settings

    @cached_property
    def _loaded(self) -> Reconstructor:
        if isinstance(self.model, Reconstructor):
            return self.model
        return load_for(self.model, self.noisy, self.weights)

    def _seeded(self) -> Reconstructor:
        model = copy(self._loaded)  # so that the caller's keeps its seed
        model.seed = model.seed if self.seed is None else self.seed
        return model

    def forward(self, data: Data) -> Data:
        if isinstance(data, Batch):
            return Batch.from_data_list([self(each) for each in data.to_data_list()])
        if not isinstance(data, Data):
            raise ShyreError(f"AddHyperedges takes PyG's Data, not {type(data).__name__}")
        with silenced():  # the same notes would come for each of thousands of graphs
            result = self._seeded().predict(data, **self.settings)
        weighted = [key for key in ("edge_weight", "weight") if key in data]
        if weighted and not (self._loaded.weights or self._warned):
            log.warning(f"AddHyperedges ignores {weighted[0]}; say what it holds with weights=")
            self._warned = True
        device = None if data.edge_index is None else data.edge_index.device
        if data._store.get("num_nodes") is None and data.x is None:
            # Without it, PyG guesses the number from the indices.
            data.num_nodes = undirected(result.hypergraph).n_nodes
        data.hyperedge_index = result.to_pyg().to(device)
        data.hyperedge_weight = torch.tensor(result.probabilities, dtype=torch.float, device=device)
        object.__setattr__(data, "__class__", _with_hyperedges(data.__class__))  # type: ignore[arg-type]
        return data

    def __repr__(self) -> str:
        """Return the settings and a digest of the model, as text.

        A PyG data set compares this with the text of the ``pre_transform`` that it was made by.
        """
        own = {name: getattr(self, name) for name in ("model", "weights", "noisy", "seed")}
        given = {k: v for k, v in own.items() if v is not None and v is not False} | self.settings
        with suppress(ShyreError):  # a model that is missing or untrained has none
            given["digest"] = self._digest()
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in given.items())})"

    def _digest(self) -> str:
        own = self._seeded()
        model = own._fitted()
        scorers = (model.scorer, model.scorer.screen, *model.networks.values())
        weights = [scorer.ensemble.state_dict() for scorer in scorers if scorer]
        return fingerprint(model, weights, own.decoder, own.seed, self.settings)[:12]


class DataWithHyperedges(Data):
    """A PyG ``Data`` whose ``hyperedge_index`` is batched correctly.

    In a batch, its first row is offset by the nodes of the earlier graphs, and its second row by
    their hyperedges.
    """

    def __inc__(self, key: str, value: Any, *args: Any, **kwargs: Any) -> Any:
        if key == "hyperedge_index":
            return value.new_tensor([[self.num_nodes], [len(self.hyperedge_weight)]])
        return super().__inc__(key, value, *args, **kwargs)

    def is_node_attr(self, key: str) -> bool:
        return not key.startswith("hyperedge_") and super().is_node_attr(key)

    def is_edge_attr(self, key: str) -> bool:
        return not key.startswith("hyperedge_") and super().is_edge_attr(key)


torch.serialization.add_safe_globals([DataWithHyperedges])  # a data set stores its class


@cache
def _with_hyperedges(kind: type[Data]) -> type[Data]:
    """Return a subclass of ``kind`` that batches hyperedges, and keeps its other batching rules."""
    if kind is Data or issubclass(kind, DataWithHyperedges):
        return DataWithHyperedges if kind is Data else kind
    name = f"{kind.__name__}WithHyperedges"
    return type(name, (DataWithHyperedges, kind), {"__module__": __name__})


def __getattr__(name: str) -> type[Data]:
    """Return a class of :func:`_with_hyperedges` by name, so that stored data sets can load."""
    kinds = [Data]
    for kind in kinds:
        if name == f"{kind.__name__}WithHyperedges":
            return _with_hyperedges(kind)
        kinds += kind.__subclasses__()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
