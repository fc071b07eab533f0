"""Load states that the checks share."""

from collections.abc import Iterable
from itertools import accumulate, pairwise

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.model.arrays import Array

# Beyond this share of the buckling load a search sees the forces at this share, scaled up.
_MOST_AMPLIFIED = 0.999


def search_factors(analysis: Analysis, factor: float, capacity: float) -> list[float]:
    """The factors on the variable loads that a design must bear: also zero, if other loads are constant."""
    return [factor * capacity] if analysis.loading.constant is None else [factor * capacity, 0.0]


def stable_share(ratios: Array) -> Array:
    """The share of the loads that has a second-order solution, from their buckling ratios."""
    return 1 / np.maximum(1.0, np.nan_to_num(ratios[..., 0], nan=1.0, posinf=1e6) / _MOST_AMPLIFIED)


def side_by_side(analysis: Analysis, ratios: Iterable[Array]) -> Array:
    """Arrays (1 or designs, combinations, ...) as one set of constraints (designs, combinations, any)."""
    flat = [r.reshape(*r.shape[:2], -1) for r in ratios]
    edges = [0, *accumulate(each.shape[-1] for each in flat)]
    found = np.empty((*analysis.shape, edges[-1]))
    for each, (start, end) in zip(flat, pairwise(edges), strict=True):
        found[..., start:end] = each
    return found
