"""The cells of any number of members, on one axis. Sums along it stop at each member's end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from optitaper.analysis.mesh import quadrature
from optitaper.model.arrays import Array

SAME_POINT = 1e-9  # share of the length


@dataclass(frozen=True, eq=False)
class Cells:
    """Each member has its own edges, which are one more than its cells and are measured from its start."""

    edges: Array  # (1 or designs, cells + members)
    starts: tuple[int, ...] = field(default=(0,), kw_only=True)  # each member's first cell

    @staticmethod
    def joined(members: Sequence[Cells]) -> Cells:
        rows = max(len(each.edges) for each in members)
        edges = np.hstack([np.broadcast_to(each.edges, (rows, each.cells + 1)) for each in members])
        return Cells(edges, starts=tuple(accumulate((each.cells for each in members[:-1]), initial=0)))

    @property
    def cells(self) -> int:
        return self.edges.shape[1] - len(self.starts)

    @cached_property
    def members(self) -> list[slice]:
        """The cells of each."""
        return [slice(*pair) for pair in pairwise((*self.starts, self.cells))]

    @cached_property
    def member_of_cell(self) -> Array:
        return np.searchsorted(self.starts, np.arange(self.cells), side="right") - 1

    @cached_property
    def end_edges(self) -> Array:
        """Each member's first edge and its last, as (members, 2)."""
        return np.array([(own.start + n, own.stop + n) for n, own in enumerate(self.members)])

    @cached_property
    def spans(self) -> Array:
        """The length of each member."""
        return self.edges[0, self.end_edges[:, 1]]

    @cached_property
    def _opening(self) -> Array | slice:
        """The edge at which each cell begins."""
        return np.arange(self.cells) + self.member_of_cell if len(self.starts) > 1 else slice(self.cells)

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.edges)[:, None, self._opening, None]

    @cached_property
    def x(self) -> Array:
        return self.edges[:, None, self._opening, None] + self.lengths * quadrature.POINTS

    @cached_property
    def weights(self) -> Array:
        return self.lengths * quadrature.WEIGHTS

    def along(self, values: Array) -> Array:
        """A value for each member (..., members), as a field that is constant along it."""
        return (values[..., self.member_of_cell] if len(self.starts) > 1 else values)[..., None]

    @cached_property
    def _sides(self) -> Array:
        """The point before each edge and the point after it, counted along the axis. An end has one side."""
        cell = np.arange(self.edges.shape[1])
        cell -= np.searchsorted(self.end_edges[:, 1], cell)
        before, after = found = 5 * cell + np.array([[-1], [0]])
        before[self.end_edges[:, 0]] += 1
        after[self.end_edges[:, 1]] -= 1
        return found

    def beside(self, edges: Array) -> tuple[Array, Array]:
        """The cell and the point that lie on each of these edges, from the right where there is one."""
        return np.divmod(self._sides[1, edges], 5)

    def on_edges(self, values: Array) -> Array:
        """A field at every edge, as (..., edges): at a step, the mean of both sides."""
        points = values.reshape(*values.shape[:-2], -1)
        return (points.take(self._sides[0], axis=-1) + points.take(self._sides[1], axis=-1)) / 2

    def integral(self, values: Array) -> Array:
        """Over all members."""
        return (values * self.weights).sum(axis=(-2, -1))

    def integrals(self, values: Array) -> Array:
        """Over each member, as (..., members)."""
        weighted = values * self.weights
        return np.add.reduceat(weighted.reshape(*weighted.shape[:-2], -1), 5 * np.array(self.starts), axis=-1)

    def cumulative(self, values: Array, jumps: Array | None = None) -> Array:
        """The integral from the member's start, plus any jumps (..., edges) at the edges passed."""
        inside = quadrature.times(values, quadrature.INTEGRATE) * self.lengths
        totals = inside[..., 4]
        steps = totals if jumps is None else totals + jumps[..., self._opening]
        # One running sum would leave a stiff member with the rounding errors of a flexible one.
        sums = np.concatenate([steps[..., own].cumsum(axis=-1) for own in self.members], axis=-1)
        return inside + (sums - totals)[..., None]

    def at_ends(self, values: Array) -> Array:
        """A field at each member's end, as (..., members)."""
        return values[..., [own.stop - 1 for own in self.members], 4]

    def rate(self, values: Array) -> Array:
        """The derivative along the member."""
        lengths = np.maximum(self.lengths, SAME_POINT * self.along(self.spans))
        return quadrature.times(values - values[..., :1], quadrature.DIFFERENTIATE) / lengths
