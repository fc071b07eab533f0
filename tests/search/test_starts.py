"""A search's starts must lead to optima that no descent from the uniform member reaches."""

import numpy as np
import pytest
from builders import CANTILEVER, SPAN, i_section, load, metres, section, study

import optitaper
from optitaper.search.continuous.multistart import Optima
from optitaper.search.continuous.starts import following_moment
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

DEPTH = {"min": 0.2, "max": 1.2, "taper": True}


def shaped(supports, loads, depth=DEPTH):
    member = {"stations": ["start", "25%", "50%", "end"]}
    data = study(8, i_section(depth), supports, loads, "first_yield", member=member)
    (space,) = spaces_of(study_from_dict(data).problem)
    found = following_moment(space, space.high)
    return None if found is None else space.values(found)


def test_depths_go_as_the_root_of_the_moment_within_their_bounds():
    assert shaped(SPAN, [load("distributed", -1e4)]) == pytest.approx([0.2, 1.2 * 0.75**0.5, 1.2, 0.2])
    assert shaped(CANTILEVER, [load("distributed", 1e4)]) == pytest.approx([1.2, 0.9, 0.6, 0.2])


def test_there_is_no_such_start_without_bending_or_without_a_taper():
    assert shaped(SPAN, [load("axial", 1e5, "end")]) is None
    assert shaped(SPAN, [load("distributed", 1e4)], {"min": 0.2, "max": 1.2}) is None


def test_a_strong_taper_is_found_although_a_slight_one_gains_nothing():
    """The relaxed optimum that is nearest to the uniform girder is all but uniform, and over 3 % heavier."""

    def girder(shape):
        loads = [
            {"type": "self_weight", "case": "dead"},
            load("distributed", 5220, level="top", case="dead"),
            load("distributed", 7500, level="top", case="snow"),
            load("axial", 108e3, "end", case="snow"),
            load("distributed", -9840, level="top", case="wind"),
        ]
        cases = [
            {"name": "snow", "factors": {"dead": 1.35, "snow": 1.5}},
            {"name": "wind", "factors": {"dead": 1.0, "wind": 1.5}},
        ]
        braces = [{"at": metres(22.7 * np.arange(1, 6) / 6), "level": "top", "lateral": "rigid"}]
        member = {"stations": ["start", "30%", "70%", "end"], "straight": "top", "symmetric": True}
        material = {"grade": "A572-50"}
        return study(
            22.7, shape, SPAN, loads, "aisc360", braces, member, combination=cases, material=material
        )

    plates = ({"min": low, "max": high} for low, high in ((0.005, 0.01), (0.14, 0.36), (0.008, 0.025)))
    (space,) = spaces_of(study_from_dict(girder(i_section(DEPTH, *plates))).problem)
    uniform = np.array([0.8, 0.8, 0.006, 0.32, 0.02])
    near, best = (Optima(space, 1.0, lambda _: None).search([uniform], starts).found[0] for starts in (0, 1))
    assert near.feasible
    assert best.feasible
    assert best.cost < near.cost - 0.03


def test_a_compressed_uniform_girder_finds_the_stocky_flanges_to_which_no_regime_leads():
    """From the regimes' optima it ends with two wide and slender flanges, 1.5 % heavier."""

    def girder(depth, web, flange, top, bottom, seed=0):
        plates = {"web_thickness": web, "flange_thickness": flange}
        shape = section("I", depth=depth, top_flange_width=top, bottom_flange_width=bottom, **plates)
        loads = [
            {"type": "self_weight", "case": "dead"},
            load("distributed", 11.1e3, level="top", case="dead"),
            load("distributed", 16.3e3, level="top", case="live"),
            load("axial", 243e3, "end", case="live"),
        ]
        tables = {"material": {"grade": "S355"}, "search": {"seed": seed}}
        cases = [{"name": "strength", "factors": {"dead": 1.35, "live": 1.5}}]
        braces = [{"at": metres([2, 4, 6, 8]), "level": "top", "lateral": "rigid"}]
        return study(10, shape, SPAN, loads, "en1993", braces, combination=cases, **tables)

    known = optitaper.check(girder(0.569, 0.006, 0.0161, 0.2404, 0.156))
    bounds = (0.2, 1.5), (0.004, 0.012), (0.006, 0.025), (0.12, 0.4), (0.12, 0.4)
    free = [{"min": low, "max": high} for low, high in bounds]
    assert known.passes
    assert any(optitaper.size(girder(*free, seed)).uniform.mass <= known.mass for seed in (0, 1))
