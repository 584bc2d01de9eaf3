"""Drawings of hypergraphs, and the style that all figures share."""

from shyre.drawing.article import plot
from shyre.drawing.figure import draw

__all__ = ["draw", "plot"]
