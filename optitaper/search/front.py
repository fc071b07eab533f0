"""The front of mass against capacity: the lightest member at each of a row of capacities.

A few capacities are searched from fresh starts, and then from each other's answers. Each member found is
offered as a warm start to the capacities on either side, and so on for as long as it beats what is there. An
optimum therefore spreads in both directions, and a poor one is replaced as soon as a better one arrives.
The steps of a round depend only on earlier rounds, so they may be solved anywhere and in any order.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise, product
from pathlib import Path
from typing import Any

import numpy as np

from optitaper.assess.candidate import Candidate
from optitaper.assess.either import AnyCandidate, AnyDesign, AnyProblem, candidate_of, measure_of, verified
from optitaper.results.front import Front
from optitaper.results.sizing import Sizing, Skipped
from optitaper.search.continuous.polish import Found
from optitaper.search.lightest import search_sections
from optitaper.search.notes import skipped_along_a_front
from optitaper.search.skipping import skipped
from optitaper.search.spaces import each_alone

_MOST_BETWEEN_FRESH = 10  # capacities from one fresh search to the next
_FRESH_SEARCHES = (3, 9)  # the fewest and the most along one front
_SAME = 1e-4  # masses or capacities this close, as a share, are within the search's own scatter


@dataclass(frozen=True, order=True)
class Place:
    """One capacity on the front of one section. Sections keep their own fronts, which may cross."""

    uniform: bool
    section: int
    point: int


@dataclass(frozen=True)
class FrontStep:
    """One search. It answers only if it finds a member lighter than any that is `held`."""

    place: Place
    capacity: float
    warm: tuple[AnyCandidate, ...] = ()
    fresh: bool = False
    held: AnyCandidate | None = None


@dataclass(frozen=True)
class Answer:
    candidate: Candidate | None  # a frame's follows from its design
    design: AnyDesign
    skipped: tuple[Skipped, ...] = ()


# From a round's number and its steps, to what `solve_step` gives for each.
SolveRound = Callable[[int, Sequence[FrontStep]], Iterable[Answer | None]]
# For each place to search, the places whose members it starts from.
Offers = dict[Place, list[Place]]


def solve_step(problem: AnyProblem, step: FrontStep) -> Answer | None:
    alone = each_alone(problem.seeking(problem.settings.front_objective))[step.place.section]
    (search,) = search_sections(
        alone,
        uniform=step.place.uniform,
        capacity=step.capacity,
        warm=step.warm,
        starts=None if step.fresh else 0,
        held=step.held,
    )
    found = search.best
    if found is None or (
        step.held and measure_of(alone, found.candidate) > measure_of(alone, step.held) * (1 - _SAME)
    ):
        return None
    return _point(problem, found, step.place.uniform)


def spaced_front(
    problem: AnyProblem,
    low: float,
    high: float,
    points: int,
    solve_round: SolveRound | None = None,
    sized: Sizing[Any] | None = None,
) -> Front[Any]:
    """Both families, sized at evenly spaced capacities. The members already `sized` are starts too."""
    capacities = np.linspace(low, high, points).tolist()
    solve_round = solve_round or (lambda _, steps: [solve_step(problem, step) for step in steps])
    best: dict[Place, Answer] = {}
    aim = problem.settings.front_objective
    sources: Offers = {}
    steps, compared = list(_fresh_steps(problem, capacities, sized)), False
    for number in count():
        found = {s.place: point for s, point in zip(steps, solve_round(number, steps), strict=True) if point}
        best |= found
        sources = _offers(found, sources, points)
        if number == 0:
            sources = _fresh_offers([step.place for step in steps], best) | sources
        if not sources and not compared:
            sources, compared = _uniform_offers(best, aim), True
        if not sources:
            break
        steps = [
            _warm_step(problem, place, offered, best, capacities)
            for place, offered in sorted(sources.items())
        ]
    return front_of(
        problem, _lightest_at_each(best, False, aim), _lightest_at_each(best, True, aim), low, high
    )


def optuna_family(
    problem: AnyProblem, uniform: bool, low: float, high: float, points: int, journal: Path | None
) -> list[Answer]:
    """One family from the two-objective search, each member checked again."""
    from optitaper.search.black_box.objectives import two_objective  # it loads Optuna

    problem = problem.seeking(problem.settings.front_objective)
    found = two_objective(problem, uniform=uniform, low=low, high=high, journal=journal, points=points)
    return [_point(problem, one, uniform) for one in found]


def _point(problem: AnyProblem, found: Found, uniform: bool) -> Answer:
    unjudged = skipped("uniform" if uniform else "tapered", [found.space.ledger], found.mass)
    member = found.candidate if isinstance(found.candidate, Candidate) else None
    return Answer(member, verified(problem, found.candidate, found.settled), unjudged)


def _fresh_steps(
    problem: AnyProblem, capacities: Sequence[float], sized: Sizing[Any] | None
) -> Iterator[FrontStep]:
    last = len(capacities) - 1
    searches = int(np.clip(np.ceil(last / _MOST_BETWEEN_FRESH) + 1, *_FRESH_SEARCHES))
    points = sorted({round(x) for x in np.linspace(0, last, searches).tolist()})
    nearest = min(points, key=lambda point: abs(capacities[point] - 1))
    for uniform in (False, True):
        known = sized and (sized.uniform if uniform else sized.tapered)
        for section, point in product(range(len(each_alone(problem))), points):
            warm = (candidate_of(problem, known),) if known and point == nearest else ()
            yield FrontStep(Place(uniform, section, point), capacities[point], warm, fresh=True)


def _fresh_offers(places: Sequence[Place], best: Mapping[Place, Answer]) -> Offers:
    """An optimum may be best only further on, beyond a stretch that it could not spread through."""
    offers: Offers = {}
    for one, other in pairwise(places):
        for source, place in ((one, other), (other, one)):
            if source in best and replace(source, point=place.point) == place:
                offers.setdefault(place, []).append(source)
    return offers


def _offers(found: Iterable[Place], came_from: Offers, points: int) -> Offers:
    """Each new member goes to its neighbours, but not straight back."""
    offers: Offers = {}
    for place in found:
        for point in (place.point - 1, place.point + 1):
            neighbour = replace(place, point=point)
            if 0 <= point < points and came_from.get(place) != [neighbour]:
                offers.setdefault(neighbour, []).append(place)
    return offers


def _uniform_offers(best: Mapping[Place, Answer], aim: str) -> Offers:
    """Where the tapered search did worse than the uniform one, it starts again from that member."""
    offers = {}
    for place, point in best.items():
        tapered = replace(place, uniform=False)
        if tapered not in best or best[tapered].design.measure(aim) > point.design.measure(aim) * (1 + _SAME):
            offers[tapered] = [place]
    return offers


def _warm_step(
    problem: AnyProblem,
    place: Place,
    offered: Iterable[Place],
    best: Mapping[Place, Answer],
    capacities: Sequence[float],
) -> FrontStep:
    def start(source: Place) -> AnyCandidate:
        return best[source].candidate or candidate_of(problem, best[source].design)

    held = start(place) if place in best else None
    return FrontStep(place, capacities[place.point], tuple(map(start, offered)), held=held)


def _lightest_at_each(best: Mapping[Place, Answer], uniform: bool, aim: str) -> list[Answer]:
    heaviest_first = sorted(best.items(), key=lambda item: (-item[1].design.measure(aim), item[0]))
    return list({place.point: p for place, p in heaviest_first if place.uniform == uniform}.values())


def front_of(
    problem: AnyProblem, tapered: Sequence[Answer], uniform: Sequence[Answer], low: float, high: float
) -> Front[Any]:
    """The front of these members, with a note on any capacity that a family does not reach."""
    aim = problem.settings.front_objective
    families = {
        "tapered": non_dominated((p.design for p in tapered), aim),
        "uniform": non_dominated((p.design for p in uniform), aim),
    }
    notes = []
    for family, designs in families.items():
        if not designs:
            notes.append(f"No {family} member was found with a capacity of {low:g} or more.")
        elif (reached := designs[-1].capacity or 0.0) < high * (1 - _SAME):
            notes.append(f"The {family} front ends at capacity {reached:.4g}, short of {high:g}.")
    notes += skipped_along_a_front(
        (point.design.capacity or 0.0, each) for point in (*tapered, *uniform) for each in point.skipped
    )
    return Front(families["tapered"], families["uniform"], low, high, tuple(notes), problem.units, aim)


def non_dominated(designs: Iterable[AnyDesign], aim: str = "mass") -> tuple[AnyDesign, ...]:
    """Members that keep their limits, each both heavier and stronger than the one before."""
    usable = [
        (d.measure(aim), d.capacity, d) for d in designs if d.capacity and all(k.passes for k in d.limits)
    ]
    kept: list[AnyDesign] = []
    reached = 0.0
    for mass, capacity, design in sorted(usable, key=lambda entry: (entry[0], -entry[1])):
        if capacity > reached * (1 + _SAME):
            if kept and mass <= kept[-1].measure(aim) * (1 + 1e-9):  # equal but for rounding
                kept.pop()
            kept.append(design)
            reached = capacity
    return tuple(kept)
