"""Sized frames against exhaustive searches, and read back as studies."""

import itertools
import tomllib

import numpy as np
import pytest
from builders import i_section, section
from frame_builders import goalpost, on, push

import optitaper
from optitaper.assess.frame_problem import FrameCandidate
from optitaper.assess.refinement import frame_analyses_at
from optitaper.search.frames.haunches import RolledFrames
from optitaper.search.frames.rolled import RolledSearch
from optitaper.search.frames.space import FrameSpace
from optitaper.search.front import spaced_front
from optitaper.search.skipping import Ledger
from optitaper.study.reading import study_from_dict
from optitaper.study.reading.catalogue import family
from optitaper.study.writing import design_toml

LOADS = [on("beam", "distributed", 2e4), push("B", 1e4, "right")]
CHECKS = {"first_yield": {}, "deflection": {"limit": "40 mm", "sway": "25 mm"}}


def portal(column, beam, loads=LOADS, checks=CHECKS, **tables):
    data = goalpost(loads, checks, column={**i_section(), **column}, beam={**i_section(), **beam}, **tables)
    data["member"][2] = {"name": "right", "from": "C", "to": "D", "mirror": "left"}
    return data


def free(low=200, high=800, **more):
    return {"depth": {"min": f"{low} mm", "max": f"{high} mm", **more}}


def passes(steelwork, checks):
    analyses = frame_analyses_at(steelwork, checks, 2.0)
    return all(check.ratios(run).max() <= 1 for check in checks for run in analyses.each(check))


@pytest.fixture(scope="module")
def sized():
    data = portal(free(taper=True), free())
    return data, optitaper.size(data)


def test_the_design_reads_back_and_has_nothing_to_spare(sized):
    data, sizing = sized
    again = optitaper.check(tomllib.loads(design_toml(study_from_dict(data), sizing.tapered)))
    assert again.passes
    assert "[[panel]]" not in design_toml(study_from_dict(data), sizing.tapered)
    assert again.mass == pytest.approx(sizing.tapered.mass, rel=1e-9)
    assert again.capacity == pytest.approx(1, abs=1e-3)
    assert sizing.uniform.passes
    assert sizing.saving > 0
    assert any(active.name.endswith(" in beam") for active in sizing.active)


def test_a_front_passes_through_the_sized_frame(sized):
    data, sizing = sized
    front = spaced_front(study_from_dict(data).problem, 1.0, 1.5, 2, sized=sizing)
    assert [d.capacity for d in front.tapered] == pytest.approx([1.0, 1.5], rel=2e-3)
    assert front.tapered[0].mass == pytest.approx(sizing.tapered.mass, rel=1e-3)


def test_optuna_meets_an_own_check_on_the_frame(sized):
    data, sizing = sized
    most = 0.9 * max(sizing.tapered.members[0].values_of("depth"))
    found = optitaper.size(
        {**data, "search": {"trials": 50}},
        checks={"column": lambda shape: max(shape.members[0].values_of("depth")) / most},
    ).tapered
    assert found.passes
    assert max(found.members[0].values_of("depth")) == pytest.approx(most, rel=1e-3)
    assert found.mass > sizing.tapered.mass


def test_steps_are_those_of_the_lightest_frame_that_passes():
    data = portal(free(200, 600, step="20 mm"), free(200, 600, step="20 mm"))
    space = FrameSpace(problem := study_from_dict(data).problem)
    grid = space.members(np.array(list(itertools.product(*space.choices.values()))))
    found, masses = optitaper.size(data).tapered, 7850 * grid.volume()
    # A still lighter frame that passed would pass with deeper members too, and so be among these.
    lighter = np.flatnonzero((masses < found.mass * (1 - 1e-3)) & (masses > 0.97 * found.mass))
    assert found.passes
    assert len(lighter) > 10
    assert not any(passes(grid.take(slice(n, n + 1)), problem.checks) for n in lighter)


def test_the_rolled_frame_is_the_lightest_of_all_pairs():
    problem = study_from_dict(portal({}, {})).problem
    catalogue, frames = family("IPE")[8:15], RolledFrames(problem)
    masses = []
    for pair in itertools.product(catalogue, repeat=2):
        space = FrameSpace(frames.of(pair))
        if passes(steelwork := space.members(space.least[None]), problem.checks):
            masses.append(7850 * steelwork.volume()[0] + sum(frames.middle_flanges(pair, steelwork)))
    search = RolledSearch(problem, catalogue, Ledger(), None)
    found = search.run()
    assert found.passes
    assert found.mass == pytest.approx(min(masses), rel=1e-9)
    assert found.mass == pytest.approx(sum(part.mass for part in (*found.members, *found.panels)))
    assert "haunches 1.2 m long" in next(search.notes())


def test_a_knee_gets_a_thicker_panel_only_as_far_as_it_needs_one():
    held = [
        {"member": ["left", "beam", "right"], "level": level, "lateral": "rigid", "from": "start"}
        for level in ("top", "bottom")
    ]
    stocky = i_section(0.3, 0.006, 0.2, 0.02)
    study = study_from_dict(portal(stocky, stocky, LOADS[:1], {"en1993": {}}, brace=held))
    space = FrameSpace(study.problem)
    found = optitaper.size(study.data).tapered
    thickness = found.panels[0].thickness
    assert found.passes
    assert thickness == found.panels[1].thickness > 0.006
    assert f'thickness = "{thickness * 1e3:g} mm"' in design_toml(study, found).partition("[[panel]]")[2]
    thinner = space.choices[0][space.choices[0] < thickness][-1]
    assert not passes(space.members(np.array([[thinner]])), study.problem.checks)


def test_ctrl_c_leaves_a_checked_frame(sized):
    presses = [KeyboardInterrupt]

    def progress(news):
        if news.startswith("tapered") and presses:
            raise presses.pop()

    found = optitaper.size(sized[0], progress=progress)
    assert found.interrupted
    assert found.tapered.passes


def test_when_nothing_passes_the_nearest_miss_names_its_bounds():
    found = optitaper.size(portal(free(200, 250), free(200, 250)))
    assert not found.tapered.passes
    assert "member.beam.section.depth max 250 mm" in [active.name for active in found.active]


def test_efficiency_is_refused():
    with pytest.raises(optitaper.InputError, match="efficiency"):
        optitaper.size(portal(free(), free(), search={"objective": "efficiency"}))


@pytest.mark.parametrize("code", ["en1993", "aisc360"])
def test_a_regime_of_one_shape_leaves_members_of_another_as_they_are(code):
    tube = section("tube", diameter=0.3, thickness=0.01)
    problem = study_from_dict(goalpost(LOADS, [code], column=tube)).problem
    check, steelwork = problem.checks[0], FrameCandidate.given(problem).members
    column = frame_analyses_at(steelwork, problem.checks, 1.0).each(check)[0]
    for regime in check.regimes("I"):
        assert regime.ratios(column) == pytest.approx(check.ratios(column))
