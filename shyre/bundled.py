"""``python -m shyre.bundled``: train the bundled models, all or those named, into the package."""

import sys

from shyre.fitted.bundled import SOURCES, path_of
from shyre.progress import shown


def rebuild(name: str) -> None:
    """Train one bundled model, and write it over the one in the package."""
    from shyre.datasets import named_source
    from shyre.estimator import Reconstructor

    # Side by side and sharing no node, each data set keeps its own texture.
    hyperedges = [
        [f"{source} {label}" for label in group]
        for source in SOURCES[name]
        for group in named_source(source).halves()[0].groups()
    ]
    Reconstructor().fit(hyperedges).save(path_of(name))


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SOURCES):
        sys.exit(f"error: no bundled model {min(unknown)!r}; choose from {', '.join(SOURCES)}")
    with shown():
        for asked in sys.argv[1:] or SOURCES:
            rebuild(asked)
            print(path_of(asked))
