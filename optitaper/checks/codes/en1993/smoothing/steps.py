"""A search's constraints, continuous across the steps in yield strength, in the curves and at a steep panel.

A step's limit is 1 on the step, and changes ten times as fast as the size. The basis beyond a step is the
harsher, and is safe on both sides. So a member passes if some basis passes, and if for each step either
the limit is at most 1 or a basis beyond that step passes. Both conditions fade out away from the step,
where one basis is enough.
"""

from collections.abc import Callable, Collection
from functools import partial, reduce
from itertools import product
from operator import le
from typing import NamedTuple

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.en1993.basis import ON_A_STEP, Basis, basis_in, steps
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.properties import steepness
from optitaper.checks.codes.rules import Topics
from optitaper.checks.codes.smoothing.ratios import of_topic, of_topics
from optitaper.checks.states import side_by_side
from optitaper.model.arrays import Array

Band = tuple[str, int]  # the name of a size, and how many of its steps lie below it

_GAIN = 10  # of a limit over its size, so that a size a few per cent from a step is clear of it
# A basis is penalised from 0.5 % past its step. By 2.5 % its ratios are five times their own, more than any
# step in the code is worth, so the step's own condition can fade out. From 5 % on it is not tried.
_NEAR, _PAST, _FAR = 1.05, 1.25, 1.5
_PENALTY = 4 / (_PAST - _NEAR)
_FADE = 0.5 / (_FAR - _PAST)  # to half, which leaves the condition well clear of its limit
# Of 10°, for the steepest panel. An optimum that rests here is clear of the imperfection's own jump at 10°.
_STEEP = 0.999


class _Judged(NamedTuple):
    """A basis that needs no penalty, and so is at least as kind as any beyond it."""

    bands: tuple[int, ...]
    limit: Array  # the greatest, of the steps that end those bands
    peaks: dict[str, Array]  # of each topic


def across_steps(
    analysis: Analysis,
    options: Options,
    states: Callable[[Basis, bool], list[Topics]],
    idle: Collection[str],
    pinned: Band | None,
) -> dict[str, Array]:
    """`states` gives the topics on one basis, with or without steep panels.

    A `pinned` band is always used, and bounds its size.
    """
    limits = {name: _limits(analysis, size, at) for name, (size, at) in steps(analysis, options).items()}
    # A web that is far from its limit may fail several times over once its panel is steep.
    beyond_steep = set(idle) - {"web"}
    if "web" in limits:
        limits["steep"] = _limits(analysis, steepness(analysis.beam), (_STEEP,))
        idle = beyond_steep if limits["steep"][0].max() > _NEAR else idle
    fixed, conditions = {}, []
    if pinned:
        name, band = pinned
        bounds = limits.pop(name)
        fixed[name] = min(band, len(bounds))
        conditions += [1 + (limit - 1) / _GAIN for limit in bounds[band : band + 1]]
    tried, kindest, unpenalised = [], dict[str, Array](), list[_Judged]()
    for chosen in product(*map(_bands_near, limits.values())):
        bands = dict(zip(limits, chosen, strict=True))
        numbers = {name: np.full((1, 1, 1, 1), band) for name, band in (bands | fixed).items()}
        topics = partial(states, basis_in(analysis, options, numbers), is_steep := bool(bands.get("steep")))
        limit = reduce(np.maximum, (_worst(limits[n], band) for n, band in bands.items()), np.zeros(1))
        if kinder := next((each for each in unpenalised if all(map(le, each.bands, chosen))), None):
            worst = _beyond(analysis, kinder, limit, topics, beyond_steep if is_steep else idle)
        else:
            found = of_topics(analysis, topics(), idle)
            peaks = {topic: own.max(axis=-1, keepdims=True) for topic, own in found.items() if own.size}
            worst = reduce(np.maximum, peaks.values(), limit)
            unpenalised += [_Judged(chosen, limit, peaks)] if limit.max() <= _NEAR else []
            penalty = 1 + _PENALTY * np.maximum(limit - _NEAR, 0.0)
            for topic, own in found.items():
                own *= penalty
                kindest[topic] = np.minimum(own, kindest[topic]) if topic in kindest else own
        tried.append((bands, worst))
    for name, each in limits.items():
        for step, limit in enumerate(each):
            harsher = (worst for bands, worst in tried if bands[name] > step)
            fade = 1 - _FADE * (np.clip(_worst(each, step), _PAST, _FAR) - _PAST)
            conditions.append(np.minimum(limit, fade * reduce(np.minimum, harsher, np.full(1, np.inf))))
    return {**kindest, "steps": side_by_side(analysis, conditions)}


def _beyond(
    analysis: Analysis,
    kinder: _Judged,
    worst: Array,
    topics: Callable[[], list[Topics]],
    idle: Collection[str],
) -> Array:
    """The worst ratio on a harsher basis, or infinity once that exceeds the `kinder` one's limit.

    Each step's condition is then its limit, whatever the other topics would show. For gradients one
    combination settles it, since a design must pass them all.
    """

    def exceeds(worst: Array) -> bool:
        return bool(((worst.max(axis=1, keepdims=True) if analysis.nearby else worst) > kinder.limit).all())

    if exceeds(reduce(np.maximum, kinder.peaks.values(), worst)):
        return np.full(1, np.inf)
    states, peaks = topics(), {topic: peak.max() for topic, peak in kinder.peaks.items()}
    for topic in sorted((t for t in states[0] if t not in idle), key=lambda t: -peaks.get(t, np.inf)):
        worst = np.maximum(worst, of_topic(analysis, states, topic).max(axis=-1, keepdims=True, initial=0.0))
        if exceeds(worst):
            return np.full(1, np.inf)
    return worst


def _limits(analysis: Analysis, size: Array, at: tuple[float, ...]) -> list[Array]:
    """For each step, its limit at both ends of every segment, as (designs, 1, ends)."""
    first = np.flatnonzero(np.diff(analysis.beam.segment_of_cell, prepend=-1))
    ends = np.concatenate([size[..., first, 0], size[..., first - 1, -1]], axis=-1)
    return [np.maximum(_GAIN * ends / (ON_A_STEP * step) - (_GAIN - 1), 0.0) for step in at]


def _worst(limits: list[Array], band: int) -> Array:
    """The greatest limit of the step that ends a band; the last band has none."""
    return limits[band].max(axis=-1, keepdims=True) if band < len(limits) else np.zeros((1, 1, 1))


def _bands_near(limits: list[Array]) -> list[int]:
    return [
        band
        for band in range(len(limits) + 1)
        if (band == 0 or limits[band - 1].any()) and _worst(limits, band).min() < _FAR
    ]
