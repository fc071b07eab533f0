"""A web and its stiffeners as a search sees them."""

from dataclasses import replace
from functools import reduce

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.rules import Relief, Rule
from optitaper.checks.codes.webs.loaded import BareRules, LoadedWeb, worst_in_slots
from optitaper.model.arrays import Array


class SmoothWeb(LoadedWeb):
    """If `relying`, no stiffener is excused by the web's being able to do without it."""

    def __init__(
        self, analysis: Analysis, held: Factor, factor: Factor, states: list[Forces], relying: bool
    ) -> None:
        super().__init__(analysis, held, factor, states, "search")
        self.relying = relying

    def stiffener_rules(self, rules: list[Rule], bare: BareRules, shape: Array | float = 0.0) -> list[Rule]:
        if not self.relying or self._groups is None:
            return super().stiffener_rules(rules, bare, shape)
        loaded = self._touches(self._groups).max(axis=1, keepdims=True)
        return [self.on_posts(rule) for rule in (*rules, replace(rules[0], utilisation=shape * loaded))]

    def best_relief(self, limits: Array, utilisations: Array) -> Relief:
        """Each is met where both of its ratios are at most 1, so the best needs no choice and has no jump."""
        return Relief(np.zeros(()), np.maximum(limits, utilisations).min(axis=0))

    def placed(self, rule: Rule, edges: Array, owners: Array) -> Rule:
        """One ratio for each owner, since the number of edges in use may change with the design."""
        utilisation = np.broadcast_to(rule.utilisation, (*self.analysis.shape, len(owners)))
        return Rule(rule.clause, rule.title, worst_in_slots(utilisation, owners)[2][..., None])

    def _distributed(self, rules: list[Rule]) -> list[Rule]:
        """One ratio for them all, along the whole member: they seldom govern."""
        rules = super()._distributed(rules)
        worst = half_cell_peaks(reduce(np.maximum, (rule.utilisation for rule in rules)))
        return [replace(rules[0], utilisation=worst.max(axis=(-2, -1), keepdims=True))]

    def _unless_shapely(self, shape: Array | float) -> Array | float:
        """The ratio itself, which passes and fails as the code's step does."""
        return shape
