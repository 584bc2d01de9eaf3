"""Train the bundled models, all or those named, and write them into the package."""

import sys

from shyre.bundled import SOURCES, path_of
from shyre.datasets import named_source
from shyre.estimator import Reconstructor
from shyre.progress import shown

with shown():
    for name in sys.argv[1:] or SOURCES:
        # Side by side and sharing no node, each data set keeps its own texture.
        hyperedges = [
            [f"{source} {label}" for label in group]
            for source in SOURCES[name]
            for group in named_source(source).halves()[0].groups()
        ]
        Reconstructor().fit(hyperedges).save(path_of(name))
        print(path_of(name))
