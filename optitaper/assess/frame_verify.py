"""The verdict on one frame, from those on its runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.built import as_built, optional_braces
from optitaper.assess.details import stiffener_pairs
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.pricing import prices_of
from optitaper.assess.refinement import DENSITIES, Settled, settle_frame
from optitaper.assess.verify import capacity_of, check_results, limit_results, own_results, reasons
from optitaper.assess.what_if import what_if
from optitaper.checks.cautions import frame_cautions, member_cautions, not_checked
from optitaper.model.frames.frame import IN_PLANE
from optitaper.model.frames.steelwork import Steelwork
from optitaper.results.design import CheckResult, Clause, LimitResult
from optitaper.results.details import BraceDemand
from optitaper.results.frame import FrameDesign, FrameShape, JointResponse, JointSteel, NamedMember

_TIE = 1e-6  # runs whose load factors are this close, as in a symmetric frame, differ by rounding
_NOISE = 1e-9  # of a combination's largest displacement or reaction: what rounding leaves of a zero


def as_shape(candidate: FrameCandidate) -> FrameShape:
    """What a user's own objective or check receives."""
    steelwork, density = candidate.members, candidate.frame.material.density
    members = tuple(
        NamedMember(
            density * float(steelwork.clear_volume(n)[0]),
            part.stations,
            part.spelled_out(),
            member.name,
            (float(steelwork.clear(n)[0][0]), float(steelwork.clear(n)[1][0])),
            stiffeners=stiffener_pairs(part.members, density),
            optional_braces=optional_braces(member.structure),
        )
        for n, (member, part) in enumerate(zip(candidate.frame.members, candidate.parts, strict=True))
    )
    knees = (
        JointSteel(
            joint,
            "knee",
            None if p.thickness is None else float(p.thickness[0]),
            density * float(p.volume[0]),
        )
        for joint, p in steelwork.panels.items()
    )
    plates = (
        JointSteel(joint, "plate", float(sizes[2, 0]), density * float(sizes[:, 0].prod()))
        for joint, sizes in steelwork.plates.items()
    )
    return FrameShape(density * float(steelwork.volume()[0]), members, (*knees, *plates))


def verify_frame(
    problem: FrameProblem,
    candidate: FrameCandidate,
    settled: Sequence[Settled] | None = None,
    densities: Sequence[float] = DENSITIES,
) -> FrameDesign:
    """Check a frame on meshes fine enough for every check. Pass `settled` if that is already done."""
    problem = as_built(problem, [part.spec for part in candidate.parts])
    if any(part.spec.left_out for part in candidate.parts):
        candidate = replace(candidate, frame=problem.structure)
    frame, steelwork, shape = problem.structure, candidate.members, as_shape(candidate)
    settled = settled or settle_frame(steelwork, problem.checks, densities)
    by_check = [list(runs) for _, runs in groupby(settled, key=lambda s: id(s.check))]
    return FrameDesign(
        mass=shape.mass,
        members=shape.members,
        panels=shape.panels,
        checks=tuple(result for runs in by_check for result in _merged(runs)),
        limits=(*frame_limit_results(problem, steelwork), *own_results(problem, shape)),
        joints=tuple(joint_responses(FrameAnalysis(_view(settled[0]).frame.body, frame.combinations))),
        held_joints=tuple(steelwork.layout.held)
        if any(check.out_of_plane for check in problem.checks)
        else (),
        braces=tuple(demand for each in settled for demand in _brace_demands(each)),
        not_checked=not_checked(problem.checks),
        warnings=tuple(_warnings(problem, by_check)),
        _units=problem.units,
        combinations=frame.combinations,
        prices=prices_of(problem, frame, steelwork),
    )


def frame_limit_results(problem: FrameProblem, steelwork: Steelwork) -> list[LimitResult]:
    """Each limit, for the first of the members that come nearest to it."""
    worst: dict[str, LimitResult] = {}
    for member, part, sizes in zip(problem.structure.members, problem.parts, steelwork.members, strict=True):
        for found in limit_results(problem.limits, sizes, member.structure.straight, part.slopes):
            if found.limit not in worst or found.value > worst[found.limit].value * (1 + 1e-12):
                worst[found.limit] = replace(found, member=member.name)
    return list(worst.values())


def joint_responses(analysis: FrameAnalysis) -> Iterator[JointResponse]:
    frame = analysis.frame
    moves = np.array([analysis.joint_movements(joint)[0] for joint in frame.joints])
    holds = np.array([[motion in frame.support_at(joint) for motion in IN_PLANE] for joint in frame.joints])
    forces = np.array([analysis.reactions(joint)[0] for joint in frame.joints]) * holds[:, None]
    moves, forces = (
        np.where(np.abs(v) > _NOISE * np.abs(v).max(axis=(0, 2), keepdims=True), v, 0.0)
        for v in (moves, forces)
    )
    for n, combination in enumerate(analysis.combinations):
        for joint, move, force, held in zip(
            frame.joints, moves[:, n].tolist(), forces[:, n].tolist(), holds, strict=True
        ):
            yield JointResponse(joint, combination.name, tuple(move), tuple(force) if held.any() else None)


def _view(settled: Settled) -> RunAnalysis:
    assert isinstance(settled.analysis, RunAnalysis)
    return settled.analysis


def _merged(runs: Sequence[Settled]) -> Iterator[CheckResult]:
    """For each combination, the result of the run that governs, with every run's clauses."""
    for number, results in enumerate(zip(*map(check_results, runs), strict=True)):
        factors = np.array([np.inf if r.load_factor is None else r.load_factor for r in results])
        tied = np.flatnonzero(factors <= factors.min() * (1 + _TIE)).tolist()
        first = tied[0] if len(tied) == 1 else tied[_moves_most([runs[n] for n in tied], number)]
        member, position = _view(runs[first]).run.locate(results[first].position)
        clauses = (
            _placed(_view(run), c) for run, result in zip(runs, results, strict=True) for c in result.clauses
        )
        least = results[int(factors.argmin())]
        yield replace(least, member=member, position=position, clauses=tuple(clauses))


def _moves_most(runs: Sequence[Settled], combination: int) -> int:
    """The first of the runs that move most in a mode of the whole frame, or else the first."""
    if runs[0].check.out_of_plane or any(run.outcome.higher_factors is None for run in runs):
        return 0
    shapes = (run.check.mode(run.analysis) or {} for run in runs)
    sizes = np.array(
        [max((np.abs(v[0, combination, 0]).max() for v in s.values()), default=0.0) for s in shapes]
    )
    return int(np.argmax(sizes >= sizes.max() * (1 - _TIE)))


def _placed(analysis: RunAnalysis, clause: Clause) -> Clause:
    member, position = analysis.run.locate(clause.position)
    return replace(clause, member=member, position=position)


def _brace_demands(settled: Settled) -> Iterator[BraceDemand]:
    for demand in settled.check.brace_demands(settled.analysis):
        member, start = _view(settled).run.locate(demand.start)
        yield replace(
            demand, member=member, start=start or 0.0, end=demand.end - demand.start + (start or 0.0)
        )


def _warnings(problem: FrameProblem, by_check: Sequence[Sequence[Settled]]) -> Iterator[str]:
    """What several runs would say alike is said once, with all their names."""
    capacity, said = capacity_of([s for runs in by_check for s in runs]), dict[str, list[str]]()
    for settled in zip(*by_check, strict=True):
        strength = _view(next((s for s in settled if s.check.limit_state == "ultimate"), settled[0]))
        found = [*reasons(problem, settled), *what_if(settled, capacity)]
        for warning in dict.fromkeys([*found, *member_cautions(strength, problem.checks, problem.units)]):
            said.setdefault(warning, []).append(
                " with ".join(problem.structure.members[n].name for n in strength.run.numbers)
            )
    for warning, names in said.items():
        yield warning if len(names) == len(by_check[0]) else f"{', '.join(names)}: {warning}"
    yield from frame_cautions(strength, problem.checks)
