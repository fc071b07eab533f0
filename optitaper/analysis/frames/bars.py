"""Each member of a frame as one element, whose shapes are its exact responses to forces.

Its unknowns are the sizes of a few states: a tension, a moment at each end, some waves of moment, and a turn
as a rigid body. The joints' movements fix all but the waves, each of which bows the clamped member. Cubics
would need ten times the unknowns, and could not follow the stiffness within a knee.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.forms import Form, rows_of
from optitaper.analysis.fe.numbering import NONE, Numbering, in_narrow_order
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.cells import Cells
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.statics.force_method import Statics
from optitaper.model.arrays import Array

_FEWEST_BOWS, _MOST_BOWS = 4, 14


def bows_of(mesh: Mesh) -> int:
    """They grow with the mesh, so that refinement tests them too."""
    return min(max(int(np.isfinite(mesh.anchors[mesh.nodes]).sum()) // 4 + 2, _FEWEST_BOWS), _MOST_BOWS)


@dataclass(frozen=True, eq=False)
class Bars:
    """An `ElementSet` with the fields N, M, w′ and perhaps V, the web's shear. A leading axis may be 1."""

    mesh: Cells
    shapes: Mapping[str, Array]  # (designs, combinations, states, points)
    sizes: Array  # of the states, for each slot: (designs, combinations, members, states, slots)

    @property
    def count(self) -> int:
        return len(self.mesh.starts)

    @property
    def size(self) -> int:
        return int(self.sizes.shape[-1])

    def of_designs(self, rows: slice) -> Bars:
        shapes = {name: rows_of(shape, rows) for name, shape in self.shapes.items()}
        return Bars(self.mesh, shapes, rows_of(self.sizes, rows))

    def under(self, combinations: slice) -> Bars:
        if self.sizes.shape[1] == 1:
            return self
        shapes = {name: v[:, combinations] if v.shape[1] > 1 else v for name, v in self.shapes.items()}
        return Bars(self.mesh, shapes, self.sizes[:, combinations])

    def matrices(self, form: Form) -> Array:
        return self.sizes.swapaxes(-1, -2) @ self.of_states(form) @ self.sizes

    def of_states(self, form: Form, rows: slice = slice(None)) -> Array:
        """These rows of a form's matrices for the states. Each of its terms must be a square."""
        shapes = self.shapes
        terms = (
            self._products(shapes[name][:, :, rows] * _points(weights)[:, :, None], shapes[name])
            for (name, _), weights in form.terms.items()
        )
        return sum(terms, np.zeros(()))

    def vectors(self, name: str, weights: Array) -> Array:
        return (self._products(_points(weights)[:, :, None], self.shapes[name]) @ self.sizes)[..., 0, :]

    def fields(self, unknowns: Array, names: Iterable[str] | None = None) -> Mapping[str, Array]:
        sizes, found = unknowns.swapaxes(2, 3) @ self.sizes.swapaxes(-1, -2), {}
        for name in names or self.shapes:
            each = [sizes[:, :, n] @ self.shapes[name][..., own] for n, own in enumerate(self._members)]
            found[name] = np.concatenate(each, axis=-1).reshape(*each[0].shape[:3], -1, 5)
        return found

    @property
    def _members(self) -> list[slice]:
        return [slice(5 * own.start, 5 * own.stop) for own in self.mesh.members]

    def _products(self, left: Array, right: Array) -> Array:
        """(..., m, points) and (..., n, points), summed over each member: (..., members, m, n)."""
        return np.stack([left[..., own] @ right[..., own].swapaxes(-1, -2) for own in self._members], axis=-3)


def _points(field: Array) -> Array:
    return field.reshape(*field.shape[:-2], -1)


@kept
def bar_elements(statics: Statics, bows: tuple[int, ...]) -> tuple[Assembly, Form]:
    """Their slots are those of the joints, and then each member's `bows`."""
    mesh, joints, web = statics.mesh, statics.joints, statics.web
    assert joints is not None
    levels = mesh.on_edges(statics.centroid)[..., mesh.end_edges]
    rise = (levels[..., 1] - levels[..., 0]) / mesh.spans
    axial, shear, moment = _states(statics, levels[..., 0], rise, max(bows))
    shapes, rigidities = {"N": axial, "M": moment}, [statics.axial_stiffness, statics.bending_stiffness]
    if web is not None:
        shapes["V"] = web.force(axial, shear, moment)
        rigidities.append(web.stiffness)
    stiffness = Form({(k, k): mesh.weights / each for k, each in zip(shapes, rigidities, strict=True)})
    shapes["w'"] = slope = statics.turns(axial, shear, moment)[1]
    slope[-1] = 1.0
    bars = Bars(mesh, {name: np.moveaxis(_points(each), 0, 2) for name, each in shapes.items()}, np.zeros(()))
    numbering, places, waves = _with_bows(joints.numbering, bows)
    # For each slot: the deformations on which the tension and the end moments work, and the chord's turn.
    moving = np.concatenate([joints.moving, np.zeros((*joints.moving.shape[:-1], max(bows)))], axis=-1)
    start, end, first, last, near, far = np.moveaxis(moving, -2, 0)
    chord = (last - first) / mesh.spans[:, None]
    ends = np.stack([start - end + rise[..., None] * (last - first), -chord - near, chord + far], axis=-2)
    works = bars.of_states(stiffness, slice(3))
    forced = np.linalg.solve(works[..., :3], ends - works[..., 3:-1] @ waves)
    sizes = np.concatenate([forced, np.broadcast_to(waves, (*forced.shape[:2], *waves.shape))], axis=-2)
    means = np.moveaxis(mesh.integrals(slope[:-1]) / mesh.spans, 0, -1)[..., None, :]
    sizes = np.concatenate([sizes, chord[..., None, :] - means @ sizes], axis=-2)
    springs = np.zeros((1, numbering.size))
    springs[0, places] = joints.diagonal
    return Assembly(replace(bars, sizes=sizes), numbering, springs=springs), stiffness


def _states(statics: Statics, first: Array, rise: Array, bows: int) -> tuple[Array, Array, Array]:
    """N, V and M as (states, designs, 1, cells, 5). The tension acts along the chord of the centroids.

    A wave is the difference of two Legendre polynomials, so that it is zero at both ends.
    """
    mesh, length = statics.mesh, statics.mesh.along(statics.mesh.spans)
    share = mesh.x / length
    waves = np.moveaxis(legendre.legvander(2 * share - 1, bows + 1), -1, 0)
    axial, moment = np.zeros((bows + 4, 1, 1, mesh.cells, 5)), np.zeros((bows + 4, *statics.centroid.shape))
    axial[0], moment[0] = 1.0, mesh.along(first) + mesh.along(rise) * mesh.x - statics.centroid
    moment[1], moment[2], moment[3:-1] = 1 - share, share, waves[2:] - waves[:-2]
    if statics.web is None:
        return axial, np.zeros(()), moment
    shear, orders = np.zeros_like(moment), 2 * np.arange(1, bows + 1).reshape(-1, 1, 1, 1, 1) + 1
    shear[0], shear[1], shear[2] = mesh.along(rise), -1 / length, 1 / length
    shear[3:-1] = 2 * orders * waves[1:-1] / length
    return axial, shear, moment


@lru_cache(maxsize=32)
def _with_bows(joints: Numbering, bows: tuple[int, ...]) -> tuple[Numbering, Array, Array]:
    """The numbering, the joints' places in it, and the waves of each slot: (members, waves, slots)."""
    has = np.arange(max(bows)) < np.array(bows)[:, None]
    own = np.where(has, joints.size - 1 + has.cumsum().reshape(has.shape), NONE)
    numbering, places = in_narrow_order(np.hstack([joints.table, own]))
    slots = joints.table.shape[1]
    return numbering, places[: joints.size], has[..., None] * np.eye(max(bows), slots + max(bows), slots)
