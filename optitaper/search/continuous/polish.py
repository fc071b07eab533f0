"""From a search's optimum to a member that passes `check` as it will be written down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optitaper.assess.either import AnyCandidate, limits_of, settled_checks, shape_of
from optitaper.assess.refinement import Settled
from optitaper.assess.verify import capacity_of, own_results
from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints, excess_of
from optitaper.search.continuous.gradient import descend_once
from optitaper.search.design_space import DIGITS, DesignSpace
from optitaper.search.meshed import FINE
from optitaper.search.skipping import fails_outright, gap_of

_LAST_DIGIT = 6 * 10.0**-DIGITS  # a little more than rounding can move a coordinate
_RESERVE = 1e-9  # of capacity, for the digits that a written design loses
_MESH_ERROR = 5e-4  # an estimate above this has some other cause
_ATTEMPTS = 8


@dataclass(frozen=True, eq=False)
class Found:
    """A member with its checks solved. `cost` is what the search minimises."""

    space: DesignSpace
    values: Array
    candidate: AnyCandidate
    settled: Sequence[Settled]
    mass: float
    capacity: float
    cost: float
    passes: bool


def examine(space: DesignSpace, values: Array, capacity: float) -> Found:
    """Check these values as they are, against `capacity`."""
    problem, candidate = space.problem, space.candidate(values)
    settled = settled_checks(problem, candidate)
    member, reached = shape_of(problem, candidate), capacity_of(settled)
    limits = (*limits_of(problem, candidate), *own_results(problem, member))
    measure = space.measure(candidate.members)[0] if problem.is_priced else member.mass
    cost = math.log(measure / (min(max(reached, 1e-300), 1e300) if space.seeks_efficiency else 1.0))
    if problem.own_objective is not None:
        cost = float(problem.own_objective(member))
    passes = reached >= capacity * (1 + _RESERVE) and all(k.passes for k in limits) and math.isfinite(cost)
    if not passes and all(k.passes for k in limits) and not fails_outright(settled, capacity):
        for gap in filter(None, (gap_of(each, problem.units) for each in settled)):
            space.ledger.add(space.key(values), member.mass, gap)
    return Found(space, values, candidate, settled, member.mass, reached, cost, passes)


def polish(
    space: DesignSpace, values: Array, capacity: float, curvature: Array | None = None
) -> Found | None:
    """Keep the choices and the stations, and optimise the rest. None means that it cannot be made to pass.

    Where the sizes cannot make up for the error of the search's mesh, the free stations move too.
    """
    values, still = space.rounded(space.snapped(values)), space.is_discrete | space.is_station
    found = _polished(space, values, capacity, curvature, still)
    if found or (still == space.is_discrete).all():
        return found
    return _polished(space, values, capacity, curvature, space.is_discrete)


def _polished(
    space: DesignSpace, values: Array, capacity: float, curvature: Array | None, frozen: Array
) -> Found | None:
    """The optimum on a mesh that suits this design, rounded and checked on finer ones.

    Whatever it then lacks becomes a margin on that check, and the search goes on from there.
    """
    if frozen.all():
        found = examine(space, values, capacity) if space.can_exist(values) else None
        return found if found and found.passes else None
    start = space.coordinates(values)
    box = np.where(frozen, start, space.low), np.where(frozen, start, space.high)
    density, model, tolerance = FINE, None, 1e-4 if space.is_costly else 1e-8
    for attempt in range(_ATTEMPTS):
        if model is None:
            model = Constraints(
                space, capacity, values, density, settled=bool(frozen[space.is_station].all())
            )
            model.cover(start)
            margins = _margins(model, start, frozen)
        point = descend_once(model, start, curvature, box, margin=margins, tolerance=tolerance)
        while point.excess <= 2e-3 and model.widen(point.coordinates, 1 - _MESH_ERROR):
            margins = _margins(model, start, frozen)
            point = descend_once(
                model, point.coordinates, point.curvature, box, margin=margins, tolerance=tolerance
            )
        start, curvature = point.coordinates, point.curvature
        before, values = values, space.rounded(np.where(frozen, values, space.values(start)))
        is_stuck = attempt and not point.feasible and np.allclose(values, before, rtol=_LAST_DIGIT, atol=0)
        if point.excess > 2e-3 or is_stuck or not space.can_exist(values):
            return None
        found = examine(space, values, capacity)
        if found.passes:
            return found
        lacks = [
            max(_lack(settled, capacity, attempt) for settled in found.settled if settled.check is check)
            for check in space.problem.checks
        ]
        if not any(lacks):  # a limit fails, since rounding moved a value that had been at its bound
            if attempt > 1:
                return None
            margins = np.maximum(margins, _margins(model, start, frozen))
        elif max(lacks) > 3e-3 and density < 8:
            density, model = 2 * density, None
        else:
            for group in model.groups:
                margins[group.rows] += 0.0 if group.check is None else lacks[group.check]
    return None


def _margins(model: Constraints, point: Array, frozen: Array) -> Array:
    """Room for rounding the values that are not at a bound, and for the error of this mesh.

    `point` was optimal on a mesh half as fine. Errors fall with the fourth power of the element length,
    so about a fifteenth of the excess that it shows here is still to come.
    """
    space, free = model.space, np.flatnonzero(~frozen)
    here = model.linearised(point, free)
    inside = ((point > space.low + 1e-7) & (point < space.high - 1e-7))[free]
    margins = np.minimum(_LAST_DIGIT * np.abs(here.excess_gradient[:, inside]).sum(axis=1), 1e-3)
    for group in model.groups:
        if group.check is not None:
            to_come = here.excess[group.rows].max() / 14
            margins[group.rows] += 1e-6 + (to_come if 0 < to_come < _MESH_ERROR else 0.0)
    return margins


def _lack(settled: Settled, capacity: float, attempt: int) -> float:
    """By how much a check's excess must fall. It grows with each attempt, in case the estimate is poor."""
    reached = capacity_of([settled]) / capacity
    if reached >= 1 + _RESERVE:
        return 0.0
    short = -math.log(reached) if reached > 0.9 else 0.0
    if not short:
        short = float(np.clip(excess_of(settled.check.ratios(settled.analysis, capacity)).max(), 1e-4, 0.1))
    return (max(short, 0.0) * 1.02 + 2e-6) * 2.0 ** max(attempt - 1, 0)
