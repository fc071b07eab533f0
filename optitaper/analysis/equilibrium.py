"""A batch of members or of frames in its plane: forces at first and second order, and buckling."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.banded import solve_definite
from optitaper.analysis.fe.eigenvalues import Modes, buckle, factor_ceiling, with_local
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import in_plane_load, local_shearing
from optitaper.analysis.keeping import kept, kept_briefly
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.force_method import Statics
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Loading
from optitaper.model.arrays import Array
from optitaper.model.structure import Combination, Material

# A member's further factor on EI at every point, from its first-order forces.
Softening = Callable[[Beam, Parts[Forces]], Array | float]


class Sampled(Protocol):
    """A `Beam`, or a `Framework` of several."""

    def __len__(self) -> int:
        """The number of designs."""

    @property
    def material(self) -> Material: ...

    def with_beams(self, change: Callable[[Beam], Beam]) -> Self:
        """With this change to each of its members."""


Body = TypeVar("Body", bound=Sampled)


@dataclass(frozen=True, eq=False)
class Equilibrium(ABC, Generic[Body]):
    """Everything is computed when it is first asked for, and kept.

    Throughout, `held` is the factor on the constant loads and `factor` that on the variable ones.
    `nearby` says that all designs differ from the first by a finite-difference step only, so that
    results need be right to first order about it.
    """

    body: Body
    combinations: Sequence[Combination]
    nearby: bool = False
    softer: Statics | None = None  # in place of the body's own
    given_loading: Parts[Loading] | None = None  # that of another analysis, in place of the body's own

    @property
    @abstractmethod
    def _own_statics(self) -> Statics: ...

    @property
    @abstractmethod
    def _own_loading(self) -> Parts[Loading]: ...

    @property
    @abstractmethod
    def _elements(self) -> tuple[Assembly, Form]:
        """Those that find what the axial force adds, and their stiffness. They have the field w′."""

    @property
    @abstractmethod
    def stresses(self) -> Parts[Array]:
        """First-order stresses at the top and the bottom face, on a leading axis of two."""

    @abstractmethod
    def _bending(self, softening: Softening) -> Array | float:
        """The factor on EI at every point."""

    def _tension(self, forces: Forces) -> Array:
        """The force that works on the square of the slope."""
        return forces.axial

    def _shearing(self, forces: Forces) -> Array:
        return local_shearing(self.statics, forces.axial)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of designs and of combinations."""
        return len(self.body), len(self.combinations)

    def softened(self, scale: float, softening: Softening) -> Self:
        """The same analysis with `scale` on all stiffness in plane, springs too, and further on EI."""
        bending = self._bending(softening)
        return self._softer(scale, bending) if isinstance(bending, np.ndarray) else self._even(scale, bending)

    def _softer(self, scale: float, bending: Array | float) -> Self:
        return replace(self, softer=self.statics.softened(scale, bending), given_loading=self.loading)

    @kept
    def _even(self, scale: float, bending: float) -> Self:
        return self._softer(scale, bending)

    def with_shear(self, deforms: bool) -> Self:
        """The same analysis, not softened, with or without shear deformation whatever the study says."""
        return self if deforms == (self.statics.web is not None) else self._changed(Beam.with_other_shear)

    def with_beams(self, change: Callable[[Beam], Beam]) -> Self:
        """With other sections, in any frame around it too, under the same loads and not softened."""
        return self._changed(change)

    @kept
    def _changed(self, change: Callable[[Beam], Beam]) -> Self:
        return replace(self, body=self.body.with_beams(change), softer=None, given_loading=self.loading)

    @cached_property
    def loading(self) -> Parts[Loading]:
        return self.given_loading or self._own_loading

    @property
    def statics(self) -> Statics:
        return self.softer or self._own_statics

    @cached_property
    def forces(self) -> Parts[Forces]:
        """First-order forces."""
        return self.loading.each(self.statics.solve)

    @cached_property
    def displacements(self) -> Parts[tuple[Array, Array]]:
        """First-order deflections and slopes."""
        return self.forces.each(self.statics.displacements)

    @cached_property
    def _tensions(self) -> Parts[Array]:
        return self.forces.each(self._tension)

    @cached_property
    def has_axial_force(self) -> bool:
        return any(
            each is not None and each.any() for each in (self._tensions.constant, self._tensions.variable)
        )

    def second_order(
        self, held: Factor, factor: Factor, initial_slope: Array | None = None
    ) -> tuple[Forces, Array]:
        """Second-order forces, and whether the structure is stable; where it is not, they mean nothing.

        `initial_slope` is that of a stress-free imperfection. Elements find only what the axial force
        adds to the exact first-order deflection, and the forces then follow from equilibrium.
        """
        forces = self.forces.at(held, factor)
        if not self.has_axial_force:
            return forces, np.ones(self.shape, dtype=bool)
        tension, slope = self._tension(forces), self.displacements.each(lambda pair: pair[1]).at(held, factor)
        if initial_slope is not None:
            slope = slope + initial_slope
        assembly, (stiffness, geometric) = self._elements[0], self._bands
        loads = assembly.vector("w'", -tension * slope * self.statics.mesh.weights)
        added, stable = solve_definite(stiffness + geometric.at(held, factor), loads)
        slope = slope + assembly.fields(added[:, :, None], ["w'"])["w'"][:, :, 0]
        return forces + self.statics.solve_couples(-tension * slope), stable

    @cached_property
    def _geometric(self) -> Parts[Form]:
        return self._tensions.each(partial(in_plane_load, self.statics.mesh))

    @cached_property
    def _bands(self) -> tuple[Array, Parts[Array]]:
        assembly, stiffness = self._elements
        return assembly.stiffness_band(stiffness)[1], self._geometric.each(assembly.band)

    def in_plane_modes(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Modes:
        """Buckling in plane, with fields w and w'.

        Without `factor` the variable loads grow while the constant ones are held. With it, the ratios
        are those of all the loads together.
        """
        return self._modes(held, factor, count)

    def in_plane_ratios(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Array:
        """Those of `in_plane_modes`, for which a frame need not find the shapes."""
        return self._modes(held, factor, count).ratios

    @kept_briefly
    def _modes(self, held: Factor, factor: Factor | None, count: int, own_shapes: bool = False) -> Modes:
        tension = self._tensions
        states = [tension.at(held, 0.0), tension.variable] if factor is None else [tension.at(held, factor)]
        if all(state.min() >= 0 for state in states):
            flat = np.zeros((*self.shape, count, self.statics.mesh.cells, 5))
            return Modes(flat[..., 0, 0], dict.fromkeys(("w", "w'"), flat))
        modes = self._buckle(*self._elements, self._geometric, held, factor, count, own_shapes)
        if self.statics.web is None:
            return modes
        return with_local(modes, self.forces.each(self._shearing), held, factor)

    def _buckle(
        self,
        assembly: Assembly,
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
        nearby = self.nearby and not (own_shapes and self.statics.is_tied)
        ceiling = factor_ceiling(stress, self.body.material)
        return buckle(assembly, stiffness, load, count, ceiling, nearby, own_shapes=own_shapes)
