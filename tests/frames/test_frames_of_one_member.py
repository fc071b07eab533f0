"""A member gives the same elastic results as a frame, however it is cut up or turned."""

import numpy as np
import pytest
from builders import factors, load, metres, section, study, support
from frame_builders import frame, member, on, push

import optitaper

CHECKS = ["first_yield", "in_plane_buckling", "lateral_buckling", "distortional_buckling"]
LENGTH, DEPTHS = 9.0, (0.7, 0.25)


def girder(depths):
    return section("I", depth=depths, web_thickness=0.008, flange_width=0.22, flange_thickness=0.014)


def pieces(cuts, angle, straight):
    """Joints and members along a line at this angle."""
    x = np.array([0, *cuts, LENGTH])
    joints = {f"j{n}": (each * np.cos(angle), each * np.sin(angle)) for n, each in enumerate(x)}
    depths = np.interp(x, [0, LENGTH], DEPTHS)
    return joints, [
        member(f"m{n}", f"j{n}", f"j{n + 1}", girder(depths[n : n + 2]), straight=straight)
        for n in range(len(x) - 1)
    ]


@pytest.mark.parametrize("shear", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_a_cantilever_cut_up_and_turned_through_any_angle(seed, shear):
    random = np.random.default_rng(seed)
    angle, analysis = random.uniform(-np.pi, np.pi), {"shear_deformation": shear}
    joints, members = pieces(np.sort(random.uniform(1, 8, seed % 3)), angle, "centre")
    tip, thrust = list(joints)[-1], 5e4
    loads = [on([m["name"] for m in members], "distributed", 2e3, level="top")]
    loads += [push(tip, -thrust * np.cos(angle), "right"), push(tip, thrust * np.sin(angle))]
    lone = [load("distributed", 2e3, level="top"), load("axial", thrust, "end")]
    expected = factors(
        study(LENGTH, girder(DEPTHS), [support("start", "fixed")], lone, CHECKS, analysis=analysis)
    )
    # Each side settles to 0.1 %.
    assert factors(
        frame(joints, members, {"j0": "fixed"}, loads, CHECKS, analysis=analysis)
    ) == pytest.approx(expected, rel=1e-3)


def test_an_overhanging_beam_with_a_straight_top_and_a_brace():
    joints, members = pieces([3.0, 7.0], 0.0, "top")
    checks = {name: {} for name in ("first_yield", "lateral_buckling", "distortional_buckling")} | {
        "deflection": {"limit": "10 mm"}
    }
    brace = {"level": "top", "lateral": "rigid"}
    lone = study(
        LENGTH,
        girder(DEPTHS),
        [support("start", "pinned"), support(7.0, "roller")],
        [load("distributed", 2e4, level="top")],
        checks,
        [{"at": metres(4.0), **brace}],
        {"straight": "top"},
    )
    cut = frame(
        joints,
        members,
        {"j0": "pinned", "j2": "roller"},
        [on(["m0", "m1", "m2"], "distributed", 2e4, level="top")],
        checks,
        brace=[{"member": "m1", "at": metres(1.0), **brace}],
    )
    assert factors(cut) == pytest.approx(factors(lone), rel=1e-3)


def test_a_hinged_beam_is_determinate():
    """A cantilever that carries a dropped-in span at its tip."""
    bar = section("rectangle", depth=0.3, width=0.1)
    members = [member("arm", "A", "B", bar), member("span", "B", "C", bar, hinges=["start"])]
    found = frame(
        {"A": (0, 0), "B": (2, 0), "C": (8, 0)},
        members,
        {"A": "fixed", "C": "roller"},
        [on("span", "distributed", 1e4)],
        ["first_yield"],
    )
    assert factors(found) == pytest.approx([355e6 * 0.1 * 0.3**2 / 6 / (3e4 * 2)], rel=1e-6)


@pytest.mark.parametrize("shear", [False, True])
@pytest.mark.parametrize("straight", ["centre", "top"])
def test_a_propped_beam_on_a_spring_has_the_same_reactions_wherever_it_is_cut(straight, shear):
    """Its redundants are those of one member's holds, and then those of the joints between several."""
    spring = {"type": "roller", "springs": {"vertical": "2e7 N/m"}}
    supports = [support("start", "fixed"), {"at": metres(4.0), **spring}, support("end", "pinned")]
    tables = {"checks": {"first_yield": {"second_order": False}}, "analysis": {"shear_deformation": shear}}
    lone = study(
        LENGTH, girder(DEPTHS), supports, [load("distributed", 2e4)], member={"straight": straight}, **tables
    )
    joints, members = pieces([1.3, 4.0, 8.2], 0.0, straight)
    loads = [on([m["name"] for m in members], "distributed", 2e4)]
    cut = frame(joints, members, {"j0": "fixed", "j2": spring, "j4": "pinned"}, loads, **tables)
    expected = [(r.axial, r.vertical, r.moment) for r in optitaper.check(lone).reactions]
    found = [joint.reaction for joint in optitaper.check(cut).joints if joint.reaction]
    # Both are exact but for the quadrature, on different meshes.
    assert np.abs(found) == pytest.approx(np.abs(expected), rel=1e-8, abs=1e-4)
