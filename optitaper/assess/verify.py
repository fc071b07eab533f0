"""The verdict on one member. Every design that the program returns has come through here."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.assess.built import as_built, optional_braces
from optitaper.assess.candidate import Candidate
from optitaper.assess.details import stiffener_pairs, support_reactions
from optitaper.assess.placings.envelopes import enveloped_demands, enveloped_reactions
from optitaper.assess.placings.results import worst_of
from optitaper.assess.pricing import prices_of
from optitaper.assess.problem import Problem, Task
from optitaper.assess.refinement import DENSITIES, Settled, settle
from optitaper.assess.what_if import what_if
from optitaper.checks.cautions import left_out, member_cautions, not_checked
from optitaper.checks.limits import LIMITS, ROUNDING, proportions
from optitaper.checks.protocol import Status
from optitaper.model.member import Members
from optitaper.model.slopes import against_slopes
from optitaper.results.design import CheckResult, Design, LimitResult
from optitaper.results.member import Member


def capacity_of(settled: Sequence[Settled]) -> float:
    """The smallest load factor over its required factor: infinite if no check is ever reached."""
    return min(float(s.outcome.load_factor.min()) / s.check.factor for s in settled)


def as_member(problem: Problem, candidate: Candidate) -> Member:
    """What a user's own objective or check receives."""
    member, density = candidate.members, problem.structure.material.density
    mass, pairs = float(member.volume()[0]) * density, stiffener_pairs(member, density)
    return Member(mass, candidate.stations, candidate.spelled_out(), stiffeners=pairs)


def verify(
    problem: Problem,
    candidate: Candidate,
    settled: Sequence[Settled] | None = None,
    densities: Sequence[float] = DENSITIES,
) -> Design:
    """Check a member on meshes fine enough for every check. Pass `settled` if that is already done."""
    problem = as_built(problem, [candidate.spec])
    structure, member = problem.structure, candidate.members
    settled = settled or settle(structure, member, problem.checks, densities)
    smallest = member.smallest_uniform()
    volume_ratio = float(member.volume()[0] / smallest.volume()[0])
    depths, view = member.ends().depth, as_member(problem, candidate)
    strength = next((s for s in settled if s.check.limit_state == "ultimate"), settled[0])
    warnings = [*reasons(problem, settled), *what_if(settled, capacity_of(settled))]
    warnings += member_cautions(strength.analysis, problem.checks, problem.units) + left_out(
        problem.checks, structure.loads
    )
    if structure.roams:
        reactions = enveloped_reactions(structure, member)
        braces = [enveloped_demands(structure, member, s.check, s.analysis) for s in settled]
    else:
        reactions = support_reactions(Analysis(strength.analysis.beam, structure.combinations))
        braces = [s.check.brace_demands(s.analysis) for s in settled]
    return Design(
        mass=view.mass,
        stations=view.stations,
        _spec=view._spec,
        checks=tuple(result for s in settled for result in worst_of(check_results(s))),
        limits=(
            *limit_results(problem.limits, member, structure.straight, problem.slopes),
            *own_results(problem, view),
        ),
        volume_ratio=volume_ratio,
        efficiency=_efficiency(problem, member, smallest, capacity_of(settled) / volume_ratio),
        taper_ratio=float(depths.max() / depths.min()),
        not_checked=not_checked(problem.checks, structure.loads),
        warnings=tuple(dict.fromkeys(warnings)),
        _units=problem.units,
        stiffeners=view.stiffeners,
        optional_braces=optional_braces(structure),
        reactions=tuple(reactions),
        braces=tuple(demand for demands in braces for demand in demands),
        combinations=structure.combinations,
        prices=prices_of(problem, structure, member),
    )


def limit_results(
    limits: Mapping[str, float], member: Members, straight: str, slopes: Sequence[str]
) -> Iterator[LimitResult]:
    for name, values in proportions(member, straight, limits).items():
        value, allowed = abs(float(values.max())), limits[name]
        yield LimitResult(name, value, allowed, value <= allowed * (1 + ROUNDING), LIMITS[name])
    if (against := against_slopes(member, slopes)).size and against.max() > 1 + ROUNDING:
        yield LimitResult("slopes", float(against.max()), 1.0, False)  # only a nearest miss can have it


def own_results(problem: Task, member: object) -> Iterator[LimitResult]:
    for name, check in problem.own_checks.items():
        value = float(check(member))
        yield LimitResult(
            name, value if math.isfinite(value) else 1e9, 1.0, math.isfinite(value) and value <= 1
        )


def _efficiency(problem: Problem, member: Members, smallest: Members, per_volume: float) -> float | None:
    if not math.isfinite(per_volume):
        return None
    if all(np.ptp(sizes) == 0 for sizes in member.dimensions.values()):
        return 1.0 if per_volume > 0 else None
    reference = capacity_of(settle(problem.structure, smallest, problem.checks))
    return per_volume / reference if 0 < reference < math.inf else None


def check_results(settled: Settled) -> Iterator[CheckResult]:
    check, outcome = settled.check, settled.outcome
    for number, combination in enumerate(settled.analysis.combinations):
        status, factor = int(outcome.status[0, number]), float(outcome.load_factor[0, number])
        position = float(outcome.position[0, number])
        modes = outcome.higher_factors[0, number] if outcome.higher_factors is not None else ()
        yield CheckResult(
            check=check.name,
            combination=combination.name,
            status=Status.NAMES[status],
            load_factor=None if status == Status.never_reached else factor,
            factor=check.factor,
            position=position if math.isfinite(position) else None,
            modes=tuple(float(m) for m in modes if 0 < m < math.inf) if status == Status.solved else (),
            clauses=check.clauses(settled.analysis, number),
            placing=combination.placing,
        )


def reasons(problem: Task, settled: Sequence[Settled]) -> Iterator[str]:
    for s in settled:
        for status, combination in zip(s.outcome.status[0], s.analysis.combinations, strict=True):
            if status == Status.not_converged:
                yield (
                    f"{s.check.name} did not converge for combination {combination.name}: its solver failed, "
                    "or the load factor still moved on the finest mesh. It counts as a failure."
                )
        yield from s.check.warnings(s.analysis, problem.units)
