"""A frame's members, each as the problem of a lone one."""

from dataclasses import replace

from optitaper.assess.frame_problem import FrameProblem
from optitaper.assess.problem import Problem
from optitaper.model.frames.runs import StraightRun
from optitaper.model.specification import Stiffener
from optitaper.search.uniform import uniform_problem


def part_problem(problem: FrameProblem, number: int) -> Problem:
    """It serves for the member's variables, limits and stiffeners, and is never analysed."""
    frame, part = problem.structure, problem.parts[number]
    own = frame.members[number].structure
    held = StraightRun(frame, (number,)).structure(0.0, own.length).supports
    ends = zip((0.0, own.length), frame.members[number].joints, strict=True)
    places = [x for x, joint in ends if frame.support_at(joint)]
    structure = replace(own, supports=tuple(support for support in held if support.at in places))
    stiffeners = tuple(
        replace(s, optional=False) if s.at is not None and structure.assumes_stiffener(s.at) else s
        for s in part.section.stiffeners
    )
    section = replace(part.section, stiffeners=stiffeners)
    return Problem(
        structure,
        part.stations,
        (section,),
        problem.checks,
        slopes=part.slopes,
        limits=problem.limits,
        units=problem.units,
    )


def leader_of(problem: FrameProblem, number: int) -> int:
    like = problem.parts[number].like
    return number if like is None else like


def place_of(problem: FrameProblem, number: int, stiffener: Stiffener) -> tuple[int, bool, float]:
    """The leading member, whether it is on a station, and the share of the length or of the stations."""
    part, length = problem.parts[number], problem.structure.members[number].structure.length
    at = stiffener.at
    share = (stiffener.station or 0) / (len(part.stations) - 1) if at is None else at / length
    return leader_of(problem, number), at is None, round(1 - share if part.mirrored else share, 5)


def uniform_frame(problem: FrameProblem) -> FrameProblem:
    """The same frame with each member uniform, as a lone one is made so."""
    each = (uniform_problem(part_problem(problem, n)) for n in range(len(problem.parts)))
    parts = [
        replace(part, stations=own.stations, section=own.sections[0], slopes=())
        for part, own in zip(problem.parts, each, strict=True)
    ]
    sizes = [parts[leader_of(problem, n)].section.dimensions for n in range(len(parts))]
    alike = (replace(p, section=replace(p.section, dimensions=d)) for p, d in zip(parts, sizes, strict=True))
    return replace(problem.for_comparison(), parts=tuple(alike))
