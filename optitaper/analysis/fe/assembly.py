"""Elements joined by a numbering, and their band matrices."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from optitaper.analysis.fe.forms import Form, rows_of
from optitaper.analysis.fe.numbering import Numbering, in_a_row
from optitaper.analysis.mesh.cells import Cells
from optitaper.analysis.mesh.quadrature import times_by_cell
from optitaper.model.arrays import Array


class ElementSet(Protocol):
    """Elements that each have `size` unknowns: cubics between nodes, or whole members."""

    @property
    def mesh(self) -> Cells: ...

    @property
    def count(self) -> int: ...

    @property
    def size(self) -> int: ...

    def of_designs(self, rows: slice) -> ElementSet: ...

    def under(self, combinations: slice) -> ElementSet: ...

    def matrices(self, form: Form) -> Array:
        """The matrices of a form, as (designs, combinations, elements, unknowns, unknowns)."""

    def vectors(self, name: str, weights: Array) -> Array:
        """The sum of weight × field for each unknown, as (designs, combinations, elements, unknowns)."""

    def fields(self, unknowns: Array, names: Iterable[str] | None = None) -> Mapping[str, Array]:
        """These or all, as (designs, combinations, modes, cells, 5), from (..., elements, unknowns)."""


@dataclass(frozen=True, eq=False)
class Assembly:
    """`transform` (designs, elements, own unknowns, slots), if any, takes an element's slots to its unknowns.

    `springs` (designs, unknowns), if any, act on the structure's unknowns themselves.
    """

    elements: ElementSet
    numbering: Numbering
    transform: Array | None = None
    springs: Array | None = None

    @cached_property
    def first(self) -> Assembly:
        return self.of_designs(slice(1))

    def of_designs(self, rows: slice) -> Assembly:
        transform, springs = rows_of(self.transform, rows), rows_of(self.springs, rows)
        return Assembly(self.elements.of_designs(rows), self.numbering, transform, springs)

    def under(self, combinations: slice) -> Assembly:
        elements = self.elements.under(combinations)
        same = elements is self.elements
        return self if same else Assembly(elements, self.numbering, self.transform, self.springs)

    def band(self, form: Form, used: Array | None = None) -> Array:
        """As `Numbering.band`."""
        return self.numbering.band(self._matrices(form), used)

    def stiffness_band(self, form: Form, least: int | None = None) -> tuple[Array, Array]:
        """Which unknowns it is of, and the band with the springs. What nothing uses has 1 on the diagonal.

        Those that no design uses are left out, if that leaves more than `least`.
        """
        matrices = self._matrices(form)
        diagonal = self.numbering.summed(matrices.diagonal(axis1=-2, axis2=-1))
        if self.springs is not None:
            diagonal = diagonal + self.springs[:, None]
        used = np.asarray(diagonal.any(axis=(0, 1)))
        used |= least is None or used.sum() <= least
        band = self.numbering.band(matrices, used)
        band[..., 0] = (diagonal + (diagonal == 0))[..., used]
        return used, band

    def _matrices(self, form: Form) -> Array:
        matrices = self.elements.matrices(form)
        if self.transform is None:
            return matrices
        return self.transform[:, None].swapaxes(-1, -2) @ matrices @ self.transform[:, None]

    def vector(self, name: str, weights: Array) -> Array:
        """The sum of weight × field, for each unknown."""
        vectors = self.elements.vectors(name, weights)
        if self.transform is not None:
            vectors = (self.transform[:, None].swapaxes(-1, -2) @ vectors[..., None])[..., 0]
        return self.numbering.summed(vectors)

    def fields(self, vectors: Array, names: Iterable[str] | None = None) -> Mapping[str, Array]:
        """As `ElementSet.fields`, from vectors (designs, combinations, modes, unknowns)."""
        unknowns = self.numbering.spread(vectors)
        if self.transform is not None:
            flat = unknowns.reshape(len(unknowns), -1, *unknowns.shape[-2:])
            own = times_by_cell(flat, self.transform.swapaxes(-1, -2))
            unknowns = own.reshape(len(own), *unknowns.shape[1:-1], -1)
        return self.elements.fields(unknowns, names)


def chained(
    elements: ElementSet, stride: int, transform: Array | None = None, springs: Array | None = None
) -> Assembly:
    """Elements end to end: see `in_a_row`."""
    slots = elements.size if transform is None else transform.shape[-1]
    return Assembly(elements, in_a_row(elements.count, stride, slots), transform, springs)


def released(chain: Assembly, columns: Array, springs: Array | None = None) -> Assembly:
    """A chain with further unknowns, each of which belongs to one element.

    `columns` (designs, elements, own unknowns, new ones) tell how they move it: zero where there is
    none. `springs` (designs, elements, new ones) resist them. The chain must have no springs yet.
    """
    stride = chain.numbering.size // (chain.elements.count + 1)
    old = np.eye(chain.elements.size) if chain.transform is None else chain.transform
    batch = np.broadcast_shapes(old.shape[:-1], columns.shape[:-1])
    old, new = (np.broadcast_to(v, (*batch, v.shape[-1])) for v in (old, columns))
    transform = np.concatenate([old[..., :stride], new, old[..., stride:]], axis=-1)
    if springs is not None:
        springs = np.pad(springs, ((0, 0), (0, 1), (stride, 0))).reshape(len(springs), -1)
    return chained(chain.elements, stride + columns.shape[-1], transform, springs)
