"""Checks solved on ever finer meshes, until their load factors settle."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.frames.framework import Framework
from optitaper.analysis.frames.meshing import FrameMesh
from optitaper.analysis.frames.runs import RunAnalysis, run_analyses
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.assess.placings.worst import worst_placings
from optitaper.checks.protocol import Check, Outcome, Status
from optitaper.model.arrays import Array
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.member import Members
from optitaper.model.roaming import placed
from optitaper.model.structure import Combination, Structure

Run = TypeVar("Run", bound=Analysis)

DENSITIES = (2, 4, 8, 16, 32, 64)
_MOST_CELLS = 6000  # no further mesh follows one that has more
_KEPT_CELLS = 100_000  # times combinations: a larger analysis is handed on without what it has worked out
_FINER = 1.1  # a mesh that has met the least length of an element would agree with itself, and prove nothing


class Shared(ABC, Generic[Run]):
    """The analyses of one batch on one mesh: one for each set of combinations, for all checks that use it."""

    def __init__(self, cells: int, nearby: bool) -> None:
        self.cells, self._nearby = cells, nearby  # the cells are those of the longest run
        self._made: dict[tuple[str, ...], Sequence[Run]] = {}

    @abstractmethod
    def combinations(self, check: Check) -> Sequence[Combination]: ...

    @abstractmethod
    def _runs(self, combinations: Sequence[Combination]) -> Sequence[Run]: ...

    def each(self, check: Check, only: Sequence[int] | None = None) -> Sequence[Run]:
        """Each straight run, under all the check's combinations or `only` those at these places."""
        every = self.combinations(check)
        chosen = every if only is None else tuple(every[place] for place in only)
        key = (*(f"{c.limit_state} {c.name}" for c in chosen), str(only))  # placings share a name
        if key not in self._made:
            self._made[key] = self._runs(chosen)
        return self._made[key]

    def of(self, check: Check, only: Sequence[int] | None = None) -> Run:
        """The first run, which is all of a lone member."""
        return self.each(check, only)[0]


class Analyses(Shared[Analysis]):
    def __init__(self, beam: Beam, nearby: bool = False) -> None:
        super().__init__(beam.mesh.cells, nearby)
        self.beam = beam

    def combinations(self, check: Check) -> Sequence[Combination]:
        return check.combinations(self.beam.structure)

    def _runs(self, combinations: Sequence[Combination]) -> Sequence[Analysis]:
        return [Analysis(self.beam, combinations, self._nearby)]


class FrameAnalyses(Shared[RunAnalysis]):
    def __init__(self, framework: Framework, nearby: bool = False) -> None:
        super().__init__(max(beam.mesh.cells for _, beam in framework.runs), nearby)
        self.framework = framework

    def combinations(self, check: Check) -> Sequence[Combination]:
        return self.framework.steelwork.frame.combinations_for(check.limit_state)

    def _runs(self, combinations: Sequence[Combination]) -> Sequence[RunAnalysis]:
        return run_analyses(FrameAnalysis(self.framework, combinations, self._nearby))


def frame_analyses_at(steelwork: Steelwork, checks: Sequence[Check], density: float) -> FrameAnalyses:
    mesh = FrameMesh(steelwork, density, braced=any(check.out_of_plane for check in checks))
    return FrameAnalyses(mesh.framework(steelwork))


def analyses_at(structure: Structure, member: Members, checks: Sequence[Check], density: float) -> Analyses:
    mesh = build_mesh(structure, member, density, braced=any(check.out_of_plane for check in checks))
    return Analyses(Beam(structure, member, mesh))


@dataclass(frozen=True)
class Settled:
    """A check's outcome, and the analysis that gave it."""

    check: Check
    outcome: Outcome
    analysis: Analysis


def settle(
    structure: Structure, member: Members, checks: Sequence[Check], densities: Sequence[float] = DENSITIES
) -> list[Settled]:
    """Each check on the first mesh that agrees with the one before. What never does is `not_converged`.

    With moving or pattern loads, a check's analysis holds each combination at its worst few placings.
    """
    if structure.roams:
        each = ((placed(structure, worst_placings(structure, member, check)), check) for check in checks)
        return [found for setting, check in each for found in settle(setting, member, [check], densities)]
    return _settled(partial(analyses_at, structure, member, checks), checks, densities)


def settle_frame(
    steelwork: Steelwork, checks: Sequence[Check], densities: Sequence[float] = DENSITIES
) -> list[Settled]:
    """As `settle`, with an outcome for each run of the first check, then for each of the next."""
    return _settled(partial(frame_analyses_at, steelwork, checks), checks, densities)


def _settled(
    analyses_at: Callable[[float], Shared[Run]],
    checks: Sequence[Check],
    densities: Sequence[float],
) -> list[Settled]:
    latest: dict[tuple[int, int], Settled] = {}
    moving: dict[tuple[int, int], Array] = defaultdict(lambda: np.array(True))
    cells = 0
    for step, density in enumerate(densities):
        analyses = analyses_at(density)
        if step > 1 and analyses.cells < _FINER * cells:
            break
        cells = analyses.cells
        for number, check in enumerate(checks):
            for run, analysis in enumerate(analyses.each(check)):
                if moving[key := (number, run)].any():
                    outcome = check.refine(analysis, latest[key].outcome if key in latest else None)
                    if key in latest:
                        moving[key] = _moved(latest[key].outcome, outcome, check.tolerance)
                    is_large = analysis.mesh.cells * len(analysis.combinations) > _KEPT_CELLS
                    latest[key] = Settled(check, outcome, replace(analysis) if is_large else analysis)
        if not any(still.any() for still in moving.values()) or analyses.cells > _MOST_CELLS:
            break
    return [_without(found, moving[key]) for key, found in latest.items()]


def _moved(before: Outcome, after: Outcome, tolerance: float) -> Array:
    close = np.isclose(before.load_factor, after.load_factor, rtol=tolerance, atol=0)
    return (before.status != after.status) | ~close


def _without(settled: Settled, unsettled: Array) -> Settled:
    found = settled.outcome
    outcome = Outcome(
        np.where(unsettled, 0.0, found.load_factor),
        np.where(unsettled, Status.not_converged, found.status),
        np.where(unsettled, np.nan, found.position),
        found.higher_factors,
    )
    return Settled(settled.check, outcome, settled.analysis)
