"""The stresses down sections of a frame's members."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.frames.meshing import FrameMesh
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.profile import profile_of
from optitaper.model.frames.runs import StraightRun
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.structure import Combination
from optitaper.results.stress import StressProfile
from optitaper.units import Units


def member_analyses(frame: FrameAnalysis) -> list[RunAnalysis]:
    """Each member as a run of its own."""
    return [
        RunAnalysis(beam, frame.combinations, frame=frame, run=StraightRun(frame.frame, (number,)))
        for number, beam in enumerate(frame.body.beams)
    ]


def cut_at(
    steelwork: Steelwork, places: Mapping[int, Sequence[float]], combinations: Sequence[Combination]
) -> list[RunAnalysis]:
    """Each member, on a mesh with an edge at these of its positions."""
    members = list(steelwork.frame.members)
    for number, positions in places.items():
        own = replace(members[number].structure, cuts=tuple(positions))
        members[number] = replace(members[number], structure=own)
    marked = replace(steelwork, frame=replace(steelwork.frame, members=tuple(members)))
    return member_analyses(FrameAnalysis(FrameMesh(marked, 4, braced=False).framework(marked), combinations))


def frame_profile(
    steelwork: Steelwork, number: int, at: float, combinations: Sequence[Combination], units: Units
) -> StressProfile:
    """As `stress_profile`. A position within a knee is moved to its face, and a warning says so."""
    start, end = (float(x[0]) for x in steelwork.clear(number))
    cut = min(max(at, start), end)
    found = profile_of(cut_at(steelwork, {number: [cut]}, combinations)[number], cut, units)
    moved = (
        f"{units.show(at, 'length')} lies within a knee, where beam theory does not hold. These are the "
        f"stresses at its face, at {units.show(cut, 'length')}."
    )
    name = steelwork.frame.members[number].name
    return replace(found, member=name, warnings=(*[moved] * (cut != at), *found.warnings))
