"""The rules of a design code, and their peaks between the mesh points, also where a resistance jumps."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from optitaper.analysis.mesh.quadrature import POINTS, half_cell_peaks
from optitaper.model.arrays import Array

Values = Mapping[str, tuple[Array | float, str]]  # name: (value in SI units, its kind of quantity)


@dataclass(frozen=True)
class Relief:
    """A kinder `utilisation` that may be used wherever `limit` is at most 1, as for a compact section."""

    limit: Array
    utilisation: Array | float


@dataclass(frozen=True)
class Rule:
    """Demand over resistance, zero or more.

    A local rule's arrays broadcast to (designs, combinations, cells, 5), and are continuous within a
    cell. A rule for the whole member has a utilisation of (designs, combinations, 1, 1), and no position.
    `utilisation` holds everywhere; each point takes the least of it and of the reliefs that apply there.
    """

    clause: str
    title: str
    utilisation: Array
    values: Values = field(default_factory=dict)
    reliefs: tuple[Relief, ...] = ()

    @property
    def is_local(self) -> bool:
        return self.utilisation.shape[-1] > 1

    def at_points(self) -> Array:
        """The code's own utilisation, with its jumps."""
        least = self.utilisation
        for relief in self.reliefs:
            least = np.where(relief.limit <= 1, np.minimum(least, relief.utilisation), least)
        return least

    def peaks(self) -> tuple[Array, Array, Array]:
        """The code's utilisation at every place in a cell where it may be greatest: (..., cells, places).

        With it come each place's share of the cell, and the nearest point on the same side of any jump.
        """
        points = self.at_points()
        if not self.is_local:
            return points, np.zeros(points.shape), np.zeros(points.shape, dtype=int)
        values, shares = _smooth_peaks(self.utilisation + np.zeros_like(points))
        if not self.reliefs:
            return values, shares, _nearest_point(shares)
        limits = np.stack([r.limit + np.zeros_like(points) for r in self.reliefs])
        kinder = np.stack([r.utilisation + np.zeros_like(points) for r in self.reliefs])
        holds = limits <= 1
        for whole, utilisation in zip(holds, kinder, strict=True):
            top, at = _smooth_peaks(utilisation)
            better = np.stack([whole[..., :3].all(-1), whole[..., 2:].all(-1)], axis=-1) & (top < values)
            values, shares = np.where(better, top, values), np.where(better, at, shares)
        # Where a relief ends, the peak is at a point or just beyond that end.
        ends = holds[..., 1:] != holds[..., :-1]
        mixed = ends.any(axis=0).reshape(*points.shape[:-1], 2, 2).any(axis=-1)
        found = [(np.where(mixed, 0.0, values), shares, _nearest_point(shares))]
        found.append((points, POINTS + np.zeros_like(points), np.arange(5) + np.zeros(points.shape, int)))
        for index in np.flatnonzero(ends.reshape(len(ends), -1).any(axis=1)):
            found.append(_beyond_relief(self.utilisation, limits, kinder, ends[index], int(index)))
        value, share, point = (np.concatenate(each, axis=-1) for each in zip(*found, strict=True))
        return value, share, point


def _smooth_peaks(values: Array) -> tuple[Array, Array]:
    finite = np.isfinite(values)
    if finite.all():
        return half_cell_peaks(values)
    peaks, shares = half_cell_peaks(np.where(finite, values, 0.0))
    return peaks + np.where(finite, 0.0, values).max(axis=-1, keepdims=True), shares


def _nearest_point(shares: Array) -> Array:
    return np.searchsorted((POINTS[1:] + POINTS[:-1]) / 2, shares)


def _beyond_relief(
    utilisation: Array, limits: Array, kinder: Array, ends: Array, index: int
) -> tuple[Array, Array, Array]:
    """The utilisation just beyond the places where one relief ends, between each two points."""
    rise = np.diff(limits[index])
    share = np.where(ends, (1 - limits[index][..., :-1]) / np.where(ends, rise, 1.0), 0.0)

    def there(values: Array) -> Array:
        with np.errstate(invalid="ignore"):
            between = values[..., :-1] + share * np.diff(values)
        return np.where(np.isnan(between), np.maximum(values[..., :-1], values[..., 1:]), between)

    # Reliefs that share this limit end here too.
    others = np.where(there(limits) < 1 - 1e-12, there(kinder), np.inf).min(axis=0)
    value = np.where(ends, np.minimum(there(utilisation), others), 0.0)
    return value, POINTS[:-1] + share * np.diff(POINTS), np.arange(4) + (rise > 0)
