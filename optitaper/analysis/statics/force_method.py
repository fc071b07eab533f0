"""First-order forces in any number of members.

Each member's forces follow from equilibrium, and its redundant reactions from least complementary energy,
so they are exact for the true taper up to quadrature, and do not depend on the elements. A lone member's
holds are its supports. In a frame they clamp its ends, and move with the joints until those are in balance.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh import quadrature
from optitaper.analysis.mesh.cells import Cells
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.joints import Joints
from optitaper.analysis.statics.loading import Action, Loading
from optitaper.analysis.statics.web_shear import WebShear
from optitaper.model.arrays import Array

MOTIONS = ("axial", "vertical", "rotation")
_NOISE = 1e-11  # forces below this share of the loads are rounding errors
_MANY = 12  # holds, beyond which the reactions are refined: their rounding grows as the number's fourth power


@dataclass(frozen=True)
class Hold:
    motion: str
    at: float
    edge: int
    stiffness: float


def holds_of(beam: Beam) -> list[Hold]:
    supports = [(motion, s) for motion in MOTIONS for s in beam.structure.holds(motion)]
    return [Hold(motion, s.at, beam.mesh.edge_at(s.at), s.stiffness[motion]) for motion, s in supports]


@kept
def statics_of(beam: Beam) -> Statics:
    """Of a member on its own supports."""
    modulus, section = beam.structure.material.elastic_modulus, beam.section
    web = WebShear.of(beam) if beam.structure.shear_deformation else None
    return Statics(
        beam.mesh, section.centroid, modulus * section.area, modulus * section.inertia, web, holds_of(beam)
    )


@dataclass(frozen=True, eq=False)
class Statics:
    """Members whose stiffnesses EA and EI are given at every point. `web` is None if they do not shear.

    `holds` lists those of each member in turn, and every member has the same kinds.
    """

    mesh: Cells
    centroid: Array
    axial_stiffness: Array
    bending_stiffness: Array
    web: WebShear | None
    holds: Sequence[Hold]
    joints: Joints | None = None

    def softened(self, scale: float, bending: Array | float) -> Statics:
        """`scale` is on all stiffness, springs too, and `bending` further on EI."""
        return replace(
            self,
            axial_stiffness=scale * self.axial_stiffness,
            bending_stiffness=scale * bending * self.bending_stiffness,
            web=self.web and replace(self.web, stiffness=scale * self.web.stiffness),
            holds=[replace(hold, stiffness=scale * hold.stiffness) for hold in self.holds],
            joints=self.joints and replace(self.joints, springs=scale * self.joints.springs),
        )

    @property
    def is_tied(self) -> bool:
        """Whether a member has several axial holds, so that bending can stretch it."""
        return bool(self._kinds[0, 0].sum() > 1)

    def solve(self, loading: Loading) -> Forces:
        mesh, length = self.mesh, self.mesh.spans.max()
        axial, axial_left = self._accumulate(loading.axial)
        down, down_left = self._accumulate(loading.transverse)
        moment, moment_left = self._accumulate(
            Action(loading.couple.spread - down, loading.couple.concentrated)
        )
        left = np.stack(np.broadcast_arrays(axial_left, -down_left, moment_left), axis=-1)
        forces = self._supported(axial, -down, moment - axial * self.centroid, left, loading.on_joints)
        size = np.abs(np.atleast_1d(loading.on_joints)).sum(axis=-1) + sum(
            mesh.integral(np.abs(action.spread)) / arm + np.abs(action.concentrated).sum(axis=-1) / arm
            for action, arm in ((loading.axial, 1), (loading.transverse, 1), (loading.couple, length))
        )
        noise = _NOISE * size[..., None, None]
        return replace(
            forces,
            axial=forces.axial * (np.abs(forces.axial) > noise),
            shear=forces.shear * (np.abs(forces.shear) > noise),
            moment=forces.moment * (np.abs(forces.moment) > noise * length),
        )

    def solve_couples(self, couples: Array) -> Forces:
        """The forces from couples per length, signed as they add to the sagging moment."""
        moment = self.mesh.cumulative(couples)
        left = self.mesh.at_ends(moment)[..., None] * np.array([0.0, 0.0, 1.0])
        return self._supported(np.zeros((1, 1, self.mesh.cells, 5)), couples, moment, left, 0.0)

    def turns(self, axial: Array, shear: Array, moment: Array) -> tuple[Array, Array]:
        """The section's rotation from its member's start, and the slope, which adds the shear strain."""
        curvature = moment / self.bending_stiffness
        if self.web is None:
            rotation = -self.mesh.cumulative(curvature)
            return rotation, rotation
        strain = self.web.strain(axial, shear, moment)
        rotation = -self.mesh.cumulative(curvature - self.web.fan * strain)
        return rotation, rotation + strain

    def displacements(self, forces: Forces) -> tuple[Array, Array]:
        """The deflection (down) and its slope."""
        mesh, (rotation, slope) = self.mesh, self.turns(forces.axial, forces.shear, forces.moment)
        deflection, (cell, point) = mesh.cumulative(slope), mesh.beside(self._edges)
        _, vertical, turning = self._kinds
        give = self.by_member(forces.reactions) * self._flexibility
        if self.joints is not None and forces.joints is not None:
            give = give - self.joints.settlements(forces.joints)
        misfit = vertical * (-give - deflection[..., cell, point])
        misfit += turning * (give - rotation[..., cell, point]) * mesh.spans[:, None]
        shift, turn = (mesh.along((misfit * each).sum(axis=-1)) for each in self._rigid_motion)
        return deflection + shift + turn * mesh.x, slope + turn

    def by_member(self, values: Array) -> Array:
        """A value for each of the `holds`, as (..., members, its holds)."""
        return values.reshape(*values.shape[:-1], len(self.mesh.starts), -1)

    def on_edges(self, forces: Forces, motion: str) -> Array:
        """The reactions of one kind, at every edge."""
        spread = np.zeros((len(self.holds), self.mesh.edges.shape[1]))
        spread[np.arange(len(self.holds)), self._edges.ravel()] = [h.motion == motion for h in self.holds]
        return forces.reactions @ spread

    def _accumulate(self, action: Action) -> tuple[Array, Array]:
        """The sum of a load from its member's start to every point, and over each whole member."""
        summed = self.mesh.cumulative(action.spread, action.concentrated)
        return summed, self.mesh.at_ends(summed) + action.concentrated[..., self.mesh.end_edges[:, 1]]

    def _supported(
        self, axial: Array, shear: Array, moment: Array, left: Array, loads: Array | float
    ) -> Forces:
        """Add the reactions to the forces of free bodies, which `left` (N, V, M) beyond their ends.

        `loads` are on the joints.
        """
        fields, moved = (axial, shear, moment), None
        reactions = self._closing(fields, left, 0.0)
        if self.joints is not None:
            moved = self.joints.solve(self._joint_band, loads - self.joints.resisted(reactions))
            reactions = (
                reactions + (self._inverse[..., 3:] @ self.joints.settlements(moved)[..., None])[..., 0]
            )
        fields = self._with(fields, reactions)
        for _ in range(2 if reactions.shape[-1] > _MANY else 0):
            further = self._closing(fields, left + (self._balance @ reactions[..., None])[..., 0], reactions)
            fields, reactions = self._with(fields, further), reactions + further
        return Forces(*fields, reactions.reshape(*reactions.shape[:-2], -1), moved)

    def _closing(self, fields: tuple[Array, Array, Array], left: Array, known: Array | float) -> Array:
        """Beyond the `known` reactions, those that balance what is `left` and close the holds' gaps."""
        if self._edges.shape[1] > 3:
            gaps = self._gaps(*fields) + known * self._flexibility
            left = np.concatenate([np.broadcast_to(left, (*gaps.shape[:-1], 3)), gaps], axis=-1)
        return -(self._inverse @ left[..., None])[..., 0]

    def _with(self, fields: tuple[Array, Array, Array], reactions: Array) -> tuple[Array, Array, Array]:
        shares = reactions.reshape(*reactions.shape[:-2], 1, -1) * self._mixtures
        down, couple, pull = np.moveaxis(quadrature.times(shares, self._passed), -2, 0)[..., None]
        return (
            fields[0] + pull,
            fields[1] - down,
            fields[2] + (down * self._arms + couple - pull * self.centroid),
        )

    @cached_property
    def _edges(self) -> Array:
        return self.by_member(np.array([hold.edge for hold in self.holds]))

    @cached_property
    def _flexibility(self) -> Array:
        return self.by_member(np.array([1 / hold.stiffness for hold in self.holds]))

    @cached_property
    def _at(self) -> Array:
        return self.by_member(np.array([hold.at for hold in self.holds]))

    @cached_property
    def _kinds(self) -> Array:
        """1 for the holds of each of the `MOTIONS`, as (3, members, holds)."""
        return self.by_member(
            np.array([[float(h.motion == motion) for h in self.holds] for motion in MOTIONS])
        )

    @cached_property
    def _arms(self) -> Array:
        """From every point to its member's end."""
        return self.mesh.along(self.mesh.spans) - self.mesh.x

    @cached_property
    def _passed(self) -> Array:
        """1 where a cell lies beyond a hold of its own member, as (all holds, cells)."""
        mesh, member = self.mesh, np.arange(len(self._edges))[:, None, None]
        beyond = self._edges[..., None] - member <= np.arange(mesh.cells)
        return (beyond & (mesh.member_of_cell == member)).reshape(-1, mesh.cells).astype(float)

    @cached_property
    def _mixtures(self) -> Array:
        """Beyond each hold, its unit reaction is this mixture of the `_states`: (designs, 1, 3, holds)."""
        axial, vertical, turning = self._kinds
        levels = self.mesh.on_edges(self.centroid)[..., self._edges] * axial
        couple = levels[: None if levels.any() else 1] - vertical * (self.mesh.spans[:, None] - self._at)
        found = np.stack(np.broadcast_arrays(vertical, couple - turning, axial), axis=2)
        return found.reshape(*found.shape[:3], -1)

    @cached_property
    def _balance(self) -> Array:
        """What each unit reaction leaves beyond its member's end: (designs, 1, members, 3, holds)."""
        down, couple, pull = np.moveaxis(self.by_member(self._mixtures), 2, 0)
        return np.stack([pull, -down, couple], axis=-2)

    @cached_property
    def _states(self) -> tuple[Array, Array, Array]:
        """N, V and M (3, ..., cells, 5) from a force across the end, a couple, and a pull along the line."""
        axial, shear = np.array([[0.0, 0, 1], [-1.0, 0, 0]]).reshape(2, 3, 1, 1, 1, 1)
        return axial, shear, np.array(np.broadcast_arrays(self._arms, 1.0, -self.centroid))

    @cached_property
    def _yielding(self) -> list[Array | None]:
        """The work of the `_states` on the strain from a unit N, V or M, each as (..., 3, cells, 5)."""
        axial, _, moment = states = self._states
        found = [
            axial / self.axial_stiffness if self.is_tied else None,
            None,
            moment / self.bending_stiffness,
        ]
        if (web := self.web) is not None:
            strain, stretch = web.strain(*states), 0.0 if found[0] is None else found[0]
            found = [stretch - web.slope * strain, strain, found[2] - web.fan * strain]
        return [
            each if each is None else np.moveaxis(each * self.mesh.weights, 0, 2).copy() for each in found
        ]

    def _gaps(self, *fields: Array) -> Array:
        """The work of each unit reaction on the strains of N, V and M, as (..., members, holds)."""
        pairs = zip(fields, self._yielding, strict=True)
        works = reduce(np.add, (field[..., None, :, :] * each for field, each in pairs if each is not None))
        cells = quadrature.times(works, np.ones((5, 1)))[..., 0]
        return self.by_member((quadrature.times(cells, self._passed.T) * self._mixtures).sum(axis=-2))

    @cached_property
    def _inverse(self) -> Array:
        """Takes what is left beyond each member's end, then any gaps at its holds, to minus the reactions."""
        count, balance, length = self._edges.shape[1], self._balance, self.mesh.spans[:, None]
        if count == 3:
            return np.linalg.inv(balance)
        # Two reactions work on each other from the later of them on.
        works = np.moveaxis(self._gaps(*self._states), 0, -1) @ self.by_member(self._mixtures).swapaxes(2, 3)
        later = self._edges[..., None] >= self._edges[:, None]
        flexibility = np.where(later, works, works.swapaxes(-1, -2)) + self._flexibility[..., None] * np.eye(
            count
        )
        # Scale forces, moments and flexibilities to a like size.
        unit = np.sqrt(self.mesh.integrals(1 / self.bending_stiffness))[..., None] * length
        scale = np.concatenate(
            [unit, unit, unit / length, (1 + self._kinds[2] * (length - 1)) / unit], axis=-1
        )
        system = np.zeros((*flexibility.shape[:3], count + 3, count + 3))
        system[..., 3:, 3:], system[..., :3, 3:] = flexibility, balance
        system[..., 3:, :3] = balance.swapaxes(-1, -2)
        both = scale[..., None] * scale[..., None, :]
        return (np.linalg.inv(system * both) * both)[..., 3:, :]

    @cached_property
    def _joint_band(self) -> Array:
        assert self.joints is not None
        return self.joints.band(self._inverse[..., 3:])

    @cached_property
    def _rigid_motion(self) -> tuple[Array, Array]:
        """Take the misfits at a member's holds to the shift and the turn that remove them."""
        (_, vertical, turning), length = self._kinds, self.mesh.spans[:, None]
        found = np.linalg.pinv(np.stack([vertical, vertical * self._at / length + turning], axis=-1))
        return found[:, 0], found[:, 1] / length
