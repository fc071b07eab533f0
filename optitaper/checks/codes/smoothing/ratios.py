"""Rules and limits as a search's constraints."""

from collections.abc import Container, Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.mesh.quadrature import WEIGHTS, half_cell_peaks, peaks_by_point
from optitaper.checks.codes.rules import Rule, Topics
from optitaper.checks.limits import ROUNDING
from optitaper.checks.states import side_by_side
from optitaper.model.arrays import Array

_FAILED = 1e6  # stands for a ratio that is infinite or unknown: worse than any real one, and still a number
_STEEP = 3.0  # beyond this a ratio grows as its logarithm, so that a design near buckling sets no step's size
_ON_LIMIT = 1e-7  # a ratio this close under 1 is on its limit, but for the rounding of a stock size
_UNMOVED = 1e-14  # the rounding of a ratio near 1, which a finite-difference step would far exceed


def of_topics(analysis: Analysis, states: Sequence[Topics], idle: Container[str]) -> dict[str, Array]:
    """Each topic's rules in all these states of load, as (designs, combinations, any number)."""
    return {topic: of_topic(analysis, states, topic) for topic in states[0] if topic not in idle}


def of_topic(analysis: Analysis, states: Sequence[Topics], topic: str) -> Array:
    found = side_by_side(analysis, [of_rule(rule) for each in states for rule in each[topic]()])
    steep = ~(found <= _STEEP)
    beyond = found[steep]
    found[steep] = _STEEP + _STEEP * np.log(np.where(np.isfinite(beyond), beyond, _FAILED) / _STEEP)
    return found


def eased(analysis: Analysis, ratios: Array) -> Array:
    """A fixed or stock size may lie exactly on a limit. No step moves it, so no margin can be asked of it."""
    if not analysis.nearby or len(ratios) == 1:
        return ratios
    excess = ratios[0] - 1
    on_limit = (excess > -_ON_LIMIT) & (excess <= ROUNDING)
    return np.where(on_limit & (np.ptp(ratios, axis=0) < _UNMOVED), 0.5, ratios) if on_limit.any() else ratios


def of_rule(rule: Rule) -> Array:
    """One ratio a half cell, continuous in the design, at most 1 where the rule holds.

    It is the least, over the reliefs, of the larger of the limit and the utilisation. Here alone, the
    arrays may have further leading axes, which stack several rules in one.
    """
    ways = [rule.utilisation, *(np.maximum(r.limit, r.utilisation) for r in rule.reliefs)]
    if not rule.is_local:
        found = reduce(np.minimum, ways)
    else:
        found = _peak_of_ways(ways) if rule.reliefs else half_cell_peaks(rule.utilisation)
    return found if found.ndim <= 4 else found.reshape(-1, *found.shape[-4:]).transpose(1, 2, 0, 3, 4)


def _peak_of_ways(ways: list[Array]) -> Array:
    """In most cells one way is the least throughout, and is enough."""
    least = reduce(np.minimum, ways)
    found = half_cell_peaks(least)
    above = reduce(np.minimum, ((way - least).reshape(-1, 5) @ WEIGHTS for way in ways))
    if len(mixed := np.flatnonzero(above > 0)):
        cells = np.unravel_index(mixed, least.shape[:-1])
        each = np.array([v[cells].T for v in np.broadcast_arrays(*ways)])
        crossed = np.maximum(found[cells].T, _peak_of_least(each))
        found[cells] = np.minimum(peaks_by_point(each)[0].min(axis=0), crossed).T
    return found


def _peak_of_least(each: Array) -> Array:
    """From (fields, 5, cells), the peak in each half cell of the least, if each is straight between points.

    For straight lines that is the least, over all pairs, of the peak of the lesser of the two.
    """
    first, second = (each[list(rows)] for rows in zip(*combinations(range(len(each)), 2), strict=True))
    gap, lesser = first - second, np.minimum(first, second)
    cross = gap[:, :-1] * gap[:, 1:] < 0
    share = np.where(cross, gap[:, :-1] / np.where(cross, gap[:, :-1] - gap[:, 1:], 1.0), 0.0)
    crossing = np.where(cross, first[:, :-1] + share * (first[:, 1:] - first[:, :-1]), 0.0)
    peak = np.maximum(crossing, np.maximum(lesser[:, :-1], lesser[:, 1:])).min(axis=0)
    return np.maximum(peak[::2], peak[1::2])
