"""The things that can be asked of one study."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from optitaper.assess.candidate import Candidate
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.frame_profile import frame_profile
from optitaper.assess.frame_verify import verify_frame
from optitaper.assess.memory import too_large_to_check
from optitaper.assess.problem import Problem
from optitaper.assess.profile import stress_profile
from optitaper.assess.verify import verify
from optitaper.errors import InputError, printable
from optitaper.model.specification import Free, SectionSpec, Value
from optitaper.results.design import Design
from optitaper.results.frame import FrameDesign
from optitaper.results.sizing import Sizing
from optitaper.results.stress import StressProfile
from optitaper.study.reading import parse_position
from optitaper.study.reading.catalogue import family
from optitaper.study.study import Study

Checked = TypeVar("Checked", Design, FrameDesign)


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """The matrices are small. On a busy machine, further BLAS threads make a search ten times slower."""
    return _thread_pools().limit(limits=1, user_api="blas")


def _require_room(study: Study) -> None:
    if fault := too_large_to_check(study.problem):
        raise InputError(study.source, f"combination: {fault}")


def check_study(study: Study) -> Design | FrameDesign:
    _require_room(study)
    with one_thread():
        if isinstance(problem := study.problem, FrameProblem):
            return _finished(study, verify_frame(problem, only_frame(study, problem)))
        return _finished(study, verify(problem, _only_member(study, problem)))


def size_study(
    study: Study, progress: Callable[[str], None] | None = None, journal: Path | None = None
) -> Sizing[Any]:
    """Optuna's trials, if any, go to the `journal`, from which the same search can resume."""
    from optitaper.search.memory import too_large
    from optitaper.search.sizing import NoMember, size  # a check need not wait for the search to load

    if isinstance(study.problem, FrameProblem) and study.problem.settings.objective == "efficiency":
        raise InputError(study.source, 'search.objective: "efficiency" is for a lone member; use "mass"')
    _require_room(study)
    if fault := too_large(study.problem):
        raise InputError(study.source, f"section: {fault}")
    try:
        with one_thread():
            sizing = size(study.problem, study.catalogue, progress, journal, lambda: _reserve(study))
    except NoMember:
        fix = "allow thinner plates or a larger section, and stations that are in order"
        raise InputError(study.source, f"section: the search found no member that can exist; {fix}") from None
    return replace(sizing, tapered=_finished(study, sizing.tapered))


def stress_study(study: Study, at: str, combination: str | None, member: str | None = None) -> StressProfile:
    problem, structure = study.problem, study.problem.structure
    chosen = tuple(c for c in structure.combinations if combination in (None, c.name))
    if not chosen:
        names = ", ".join(f'"{c.name}"' for c in structure.combinations)
        raise InputError(study.source, f'--combination: there is no "{combination}"; choose from {names}')
    if isinstance(problem, FrameProblem):
        steelwork, number = only_frame(study, problem).members, _member_number(study, problem, member)
        position = parse_position(
            at, problem.structure.members[number].structure.length, study.source, "--at"
        )
        profile = frame_profile(steelwork, number, position, chosen, problem.units)
    elif member is not None:
        raise InputError(study.source, "--member: is for a frame, and this is a lone member; leave it out")
    else:
        candidate = _only_member(study, problem)
        position = parse_position(at, problem.structure.length, study.source, "--at")
        profile = stress_profile(problem, candidate, position, chosen)
    return replace(profile, warnings=(*study.warnings, *profile.warnings))


def _member_number(study: Study, problem: FrameProblem, name: str | None) -> int:
    names = [member.name for member in problem.structure.members]
    if name in names or (name is None and len(names) == 1):
        return names.index(name or names[0])
    fault = "a frame needs one" if name is None else f'there is no "{name}"'
    listed = ", ".join(f'"{each}"' for each in names)
    raise InputError(study.source, f"--member: {fault}; choose from {listed}")


def _reserve(study: Study) -> tuple[SectionSpec, ...]:
    """The deepest shipped series of the study's system of units."""
    return family("W" if study.problem.units.system == "us" else "UB")


def _only_member(study: Study, problem: Problem) -> Candidate:
    if len(problem.sections) > 1:
        fix = "keep one, or run `optitaper size --out DIR` and use DIR/design.toml"
        raise InputError(study.source, f"section: {len(problem.sections)} sections compete; {fix}")
    if not problem.is_fixed:
        values = {f"section.{key}": d.values for key, d in problem.sections[0].dimensions.items()}
        free = [k for k, v in {"member.stations": problem.stations, **values}.items() if Free in map(type, v)]
        free += dict.fromkeys(key for s in problem.sections[0].stiffeners for key in s.free_keys)
        free += dict.fromkeys(f"{brace.path}.optional" for brace in problem.structure.optional_braces)
        fix = "give fixed values, or run `optitaper size --out DIR` and use DIR/design.toml"
        raise InputError(study.source, f"{', '.join(free)}: still free; {fix}")
    return Candidate.given(problem)


def only_frame(study: Study, problem: FrameProblem) -> FrameCandidate:
    """The frame of a study that leaves nothing free."""
    values: dict[str, tuple[Value, ...]] = {f"{p.path}.thickness": (p.thickness,) for p in problem.panels}
    for member, part in zip(problem.structure.members, problem.parts, strict=True):
        if part.like is None:
            path = f"member.{printable(member.name)}"
            values[f"{path}.stations"] = part.stations
            values |= {f"{path}.section.{key}": d.values for key, d in part.section.dimensions.items()}
    free = [key for key, each in values.items() if Free in map(type, each)]
    free += dict.fromkeys(k for part in problem.parts for s in part.section.stiffeners for k in s.free_keys)
    free += dict.fromkeys(
        f"{b.path}.optional" for m in problem.structure.members for b in m.structure.optional_braces
    )
    if free:
        fix = "give fixed values, or run `optitaper size --out DIR` and use DIR/design.toml"
        raise InputError(study.source, f"{', '.join(free)}: still free; {fix}")
    return FrameCandidate.given(problem)


def _finished(study: Study, design: Checked) -> Checked:
    """The design with the study's own warnings, unless its loads never reach a limit."""
    if design.capacity is None:
        names = ", ".join(check.name for check in study.problem.checks)
        fix = "add a load that is not constant, or a check that these loads reach, such as first_yield"
        raise InputError(study.source, f"checks: no load factor ever reaches {names}; {fix}")
    return replace(design, warnings=(*study.warnings, *design.warnings))
