"""Plain portals against hand calculations."""

import numpy as np
import pytest
from builders import FY, E, i_section, metres, section
from frame_builders import at_joint, clause, frame, goalpost, member, on, push
from scipy.optimize import brentq

import optitaper
from optitaper.analysis.frames.meshing import FrameMesh
from optitaper.assess.frame_problem import FrameCandidate
from optitaper.assess.refinement import FrameAnalyses
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.member import Members
from optitaper.study.reading import study_from_dict

SPAN, HEIGHT = 12.0, 5.0
AREA, INERTIA = 2 * 0.2 * 0.012 + 0.376 * 0.008, (0.2 * 0.4**3 - 0.192 * 0.376**3) / 12
GRAVITY = [on("beam", "distributed", 2e4)]
HELD = [
    {"member": ["left", "beam", "right"], "level": level, "lateral": "rigid", "from": "start"}
    for level in ("top", "bottom")
]


def thrust():
    """Of the pinned portal under GRAVITY, with the beam's shortening."""
    return 2e4 * SPAN**3 * HEIGHT / 12 / (2 * HEIGHT**3 / 3 + HEIGHT**2 * SPAN + SPAN * INERTIA / AREA)


def test_a_pinned_portal_has_its_textbook_thrust():
    design = optitaper.check(goalpost(GRAVITY, ["first_yield"]))
    assert at_joint(design, "A").reaction == pytest.approx((thrust(), 2e4 * SPAN / 2, 0.0), rel=1e-5)
    assert at_joint(design, "B").reaction is None


def test_it_sways_at_the_root_of_its_buckling_equation():
    """μ·tan μ = 6·h/L for equal inertias, less the columns' own shortening."""
    design = optitaper.check(goalpost([push(["B", "C"], 1e6)], ["in_plane_buckling"]))
    root = brentq(
        lambda mu: mu * np.tan(mu) - 6 * HEIGHT / SPAN / (1 + 24 * INERTIA * HEIGHT / (AREA * SPAN**3)),
        0.1,
        1.5,
    )
    assert design.capacity == pytest.approx(root**2 * E * INERTIA / HEIGHT**2 / 1e6, rel=1e-4)
    assert design.governing.member == "left"


def test_members_stop_at_the_panel_and_the_overlap_is_weighed_once():
    design = optitaper.check(goalpost(GRAVITY, {"first_yield": {"second_order": False}}))
    assert [m.clear for m in design.members] == pytest.approx(np.array([(0, 4.8), (0.2, 11.8), (0.2, 5.0)]))
    panel = 0.4 * 0.4 * 0.008 + 4 * 0.4 * 0.2 * 0.012  # its web, two outer flanges and two stiffeners
    assert design.mass == pytest.approx(7850 * (AREA * (4.8 + 11.6 + 4.8) + 2 * panel))
    at_face = 2e4 * SPAN / 2 / AREA + thrust() * 4.8 * 0.2 / INERTIA
    assert (design.capacity, design.governing.position) == pytest.approx((FY / at_face, 4.8), rel=1e-5)


def test_the_table_of_displacements_has_the_textbook_sway():
    stiff = section("rectangle", depth=0.05, width=50.0)
    study = goalpost([push("B", 1e4, "right")], {"deflection": {"limit": "1 m"}}, column=stiff, beam=stiff)
    table = optitaper.check(study).displacements_frame()
    sway = 1e4 * HEIGHT**2 * (2 * HEIGHT + SPAN) / (12 * E * 50 * 0.05**3 / 12)
    lift = (
        1e4 * HEIGHT / SPAN * HEIGHT / (E * 50 * 0.05)
    )  # the windward column stretches, and the other shortens
    assert list(table["joint"]) == list("ABCD")
    # The formula leaves out the members' stretch, which adds about (depth/span)² to the sway.
    assert list(table["x [mm]"]) == pytest.approx([0, 1e3 * sway, 1e3 * sway, 0], rel=1e-4)
    assert list(table["y [mm]"]) == pytest.approx([0, 1e3 * lift, -1e3 * lift, 0], rel=1e-4)


def test_deflection_is_of_the_roof_between_columns_and_of_the_joints_over_their_height():
    stiff = section("rectangle", depth=0.05, width=50.0)  # it hardly shortens
    rigidity = E * 50 * 0.05**3 / 12
    loads = [push("B", 1e4, "right")]
    design = optitaper.check(
        goalpost(loads, {"deflection": {"limit": "1 m", "sway": "H/150"}}, column=stiff, beam=stiff)
    )
    sway = 1e4 * HEIGHT**2 * (2 * HEIGHT + SPAN) / (12 * rigidity)
    assert design.capacity == pytest.approx(HEIGHT / 150 / sway, rel=1e-3)
    design = optitaper.check(goalpost(GRAVITY, {"deflection": {"limit": "L/250"}}, column=stiff, beam=stiff))
    knee = 2e4 * SPAN**2 / 12 / (1 + 2 * HEIGHT / (3 * SPAN))
    sag = (5 * 2e4 * SPAN**4 / 384 - knee * SPAN**2 / 8) / rigidity
    assert (design.capacity, design.governing.position) == pytest.approx(
        (SPAN / 250 / sag, SPAN / 2), rel=1e-3
    )


@pytest.mark.parametrize(
    ("code", "angle", "stiffness", "name", "term"),
    [
        ("en1993", 2 / np.sqrt(5) * np.sqrt(0.75) / 200, 1.0, "6.2", "M_Ed"),
        ("aisc360", 1 / 500, 0.8, "F4.1, F5.1", "Mr"),
    ],
)
def test_each_code_leans_the_frame_and_amplifies_that(code, angle, stiffness, name, term):
    """Loads on the columns' tops alone bend the beam only through the imperfection."""
    loads, force = [push(["B", "C"], 4e5)], 4e5
    design = optitaper.check(goalpost(loads, [code], brace=HELD))
    mu = HEIGHT * np.sqrt(force / (stiffness * E * INERTIA))
    spring = 6 * stiffness * E * INERTIA / SPAN / (1 + 24 * INERTIA * HEIGHT / (AREA * SPAN**3))
    # A pin-based column on a rotational spring: M = P·h·φ/(μ/tan μ − P·h/k).
    moment = force * HEIGHT * angle / (mu / np.tan(mu) - force * HEIGHT / spring)
    assert abs(clause(design, name, "beam")[1][term]) == pytest.approx(moment * 5.8 / 6, rel=2e-3)


@pytest.mark.parametrize("code", ["en1993", "aisc360"])
def test_a_knees_panel_is_checked_for_shear_and_may_have_its_own_thickness(code):
    deep = i_section(depth=0.8, web=0.005)
    first = optitaper.check(goalpost(GRAVITY, [code], column=deep, beam=deep, brace=HELD))
    used, values = clause(first, "1-5, 5.3" if code == "en1993" else "G2.2", "left", "Knee")
    moment = at_joint(first, "A").reaction[0] * 4.6
    assert values["M"] == pytest.approx(moment, rel=0.015)  # the lean adds 1 %
    if code == "en1993":
        strength = 0.83 * 37.4 * np.sqrt(235 / 355 * 9.34) * 5 / 788 * FY / np.sqrt(3)
    else:
        strength = 0.9 * 0.6 * 1.51 * 10 * E * (5 / 788) ** 2
    assert used == pytest.approx(values["M"] / (0.788**2 * 0.005) / strength, rel=1e-6)
    panel = [{"joint": ["B", "C"], "thickness": metres(0.012)}]
    second = optitaper.check(goalpost(GRAVITY, [code], column=deep, beam=deep, brace=HELD, panel=panel))
    used, values = clause(second, "1-8, 6.2.6.1" if code == "en1993" else "J10.6", "left")
    assert used == pytest.approx(
        values["M"] / (0.788**2 * 0.012) / (0.9 * FY * (3**-0.5 if code == "en1993" else 0.6))
    )
    assert second.mass - first.mass == pytest.approx(2 * 7850 * 0.8**2 * 0.007)


def test_an_inner_knee_is_checked_for_the_unbalanced_moment_only():
    joints = {"A": (0, 0), "B": (0, 5), "C": (8, 5), "D": (16, 5), "E": (16, 0), "F": (8, 0)}
    members = [member(a + b, a, b) for a, b in ("AB", "BC", "CD", "DE", "FC")]

    def inner(loaded):
        loads = [on(loaded, "distributed", 1e4)]
        design = optitaper.check(frame(joints, members, dict.fromkeys("AEF", "pinned"), loads, ["aisc360"]))
        return clause(design, "J10.6", "FC")[1]["M"], abs(at_joint(design, "F").reaction[0]) * 4.8

    one, by_hand = inner(["BC"])
    assert one == pytest.approx(by_hand, rel=0.03)  # the lean and second order
    assert inner(["BC", "CD"])[0] < 0.05 * one


def test_a_shallow_tied_pair_of_rafters_stops_short_of_snapping_through():
    """Von Mises's truss snaps at 0.385·EA·α³, far below either bar's buckling load."""
    bar, rise = section("rectangle", depth=0.3, width=0.3), 0.05
    members = [member("left", "A", "B", bar, hinges=["end"]), member("right", "B", "C", bar)]
    truss = frame(
        {"A": (0, 0), "B": (4, rise), "C": (8, 0)},
        members,
        dict.fromkeys("AC", "pinned"),
        [push("B", 1e3)],
        ["in_plane_buckling"],
    )
    snap = 2 / 3**1.5 * E * 0.09 * (rise / 4) ** 3 / 1e3
    assert 0.5 * snap < optitaper.check(truss).capacity < snap


@pytest.mark.parametrize("code", ["first_yield", "distortional_buckling", "en1993", "aisc360"])
def test_a_batch_of_nearby_frames_gives_the_true_gradient_as_the_knees_move(code):
    column = section("I", depth=(0.3, 0.7), web_thickness=0.008, flange_width=0.2, flange_thickness=0.012)
    tables = goalpost([*GRAVITY, push("B", 2e4, "right")], [code], column=column)
    for each in tables["member"]:
        each["straight"] = "top"
    problem = study_from_dict(tables).problem
    given, check = FrameCandidate.given(problem).members, problem.checks[0]
    mesh = FrameMesh(given, 2)

    def worst(steps, nearby):
        members = []
        for each in given.members:
            sizes = {key: np.repeat(v, len(steps), axis=0) for key, v in each.dimensions.items()}
            sizes["depth"] = sizes["depth"] * (1 + np.array(steps))[:, None, None]
            members.append(Members(each.shape, each.stations, sizes))
        analyses = FrameAnalyses(mesh.framework(Steelwork(given.frame, tuple(members))), nearby)
        ratios = [check.ratios(run).reshape(len(steps), -1) for run in analyses.each(check)]
        return np.array([each.max(axis=1) for each in ratios])

    borrowed, own = worst([0, 1e-6], True), worst([-1e-4, 1e-4], False)
    assert np.diff(borrowed) / 1e-6 == pytest.approx(np.diff(own) / 2e-4, rel=5e-3, abs=1e-4)
