"""The Python API: the ``Reconstructor``, and the functions that choose one for a graph."""

from shyre.estimator.reconstructor import Reconstructor, load

__all__ = ["Reconstructor", "load"]
