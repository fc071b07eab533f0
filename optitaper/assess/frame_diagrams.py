"""The diagrams of one frame, member by member."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.frames.framework import Framework
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.diagrams import critical_places, fields_of, modes_of, rows_of
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.frame_profile import cut_at, member_analyses
from optitaper.assess.frame_verify import joint_responses
from optitaper.assess.profile import profile_of
from optitaper.assess.refinement import FrameAnalyses, frame_analyses_at
from optitaper.checks.codes.base import DesignCode
from optitaper.checks.elastic.in_plane_buckling import InPlaneBuckling
from optitaper.checks.elastic.lateral_buckling import face_displacements
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.model.structure import Combination
from optitaper.results.design import CheckResult
from optitaper.results.diagrams import RESPONSE_KINDS, Diagrams, Mode, Response
from optitaper.results.frame import FrameDesign
from optitaper.results.frame_diagrams import NO_CASE, FrameDiagrams
from optitaper.results.stress import StressProfile

_DENSITY = 8


def frame_diagrams_of(problem: FrameProblem, design: FrameDesign) -> FrameDiagrams:
    frame = problem.structure
    analyses = frame_analyses_at(FrameCandidate.of(frame, design).members, problem.checks, _DENSITY)
    whole = FrameAnalysis(analyses.framework, frame.combinations)
    utilisation: list[dict[tuple[str, str], Array]] = [{} for _ in frame.members]
    modes: list[list[Mode]] = [[] for _ in frame.members]
    for check in problem.checks:
        results = [result for result in design.checks if result.check == check.name]
        for run in analyses.each(check):
            for number, key, values in _utilisation(check, run, results):
                utilisation[number][key] = values
    for number, mode in _modes(problem.checks, analyses, design):
        modes[number].append(mode)
    members, movements = {}, {}
    each = zip(frame.members, member_analyses(whole), _critical(problem, analyses.framework), strict=True)
    for n, (member, analysis, (stress, shear)) in enumerate(each):
        clear, responses = _clear(whole, n), {}
        fields = fields_of(analysis)[..., clear]
        moves = np.array([rows_of(analysis, analysis.movements(key).at(1.0, 1.0)) for key in "xy"])[
            ..., clear
        ]
        for row, c in enumerate(frame.combinations):
            responses[c.name] = Response(
                **dict(zip(RESPONSE_KINDS, fields[:, row], strict=True)), reactions=()
            )
            movements[member.name, c.name] = moves[:, row]
        position = analysis.mesh.x.ravel()[clear]
        members[member.name] = Diagrams(
            position, responses, utilisation[n], tuple(modes[n]), stress, shear, problem.units
        )
    return FrameDiagrams(members, movements, _case_reactions(analyses.framework), problem.units)


def _clear(frame: FrameAnalysis, number: int) -> Array:
    """Which of a member's points lie between its knees."""
    return np.repeat(frame.body.part(frame.body.clear, (number,)).ravel() > 0, 5)


def _split(frame: FrameAnalysis, numbers: Sequence[int], values: Array) -> Iterator[tuple[int, Array]]:
    """The points of several members in turn, as those of each."""
    ends = np.cumsum([5 * frame.body.beams[n].mesh.cells for n in numbers])
    return zip(numbers, np.split(values, ends[:-1]), strict=True)


def _utilisation(
    check: Check, run: RunAnalysis, results: Sequence[CheckResult]
) -> Iterator[tuple[int, tuple[str, str], Array]]:
    if (along := check.utilisation_along(run)) is None:
        return
    for result, row in zip(results, rows_of(run, along), strict=True):
        # A check that could not answer has no curve: one below 1 would look like a pass.
        if result.status not in ("not_converged", "out_of_scope"):
            for number, values in _split(run.frame, run.run.numbers, row):
                yield number, (result.check, result.combination), _to_faces(values, _clear(run.frame, number))


def _to_faces(values: Array, clear: Array) -> Array:
    """The clear points. What is greatest within a knee, such as its joint's sway, counts at its face."""
    (first, last), own = np.flatnonzero(clear)[[0, -1]], values[clear]
    own[0], own[-1] = values[: first + 1].max(), values[last:].max()
    return own


def _modes(
    checks: Sequence[Check], analyses: FrameAnalyses, design: FrameDesign
) -> Iterator[tuple[int, Mode]]:
    """Each check's own, and the elastic ones on which a design code rests."""
    code = next((check for check in checks if isinstance(check, DesignCode)), None)
    for check in checks:
        if isinstance(check, InPlaneBuckling):
            results = (result for result in design.checks if result.check == check.name)
            factors = [r.modes if r.status == "solved" else () for r in results]
            yield from _in_plane(check.name, analyses.of(check).frame, check.factor, factors)
            continue
        for run in analyses.each(check):
            if (fields := check.mode(run)) is not None:
                found = check.solve(run)
                own = found.load_factor[..., None] if found.higher_factors is None else found.higher_factors
                yield from _shared(
                    run.frame, run.run.numbers, modes_of(check.name, run, fields, own[0].tolist())
                )
    if code is None:
        return
    if not any(isinstance(check, InPlaneBuckling) for check in checks):
        yield from _in_plane("elastic in-plane buckling", analyses.of(code).frame, code.factor)
    for run in analyses.each(code):
        modes = run.lateral_modes(code.factor, assuming=code.assumptions)
        shapes = modes_of(
            "elastic lateral buckling", run, face_displacements(run, modes), modes.factors[0].tolist()
        )
        yield from _shared(run.frame, run.run.numbers, shapes)


def _in_plane(
    name: str, frame: FrameAnalysis, held: float, factors: Sequence[Sequence[float]] | None = None
) -> Iterator[tuple[int, Mode]]:
    modes = frame.in_plane_modes(held)
    fields = {name: modes.fields[key] for name, key in (("deflection", "w"), ("x", "x"), ("y", "y"))}
    found = modes_of(name, frame, fields, modes.factors[0].tolist() if factors is None else factors)
    return _shared(frame, range(len(frame.body.beams)), found)


def _shared(
    frame: FrameAnalysis, numbers: Sequence[int], modes: Iterator[Mode]
) -> Iterator[tuple[int, Mode]]:
    for mode in modes:
        parts = {key: dict(_split(frame, numbers, values)) for key, values in mode.shape.items()}
        for number in numbers:
            yield (
                number,
                replace(
                    mode, shape={key: part[number][_clear(frame, number)] for key, part in parts.items()}
                ),
            )


def _critical(problem: FrameProblem, framework: Framework) -> Iterator[tuple[StressProfile, StressProfile]]:
    """For each member, the section with the greatest von Mises stress and that with the greatest shear."""
    frame, steelwork = problem.structure, framework.steelwork
    strength = frame.combinations_for("ultimate") or frame.combinations
    places = {}
    for number, analysis in enumerate(member_analyses(FrameAnalysis(framework, strength))):
        start, end = (float(x[0]) for x in steelwork.clear(number))
        places[number] = [min(max(at, start), end) for at, _ in critical_places(analysis)]
    for member, analysis, own in zip(
        frame.members, cut_at(steelwork, places, strength), places.values(), strict=True
    ):
        stress, shear = (
            profile_of(analysis, at, problem.units, by_shear=bool(n)) for n, at in enumerate(own)
        )
        yield replace(stress, member=member.name), replace(shear, member=member.name)


def _case_reactions(framework: Framework) -> Mapping[tuple[str, str], tuple[float, float, float]]:
    frame = framework.steelwork.frame
    named = [load.case for member in frame.members for load in member.structure.loads]
    named += [load.case for load in frame.loads]
    cases = [Combination(case or NO_CASE, {case or "": 1.0}) for case in dict.fromkeys(named)]
    found = joint_responses(FrameAnalysis(framework, cases))
    return {(r.combination, r.joint): r.reaction for r in found if r.reaction}
