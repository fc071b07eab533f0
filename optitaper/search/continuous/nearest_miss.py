"""The design that comes closest to passing, where a search has found none that passes."""

from contextlib import suppress
from typing import Any

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import misses, overlooks
from optitaper.search.continuous.local import Bounds, Iterate
from optitaper.search.rows import Linearised


class _Ended(Exception):
    """A point has passed, or the solver asked for one that is no number."""


def least_excess(model: Constraints, start: Array, box: Bounds) -> Iterate:
    """The first point that passes, or else the closest, within the limits if they can be met at all."""
    while misses(model, point := _least_excess_once(model, np.clip(start, *box), box)) or overlooks(
        model, point
    ):
        start = point.coordinates
    return point


def _least_excess_once(model: Constraints, start: Array, box: Bounds) -> Iterate:
    from scipy import optimize  # it takes a fifth of a second to load, and most sizings never come here

    minimize: Any = optimize.minimize  # its stubs do not know SLSQP's constraints
    free, visited = np.flatnonzero(box[1] > box[0]), list[Iterate]()

    def at(unknowns: Array) -> Linearised:
        """The last unknown is the excess."""
        if (visited and visited[-1].feasible) or not np.isfinite(unknowns).all():
            raise _Ended
        point = start.copy()
        point[free] = np.clip(unknowns[:-1], box[0][free], box[1][free])
        found = model.linearised(point, free)
        visited.append(Iterate(point, found.cost, float(found.excess.max())))
        return found

    give = np.ones(len(at(np.append(start[free], 0.0)).excess))
    for group in model.groups:
        give[group.rows] = 1.0 if group.kind == "check" else 1e-3
    ended = None
    with suppress(_Ended):
        ended = len(free) and minimize(
            lambda x: (
                x[-1] + 1e-3 * at(x).cost
            ),  # a little of the cost keeps what does not matter from growing
            np.append(start[free], max(visited[0].excess, 0.0)),
            jac=lambda x: np.append(1e-3 * at(x).cost_gradient, 1.0),
            method="SLSQP",
            bounds=[*np.column_stack(box)[free].tolist(), (-0.05, None)],
            constraints={
                "type": "ineq",
                "fun": lambda x: x[-1] * give - at(x).excess,
                "jac": lambda x: np.column_stack([-at(x).excess_gradient, give]),
            },
            options={"maxiter": 60, "ftol": 1e-7},
        )
    best = min(visited, key=lambda point: point.rank)
    return visited[-1] if ended and ended.success and not best.feasible else best
