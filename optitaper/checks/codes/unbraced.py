"""Each flange's unbraced lengths, and the shape of the moment diagram in each.

Only supports and braces bound a length, so stations, loads and the mesh have no part in it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import NODE_GAP, Mesh
from optitaper.analysis.mesh.quadrature import half_cell_peaks, interpolation
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID, Brace, Level, Structure

FLANGES = ("top", "bottom")
_BESIDE = 1e-8  # share of the member's length: how far to each side of a point a jump is looked for


@dataclass(frozen=True)
class Diagram:
    """The moments in each length, as (designs, combinations, lengths)."""

    largest: Array  # magnitude, never quite zero
    signed: Array  # (5, ...): at the start, the quarter points and the end; at a jump, the larger side

    @property
    def quarters(self) -> Array:
        """The magnitudes Ma, Mb and Mc over the largest, on a leading axis."""
        return np.abs(self.signed[1:4]) / self.largest


@dataclass(frozen=True, eq=False)
class UnbracedLengths:
    """Stretches that together cover the member, from its start to its end."""

    mesh: Mesh
    edges: Array  # (lengths + 1): the mesh edges that bound them, by index
    is_cantilever: Array  # one of its ends is not held
    is_held: Array  # all along, by a continuous brace
    is_bare: Array  # nothing restrains the member between its ends

    @staticmethod
    def of(beam: Beam, flange: str, *, partly: bool = False) -> "UnbracedLengths":
        """Between the places where the "top" or "bottom" flange is held.

        It is held by a rigid restraint against twist, by a rigid lateral one on that flange, and by
        rigid lateral ones at two levels. With `partly`, restraints that may or may not suffice count
        too: springs, and lateral ones at the centre or at a height on that flange's side of it.
        """
        return unbraced_lengths(beam.mesh, beam.structure, flange, partly)

    @property
    def bounds(self) -> Array:
        """The positions of `edges`."""
        return self.mesh.anchors[self.edges]

    @cached_property
    def of_cell(self) -> Array:
        """The number of the length that each cell belongs to."""
        return np.repeat(np.arange(len(self.edges) - 1), np.diff(self.edges))

    def greatest(self, of_cells: Array) -> Array:
        """From (..., cells, any) to (..., lengths)."""
        return np.maximum.reduceat(of_cells.max(axis=-1), self.edges[:-1], axis=-1)

    def on_cells(self, of_lengths: Array) -> Array:
        """From (..., lengths) to (..., cells, 1)."""
        return of_lengths[..., self.of_cell, None]

    def diagram(self, moment: Array) -> Diagram:
        """Of a field (designs, combinations, cells, 5)."""
        cells, weights = self._samples
        values = (np.take_along_axis(moment, cells[:, None, :, None], axis=2) * weights[:, None]).sum(axis=-1)
        before, after = np.moveaxis(values.reshape(*values.shape[:2], 2, 5, -1), (2, 3), (0, 1))
        signed = np.where(np.abs(before) > np.abs(after), before, after)
        return Diagram(self.greatest(half_cell_peaks(moment)) + 1e-100, signed)

    @cached_property
    def _samples(self) -> tuple[Array, Array]:
        """For each design, the cell of each point of a diagram and the weights of that cell's values."""
        edges, bounds = self.mesh.edges, self.bounds
        x = bounds[:-1] + np.linspace(0, 1, 5)[:, None] * np.diff(bounds)
        sides = x + _BESIDE * bounds[-1] * np.array([[1, -1, -1, -1, -1], [1, 1, 1, 1, -1]])[..., None]
        cells = np.array([np.searchsorted(each[1:-1], sides.ravel()) for each in edges])
        start, end = (np.take_along_axis(edges, cells + step, axis=1) for step in (0, 1))
        shares = (np.tile(x.ravel(), 2) - start) / (end - start)
        return cells, interpolation(np.clip(shares, 0, 1).ravel()).T.reshape(*cells.shape, 5)


def gradient_factor(beam: Beam, flange: str, moment: Array, formula: Callable[[Diagram], Array]) -> Array:
    """A factor such as Cb or C1 for each cell, as (designs, combinations, cells, 1).

    It is 1 in a cantilever and along a continuous brace. Where a restraint may or may not hold the
    flange, it is the lesser of the factors with and without all such restraints.
    """
    found = []
    for partly in (False, True):
        lengths = UnbracedLengths.of(beam, flange, partly=partly)
        factor = np.where(lengths.is_cantilever | lengths.is_held, 1.0, formula(lengths.diagram(moment)))
        found.append(lengths.on_cells(factor))
    return np.minimum(*found)


@kept
def unbraced_lengths(mesh: Mesh, structure: Structure, flange: str, partly: bool) -> UnbracedLengths:
    restraints = list(_restraints(structure))
    places = _places(structure, restraints)
    at: list[list[Brace]] = [[] for _ in places]
    along: list[list[Brace]] = [[] for _ in places[1:]]
    for restraint in restraints:
        first, last = (int(np.abs(places - x).argmin()) for x in (restraint.start, restraint.end))
        for acting in (*at[first : last + 1], *along[first:last]):
            acting.append(restraint)
    held, covered = (np.array([_holds(each, flange, partly) for each in where]) for where in (at, along))
    inner = np.flatnonzero(held[1:-1] & ~(covered[:-1] & covered[1:])) + 1
    kept = np.array([0, *inner, len(places) - 1])
    edges = np.array([mesh.edge_at(float(x)) for x in places[kept]])
    bare = (np.diff(kept) == 1) & np.array(
        [not any(r.lateral or r.twist for r in along[n]) for n in kept[:-1]]
    )
    return UnbracedLengths(mesh.bare(), edges, ~(held[kept[:-1]] & held[kept[1:]]), covered[kept[:-1]], bare)


def _restraints(structure: Structure) -> Iterator[Brace]:
    for support in structure.supports:
        lateral, twist = (support.stiffness.get(motion, 0.0) for motion in ("lateral", "twist"))
        yield Brace(support.at, support.at, support.level, lateral, twist)
    yield from structure.braces


def _places(structure: Structure, restraints: list[Brace]) -> Array:
    """The member's ends and the restraints' own. Those too close to get a node each count as one."""
    gap, places = NODE_GAP * structure.length, [0.0]
    for x in sorted(x for r in restraints if r.lateral or r.twist for x in (r.start, r.end)):
        if min(x - places[-1], structure.length - x) >= gap:
            places.append(x)
    return np.array([*places, structure.length])


def _holds(restraints: list[Brace], flange: str, partly: bool) -> bool:
    def counts(stiffness: float) -> bool:
        return stiffness > 0 if partly else stiffness == RIGID

    levels = {restraint.level for restraint in restraints if counts(restraint.lateral)}
    if flange in levels or any(counts(restraint.twist) for restraint in restraints):
        return True
    sides = {_side(level) for level in levels}
    return len(sides) > 1 or (partly and bool(sides & {0, _side(flange)}))


def _side(level: Level) -> int:
    """1 above the centre, −1 below it, and 0 on it."""
    return {"top": 1, "bottom": -1}.get(level, 0) if isinstance(level, str) else int(np.sign(level))
