"""Which values a frame's members share, and how its rolled counterpart is made."""

import math

import numpy as np
import pytest
from builders import i_section
from frame_builders import frame, goalpost, member, on

from optitaper.search.constraints import Constraints
from optitaper.search.frames.haunches import RolledFrames
from optitaper.search.frames.layouts import FrameLayouts
from optitaper.search.frames.space import FrameSpace
from optitaper.search.lightest import search_sections
from optitaper.search.working import WorkingSet
from optitaper.study.reading import study_from_dict
from optitaper.study.reading.catalogue import family

JOINTS = {"A": (0, 0), "B": (0, 5), "C": (8, 6), "D": (16, 5), "E": (16, 0)}
ROOF = [on(["up", "down"], "distributed", 8e3)]
SNOW_AND_WIND = {
    "loads": [{**ROOF[0], "case": "snow"}, {**on("right", "distributed", 6e3), "case": "wind"}],
    "combination": [{"name": case, "factors": {case: 1.0}} for case in ("snow", "wind")],
}


def tapered(low=200, high=900, **more):
    return {**i_section(), "depth": {"min": f"{low} mm", "max": f"{high} mm", "taper": True}, **more}


def gable(up, down=None, loads=ROOF, checks=("first_yield",), **tables):
    members = [
        member("left", "A", "B", tapered()),
        {"name": "up", "from": "B", "to": "C", **up},
        {"name": "down", "from": "C", "to": "D", **(down or {"mirror": "up"})},
        {"name": "right", "from": "D", "to": "E", "mirror": "left"},
    ]
    data = frame(JOINTS, members, {"A": "pinned", "E": "pinned"}, loads, checks, **tables)
    return study_from_dict(data).problem


def anywhere(space):
    return space.values(
        space.low + (space.high - space.low) * np.random.default_rng(1).random(len(space.low))
    )


@pytest.mark.parametrize(
    "depth",
    [tapered()["depth"], {"end": {"min": "200 mm", "max": "500 mm"}, "ratio": {"min": 1, "max": 3}}],
)
def test_a_mirrored_member_is_its_leader_end_for_end(depth):
    stations = ["start", {"min": "20%", "max": "60%"}, "end"]
    space = FrameSpace(gable({"section": tapered(depth=depth), "stations": stations}))
    assert not [v.name for v in space.variables if "down" in v.name or "right" in v.name]
    values = anywhere(space)
    _, up, down, _ = (part.members for part in space.candidate(values).parts)
    assert down.stations[0] == pytest.approx(math.hypot(8, 1) - up.stations[0, ::-1])
    assert down.dimensions["depth"][0] == pytest.approx(up.dimensions["depth"][0, ::-1, ::-1])
    assert space.nearest_to(space.candidate(values)) == pytest.approx(values)


def test_two_rafters_share_their_depth_at_the_apex_within_both_their_bounds():
    space = FrameSpace(gable({"section": tapered(200, 600)}, {"section": tapered(400, 900)}))
    assert len(space.variables) == 2 + 3
    for values, depth in ((space.least, 0.4), (space.most, 0.6)):
        _, up, down, _ = space.members(values[None]).members
        assert up.dimensions["depth"][0, -1, 1] == down.dimensions["depth"][0, 0, 0] == pytest.approx(depth)


def test_a_fixed_rafter_fixes_the_other_at_the_apex_unless_it_is_out_of_reach():
    space = FrameSpace(gable({"section": i_section(0.45)}, {"section": tapered()}))
    assert space.members(anywhere(space)[None]).members[2].dimensions["depth"][0, 0, 0] == 0.45
    assert not list(space.notes())
    apart = FrameSpace(gable({"section": i_section(0.45)}, {"section": tapered(500)}))
    assert "meet at C differ in depth" in next(apart.notes())


def test_mirrored_knees_share_a_stock_panel_under_a_code_only():
    up = {"section": tapered(web_thickness={"choices": ["6 mm", "10 mm"]})}
    assert not [v for v in FrameSpace(gable(up)).variables if v.name.startswith("panel")]
    space = FrameSpace(gable(up, checks=["aisc360"]))
    (panel,) = (v for v in space.variables if v.name.startswith("panel"))
    assert panel.free.choices[:3] == (0.008, 0.01, 0.012)  # the column's web is 8 mm
    assert space.candidate(space.least).panels == {}
    assert space.candidate(space.most).panels == {"B": 0.04, "D": 0.04}


def test_mirrored_stiffeners_are_kept_together():
    plates = {"member": ["up", "down"], "at": ["25%", "75%"], "thickness": "8 mm", "optional": True}
    layouts = FrameLayouts(FrameSpace(gable({"section": tapered()}, stiffener=[plates])))
    _, up, down, _ = layouts.space(frozenset({0})).problem.parts
    assert len(layouts.groups) == 2
    assert [s.at / math.hypot(8, 1) for p in (up, down) for s in p.section.stiffeners] == pytest.approx(
        [0.25, 0.75]
    )


@pytest.mark.parametrize(
    ("loads", "twins"), [(ROOF, {2, 3}), ([*ROOF, on("left", "distributed", 1e3)], set())]
)
def test_a_twin_is_dropped_only_if_the_loads_are_mirrored_too(loads, twins):
    space = FrameSpace(gable({"section": tapered()}, loads=loads))
    Constraints(space, 1.0, space.most, 1.0).widen(space.high)
    assert space.working.twins == space.working.resting == {(0, run) for run in twins}


def test_a_member_rests_until_it_fails_in_a_combination_that_its_mirror_image_lacks():
    space = FrameSpace(gable({"section": tapered()}, **SNOW_AND_WIND))
    model = Constraints(space, 8.0, space.most, 1.0)

    def members():
        model.linearised(space.low, np.arange(0))
        return {group.name.split(" in ")[1] for group in model.groups if group.kind == "check"}

    assert not model.widen(space.high)
    assert (len(members()), space.working.twins) == (2, set())
    assert model.widen(space.low)
    assert members() == {"left", "up", "down", "right"}


def test_resting_members_do_not_change_the_lightest_frame(monkeypatch):
    def lightest():
        (search,) = search_sections(gable({"section": tapered()}, **SNOW_AND_WIND))
        return search.best.mass, search.space.working.resting

    mass, resting = lightest()
    monkeypatch.setattr(WorkingSet, "rest_repeats", lambda *_: None)
    assert resting
    assert lightest() == (pytest.approx(mass, rel=3e-4), set())  # a frame's search ends at such a gain


def test_a_haunched_rafter_weighs_its_section_and_its_cutting():
    """IPE 400 has an area of 84.46 cm², a web of 8.6 mm, flanges of 13.5 mm and a root radius of 21 mm."""
    data = goalpost([on("beam", "distributed", 1e4)], ["first_yield"], span=20.0)
    frames = RolledFrames(study_from_dict(data).problem)
    sections = [next(spec for spec in family("IPE") if spec.name == "IPE 400")] * 3
    space = FrameSpace(frames.of(sections))
    steelwork = space.members(space.least[None])
    beam, face = steelwork.members[1], float(steelwork.clear(1)[0][0])
    assert beam.stations[0].tolist() == [0.0, 2.0, 18.0, 20.0]
    assert [pair.at for pair in beam.pairs] == [2.0, 18.0]
    tee = (84.46e-4 - 0.4 * 0.0086) / 2 + 0.0086 * (0.4 - 0.0135 - 0.021) * (2 - face) / 2 / 2
    steel = float(steelwork.clear_volume(1)[0] - beam.stiffeners().volume.sum())
    steel += frames.middle_flanges(sections, steelwork)[1] / 7850
    assert steel == pytest.approx(
        84.46e-4 * (20 - 2 * face) + 2 * tee * (2 - face), rel=1e-4
    )  # the table's digits
