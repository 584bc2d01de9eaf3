"""Named data sets, made-up ones, and splits."""

from shyre.datasets.data import Data, named_source
from shyre.datasets.measured import MeasuredData
from shyre.datasets.sources import Download, Source, cache_folder
from shyre.datasets.split import split
from shyre.datasets.synthetic import Synthetic
from shyre.datasets.windows import Windows

__all__ = [
    "Data",
    "Download",
    "MeasuredData",
    "Source",
    "Synthetic",
    "Windows",
    "cache_folder",
    "named_source",
    "split",
]
