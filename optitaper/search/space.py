"""The free values of one section and of the stations, as a vector."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from optitaper.assess.candidate import Candidate
from optitaper.assess.problem import Problem
from optitaper.model.arrays import Array
from optitaper.model.member import Members, Pair, segment_ends
from optitaper.model.sections import SHAPES
from optitaper.model.specification import Dimension, Free, SectionSpec, Stiffener, Value, highest, lowest
from optitaper.model.structure import COINCIDENT
from optitaper.search.default_limits import with_default_limits
from optitaper.search.design_space import Analyser, DesignSpace, Ratios
from optitaper.search.geometry import Geometry
from optitaper.search.skipping import Ledger
from optitaper.search.variables import SAME, Variable, Variables
from optitaper.search.working import WorkingSet

_MANY = 30  # variables, beyond which a design code's gradient takes as long as a frame's
_SNAP = 2e-3  # share of the length within which a free station moves onto a support, brace or load


def _chosen(dimension: Dimension) -> tuple[Value, ...]:
    """The value at an idle station is no variable, and this only holds its place."""
    return tuple(1.0 if n in dimension.idle else value for n, value in enumerate(dimension.values))


class Space(DesignSpace):
    """With the objective "efficiency", the capacity that the design must have is the last variable."""

    problem: Problem

    def __init__(self, problem: Problem, spec: SectionSpec, ledger: Ledger | None = None) -> None:
        self.problem, self.spec = with_default_limits(problem, spec), spec
        self.ledger = ledger or Ledger()
        self.label, self.depth_key = spec.label, SHAPES[spec.shape].depth_key
        free = Variables(problem.symmetric)
        self.station_slots = free.slots(
            "member.stations", problem.stations, "stations", problem.structure.length
        )
        self.size_slots = {
            k: free.slots(f"section.{k}", _chosen(d), d.form, ties=self._ties(k))
            for k, d in spec.dimensions.items()
        }
        plates = {f"{s.path}.{key}": value for s in spec.stiffeners for key, value in s.sizes.items()}
        self._plates = {path: free.slots(path, (value,), "constant") for path, value in plates.items()}
        self.seeks_efficiency = problem.settings.objective == "efficiency"
        self.is_uniform = all(dimension.form == "constant" for dimension in spec.dimensions.values())
        self.is_rugged = self.is_uniform and any(
            check.hides_optima(spec.shape, problem.structure) for check in problem.checks
        )
        if self.seeks_efficiency:
            free.found.append(Variable("capacity", "capacity", Free(1.0, 1e9)))
        self._hold(free.found, problem.structure.length, [v.name in plates for v in free.found])
        self.is_vast = len(free.found) > _MANY and any(check.is_design_code for check in problem.checks)
        self.station_is_free = self.station_slots.sign != 0
        self._geometry = Geometry(self)
        self.working = WorkingSet() if self.is_costly else None

    def _ties(self, key: str) -> set[int]:
        is_depth = key == self.depth_key and self.spec.dimensions[key].form == "stations"
        level = {n for n, slope in enumerate(self.problem.slopes, 1) if is_depth and slope == "level"}
        return level.union(self.spec.dimensions[key].ties)

    def _sizes(self, key: str, values: Array, stations: Array) -> Array:
        """One dimension's values, with those at idle stations on the line between their neighbours."""
        sizes, idle = self.size_slots[key].filled(values), list(self.spec.dimensions[key].idle)
        if not idle:
            return sizes
        kept = np.setdiff1d(np.arange(sizes.shape[1]), idle)
        a, b = (kept[np.searchsorted(kept, idle) - side] for side in (1, 0))
        share = (stations[:, idle] - stations[:, a]) / np.maximum(stations[:, b] - stations[:, a], SAME)
        sizes = sizes.copy()
        sizes[:, idle] = sizes[:, a] + np.clip(share, 0, 1) * (sizes[:, b] - sizes[:, a])
        return sizes

    def idle_ratios(self, members: Members) -> Iterator[tuple[str, Array]]:
        """Of the values at idle stations to their own bounds."""
        for key, dimension in self.spec.dimensions.items():
            for n in dimension.idle:
                size, given = members.dimensions[key][:, n, 0], dimension.values[n]
                yield (
                    f"the bounds of {key}.{n + 1}",
                    np.column_stack([size / highest(given), lowest(given) / size]),
                )

    def analysable(self, values: Array) -> tuple[Members, Ratios]:
        return self._geometry.analysable(values)

    def analyser(self, around: Array, density: float, *, braced: bool, settled: bool) -> Analyser:
        return self._geometry.analyser(around, density, braced=braced, settled=settled)

    def is_of(self, other: Candidate) -> bool:
        ours, theirs = ((s.shape, s.name, set(s.dimensions)) for s in (self.spec, other.spec))
        return ours == theirs

    def places(self, other: Candidate | None = None) -> Hashable:
        return tuple((s.at, s.station) for s in (other or self).spec.stiffeners)

    def stations(self, values: Array) -> Array:
        return self.station_slots.filled(values if self.is_station.any() else values[:1])

    def members(self, values: Array, stations: Array | None = None) -> Members:
        stations = self.stations(values) if stations is None else stations
        sizes = {
            key: segment_ends(self.spec.dimensions[key].form, self._sizes(key, values, stations), stations)
            for key in self.size_slots
        }
        plates = {path: slots.filled(values)[:, 0] for path, slots in self._plates.items()}
        pairs = tuple(
            Pair(s.at, s.station, plates[f"{s.path}.thickness"], plates.get(f"{s.path}.width"))
            for s in self.spec.stiffeners
        )
        return Members(self.spec.shape, stations, sizes, pairs)

    def candidate(self, values: Array) -> Candidate:
        places = self.stations(values[None])
        dimensions = {
            key: Dimension(d.form, tuple(self._sizes(key, values[None], places)[0].tolist()))
            for key, d in self.spec.dimensions.items()
        }
        stations = tuple(places[0].tolist())
        left_out = tuple(sorted(brace.optional for brace in self.problem.structure.left_out))
        stiffeners = tuple(self._stiffeners(values, stations))
        return Candidate(
            replace(self.spec, dimensions=dimensions, stiffeners=stiffeners, left_out=left_out), stations
        )

    def _stiffeners(self, values: Array, stations: tuple[float, ...]) -> Iterator[Stiffener]:
        """A free station that has come to another stiffener needs none of its own."""
        plates = {path: float(slots.filled(values[None])[0, 0]) for path, slots in self._plates.items()}
        taken = np.array([s.at for s in self.spec.stiffeners if s.at is not None])
        for s in self.spec.stiffeners:
            if s.station is None or (np.abs(taken - stations[s.station]) > COINCIDENT * stations[-1]).all():
                thickness, width = plates[f"{s.path}.thickness"], plates.get(f"{s.path}.width")
                yield replace(s, thickness=thickness, width=width, optional=False)

    def can_exist(self, values: Array) -> bool:
        members = self.members(values[None])
        if any(ratios.max() > 1 + SAME for _, ratios in self.idle_ratios(members)):
            return False
        return bool((np.diff(members.stations) > 0).all()) and all(
            f.ratio.max() < 1 for f in members.ends().fits()
        )

    def in_order(self, values: Array, share: float) -> Array:
        values, slots, gap = values.copy(), self.station_slots, share * self.problem.structure.length
        own = np.flatnonzero(slots.sign == 1)
        values[slots.variable[own]] = np.sort(values[slots.variable[own]])
        values = np.clip(values, self.least, self.most)
        for side, places in ((1, own), (-1, own[::-1])):
            for i in places:
                j, neighbour = slots.variable[i], self.stations(values[None])[0, i - side]
                if slots.sign[i - side] == -1 and slots.variable[i - side] == j:  # its own mirror image
                    neighbour = self.problem.structure.length / 2 - side * gap / 2
                if side * (values[j] - neighbour) < gap:
                    options = self.choices.get(j, np.array([neighbour + side * gap]))[::side]
                    clear = options[side * (options - neighbour) >= gap * (1 - SAME)]
                    values[j] = np.clip(clear[0] if len(clear) else options[-1], self.least[j], self.most[j])
        return values

    def spread(self, values: Array) -> Array:
        return self.in_order(values, 1 / len(self.station_slots.base) / 2)

    def snapped(self, values: Array) -> Array:
        structure, values = self.problem.structure, values.copy()
        marks = [s.at for s in structure.supports]
        marks += [x for brace in structure.braces for x in (brace.start, brace.end)]
        marks += [x for load in structure.loads if not load.wheel for x in (load.start, load.end)]
        for j in np.flatnonzero(self.is_station & ~self.is_discrete):
            nearest = min(marks, key=lambda x: abs(x - values[j]))
            if (
                abs(nearest - values[j]) < _SNAP * structure.length
                and self.least[j] <= nearest <= self.most[j]
            ):
                values[j] = nearest
        return values

    def nearest_to(self, other: Candidate) -> Array:
        values = self.spread(self.values((self.low + self.high) / 2))
        if len(other.stations) == len(self.station_slots.base):
            own = self.station_slots.sign == 1
            values[self.station_slots.variable[own]] = np.array(other.stations)[own]
        for key, slots in self.size_slots.items():
            given, form = other.spec.dimensions[key], self.spec.dimensions[key].form
            found = np.array(given.values, dtype=float)
            if given.form != form:
                ends = other.members.dimensions[key][0]
                found = np.array([ends[-1, 1], ends[0, 0] / ends[-1, 1]]) if form == "ratio" else ends.mean()
            own = slots.sign == 1
            values[slots.variable[own]] = 0.0  # tied values take their greatest
            np.maximum.at(values, slots.variable[own], np.broadcast_to(found, own.shape)[own])
        for path, size in ((f"{s.path}.{k}", v) for s in other.spec.stiffeners for k, v in s.sizes.items()):
            if path in self._plates and self._plates[path].sign[0]:
                values[self._plates[path].variable[0]] = size
        if self.seeks_efficiency:
            values[-1] = 1.0
        return np.clip(values, self.least, self.most)
