"""Feature sets: what a head gets to know about each candidate."""

from shyre.features.attribute import AttributeFeatures
from shyre.features.base import Features, feature_table
from shyre.features.confidence import ConfidenceFeatures
from shyre.features.count import CountFeatures
from shyre.features.crowding import CrowdingFeature
from shyre.features.fraction import FractionFeatures
from shyre.features.history import HistoryFeatures
from shyre.features.motif import MotifFeatures
from shyre.features.node_count import NodeCountFeatures
from shyre.features.origin import OriginFeatures
from shyre.features.overlap import OverlapFeatures
from shyre.features.pair import PairFeatures
from shyre.features.period import PeriodFeatures
from shyre.features.repair import RepairFeatures
from shyre.features.texture import TextureFeatures
from shyre.features.weight import WeightFeatures

__all__ = [
    "AttributeFeatures",
    "ConfidenceFeatures",
    "CountFeatures",
    "CrowdingFeature",
    "Features",
    "FractionFeatures",
    "HistoryFeatures",
    "MotifFeatures",
    "NodeCountFeatures",
    "OriginFeatures",
    "OverlapFeatures",
    "PairFeatures",
    "PeriodFeatures",
    "RepairFeatures",
    "TextureFeatures",
    "WeightFeatures",
    "feature_table",
]
