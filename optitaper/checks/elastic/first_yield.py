"""The extreme-fibre stress reaches yield."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.in_plane.arching import snap_ratio
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.checks.crossing import first_crossing
from optitaper.checks.options import option
from optitaper.checks.protocol import Check, Outcome
from optitaper.checks.states import search_factors, side_by_side, stable_share
from optitaper.model.arrays import Array


@dataclass(frozen=True, kw_only=True)
class FirstYield(Check):
    name = "first_yield"

    second_order: bool = option("flag", True)

    @property
    def covers(self) -> tuple[str, ...]:  # type: ignore[override]
        return ("yielding", "in-plane buckling") if self.second_order else ("yielding",)

    def solve(self, analysis: Analysis) -> Outcome:
        def utilisation(factor: Factor) -> Array:
            stresses, stable = self._stresses(analysis, self.factor, factor)
            if self.second_order:
                stable = stable & (snap_ratio(analysis, self.factor, factor) <= 1)
            return np.where(stable, half_cell_peaks(stresses).max(axis=(2, 3, 4)), np.inf)

        unloaded = np.zeros(analysis.shape) if analysis.loading.constant is None else utilisation(0.0)
        found = first_crossing(utilisation, self.factor, unloaded)
        stresses, _ = self._stresses(analysis, self.factor, np.where(np.isfinite(found), found, 0.0))
        return Outcome.of(found, analysis.mesh.peak(stresses)[1])

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        ratios = []
        for factor in search_factors(analysis, self.factor, capacity):
            share = np.ones(analysis.shape)
            if self.second_order:
                ratios.append(analysis.in_plane_ratios(self.factor, factor))
                share = stable_share(ratios[-1])
                ratios.append(snap_ratio(analysis, self.factor, factor))
            stresses, _ = self._stresses(analysis, share * self.factor, share * factor)
            ratios.append(half_cell_peaks(stresses) / share[..., None, None, None])
        return side_by_side(analysis, ratios)

    def utilisation_along(self, analysis: Analysis) -> Array:
        stresses, stable = self._stresses(analysis, self.factor, self.factor)
        return np.where(stable[..., None, None], np.abs(stresses).max(axis=2), np.nan)

    def _stresses(self, analysis: Analysis, held: Factor, factor: Factor) -> tuple[Array, Array]:
        """Stress over yield (designs, combinations, 2 faces, cells, 5), and whether the member is stable."""
        if self.second_order and analysis.has_axial_force:
            forces, stable = analysis.second_order(held, factor)
            stresses = fibre_stresses(analysis.section, forces)
        else:
            stresses, stable = analysis.stresses.at(held, factor), np.ones(analysis.shape, dtype=bool)
        return np.moveaxis(stresses, 0, 2) / analysis.structure.material.yield_strength, stable
