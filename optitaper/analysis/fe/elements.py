"""Element shape functions and element matrices. Nothing here depends on how elements are joined."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from optitaper.analysis.fe.forms import Form
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.cells import Mesh
from optitaper.model.arrays import Array


def local_coordinates(mesh: Mesh) -> tuple[Array, Array]:
    """Each point's share of its element (1 or designs, cells, 5), and that element's length (..., 1)."""
    nodes = mesh.edges[:, mesh.nodes]
    start, length = (v[:, mesh.element_of_cell, None] for v in (nodes, np.diff(nodes)))
    return (mesh.x[:, 0] - start) / length, length


def hermite(mesh: Mesh, slots: list[int], size: int) -> tuple[Array, Array, Array]:
    """A cubic and its two derivatives at every point, as (1 or designs, cells, 5, size).

    `slots` places its value and slope at the start, then at the end, among the element's unknowns.
    """
    s, h = local_coordinates(mesh)
    r = 1 - s
    rows = (
        (r * r * (1 + 2 * s), h * s * r * r, s * s * (1 + 2 * r), -h * s * s * r),
        (-6 * s * r / h, r * (1 - 3 * s), 6 * s * r / h, s * (1 - 3 * r)),
        ((12 * s - 6) / h**2, (6 * s - 4) / h, (6 - 12 * s) / h**2, (6 * s - 2) / h),
    )
    shapes = np.zeros((3, *s.shape, size))
    shapes[..., slots] = np.moveaxis(np.array(rows), 1, -1)
    return shapes[0], shapes[1], shapes[2]


class Strains(Protocol):
    """Further fields that are linear in the elements' own, by factors that depend on the design."""

    def __call__(self, fields: Mapping[str, Array]) -> dict[str, Array]:
        """All are (designs, combinations, modes, cells, 5)."""

    def first(self) -> "Strains":
        """Those of the first design alone."""


@dataclass(frozen=True, eq=False)
class Elements:
    """`shapes` takes an element's unknowns to each named field, as (1 or designs, cells, 5, unknowns)."""

    mesh: Mesh
    shapes: Mapping[str, Array]
    strains: Strains | None = None

    @property
    def size(self) -> int:
        return int(next(iter(self.shapes.values())).shape[-1])

    def first(self) -> "Elements":
        if len(self.mesh.edges) == 1 and self.strains is None:
            return self
        return self._first

    @cached_property
    def _first(self) -> "Elements":
        shapes = {name: shape[:1] for name, shape in self.shapes.items()}
        return Elements(self.mesh, shapes, self.strains and self.strains.first())

    @cached_property
    def _strain_shapes(self) -> Mapping[str, Array]:
        """The shapes of the fields that a form may name."""
        if self.strains is None:
            return self.shapes
        unit = {name: np.moveaxis(shape, -1, 1)[:, None] for name, shape in self.shapes.items()}
        return {name: np.moveaxis(v[:, 0], 1, -1) for name, v in self.strains(unit).items()}

    def matrices(self, form: Form) -> Array:
        """The matrices of a form, as (designs, combinations, elements, unknowns, unknowns)."""
        weights = np.concatenate(np.broadcast_arrays(*form.terms.values()), axis=-1)
        if self.strains is None:
            cells = self._weighted(weights, self._products_of(tuple(form.terms)))
            cells = cells.reshape(*cells.shape[:3], self.size, self.size)
        else:
            left, right = (self._stacked(names) for names in zip(*form.terms, strict=True))
            cells = (left.swapaxes(-1, -2) * weights[..., None, :]) @ right
            cells = (cells + cells.swapaxes(-1, -2)) / 2
        for springs in form.springs:
            rows: Any = sum(
                self._strain_shapes[name][:, None, springs.cell, springs.point] * np.asarray(share)[..., None]
                for name, share in springs.shares.items()
            )
            stiff = rows * springs.stiffness[..., None]
            outer = stiff[..., None] * rows[..., None, :]
            np.add.at(np.moveaxis(cells, 2, 0), springs.cell, np.moveaxis(outer, 2, 0))
        return self._summed(cells)

    def vectors(self, name: str, weights: Array) -> Array:
        """The sum of weight × field for each unknown, as (designs, combinations, elements, unknowns)."""
        return self._summed(self._weighted(weights, self.shapes[name]))

    def field(self, name: str, unknowns: Array) -> Array:
        """A field (designs, combinations, modes, cells, 5) from (..., modes, elements, unknowns)."""
        shape = self.shapes[name]
        if self.mesh.cells != unknowns.shape[-2]:
            unknowns = unknowns[..., self.mesh.element_of_cell, :]
        flat = unknowns.reshape(len(unknowns), -1, *unknowns.shape[-2:])
        values = self._weighted(flat, shape.swapaxes(-1, -2))
        return values.reshape(len(values), *unknowns.shape[1:-1], 5)

    @staticmethod
    def _weighted(rows: Array, matrices: Array) -> Array:
        """(designs, any, cells, m) times a matrix for each cell (1 or designs, cells, m, n)."""
        if len(matrices) > 1:
            return (rows.swapaxes(1, 2) @ matrices).swapaxes(1, 2)
        flat = rows.reshape(-1, *rows.shape[2:]).swapaxes(0, 1)
        return (flat @ matrices[0]).swapaxes(0, 1).reshape(*rows.shape[:3], -1)

    def _summed(self, cells: Array) -> Array:
        nodes = self.mesh.nodes
        return cells if self.mesh.cells == len(nodes) - 1 else np.add.reduceat(cells, nodes[:-1], axis=2)

    def _stacked(self, names: tuple[str, ...]) -> Array:
        shapes = np.broadcast_arrays(*(self._strain_shapes[name] for name in names))
        return np.concatenate(shapes, axis=2)[:, None]

    @kept
    def _products_of(self, pairs: tuple[tuple[str, str], ...]) -> Array:
        outer = np.concatenate(
            [self.shapes[a][..., None] * self.shapes[b][..., None, :] for a, b in pairs], axis=2
        )
        return ((outer + outer.swapaxes(-1, -2)) / 2).reshape(*outer.shape[:3], -1)
