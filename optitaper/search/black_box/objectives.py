"""Searching with Optuna, which needs no gradients. A gradient polish then finishes its best designs."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

import numpy as np

from optitaper.assess.either import AnyCandidate, AnyProblem
from optitaper.checks.limits import ROUNDING
from optitaper.model.arrays import Array
from optitaper.search.black_box.trials import run_trials
from optitaper.search.constraints import excess_of
from optitaper.search.continuous.local import Iterate
from optitaper.search.continuous.polish import Found, examine, polish
from optitaper.search.design_space import Batch, DesignSpace
from optitaper.search.lightest import search_sections
from optitaper.search.meshed import COARSE, Meshed
from optitaper.search.screening import screen_values
from optitaper.search.section import SectionSearch
from optitaper.search.spaces import each_alone, layouts_of, made_uniform, spaces_of
from optitaper.search.stiffeners.layouts import label_of

_POLISHED = 4  # of the best trials
_EXAMINED = 30  # the most that are checked as they are, until one passes
_BATCH = 256
_DISTINCT = 0.1  # in coordinates


def _model(space: DesignSpace, capacity: float) -> Meshed:
    return Meshed(space, capacity, space.values((space.low + space.high) / 2), COARSE)


def _limits(model: Meshed, values: Array) -> tuple[Batch, dict[str, Array]]:
    members, ratios = model.members(values)
    return members, {name: excess_of(found.max(axis=1)) - ROUNDING for (_, name), found in ratios.items()}


def _logarithm(capacities: Array) -> Array:
    return np.log(np.clip(capacities, 1e-9, 1e9))


def one_objective(
    search: SectionSearch, warm: Sequence[AnyCandidate], journal: Path | None, name: str
) -> None:
    space, model, generations = search.space, _model(search.space, search.capacity), count(1)

    def assess(values: Array) -> tuple[Array, Mapping[str, Array]]:
        members, excesses = _limits(model, values)
        if space.seeks_efficiency:
            reached = _logarithm(model.capacities(members) / model.capacity)
            excesses["capacity"], values[:, -1] = -reached, np.exp(reached)
        else:
            excesses |= {check.name: excess_of(model.worst_ratios(members, check)) for check in model.checks}
        cost, worst = model.cost(values, members), np.max(list(excesses.values()), axis=0)
        points = [Iterate(space.coordinates(v), c, e) for v, c, e in zip(values, cost, worst, strict=True)]
        search.relaxed = min([*points, search.relaxed or points[0]], key=lambda point: point.rank)
        search.say(f"generation {next(generations)}")
        return cost[:, None], excesses

    trials = run_trials(space, assess, ["minimize"], journal, name)
    order = np.lexsort((trials.objectives[:, 0], np.maximum(trials.excess, 0)))
    for row in order[:_EXAMINED]:
        if search.best is None and trials.excess[row] <= 0:
            search.try_values(trials.values[row], model)
    for values in _distinct(space, trials.values[order]):
        search.offer(polish(space, values, search.capacity))
    for candidate in warm:
        search.try_values(space.nearest_to(candidate), model)
    _note_unjudged(model, trials.values[trials.excess > 0], search.best)
    first = order[0]
    miss = Iterate(space.coordinates(trials.values[first]), trials.objectives[first, 0], np.inf)
    search.relaxed = None if search.best else miss


def _note_unjudged(model: Meshed, refused: Array, best: Found | None) -> None:
    """Afterward, so that a resumed search counts the same trials."""
    density = model.problem.structure.material.density
    for start in range(0, len(refused), _BATCH):
        values = refused[start : start + _BATCH]
        if best:
            values = values[model.members(values)[0].volume() * density < best.mass]
        if len(values):
            list(screen_values(model, values))


def _distinct(space: DesignSpace, ranked: Array) -> list[Array]:
    kept: list[Array] = []
    while len(ranked) and len(kept) < _POLISHED:
        kept.append(ranked[0])
        ranked = ranked[
            np.abs(space.coordinates(ranked) - space.coordinates(ranked[0])).max(axis=1) > _DISTINCT
        ]
    return kept


def two_objective(
    problem: AnyProblem, *, uniform: bool, low: float, high: float, journal: Path | None, points: int = 20
) -> list[Found]:
    """Up to `points` members of each section along its front of mass and capacity, from `low` to `high`."""
    problem = made_uniform(problem) if uniform else problem.for_comparison()
    found: list[Found] = []
    for label, space in _spaces(problem, low, high):
        if not space.variables:
            found.append(examine(space, space.least, low))
            continue
        name = f"front-{'uniform' if uniform else 'tapered'}-{label}"
        values, capacities = _unbeaten(space, low, high, journal, name)
        targets = np.linspace(low, high, points)
        nearest = {int(np.abs(capacities - target).argmin()) for target in targets} if len(values) else set()
        aims = [(row, float(np.clip(capacities[row], low, high))) for row in sorted(nearest)]
        for row, capacity in dict.fromkeys(
            [*((r, low) for r, _ in aims[:1]), *aims[1:-1], *((r, high) for r, _ in aims[-1:])]
        ):
            written = space.rounded(values[row])
            if polished := polish(space, written, capacity):
                found.append(polished)
            elif space.can_exist(written):
                found.append(examine(space, written, low))
    return [each for each in found if each.passes]


def _spaces(problem: AnyProblem, low: float, high: float) -> Iterator[tuple[str, DesignSpace]]:
    """Each section, with each layout of optional stiffeners that is lightest at an end or the middle."""
    for number, alone in enumerate(each_alone(problem), 1):
        (whole,) = spaces_of(alone)
        layouts = layouts_of(whole)
        if not layouts.groups:
            yield str(number), whole
            continue
        bests = (search_sections(alone, capacity=c)[0].best for c in (low, (low + high) / 2, high))
        for layout in dict.fromkeys(layouts.of(best.candidate) if best else layouts.all for best in bests):
            yield f"{number}{label_of(layout)}", layouts.space(layout)


def _unbeaten(
    space: DesignSpace, low: float, high: float, journal: Path | None, name: str
) -> tuple[Array, Array]:
    """The values and the capacities of the feasible trials that none beats in both, by rising mass."""
    model = _model(space, 1.0)

    def assess(values: Array) -> tuple[Array, Mapping[str, Array]]:
        members, excesses = _limits(model, values)
        capacities = model.capacities(members)
        excesses["capacity"] = np.log(low) - _logarithm(capacities)
        return np.column_stack([space.measure(members), np.minimum(capacities, high)]), excesses

    trials = run_trials(space, assess, ["minimize", "maximize"], journal, name)
    _note_unjudged(_model(space, low), trials.values[trials.objectives[:, 1] == 0], None)
    rows = np.flatnonzero(trials.excess <= 0)
    rows = rows[np.argsort(trials.objectives[rows, 0], kind="stable")]
    capacities = trials.objectives[rows, 1]
    rows = rows[capacities > np.maximum.accumulate(np.append(0.0, capacities))[:-1]]
    return trials.values[rows], trials.objectives[rows, 1]
