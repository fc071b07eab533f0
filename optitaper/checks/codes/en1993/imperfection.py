"""Second-order forces in plane, with imperfections in the shape of the buckling modes (5.3.2(11))."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.en1993.formulas import PLATEAU, buckling_reduction
from optitaper.checks.codes.en1993.properties import Properties
from optitaper.checks.codes.en1993.smoothing.averages import round_peak, smooth_peak
from optitaper.model.arrays import Array

NEARLY_BUCKLED = 0.99  # no more than this share of the elastic critical load is allowed, or analysed


@dataclass(frozen=True)
class Demand:
    """The effects of some multiple of the loads, divided by that multiple.

    The imperfection may act either way, so its effects are magnitudes.
    """

    forces: Forces
    bow_stress: Array  # (2, ...): its bending stress, on the gross and on the effective section
    bow_shear: Array | float = 0.0
    amplification: Array | float = 1.0  # 1/(1 − N/Ncr)


@dataclass(frozen=True, eq=False)
class BucklingModes:
    """The lowest modes in plane under some loads, with a leading axis of modes."""

    ratios: Array  # (modes, designs, combinations, 1, 1): the loads over the critical loads
    compression: Array
    moments: Array
    shears: Array

    @staticmethod
    def of(analysis: Analysis, held: Array, factor: Array) -> "BucklingModes":
        """One mode more than there are spans, so that none is left straight; and at least three.

        Shear deformation lowers each mode's critical load by the same share as the lowest's.
        """
        modes = analysis.bow_modes(held, factor, max(3, len(analysis.structure.spans()) + 1))
        ratios = modes.ratios
        if analysis.structure.shear_deformation:
            shares = np.nan_to_num(ratios / np.maximum(ratios[..., :1], 1e-100))
            shares[..., 0] = 1.0
            ratios = shares * analysis.own_modes(held, factor, 1).ratios
        compression = -analysis.forces.at(held, factor).axial
        couples = compression * np.moveaxis(modes.fields["w'"], 2, 0)
        forces = [analysis.statics.solve_couples(each) for each in couples]
        # A member that sways on springs need not bend at all: a trace of even moment then sets the shape.
        trace = 1e-4 * analysis.mesh.integral(np.abs(couples))[..., None, None] + 1e-200
        return BucklingModes(
            np.maximum(np.moveaxis(ratios, 2, 0), 0.0)[..., None, None],
            np.maximum(compression, 0.0),
            np.abs([each.moment for each in forces]) + trace,
            np.abs([each.shear for each in forces]),
        )


@dataclass(frozen=True, eq=False)
class Imperfection:
    """Each mode's imperfection. Arrays lead with the gross and the effective section, then the modes."""

    modes: BucklingModes
    properties: Properties
    yield_strength: Array
    curve: Array  # its imperfection factor
    weights: Array  # of the mesh points

    @cached_property
    def _shape(self) -> Array:
        moduli = np.stack([self.properties.elastic_modulus, self.properties.effective_modulus.min(axis=0)])
        return self.modes.moments / moduli[:, None]

    @cached_property
    def _critical(self) -> tuple[Array, Array]:
        """N/N_Rk and the mode's bending stress, at the critical section.

        Let these be n and s along the member. At the buckling load the axial force takes χ of the
        critical section and the imperfection the rest, and that section is the most utilised exactly
        where s·n^q peaks, with q = χ/(1 − χ). An average round that peak moves smoothly with the design.
        A larger q gives a larger imperfection: its floor keeps a barely compressed part from setting it.
        """
        areas = np.stack([self.properties.section.area, self.properties.effective_area])[:, None]
        axial = self.modes.compression / (areas * self.yield_strength)
        most = smooth_peak(axial + 1e-100)
        reduction = buckling_reduction(np.sqrt(self._ratios / most), self.curve)
        power = np.clip(reduction / np.maximum(1 - reduction, 1e-9), 0.5, 10.0)
        logs = np.log(np.maximum(axial / most, 1e-6))
        measure = self._shape * np.exp(power * logs)
        peak = smooth_peak(measure)
        mean = (round_peak(measure / peak, self.weights) * logs).sum(axis=(-2, -1), keepdims=True)
        return most * np.exp(mean), peak * np.exp(-power * mean)

    @cached_property
    def _ratios(self) -> Array:
        return np.nan_to_num(self.modes.ratios, nan=0.0, posinf=0.0)

    @cached_property
    def slenderness(self) -> Array:
        return np.sqrt(self._ratios / self._critical[0])

    @cached_property
    def _size(self) -> Array:
        """The factor on each mode at which it stresses its critical section as N·e0 does."""
        axial, stress = self._critical
        bow = self.curve * np.maximum(self.slenderness - PLATEAU, 0.0)
        return bow * axial * self.yield_strength / stress

    def effects(self, scale: Array, multiple: Array) -> tuple[Array, Array]:
        """The worst mode's stresses and shear at `scale`·`multiple` times its loads, over `multiple`."""
        size = self._size * scale / (1 - np.minimum(self._ratios * scale * multiple, NEARLY_BUCKLED))
        return (size * self._shape).max(axis=1), (size * self.modes.shears).max(axis=(0, 1))
