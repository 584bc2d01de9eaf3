"""Drawings of hypergraphs, and the style that all figures share."""

from shyre.drawing.figure import draw

__all__ = ["draw"]
