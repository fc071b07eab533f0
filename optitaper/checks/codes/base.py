"""A design code as a check: the code gives its rules at a load state, and the rest follows from them."""

import math
from abc import abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.in_plane.arching import snap_ratio
from optitaper.analysis.keeping import kept
from optitaper.checks.codes.options import BucklingOptions
from optitaper.checks.codes.rules import Rule, Topics
from optitaper.checks.codes.smoothing.ratios import eased, of_topics
from optitaper.checks.codes.soft_braces import may_be_soft, soft_brace_cautions
from optitaper.checks.crossing import first_crossing
from optitaper.checks.limits import ROUNDING
from optitaper.checks.protocol import FAILURE_MODES, Check, Outcome, Status
from optitaper.checks.states import search_factors, side_by_side
from optitaper.model.arrays import Array
from optitaper.results.design import Clause, Term
from optitaper.units import Units

# Why the rules are wanted. Only a "report" reads their values. A "search" needs them finite, and the same
# in number for every design; elsewhere infinity means no equilibrium, and NaN a solver that failed.
Purpose = Literal["search", "solve", "report"]

_FINE = 1e-7  # how near its limit the utilisation is at a load factor: beyond the digits that are shown


@dataclass(frozen=True)
class Scope:
    """A limit of the code's scope, whatever the loads: `ratio` (designs, ...) must be at most 1.

    `reason` says what is wrong beyond it, and the fix.
    """

    clause: str
    title: str
    ratio: Array
    reason: str

    @property
    def worst(self) -> Array:
        return self.ratio.reshape(len(self.ratio), -1).max(axis=1)

    @property
    def is_exceeded(self) -> Array:
        return self.worst > 1 + ROUNDING


@dataclass(frozen=True, kw_only=True)
class DesignCode(Check, BucklingOptions):
    covers = tuple(mode for mode in FAILURE_MODES if mode != "deflection")
    is_design_code = True
    out_of_plane = True
    tolerance = 1e-3

    stiffeners_count: bool = False  # not an option: see `relying_on_stiffeners`

    @abstractmethod
    def rules(self, analysis: Analysis, held: Factor, factor: Factor, purpose: Purpose) -> list[Rule]:
        """Every rule, with `held` times the constant loads and `factor` times the variable ones."""

    @abstractmethod
    def searched(self, analysis: Analysis, held: Factor, factor: Factor) -> Topics:
        """As `rules`, for a search."""

    def scope(self, analysis: Analysis) -> list[Scope]:
        return []

    def relying_on_stiffeners(self) -> Check:
        return replace(self, stiffeners_count=True)

    def load_factors(
        self, analysis: Analysis, tolerance: float, guess: Array | float = np.nan
    ) -> tuple[Array, Array, list[Rule]]:
        """As `first_crossing` gives them, and where the member is out of scope.

        With them come the rules at those factors, if all of them are on their limit there.
        """
        outside, on_limit = np.zeros(analysis.shape, dtype=bool), list[Rule]()
        for limit in self.scope(analysis):
            outside = outside | limit.is_exceeded[:, None]

        def utilisation(factor: Factor) -> Array:
            on_limit.clear()
            worst = greatest(analysis, rules := self.rules(analysis, self.factor, factor, "solve"))
            worst = np.where(snap_ratio(analysis, self.factor, factor) > 1, np.inf, worst)
            on_limit.extend(rules if (np.abs(worst - 1) <= tolerance).all() else ())
            return worst

        unloaded = np.zeros(analysis.shape) if analysis.loading.constant is None else utilisation(0.0)
        unloaded = np.where(outside, np.inf, unloaded)
        found = first_crossing(utilisation, self.factor, unloaded, tolerance=tolerance, guess=guess)
        return found, outside, on_limit

    def solve(self, analysis: Analysis) -> Outcome:
        return self._placed(analysis, *self.load_factors(analysis, _FINE))

    def refine(self, analysis: Analysis, coarser: Outcome | None) -> Outcome:
        if coarser is None:
            return _outcome(*self.load_factors(analysis, self.tolerance / 100)[:2], np.nan)
        return self._placed(analysis, *self.load_factors(analysis, _FINE, coarser.load_factor))

    def _placed(self, analysis: Analysis, found: Array, outside: Array, rules: list[Rule]) -> Outcome:
        # A limit that is reached by a jump shows only just beyond it.
        beyond = np.where(np.isfinite(found), found * (1 + 10 * _FINE), 0.0)
        peaks = [_peak(analysis, r) for r in rules or self.rules(analysis, self.factor, beyond, "solve")]
        governing = np.argmax([value for value, _, _ in peaks], axis=0)
        position = np.take_along_axis(np.array([x for _, x, _ in peaks]), governing[None], axis=0)[0]
        return _outcome(found, outside, position)

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        return side_by_side(analysis, self.ratios_by_topic(analysis, capacity).values())

    def ratios_by_topic(
        self, analysis: Analysis, capacity: float, idle: Collection[str] = ()
    ) -> dict[str, Array]:
        factors = search_factors(analysis, self.factor, capacity)
        found = self.rule_ratios(analysis, factors, idle)
        if "scope" not in idle:
            found["scope"] = side_by_side(analysis, (limit.ratio[:, None] for limit in self.scope(analysis)))
        if "arching" not in idle:
            found["arching"] = side_by_side(analysis, (snap_ratio(analysis, self.factor, f) for f in factors))
        return {topic: eased(analysis, ratios) for topic, ratios in found.items()}

    def rule_ratios(
        self, analysis: Analysis, factors: list[float], idle: Collection[str]
    ) -> dict[str, Array]:
        """The topics that come from the rules, under each of these factors on the variable loads."""
        return of_topics(analysis, [self.searched(analysis, self.factor, f) for f in factors], idle)

    def utilisation_along(self, analysis: Analysis) -> Array:
        rules = self.rules(analysis, self.factor, self.factor, "report")
        start = np.zeros((*analysis.shape, analysis.mesh.cells, 5))
        worst = reduce(np.maximum, (rule.at_points() for rule in rules if rule.is_local), start)
        return np.where(np.isfinite(worst), worst, np.nan)

    def clauses(self, analysis: Analysis, combination: int) -> tuple[Clause, ...]:
        """The rules that ask anything of the member; the first combination adds the limits of scope."""
        scope = self.scope(analysis)
        limits = [Clause(limit.clause, limit.title, float(limit.worst[0]), None) for limit in scope]
        limits = [] if combination else limits
        if any(limit.is_exceeded[0] for limit in scope):
            return tuple(limits)
        found = (each[combination] for each in _reported(analysis, self))
        return (*(clause for clause in found if clause.utilisation != 0), *limits)

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        outside = [
            f"{self.name} does not cover this member ({limit.clause}): {limit.reason}"
            for limit in self.scope(analysis)
            if limit.is_exceeded[0]
        ]
        if outside or not any(map(may_be_soft, analysis.structure.braces)):
            return outside
        return soft_brace_cautions(self.brace_demands(analysis), analysis.structure, units)


def _outcome(found: Array, outside: Array, position: Array | float) -> Outcome:
    outcome = Outcome.of(found, np.where(outside, np.nan, position))
    return replace(outcome, status=np.where(outside, Status.out_of_scope, outcome.status))


@kept
def _reported(analysis: Analysis, code: DesignCode) -> list[list[Clause]]:
    return [_clauses(analysis, rule) for rule in code.rules(analysis, code.factor, code.factor, "report")]


def greatest(analysis: Analysis, rules: list[Rule]) -> Array:
    """The largest utilisation of any rule anywhere, as (designs, combinations)."""
    return reduce(np.maximum, (r.peaks[0].max(axis=(-2, -1)) for r in rules), np.zeros(analysis.shape))


def _peak(analysis: Analysis, rule: Rule) -> tuple[Array, Array, Array]:
    """A rule's largest utilisation, its position, and the number of the mesh point that stands for it."""
    values, shares, points = (np.broadcast_to(p, (*analysis.shape, *p.shape[2:])) for p in rule.peaks)
    largest, position, best = analysis.mesh.locate(values, shares)
    point = np.take_along_axis(points.reshape(*analysis.shape, -1), best[..., None], axis=-1)[..., 0]
    cell = best // values.shape[-1]
    return largest, position if rule.is_local else np.full(analysis.shape, np.nan), 5 * cell + point


def _clauses(analysis: Analysis, rule: Rule) -> list[Clause]:
    """One for each combination."""
    values, positions, points = (each[0] for each in _peak(analysis, rule))
    shape, there = (
        (*analysis.shape, analysis.mesh.cells, 5),
        (np.arange(len(points)), points // 5, points % 5),
    )
    terms = [
        (name, (np.broadcast_to(field, shape)[0][there] + 0.0).tolist(), kind)
        for name, (field, kind) in rule.values.items()
    ]
    return [
        Clause(
            rule.clause,
            rule.title,
            value,
            position if rule.is_local else None,
            tuple(
                Term(name, each[number], kind) for name, each, kind in terms if math.isfinite(each[number])
            ),
        )
        if math.isfinite(value)
        else Clause(rule.clause, rule.title, None, None)
        for number, (value, position) in enumerate(zip(values.tolist(), positions.tolist(), strict=True))
    ]
