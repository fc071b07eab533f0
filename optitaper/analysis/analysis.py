"""One analysis of a batch of designs, which serves all of its checks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.equilibrium import Equilibrium, Softening
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.eigenvalues import Modes, lowest_of, with_local
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.in_plane.energy import cubic_elements
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.out_of_plane.lateral import local_twisting
from optitaper.analysis.out_of_plane.model import Assumptions, Model, models
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.force_method import Statics, statics_of
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action, Loading, added, gather
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.model.arrays import Array
from optitaper.model.sections import Section
from optitaper.model.structure import Level, Structure

__all__ = ["Analysis", "Factor", "Parts"]


@dataclass(frozen=True, eq=False)
class Analysis(Equilibrium[Beam]):
    """One straight member, in its plane and out of it."""

    @property
    def beam(self) -> Beam:
        return self.body

    @property
    def structure(self) -> Structure:
        return self.body.structure

    @property
    def mesh(self) -> Mesh:
        return self.body.mesh

    @property
    def section(self) -> Section:
        return self.body.section

    @property
    def _own_statics(self) -> Statics:
        return statics_of(self.body)

    @property
    def _own_loading(self) -> Parts[Loading]:
        constant = gather(self.beam, self.combinations, constant=True)
        variable = gather(self.beam, self.combinations, constant=False)
        return Parts(constant if constant.is_loaded else None, variable)

    @property
    def _elements(self) -> tuple[Assembly, Form]:
        return cubic_elements(self.statics)

    def _bending(self, softening: Softening) -> Array | float:
        return softening(self.beam, self.forces)

    @cached_property
    def stresses(self) -> Parts[Array]:
        return self.forces.each(lambda forces: fibre_stresses(self.section, forces))

    @property
    def deflections(self) -> Parts[Array]:
        """At first order."""
        return self.displacements.each(lambda pair: pair[0])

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

    def arches(self, held: Factor, factor: Factor) -> list[tuple[Array, Array]]:
        """Those of a frame around the member: see `in_plane.arching`."""
        return []

    def bow_modes(self, held: Factor, factor: Factor, count: int) -> Modes:
        """The modes that give an imperfection its shape: each design's own, even among nearby ones.

        They leave out shear deformation, with which a mode can shrink to a kink at the weakest web.
        """
        return Equilibrium.with_shear(self, False)._modes(held, factor, count, own_shapes=True)

    def own_modes(self, held: Factor, factor: Factor, count: int) -> Modes:
        """As `in_plane_modes`, on the member's own supports even if it is part of a frame."""
        return self._modes(held, factor, count)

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
