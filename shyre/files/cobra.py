"""Metabolic models as a table with a row for each metabolite of each reaction, and its role."""

import io
import re
from collections.abc import Iterable
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from shyre.files.input import Input
from shyre.files.json_text import parse_json
from shyre.files.xml_text import stream
from shyre.hypergraphs.ends import HEAD, TAIL

MATLAB = b"MATLAB "
_SBML = re.compile(rb"\s*+(<[?!][^>]*+>\s*+)*+<sbml\b")
_JSON = re.compile(rb'\s*+\{(?=(?s:.*?)"metabolites"\s*+:\s*+\[)(?s:.*?)"reactions"\s*+:\s*+\[')
_XML_SIDES = {"listOfReactants": -1, "listOfProducts": 1}


def reaction_columns(entries: Iterable[tuple[Any, Any, float]]) -> dict[str, list[Any]]:
    """Turn ``(reaction, metabolite, coefficient)`` triples into a table of memberships.

    Returns:
        The columns ``reaction``, ``metabolite`` and ``role``. A metabolite that is used up (a
        negative coefficient) is a tail, and a product is a head. Zeros are left out.
    """
    rows = [(name, node, TAIL if amount < 0 else HEAD) for name, node, amount in entries if amount]
    return {
        name: [row[i] for row in rows] for i, name in enumerate(["reaction", "metabolite", "role"])
    }


def matlab_columns(source: Input) -> dict[str, list[Any]]:
    """Read a COBRA model's matrix ``S``, whose columns are the reactions."""
    from scipy.io import loadmat
    from scipy.sparse import coo_array

    try:
        variables = loadmat(io.BytesIO(source.data), simplify_cells=True)
    except Exception as error:  # the library raises errors of many classes
        raise source.error(f"is a MATLAB file that cannot be read: {error}") from None
    models = [each for each in (variables, *variables.values()) if isinstance(each, dict)]
    if not (model := next((each for each in models if np.ndim(each.get("S", 0)) == 2), None)):
        raise source.error("is a MATLAB file, but no COBRA model, as it has no matrix S")
    matrix = coo_array(coo_array(model["S"]).tocsc())
    names = list(map(str, np.ravel(model.get("mets", ()))))
    if not len(names) == len(set(names)) == matrix.shape[0]:
        names = list(map(str, range(matrix.shape[0])))
    nodes = (names[row] for row in matrix.row)
    return reaction_columns(zip(matrix.col.tolist(), nodes, matrix.data, strict=True))


def text_columns(source: Input) -> dict[str, list[Any]] | None:
    """Read a model in COBRA's JSON or in SBML. Return None for any other text."""
    if _SBML.match(source.data):
        return reaction_columns(_of_sbml(source))
    if not _JSON.match(source.data):
        return None
    reactions = enumerate(parse_json(source).get("reactions", ()))
    try:
        return reaction_columns(
            (i, node, n) for i, r in reactions for node, n in r["metabolites"].items()
        )
    except (AttributeError, KeyError, TypeError):
        cause = "is no COBRA model: each reaction needs metabolites, with a number for each"
        raise source.error(cause) from None


def _of_sbml(source: Input) -> list[tuple[int, str | None, int]]:
    reactions: list[Element] = []
    stream(source, lambda each, *_: reactions.extend([each] * (each.tag == "reaction")), ("sbml",))
    return [
        (number, each.get("species"), amount)
        for number, reaction in enumerate(reactions)
        for side, amount in _XML_SIDES.items()
        for each in reaction.iterfind(f"{side}/speciesReference")
    ]
