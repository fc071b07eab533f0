"""The free values of a whole frame, as a vector."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.frames.meshing import FrameMesh
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.refinement import FrameAnalyses
from optitaper.model.arrays import Array
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.member import Members
from optitaper.search.design_space import Analyser, DesignSpace, Ratios
from optitaper.search.frames.panels import open_panels
from optitaper.search.frames.parts import leader_of, part_problem, place_of
from optitaper.search.frames.sharing import Sharing
from optitaper.search.skipping import Ledger
from optitaper.search.space import Space
from optitaper.search.variables import Variables
from optitaper.search.working import WorkingSet

_AS_WEB = 1e-4  # a panel that is thicker than the web by less than this share is the web
_LEVEL = 1e-3  # the share by which two depths may differ, if they cannot be one variable
_BATCH = 16  # frames that are analysed together, which bounds the memory


class FrameSpace(DesignSpace):
    """Each member has the space of a lone one, and their variables are followed by the panels'.

    One layout of stiffeners shares the working set of the `whole` space, if it leaves the same members alike.
    """

    problem: FrameProblem
    label = "frame"
    effort = 100

    def __init__(
        self, problem: FrameProblem, ledger: Ledger | None = None, whole: "FrameSpace | None" = None
    ) -> None:
        self.given, self.ledger = problem, ledger or Ledger()
        lone = [part_problem(problem, n) for n in range(len(problem.parts))]
        self.parts = [Space(each, each.sections[0]) for each in lone]
        kinds = [
            (leader_of(problem, n), {(place_of(problem, n, s), s.path) for s in part.section.stiffeners})
            for n, part in enumerate(problem.parts)
        ]
        self._kinds = [kinds.index(kind) for kind in kinds]
        self.working = whole.working if whole and whole._kinds == self._kinds else WorkingSet()
        limits = [space.problem.limits for space in self.parts]
        eased = {name: max(each[name] for each in limits) for name in limits[0]}
        self.problem = replace(problem, limits=eased)
        self.sharing, free = Sharing(problem, self.parts), Variables(symmetric=False)
        free.found += self.sharing.variables
        self._open = tuple(open_panels(problem))
        self._panels = [
            (panel.joints, free.slots(f"{panel.path}.thickness", (panel.thickness,), "constant"))
            for panel in (*problem.panels, *self._open)
        ]
        more = len(free.found) - len(self.sharing.variables)
        lengths = np.array([*self.sharing.lengths, *[1.0] * more])
        self._hold(free.found, lengths, [*self.sharing.is_stiffener, *[False] * more])
        moves = any(space.size_slots[space.depth_key].sign.any() for space in self.parts)
        self.mesh_suits_all = not (moves and self.members(self.most[None]).layout.knees)

    @property
    def is_costly(self) -> bool:
        return True

    def kind(self, run: Analysis) -> Hashable:
        assert isinstance(run, RunAnalysis)
        return tuple(sorted(self._kinds[n] for n in run.run.numbers))

    def notes(self) -> Iterator[str]:
        for joint in self.sharing.stepped:
            yield (
                f"The members that meet at {joint} differ in depth there, since no depth is open to both. "
                "Give them bounds or choices that overlap."
            )

    def _each(self, values: Array) -> Iterator[tuple[Space, Array]]:
        return zip(self.parts, self.sharing.each(values), strict=True)

    def _steelwork(self, members: Sequence[Members], values: Array) -> Steelwork:
        panels = {joint: slots.filled(values)[:, 0] for joints, slots in self._panels for joint in joints}
        return Steelwork(self.problem.structure, tuple(members), panels)

    def members(self, values: Array) -> Steelwork:
        return self._steelwork([space.members(own) for space, own in self._each(values)], values)

    def candidate(self, values: Array) -> FrameCandidate:
        parts = tuple(space.candidate(own[0]) for space, own in self._each(values[None]))
        steelwork = self._steelwork([part.members for part in parts], values[None])
        panels = {joint: float(thickness[0]) for joint, thickness in steelwork.panel_thicknesses.items()}
        for joint in (joint for panel in self._open for joint in panel.joints):
            if panels[joint] < steelwork.webs(joint).max() * (1 + _AS_WEB):
                del panels[joint]
        return FrameCandidate(self.problem.structure, parts, panels)

    def analysable(self, values: Array) -> tuple[Steelwork, Ratios]:
        each, ratios = [space.analysable(own) for space, own in self._each(values)], Ratios()
        for part, member, (_, own) in zip(
            self.problem.parts, self.problem.structure.members, each, strict=True
        ):
            # A member that is like another repeats its rows, unless it has stiffeners or a length of its own.
            twin = {} if part.like is None else each[part.like][1]
            for (kind, name), found in own.items():
                if part.like is None or not self._repeats(name, member.structure.length, part.like, twin):
                    ratios[kind, f"{name} in {member.name}"] = found
        steelwork = self._steelwork([members for members, _ in each], values)
        for joint in (panel.joints[0] for panel in self._open):
            thickness = steelwork.panel_thicknesses[joint][:, None]
            ratios["geometry", f"the webs, for the panel at {joint}"] = steelwork.webs(joint) / thickness
        for joint, a, b in self.sharing.loose:
            step = steelwork.section(a).depth / steelwork.section(b).depth
            ratios["geometry", f"equal depths at {joint}"] = np.column_stack([step, 1 / step]) / (1 + _LEVEL)
        return steelwork, ratios

    def _repeats(self, name: str, length: float, leader: int, twin: Ratios) -> bool:
        same = abs(length / self.parts[leader].problem.structure.length - 1) < 1e-12
        return same and "stiffener" not in name and any(name == other for _, other in twin)

    def analyser(self, around: Array, density: float, *, braced: bool, settled: bool) -> Analyser:
        moving = [space.station_is_free & (not settled) for space in self.parts]
        first = self.analysable(around[None])[0]
        fixed = [m.stations[0, ~free].tolist() for m, free in zip(first.members, moving, strict=True)]
        mesh = FrameMesh(first, density, braced=braced, stations=fixed)
        size = 1 if any(free.any() for free in moving) else _BATCH

        def analyses(steelwork: Steelwork, nearby: bool) -> Iterator[tuple[Array | slice, FrameAnalyses]]:
            if nearby:
                yield slice(None), FrameAnalyses(mesh.framework(steelwork, moving), nearby)
                return
            for start in range(0, len(steelwork), size):
                rows = slice(start, start + size)
                yield rows, FrameAnalyses(mesh.framework(steelwork.take(rows), moving))

        return analyses

    def can_exist(self, values: Array) -> bool:
        return all(space.can_exist(own[0]) for space, own in self._each(values[None]))

    def _with_stations(self, values: Array, moved: Callable[[Space, Array], Array]) -> Array:
        found = values[None].copy()
        for number, (space, own) in enumerate(self._each(values[None])):
            if leader_of(self.problem, number) == number:
                self.sharing.slots[number].put(moved(space, own[0])[None], found)
        return np.where(self.is_station, found[0], np.clip(values, self.least, self.most))

    def in_order(self, values: Array, share: float) -> Array:
        return self._with_stations(values, lambda space, own: space.in_order(own, share))

    def spread(self, values: Array) -> Array:
        return self._with_stations(values, Space.spread)

    def snapped(self, values: Array) -> Array:
        return self._with_stations(values, Space.snapped)

    def nearest_to(self, other: FrameCandidate) -> Array:
        values = self.values((self.low + self.high) / 2)[None]
        for space, slots, part in zip(self.parts, self.sharing.slots, other.parts, strict=True):
            own = space.nearest_to(part)
            has = {f"{s.path}.{key}" for s in part.spec.stiffeners for key in s.sizes}
            known = ~space.is_stiffener | np.array([v.name in has for v in space.variables], dtype=bool)
            replace(slots, sign=slots.sign * known).put(own[None], values)
        for joints, slots in self._panels:
            slots.put(np.array([[other.members.panels[joints[0]].thickness]]).reshape(1, 1), values)
        return np.clip(values[0], self.least, self.most)

    def is_of(self, other: FrameCandidate) -> bool:
        return all(space.is_of(part) for space, part in zip(self.parts, other.parts, strict=True))

    def places(self, other: FrameCandidate | None = None) -> Hashable:
        return tuple(space.places(other.parts[n] if other else None) for n, space in enumerate(self.parts))
