"""The check itself."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.checks.codes.base import DesignCode, Purpose, Scope
from optitaper.checks.codes.en1993.annexes import annex_cautions
from optitaper.checks.codes.en1993.basis import Basis, true_basis
from optitaper.checks.codes.en1993.braces import bracing_forces
from optitaper.checks.codes.en1993.frames import knee_rules
from optitaper.checks.codes.en1993.imperfection import NEARLY_BUCKLED
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.resistance import section_rule
from optitaper.checks.codes.en1993.scope import cautions, limits, material_refusals, section_refusals
from optitaper.checks.codes.en1993.shear import shear_rule, web_shear
from optitaper.checks.codes.en1993.smoothing.regimes import UNPINNED, Regime, regimes_of
from optitaper.checks.codes.en1993.smoothing.state import smooth_state
from optitaper.checks.codes.en1993.smoothing.steps import across_steps
from optitaper.checks.codes.en1993.stability import GeneralMethod, in_plane_rules
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.en1993.webs import web_cautions, web_rules
from optitaper.checks.codes.rules import Rule, Topics
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.model.specification import SectionSpec
from optitaper.model.structure import Structure
from optitaper.results.details import BraceDemand
from optitaper.units import Units


@dataclass(frozen=True, kw_only=True)
class En1993(DesignCode, Options):
    name = "en1993"
    leaves_out = (
        "web crippling under forces whose level is not on a flange",
        "forces at a step in a flange",
        "shear lag",
        "holes and net sections",
        "welds",
        "connections",
        "braces' own strength",
        "fatigue",
        "brittle fracture",
        "fire",
    )

    regime: Regime = UNPINNED  # not an option: see `regimes`

    def rules(self, analysis: Analysis, held: Factor, factor: Factor, purpose: Purpose) -> list[Rule]:
        state = State.of(analysis, self, held, factor, purpose)
        rules = [rule for topic in _in_plane(state).values() for rule in topic()]
        if purpose == "report":
            buckled = state.in_plane_ratio > NEARLY_BUCKLED
            rules = [_without_equilibrium(rule, buckled) if rule.is_local else rule for rule in rules]
        return rules + GeneralMethod(state).rules()

    def searched(
        self, analysis: Analysis, held: Factor, factor: Factor, basis: Basis | None = None, ramp: bool = True
    ) -> Topics:
        pinned = self.regime.for_shape(analysis.section.shape).section_class
        basis = basis or true_basis(analysis, self)
        state = smooth_state(analysis, self, held, factor, basis, self.stiffeners_count, pinned, ramp=ramp)
        return {
            **_in_plane(state),
            "class": state.class_rules,
            "lateral": lambda: GeneralMethod(state).rules(),
        }

    def brace_demands(self, analysis: Analysis) -> tuple[BraceDemand, ...]:
        return tuple(bracing_forces(self.name, analysis, self.factor)) if analysis.structure.braces else ()

    def scope(self, analysis: Analysis) -> list[Scope]:
        return limits(analysis, self)

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        found = super().warnings(analysis, units)
        if not any(limit.is_exceeded[0] for limit in self.scope(analysis)):
            state = State.of(analysis, self, self.factor, self.factor, "report")
            found += web_cautions(state, units) + cautions(analysis, self)
        clauses = (clause for n in range(analysis.shape[1]) for clause in self.clauses(analysis, n))
        return found + annex_cautions(self.annex, analysis.section.shape, clauses)

    def refusals(self, structure: Structure, section: SectionSpec) -> list[str]:
        return material_refusals(structure.material, self) + section_refusals(section)

    def regimes(self, shape: str, thickest: float = np.inf) -> tuple[Check, ...]:
        return tuple(replace(self, regime=regime) for regime in regimes_of(shape, self, thickest))

    def hides_optima(self, shape: str, structure: Structure) -> bool:
        """A regime pins a class everywhere, but a compressed web may be of class 4 where it is least bent."""
        return shape in ("I", "box") and structure.may_carry_axial_force

    def bytes_per_cell(self, structure: Structure) -> float:
        """A compressed member has an imperfection for each span."""
        bows = len(structure.spans()) * structure.may_carry_axial_force
        return super().bytes_per_cell(structure) + 1e3 * bows

    def rule_ratios(
        self, analysis: Analysis, factors: list[float], idle: Collection[str]
    ) -> dict[str, Array]:
        def states(basis: Basis, ramp: bool) -> list[Topics]:
            return [self.searched(analysis, self.factor, f, basis, ramp) for f in factors]

        return across_steps(analysis, self, states, idle, self.regime.for_shape(analysis.section.shape).band)


def _in_plane(state: State) -> Topics:
    """Every rule but those for buckling out of plane."""
    analysis, plates = state.analysis, state.properties.plates

    def section() -> list[Rule]:
        sheared = shear_rule(state, web_shear(state))
        return [section_rule(state, sheared.utilisation), sheared]

    return {
        "section": section,
        "web": lambda: web_rules(state, plates, web_shear(state)) if plates else [],
        "knees": lambda: knee_rules(analysis, state.options, state.design.forces, *state.levels),
        "in plane": partial(in_plane_rules, state) if analysis.structure.may_carry_axial_force else list,
    }


def _without_equilibrium(rule: Rule, buckled: Array) -> Rule:
    lost = np.where(buckled, np.inf, 0.0)
    reliefs = tuple(replace(relief, limit=relief.limit + 2 * buckled) for relief in rule.reliefs)
    return replace(rule, utilisation=rule.utilisation + lost, reliefs=reliefs)
