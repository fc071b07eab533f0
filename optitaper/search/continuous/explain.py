"""What holds an optimum where it is, from its Lagrange multipliers."""

import math
from dataclasses import replace

import numpy as np

from optitaper.model.arrays import Array
from optitaper.results.sizing import Active
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.quadratic import multipliers
from optitaper.search.design_space import DesignSpace
from optitaper.search.meshed import FINE
from optitaper.search.rows import Linearised

_ACTIVE = 3e-3  # an excess this close to the limit counts as on it
_EASED = 0.01
_NEGLIGIBLE = 1e-5  # share of the mass


def what_holds(space: DesignSpace, values: Array) -> tuple[Active, ...]:
    """The active checks, limits and bounds of a continuous optimum, the most costly first."""
    model, point, here = _at(space, values)
    rows = np.flatnonzero(here.excess > -_ACTIVE)
    bounds = _bounds(space, point)
    normals = np.vstack([here.excess_gradient[rows], *(side * np.eye(len(point))[j] for j, side in bounds)])
    if not normals.size:
        return ()
    prices = np.zeros(len(here.excess) + len(bounds))
    prices[[*rows, *range(len(here.excess), len(prices))]] = multipliers(here.cost_gradient, normals)
    # A check is eased by lowering its factor, to which second-order ratios are more than proportional.
    eased = tuple(replace(check, factor=check.factor * math.exp(-1e-4)) for check in model.checks)
    beside = Constraints(space, 1.0, values, FINE, checks=eased)
    beside.working = model.working
    other = beside.linearised(point, np.zeros(0, dtype=int))
    response = (here.excess - other.excess) / 1e-4
    shares = [
        (
            group.kind,
            group.name,
            prices[group.rows] @ response[group.rows] if group.kind == "check" else prices[group.rows].sum(),
        )
        for group in model.groups
        if (here.excess[group.rows] > -_ACTIVE).any()
    ]
    for (j, side), price in zip(bounds, prices[len(here.excess) :], strict=True):
        # A station's coordinate is proportional to its position, not to the logarithm.
        shares.append(
            ("bound", _bound_name(space, j, side), price * (point[j] if space.is_station[j] else 1.0))
        )
    mass = None if space.seeks_efficiency or space.problem.is_priced else math.exp(here.cost)
    return tuple(
        Active("limit" if kind == "geometry" else kind, name, mass and mass * _EASED * float(share))
        for kind, name, share in sorted(shares, key=lambda entry: -round(entry[2], 6))
        if share * _EASED > _NEGLIGIBLE
    )


def what_blocks(space: DesignSpace, values: Array) -> tuple[Active, ...]:
    """At a nearest miss: the checks and limits that fail, and the bounds that keep them from improving."""
    model, point, here = _at(space, values)
    failing = [g for g in model.groups if here.excess[g.rows].max() > 1e-6]
    failing.sort(key=lambda group: -here.excess[group.rows].max())
    rows = np.flatnonzero(here.excess > min(0.0, here.excess.max()) - _ACTIVE)
    worst = rows[here.excess[rows] > here.excess.max() - 0.02]
    blocked = [
        Active("bound", _bound_name(space, j, side), None)
        for j, side in _bounds(space, point)
        if (side * here.excess_gradient[worst, j] < -1e-3).any()
    ]
    held = [
        g
        for g in model.groups
        if g.kind == "limit" and g not in failing and here.excess[g.rows].max() > -_ACTIVE
    ]
    return (
        *(Active("check" if g.kind == "check" else "limit", g.name, None) for g in failing + held),
        *blocked,
    )


def _at(space: DesignSpace, values: Array) -> tuple[Constraints, Array, Linearised]:
    model, point = Constraints(space, 1.0, values, FINE), space.coordinates(values)
    model.cover(point)
    return model, point, model.linearised(point, np.arange(len(point)))


def _bounds(space: DesignSpace, point: Array) -> list[tuple[int, int]]:
    """The variables at a bound, with −1 for the lower and 1 for the upper."""
    sides = ((-1, space.low), (1, space.high))
    return [(j, side) for side, bound in sides for j in np.flatnonzero(np.abs(point - bound) < 1e-4).tolist()]


def _bound_name(space: DesignSpace, j: int, side: int) -> str:
    variable = space.variables[j]
    if variable.kind == "capacity":
        return "the need to pass the checks"
    value = space.problem.units.show(variable.free.high if side > 0 else variable.free.low, variable.kind)
    return f"{variable.name} {'max' if side > 0 else 'min'} {value}"
