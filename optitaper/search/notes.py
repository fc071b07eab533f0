"""A sizing explained in sentences."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from optitaper.assess.either import AnyDesign, AnyProblem, limits_of
from optitaper.assess.frame_problem import FrameProblem
from optitaper.checks.codes.base import DesignCode
from optitaper.results.design import Design
from optitaper.results.frame import FrameDesign
from optitaper.results.price import WORDS
from optitaper.results.sizing import Sizing, Skipped
from optitaper.search.continuous.polish import Found
from optitaper.search.default_limits import default_limits
from optitaper.search.meshed import COARSE, Meshed

_NOTHING = 1e-3  # a saving below this is none
_ON_LIMIT = 0.9995  # of a limit, from which a member counts as held by it
_NO_VERDICT = {"not_converged": " (not solved)", "out_of_scope": " (out of its scope)"}


def _noun(problem: AnyProblem) -> str:
    return "frame" if isinstance(problem, FrameProblem) else "member"


def why_it_lost(problem: AnyProblem, design: Design, best: AnyDesign) -> str:
    governing = ", ".join(dict.fromkeys(c.check for c in design.governed_by)) or "no check"
    if not design.passes:
        failed = [c.check + _NO_VERDICT.get(c.status, "") for c in design.checks if not c.passes]
        failed += [k.limit for k in design.limits if not k.passes]
        return f"nothing found within its bounds passes {', '.join(dict.fromkeys(failed))}"
    tight = [k.limit for k in design.limits if k.utilisation > 0.999]
    if problem.own_objective:
        verdict = "worse by the objective"
    elif problem.settings.objective == "efficiency":
        verdict = "less efficient"
    else:
        aim = problem.settings.objective
        verdict = f"{100 * (design.measure(aim) / best.measure(aim) - 1):.1f} % {WORDS[aim][1]}"
    return f"{verdict}; held by {', '.join([governing, *tight])}"


def notes_on(sizing: Sizing[Any], problem: AnyProblem, compares: bool, finished: bool) -> Iterator[str]:
    if sizing.interrupted:
        yield "The search was interrupted. This is the best design so far, not the optimum."
        return
    for_mass = problem.settings.objective == "mass" and not problem.own_objective
    noun = _noun(problem)
    unjudged = {each.family for each in sizing.skipped}
    if sizing.uniform and sizing.saving is not None and for_mass and sizing.saving < _NOTHING:
        yield _nothing_saved(sizing.tapered, sizing.uniform, noun)
    if sizing.uniform is None:
        yield f"No uniform {noun} that passes was found within the same bounds."
    if compares and sizing.rolled is None:
        what = "rolled section in" if noun == "member" else "frame of rolled sections from"
        but = ", but for those that were skipped" * ("rolled" in unjudged)
        yield f"No {what} the catalogue passes the same checks and limits{but}."
    for family, saving in (("uniform", sizing.saving), ("rolled", sizing.rolled_saving)):
        unsolved = any((k.family, k.status) == (family, "not_converged") for k in sizing.skipped)
        if unsolved and saving is not None and saving >= _NOTHING:
            yield f"Lighter {family} {noun}s were not solved, so the saving against them may be smaller."
    if sizing.rolled_saving is not None and for_mass and sizing.rolled_saving < _NOTHING:
        yield f"The tapered {noun} saves nothing against the rolled {noun.replace('member', 'section')}."
    if relaxation := sizing.relaxation:
        found = (
            f"Every lighter choice was tried, and fails{' or was skipped' * ('tapered' in unjudged)}."
            if relaxation.proven
            else "That figure is a local optimum, not a proven bound."
        )
        yield (
            f"Steps and choices cost {100 * relaxation.gap:.1f} %: without them the search finds "
            f"{problem.units.show(relaxation.mass, 'mass', 5)}, and what holds the optimum is given for "
            f"that {noun}. {found}"
        )
    if not finished:
        yield "The search of the choices stopped at its limit of work, so a lighter choice may exist."


def _nothing_saved(tapered: AnyDesign, uniform: AnyDesign, noun: str) -> str:
    members = (d.members if isinstance(d, FrameDesign) else [d] for d in (tapered, uniform))
    plates = [sum(pair.mass for member in each for pair in member.stiffeners) for each in members]
    if tapered.mass - plates[0] < (uniform.mass - plates[1]) * (1 - _NOTHING):
        more = tapered._units.show(plates[0] - plates[1], "mass")
        return (
            f"Tapering saves nothing here: it takes {more} more of stiffeners. The uniform {noun} has only "
            "those that it needs, and with optional = true so has the tapered one."
        )
    how = "lighter" if tapered.mass > uniform.mass * (1 + _NOTHING) else "as light"
    return f"Tapering saves nothing here: the uniform {noun} is {how}."


def notes_on_limits(problem: AnyProblem, members: Mapping[str, Found | None]) -> Iterator[str]:
    """The limits on which an optimum lies, although the study does not set them."""
    found = {family: each for family, each in members.items() if each and each.space.variables}
    for name, value in default_limits(problem).items():
        held = [
            family
            for family, each in found.items()
            for k in limits_of(each.space.problem, each.candidate)
            if k.limit == name and k.allowed == value and k.utilisation > _ON_LIMIT
        ]
        if held:
            code = next(check.name for check in problem.checks if name in dict(check.search_limits))
            yield (
                f"A search under {code} keeps {name} to {value:g}, which holds the {' and the '.join(held)} "
                f"{_noun(problem)}. Set limits.{name} for another value."
            )
    for family, each in found.items():
        if edges := list(dict.fromkeys(_scope_edges(each))):
            yield (
                f"The {family} {_noun(problem)} is on the edge of the scope of {'; '.join(edges)}. "
                f"{_noun(problem).title()}s beyond it were not judged, and may be lighter."
            )


def _scope_edges(found: Found) -> Iterator[str]:
    """A limit counts only if a continuous value moves it. Choices beyond one are listed as skipped."""
    space = found.space
    free = np.flatnonzero(~space.is_discrete)
    here = space.coordinates(found.values)
    model = Meshed(space, 1.0, found.values, COARSE)
    members = model.members(space.values(np.vstack([here, here - 1e-6 * np.eye(len(here))[free]])))[0]
    _, analyses = next(model.analyses(members, nearby=True))
    for check in (c for c in model.checks if isinstance(c, DesignCode)):
        for limit in (limit for analysis in analyses.each(check) for limit in check.scope(analysis)):
            ratios = limit.ratio.reshape(len(limit.ratio), -1)
            if ((ratios[0] > _ON_LIMIT) & (np.ptp(ratios, axis=0) > 1e-8)).any():
                yield f"{check.name}, {limit.clause} ({limit.title})"


def skipped_along_a_front(found: Iterable[tuple[float, Skipped]]) -> Iterator[str]:
    """From each capacity's skipped members: the worst case of each reason."""
    by_reason: dict[Skipped, list[tuple[float, Skipped]]] = {}
    for capacity, each in found:
        by_reason.setdefault(replace(each, count=0), []).append((capacity, each))
    for cases in by_reason.values():
        capacity, most = max(cases, key=lambda case: case[1].count)
        points = len({c for c, _ in cases})
        yield f"At capacity {capacity:.4g}{f', the worst of {points} points' * (points > 1)}: {most}"
