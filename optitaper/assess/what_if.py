"""Warnings that take a second solution: what a kind assumption is worth for this design."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.out_of_plane.model import Assumptions
from optitaper.assess.refinement import Settled
from optitaper.checks.codes.base import DesignCode
from optitaper.checks.elastic.distortional_buckling import DISTORTING, DistortionalBuckling
from optitaper.checks.elastic.lateral_buckling import LateralBuckling
from optitaper.checks.protocol import Status
from optitaper.model.arrays import Array
from optitaper.model.structure import Load

_DISTORTION = 0.05  # the loss of buckling load that is worth a warning
_LOAD_HEIGHT = 0.10  # the loss of capacity that is


def what_if(settled: Sequence[Settled], capacity: float) -> Iterator[str]:
    distorts = any(isinstance(s.check, DistortionalBuckling | DesignCode) for s in settled)
    for s in settled:
        if isinstance(s.check, DesignCode):
            yield from _options(s.check, s.analysis)
        elif isinstance(s.check, LateralBuckling) and not distorts and s.analysis.beam.members.shape == "I":
            yield from _rigid_sections(s.check, s.analysis)
    yield from _on_top(settled, capacity)


def _critical(analysis: Analysis, held: float, assuming: Assumptions) -> Array:
    """The elastic buckling factor of each combination: infinite if there is none, or none was found."""
    factors = analysis.lateral_modes(held, assuming=assuming).factors[0, :, 0]
    return np.where(np.isnan(factors), np.inf, factors)


def _rigid_sections(check: LateralBuckling, analysis: Analysis) -> Iterator[str]:
    rigid, real = (_critical(analysis, check.factor, each) for each in (Assumptions(), DISTORTING))
    if real.min() < (1 - _DISTORTION) * rigid.min():
        yield (
            f"lateral_buckling keeps every section in shape. As its web bends, this member "
            f"{_instead(real.min(), rigid.min())}. Add [checks.distortional_buckling]."
        )


def _options(code: DesignCode, analysis: Analysis) -> Iterator[str]:
    def instead(**changes: bool) -> str:
        both = (code.assumptions, replace(code.assumptions, **changes))
        used, other = (_critical(analysis, code.factor, each).min() for each in both)
        return _instead(other, used)

    if not code.distortion and analysis.beam.members.shape == "I":
        yield (
            f"{code.name} has distortion = false, which is for comparing with textbooks and can be unsafe. "
            f"As its web bends, this member {instead(distortion=True)}."
        )
    restraints = (*(s.at for s in analysis.structure.supports), *(b.start for b in analysis.structure.braces))
    ends = (b.end for b in analysis.structure.braces)
    if code.continuity and any(0 < x < analysis.structure.length for x in (*restraints, *ends)):
        yield (
            f"{code.name} has continuity = true, so a rigid brace can act as a clamp, through forces that a "
            f"real one cannot give. With K = 1, this member {instead(hinges=True)}."
        )


def _instead(found: float, used: float) -> str:
    if not np.isfinite(found):
        return "does not buckle out of plane"
    before = f"in place of {used:.3g}" if np.isfinite(used) else "and otherwise never"
    return f"buckles elastically at a load factor of {found:.3g}, {before}"


def _on_top(settled: Sequence[Settled], capacity: float) -> Iterator[str]:
    """A load without a level acts at the centroid, which is seldom where it is."""
    structure = settled[0].analysis.structure
    unplaced = [load for load in structure.loads if load.kind == "transverse" and not load.has_level]
    if not unplaced or capacity == 0:
        return
    loads = tuple(replace(load, level="top") if load in unplaced else load for load in structure.loads)
    raised, least = replace(structure, loads=loads), capacity
    for s in settled:
        if s.check.out_of_plane:
            outcome = s.check.solve(replace(s.analysis, body=replace(s.analysis.beam, structure=raised)))
            answered = outcome.status != Status.not_converged
            least = min(least, outcome.load_factor.min(initial=np.inf, where=answered) / s.check.factor)
    if least < (1 - _LOAD_HEIGHT) * capacity:
        yield (
            f"{_named(unplaced)} no level, and so acts at the centroid. On top, it would lower the capacity "
            f'from {capacity:.3g} to {least:.3g}. Give it level = "top", or "centroid" if that is meant.'
        )


def _named(loads: list[Load]) -> str:
    names = {load.name for load in loads}
    return f'The load "{loads[0].name}" has' if len(names) == 1 and None not in names else "A load has"
