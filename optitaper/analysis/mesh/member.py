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

# Of two key positions closer than this share of the length, only the more important gets a node. A brace
# without its own node acts at the nearest one: two braces so close do not clamp a member.
NODE_GAP = 1e-3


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
        """The number of the nearest shared node."""
        return int(np.fmin(np.abs(self.anchors[self.nodes] - x), np.inf).argmin())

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
        """Meshes with further edges at `breaks` (designs, ascending positions), and nodes where they fit.

        Designs whose breaks fall alike share a mesh: this gives each group's rows with it.
        Designs that hardly differ can be kept `together`, in the cells of the first.
        """
        some, gap = breaks[: 1 if together else None], NODE_GAP * self.spans[0]
        slots = np.clip(np.searchsorted(self.edges[0], some), 1, self.cells)
        room = np.abs(some[..., None] - self.edges[0, self.nodes]).min(axis=-1) >= gap
        kinds = np.hstack([slots, room & (np.diff(some, prepend=0.0) >= gap)])
        alike = kinds, np.zeros(len(breaks), dtype=int)
        patterns, groups = alike if together else np.unique(kinds, axis=0, return_inverse=True)
        for number, (pattern, is_node) in enumerate(patterns.reshape(len(patterns), 2, -1)):
            rows, new = np.flatnonzero(groups == number), pattern + np.arange(len(pattern))
            old = np.delete(np.arange(self.cells + 1 + len(new)), new)
            anchors, edges = np.full(len(old) + len(new), np.nan), np.empty((len(rows), len(old) + len(new)))
            anchors[old], edges[:, old], edges[:, new] = (
                self.anchors,
                self.edges[rows % len(self.edges)],
                breaks[rows],
            )
            yield rows, Mesh(edges, anchors, np.sort(np.append(old[self.nodes], new[is_node == 1])))
