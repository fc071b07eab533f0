"""The rules of a design code, and their peaks between the mesh points, also where a resistance jumps."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from optitaper.analysis.mesh.quadrature import POINTS, by_cell, by_point, peaks_by_point, shares_at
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

    @cached_property
    def peaks(self) -> tuple[Array, Array, Array]:
        """The code's utilisation at every place in a cell where it may be greatest: (..., cells, places).

        With it come each place's share of the cell, and the nearest point on the same side of any jump.
        """
        if not self.is_local:
            points = self.at_points()
            return points, np.zeros(points.shape), np.zeros(points.shape, dtype=int)
        each = [self.utilisation, *(r.utilisation for r in self.reliefs), *(r.limit for r in self.reliefs)]
        fields, shape = by_point(each)
        ways, limits = fields[: 1 + len(self.reliefs)], fields[1 + len(self.reliefs) :]
        value, share, point = (by_cell(found, shape) for found in _peaks(ways, limits))
        return value, share, point


Topics = Mapping[str, Callable[[], Iterable[Rule]]]  # groups of rules, each worked out only if it is called


def _peaks(ways: Array, limits: Array) -> tuple[Array, Array, Array]:
    """As (places, cells). `ways` (any, 5, cells) are the utilisation, then those of the reliefs."""
    tops, offsets = _smooth_peaks(ways)
    values, offset, points, holds = tops[0], offsets[0], ways[0], limits <= 1
    for whole, top, at, kinder in zip(holds, tops[1:], offsets[1:], ways[1:], strict=True):
        better = whole[0:3:2] & whole[1::2] & whole[2::2] & (top < values)
        values, offset = np.where(better, top, values), np.where(better, at, offset)
        points = np.where(whole, np.minimum(points, kinder), points)
    shares = shares_at(offset)
    nearest = np.searchsorted((POINTS[1:] + POINTS[:-1]) / 2, shares)
    if not len(limits):
        return values, shares, nearest
    # Where a relief ends, the peak is at a point or just beyond that end.
    ends = holds[:, 1:] != holds[:, :-1]
    relief, gap, cell = np.unravel_index(np.flatnonzero(ends), ends.shape)
    shape = 7 + (4 * len(limits) if len(cell) else 0), values.shape[1]
    value, share, point = np.zeros(shape), np.zeros(shape), np.zeros(shape, dtype=int)
    value[:2], share[:2], point[:2] = values, shares, nearest
    value[2:7], share[2:7], point[2:7] = points, POINTS[:, None], np.arange(5)[:, None]
    if len(cell):
        value[gap // 2, cell], there = 0.0, (7 + 4 * relief + gap, cell)
        value[there], share[there], point[there] = _beyond_reliefs(ways, limits, relief, gap, cell)
    return value, share, point


def _smooth_peaks(values: Array) -> tuple[Array, Array]:
    finite = np.isfinite(values)
    if finite.all():
        return peaks_by_point(values)
    peaks, offsets = peaks_by_point(np.where(finite, values, 0.0))
    return peaks + np.where(finite, 0.0, values).max(axis=-2, keepdims=True), offsets


def _beyond_reliefs(
    ways: Array, limits: Array, relief: Array, gap: Array, cell: Array
) -> tuple[Array, Array, Array]:
    """The utilisation just beyond the places where a `relief` ends, in a `gap` between a `cell`'s points."""
    rise = limits[relief, gap + 1, cell] - limits[relief, gap, cell]
    share = (1 - limits[relief, gap, cell]) / rise

    def there(values: Array) -> Array:
        before, after = values[:, gap, cell], values[:, gap + 1, cell]
        with np.errstate(invalid="ignore"):
            between = before + share * (after - before)
        return np.where(np.isnan(between), np.maximum(before, after), between)

    # Reliefs that share this limit end here too.
    each = there(ways)
    others = np.where(there(limits) < 1 - 1e-12, each[1:], np.inf).min(axis=0)
    return np.minimum(each[0], others), POINTS[gap] + share * np.diff(POINTS)[gap], gap + (rise > 0)
