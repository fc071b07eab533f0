"""The `aisc360` check: its options, and the rules that it gathers."""

from dataclasses import dataclass, replace

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.checks.cautions import thick_plates
from optitaper.checks.codes.aisc360 import smoothing
from optitaper.checks.codes.aisc360.braces import Appendix6
from optitaper.checks.codes.aisc360.direct_analysis import Required, direct_analysis
from optitaper.checks.codes.aisc360.interaction import interaction_rule
from optitaper.checks.codes.aisc360.knees import knee_rules
from optitaper.checks.codes.aisc360.member import CodeMember, with_design_wall
from optitaper.checks.codes.aisc360.options import METHODS, Options
from optitaper.checks.codes.aisc360.scope import IF_TAPERED, scope, tapering
from optitaper.checks.codes.aisc360.webs import web_cautions, web_rules
from optitaper.checks.codes.base import DesignCode, Purpose, Scope
from optitaper.checks.codes.rules import Rule, Topics
from optitaper.checks.codes.smoothing.webs import SmoothWeb
from optitaper.checks.codes.webs.loaded import LoadedWeb
from optitaper.checks.codes.webs.posts import Posts
from optitaper.checks.protocol import Check
from optitaper.model.specification import Free, SectionSpec
from optitaper.model.structure import Structure
from optitaper.results.design import Clause
from optitaper.results.details import BraceDemand
from optitaper.units import Units

_MODULUS = 200e9  # Pa: the specification's E, which it also gives as 29 000 ksi
_WIDEST_FLANGE = 18  # bf/2tf in Design Guide 25


@dataclass(frozen=True, kw_only=True)
class Aisc360(DesignCode, Options):
    name = "aisc360"
    search_limits = (("flange_slenderness", _WIDEST_FLANGE),)
    leaves_out = (
        "web crippling under forces whose level is not on a flange",
        "forces at a step in a flange",
        "braces' own strength",
        "net-section rupture",
        "welds",
        "connections",
        "fatigue",
    )

    regime: smoothing.Regime | None = None  # not an option: see `regimes`

    def rules(self, analysis: Analysis, held: Factor, factor: Factor, purpose: Purpose) -> list[Rule]:
        member = self._member(analysis)
        required = direct_analysis(member.analysis, held, factor, METHODS[self.method][0], 1)
        states = required.forces
        axial, stability = self._axial(analysis, required, 1)
        flexural = member.flexure(states, held, factor, 1)
        knees = knee_rules(analysis, self.method, states, held, factor)
        web = web_rules(LoadedWeb(member.analysis, held, factor, states, purpose), self)
        direct, bending = [modes[0] for modes in axial], [modes[0] for modes in flexural]
        combined = [interaction_rule(analysis, direct, bending)] if axial else []
        if purpose == "report":
            bending = _capped(bending, len(member.sides))
            if stability:
                bending, combined = (_if_stable(rules, stability[0]) for rules in (bending, combined))
        return [*direct, *bending, *web, *knees, *combined, *stability]

    def searched(self, analysis: Analysis, held: Factor, factor: Factor) -> Topics:
        member, count = self._member(analysis), smoothing.SEARCHED_MODES if analysis.nearby else 1
        required = direct_analysis(member.analysis, held, factor, METHODS[self.method][0], count)
        states = required.forces

        def strength() -> list[Rule]:
            axial, stability = self._axial(analysis, required, count)
            return (
                smoothing.search_rules(analysis, axial, member.flexure(states, held, factor, count))
                + stability
            )

        return {
            "strength": strength,
            "web": lambda: web_rules(
                SmoothWeb(member.analysis, held, factor, states, self.stiffeners_count), self
            ),
            "knees": lambda: knee_rules(analysis, self.method, states, held, factor),
        }

    def _member(self, analysis: Analysis) -> CodeMember:
        torsion = smoothing.torsion_share(self.regime, analysis.section.shape)
        return CodeMember.of(with_design_wall(analysis, self.design_wall), self, torsion)

    def _axial(
        self, analysis: Analysis, required: Required, count: int
    ) -> tuple[list[list[Rule]], list[Rule]]:
        """The rules for axial force, each for `count` modes, and that for stability. A beam has neither."""
        if not analysis.structure.may_carry_axial_force:
            return [], []
        member, states = self._member(analysis), required.forces
        ratios = np.zeros((*analysis.shape, count)) if required.instability is None else required.instability
        softest = np.min(required.softening + np.zeros((1, 1, 1, 1)), axis=(-2, -1), keepdims=True)
        values = {"α": (METHODS[self.method][0], "number"), "least τb": (softest, "number")}
        stability = Rule("C2", "Stability in plane, with 0.8·τb·EI", ratios[..., None], values)
        return [[member.tension(states)], *member.compression(states, count)], [stability]

    def brace_demands(self, analysis: Analysis) -> tuple[BraceDemand, ...]:
        if not analysis.structure.braces:
            return ()
        return tuple(Appendix6(self._member(analysis), self.method, self.factor).demands(self.name))

    def scope(self, analysis: Analysis) -> list[Scope]:
        beam = self._member(analysis).analysis.beam
        limits = scope(beam, self.stiffener_spacing, Posts.of(analysis))
        return limits + smoothing.regime_limits(self.regime, beam)

    def clauses(self, analysis: Analysis, combination: int) -> tuple[Clause, ...]:
        found = super().clauses(analysis, combination)
        if tapering(analysis.beam)[0, 0] > 1:
            return found
        return tuple(clause for clause in found if not clause.title.startswith(IF_TAPERED))

    def regimes(self, shape: str, thickest: float = np.inf) -> tuple[Check, ...]:
        return tuple(replace(self, regime=each) for each in smoothing.REGIMES) if shape == "I" else (self,)

    def lenient(self) -> Check | None:
        """Every strength is the lesser of those with rigid sections and with a web that bends."""
        return replace(self, distortion=False) if self.distortion else None

    def refusals(self, structure: Structure, section: SectionSpec) -> list[str]:
        found, modulus = [], structure.material.elastic_modulus
        if not 190e9 <= modulus <= 220e9:
            found.append(
                f"aisc360 is for steel, and this elastic_modulus is {modulus / 1e9:.4g} GPa; "
                'give elastic_modulus = "29000 ksi"'
            )
        is_girder = section.shape == "I" and "root_radius" not in section.dimensions
        if self.tension_field and is_girder and self.stiffener_spacing is None and not section.stiffeners:
            found.append(
                'tension_field needs stiffeners; add stiffener_spacing = "48 in" or a [[stiffener]], '
                "or remove it"
            )
        if "root_radius" in section.dimensions and _may_vary(section):
            found.append(
                "a section with root_radius counts as rolled, and must be the same along the member; "
                "remove root_radius to check it as welded"
            )
        return found

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        found, members = super().warnings(analysis, units), analysis.beam.members
        varying = {key for key, ends in members.dimensions.items() if np.diff(ends).any()}
        if varying and (members.shape != "I" or varying != {"depth"}):
            found.append(
                "Design Guide 25 covers I-sections with a tapered web. aisc360 extends its method to this "
                "taper, as a rational analysis."
            )
        if self.stiffener_spacing is not None and members.shape != "I":
            found.append("aisc360 counts stiffeners on I-sections only, so stiffener_spacing has no effect.")
        if not any(limit.is_exceeded[0] for limit in self.scope(analysis)):
            found += web_cautions(analysis, self, self.factor, units)
        return found + _material_cautions(analysis, units) + _flange_cautions(analysis)


def _material_cautions(analysis: Analysis, units: Units) -> list[str]:
    found = [f"aisc360: {caution}" for caution in thick_plates(analysis, units)]
    if (excess := analysis.structure.material.elastic_modulus / _MODULUS - 1) > 0.005:
        found.append(
            f"aisc360 used an elastic modulus {100 * excess:.2g} % above the specification's, which raises "
            'buckling strengths by up to as much. Set material.elastic_modulus = "29000 ksi" to comply.'
        )
    return found


def _flange_cautions(analysis: Analysis) -> list[str]:
    """Nothing in the specification keeps a search from making a flange in tension of foil."""
    ratios = analysis.beam.members.ends().slenderness().get("flange_slenderness", [])
    widest = max((ratio.max() for ratio in ratios), default=0.0)
    if widest <= _WIDEST_FLANGE * (1 + 1e-9):
        return []
    return [
        f"A flange has bf/2tf = {widest:.1f}. AISC 360 sets no limit, but Design Guide 25 stops at "
        f"{_WIDEST_FLANGE}, and the buckling analysis counts the whole flange. "
        "A search keeps within it unless limits.flange_slenderness or the flange's own sizes say otherwise."
    ]


def _may_vary(section: SectionSpec) -> bool:
    return any(
        d.form == "ratio" or len(set(d.values)) > 1 or isinstance(d.values[0], Free)
        for d in section.dimensions.values()
        if d.form != "constant"
    )


def _capped(rules: list[Rule], sides: int) -> list[Rule]:
    """The rules of flexure as the specification states them: no buckling strength is above yielding."""
    found, each = [], len(rules) // sides
    for number, rule in enumerate(rules):
        yielding = rules[number - number % each]
        if "buckling" in rule.title:
            caps = {k: (np.minimum(rule.values[k][0], yielding.values[k][0]), "moment") for k in ("Mn", "Mc")}
            utilisation = np.maximum(rule.utilisation, yielding.utilisation)
            rule = replace(rule, utilisation=utilisation, values={**rule.values, **caps})
        found.append(rule)
    return found


def _if_stable(rules: list[Rule], stability: Rule) -> list[Rule]:
    """Beyond the buckling load there are no second-order moments to report."""
    return [replace(r, utilisation=np.where(stability.utilisation > 1, np.inf, r.utilisation)) for r in rules]
