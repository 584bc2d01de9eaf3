"""Feature sets: what a head gets to know about each candidate."""

from shyre.features.base import Features, feature_table
from shyre.features.count import CountFeatures
from shyre.features.crowding import CrowdingFeature
from shyre.features.motif import MotifFeatures
from shyre.features.origin import OriginFeatures
from shyre.features.overlap import OverlapFeatures
from shyre.features.texture import TextureFeatures

__all__ = [
    "CountFeatures",
    "CrowdingFeature",
    "Features",
    "MotifFeatures",
    "OriginFeatures",
    "OverlapFeatures",
    "TextureFeatures",
    "feature_table",
]
