"""Element shape functions and element matrices. Nothing here depends on how elements are joined."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from optitaper.analysis.fe.forms import Form, rows_of
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.mesh.quadrature import times_by_cell
from optitaper.model.arrays import Array

_FEW_CELLS = 500  # up to which the products of the shapes are kept: they are quick, but take 30 kB a cell


def local_coordinates(mesh: Mesh) -> tuple[Array, Array]:
    """Each point's share of its element (1 or designs, cells, 5), and that element's length (..., 1)."""
    nodes = mesh.edges[:, mesh.nodes]
    start, length = (v[:, mesh.element_of_cell, None] for v in (nodes, np.diff(nodes)))
    return (mesh.x[:, 0] - start) / length, length


@kept
def cubics(mesh: Mesh) -> Array:
    """A cubic and its two derivatives at every point, as (3, 1 or designs, cells, 5, 4).

    The last axis is for its value and slope at the element's start, then at its end.
    """
    s, h = local_coordinates(mesh)
    r = 1 - s
    rows = (
        (r * r * (1 + 2 * s), h * s * r * r, s * s * (1 + 2 * r), -h * s * s * r),
        (-6 * s * r / h, r * (1 - 3 * s), 6 * s * r / h, s * (1 - 3 * r)),
        ((12 * s - 6) / h**2, (6 * s - 4) / h, (6 - 12 * s) / h**2, (6 * s - 2) / h),
    )
    return np.array(rows).transpose(0, 2, 3, 4, 1)


def hermite(mesh: Mesh, slots: list[int], size: int) -> tuple[Array, Array, Array]:
    """The `cubics`, in these `slots` among an element's unknowns."""
    own = cubics(mesh)
    shapes = np.zeros((3, size, *own.shape[1:-1])).transpose(0, 2, 3, 4, 1)
    shapes[..., slots] = own
    return shapes[0], shapes[1], shapes[2]


class Strains(Protocol):
    """Further fields that are linear in the elements' own, by factors that depend on the design."""

    def __call__(self, fields: Mapping[str, Array]) -> dict[str, Array]:
        """All are (designs, combinations, modes, cells, 5)."""

    def of_designs(self, rows: slice) -> "Strains":
        """Those of these designs alone."""


@dataclass(frozen=True, eq=False)
class Elements:
    """Between nodes. `shapes` takes the unknowns to each field, as (1 or designs, cells, 5, unknowns)."""

    mesh: Mesh
    shapes: Mapping[str, Array]
    strains: Strains | None = None

    @property
    def count(self) -> int:
        return len(self.mesh.nodes) - 1

    @property
    def size(self) -> int:
        return int(next(iter(self.shapes.values())).shape[-1])

    def of_designs(self, rows: slice) -> "Elements":
        if len(self.mesh.edges) == 1 and self.strains is None:
            return self
        shapes = {name: rows_of(shape, rows) for name, shape in self.shapes.items()}
        return Elements(self.mesh, shapes, self.strains and self.strains.of_designs(rows))

    def under(self, combinations: slice) -> "Elements":
        return self

    @cached_property
    def _unit_fields(self) -> Mapping[str, Array]:
        """Those that a form may name, for each unknown: (1 or designs, 1, unknowns, cells, 5)."""
        unit = {name: shape.transpose(0, 3, 1, 2)[:, None] for name, shape in self.shapes.items()}
        return unit if self.strains is None else self.strains(unit)

    def matrices(self, form: Form) -> Array:
        if self.strains is None and self.mesh.cells <= _FEW_CELLS:
            cells = times_by_cell(_joined(list(form.terms.values())), self._products_of(tuple(form.terms)))
            cells = cells.reshape(*cells.shape[:3], self.size, self.size)
        else:
            cells = self._of_strains(form)
        if form.springs:
            rows = _joined([springs.stretch(self._unit_fields) for springs in form.springs]).swapaxes(-1, -2)
            stiff = rows * _joined([springs.stiffness for springs in form.springs])[..., None]
            outer = stiff[..., None] * rows[..., None, :]
            places = np.concatenate([springs.cell for springs in form.springs])
            for number, cell in enumerate(places.tolist()):
                cells[:, :, cell] += outer[:, :, number]
        return self._summed(cells)

    def _of_strains(self, form: Form) -> Array:
        """Σ BᵀWB over each cell's points, where B takes the unknowns to the fields that the form names."""
        names = list(dict.fromkeys(name for pair in form.terms for name in pair))
        fields = np.broadcast_arrays(*(self._unit_fields[name] for name in names))
        strains = np.ascontiguousarray(np.array(fields).transpose(1, 2, 4, 5, 0, 3))
        weights = np.zeros(
            (*np.broadcast_shapes(*{w.shape for w in form.terms.values()}), len(names), len(names))
        )
        for (a, b), weight in form.terms.items():
            row, column = names.index(a), names.index(b)
            weights[..., row, column] += weight if a == b else weight / 2
            weights[..., column, row] = weights[..., row, column]
        left, right = (v.reshape(*v.shape[:3], -1, self.size) for v in (strains, weights @ strains))
        return left.swapaxes(-1, -2) @ right

    def vectors(self, name: str, weights: Array) -> Array:
        return self._summed(times_by_cell(weights, self.shapes[name]))

    def fields(self, unknowns: Array, names: Iterable[str] | None = None) -> Mapping[str, Array]:
        if self.mesh.cells != self.count:
            unknowns = unknowns[..., self.mesh.element_of_cell, :]
        flat = unknowns.reshape(len(unknowns), -1, *unknowns.shape[-2:])
        values = {k: times_by_cell(flat, self.shapes[k].swapaxes(-1, -2)) for k in names or self.shapes}
        found = {name: each.reshape(len(each), *unknowns.shape[1:-1], 5) for name, each in values.items()}
        return found if names or self.strains is None else self.strains(found)

    def _summed(self, cells: Array) -> Array:
        return (
            cells if self.mesh.cells == self.count else np.add.reduceat(cells, self.mesh.nodes[:-1], axis=2)
        )

    @kept
    def _products_of(self, pairs: tuple[tuple[str, str], ...]) -> Array:
        outer = np.concatenate(
            [self.shapes[a][..., None] * self.shapes[b][..., None, :] for a, b in pairs], axis=2
        )
        return ((outer + outer.swapaxes(-1, -2)) / 2).reshape(*outer.shape[:3], -1)


def _joined(arrays: list[Array]) -> Array:
    """Along their last axis, and broadcast along the others."""
    if len(shapes := {each.shape[:-1] for each in arrays}) > 1:
        shape = np.broadcast_shapes(*shapes)
        arrays = [v if v.shape[:-1] == shape else np.broadcast_to(v, (*shape, v.shape[-1])) for v in arrays]
    return np.concatenate(arrays, axis=-1)
