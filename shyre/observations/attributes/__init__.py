"""Nodes with attributes: numbers and categories."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from shyre.contracts import Evidence
from shyre.contracts.observation import Nodes
from shyre.errors import ShyreError
from shyre.features import Features
from shyre.hypergraphs import Graph, Hypergraph
from shyre.interop.attributes import attribute_rows, has_attributes, has_x
from shyre.observations.attributes.features import ATTRIBUTES, AttributeFeatures
from shyre.progress import log

_ADVICE = "give them with --attributes, or attributes= in Python"


@dataclass
class Attributes(Evidence):
    """Attributes of the nodes, which are numbers or categories.

    Every head gets :class:`~shyre.observations.attributes.features.AttributeFeatures` of them.

    Attributes:
        required: whether a query must have them. If not, every fourth view trains without.
    """

    OF_CLIQUES = True

    KEYWORD: ClassVar[str] = ATTRIBUTES
    REWIRABLE: ClassVar[bool] = False  # trading members would break the link to the attributes
    BUNDLED: ClassVar[bool] = False

    required: bool = True

    @classmethod
    def noticed_in(cls, source: Any) -> Self | None:
        return cls(required=False) if has_x(source) else None

    def attached(self, nodes: Nodes, given: Any, source: Any) -> Nodes:
        if given is None and not has_attributes(source):
            return nodes
        rows = attribute_rows(source if given is None else given, nodes.labels)
        return replace(nodes, node_data=nodes.node_data | {ATTRIBUTES: rows})

    def varied(self, part: Hypergraph, turn: int) -> Hypergraph:
        if self.required or turn % 4 != 3:
            return part
        return replace(part, node_data={k: v for k, v in part.node_data.items() if k != ATTRIBUTES})

    def checked(self, graph: Graph) -> Graph:
        if ATTRIBUTES not in graph.node_data:
            cause = "this model was trained with node attributes, but the graph has none"
            if self.required:
                raise ShyreError(f"{cause}; {_ADVICE}")
            log.warning(f"{cause}, so they all count as missing")
        return graph

    def features(self, node_data: dict[str, np.ndarray]) -> list[Features]:
        if ATTRIBUTES not in node_data:
            raise ShyreError(f"the training hypergraph has no node attributes; {_ADVICE}")
        return [AttributeFeatures.fit(node_data[ATTRIBUTES])]
