"""XML, read as a stream so that limits hold before memory is spent."""

from collections.abc import Callable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from shyre.files import limits
from shyre.files.input import Input, quoted


def stream(
    source: Input, closed: Callable[[Element, list[Element], int], None], roots: tuple[str, ...]
) -> None:
    """Parse XML, and call ``closed(element, ancestors, line)`` as each element below the root ends.

    The root's tag must be one of ``roots``. Declarations of entities are refused.
    """
    parser, builder, data = expat.ParserCreate("utf-8"), TreeBuilder(), source.data.lstrip()
    skipped = source.line_at(len(source.data) - len(data)) - 1
    around: list[Element] = []
    lines: list[int] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        around.append(builder.start(name.rpartition(":")[2], attributes))
        lines.append(parser.CurrentLineNumber + skipped)
        if (root := around[0].tag) not in roots:
            raise source.error(f"is XML with the root {quoted(root)}, not GraphML or GEXF")
        limits.check_limit(source.path, "the nesting", len(around), limits.MAX_NESTING)

    def end(_name: str) -> None:
        element = builder.end(around.pop().tag)
        if around:
            closed(element, around, lines.pop())

    def refuse(*_: object) -> None:
        cause = "declares XML entities or defaults, which can expand without bound; remove them"
        raise source.error(cause, parser.CurrentLineNumber + skipped)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = f"is not valid XML: {expat.ErrorString(error.code)}"
        raise source.error(cause, error.lineno + skipped) from None
