"""A whole sizing: uniform, tapered and rolled, with the reasons for the answer."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from optitaper.assess.either import AnyCandidate, AnyDesign, AnyProblem, verified
from optitaper.assess.problem import Problem
from optitaper.model.arrays import Array
from optitaper.model.specification import SectionSpec
from optitaper.results.design import Design
from optitaper.results.sizing import Active, Alternative, Relaxation, Sizing
from optitaper.search.catalogue_depth import Reserve, depth_notes
from optitaper.search.continuous.explain import what_blocks, what_holds
from optitaper.search.continuous.polish import Found, examine, polish
from optitaper.search.frames.rolled import RolledSearch
from optitaper.search.lightest import best_of
from optitaper.search.notes import notes_on, notes_on_limits, why_it_lost
from optitaper.search.outlines import outline_warnings
from optitaper.search.plain.notes import notes_on_plainness
from optitaper.search.plain.searching import search_plainly
from optitaper.search.rolled import lightest_rolled
from optitaper.search.section import Progress, SectionSearch
from optitaper.search.skipping import Ledger, skipped
from optitaper.search.spaces import made_uniform, spaces_of


class NoMember(Exception):
    """The search met no member whose plates fit together."""


def size(
    problem: AnyProblem,
    catalogue: Sequence[SectionSpec] = (),
    progress: Progress | None = None,
    journal: Path | None = None,
    reserve: Reserve = tuple,
) -> Sizing[Any]:
    """After Ctrl-C this gives the best design so far, or raises again if there is none yet.

    The `reserve` of deep rolled sections shows what a catalogue that runs out of depth leaves out.
    """
    even = made_uniform(problem)
    uniform = [SectionSearch(s, progress=progress, stage="uniform ") for s in spaces_of(even)]
    tapered = [SectionSearch(s, progress=progress, stage="tapered ") for s in spaces_of(problem)]
    rolled, on_rolled, passed_over, interrupted = None, list[str](), Ledger(), False
    try:
        for number, (flat, search) in enumerate(zip(uniform, tapered, strict=True)):
            _run(flat, None, journal, f"uniform-{number + 1}", problem.has_own_rules)
            black_box = problem.has_own_rules or problem.settings.method == "optuna"
            _run(search, flat, journal, f"tapered-{number + 1}", black_box)
        rolled, on_rolled = _rolled(problem, catalogue, passed_over, progress) if catalogue else (None, [])
    except KeyboardInterrupt:
        interrupted = True
        for flat, search in zip(uniform, tapered, strict=True):
            _salvage(flat, None)
            _salvage(search, flat.best)
        if not any(search.best for search in tapered):
            raise
    outcomes = [
        (s, verified(problem, f.candidate, f.settled)) for s in tapered if (f := s.best or _nearest_miss(s))
    ]
    if not outcomes:
        raise NoMember
    outcomes.sort(key=lambda outcome: _rank(*outcome))
    (winner, best), comparison = outcomes[0], best_of(uniform)
    best = replace(best, warnings=(*best.warnings, *outline_warnings(problem, best)))
    unjudged = (
        *skipped("tapered", [s.space.ledger for s in tapered], best.mass if best.passes else math.inf),
        *skipped("uniform", [s.space.ledger for s in uniform], comparison.mass if comparison else math.inf),
        *skipped("rolled", [passed_over], rolled.mass if rolled else math.inf),
    )
    sizing: Sizing[Any] = Sizing(
        tapered=best,
        uniform=verified(even, comparison.candidate, comparison.settled) if comparison else None,
        rolled=rolled,
        alternatives=tuple(
            Alternative(design, why_it_lost(problem, design, best))
            for _, design in outcomes[1:]
            if isinstance(design, Design)
        ),
        active=() if interrupted else _active(winner),
        relaxation=None if interrupted else _relaxation(winner),
        interrupted=interrupted,
        skipped=unjudged,
    )
    notes = list(notes_on(sizing, problem, bool(catalogue), all(s.finished for s in (winner, *uniform))))
    if not interrupted:
        notes += notes_on_plainness(winner, best)
        notes += [*winner.space.notes(), *on_rolled]
        notes += notes_on_limits(problem, {"tapered": winner.best, "uniform": comparison})
        try:
            notes += (
                depth_notes(sizing, problem.seeking("mass"), catalogue, reserve)
                if catalogue and isinstance(problem, Problem)
                else ()
            )
        except KeyboardInterrupt:
            sizing = replace(sizing, interrupted=True)
    return replace(sizing, notes=tuple(notes))


def _rolled(
    problem: AnyProblem, catalogue: Sequence[SectionSpec], ledger: Ledger, progress: Progress | None
) -> tuple[AnyDesign | None, list[str]]:
    """The lightest of rolled sections, and the notes on it."""
    if isinstance(problem, Problem):
        found = lightest_rolled(problem, catalogue, ledger)
        return (verified(made_uniform(problem), found.candidate, found.settled) if found else None), []
    search = RolledSearch(problem, catalogue, ledger, progress)
    return search.run(), list(search.notes())


def _run(
    search: SectionSearch, uniform: SectionSearch | None, journal: Path | None, name: str, black_box: bool
) -> None:
    def method(one: SectionSearch, seeds: Sequence[AnyCandidate], starts: int | None, label: str) -> None:
        if black_box and one.space.variables:
            from optitaper.search.black_box.objectives import one_objective

            one_objective(one, seeds, journal, name + label)
        else:
            # Where every design is tried, further starts serve only the relaxation, which a comparison lacks.
            one.run(seeds, 0 if uniform is None and one.space.is_small() else starts)

    search_plainly(search, method, [], uniform=uniform)


def _salvage(search: SectionSearch, uniform: Found | None) -> None:
    """Turn what an interrupted search had reached into a checked design."""
    space = search.space
    if search.best is None and search.relaxed and search.relaxed.feasible:
        search.offer(polish(space, space.values(search.relaxed.coordinates), 1.0))
    if search.best is None and uniform:
        values = space.possible_near(space.nearest_to(uniform.candidate))
        search.offer(None if values is None else examine(space, values, 1.0))


def _miss_values(search: SectionSearch) -> Array | None:
    space = search.space
    if space.variables and search.relaxed is None:
        return None
    return space.possible_near(space.values(search.relaxed.coordinates) if search.relaxed else space.least)


def _nearest_miss(search: SectionSearch) -> Found | None:
    values = _miss_values(search)
    found = None if values is None else examine(search.space, values, 1.0)
    search.offer(found)
    return found


def _rank(search: SectionSearch, design: AnyDesign) -> tuple[bool, float]:
    if not design.passes:
        worst = max([1 / max(design.capacity or 0.0, 1e-12), *(k.utilisation for k in design.limits)])
        return True, worst
    if (
        isinstance(design, Design)
        and search.space.seeks_efficiency
        and not search.space.problem.own_objective
    ):
        return False, -(design.efficiency or 0.0)
    return False, search.best.cost if search.best else math.log(design.mass)


def _active(search: SectionSearch) -> tuple[Active, ...]:
    space = search.space
    if not space.variables or space.problem.has_own_rules:
        return ()
    if search.best is None:
        values = _miss_values(search)
        return () if values is None else what_blocks(space, values)
    if not space.choices:
        return what_holds(space, (search.unsimplified or search.best).values)
    return (
        what_holds(space, space.values(search.relaxed.coordinates))
        if search.relaxed and search.relaxed.feasible and not space.seeks_efficiency
        else ()
    )


def _relaxation(search: SectionSearch) -> Relaxation | None:
    best, relaxed, space = search.best, search.relaxed, search.space
    if not (space.choices and best and relaxed and relaxed.feasible) or space.seeks_efficiency:
        return None
    if space.problem.is_priced:
        return None
    mass = min(math.exp(relaxed.cost), best.mass)
    is_lightest = best.mass <= (search.unsimplified or best).mass
    proven = search.proven and is_lightest and not space.ledger.unsolved(best.mass)
    return None if space.problem.has_own_rules else Relaxation(mass, best.mass / mass - 1, proven)
