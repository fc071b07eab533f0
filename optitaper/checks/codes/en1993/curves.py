"""χop: the buckling curve that each section's mixture of compression and bending earns (6.3.4(4))."""

from functools import cached_property

import numpy as np

from optitaper.checks.codes.en1993 import formulas
from optitaper.checks.codes.en1993.rolled import Gradient
from optitaper.checks.codes.en1993.smoothing.averages import round_peak
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.rules import Values
from optitaper.checks.crossing import first_crossing
from optitaper.model.arrays import Array

_TRACE = 0.01  # of bending stress over axial stress, or the reverse: below it, a plain column or beam
_BEAM_COLUMN = 0.1  # axial stress over bending stress, by which a rolled section has lost 6.3.2.3
_ALONG = (-2, -1)


class Curves:
    """Arrays are (designs, combinations, 1, 1), but for `axial_share`, which is given at every point."""

    def __init__(self, state: State) -> None:
        self.state, self.basis = state, state.basis
        self.axial_share = self.critical_share = compressed = np.zeros((1, 1, 1, 1))
        # How much of the in-plane imperfection counts: a plain column buckles about one axis at a time.
        self.bowed = np.ones((1, 1, 1, 1))
        if state.pattern.in_plane is not None:
            n, m = self._stresses
            most_n, most_m = (each.max(axis=_ALONG, keepdims=True) + 1e-100 for each in (n, m))
            self.axial_share = n / (n + m + 1e-100)  # compression's part in n + m (6.66)
            self.critical_share = self._at_critical(n) / (self._at_critical(n + m) + 1e-100)
            self.bowed, compressed = np.minimum(most_m / most_n / _TRACE, 1.0), most_n / most_m
        self._mixed = np.minimum(self.bowed, compressed / _TRACE)
        # How much of the benefit of 6.3.2.3 a rolled section keeps.
        self.as_beam = np.maximum(1 - compressed / _BEAM_COLUMN, 0.0)

    @cached_property
    def gradient(self) -> Gradient | None:
        """Only where 6.3.2.3 applies."""
        state, plates = self.state, self.state.properties.plates
        if not (plates and plates.is_rolled and state.options.lateral_torsional == "rolled"):
            return None
        return Gradient.of(state.analysis.beam, state.pattern.forces.moment, state.options.national)

    def reduction(self, slenderness: Array, axial_share: Array | float, kc: Array | None = None) -> Array:
        """χop, with each cell's own kc unless one is given."""
        twisting = self._twisting(slenderness, kc)
        if not np.any(axial_share):
            return twisting
        flexural = formulas.buckling_reduction(slenderness, self.basis.out_of_plane)
        between = 1 / (axial_share / flexural + (1 - axial_share) / twisting)
        if self.state.options.reduction == "interpolated":
            return between
        return between + self._mixed * (np.minimum(flexural, twisting) - between)

    def needed(self, ratio: Array) -> Array:
        """The α_ult,k that just passes, where `ratio` is 1/α_cr,op."""
        gamma = self.state.options.gamma_m1
        share = np.minimum(gamma * np.nan_to_num(ratio, nan=1.0, posinf=1.0), 0.999)
        kc = self._at_critical(self.gradient.kc) if self.gradient else None

        def chi(slenderness: Array) -> Array:
            return self.reduction(slenderness, self.critical_share, kc)

        if self.gradient:
            aim = np.maximum(share, 1e-9)
            square = first_crossing(lambda s: s * chi(np.sqrt(s)) / aim, 1.0, 0 * aim, tolerance=1e-11)
            return gamma / chi(np.sqrt(square))
        # Quicker: through the one curve that has the same χop at its slenderness.
        slenderness = formulas.slenderness_at(share, self.basis.out_of_plane)
        for _ in range(3):
            found = chi(slenderness)
            bow = (1 / found - 1) * (1 - found * slenderness**2)
            past = np.maximum(slenderness - formulas.PLATEAU, 1e-9)
            slenderness = formulas.slenderness_at(share, bow / past)
        return gamma / chi(slenderness)

    def values(self, slenderness: Array) -> Values:
        """Those of 6.3.2.3 are left out where compression has taken all its benefit."""
        basis = self.basis
        found = {
            "lambda_op": slenderness,
            "alpha": basis.out_of_plane,
            "chi": formulas.buckling_reduction(slenderness, basis.out_of_plane),
            "alpha_LT": basis.lateral_torsional,
            "chi_LT": formulas.buckling_reduction(slenderness, basis.lateral_torsional),
        }
        if self.gradient:
            rolled = {
                "alpha_LT": basis.rolled,
                "chi_LT": formulas.rolled_reduction(slenderness, basis.rolled),
                "kc": self.gradient.kc,
                "f": formulas.gradient_relief(slenderness, self.gradient.kc),
                "share of 6.3.2.3": np.where(self.as_beam < 1, self.as_beam, np.nan),
                "chi_LT_mod": self._twisting(slenderness, None),
            }
            found |= {k: np.where(self.as_beam > 0, v, found.get(k, np.nan)) for k, v in rolled.items()}
        found["chi_op"] = self.reduction(slenderness, self.axial_share)
        return {name: (value, "number") for name, value in found.items()}

    def _twisting(self, slenderness: Array, kc: Array | None) -> Array:
        """χLT."""
        general = formulas.buckling_reduction(slenderness, self.basis.lateral_torsional)
        if self.gradient is None:
            return general
        relief = formulas.gradient_relief(slenderness, self.gradient.kc if kc is None else kc)
        rolled = formulas.rolled_reduction(slenderness, self.basis.rolled, relief)
        return rolled + (1 - self.as_beam) * np.minimum(general - rolled, 0.0)

    @cached_property
    def _stresses(self) -> tuple[Array, Array]:
        """From compression, and from bending."""
        properties, forces = self.state.properties, self.state.pattern.forces
        compression = np.maximum(-forces.axial, 0.0)
        moment = np.abs(forces.moment) + compression * np.abs(properties.centroid_shift)
        return compression / properties.section.area, moment / properties.plastic_modulus

    @cached_property
    def _near_critical(self) -> Array:
        total = self._stresses[0] + self._stresses[1] + 1e-100
        return round_peak(total / total.max(axis=_ALONG, keepdims=True), self.state.analysis.mesh.weights)

    def _at_critical(self, values: Array) -> Array:
        """An average gathered closely round the most stressed section, so that it moves smoothly."""
        return (self._near_critical * values).sum(axis=_ALONG, keepdims=True)
