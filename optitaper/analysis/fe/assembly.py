"""Assembly of elements joined end to end, into band matrices."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from optitaper.analysis.fe.elements import Elements
from optitaper.analysis.fe.forms import Form, rows_of
from optitaper.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Chain:
    """Each element takes a run of the member's unknowns, which starts `stride` after the one before.

    `transform` (designs, elements, own unknowns, run), if any, takes that run to the element's own unknowns.
    `springs` (designs, unknowns), if any, act on the member's unknowns themselves.
    """

    elements: Elements
    stride: int
    transform: Array | None = None
    springs: Array | None = None

    @property
    def run(self) -> int:
        return self.elements.size if self.transform is None else int(self.transform.shape[-1])

    @cached_property
    def first(self) -> "Chain":
        return self.of_designs(slice(1))

    def of_designs(self, rows: slice) -> "Chain":
        """The chain of these designs alone."""
        transform, springs = rows_of(self.transform, rows), rows_of(self.springs, rows)
        return Chain(self.elements.of_designs(rows), self.stride, transform, springs)

    def released(self, columns: Array, springs: Array | None = None) -> "Chain":
        """With further unknowns, each of which belongs to one element.

        `columns` (designs, elements, own unknowns, new ones) tell how they move it: zero where there is
        none. `springs` (designs, elements, new ones) resist them. The chain must have no springs yet.
        """
        old = np.eye(self.run) if self.transform is None else self.transform
        batch = np.broadcast_shapes(old.shape[:-1], columns.shape[:-1])
        old, new = (np.broadcast_to(v, (*batch, v.shape[-1])) for v in (old, columns))
        transform = np.concatenate([old[..., : self.stride], new, old[..., self.stride :]], axis=-1)
        if springs is not None:
            springs = np.pad(springs, ((0, 0), (0, 1), (self.stride, 0))).reshape(len(springs), -1)
        return Chain(self.elements, self.stride + columns.shape[-1], transform, springs)

    def band(self, form: Form, used: Array | None = None) -> Array:
        """The lower band (designs, combinations, unknowns, width): entry [j, d] is row j + d of column j.

        It may be of the `used` unknowns alone.
        """
        return self._band(self._matrices(form), used)

    def stiffness_band(self, form: Form) -> Array:
        """As `band`, with a one on the diagonal for each unknown that nothing uses."""
        band = self.band(form)
        band[..., 0] += band[..., 0] == 0
        return band

    def used_band(self, form: Form, least: int) -> tuple[Array, Array]:
        """Which unknowns any design uses, and their `stiffness_band` with the chain's springs.

        All count as used if that would otherwise leave no more than `least`.
        """
        matrices = self._matrices(form)
        diagonal = self._overlapped(matrices.diagonal(axis1=-2, axis2=-1))
        if self.springs is not None:
            diagonal = diagonal + self.springs[:, None]
        used = diagonal.any(axis=(0, 1))
        used |= used.sum() <= least
        band = self._band(matrices, used)
        band[..., 0] = (diagonal + (diagonal == 0))[..., used]
        return used, band

    def _matrices(self, form: Form) -> Array:
        matrices = self.elements.matrices(form)
        if self.transform is None:
            return matrices
        return self.transform[:, None].swapaxes(-1, -2) @ matrices @ self.transform[:, None]

    def _band(self, matrices: Array, used: Array | None) -> Array:
        batch, count = matrices.shape[:2], matrices.shape[2]
        used = np.ones((count + 1) * self.stride, dtype=bool) if used is None else used
        flat = np.concatenate([matrices.reshape(*batch, -1), np.zeros((*batch, 1))], axis=-1)
        after, before = _places(self.stride, self.run, used.tobytes())
        band = flat.take(after, axis=-1)
        band += flat.take(before, axis=-1)
        return band

    def vector(self, name: str, weights: Array) -> Array:
        """The sum of weight × field, for each unknown."""
        vectors = self.elements.vectors(name, weights)[..., None]
        if self.transform is not None:
            vectors = self.transform[:, None].swapaxes(-1, -2) @ vectors
        return self._overlapped(vectors[..., 0])

    def fields(self, names: Iterable[str], vectors: Array) -> dict[str, Array]:
        """Fields (designs, combinations, modes, cells, 5) from vectors (..., modes, unknowns)."""
        runs = vectors.reshape(*vectors.shape[:-1], -1, self.stride)
        shared = self.run - self.stride
        unknowns = np.concatenate([runs[..., :-1, :], runs[..., 1:, :shared]], axis=-1)
        if self.transform is not None:
            unknowns = (self.transform[:, None, None] @ unknowns[..., None])[..., 0]
        return self.elements.fields(names, unknowns)

    def _overlapped(self, rows: Array) -> Array:
        """Add (designs, combinations, elements, run) up into (..., unknowns)."""
        designs, combinations, count, size = rows.shape
        total = np.zeros((designs, combinations, count + 1, self.stride))
        total[:, :, :-1] = rows[..., : self.stride]
        total[:, :, 1:, : size - self.stride] += rows[..., self.stride :]
        return total.reshape(designs, combinations, -1)


@lru_cache(maxsize=16)
def _places(stride: int, run: int, used: bytes) -> Array:
    """Where each entry of a band lies among the elements' matrices, or −1: (2, used unknowns, width).

    First for the element that starts at its column's node, then for the one that ends there.
    """
    columns = np.flatnonzero(np.frombuffer(used, dtype=bool))[:, None]
    rows = np.append(columns, np.full(run, len(used) + run))[
        np.arange(len(columns))[:, None] + np.arange(run)
    ]
    elements = columns // stride - np.arange(2)[:, None, None]
    row, column = rows - elements * stride, columns - elements * stride
    inside = (row < run) & (elements >= 0) & (elements < len(used) // stride - 1)
    places = np.where(inside, (elements * run + row) * run + column, -1)
    return np.ascontiguousarray(places[..., inside.any(axis=(0, 1))])
