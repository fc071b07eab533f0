"""Local search by sequential quadratic programming, in a trust region.

SciPy's SLSQP cannot start from the curvature of an earlier search, and at a kink it shortens the same step
over and over. Both cost evaluations, which are nearly all of a search's time.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.local import FEASIBLE, REACH, Bounds, Iterate, Local
from optitaper.search.continuous.quadratic import NO_ROWS, NoStep, Step

_SAME_BASIN = 0.02  # coordinates this close to a known optimum will end at it
_STATIONS = 0.3  # a station's share of a step's reach
_RESUMED = 0.15  # the first reach of a search that goes on from another, and so is near its optimum
_STALL = 8  # points without progress that end a search
_RESTORING = 4  # steps that it then has to get back within the limits
_LATELY, _CRAWL = 6, 3e-4  # a costly search ends when so many points have gained less than this
_ROUGH = 2e-3  # a gain in cost at which a search first looks at the combinations outside its working set
_TRAILING = 0.02  # the excess, below which a point's cost tells where its search is heading
_HOPE = 3  # times its next or latest gain, which a search may yet make in all
_AS_GOOD = 1e-3  # in cost: a known optimum may be this much dearer than a point that will end at it
_JUMP = 0.01  # an idle block's excess above that of the others, which a tangent's error cannot explain


def descend(
    model: Constraints,
    start: Array | Iterate,
    box: Bounds,
    *,
    known: Sequence[Iterate] = (),
    tolerance: float = 1e-6,
    iterations: int | None = None,
    bar: float = np.inf,
) -> Iterate:
    """The local optimum from `start` under every combination, or the nearest to it.

    A search that comes close to a `known` optimum returns that one. One that will not get below the cost
    `bar` stops short.
    """
    at, curvature = (start.coordinates, start.curvature) if isinstance(start, Iterate) else (start, None)
    model.prepare(np.clip(at, *box))
    for each in (_ROUGH, tolerance) if model.working.places and tolerance < _ROUGH else (tolerance,):
        while True:
            point = descend_once(
                model, at, curvature, box, known=known, tolerance=each, iterations=iterations, bar=bar
            )
            at, curvature = point.coordinates, point.curvature
            if any(point is p for p in known) or point.cost > bar:
                return point
            if not misses(model, point):
                break
    if overlooks(model, point):
        return descend(model, start, box, known=known, tolerance=tolerance, iterations=iterations, bar=bar)
    return point


def misses(model: Constraints, point: Iterate) -> bool:
    """Whether a combination or a run outside the working set is worse there. If so, the set now has it."""
    above = float(np.exp(np.clip(point.excess, FEASIBLE, 10.0)))
    return not model.working.is_clear(point.coordinates) and model.widen(point.coordinates, above)


def overlooks(model: Constraints, point: Iterate) -> bool:
    """Whether a block that was idle is worse there. If so, the model no longer lets any be."""
    return model.overlooks(point.coordinates, max(point.excess, 0.0) + _JUMP)


def descend_once(
    model: Constraints,
    start: Array,
    curvature: Array | None,
    box: Bounds,
    *,
    margin: Array | float = 0.0,
    known: Sequence[Iterate] = (),
    tolerance: float = 1e-6,
    iterations: int | None = None,
    bar: float = np.inf,
) -> Iterate:
    """As `descend`, for the working set as it is, and with each excess at least `margin` below zero."""
    free = np.flatnonzero(box[1] > box[0])
    here = Local.of(model, np.clip(start, *box), free, margin, curvature)
    best, basin = here.point, _SAME_BASIN * (4 if model.space.is_costly else 1)
    allowed = FEASIBLE if tolerance < _ROUGH else _ROUGH
    reach = REACH if curvature is None else _RESUMED
    lead, costs = min([bar, *(p.cost for p in known)]), list[float]()
    for number, (here, step, gain) in enumerate(walk(model, here, box, free, margin, reach)):  # noqa: B020
        point = here.point
        best = min(best, point, key=lambda p: p.rank)
        if gain < tolerance and (here.lack(here.stuck) <= min(allowed, 10 * tolerance) or step.excess):
            return point if point.excess <= allowed or not best.feasible else best
        for other in known:
            if other.cost <= point.cost + _AS_GOOD and np.abs(other.coordinates - here.at).max() < basin:
                return other
        if (
            number > 1
            and point.excess < _TRAILING
            and point.cost + min(step.change, 0.0) - _HOPE * gain > bar
        ):
            return point
        costs.append(point.cost + max(point.excess, 0.0))
        if model.space.is_costly and number >= _LATELY:
            lately = min(costs[:-_LATELY]) - min(costs)
            if point.excess < _TRAILING and min(costs) - _HOPE * max(lately, gain) > lead:
                return point
            if point.excess < _ROUGH and lately < _CRAWL:
                break
        if number >= (iterations or 80 + 4 * len(free)):
            break
    last = _restored(model, here, box, free, margin) if here.point.excess < _ROUGH else here.point
    is_as_good = last.cost <= best.cost + 10 * FEASIBLE or not best.feasible
    return last if last.feasible and is_as_good else best


def _restored(model: Constraints, here: Local, box: Bounds, free: Array, margin: Array | float) -> Iterate:
    """Back within the limits by the shortest steps, whatever they cost."""
    with suppress(NoStep):
        for _ in range(_RESTORING):
            if here.point.feasible:
                break
            aimed = replace(here, slope=0 * here.slope, excess=here.excess + FEASIBLE / 2)
            at = np.clip(here.at + aimed.step(box).move, *box)
            here = replace(Local.of(model, at, free, margin, here.curvature), planes=here.planes).beside(here)
    return here.point


def walk(
    model: Constraints,
    here: Local,
    box: Bounds,
    free: Array,
    margin: Array | float = 0.0,
    reach: float = REACH,
) -> Iterator[tuple[Local, Step, float]]:
    """Each point, with the step that comes next and what that should gain. It ends when it gets nowhere.

    A merit is the cost plus the price of the largest excess. A step is taken if it beats the worse of the
    last two points, since one that follows a curved limit leaves it a little.
    """
    shares = np.where(model.space.is_station, _STATIONS, 1.0)
    idle, price, hint = 0, 1.0, NO_ROWS
    before, record = here, here
    with suppress(NoStep):
        while idle <= _STALL and reach > 1e-8:
            step = here.step(box, reach * shares, hint)
            hint, stuck = np.unique(here.rows_of(step)), here.stuck
            wanted = 1.3 * float(step.prices.sum())
            price = max(wanted, (price + wanted) / 2 if step.excess else 0.0, 0.1)

            def merit(local: Local, price: float = price, stuck: Array = stuck) -> float:
                return local.cost + price * local.lack(stuck)

            gain = price * (here.lack(stuck) - step.excess) - step.change
            length = float(np.abs(step.move / shares).max(initial=0.0))
            yield here, step, gain
            there = Local.of(model, np.clip(here.at + step.move, *box), free, margin, here.curvature)
            curvature, ratio = here.learnt(step, there), (merit(here) - merit(there)) / max(gain, 1e-300)
            is_better = merit(there) < merit(record) - max(
                1e-7, 0.02 * price * record.lack(stuck) * bool(step.excess)
            )
            record, idle = (there, 0) if is_better else (record, idle + 1)
            idle += 2 * bool(len(stuck) and len(there.stuck))
            if ratio > 0 or (before is not here and merit(there) < merit(before) - gain / 10):
                before, here = here, replace(there, curvature=curvature, planes=here.planes).beside(here)
            else:
                before = here = replace(here, curvature=curvature).beside(there)
            if ratio < 0.1:
                reach = length * (0.7 if ratio > -1 else 0.4)
            elif ratio > 0.5:
                reach = min(max(reach, 2.5 * length), REACH)
