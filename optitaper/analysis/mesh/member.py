"""Cells and elements along one member, and places on it.

Cells break at every station, support, brace and load, so every field is smooth within a cell. Elements
are runs of cells between well-separated nodes, so positions that nearly coincide make no sliver element.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh import quadrature
from optitaper.analysis.mesh.cells import Cells
from optitaper.model.arrays import Array


@dataclass(frozen=True, eq=False)
class Mesh(Cells):
    anchors: Array  # (cells + 1): where the edges that all designs share were made, and NaN for the others
    nodes: Array  # the edges that are nodes, by index

    @cached_property
    def element_of_cell(self) -> Array:
        return np.repeat(np.arange(len(self.nodes) - 1), np.diff(self.nodes))

    @cached_property
    def end_points(self) -> Array:
        """The first and the last point of each element, counted along the member: (elements, 2)."""
        return 5 * np.column_stack([self.nodes[:-1], self.nodes[1:]]) - [0, 1]

    def bare(self) -> Mesh:
        """A copy that keeps nothing, for what is kept with this mesh to hold."""
        return Mesh(self.edges, self.anchors, self.nodes)

    @kept
    def edge_at(self, x: float) -> int:
        """The index of the nearest shared edge."""
        return int(np.fmin(np.abs(self.anchors - x), np.inf).argmin())

    @kept
    def node_at(self, x: float) -> int:
        """The number of the nearest node."""
        return int(np.abs(self.anchors[self.nodes] - x).argmin())

    def between(self, start: float, end: float) -> Array:
        """Which cells lie between two shared edges, as (cells, 1)."""
        cells = np.arange(self.cells)[:, None]
        return (self.edge_at(start) <= cells) & (cells < self.edge_at(end))

    def spike(self, x: float, *, before: bool = False) -> Array:
        """A field (cells, 5) that falls from 1 at a shared edge to 0 across the cell after or before."""
        edge, field = self.edge_at(x), np.zeros((self.cells, 5))
        before = before or edge == self.cells
        field[edge - before] = quadrature.POINTS if before else 1 - quadrature.POINTS
        return field

    def peak(self, values: Array, *, smooth: bool = True) -> tuple[Array, Array]:
        """The largest magnitude of (designs, combinations, ..., cells, 5), and where it is.

        Values that kink or jump inside cells are not `smooth`: they are taken at the points alone.
        """
        if smooth:
            peaks, offsets = quadrature.peaks_by_point(values.reshape(-1, 5).T)
            peaks, shares = (
                quadrature.by_cell(v, values.shape) for v in (peaks, quadrature.shares_at(offsets))
            )
        else:
            peaks, shares = np.abs(values), np.broadcast_to(quadrature.POINTS, values.shape)
        return self.locate(peaks, shares)[:2]

    def locate(self, peaks: Array, shares: Array) -> tuple[Array, Array, Array]:
        """The largest of `peaks` (designs, combinations, ..., cells, places), its position and flat index.

        `shares` tells where in its cell each place lies.
        """
        flat = peaks.reshape(*peaks.shape[:2], -1)
        largest = flat.max(axis=-1, keepdims=True)
        # Of equal peaks take the first, whatever their last bits.
        best = (flat >= largest * (1 - 1e-10)).argmax(axis=-1, keepdims=True)
        cell = best[..., 0] // peaks.shape[-1] % self.cells
        share = np.take_along_axis(shares.reshape(flat.shape), best, axis=-1)[..., 0]
        rows = np.arange(len(self.edges))[:, None]
        start, end = self.edges[rows, cell], self.edges[rows, cell + 1]
        return largest[..., 0], start + share * (end - start), best[..., 0]

    def split_at(self, breaks: Array, *, together: bool = False) -> Iterator[tuple[Array, Mesh]]:
        """Meshes with further cell edges at `breaks` (designs, ascending positions), and the same nodes.

        Designs whose breaks fall in the same cells share a mesh: this gives each group's rows with it.
        Designs that hardly differ can be kept `together`, in the cells of the first.
        """
        slots = np.clip(np.searchsorted(self.edges[0], breaks), 1, self.cells)
        alike = slots[:1], np.zeros(len(slots), dtype=int)
        patterns, groups = alike if together else np.unique(slots, axis=0, return_inverse=True)
        for number, pattern in enumerate(patterns):
            rows = np.flatnonzero(groups == number)
            anchors = np.insert(self.anchors, pattern, np.nan)
            edges = np.insert(
                np.broadcast_to(self.edges, (len(breaks), self.cells + 1))[rows], pattern, 0, axis=1
            )
            edges[:, np.isnan(anchors)] = breaks[rows]
            yield rows, Mesh(edges, anchors, np.flatnonzero(~np.isnan(anchors))[self.nodes])
