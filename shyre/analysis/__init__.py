"""What a projection loses of a hypergraph, and what a method gets wrong."""

from shyre.analysis.mistakes import error_split
from shyre.analysis.statistics import properties, rho, rho_distance, storage
from shyre.analysis.summary import analyze

__all__ = ["analyze", "error_split", "properties", "rho", "rho_distance", "storage"]
