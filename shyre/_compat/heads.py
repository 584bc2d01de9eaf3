"""The methods through which earlier releases adapted a head. A subclass may override them."""

from dataclasses import replace
from math import ceil
from types import ModuleType
from typing import Any

from shyre._compat.members import extend, overrides
from shyre.component.auto import can_be_auto, fixed, is_auto

_METHODS = ("for_size", "for_brief_training", "for_near_matches", "for_tuning", "epoch_factor")


class _Old:
    def for_size(self: Any, hyperedges: int) -> Any:
        if not self.adapt_to_size:
            return self
        shrink = min((1000 / hyperedges) ** 0.5, 1)
        changes = {"weight_decay": self.weight_decay * shrink}
        if _is_gnn(self):
            batch_size = max(round(self.batch_size / self.epoch_factor(hyperedges)), 1)
            changes |= {"jitter": self.jitter * shrink, "batch_size": batch_size}
        members = _affordable(self.members, hyperedges)
        return replace(self, members=members, adapt_to_size=False, **changes)

    def for_brief_training(self: Any, hyperedges: int) -> Any:
        sized = self.for_size(hyperedges)
        return replace(sized, batch_size=ceil(self.batch_size / 4)) if _is_gnn(self) else sized

    def for_near_matches(self: Any) -> Any:
        if not _is_gnn(self):
            return self
        changes = {"jitter": min(2 * self.jitter, 10), "batch_size": ceil(self.batch_size / 4)}
        if can_be_auto(self, "screen_share"):
            changes["screen_share"] = max(self.screen_share, 0.5)
        return replace(self, weight_decay=6 * self.weight_decay, **changes)

    def for_tuning(self: Any, hyperedges: int) -> Any:
        rate = self.learning_rate * min(hyperedges / 1000, 0.4)
        general = any(type(each).__name__ == "TextureFeatures" for each in self.features)
        rate *= min(hyperedges / 1000, 1) if general else 1
        return replace(self.for_size(hyperedges), learning_rate=rate, weight_decay=0)

    def epoch_factor(self: Any, hyperedges: int) -> float:
        most = max(self.members, 3)
        return most / _affordable(most, hyperedges) if self.adapt_to_size else 1


def patch_head(module: ModuleType) -> None:
    """A head that overrides one of those methods is adapted by them, and not by its ``RULES``."""
    adapted, by_rule = module.Head.adapted, module.Head.by_rule

    class Routing:
        def adapted(self: Any, data: Any, own: Any = None) -> Any:
            if own == {} or not overrides(self, *_METHODS):
                return adapted(self, data, own)
            new = self.for_near_matches() if data.near_labels else self
            brief = data.plain and (not data.rewired or data.shared_edges > 0.4)
            method = "for_tuning" if data.tuning else "for_brief_training" if brief else "for_size"
            new = getattr(new, method)(data.hyperedges)
            given = {"members", "adapt_to_size", *(k for k in self.RULES if k in vars(self))}
            kept = {k: vars(self)[k] for k in given if not is_auto(vars(self)[k])}
            return replace(new, **{k: fixed(v) for k, v in vars(new).items() if is_auto(v)} | kept)

        def by_rule(self: Any, name: str, default: Any, data: Any, own: Any = None) -> Any:
            if name == "steps_per_epoch" and overrides(self, "epoch_factor"):
                default = int(default * self.epoch_factor(data.hyperedges))
                data = replace(data, hyperedges=min(data.hyperedges, 1000))
            return by_rule(self, name, default, data, own)

    extend(module.Head, _Old)
    extend(module.Head, Routing)


def patch_batch(module: ModuleType) -> None:
    """``groups`` was a field, in the place that ``further`` has now."""
    batch, new = module.Batch, module.Batch.__new__
    changed = batch._replace

    def make(
        cls: type,
        x: Any,
        maximal: Any,
        edges: Any = None,
        cliques: Any = None,
        nodes: Any = None,
        known: Any = None,
        groups: Any = None,
        blocks: Any = None,
        further: Any = None,
    ) -> Any:
        further = {"groups": groups} if isinstance(groups, module.Links) else groups or further
        return new(cls, x, maximal, edges, cliques, nodes, known, further, blocks)

    def _replace(self: Any, **values: Any) -> Any:
        if "groups" in values:
            links = (self.further or {}) | {"groups": values.pop("groups")}
            values["further"] = {k: v for k, v in links.items() if v is not None} or None
        return changed(self, **values)

    batch.__new__, batch._replace = staticmethod(make), _replace
    batch.groups = property(lambda self: self.links.get("groups"))


def _is_gnn(head: Any) -> bool:
    return head.adapt_to_size and can_be_auto(head, "jitter")


def _affordable(members: int, hyperedges: int) -> int:
    return min(max(30_000 // hyperedges, 1), members)
