"""The von Mises stress, with the shear field of a tapered web, reaches yield."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor
from optitaper.analysis.mesh.quadrature import POINTS, half_cell_peaks
from optitaper.analysis.statics.stresses import StressField
from optitaper.checks.crossing import first_crossing
from optitaper.checks.protocol import Check, Outcome
from optitaper.checks.states import search_factors, side_by_side
from optitaper.model.arrays import Array

_SLICES = 2  # of each layer, each sampled as a cell of the mesh is
_SHARES = ((np.arange(_SLICES)[:, None] + POINTS) / _SLICES).ravel()


@dataclass(frozen=True, kw_only=True)
class TaperedStress(Check):
    name = "tapered_stress"
    covers = ("yielding", "shear yielding")

    def solve(self, analysis: Analysis) -> Outcome:
        squares = self._squares(analysis)

        def utilisation(factor: Factor) -> Array:
            return np.sqrt(half_cell_peaks(squares(factor)).max(axis=(2, 3, 4)))

        found = first_crossing(utilisation, self.factor, utilisation(0.0))
        return Outcome.of(found, analysis.mesh.peak(squares(np.where(np.isfinite(found), found, 0.0)))[1])

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        squares, factors = self._squares(analysis), search_factors(analysis, self.factor, capacity)
        return side_by_side(analysis, [np.sqrt(half_cell_peaks(squares(factor))) for factor in factors])

    def utilisation_along(self, analysis: Analysis) -> Array:
        return np.sqrt(self._squares(analysis)(self.factor).max(axis=2))

    def _squares(self, analysis: Analysis) -> Callable[[Factor], Array]:
        """The largest (von Mises / yield)² in each slice, as (designs, combinations, slices, cells, 5)."""
        field, strength = StressField.of(analysis.beam, _SHARES), analysis.structure.material.yield_strength

        def squares(factor: Factor) -> Array:
            forces = analysis.forces.at(self.factor, factor).times(1 / strength)
            values = field.normal(forces) ** 2 + 3 * field.shear(forces) ** 2
            return np.moveaxis(half_cell_peaks(values.reshape(*values.shape[:4], -1, 5)).max(axis=-1), -1, 2)

        return squares
