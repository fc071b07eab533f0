"""Statuses, combinations and warnings."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from builders import CANTILEVER, FY, SPAN, i_section, load, result, section, study

import optitaper
from optitaper.checks.crossing import first_crossing
from optitaper.checks.elastic.first_yield import FirstYield
from optitaper.checks.protocol import Outcome
from optitaper.study.reading import study_from_dict
from optitaper.study.tasks import check_study

BAR = section("rectangle", depth=0.2, width=0.08)
YIELD_LOAD = FY * 0.08 * 0.2**2 / 6 / 2  # at the tip of 2 m


def test_tension_never_buckles():
    design = optitaper.check(
        study(2, BAR, SPAN, [load("axial", -1e5, "end")], ["first_yield", "in_plane_buckling"])
    )
    found = design.checks[1]
    assert (found.status, found.load_factor, found.utilisation, design.passes) == (
        "never_reached",
        None,
        0,
        True,
    )


def test_a_study_that_reaches_no_check_is_bad_input():
    with pytest.raises(optitaper.InputError, match="no load factor ever reaches in_plane_buckling"):
        optitaper.check(study(2, BAR, SPAN, [load("axial", -1e5, "end")], "in_plane_buckling"))


@pytest.mark.parametrize("check", ["first_yield", "tapered_stress", "lateral_buckling", "in_plane_buckling"])
def test_constant_loads_that_fail_alone_fail_even_if_the_others_relieve_them(check):
    loads = [load("axial", 3e7, "end", constant=True), load("axial", -3e7, "end")]
    found = result(2, BAR, CANTILEVER, loads, check)
    assert (found.status, found.load_factor, found.utilisation) == ("exceeded_by_constant_loads", 0, None)
    assert not found.passes


def test_constant_loads_are_held_at_the_factor():
    loads = [load("point", 0.3 * YIELD_LOAD, "end", constant=True), load("point", 0.1 * YIELD_LOAD, "end")]
    found = result(2, BAR, CANTILEVER, loads, {"first_yield": {"factor": 2}})
    assert (found.load_factor, found.utilisation) == pytest.approx((4, 0.5))


def test_each_check_takes_its_own_combinations():
    loads = [load("point", YIELD_LOAD, "end", case="a"), load("point", YIELD_LOAD, "end", case="b")]
    combinations = [
        {"name": "down", "factors": {"a": 0.25, "b": 0.25}},
        {"name": "up", "factors": {"a": 0.25, "b": -1.5}},
        {"name": "use", "factors": {"a": 0.01}, "limit_state": "service"},
    ]
    checks = {"first_yield": {}, "deflection": {"limit": "L/100"}}
    design = optitaper.check(study(2, BAR, CANTILEVER, loads, checks, combination=combinations))
    assert [(c.check, c.combination) for c in design.checks] == [
        ("first_yield", "down"),
        ("first_yield", "up"),
        ("deflection", "use"),
    ]
    assert (design.capacity, design.passes) == (pytest.approx(0.8), False)


@pytest.mark.parametrize("answer", [lambda cells: 2 + 1 / cells**0.1, lambda cells: np.nan])
def test_a_factor_that_does_not_settle_fails(answer):
    @dataclass(frozen=True, kw_only=True)
    class Restless(FirstYield):
        def solve(self, analysis):
            return Outcome.of(np.full(analysis.shape, answer(analysis.mesh.cells)))

    read = study_from_dict(study(2, BAR, CANTILEVER, [load("point", 1, "end")], "first_yield"), "x", None)
    design = check_study(replace(read, problem=replace(read.problem, checks=(Restless(),))))
    assert (design.checks[0].status, design.capacity, design.passes) == ("not_converged", 0, False)
    assert any("did not converge" in warning for warning in design.warnings)


@pytest.mark.parametrize(
    ("utilisation", "exact"),
    [
        (lambda f: f / 7e5, 7e5),
        (lambda f: f * 3e4, 1 / 3e4),
        (lambda f: np.sqrt(f / 9), 9),
        (lambda f: np.abs(0.9 - f / 10), 19),
        (lambda f: np.where(f < 3, 0.1 * f, np.inf), 3),
        (lambda f: np.where(f < 0.4, 0.5, 1.5), 0.4),
        (lambda f: np.where((f > 0.9) & (f < 1.1), 2.0, f / 5), 0.9),
        (lambda f: 0.5 + 0 * f, np.inf),
        (lambda f: 2 - f, 0),
        (lambda f: np.where(f > 0, np.nan, 0.0), np.nan),
    ],
)
@pytest.mark.parametrize("guess", [np.nan, 0.0, 0.3, 2.9, 40.0, np.inf])
def test_first_crossing(utilisation, exact, guess):
    found = first_crossing(utilisation, 1.0, utilisation(np.zeros((1, 1))), guess=guess)
    assert found[0, 0] == pytest.approx(exact, rel=1e-7, nan_ok=True)


def _warnings(shape, **member):
    return " ".join(
        optitaper.check(
            study(6, shape, SPAN, [load("distributed", 1e3)], "first_yield", member=member)
        ).warnings
    )


def test_warnings_name_what_is_left_out():
    plain, three = _warnings(i_section()), ["start", "50%", "end"]
    assert "not a design strength" in plain
    assert (
        "Not checked: lateral buckling, shear yielding, local buckling, shear buckling, deflection" in plain
    )
    assert not any(word in plain for word in ("kink", "15 deg", "slender", "steps", "thick"))
    assert "kinks at 3 m" in _warnings(i_section(depth=[0.3, 0.5, 0.3]), stations=three)
    assert "kink" not in _warnings(i_section(depth=[0.3, 0.4, 0.5]), stations=three)
    assert "15 deg" in _warnings(i_section(depth=[0.2, 1.1, 0.2]), stations=three, straight="top")
    assert "15 deg" not in _warnings(i_section(depth=[0.2, 1.1, 0.2]), stations=three)
    assert "web is slender" in _warnings(i_section(web=0.003))
    assert "flange is slender" in _warnings(i_section(flange=0.006))
    assert "depth steps at 3 m" in _warnings(i_section(depth={"segments": [0.4, 0.3]}), stations=three)


def test_thick_plates_of_a_grade_get_a_warning():
    data = study(
        6, i_section(flange=0.05), SPAN, [load("distributed", 1e3)], "first_yield", material={"grade": "S355"}
    )
    assert any("50 mm thick" in warning for warning in optitaper.check(data).warnings)
