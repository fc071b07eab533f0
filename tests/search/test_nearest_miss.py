"""A search that has found nothing to pass looks for the least excess, and no longer than it must."""

import math

import numpy as np
import pytest

from optitaper.search.constraints import Constraints
from optitaper.search.continuous.nearest_miss import least_excess
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

LENGTH, LOAD, WIDTH, STRENGTH, SHALLOWEST = 3.0, 10e3, 0.03, 355e6, 0.05
NEEDED = math.sqrt(6 * LOAD * LENGTH / (WIDTH * STRENGTH))


class Watched(Constraints):
    def linearised(self, point, *others):
        self.depths.append(float(self.space.values(point)[0]))
        return super().linearised(point, *others)


def from_the_shallowest(deepest):
    (space,) = spaces_of(
        study_from_dict(
            {
                "material": {"elastic_modulus": "210 GPa", "yield_strength": f"{STRENGTH} Pa"},
                "member": {"length": f"{LENGTH} m"},
                "section": {
                    "shape": "rectangle",
                    "width": f"{WIDTH} m",
                    "depth": {"min": f"{SHALLOWEST} m", "max": f"{deepest} m"},
                },
                "support": [{"at": "start", "type": "fixed"}],
                "load": [{"type": "point", "value": f"{LOAD} N", "at": "end"}],
                "checks": {"first_yield": {}},
            }
        ).problem
    )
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
