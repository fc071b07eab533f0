"""A polish makes a search's optimum pass on the mesh of the final check."""

import numpy as np
import pytest
from builders import CANTILEVER, FY, i_section, load, metres, section, study

from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.polish import examine, polish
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


def test_a_search_that_is_cut_short_just_beyond_a_limit_steps_back_within_it():
    """N/bh + 6M/bh² curves away from its tangents, so each of the search's own steps still fails."""
    pull, couple = 1e6, 2e4
    shape = section("rectangle", width=WIDTH, depth={"min": 0.05, "max": 0.5})
    loads = [load("axial", -pull, "end"), load("moment", couple, "end")]
    (space,) = spaces_of(study_from_dict(study(0.01, shape, CANTILEVER, loads, "first_yield")).problem)
    model = Constraints(space, 1.0, space.most, 1.0)
    found = descend(model, space.coordinates(np.array([0.15])), (space.low, space.high), iterations=1)
    assert found.feasible
    exact = max(np.roots([FY * WIDTH, -pull, -6 * couple]))
    assert space.values(found.coordinates)[0] == pytest.approx(exact, rel=1e-4)


def test_a_search_sees_the_imperfection_of_the_final_check_in_a_panel_just_under_ten_degrees():
    """It takes that panel as partly steep, which would move the critical section and shrink the bow."""
    shape, held = i_section([0.849, 0.5, 0.5], 0.005, 0.3, 0.01), {"lateral": "rigid", "twist": "rigid"}
    member = {"stations": metres([0, 2, 12]), "straight": "top"}
    data = study(
        12, shape, CANTILEVER, [load("axial", 3e5, "end")], "en1993", [{"from": "start", **held}], member
    )
    (space,) = spaces_of(study_from_dict(data).problem)
    found = examine(space, space.least, 1.0)
    (settled,) = found.settled
    # The load factor is found to 1e-7.
    assert settled.check.ratios(settled.analysis, found.capacity).max() >= 1 - 1e-6
