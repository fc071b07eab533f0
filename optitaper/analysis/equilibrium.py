"""A batch of designs in its plane: loads, and forces and deflections at first and second order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.banded import solve_definite
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import (
    in_plane_chain,
    in_plane_load,
    in_plane_stiffness,
)
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.forces import Forces, Statics
from optitaper.analysis.statics.loading import Action, Loading, added, gather
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.model.arrays import Array
from optitaper.model.sections import Section
from optitaper.model.structure import Combination, Level, Structure

# A member's further factor on EI at every point, from its first-order forces.
Softening = Callable[[Beam, Parts[Forces]], Array | float]


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Everything is computed when it is first asked for, and kept.

    Throughout, `held` is the factor on the constant loads and `factor` that on the variable ones.
    `nearby` says that all designs differ from the first by a finite-difference step only, so that
    results need be right to first order about it.
    """

    beam: Beam
    combinations: Sequence[Combination]
    nearby: bool = False
    stiffness_scale: float = 1.0  # on all in-plane stiffness, springs too
    bending_scale: Array | float = 1.0  # further, on EI at every point
    given_loading: Parts[Loading] | None = None  # that of another analysis, in place of the beam's own

    @property
    def structure(self) -> Structure:
        return self.beam.structure

    @property
    def mesh(self) -> Mesh:
        return self.beam.mesh

    @property
    def section(self) -> Section:
        return self.beam.section

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of designs and of combinations."""
        return len(self.beam.members), len(self.combinations)

    def softened(self, scale: float, bending: Softening) -> Self:
        """The same analysis with less stiffness in plane."""
        further = bending(self.beam, self.forces)
        return replace(self, stiffness_scale=scale, bending_scale=further, given_loading=self.loading)

    def arches(self, held: Factor, factor: Factor) -> list[tuple[Array, Array]]:
        """Those of a frame around the member: see `in_plane.arching`."""
        return []

    def with_shear(self, deforms: bool) -> Self:
        """The same analysis with or without shear deformation, whatever the study says."""
        return self if deforms == self.structure.shear_deformation else self._with_other_shear

    @cached_property
    def _with_other_shear(self) -> Self:
        return replace(self, beam=self.beam.with_other_shear(), given_loading=self.loading)

    @cached_property
    def loading(self) -> Parts[Loading]:
        if self.given_loading is not None:
            return self.given_loading
        constant = gather(self.beam, self.combinations, constant=True)
        variable = gather(self.beam, self.combinations, constant=False)
        return Parts(constant if constant.is_loaded else None, variable)

    @cached_property
    def statics(self) -> Statics:
        modulus, section = self.stiffness_scale * self.structure.material.elastic_modulus, self.section
        bending = modulus * self.bending_scale * section.inertia
        return Statics(self.beam, modulus * section.area, bending, self.stiffness_scale)

    @cached_property
    def forces(self) -> Parts[Forces]:
        """First-order forces."""
        return self.loading.each(self.statics.solve)

    @cached_property
    def stresses(self) -> Parts[Array]:
        """First-order stresses at the top and the bottom face, on a leading axis of two."""
        return self.forces.each(lambda forces: fibre_stresses(self.section, forces))

    @cached_property
    def _displacements(self) -> Parts[tuple[Array, Array]]:
        return self.forces.each(self.statics.displacements)

    @property
    def deflections(self) -> Parts[Array]:
        """First-order deflections."""
        return self._displacements.each(lambda pair: pair[0])

    @cached_property
    def has_axial_force(self) -> bool:
        return any(f is not None and f.axial.any() for f in (self.forces.constant, self.forces.variable))

    def second_order(
        self, held: Factor, factor: Factor, initial_slope: Array | None = None
    ) -> tuple[Forces, Array]:
        """Second-order forces, and whether the member is stable; where it is not, they mean nothing.

        `initial_slope` is that of a stress-free imperfection. Elements find only what the axial force
        adds to the exact first-order deflection, and the forces then follow from equilibrium.
        """
        forces = self.forces.at(held, factor)
        if not self.has_axial_force:
            return forces, np.ones(self.shape, dtype=bool)
        slope = self._displacements.each(lambda pair: pair[1]).at(held, factor)
        if initial_slope is not None:
            slope = slope + initial_slope
        chain, (stiffness, geometric) = self._in_plane[0], self._bands
        loads = chain.vector("w'", -forces.axial * slope * self.mesh.weights)
        added, stable = solve_definite(stiffness + geometric.at(held, factor), loads)
        slope = slope + chain.fields(added[:, :, None], ["w'"])["w'"][:, :, 0]
        return forces + self.statics.solve_couples(-forces.axial * slope), stable

    @cached_property
    def _in_plane(self) -> tuple[Assembly, Form]:
        return in_plane_chain(self.statics), in_plane_stiffness(self.statics)

    @cached_property
    def _bands(self) -> tuple[Array, Parts[Array]]:
        chain, stiffness = self._in_plane
        geometric = self.forces.each(lambda forces: chain.band(in_plane_load(self.mesh, forces.axial)))
        return chain.stiffness_band(stiffness)[1], geometric

    @cached_property
    def by_level(self) -> Parts[dict[Level, Action]]:
        """The transverse loads and the reactions (both down), by the level at which they act."""

        def gathered(forces: Forces, loading: Loading) -> dict[Level, Action]:
            found, reactions = dict(loading.by_level), self.statics.on_edges(forces, "vertical")
            edges: dict[Level, list[int]] = {}
            for support in self.structure.holds("vertical"):
                edges.setdefault(support.level, []).append(self.mesh.edge_at(support.at))
            for level, own in edges.items():
                there = reactions * np.isin(np.arange(self.mesh.cells + 1), own)
                found = added(found, {level: Action(np.zeros((1, 1, self.mesh.cells, 5)), there)})
            return found

        return self.forces.paired(self.loading, gathered)
