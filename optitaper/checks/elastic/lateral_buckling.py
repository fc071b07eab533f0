"""Lateral, torsional and lateral-torsional bifurcation: elastic, or with moduli reduced to a design curve."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.checks.crossing import first_crossing
from optitaper.checks.options import option
from optitaper.checks.protocol import Check, Outcome
from optitaper.checks.states import search_factors, side_by_side
from optitaper.model.arrays import Array

IMPERFECTION_FACTORS = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # EN 1993-1-1, table 6.1


def reduced_moduli(utilisation: Array, imperfection: float) -> Array:
    """m·λ², with λ the slenderness at which the buckling curve equals the utilisation m."""
    m = np.minimum(utilisation, 1.0)
    # z = λ√m solves (1 − m)·z² + α√m·z = c.
    c, b = 1 - m + 0.2 * imperfection * m, imperfection * np.sqrt(m)
    return (2 * c / (b + np.sqrt(b * b + 4 * (1 - m) * c))) ** 2


def face_displacements(analysis: Analysis, modes: Modes) -> dict[str, Array]:
    """How far the top and the bottom face move sideways, and the twist, in each mode."""
    sideways, twist, section = modes.fields["U"], modes.fields["φ"], analysis.section
    top, bottom = (sideways - face[:, :, None] * twist for face in (section.top, section.bottom))
    return {"top": top, "bottom": bottom, "twist": twist + np.zeros_like(top)}


def mode_position(analysis: Analysis, modes: Modes) -> Array:
    """Where a face moves most in the lowest mode."""
    moves = face_displacements(analysis, modes)
    return analysis.mesh.peak(np.stack([moves["top"][:, :, 0], moves["bottom"][:, :, 0]], axis=2))[1]


@dataclass(frozen=True, kw_only=True)
class LateralBuckling(Check):
    name = "lateral_buckling"
    covers = ("lateral buckling",)
    out_of_plane = True
    tolerance = 1e-3

    curve: str | None = option("keyword", None, choices=tuple(IMPERFECTION_FACTORS))

    def solve(self, analysis: Analysis) -> Outcome:
        if self.curve is None:
            modes = analysis.lateral_modes(self.factor)
            return Outcome.of(modes.factors[..., 0], mode_position(analysis, modes), modes.factors)
        found = self._strength(analysis)
        stress, modes = self._softened(analysis, np.where(np.isfinite(found), found, 0.0), 1)
        _, yields_at = analysis.mesh.peak(stress)
        return Outcome.of(
            found, np.where(modes.ratios[..., 0] > 0.999, mode_position(analysis, modes), yields_at)
        )

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        ratios = []
        for factor in search_factors(analysis, self.factor, capacity):
            if self.curve is None:
                ratios.append(analysis.lateral_modes(self.factor, factor, 4).ratios)
            else:
                stress, modes = self._softened(analysis, factor, 4)
                ratios += [half_cell_peaks(stress), modes.ratios]
        return side_by_side(analysis, ratios)

    def mode(self, analysis: Analysis) -> dict[str, Array]:
        if self.curve is None:
            return face_displacements(analysis, analysis.lateral_modes(self.factor))
        found = self._strength(analysis)
        return face_displacements(
            analysis, self._softened(analysis, np.where(np.isfinite(found), found, 0.0), 1)[1]
        )

    def _strength(self, analysis: Analysis) -> Array:
        def utilisation(factor: Factor) -> Array:
            stress, modes = self._softened(analysis, factor, 1)
            return np.maximum(half_cell_peaks(stress).max(axis=(2, 3, 4)), modes.ratios[..., 0])

        unloaded = np.zeros(analysis.shape) if analysis.loading.constant is None else utilisation(0.0)
        return first_crossing(utilisation, self.factor, unloaded, tolerance=1e-7)

    def _softened(self, analysis: Analysis, factor: Factor, count: int) -> tuple[Array, Modes]:
        """Stress over yield at both faces, and the modes of the member that this stress has softened."""
        stress = analysis.stresses.at(self.factor, factor) / analysis.structure.material.yield_strength
        moduli = reduced_moduli(np.abs(stress).max(axis=0), IMPERFECTION_FACTORS[self.curve or ""])
        return np.moveaxis(stress, 0, 2), analysis.lateral_modes(self.factor, factor, count, moduli=moduli)
