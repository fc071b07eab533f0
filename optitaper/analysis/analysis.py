"""One analysis of a batch of designs, which serves all of its checks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from optitaper.analysis.equilibrium import Equilibrium
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.eigenvalues import Modes, buckle, factor_ceiling, lowest_of, with_local
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import (
    in_plane_load,
    local_shearing,
)
from optitaper.analysis.keeping import kept, kept_briefly
from optitaper.analysis.out_of_plane.lateral import local_twisting
from optitaper.analysis.out_of_plane.model import Assumptions, Model, models
from optitaper.analysis.parts import Factor, Parts
from optitaper.model.arrays import Array

__all__ = ["Analysis", "Factor", "Parts"]


@dataclass(frozen=True, eq=False)
class Analysis(Equilibrium):
    """A member's equilibrium, and the modes in which it buckles."""

    def in_plane_modes(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Modes:
        """Buckling in plane, with fields w and w'.

        Without `factor` the variable loads grow while the constant ones are held. With it, the ratios
        are those of all the loads together.
        """
        return self._in_plane_modes(held, factor, count)

    def in_plane_ratios(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Array:
        """Those of `in_plane_modes`, for which a frame need not find the shapes."""
        return self.in_plane_modes(held, factor, count).ratios

    def bow_modes(self, held: Factor, factor: Factor, count: int) -> Modes:
        """The modes that give an imperfection its shape: each design's own, even among nearby ones.

        They leave out shear deformation, with which a mode can shrink to a kink at the weakest web.
        """
        return Equilibrium.with_shear(self, False)._in_plane_modes(held, factor, count, own_shapes=True)

    def own_modes(self, held: Factor, factor: Factor, count: int) -> Modes:
        """As `in_plane_modes`, on the member's own supports even if it is part of a frame."""
        return self._in_plane_modes(held, factor, count)

    @kept_briefly
    def _in_plane_modes(
        self, held: Factor, factor: Factor | None, count: int, own_shapes: bool = False
    ) -> Modes:
        axial = self.forces.each(lambda forces: forces.axial)
        states = [axial.at(held, 0.0), axial.variable] if factor is None else [axial.at(held, factor)]
        if all(state.min() >= 0 for state in states):
            flat = np.zeros((*self.shape, count, self.mesh.cells, 5))
            return Modes(flat[..., 0, 0], dict.fromkeys(("w", "w'"), flat))
        loads = axial.each(lambda force: in_plane_load(self.mesh, force))
        modes = self._buckle(*self._in_plane, loads, held, factor, count, own_shapes)
        if not self.structure.shear_deformation:
            return modes
        return with_local(modes, axial.each(partial(local_shearing, self.statics)), held, factor)

    def lateral_modes(
        self,
        held: Factor,
        factor: Factor | None = None,
        count: int = 3,
        *,
        moduli: Array | float = 1.0,
        assuming: Assumptions = Assumptions(),
    ) -> Modes:
        """Buckling out of plane, with fields U and φ; otherwise as `in_plane_modes`.

        `moduli` scales E and G of rigid sections at every point.
        """
        modes = lowest_of(
            self._buckle(m.chain, m.stiffness(moduli), self._lateral_loads(m), held, factor, count)
            for m in self.lateral_models(assuming)
        )
        if self.section.warps or not self.has_axial_force:
            return modes
        local = self.forces.each(lambda f: local_twisting(self.beam, f.axial) / moduli)
        return with_local(modes, local, held, factor)

    @kept
    def lateral_models(self, assuming: Assumptions) -> list[Model]:
        return models(self.beam, assuming)

    @kept
    def _lateral_loads(self, model: Model) -> Parts[Form]:
        return self.forces.paired(self.by_level, model.load)

    def _buckle(
        self,
        chain: Assembly,
        stiffness: Form,
        loads: Parts[Form],
        held: Factor,
        factor: Factor | None,
        count: int,
        own_shapes: bool = False,
    ) -> Modes:
        if factor is None:
            load, stress = loads.variable, self.stresses.variable
            stiffness = stiffness if loads.constant is None else stiffness + loads.constant.times(held)
        else:
            load, stress = loads.at(held, factor), self.stresses.at(held, factor)
        # An axial hold is a stiff tie whose arm changes with the design, which first order cannot follow.
        nearby = self.nearby and not (own_shapes and len(self.structure.holds("axial")) > 1)
        return buckle(
            chain,
            stiffness,
            load,
            count,
            factor_ceiling(stress, self.structure.material),
            nearby,
            own_shapes=own_shapes,
        )
