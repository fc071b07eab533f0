"""Branch and bound foresees costs from gradients, which a design code's jumps can mislead."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from builders import SPAN, load, metres

import optitaper
from optitaper.search import design_space, screening
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.multistart import Optima
from optitaper.search.continuous.polish import examine
from optitaper.search.discrete import atlas, branching
from optitaper.search.discrete.neighbours import lighter_neighbour
from optitaper.search.lightest import search_sections
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

STUDIES = Path(__file__).parents[2] / "studies"


def girder(code, span, load):
    def stock(*sizes):
        return {"choices": [f"{size} mm" for size in sizes]}

    return {
        "material": {"grade": "S355"},
        "member": {"length": f"{span} m"},
        "section": {
            "shape": "I",
            "depth": {"min": "360 mm", "max": "660 mm", "step": "30 mm"},
            "flange_width": {"min": "180 mm", "max": "300 mm", "step": "20 mm"},
            "flange_thickness": stock(8, 10, 12, 15),
            "web_thickness": stock(4, 5),
        },
        "support": [{"at": "start", "type": "pinned"}, {"at": "end", "type": "roller"}],
        "brace": [{"at": ["25%", "50%", "75%"], "level": "top", "lateral": "rigid"}],
        "load": [
            {"type": "distributed", "value": f"{load} kN/m", "level": "top", "case": "snow"},
            {"type": "distributed", "value": f"{-load / 2} kN/m", "level": "top", "case": "wind"},
        ],
        "combination": [{"name": case, "factors": {case: 1.5}} for case in ("wind", "snow")],
        "checks": {code: {}},
    }


@pytest.mark.parametrize(
    ("code", "span", "load"), [("en1993", 12, 7), ("en1993", 8, 20), ("aisc360", 10, 14)]
)
def test_it_finds_the_mass_that_enumeration_does(code, span, load, monkeypatch):
    exact = optitaper.size(girder(code, span, load))
    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)
    found = optitaper.size(girder(code, span, load))
    assert (exact.relaxation.proven, found.relaxation.proven) == (True, False)
    assert found.tapered.mass == pytest.approx(exact.tapered.mass, rel=1e-12)


@pytest.mark.parametrize("code", ["en1993", "aisc360"])
def test_the_cheap_tests_rule_out_no_member_that_passes(code, monkeypatch):
    found = optitaper.size(girder(code, 9, 12))
    monkeypatch.setattr(screening, "plastic_ratios", lambda analysis, *_: [0.0] * analysis.shape[0])
    monkeypatch.setattr(screening, "_MANY", 10**9)
    assert optitaper.size(girder(code, 9, 12)).tapered.mass == found.tapered.mass


def test_dives_alone_reach_the_same_design_and_a_search_that_runs_out_of_work_says_so(monkeypatch):
    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)
    found = [optitaper.size(girder("en1993", 12, 7))]
    for budget in ("MOST_BRANCHES", "MOST_EVALUATIONS"):
        monkeypatch.setattr(branching, budget, 1)
        found.append(optitaper.size(girder("en1993", 12, 7)))
    assert [any("limit of work" in note for note in each.notes) for each in found] == [False, False, True]
    assert found[1].tapered.mass == found[0].tapered.mass
    assert found[2].tapered.passes


def test_branches_that_lose_their_gradients_to_save_memory_end_at_the_same_design(monkeypatch):
    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)
    whole = optitaper.size(girder("aisc360", 10, 14))
    monkeypatch.setattr(branching, "_MOST_BYTES", 0)
    monkeypatch.setattr(atlas, "_KEPT_BYTES", 0)
    assert optitaper.size(girder("aisc360", 10, 14)).tapered.mass == whole.tapered.mass


def test_the_neighbours_of_a_design_lead_to_the_lightest():
    data = girder("aisc360", 10, 14)
    (space,) = spaces_of(study_from_dict(data).problem)
    (search,) = search_sections(space.problem)
    deeper = search.best.values + np.array([0.03, 0.001, 0.0, 0.0])
    start, model = examine(space, space.rounded(deeper), 1.0), Constraints(space, 1.0, deeper, 1.0)
    assert start.passes
    assert start.mass > search.best.mass
    assert lighter_neighbour(model, start).mass == search.best.mass
    assert lighter_neighbour(model, search.best) is None


@pytest.mark.parametrize(
    ("steps", "thickest", "bands"),
    [
        ("table_3_1", 0.04, 0),
        ("table_3_1", 0.05, 2),
        ("product_standard", 0.02, 2),
        ("product_standard", 0.05, 3),
    ],
)
def test_only_the_bands_of_thickness_that_a_plate_can_reach_are_regimes(steps, thickest, bands):
    data = girder("en1993", 10, 14) | {"checks": {"en1993": {"yield_steps": steps}}}
    data["section"]["flange_thickness"] = {"min": "8 mm", "max": f"{thickest} m"}
    (space,) = spaces_of(study_from_dict(data).problem)
    regimes = space.problem.checks[0].regimes("I", space.thickest_plates()["I"])
    assert sum(each.regime.band[0] == "thickness" for each in regimes) == bands


def test_it_crosses_from_flanges_of_class_3_to_class_4():
    """The continuous optimum is on that limit, and the best stock plate, 190 × 8 mm, is just beyond it."""
    data = tomllib.loads((STUDIES / "roof-beam-front.toml").read_text(encoding="utf-8"))
    (search,) = search_sections(study_from_dict(data).problem, uniform=True, capacity=0.5)
    assert search.best.passes
    assert search.best.values.tolist() == [0.63, 0.005, 0.19, 0.008]


def test_it_crosses_there_from_a_warm_start_too():
    """At the limit of class 3, the tangent says that a flange of 190 × 8 mm needs a quarter more steel."""
    problem = study_from_dict(tomllib.loads((STUDIES / "roof-beam-front.toml").read_text("utf-8"))).problem
    (space,) = spaces_of(problem)
    warm = space.candidate(np.array([0.2, 0.67, 0.005, 0.18, 0.008]))
    (search,) = search_sections(problem, capacity=0.875, warm=[warm], starts=0)
    assert search.best.values.tolist() == [0.2, 1.0, 0.005, 0.21, 0.008]


def test_a_curvature_that_was_learnt_at_a_kink_does_not_overstate_a_bound():
    (space,) = spaces_of(study_from_dict(girder("aisc360", 10, 14)).problem)
    model, box = Constraints(space, 1.0, space.most, 1.0), (space.low, space.high)
    optimum = descend(model, space.high, box)
    points, wider = atlas.Atlas(model), np.minimum(optimum.coordinates + 0.05, space.high)
    rough = points.forecast(box, points.visit(wider, 300 * np.eye(len(wider))))
    found = points.settle(rough, atlas.NEAR, np.inf)
    assert found.cost - found.doubt < optimum.cost + 5e-3  # the error of a tangent over that distance


def test_a_branch_that_the_limit_of_class_3_holds_back_is_searched_in_class_4_too():
    """No forecast shows that jump. With 15 mm flanges, the top one would be narrowed to stay in class 3."""

    def sizes(top, bottom, depth, web, flange):
        keys = "top_flange_width", "bottom_flange_width", "depth", "web_thickness", "flange_thickness"
        return {
            "material": {"grade": "S355"},
            "member": {
                "length": "20 m",
                "stations": ["start", "50%", "end"],
                "straight": "top",
                "symmetric": True,
            },
            "section": {
                "shape": "I",
                **dict(zip(keys, metres([top, bottom, depth, web, flange]), strict=True)),
            },
            "support": list(SPAN),
            "brace": [{"at": "50%", "level": "top", "lateral": "rigid"}, {"at": "50%", "twist": "rigid"}],
            "load": [
                {"type": "self_weight", "case": "dead"},
                load("distributed", 1940, level="top", case="dead"),
                load("distributed", 5060, level="top", case="snow"),
            ],
            "combination": [{"name": "snow", "factors": {"dead": 1.35, "snow": 1.5}}],
            "checks": {"en1993": {}},
        }

    known = optitaper.check(sizes(0.36, 0.17, [0.51, 1.2, 0.51], 0.005, 0.015))
    widths, depths = (
        {"min": 0.14, "max": 0.36, "step": 0.01},
        {"min": 0.2, "max": 1.2, "step": 0.01, "taper": True},
    )
    webs, flanges = (
        {"choices": [0.005, 0.006, 0.008, 0.01]},
        {"choices": [0.008, 0.01, 0.012, 0.015, 0.02, 0.025]},
    )
    assert known.passes
    assert optitaper.size(sizes(widths, widths, depths, webs, flanges)).tapered.mass <= known.mass + 1e-9


@pytest.mark.parametrize(
    ("portal", "loads", "plates"),
    [
        # With a rafter flange of 190 × 8 mm, the tangents ask for a web of 8.5 mm where 5 mm will do.
        (("29.5 m", "6.1 m", "4.2 deg"), {"snow": 0.41}, [440, 5, 230, 10, 780, 5, 190, 8, 6]),
        # The branch with a column web of 5 mm only just fails, and 6 mm costs 0.5 % more.
        (
            ("32 m", "6 m", "7 deg"),
            {"snow": 0.66, "roof suction": -0.6},
            [490, 5, 280, 12, 820, 5, 240, 10, 8],
        ),
    ],
    ids=["a far forecast", "a narrow miss"],
)
def test_a_uniform_frame_that_the_tangents_hide_is_found(portal, loads, plates):
    data = tomllib.loads((STUDIES / "portal.toml").read_text(encoding="utf-8"))
    data["portal"] = dict(zip(("span", "eaves", "pitch"), portal, strict=True))
    for name, pressure in loads.items():
        next(load for load in data["load"] if load.get("name") == name)["value"] = f"{pressure} kPa"
    (space,) = spaces_of(study_from_dict(data).problem, uniform=True)
    known = examine(space, np.array(plates) / 1e3, 1.0)
    (search,) = search_sections(space.problem)
    assert known.passes
    assert search.best.mass <= known.mass + 1e-9


def test_choices_that_beat_the_continuous_optimum_lead_to_a_better_one(monkeypatch):
    def poorly(optima, *_):
        space = optima.space
        optima._mesh_for(space.high)
        optima._keep(descend(optima.model, space.high, ((space.low + space.high) / 2, space.high)))
        return optima

    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)
    usual = optitaper.size(girder("aisc360", 10, 14))
    monkeypatch.setattr(Optima, "search", poorly)
    found = optitaper.size(girder("aisc360", 10, 14))
    assert usual.relaxation.gap > 0.01
    assert found.relaxation.mass == pytest.approx(usual.relaxation.mass, rel=3e-3)  # as two seeds agree
