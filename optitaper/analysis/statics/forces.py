"""First-order forces by the force method.

Forces follow from equilibrium, and redundant reactions from least complementary energy, so they are
exact for the true taper up to quadrature, and do not depend on the elements.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.statics.loading import Action, Loading
from optitaper.analysis.statics.web_shear import WebShear
from optitaper.model.arrays import Array

_NOISE = 1e-11  # forces below this share of the loads are rounding errors
_MANY = 12  # holds, beyond which the reactions are refined: their rounding grows as the number's fourth power


@dataclass(frozen=True)
class Forces:
    """Internal forces at every point. They add and scale."""

    axial: Array  # tension
    shear: Array  # dM/dx in a uniform member
    moment: Array  # sagging, about the centroid
    reactions: Array  # (designs, combinations, Statics.holds), signed as loads are

    def __add__(self, other: Forces) -> Forces:
        return Forces(
            self.axial + other.axial,
            self.shear + other.shear,
            self.moment + other.moment,
            self.reactions + other.reactions,
        )

    def times(self, factor: Array | float) -> Forces:
        """`factor` is a number or (designs, combinations)."""
        each = np.asarray(factor)[..., None]
        field = each[..., None]
        return Forces(self.axial * field, self.shear * field, self.moment * field, self.reactions * each)


@dataclass(frozen=True)
class Hold:
    motion: str
    at: float
    edge: int
    stiffness: float


class Statics:
    """The supports of a beam whose stiffnesses EA and EI are given at every point.

    `scale` is on the stiffness of the springs, and on that in shear. `web` is None if that is infinite.
    """

    def __init__(self, beam: Beam, axial: Array, bending: Array, scale: float = 1.0) -> None:
        self.beam, self.mesh, self.axial_stiffness, self.bending_stiffness = beam, beam.mesh, axial, bending
        self.web = WebShear.of(beam, scale) if beam.structure.shear_deformation else None
        self.holds = [
            Hold(motion, s.at, beam.mesh.edge_at(s.at), s.stiffness[motion] * scale)
            for motion in ("axial", "vertical", "rotation")
            for s in beam.structure.holds(motion)
        ]
        self._length = beam.structure.length
        self._axial, self._vertical, self._rotation = (
            np.array([float(h.motion == motion) for h in self.holds])
            for motion in ("axial", "vertical", "rotation")
        )
        self._at = np.array([h.at for h in self.holds])
        self._edges = np.array([h.edge for h in self.holds])
        self._flexibility = np.array([1 / h.stiffness for h in self.holds])

    def solve(self, loading: Loading) -> Forces:
        mesh = self.mesh
        axial, axial_left = self._accumulate(loading.axial)
        down, down_left = self._accumulate(loading.transverse)
        moment, moment_left = self._accumulate(
            Action(loading.couple.spread - down, loading.couple.concentrated)
        )
        left = np.stack(np.broadcast_arrays(axial_left, -down_left, moment_left), axis=-1)
        forces = self._supported(axial, -down, moment - axial * self.beam.section.centroid, left)
        size = sum(
            mesh.integral(np.abs(action.spread)) / arm + np.abs(action.concentrated).sum(axis=-1) / arm
            for action, arm in ((loading.axial, 1), (loading.transverse, 1), (loading.couple, self._length))
        )
        noise = _NOISE * np.asarray(size)[..., None, None]
        return Forces(
            forces.axial * (np.abs(forces.axial) > noise),
            forces.shear * (np.abs(forces.shear) > noise),
            forces.moment * (np.abs(forces.moment) > noise * self._length),
            forces.reactions,
        )

    def solve_couples(self, couples: Array) -> Forces:
        """The forces from couples per length, signed as they add to the sagging moment."""
        moment = self.mesh.cumulative(couples)
        left = moment[..., -1, 4:] * np.array([0.0, 0.0, 1.0])
        return self._supported(np.zeros((1, 1, self.mesh.cells, 5)), couples, moment, left)

    def displacements(self, forces: Forces) -> tuple[Array, Array]:
        """The deflection (down) and its slope, which is the section's rotation plus the shear strain."""
        mesh, curvature = self.mesh, forces.moment / self.bending_stiffness
        if self.web is None:
            slope = rotation = -mesh.cumulative(curvature)
        else:
            strain = self.web.strain(forces.axial, forces.shear, forces.moment)
            rotation = -mesh.cumulative(curvature - self.web.fan * strain)
            slope = rotation + strain
        deflection = mesh.cumulative(slope)
        cell, point = mesh.beside(self._edges)
        give = forces.reactions * self._flexibility
        misfit = self._vertical * (-give - deflection[..., cell, point])
        misfit += self._rotation * (give - rotation[..., cell, point]) * self._length
        shift, turn = np.moveaxis(misfit @ self._rigid_motion, -1, 0)[..., None, None]
        return deflection + shift + turn * (mesh.x / self._length), slope + turn / self._length

    def on_edges(self, forces: Forces, motion: str) -> Array:
        """The reactions of one kind, at every edge."""
        spread = np.zeros((len(self.holds), self.mesh.cells + 1))
        spread[np.arange(len(self.holds)), self._edges] = [h.motion == motion for h in self.holds]
        return forces.reactions @ spread

    def _accumulate(self, action: Action) -> tuple[Array, Array]:
        """The sum of a load from the start to every point, and over the whole member."""
        summed = self.mesh.cumulative(action.spread, action.concentrated)
        return summed, summed[..., -1, 4] + action.concentrated[..., -1]

    def _supported(self, axial: Array, shear: Array, moment: Array, left: Array) -> Forces:
        """Add the reactions to the forces of a free body, which `left` (N, V, M) beyond its end."""
        found = self._corrected(Forces(axial, shear, moment, np.zeros(())), left)
        for _ in range(2 if len(self.holds) > _MANY else 0):
            down, couple, pull = np.moveaxis(
                (found.reactions[..., None] * self._mixtures).sum(axis=-2), -1, 0
            )
            found = self._corrected(found, left + np.stack([pull, -down, couple], axis=-1))
        return found

    def _corrected(self, forces: Forces, left: Array) -> Forces:
        """With the further reactions that balance what is `left`, and close the gaps at the holds."""
        given, mesh, (axial, shear, moment) = left, self.mesh, (forces.axial, forces.shear, forces.moment)
        if len(self.holds) > 3:
            works = self._works(axial[:, :, None], shear[:, :, None], moment[:, :, None])[
                :, :, self._edges, 0
            ]
            gaps = (works * self._mixtures).sum(axis=-1) + forces.reactions * self._flexibility
            given = np.concatenate([np.broadcast_to(left, (*gaps.shape[:2], 3)), gaps], axis=-1)
        reactions = -(self._inverse @ given[..., None])[..., 0]
        sums = (reactions[..., None] * self._mixtures).swapaxes(-1, -2) @ self._passed
        down, couple, pull = (sums[..., n, :, None] for n in range(3))
        added = down * (self._length - mesh.x) + couple - pull * self.beam.section.centroid
        return Forces(axial + pull, shear - down, moment + added, forces.reactions + reactions)

    @cached_property
    def _passed(self) -> Array:
        """1 where a cell lies beyond a hold, as (holds, cells)."""
        return (self._edges[:, None] <= np.arange(self.mesh.cells)).astype(float)

    @cached_property
    def _levels(self) -> Array:
        """The level of each axial hold, as (designs, 1, holds)."""
        return self.mesh.on_edges(self.beam.section.centroid)[..., self._edges] * self._axial

    @cached_property
    def _mixtures(self) -> Array:
        """Beyond each hold, its unit reaction is this mixture of the `_states`: (designs, 1, holds, 3)."""
        couple = self._levels - self._vertical * (self._length - self._at) - self._rotation
        return np.stack(np.broadcast_arrays(self._vertical, couple, self._axial), axis=-1)

    @cached_property
    def _states(self) -> tuple[Array, Array, Array]:
        """N, V and M (..., 3, cells, 5) from a force across the end, a couple, and a pull along the line."""
        moments = np.broadcast_arrays(self._length - self.mesh.x, 1.0, -self.beam.section.centroid)
        return (
            np.array([0.0, 0, 1])[:, None, None],
            np.array([-1.0, 0, 0])[:, None, None],
            np.stack(moments, axis=2),
        )

    def _works(self, axial: Array, shear: Array, moment: Array) -> Array:
        """The work of the `_states` on the strains of some forces (designs, combinations, any, cells, 5).

        It is summed from each edge to the end, as (designs, combinations, edges, any, 3).
        """
        states, weights = self._states, self.mesh.weights
        pairs = [(moment * (weights / self.bending_stiffness)[:, :, None], states[2])]
        if self._axial.sum() > 1:
            pairs.append(
                (axial * (weights / self.axial_stiffness)[:, :, None], states[0] + np.zeros((1, 1, 1, 1, 5)))
            )
        if self.web is not None:
            web = WebShear(*(each[:, :, None] for each in (self.web.stiffness, self.web.fan, self.web.slope)))
            pairs.append((web.strain(axial, shear, moment) * weights[:, :, None], web.force(*states)))
        cells = np.add.reduce(
            np.broadcast_arrays(
                *(strain.swapaxes(2, 3) @ np.moveaxis(state, 2, 4) for strain, state in pairs)
            )
        )
        backward = np.concatenate([np.zeros_like(cells[:, :, :1]), cells[:, :, ::-1]], axis=2)
        return backward.cumsum(axis=2)[:, :, ::-1]

    @cached_property
    def _inverse(self) -> Array:
        """Takes the forces left beyond the end, then any gaps at the holds, to minus the reactions."""
        count, length = len(self.holds), self._length
        down, couple, pull = np.moveaxis(
            self._mixtures[: len(self._levels) if self._levels.any() else 1], -1, 0
        )
        balance = np.stack([pull, -down, couple], axis=-2)
        if count == 3:
            return np.linalg.inv(balance)
        bending = self.mesh.weights / self.bending_stiffness
        # Two reactions work on each other from the later of them on.
        mixtures, later = self._mixtures, self._edges[:, None] >= self._edges
        works = (self._works(*self._states)[:, :, self._edges] @ mixtures[..., None])[
            ..., 0
        ] @ mixtures.swapaxes(-1, -2)
        flexibility = np.where(later, works, works.swapaxes(-1, -2)) + np.diag(self._flexibility)
        # Scale forces, moments and flexibilities to a like size.
        unit = np.sqrt(bending.sum(axis=(-2, -1)))[..., None] * length
        scale = np.concatenate(
            [unit * [1, 1, 1 / length], (1 + self._rotation * (length - 1)) / unit], axis=-1
        )
        system = np.zeros((*flexibility.shape[:2], count + 3, count + 3))
        system[..., 3:, 3:], system[..., :3, 3:] = flexibility, balance
        system[..., 3:, :3] = balance.swapaxes(-1, -2)
        both = scale[..., None] * scale[..., None, :]
        return (np.linalg.inv(system * both) * both)[..., 3:, :]

    @cached_property
    def _rigid_motion(self) -> Array:
        """Takes the misfits at the holds to the shift and the turn (times the length) that remove them."""
        rows = np.stack([self._vertical, self._vertical * self._at / self._length + self._rotation], axis=-1)
        return np.linalg.pinv(rows).T
