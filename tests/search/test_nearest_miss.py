"""A search that has found nothing to pass looks for the least excess, and no longer than it must."""

import math

import numpy as np
import pytest
from builders import CANTILEVER, FY, load, section, study

from optitaper.search.constraints import Constraints
from optitaper.search.continuous.nearest_miss import least_excess
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

LENGTH, LOAD, WIDTH, SHALLOWEST = 3.0, 10e3, 0.03, 0.05
NEEDED = math.sqrt(6 * LOAD * LENGTH / (WIDTH * FY))


class Watched(Constraints):
    def linearised(self, point, *others):
        self.depths.append(float(self.space.values(point)[0]))
        return super().linearised(point, *others)


def from_the_shallowest(deepest):
    shape = section("rectangle", width=WIDTH, depth={"min": SHALLOWEST, "max": deepest})
    data = study(LENGTH, shape, CANTILEVER, [load("point", LOAD, "end")], "first_yield")
    (space,) = spaces_of(study_from_dict(data).problem)
    start = np.array([SHALLOWEST])
    model = Watched(space, 1.0, start, 1.0)
    model.depths = []
    return least_excess(model, space.coordinates(start), (space.low, space.high)), model.depths


def test_it_ends_at_the_first_depth_that_passes():
    point, depths = from_the_shallowest(0.4)
    assert point.feasible
    # A search's own mesh may leave an excess of 1e-5.
    assert [depth for depth in depths if depth > NEEDED * (1 - 1e-5)] == depths[-1:]


def test_where_none_passes_it_ends_at_the_deepest():
    point, _ = from_the_shallowest(NEEDED / 1.1)
    assert point.excess == pytest.approx(math.log(1.1**2))
