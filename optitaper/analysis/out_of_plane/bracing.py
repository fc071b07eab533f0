"""Which elements the rigid continuous braces hold, and along what lines."""

import math
from collections.abc import Callable

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import Mesh
from optitaper.model.arrays import Array
from optitaper.model.structure import Brace, Level

CENTRAL = ("centroid", "shear_centre", 0.0)
_DISTINCT_LEVELS = 0.05  # share of the depth between two rigid continuous braces that stop twist together


def spans_elements(mesh: Mesh, brace: Brace) -> bool:
    return mesh.node_at(brace.end) > mesh.node_at(brace.start)


def at_ends(mesh: Mesh, values: Array) -> Array:
    """A field at both ends of every element, as (designs, elements, 2)."""
    return values.reshape(len(values), -1).take(mesh.end_points, axis=1)


def touching(elements: Array) -> Array:
    """The element ends (elements, 2) that touch these elements."""
    padded = np.concatenate([[False], elements, [False]])
    return np.stack([elements | padded[:-2], elements | padded[2:]], axis=-1)


class Bracing:
    """Each mask has one entry for each element.

    An element is `held` along one of the `lines`, `doubly` held if also along one of the `second_lines`,
    and stopped from twisting at any of the levels in `twists`.
    """

    def __init__(self, beam: Beam) -> None:
        self.mesh = mesh = beam.mesh
        self._slope = beam.slope
        self.held, self.doubly, self.off_centre, self.untwisted = np.zeros((4, len(mesh.nodes) - 1), bool)
        self.lines: dict[Level, Array] = {}
        self.second_lines: dict[Level, Array] = {}
        self.twists: dict[Level, Array] = {}
        for brace in beam.structure.braces:
            if math.inf in (brace.lateral, brace.twist) and spans_elements(mesh, brace):
                self._add(beam, brace)
        self.is_present = bool(self.lines or self.twists)

    def _add(self, beam: Beam, brace: Brace) -> None:
        mesh, section, level = self.mesh, beam.section, brace.level
        covered = np.zeros_like(self.held)
        covered[mesh.node_at(brace.start) : mesh.node_at(brace.end)] = True
        if brace.twist == math.inf:
            self.twists[level] = self.twists.get(level, False) | covered
            self.untwisted |= covered
        if brace.lateral != math.inf:
            return
        if (covered & self.held).any():
            gap = np.abs(at_ends(mesh, section.level(level)) - self.along(section.level)[0])
            apart = (gap > _DISTINCT_LEVELS * at_ends(mesh, section.depth)).all(axis=(0, 2))
            second = covered & self.held & apart & ~self.doubly
            self.second_lines[level] = self.second_lines.get(level, False) | second
            self.doubly |= second
            self.untwisted |= second
        new = covered & ~self.held
        self.lines[level] = self.lines.get(level, False) | new
        self.off_centre |= new & (level not in CENTRAL)
        self.held |= covered

    def along(self, field: Callable[[Level], Array]) -> tuple[Array, Array]:
        """A field of the line that holds each element, and its rate, as (designs, elements, 2 ends).

        Each side of a kink follows its own line. A free neighbour follows the brace.
        """
        value, rate = (_followed(each, self.held) for each in self._on(self.lines, field))
        return value, rate

    def across(self, field: Callable[[Level], Array]) -> tuple[Array, Array]:
        """As `along`, for the second line less the first."""
        pairs = zip(self._on(self.second_lines, field), self._on(self.lines, field), strict=True)
        value, rate = (_followed(second - first, self.doubly) for second, first in pairs)
        return value, rate

    def _on(self, lines: dict[Level, Array], field: Callable[[Level], Array]) -> tuple[Array, Array]:
        value = rate = np.zeros((1, len(self.held), 2))
        for level, elements in lines.items():
            values = field(level)
            value = np.where(elements[:, None], at_ends(self.mesh, values), value)
            rate = np.where(elements[:, None], at_ends(self.mesh, self._slope(values)), rate)
        return value, rate


def _followed(values: Array, owners: Array) -> Array:
    values = values.copy()
    values[:, 1:, 0] = np.where(owners[1:], values[:, 1:, 0], values[:, :-1, 1])
    values[:, :-1, 1] = np.where(owners[:-1], values[:, :-1, 1], values[:, 1:, 0])
    return values
