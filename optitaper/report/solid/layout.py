"""Where the member is cut into slices, and the section at each cut."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.structure import COINCIDENT, Level, Structure
from optitaper.report.geometry import sections_at_ends
from optitaper.results.design import Design

# Lengths of slices. In depths: beside a concentrated force, and elsewhere.
_SHORT, _LONG = 0.3, 0.8
_GROWTH = 0.5  # of the distance from that force
_SLENDER = 40  # slices of a long, shallow member need be no shorter than its length over this
_PER_MEMBER, _PER_BAY = 12, 3  # the fewest slices; a bay lies between two supports or braces


@dataclass(frozen=True)
class Plane:
    """A cut. A `spliced` one starts a new piece: no slice joins it to the cut before, at the same place."""

    x: float
    section: ISection
    spliced: bool = False


class Slicing:
    def __init__(self, design: Design, structure: Structure) -> None:
        self.design, self.structure = design, structure
        self.stations = np.array(design.stations)
        self.near = COINCIDENT * structure.length
        self._ends = sections_at_ends(design, structure.straight)

    def sides(self, x: float) -> tuple[ISection, ISection]:
        """The sections just before and just after a place. Beyond an end, the section is the end's."""
        return self._section(x, x - self.near), self._section(x, x + self.near)

    def section_at(self, x: float) -> ISection:
        """At a place that is not a station."""
        return self._section(x, x)

    def _section(self, x: float, within: float) -> ISection:
        segment = int(np.searchsorted(self.stations[1:-1], within))
        span = self.stations[segment : segment + 2]
        sizes = {key: np.array(np.interp(x, span, v[segment])) for key, v in self._ends.sizes.items()}
        return ISection(sizes, self.structure.straight)

    def height(self, x: float, level: Level) -> float:
        """The y of a level. Where the section steps, that is the mean of its two sides."""
        return -sum(float(side.level(level)) for side in self.sides(x)) / 2

    def smaller_side(self, x: float) -> int:
        """At a step, -1 if the smaller section comes before it and 1 if after. Elsewhere 0."""
        before, after = self.sides(x)
        if np.abs(self.stations - x).min() > self.near or all(
            math.isclose(v, after.sizes[key], rel_tol=1e-3) for key, v in before.sizes.items()
        ):
            return 0
        return (
            -1 if (float(before.depth), float(before.area)) < (float(after.depth), float(after.area)) else 1
        )

    def planes(self, refine: int) -> list[Plane]:
        marks = self._marks()
        places = [marks[0]]
        for start, end in pairwise(marks):
            places += self._divided(start, end, refine)[1:].tolist()
        return [plane for n in range(len(places)) for plane in self._planes_at(places, n)]

    def _planes_at(self, places: list[float], n: int) -> list[Plane]:
        """A step in the plates is a ramp as long as a flange is thick. One in the depth needs a splice."""
        x = places[n]
        before, after = self.sides(x)
        side = self.smaller_side(x) if 0 < n < len(places) - 1 else 0
        if not side:
            return [Plane(x, after)]
        thickness = float(min(before.top_thickness, before.bottom_thickness))
        if abs(before.depth - after.depth) > thickness:
            return [Plane(x, before), Plane(x, after, spliced=True)]
        ramp = x - side * min(thickness, abs(places[n - side] - x) / 3)
        planes = [Plane(x, before if side < 0 else after), Plane(ramp, self._section(ramp, ramp))]
        return planes[::-side]

    def _marks(self) -> list[float]:
        """The places that need a cut. The member runs on past an end as far as a bearing does."""
        structure = self.structure
        reach = [x + side * bearing / 2 for x, bearing in self._bearings() for side in (-1, 1)]
        wanted = [
            *self.stations.tolist(),
            *self._restrained(),
            *self._forces(),
            *(pair.at for pair in self.design.stiffeners),
            min([0.0, *reach]),
            max([structure.length, *reach]),
        ]
        marks: list[float] = []
        for x in wanted:
            if all(abs(x - mark) > self.near for mark in marks):
                marks.append(x)
        return sorted(marks)

    def _bearings(self) -> list[tuple[float, float]]:
        supports = [(s.at, s.bearing) for s in self.structure.supports if s.is_on_flange]
        return supports + [(q.start, q.bearing) for q in self.structure.loads if q.level in ("top", "bottom")]

    def _restrained(self) -> list[float]:
        braces = [x for brace in self.structure.braces for x in (brace.start, brace.end)]
        return [support.at for support in self.structure.supports] + braces

    def _forces(self) -> list[float]:
        """Where a force is concentrated: at supports, point loads and stations, since flanges may kink."""
        loads = [q.start for q in self.structure.loads if not q.distributed and q.kind != "self_weight"]
        return [*(s.at for s in self.structure.supports), *loads, *self.stations[1:-1].tolist()]

    def _divided(self, start: float, end: float, refine: int) -> Array:
        length, x = self.structure.length, np.linspace(start, end, 65)
        depth = np.interp(x, (start, end), (self.sides(start)[1].depth, self.sides(end)[0].depth))
        distance = np.abs(x[:, None] - self._forces()).min(axis=1)
        size = np.minimum(np.maximum(_LONG * depth, length / _SLENDER), _SHORT * depth + _GROWTH * distance)
        bays, middle = np.unique([-np.inf, *self._restrained(), np.inf]), (start + end) / 2
        bay = np.diff(bays)[np.searchsorted(bays, middle) - 1]
        density = 1 / np.minimum(size, min(length / _PER_MEMBER, max(bay / _PER_BAY, _SHORT * depth.min())))
        count = np.concatenate([[0], np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(x))])
        slices = refine * max(1, math.ceil(count[-1] - 0.2))
        return np.interp(np.linspace(0, count[-1], slices + 1), count, x)
