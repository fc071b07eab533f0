"""Joints, which move the holds of the members that meet at them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.fe.banded import solve_definite
from optitaper.analysis.fe.numbering import Numbering
from optitaper.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Joints:
    """Each member takes a few of their unknowns, as an element does."""

    numbering: Numbering
    links: Array  # (designs, 1, members, holds, slots): how far each unknown moves each hold
    free: Array  # (unknowns): the others stay at zero
    springs: Array  # (unknowns)

    @cached_property
    def moving(self) -> Array:
        """The `links` of the free unknowns."""
        return self.links * self.numbering.spread(self.free)[:, None]

    @property
    def diagonal(self) -> Array:
        """The springs, and a one for what is not free."""
        return np.where(self.free, self.springs, 1.0)

    def settlements(self, unknowns: Array) -> Array:
        """How far the holds move, as (..., members, holds)."""
        return (self.moving @ self.numbering.spread(unknowns)[..., None])[..., 0]

    def resisted(self, reactions: Array) -> Array:
        """The forces along every unknown that give the members these reactions (..., members, holds)."""
        return self.numbering.summed((reactions[..., None, :] @ self.links)[..., 0, :])

    def band(self, stiffness: Array) -> Array:
        """From the members' reactions per settlement (..., members, holds, holds)."""
        found = self.numbering.band(self.moving.swapaxes(-1, -2) @ stiffness @ self.moving)
        found[..., 0] += self.diagonal
        return found

    def solve(self, band: Array, loads: Array) -> Array:
        """The unknowns, which are NaN if rounding has made a mechanism of the frame."""
        bands = np.broadcast_to(band, (*loads.shape, band.shape[-1]))
        unknowns, definite = solve_definite(bands, loads * self.free)
        return np.where(definite[..., None], unknowns, np.nan)
