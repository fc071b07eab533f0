"""The member's stability: in plane by second-order analysis, and out of it by the general method (6.3.4)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from optitaper.checks.codes.base import greatest
from optitaper.checks.codes.en1993.curves import Curves
from optitaper.checks.codes.en1993.formulas import PLATEAU, ROLLED_PLATEAU
from optitaper.checks.codes.en1993.imperfection import NEARLY_BUCKLED, Demand
from optitaper.checks.codes.en1993.resistance import class_values, linear_stresses
from optitaper.checks.codes.en1993.state import ByClass, State
from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.crossing import first_crossing
from optitaper.model.arrays import Array

_NEGLIGIBLE = PLATEAU**2  # of the elastic critical load: below it buckling may be ignored (6.3.1.2(4))
_UNLOADED = 1e-12  # the least share of its resistance that a section is taken to use
_ROLLED = "6.3.2.3", "Lateral-torsional buckling: rolled section"
_GENERAL = "6.3.4", "Buckling out of plane: general method"
_ELSEWHERE = "6.3.1", "Buckling out of plane: compression alone, or another section"


def in_plane_rules(state: State) -> list[Rule]:
    """The section check at γM1 times the loads, by the linear sum for which e0 is made."""
    gamma, ratio = state.options.gamma_m1, state.in_plane_ratio
    demand = state.design if gamma == 1 else state.demand(gamma)
    plastic, elastic, effective = (gamma * each for each in _characteristic(state, demand))
    critical: Values = {"alpha_cr": (_inverse(ratio), "number")}
    values: Values = {}
    if state.purpose == "report" and state.imperfection:
        gross, slender = state.imperfection.slenderness[:, 0]
        values = {
            **class_values(state, demand, gamma, "Rd"),
            **critical,
            "lambda": (state.of_class((gross, gross, slender)), "number"),
            "alpha": (state.basis.in_plane, "number"),
        }
    title, ignored = "Buckling in plane: second order with imperfections", Relief(ratio / _NEGLIGIBLE, 0.0)
    return [
        state.rule("5.3.2(11)", title, (plastic, elastic, effective), values, ignored),
        Rule("5.2.1", "Elastic critical load in plane", gamma * ratio / NEARLY_BUCKLED, critical),
    ]


class GeneralMethod:
    """χop·α_ult,k/γM1 ≥ 1.

    χ·α_ult,k grows with α_ult,k, so α_cr,op alone fixes the α_ult,k that is needed. One second-order
    analysis at that multiple of the loads therefore gives the verdict, with no search for α_ult,k.

    Equation 6.66 looks only at the most stressed section, so a moment there could lend its kinder curve to
    a strut that buckles elsewhere. Every section therefore takes its own turn as the critical one, with its
    own mixture of N and M, and again with its compression alone.
    """

    def __init__(self, state: State) -> None:
        self.state, self.gamma = state, state.options.gamma_m1
        self.ratios = state.scale * state.pattern.lateral
        self.curves = Curves(state)

    def rules(self) -> list[Rule]:
        """One for each mode: a search needs the second too, since the lowest two may cross."""
        if self.curves.gradient and self.state.pattern.in_plane is None:
            return self._of_each_section(*_ROLLED)
        if self.state.purpose == "report":
            return self._reported()
        return self._of_each_section(*_GENERAL)

    def _of_each_section(self, clause: str, title: str) -> list[Rule]:
        state, curves, rules = self.state, self.curves, []
        multiple = curves.needed(self.ratios[0]) if state.analysis.has_axial_force else 1.0
        demand, sections = self._sections(multiple)
        critical = self._critical(sections)
        for ratio in np.minimum(self.ratios, 1e6):
            pairs = zip(sections, critical, strict=True)
            found = [self._utilisation(ratio, *pair, curves.axial_share) for pair in pairs]
            if self._compression is not None:
                alone = (self._utilisation(ratio, each, each, 1.0) for each in self._compression)
                found = [np.maximum(*pair) for pair in zip(found, alone, strict=True)]
            values: Values = {}
            if state.purpose == "report":
                values = {
                    **class_values(state, demand, 1.0, "Rk"),
                    "alpha_cr_op": (_inverse(ratio), "number"),
                }
                if (clause, title) == _ROLLED:
                    ultimate = 1 / np.maximum(critical[0], _UNLOADED)
                    values = {
                        **values,
                        "alpha_ult_k": (ultimate, "number"),
                        **curves.values(np.sqrt(ratio * ultimate)),
                    }
            rules.append(state.rule(clause, title, (found[0], found[1], found[2]), values, *self._ignored()))
        return rules

    def _critical(self, sections: ByClass) -> ByClass:
        """The 1/α_ult,k that sets each section's slenderness: its own, or in 6.3.2.3 its length's worst."""
        state, gradient = self.state, self.curves.gradient
        if gradient is None:
            return sections
        worst = state.worst_in_lengths(gradient, sections)
        share = self.curves.as_beam
        found = [share * peak + (1 - share) * each for each, peak in zip(sections, worst, strict=True)]
        return found[0], found[1], found[2]

    def _utilisation(self, ratio: Array, section: Array, critical: Array, share: Array | float) -> Array:
        """Where `section` and `critical` vanish together this tends to γM1/α_cr,op, and must not jump."""
        slenderness = np.sqrt(ratio / np.maximum(critical, _UNLOADED))
        return self.gamma * np.maximum(section, _UNLOADED) / self.curves.reduction(slenderness, share)

    @cached_property
    def _compression(self) -> ByClass | None:
        """N/N_Rk, if it can govern: where compression has the harsher curve."""
        state, first = self.state, self.state.first_order
        is_harsher = self.curves.gradient or (state.basis.out_of_plane > state.basis.lateral_torsional).any()
        if state.pattern.in_plane is None or not is_harsher:
            return None
        axial = np.minimum(first.forces.axial, 0.0)
        forces = replace(first.forces, axial=axial, moment=np.zeros_like(axial))
        return _characteristic(state, replace(first, forces=forces, amplification=0.0))

    def _reported(self) -> list[Rule]:
        state, ratio = self.state, self.ratios[0]

        def utilisation(multiple: Array) -> Array:
            sections = self._sections(np.maximum(multiple, 1e-12)[..., None, None])[1]
            return multiple * greatest(state.analysis, [state.rule("", "", sections, {})])

        ultimate = first_crossing(utilisation, 1.0, np.zeros(state.analysis.shape))[..., None, None]
        ultimate = np.clip(np.nan_to_num(ultimate, nan=1.0), 1e-12, 1e12)
        demand, sections = self._sections(ultimate)
        slenderness = np.sqrt(np.where(np.isinf(ratio), np.nan, ratio) * ultimate)
        reduction = self.curves.reduction(slenderness, self.curves.axial_share)
        values = {
            **class_values(state, demand, 1.0, "Rk"),
            "alpha_ult_k": (ultimate, "number"),
            "alpha_cr_op": (_inverse(ratio), "number"),
            **self.curves.values(slenderness),
        }
        plastic, elastic, effective = (self.gamma * each / reduction for each in sections)
        general = state.rule(*_GENERAL, (plastic, elastic, effective), values, *self._ignored())
        if state.pattern.in_plane is None:
            return [general]
        # The other sections are listed only where they govern.
        other = self._of_each_section(*_ELSEWHERE)[0]
        most, usual = (greatest(state.analysis, [rule])[..., None, None] for rule in (other, general))
        hidden = Relief(np.where((most > 1.001 * usual) | ((most > 1) & (usual <= 1)), 2.0, 0.0), 0.0)
        return [general, replace(other, reliefs=(*other.reliefs, hidden))]

    def _sections(self, multiple: Array | float) -> tuple[Demand, ByClass]:
        """Demand over characteristic resistance at this multiple of the loads, divided by the multiple."""
        full, bowed = self.state.demand(multiple), self.curves.bowed
        demand = Demand(full.forces, bowed * full.bow_stress, 0.0, 1 + bowed * (full.amplification - 1))
        return demand, _characteristic(self.state, demand)

    def _ignored(self) -> tuple[Relief, ...]:
        """6.3.1.2(4) and 6.3.2.2(4). Left out where it changes nothing: a stocky beam has χ = 1 anyway."""
        state = self.state
        if self.gamma <= state.options.gamma_m0 and not state.analysis.structure.may_carry_axial_force:
            return ()
        rolled = self.curves.as_beam if self.curves.gradient else 0.0
        lateral = self.ratios[0] / (_NEGLIGIBLE + rolled * (ROLLED_PLATEAU**2 - _NEGLIGIBLE))
        return (Relief(np.minimum(np.maximum(lateral, state.in_plane_ratio / _NEGLIGIBLE), 1e6), 0.0),)


def _characteristic(state: State, demand: Demand) -> ByClass:
    plastic, elastic, effective = linear_stresses(state, demand)
    strength = state.basis.yield_strength
    return plastic / strength, elastic / strength, effective / strength


def _inverse(ratio: Array) -> Array:
    with np.errstate(divide="ignore"):
        return 1 / ratio
