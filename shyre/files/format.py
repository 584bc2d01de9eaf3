"""The description of a file format, which each module in ``formats`` provides."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from shyre.errors import FileError
from shyre.files.input import Input
from shyre.files.listing import Listing
from shyre.files.tables.layout import Options
from shyre.hypergraphs import Hypergraph

GRAPH, HYPERGRAPH = "graph", "hypergraph"


@dataclass(frozen=True)
class Format:
    """A file format: its readers, and how to recognise a file of it.

    A file is recognised by its ``opening``, else by its extension, else by ``resembles``.

    Attributes:
        name: for ``--format``.
        graph, hypergraph: its readers, from an ``Input`` and, if it ``takes`` any, the ``Options``.
        opening: a pattern for the first bytes, in any case.
        resembles: a test of the content, for a format that only its rows reveal.
        takes: the options that apply to it.
        holds: if it has both readers, which kind a file is.
    """

    name: str
    extensions: tuple[str, ...] = ()
    graph: Callable[..., Listing] | None = None
    hypergraph: Callable[..., Hypergraph] | None = None
    opening: bytes | None = None
    resembles: Callable[[Input, Options], bool] | None = None
    takes: tuple[str, ...] = ()
    holds: Callable[[Input], str] | None = None

    def refuses(self, options: Options) -> list[str]:
        """Return the flags that are set in ``options`` but do not apply to this format."""
        values = vars(options) | {"time": options.time.column}
        always = ("format", "where", "projection")  # they say nothing of the format
        given = (name for name, value in values.items() if value is not None)
        return [f"--{n.replace('_', '-')}" for n in given if n not in always + self.takes]


def tentative(test: Callable[[Input, Options], bool]) -> Callable[[Input, Options], bool]:
    """Decorate a test of a file's layout, so that it logs nothing and is False on a read error."""

    def tried(source: Input, options: Options) -> bool:
        try:
            return test(replace(source, quiet=True), options)
        except FileError:
            return False

    return tried
