"""A member of a frame as one element, whose shapes are its exact responses to forces.

Its unknowns are u along it, w across it (down) and θ (clockwise), at the centroid of its start and of its
end, and then the amplitudes of a few bows of the clamped member. The first six give first-order forces
exactly, for any taper. The bows serve only the effect of the axial force between the ends.
"""

from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from optitaper.analysis.beam import Beam
from optitaper.analysis.statics.forces import Forces, Statics
from optitaper.analysis.statics.web_shear import WebShear
from optitaper.model.arrays import Array
from optitaper.model.frames.steelwork import Stub

_FEWEST_BOWS, _MOST_BOWS = 4, 14
_RIGIDEST = 0.05  # the least share of a stub that is flexible
# From the reactions of a pin and a roller, to the forces along the first six unknowns.
_PINNED = np.array([[-1.0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0]])


class Bar:
    """`scale` is on all its stiffness, and `bending` further on EI at every point."""

    def __init__(self, beam: Beam, stubs: list[Stub | None], scale: float, bending: Array | float) -> None:
        self.beam, self.mesh, self._stubs = beam, beam.mesh, stubs
        modulus, section = scale * beam.structure.material.elastic_modulus, beam.section
        self.length = length = beam.structure.length
        self.bows = int(np.clip(len(beam.mesh.nodes) // 4 + 2, _FEWEST_BOWS, _MOST_BOWS))
        self.stretch = self.flexible / (modulus * section.area)
        self.curvature = self.flexible / (modulus * bending * section.inertia)
        self._web = WebShear.of(beam, scale) if beam.structure.shear_deformation else None
        self.sliding = 0.0 if self._web is None else 1 / self._web.stiffness
        self.centroid_slope = beam.mesh.rate(section.centroid)
        self.levels = section.centroid[:, 0, [0, -1], [0, -1]]  # of the centroid at each end
        self.weights = self.flexible * beam.mesh.weights  # for the work of the axial force
        states = self._unit_states()
        self._ends = Forces(states[0][:, :3], states[1][:, :3], states[2][:, :3], np.zeros(()))
        strains = self._strains(*states)
        flexibility: Array = np.add.reduce(
            [self._integrals(a, b) for a, b in zip(self._conjugates(*states), strains, strict=True)]
        )
        self._end_stiffness = np.linalg.inv(flexibility[:, :3, :3])
        rise = (self.levels[:, 1] - self.levels[:, 0]) / length
        # The deformations on which the tension and the two end moments work, from the first six unknowns.
        self._deformations = np.zeros((len(rise), 3, 6)) + np.array(
            [
                [-1, 0, 0, 1, 0, 0],
                [0, 1 / length, 1, 0, -1 / length, 0],
                [0, -1 / length, 0, 0, 1 / length, -1],
            ]
        )
        self._deformations[:, 0, 1], self._deformations[:, 0, 4] = -rise, rise
        self._flexibility, self._unit_slopes = flexibility, self._slopes(strains)

    @cached_property
    def clear(self) -> Array:
        """Which cells lie between the faces of its knees, as (cells, 1)."""
        start, end = self.beam.structure.holds("vertical")
        return self.mesh.between(start.at, end.at)

    @cached_property
    def flexible(self) -> Array:
        """The share of its flexibility that counts at each point.

        It bends as far as the point where the centroid lines cross, and is rigid from there to the joint.
        That point moves with the design, so a stub's flexibility fades smoothly, to the same total.
        """
        mesh, found = self.mesh, np.ones((1, 1, self.mesh.cells, 5))
        for end, (stub, face) in enumerate(
            zip(self._stubs, self.beam.structure.holds("vertical"), strict=True)
        ):
            if stub is not None:
                cells = mesh.between(face.at, self.length) if end else mesh.between(0.0, face.at)
                reach = mesh.integral(cells)[..., None, None]
                share = np.maximum(1 - stub.crossing[:, None, None, None] / reach, _RIGIDEST)
                fading = np.clip((self.length - mesh.x if end else mesh.x) / reach, 1e-3, 1) ** np.maximum(
                    1 / share - 1, 0
                )
                found = np.where(
                    cells, fading * share * reach / mesh.integral(fading * cells)[..., None, None], found
                )
        return found

    @cached_property
    def statics(self) -> Statics:
        """Of the member on a pin and a roller, for which stiffness does not matter."""
        return Statics(self.beam.simply_supported(), np.ones(()), np.ones(()))

    @cached_property
    def stiffness(self) -> Array:
        """As (designs, unknowns, unknowns)."""
        f, size = self._flexibility, 6 + self.bows
        matrix = np.zeros((len(f), size, size))
        matrix[:, :6, :6] = self._deformations.swapaxes(1, 2) @ self._end_stiffness @ self._deformations
        matrix[:, 6:, 6:] = f[:, 3:, 3:] - f[:, 3:, :3] @ self._end_stiffness @ f[:, :3, 3:]
        return matrix

    @cached_property
    def slopes(self) -> Array:
        """w′ for each unknown, as (designs, unknowns, points)."""
        unit = self._unit_slopes.reshape(*self._unit_slopes.shape[:2], -1)
        ends = self._end_stiffness @ unit[:, :3]
        chord = np.array([0, -1, 0, 0, 1, 0])[:, None] / self.length
        bows = unit[:, 3:] - self._flexibility[:, 3:, :3] @ ends
        return np.concatenate([self._deformations.swapaxes(1, 2) @ ends + chord, bows], axis=1)

    def between_knees(self, forces: Forces) -> Forces:
        clear = self.clear
        return Forces(forces.axial * clear, forces.shear * clear, forces.moment * clear, forces.reactions)

    def tension(self, forces: Forces) -> Array:
        """The force along the line of centroids, to which the shear adds where that line slopes."""
        return forces.axial + forces.shear * self.centroid_slope

    def geometric(self, forces: Forces) -> Array:
        """As (designs, combinations, unknowns, unknowns)."""
        weights = (self.tension(forces) * self.weights).reshape(*forces.shear.shape[:2], 1, -1)
        return (self.slopes[:, None] * weights) @ self.slopes[:, None].swapaxes(-1, -2)

    def forces(self, loaded: Forces, ends: Array) -> Forces:
        """When the ends move by `ends` (designs, combinations, 6). `loaded` are those of `statics`.

        The reactions are then the forces on its ends, along the same six unknowns.
        """
        sizes = self._end_forces(loaded, ends)

        def more(states: Array) -> Array:
            return (sizes @ states.reshape(len(states), 3, -1)).reshape(*sizes.shape[:2], -1, 5)

        return Forces(
            loaded.axial + more(self._ends.axial),
            loaded.shear + more(self._ends.shear),
            loaded.moment + more(self._ends.moment),
            loaded.reactions @ _PINNED + sizes @ self._deformations,
        )

    def clamping(self, loaded: Forces) -> Array:
        """Those reactions, when the ends do not move."""
        return loaded.reactions @ _PINNED + self._end_forces(loaded, np.zeros((1, 1, 6))) @ self._deformations

    def _end_forces(self, loaded: Forces, ends: Array) -> Array:
        """The tension and the two end moments."""
        fields = zip((loaded.axial, loaded.shear, loaded.moment), self._yielding, strict=True)
        free = sum(field.reshape(*field.shape[:2], -1) @ weights for field, weights in fields)
        return (ends @ self._deformations.swapaxes(1, 2) - free) @ self._end_stiffness

    @cached_property
    def _yielding(self) -> list[Array]:
        """The deformations that a unit N, V or M at each point causes: each (designs, points, 3)."""
        axial, moment, *sliding = self._strains(self._ends.axial, self._ends.shear, self._ends.moment)
        shear = sliding[0] if sliding else np.zeros_like(moment)
        if self._web is not None:
            axial, moment = axial - self._web.slope * shear, moment - self._web.fan * shear
        weighted = (each * self.mesh.weights for each in (axial, shear, moment))
        return [each.reshape(len(each), 3, -1).swapaxes(1, 2) for each in weighted]

    def slope(self, forces: Forces, ends: Array) -> Array:
        """w′ under these forces."""
        chord = (ends[..., 4] - ends[..., 1])[..., None, None] / self.length
        return chord + self._slopes(self._strains(forces.axial, forces.shear, forces.moment))

    def _unit_states(self) -> tuple[Array, Array, Array]:
        """N, V and M as (designs, states, cells, 5): tension, a moment at each end, then the bows."""
        centroid = self.beam.section.centroid
        share = self.mesh.x / self.length + np.zeros_like(centroid)
        first, last = self.levels.T[..., None, None, None]
        waves = np.moveaxis(legendre.legvander(2 * share[:, 0] - 1, self.bows + 1), -1, 1)
        orders = 2 * np.arange(1, self.bows + 1)[:, None, None] + 1
        moment = [first + (last - first) * share - centroid, 1 - share, share, waves[:, 2:] - waves[:, :-2]]
        one = np.ones_like(share)
        shear = (
            np.concatenate([(last - first) * one, -one, one, 2 * orders * waves[:, 1:-1]], axis=1)
            / self.length
        )
        axial = np.zeros_like(shear)
        axial[:, 0] = 1.0
        return axial, shear, np.concatenate(moment, axis=1)

    def _conjugates(self, axial: Array, shear: Array, moment: Array) -> list[Array]:
        """The forces that work on each of `_strains`."""
        return [axial, moment, *([] if self._web is None else [self._web.force(axial, shear, moment)])]

    def _strains(self, axial: Array, shear: Array, moment: Array) -> list[Array]:
        sliding = [] if self._web is None else [self.flexible * self._web.strain(axial, shear, moment)]
        return [axial * self.stretch, moment * self.curvature, *sliding]

    def _slopes(self, strains: list[Array]) -> Array:
        """w′, less that of the chord."""
        if self._web is None:
            slope = -self.mesh.cumulative(strains[1])
        else:
            slope = strains[2] - self.mesh.cumulative(strains[1] - self._web.fan * strains[2])
        return slope - self.mesh.integral(slope)[..., None, None] / self.length

    def _integrals(self, first: Array, second: Array) -> Array:
        """Of each product of (designs, m, cells, 5) and (designs, n, cells, 5), as (designs, m, n)."""
        left = first * self.mesh.weights
        return left.reshape(*left.shape[:2], -1) @ second.reshape(*second.shape[:2], -1).swapaxes(1, 2)
