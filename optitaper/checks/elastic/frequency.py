"""The lowest natural frequency is at least a minimum."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.keeping import kept
from optitaper.analysis.vibration import IN_PLANE, SIDEWAYS, Vibration, weight_of
from optitaper.checks.elastic.lateral_buckling import face_displacements, mode_position
from optitaper.checks.options import option
from optitaper.checks.protocol import Check, Outcome
from optitaper.errors import printable
from optitaper.model.arrays import Array
from optitaper.model.specification import SectionSpec
from optitaper.model.structure import Combination, Structure
from optitaper.results.design import Clause, Term
from optitaper.units import Units, significant

_NOTABLE = 0.02  # a loss of frequency that is worth a warning


@dataclass(frozen=True, kw_only=True)
class Frequency(Check):
    """Its load factor is (f / minimum)²: the factor by which all of the mass could grow."""

    name = "frequency"
    covers = ()
    limit_state = "vibration"
    out_of_plane = True

    minimum: float = option("frequency", low=1e-3, high=1e4, example='"3 Hz"')
    mass: tuple[tuple[str, float], ...] | None = option("cases", None)
    second_order: bool = option("flag", False)

    def combinations(self, structure: Structure) -> tuple[Combination, ...]:
        terms = (f"{factor:g} {case}" if factor != 1 else case for case, factor in self.mass or () if factor)
        return (Combination(" + ".join(["own mass", *terms]), dict(self.mass or ()), self.limit_state),)

    def solve(self, analysis: Analysis) -> Outcome:
        planes = _modes(analysis, self, self.second_order)
        ratios = np.concatenate([modes.ratios for modes in planes.values()], axis=-1)
        firsts = np.array([modes.ratios[..., 0] for modes in planes.values()])
        places = [_position(analysis, plane, modes) for plane, modes in planes.items()]
        lowest = Modes(-np.sort(-ratios, axis=-1)[..., :3], {}).factors
        found = np.where(np.isnan(firsts).any(axis=0), np.nan, lowest[..., 0])
        return Outcome.of(found, np.choose(firsts.argmax(axis=0), places), lowest)

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        vibration, least = _vibration(analysis, self.mass), self.minimum * math.sqrt(capacity * self.factor)
        each = [vibration.ratios(plane, least, second_order=self.second_order) for plane in vibration.planes]
        return np.concatenate(each, axis=-1)

    def mode(self, analysis: Analysis) -> dict[str, Array]:
        """The lowest one."""
        planes = _modes(analysis, self, self.second_order)
        plane, modes = max(planes.items(), key=lambda pair: pair[1].ratios[0, 0, 0])
        fields = (
            {"deflection": modes.fields["w"]} if plane == IN_PLANE else face_displacements(analysis, modes)
        )
        return {name: field[:, :, :1] for name, field in fields.items()}

    def clauses(self, analysis: Analysis, combination: int) -> tuple[Clause, ...]:
        found, planes = [], _modes(analysis, self, self.second_order)
        for plane, hertz in self._lowest(planes).items():
            if math.isfinite(hertz):
                used = self.factor * (self.minimum / hertz) ** 2 if hertz else None
                at = float(_position(analysis, plane, planes[plane])[0, 0]) if hertz else None
                terms = Term("f", hertz, "frequency"), Term("minimum", self.minimum, "frequency")
                found.append(Clause(plane, f"natural frequency {significant(hertz)} Hz", used, at, terms))
        return tuple(found)

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        found, structure = [], analysis.structure
        planes = self._lowest(_modes(analysis, self, self.second_order))
        hertz = min(planes.values())
        if self.mass is None and any(max(weight_of(q, structure.inclination)) > 0 for q in structure.loads):
            found.append(
                f"The frequency of {hertz:.3g} Hz is that of the bare member. Name the load cases that move "
                "with it in checks.frequency.mass, or write mass = [] if none does."
            )
        softer = hertz if self.second_order else min(self._lowest(_modes(analysis, self, True)).values())
        if softer < (1 - _NOTABLE) * hertz:
            found.append(
                f"The weight of its mass softens the member, and lowers its frequency from {hertz:.3g} Hz to "
                f"{softer:.3g} Hz. Set checks.frequency.second_order = true to count that."
            )
        if planes.get(SIDEWAYS, math.inf) < self.minimum * math.sqrt(self.factor) * 1.01 < planes[IN_PLANE]:
            found.append(
                f"The lowest mode is sideways, at {hertz:.3g} Hz; in plane it is {planes[IN_PLANE]:.3g} Hz. "
                "If a floor or a roof holds the member sideways, add that as a [[brace]]."
            )
        return found

    def refusals(self, structure: Structure, section: SectionSpec) -> list[str]:
        found = []
        for case, _ in self.mass or ():
            loads = [q for q in structure.loads if q.case == case and q.kind != "self_weight"]
            weights = [w for q in loads for w in weight_of(q, structure.inclination)]
            if loads and (min(weights) < 0 or max(weights) == 0):
                fault = "an upward load, which is no weight" if min(weights) < 0 else "no weight"
                found.append(f'the case "{printable(case)}" holds {fault}; remove it from `mass`')
        return found

    def _lowest(self, planes: Mapping[str, Modes]) -> dict[str, float]:
        """The frequency in each plane, of a batch of one."""
        return {plane: self.minimum * math.sqrt(modes.factors[0, 0, 0]) for plane, modes in planes.items()}


@kept
def _vibration(analysis: Analysis, mass: tuple[tuple[str, float], ...] | None) -> Vibration:
    return Vibration(analysis.beam, dict(mass or ()), analysis.nearby)


@kept
def _modes(analysis: Analysis, check: Frequency, second_order: bool) -> Mapping[str, Modes]:
    vibration = _vibration(analysis, check.mass)
    return {
        plane: vibration.modes(plane, check.minimum, second_order=second_order) for plane in vibration.planes
    }


def _position(analysis: Analysis, plane: str, modes: Modes) -> Array:
    if plane == SIDEWAYS:
        return mode_position(analysis, modes)
    return analysis.mesh.peak(modes.fields["w"][:, :, 0])[1]
