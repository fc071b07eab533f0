"""The largest first-order deflection reaches a limit."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.checks.crossing import first_crossing
from optitaper.checks.elastic.frame_movements import bays, sway_shares
from optitaper.checks.options import SpanLength, option
from optitaper.checks.protocol import Check, Outcome
from optitaper.checks.states import search_factors, side_by_side
from optitaper.model.arrays import Array
from optitaper.model.specification import SectionSpec
from optitaper.model.structure import Combination, Structure
from optitaper.units import Units

_NOTABLE_SHEAR = 0.03  # share of the deflection
_SHORT = 1 / 3  # an overhang's length over the longest span's


@dataclass(frozen=True, kw_only=True)
class Deflection(Check):
    name = "deflection"
    covers = ("deflection",)
    limit_state = "service"

    limit: SpanLength = option("span_length", example='"L/250"')
    overhang_limit: SpanLength | None = option("span_length_or_none", None, example='"L/125"')
    sway: SpanLength | None = option("height_length", None, example='"H/150"')  # of a frame's joints

    def solve(self, analysis: Analysis) -> Outcome:
        def utilisation(factor: Factor) -> Array:
            return half_cell_peaks(self._shares(analysis, factor)).max(axis=(2, 3, 4))

        found = first_crossing(utilisation, self.factor, utilisation(0.0))
        _, position = analysis.mesh.peak(self._shares(analysis, np.where(np.isfinite(found), found, 0.0)))
        return Outcome.of(found, position)

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        factors = search_factors(analysis, self.factor, capacity)
        return side_by_side(analysis, [half_cell_peaks(self._shares(analysis, factor)) for factor in factors])

    def utilisation_along(self, analysis: Analysis) -> Array:
        return np.abs(self._shares(analysis, self.factor)).max(axis=2)

    def refusals(self, structure: Structure, section: SectionSpec) -> list[str]:
        if structure.in_frame:
            fix = "remove it, since limit bounds all vertical movement in a frame"
            return [] if self.overhang_limit is None else [f"overhang_limit is for lone members; {fix}"]
        if self.sway is not None:
            fix = "remove it, since limit bounds a lone member's deflection"
            return [f"sway is for the joints of a frame; {fix}"]
        unlimited = self.overhang_limit is not None and np.isinf(self.overhang_limit.value)
        if unlimited and structure.overhangs() == structure.spans():
            return ['overhang_limit = "none" leaves nothing to check in a cantilever; remove it']
        return []

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        return self._short_overhang(analysis, units) + self._shear_left_out(analysis)

    def _short_overhang(self, analysis: Analysis, units: Units) -> list[str]:
        """A stub turns with the span beside it, and so sets a limit on the slope that few people mean."""
        structure, shares = analysis.structure, self.utilisation_along(analysis)[0]
        longest = max(end - start for start, end in structure.spans())
        stubs = [(a, b) for a, b in structure.overhangs() if b - a < _SHORT * longest]
        if self.overhang_limit is not None or not stubs or structure.in_frame:
            return []
        inside = np.array([analysis.mesh.between(*stub) for stub in stubs])[:, None]
        used, elsewhere = (shares * inside).max(axis=(2, 3)), (shares * ~inside.any(axis=0)).max()
        stub, worst = np.unravel_index(used.argmax(), used.shape)
        combination = analysis.combinations[worst]
        if used.max() <= elsewhere or not (combination.deflection_limit or self.limit).of_span:
            return []
        length = stubs[stub][1] - stubs[stub][0]
        allowed = units.show(self._limit(combination, length, overhangs=True), "dimension", 3)
        return [
            f"An overhang of {units.show(length, 'length')} governs deflection: L is its own length, so it "
            f"may move only {allowed}. It uses {100 * used.max():.0f} % of that, and the rest of the member "
            f"{100 * elsewhere:.0f} % of its limit. Set checks.deflection.overhang_limit to a length, or to "
            '"none".'
        ]

    def _shear_left_out(self, analysis: Analysis) -> list[str]:
        """Of the combinations to whose deflection shear would add notably, the one nearest its limit."""
        if analysis.structure.shear_deformation:
            return []
        without, shares = (
            analysis.mesh.peak(self._shares(each, self.factor))[0][0]
            for each in (analysis, analysis.with_shear(True))
        )
        notable = (shares > (1 + _NOTABLE_SHEAR) * without) & (without > 0)
        if not notable.any():
            return []
        worst = int(np.argmax(shares * notable))
        return [
            f"Shear deformation is left out. It would add {100 * (shares[worst] / without[worst] - 1):.1f} % "
            f'to the deflection under "{analysis.combinations[worst].name}", and bring it to '
            f"{100 * shares[worst]:.0f} % of its limit. Set analysis.shear_deformation = true."
        ]

    def _shares(self, analysis: Analysis, factor: Factor) -> Array:
        """Each movement over its limit, as (designs, combinations, kinds of movement, cells, 5)."""
        if not isinstance(analysis, RunAnalysis):
            return (analysis.deflections.at(self.factor, factor) / self._allowed(analysis))[:, :, None]
        spans, movement = bays(analysis), analysis.movements("y").at(self.factor, factor)
        allowed = [(c.deflection_limit or self.limit).on(spans) for c in analysis.combinations]
        found = [np.concatenate([movement[:, n : n + 1] / each for n, each in enumerate(allowed)], axis=1)]
        if self.sway is not None:
            found.append(sway_shares(analysis, self.sway, self.factor, factor))
        return np.stack(found, axis=2)

    def _allowed(self, analysis: Analysis) -> Array:
        """At every point, for each combination."""
        allowed, overhangs = np.array(np.inf), analysis.structure.overhangs()
        for start, end in analysis.structure.spans():
            limits = [self._limit(c, end - start, (start, end) in overhangs) for c in analysis.combinations]
            allowed = np.where(analysis.mesh.between(start, end), np.array(limits)[:, None, None], allowed)
        return allowed

    def _limit(self, combination: Combination, span: float, overhangs: bool) -> float:
        own = self.overhang_limit if overhangs else None
        return (own or combination.deflection_limit or self.limit).on(span)
