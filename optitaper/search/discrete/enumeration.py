"""Trying every member of a small discrete space, lightest first."""

from collections.abc import Callable

import numpy as np

from optitaper.search.continuous.polish import Found, polish
from optitaper.search.meshed import Meshed
from optitaper.search.screening import screen_values, within_limits

_BATCH = 1024


def first_that_passes(model: Meshed, note: Callable[[float], None]) -> Found | None:
    space = model.space
    grid = np.stack(np.meshgrid(*space.choices.values(), indexing="ij"), axis=-1).reshape(
        -1, len(space.choices)
    )
    costs = []
    for values in np.array_split(grid, 1 + len(grid) // (2 * _BATCH)):
        members, ratios = model.members(values)
        allowed = within_limits(list(ratios.values()), len(values))
        costs.append(np.where(allowed, model.cost(values, members), np.inf))
    cost = np.round(np.concatenate(costs), 12)  # so that equal masses keep their order on any machine
    order = np.argsort(cost, kind="stable")[: np.isfinite(cost).sum()]
    for start in range(0, len(order), _BATCH):
        for row in screen_values(model, grid[order[start : start + _BATCH]]):
            if found := polish(space, row, model.capacity):
                return found
        note(start / len(order))
    return None
