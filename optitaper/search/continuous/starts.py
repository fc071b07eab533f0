"""The points from which a continuous search starts."""

from collections.abc import Iterator

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.continuous.local import Iterate
from optitaper.search.design_space import DesignSpace
from optitaper.search.meshed import COARSE
from optitaper.search.space import Space

_UNBENT = 1e-6  # a moment under this share of the axial force times the length is only rounding


def middle(space: DesignSpace) -> Array:
    return _tidy(space, space.low + 0.6 * (space.high - space.low))


def following_moment(space: DesignSpace, point: Array) -> Array | None:
    """A lone member's depths as the root of its moments, if they are free to taper and it is bent.

    A slight taper often loses more at its kinks than it gains, so no descent leads from a uniform member to
    a strong taper.
    """
    if not isinstance(space, Space):
        return None
    slots, form = space.size_slots[space.depth_key], space.spec.dimensions[space.depth_key].form
    if form != "stations" or len(set(slots.variable[slots.sign == 1])) < 2:
        return None
    values = space.values(point[None])
    members = space.analysable(values)[0]
    _, analyses = next(space.analyser(values[0], COARSE, braced=False, settled=True)(members, False))
    for analysis in (each for check in space.problem.checks for each in analyses.each(check)):
        forces, stations = analysis.forces.at(1.0, 1.0), members.stations[0]
        moment = np.abs(forces.moment[0]).max(axis=0).ravel()
        if moment.max() > _UNBENT * np.abs(forces.axial).max() * stations[-1]:
            shares = np.interp(stations, analysis.mesh.x.ravel(), moment) / moment.max()
            slots.put(slots.filled(values).max() * np.sqrt(shares[None]), values)
            return _tidy(space, space.coordinates(np.clip(values[0], space.least, space.most)))
    return None


def fresh(space: DesignSpace, found: list[Iterate]) -> Iterator[Array]:
    """One that follows the moment, and then seeded ones: in turn anywhere, and near the best so far.

    A costly search has begun with the first. In a vast space, one from anywhere stays far behind the best.
    """
    if not space.is_costly and (shaped := following_moment(space, found[0].coordinates)) is not None:
        yield shaped
    random, reach = np.random.default_rng(space.problem.settings.seed), space.high - space.low
    while True:
        anywhere = _tidy(space, space.low + reach * random.uniform(0.15, 0.95, len(reach)))
        if not (space.is_vast and found[0].feasible):
            yield anywhere
        yield _tidy(space, found[0].coordinates + np.minimum(reach, 2.0) * random.normal(0, 0.15, len(reach)))


def _tidy(space: DesignSpace, point: Array) -> Array:
    point = space.coordinates(space.spread(space.values(np.clip(point, space.low, space.high))))
    if space.seeks_efficiency:
        point[-1] = space.low[-1]
    return np.clip(point, space.low, space.high)
