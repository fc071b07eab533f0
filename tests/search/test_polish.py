"""A polish makes a search's optimum pass on the mesh of the final check."""

import numpy as np
import pytest
from builders import CANTILEVER, FY, load, metres, section, study

from optitaper.search.continuous.polish import polish
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

LENGTH, LOAD, WIDTH, ROOT, TIP = 3.0, 10e3, 0.03, 0.2, 0.1
STEP = LENGTH - FY * WIDTH * TIP**2 / 6 / LOAD  # where the shallow part yields


def stepped_cantilever(furthest):
    shape = section("rectangle", width=WIDTH, depth={"segments": [ROOT, TIP]})
    member = {"stations": metres(["start", {"min": 0.5, "max": furthest}, "end"])}
    data = study(LENGTH, shape, CANTILEVER, [load("point", LOAD, "end")], "first_yield", member=member)
    (space,) = spaces_of(study_from_dict(data).problem)
    return space


def test_plates_that_just_fail_pass_once_their_step_has_moved():
    space, short = stepped_cantilever(2.5), np.array([STEP - 0.01])
    found = polish(space, short, 1.0)
    assert found.passes
    # It leaves up to 0.05 % of the moment for the mesh.
    assert LENGTH - found.values[0] == pytest.approx(LENGTH - STEP, rel=6e-4)
    assert found.values[0] > STEP


def test_a_step_does_not_leave_its_bounds_to_pass():
    assert polish(stepped_cantilever(STEP - 0.005), np.array([STEP - 0.01]), 1.0) is None
