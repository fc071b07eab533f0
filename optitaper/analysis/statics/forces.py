"""Internal forces, and the reactions and movements that go with them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from optitaper.model.arrays import Array


@dataclass(frozen=True)
class Forces:
    """Internal forces at every point. They add and scale."""

    axial: Array  # tension
    shear: Array  # dM/dx in a uniform member
    moment: Array  # sagging, about the centroid
    reactions: Array  # (designs, combinations, Statics.holds), signed as loads are
    joints: Array | None = None  # how any joints move: (designs, combinations, their unknowns)

    def __add__(self, other: Forces) -> Forces:
        return Forces(
            self.axial + other.axial,
            self.shear + other.shear,
            self.moment + other.moment,
            self.reactions + other.reactions,
            other.joints if self.joints is None else self.joints + other.joints,
        )

    def times(self, factor: Array | float) -> Forces:
        """`factor` is a number or (designs, combinations)."""
        each = np.asarray(factor)[..., None]
        field, joints = each[..., None], None if self.joints is None else self.joints * each
        return Forces(
            self.axial * field, self.shear * field, self.moment * field, self.reactions * each, joints
        )
