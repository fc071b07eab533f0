"""The whole search of one section, with nothing in its answer that does not pay.

A splice or a brace costs the same however little it gains, which no gradient shows. So each set of omissions
is a design space of its own, and short searches choose among them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from optitaper.assess.either import AnyCandidate, measure_of
from optitaper.search.continuous.polish import Found, examine, polish
from optitaper.search.design_space import DesignSpace
from optitaper.search.plain.omissions import Move, brace_moves, braces_left_out
from optitaper.search.plain.trials import Trials, space_omitting
from optitaper.search.section import SectionSearch
from optitaper.search.spaces import layouts_of, problem_of, spaces_of
from optitaper.search.stiffeners.choosing import Method, search_section

SIMPLER_WITHIN = 9.5e-4  # of the lightest mass: 0.1 %, less the search's own scatter
_FEW_BRACES = 3  # groups, up to which a small space is searched with every set of them
_POLISHED = 2  # of the designs on a path, from the plainest back


def search_plainly(
    search: SectionSearch,
    method: Method,
    warm: Sequence[AnyCandidate],
    starts: int | None = None,
    uniform: SectionSearch | None = None,
) -> None:
    """Afterward `search` holds the best space and what was found in it. `uniform` is its comparison."""
    whole, problem = search.space, search.space.problem
    seeds = [*warm, *([uniform.best.candidate] if uniform and uniform.best else [])]
    taken: Move = frozenset()
    if not problem.is_priced or problem.settings.method == "optuna" or problem.has_own_rules:
        search_section(search, method, seeds, starts)
    else:
        _start_from_lightest(search, method, warm, starts, uniform)
        taken = _search_for_price(search, whole, method, seeds)
    if not (problem.has_own_rules or whole.seeks_efficiency):
        tidy(search, whole, taken, uniform.best if uniform else None)


def _seeking(space: DesignSpace, objective: str) -> DesignSpace:
    (other,) = spaces_of(problem_of(space).seeking(objective))
    other.ledger = space.ledger
    return other


def _start_from_lightest(
    search: SectionSearch,
    method: Method,
    warm: Sequence[AnyCandidate],
    starts: int | None,
    uniform: SectionSearch | None,
) -> None:
    """The answer is then never dearer than the lightest design."""
    light = search.lightest = replace(search, space=_seeking(search.space, "mass"))
    try:
        search_plainly(light, method, warm, starts, uniform.lightest if uniform else None)
    finally:  # an interrupted search keeps what it has
        objective, found = search.space.problem.settings.objective, light.best
        search.space = _seeking(found.space if found else light.space, objective)
        search.relaxed, search.finished = None if found else light.relaxed, light.finished
        if found:
            cost = math.log(search.space.measure(found.candidate.members)[0])
            search.best = replace(found, space=search.space, cost=cost)


def _search_for_price(
    search: SectionSearch, whole: DesignSpace, method: Method, seeds: Sequence[AnyCandidate]
) -> Move:
    """Returns the omissions of the space that held the best design."""
    taken: Move = frozenset()
    if search.best is None:
        return taken
    path = Trials(whole, search.best, search.capacity, relaxed=True).path(taken, 0.0)
    chosen, start = (path[-1].move, path[-1].candidate) if path else (taken, search.best.candidate)
    exact = list(_exact_moves(whole))
    is_covered = exact and all(each.kind == "step" for each in chosen)
    for move in exact if is_covered else dict.fromkeys([chosen, *exact]):
        if space := space_omitting(whole, move):
            child = SectionSearch(space, search.capacity, search.progress, stage=search.stage)
            search_section(child, method, [start], 0)
            search.finished &= child.finished
            if child.best and child.best.cost < search.best.cost + 1e-12:
                search.space, search.best, search.relaxed = child.space, child.best, child.relaxed
                taken = move
    for seed in seeds:  # the uniform design, with only the braces that it has
        taken = _offer_seed(search, whole, seed, taken)
    return taken


def _exact_moves(whole: DesignSpace) -> Iterator[Move]:
    """A space that can be enumerated prices each design as it is, and needs no omissions but the braces."""
    braces = brace_moves(problem_of(whole))
    braces = braces if len(braces) <= _FEW_BRACES else []
    if whole.is_small(2 ** len(braces)):
        for count in range(len(braces) + 1):
            yield from (frozenset().union(*each) for each in combinations(braces, count))


def _offer_seed(search: SectionSearch, whole: DesignSpace, seed: AnyCandidate, taken: Move) -> Move:
    move = braces_left_out(seed)
    space = space_omitting(whole, move) if whole.is_of(seed) else None
    if not (space and search.best) or math.log(measure_of(space.problem, seed)) >= search.best.cost - 1e-12:
        return taken
    if (layouts := layouts_of(space)).groups:
        space = layouts.space(layouts.of(seed), space.ledger)
    values = space.possible_near(space.nearest_to(seed))
    found = None if values is None else examine(space, values, search.capacity)
    if not (found and found.passes and found.cost < search.best.cost):
        return taken
    search.space, search.best, search.relaxed = space, found, None
    return move


def tidy(search: SectionSearch, whole: DesignSpace, taken: Move, uniform: Found | None = None) -> None:
    """Leave out what the best design can do without, with its choices as they are."""
    if (best := search.best) is None:
        return
    is_priced = whole.problem.is_priced
    if is_priced and not whole.choices and search.lightest:  # that was done on the way
        return
    allowance = 0.0 if is_priced else SIMPLER_WITHIN
    ceiling = min(best.cost + allowance, max(uniform.cost, best.cost) if uniform else math.inf) + 1e-12
    path = Trials(whole, best, search.capacity, relaxed=False).path(
        taken | braces_left_out(best.candidate), allowance
    )
    for trial in path[:0:-1][:_POLISHED]:
        found = polish(trial.space, trial.values, search.capacity)
        if found and uniform and ceiling < found.cost < uniform.cost + SIMPLER_WITHIN:  # it is that design
            values = trial.space.possible_near(trial.space.nearest_to(uniform.candidate))
            found = None if values is None else examine(trial.space, values, search.capacity)
        if found and found.passes and found.cost <= ceiling:
            search.best, search.unsimplified = found, best
            return
