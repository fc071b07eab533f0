"""Trying the designs a few steps from the best, which branch and bound may have ruled out by a tangent."""

from collections.abc import Mapping
from itertools import combinations, product

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.polish import Found, polish
from optitaper.search.screening import screen_values

_STEPS = (-2, -1, 0, 1, 2)  # in each of two values
_HOPEFUL = 0.05  # the excess along the tangents, up to which a design is tried
_MOST = 48  # designs: one batch
_MOST_VALUES = 30  # whose pairs give 10,000 neighbours


def lighter_neighbour(model: Constraints, best: Found) -> Found | None:
    """Only in a space of steps and choices alone, where a design is cheap to try."""
    space = model.space
    if not space.is_discrete.all() or len(space.choices) > _MOST_VALUES or space.is_costly:
        return None
    values, point = _around(space.choices, best.values), space.coordinates(best.values)
    here, moves = model.linearised(point, np.arange(len(point))), space.coordinates(values) - point
    near = here.excess > -1
    excess = (here.excess[near] + moves @ here.excess_gradient[near].T).max(axis=1, initial=-1.0)
    values, excess = values[excess < _HOPEFUL], excess[excess < _HOPEFUL]
    cost = np.round(model.cost(values, model.members(values)[0]), 12) if len(values) else excess
    tried = [n for n in np.argsort(excess, kind="stable") if cost[n] < best.cost - 1e-9][:_MOST]
    rows = screen_values(model, values[sorted(tried, key=cost.__getitem__)]) if tried else ()
    return next(filter(None, (polish(space, row, model.capacity) for row in rows)), None)


def _around(choices: Mapping[int, Array], values: Array) -> Array:
    found, near = [values], {}
    for j, own in choices.items():
        place = int(np.abs(own - values[j]).argmin())
        near[j] = [own[place + step] for step in _STEPS if 0 <= place + step < len(own)]
    for j, k in combinations(choices, 2):
        for pair in product(near[j], near[k]):
            found.append(values.copy())
            found[-1][[j, k]] = pair
    return np.unique(found, axis=0)
