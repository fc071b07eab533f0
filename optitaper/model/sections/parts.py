"""The pieces that sections are built from, with their moments of area down to any level.

Every formula is analytic and branches on real parts only, so that a complex step along the member
gives exact derivatives.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from optitaper.model.arrays import Array

Moments = tuple[Array, Array, Array]  # ∫dA, ∫y dA and ∫y² dA, about the member's straight line


def clamp(value: Array, low: Array | float, high: Array | float) -> Array:
    if not any(np.iscomplexobj(v) for v in (value, low, high)):
        return np.minimum(np.maximum(value, low), high)
    return np.where(np.real(value) < np.real(low), low, np.where(np.real(value) > np.real(high), high, value))


class Part(Protocol):
    def above(self, y: Array) -> Moments: ...

    def width_at(self, y: Array) -> Array: ...


@dataclass(frozen=True)
class Slab:
    """A rectangle between two levels."""

    top: Array
    bottom: Array
    width: Array

    def above(self, y: Array) -> Moments:
        top, cut = self.top, clamp(y, self.top, self.bottom)
        area = self.width * (cut - top)
        return area, area * (cut + top) / 2, area * (cut * (cut + top) + top * top) / 3

    def width_at(self, y: Array) -> Array:
        return self.width * ((self.top <= y) & (y <= self.bottom))


def plated_shear_area(top: Slab, web: Slab, bottom: Slab) -> Array:
    """I²/∫(S/t)² dA, for the shear that flows down each plate, and across the flanges toward the web."""
    plates = [(p.width, p.bottom - p.top, (p.top + p.bottom) / 2) for p in (top, web, bottom)]
    centroid = sum(b * t * y for b, t, y in plates) / sum(b * t for b, t, _ in plates)
    inertia = energy = above = np.zeros(())
    for width, height, level in plates:
        area, arm = width * height, centroid - level
        inertia = inertia + area * (arm**2 + height**2 / 12)
        # S runs from `above` to `below` along a parabola, which bulges by `bulge`.
        below, bulge = above + area * arm, area * height / 8
        straight = (above**2 + above * below + below**2) / 3
        down = (straight + 2 / 3 * bulge * (above + below) + 8 / 15 * bulge**2) * height / width
        energy, above = energy + down + height * arm**2 * (width - web.width) ** 3 / 12, below
    return inertia**2 / energy


@dataclass(frozen=True)
class Disc:
    """A disc, or with `sign` -1 a hole. `reach` is (-1, 1) for all of it and (-1, 0) for its upper half."""

    centre: Array
    radius: Array
    sign: float = 1.0
    reach: tuple[float, float] = (-1.0, 1.0)

    def above(self, y: Array) -> Moments:
        c, r = self.centre, self.radius
        cut = _unit_disc(clamp((y - c) / r, *self.reach))
        m0, m1, m2 = (
            self.sign * (a - b) for a, b in zip(cut, _unit_disc(np.array(self.reach[0])), strict=True)
        )
        return r**2 * m0, r**2 * (c * m0 + r * m1), r**2 * (c * c * m0 + 2 * c * r * m1 + r * r * m2)

    def width_at(self, y: Array) -> Array:
        s = (y - self.centre) / self.radius
        inside = (self.reach[0] <= s) & (s <= self.reach[1])
        return 2 * self.sign * self.radius * np.sqrt(np.maximum(1 - s * s, 0)) * inside


def _unit_disc(s: Array) -> Moments:
    """Antiderivatives of 2√(1 − s²) times 1, s and s²."""
    half, angle = np.sqrt(1 - s * s), np.arcsin(s)
    return s * half + angle, -2 / 3 * half**3, (angle - s * half * (1 - 2 * s * s)) / 4
