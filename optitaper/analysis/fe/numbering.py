"""Which of a structure's unknowns each element takes, and sums over the elements."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from optitaper.model.arrays import Array

NONE = -1  # in place of an unknown's number, where an element has fewer than the others


@dataclass(frozen=True, eq=False)
class Numbering:
    table: Array  # (elements, slots)
    size: int

    def spread(self, vectors: Array) -> Array:
        """(..., unknowns) as (..., elements, slots). The value in a slot that is `NONE` means nothing."""
        return vectors.take(self.table, axis=-1)

    def summed(self, rows: Array) -> Array:
        """(..., elements, slots) added up into (..., unknowns)."""
        return _gathered(rows.reshape(*rows.shape[:-2], -1), self._entries)

    def band(self, matrices: Array, used: Array | None = None) -> Array:
        """(..., elements, slots, slots) added up into a lower band, of all unknowns or of the `used` ones.

        That is (..., unknowns, width), where entry [j, d] is row j + d of column j.
        """
        used = np.ones(self.size, dtype=bool) if used is None else used
        return _gathered(matrices.reshape(*matrices.shape[:-3], -1), _band_entries(self, used.tobytes()))

    @cached_property
    def layers(self) -> Array:
        """For each slot, how many earlier elements take its unknown. Within a layer nothing overlaps."""
        order = np.argsort(self.table, axis=None, kind="stable")
        ascending, found = self.table.ravel()[order], np.empty(self.table.size, dtype=int)
        found[order] = np.arange(len(order)) - np.searchsorted(ascending, ascending)
        return found.reshape(self.table.shape) * (self.table != NONE)

    @cached_property
    def _entries(self) -> Array:
        found, taken = np.full((self.layers.max() + 1, self.size), NONE), self.table != NONE
        found[self.layers[taken], self.table[taken]] = np.flatnonzero(taken)
        return found


@lru_cache(maxsize=16)
def _band_entries(numbering: Numbering, used: bytes) -> Array:
    """Where each entry of a band lies among the elements' matrices, as (layers, used unknowns, width)."""
    is_used = np.frombuffer(used, dtype=bool)
    ranks = np.append(np.where(is_used, is_used.cumsum() - 1, NONE), NONE)[numbering.table]
    lower = (ranks[:, :, None] >= ranks[:, None]) & (ranks[:, None] != NONE)
    element, row, column = np.nonzero(lower)
    first, offset = ranks[element, column], ranks[element, row] - ranks[element, column]
    found = np.full((numbering.layers.max() + 1, is_used.sum(), offset.max() + 1), NONE)
    found[numbering.layers[element, column], first, offset] = np.flatnonzero(lower)
    return found


def _gathered(values: Array, entries: Array) -> Array:
    """The sum over the layers of these entries of the last axis."""
    padded = np.concatenate([values, np.zeros((*values.shape[:-1], 1))], axis=-1)
    total = padded.take(entries[0], axis=-1)
    for layer in entries[1:]:
        total += padded.take(layer, axis=-1)
    return total


@lru_cache(maxsize=32)
def in_a_row(elements: int, stride: int, slots: int) -> Numbering:
    """Elements end to end: each takes a run of unknowns that starts `stride` after the one before."""
    return Numbering(stride * np.arange(elements)[:, None] + np.arange(slots), (elements + 1) * stride)


def in_narrow_order(table: Array) -> tuple[Numbering, Array]:
    """A table's unknowns in Cuthill and McKee's order, which keeps the band narrow, and each one's place.

    SciPy has it too, but importing its sparse matrices would add a twentieth to the time of a check.
    """
    neighbours: dict[int, set[int]] = defaultdict(set)
    for own in (row[row != NONE].tolist() for row in table):
        for unknown in own:
            neighbours[unknown].update(own)
    order: list[int] = []
    left = sorted(neighbours, key=lambda unknown: len(neighbours[unknown]))
    for number in range(len(left)):
        near = neighbours[order[number] if number < len(order) else left[0]]
        order, left = order + [n for n in left if n in near], [n for n in left if n not in near]
    places = np.argsort(order)
    return Numbering(np.append(places, NONE)[table], len(order)), places
