"""The forces on the flanges at one level of load, shared out between the bare web and its stiffeners."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, reduce

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.keeping import kept
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.base import Purpose
from optitaper.checks.codes.rules import Relief, Rule
from optitaper.checks.codes.webs.patches import Groups, Patches, distributed_patches
from optitaper.checks.codes.webs.plates import BOTTOM, TOP
from optitaper.checks.codes.webs.posts import NEVER, Posts
from optitaper.checks.codes.webs.sites import Sites
from optitaper.model.arrays import Array

# A code's rules for a bare web. Their arrays have the shape of the patches', and they have no reliefs.
BareRules = Callable[[Patches], list[Rule]]
_TRACE = 0.01  # of a force: a stiffener that takes less has ever less to do with it


@kept
def _groups(analysis: Analysis) -> Groups | None:
    sites = Sites(analysis)
    return Groups(sites) if sites.all else None


class LoadedWeb:
    """`states` are the forces under `held` times the constant loads and `factor` times the others."""

    relying = False  # see `SmoothWeb`

    def __init__(
        self,
        analysis: Analysis,
        held: Factor,
        factor: Factor,
        states: list[Forces],
        purpose: Purpose,
    ) -> None:
        self.analysis, self.purpose = analysis, purpose
        self._levels, self.states = (held, factor), states

    @cached_property
    def posts(self) -> Posts:
        return Posts.of(self.analysis)

    @cached_property
    def _groups(self) -> Groups | None:
        return _groups(self.analysis)

    @cached_property
    def _pushes(self) -> Array:
        assert self._groups is not None
        return self._groups.sites.pushes(*self._levels, self.states)

    @cached_property
    def on_stiffeners(self) -> tuple[Array, Array]:
        """The push and the pull on each real pair, each from the top and from the bottom flange."""
        if self._groups is None:
            nothing = np.zeros((2, *self.analysis.shape, self.posts.real))
            return nothing, nothing
        sites = self._groups.sites
        each = np.stack([self._pushes * (sites.flanges == flange) for flange in (TOP, BOTTOM)], axis=1)
        most, least = each @ sites.carried[..., : self.posts.real]
        return np.maximum(most, 0.0), np.maximum(-least, 0.0)

    def web_rules(self, bare: BareRules) -> list[Rule]:
        """For the forces that no stiffener takes."""
        if (groups := self._groups) is None:
            return []
        found = bare(groups.patches(self._pushes, *self._levels, stiffened=True))
        rules = [self.placed(rule, groups.sites.edges, groups.first) for rule in found]
        for patches in distributed_patches(groups.sites, *self._levels) if groups.sites.spread else ():
            rules += self._distributed(bare(patches))
        return rules

    def _distributed(self, rules: list[Rule]) -> list[Rule]:
        return [replace(rule, title=f"{rule.title}, distributed load") for rule in rules]

    def stiffener_rules(self, rules: list[Rule], bare: BareRules, shape: Array | float = 0.0) -> list[Rule]:
        """A stiffener's `rules` (designs, combinations, real), waived as far as the bare web would do.

        It counts only where `shape`, the ratio of its limits on proportion, is at most 1.
        """
        if (groups := self._groups) is None:
            return []
        found = bare(groups.patches(self._pushes, *self._levels, stiffened=False))
        worst = reduce(np.maximum, (rule.utilisation for rule in found))
        without = (worst[..., None] * self._touches(groups)[:, None]).max(axis=-2)
        shape, found = self._unless_shapely(shape), []
        for rule in rules:
            utilisation = np.minimum(np.maximum(rule.utilisation, shape), without)
            values = {**rule.values, "bare web": (without, "number")}
            found.append(self.on_posts(replace(rule, utilisation=utilisation, values=values)))
        return found

    def _touches(self, groups: Groups) -> Array:
        """How far each real pair has to do with each group, as (designs, groups, real)."""
        carried = groups.total(groups.sites.carried[..., : self.posts.real].swapaxes(1, 2))
        return np.minimum(carried.swapaxes(1, 2) / _TRACE, 1.0)

    def _unless_shapely(self, shape: Array | float) -> Array | float:
        """The least utilisation of a stiffener, for the ratio of its limits on proportion."""
        return np.where(shape <= 1 + 1e-9, 0.0, np.inf)

    def best_relief(self, limits: Array, utilisations: Array) -> Relief:
        """Of several on a leading axis, the one that serves each cell best."""
        merit = np.where(limits <= 1, utilisations, NEVER * limits).max(axis=-1, keepdims=True)
        best = np.nan_to_num(merit, nan=np.inf).argmin(axis=0)[None]
        return Relief(*(np.take_along_axis(each, best, axis=0)[0] for each in (limits, utilisations)))

    def seated_supports(self, bare: BareRules) -> list[tuple[float, float, float]]:
        """For a batch of one, each support that is assumed stiffened: its place, its reaction, and the
        utilisation of the web if it were not."""
        sites, beam = Sites(self.analysis, seated=True), self.analysis.beam
        supports = [s for s in beam.assumed_stiffened if s in beam.structure.holds("vertical")]
        if not supports:
            return []
        groups, pushes = Groups(sites), sites.pushes(*self._levels, self.states)
        rules = bare(groups.patches(pushes, *self._levels, stiffened=False))
        worst = reduce(np.maximum, (rule.utilisation for rule in rules)).max(axis=(0, 1))
        found = []
        for support in supports:
            own = sites.is_reaction & (sites.edges == beam.mesh.edge_at(support.at))
            used = worst[own[groups.first] | own[groups.last]].max()
            found.append((support.at, float(np.abs(pushes[..., own]).max()), float(used)))
        return found

    def on_posts(self, rule: Rule) -> Rule:
        return self.placed(rule, self.posts.edges[: self.posts.real], np.arange(self.posts.real))

    def placed(self, rule: Rule, edges: Array, owners: Array) -> Rule:
        """A rule (designs, combinations, any) whose entries belong to `owners`, which lie on `edges`.

        It becomes zero but for its peaks on those edges.
        """
        utilisation = np.broadcast_to(rule.utilisation, (*self.analysis.shape, len(owners)))
        order, used, worst = worst_in_slots(utilisation, edges[owners])
        field = np.zeros((*self.analysis.shape, self.analysis.mesh.cells, 5))
        field[..., *self.analysis.mesh.beside(used)] = worst
        best, values = order[utilisation[..., order].argmax(axis=-1)][..., None], {}
        for name, (value, kind) in rule.values.items() if self.purpose == "report" else ():
            there = np.take_along_axis(np.broadcast_to(value, utilisation.shape), best, axis=-1)
            values[name] = (there[..., None], kind)
        return Rule(rule.clause, rule.title, field, values)


def worst_in_slots(values: Array, slots: Array) -> tuple[Array, Array, Array]:
    """The order that sorts the last axis by its `slots`, the slots in use, and the greatest value in each."""
    order = np.argsort(slots, kind="stable")
    used, starts = np.unique(slots[order], return_index=True)
    return order, used, np.maximum.reduceat(values[..., order], starts, axis=-1)
