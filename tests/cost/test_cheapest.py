"""Searches for the least cost or carbon, and for a plain design."""

import itertools
import json
import tomllib

import pytest
from builders import CANTILEVER, SPAN, i_section, load, section, study
from random_studies import random_study

import optitaper
from optitaper.report.prices import price_lines
from optitaper.search import design_space
from optitaper.study.reading import study_from_dict
from optitaper.study.writing import design_toml

MIDDLE = {"stations": ["start", "50%", "end"]}


def seeking(data, objective, **tables):
    return {objective: {}, **data, "search": {"objective": objective}, **tables}


@pytest.mark.parametrize(
    ("kind", "seed", "objective"),
    [(kind, seed, "cost") for kind in ("continuous", "mixed", "discrete") for seed in (0, 3)]
    + [("mixed", 4, "carbon")],
)
def test_the_cheapest_never_costs_more_than_the_lightest(kind, seed, objective):
    data = random_study(seed, kind) | {objective: {}}
    light, cheap = optitaper.size(data), optitaper.size(seeking(data, objective))
    assert cheap.tapered.passes
    assert cheap.tapered.measure(objective) <= light.tapered.measure(objective) * (1 + 1e-9)
    assert cheap.tapered.measure(objective) <= cheap.uniform.measure(objective) * (1 + 1e-9)
    assert cheap.uniform.measure(objective) <= light.uniform.measure(objective) * (1 + 1e-9)
    assert cheap.tapered.mass >= light.tapered.mass * (1 - 1e-3)


def cantilever(depth, flange, splice):
    shape = i_section(depth, 0.006, 0.15, flange)
    return study(
        6,
        shape,
        CANTILEVER,
        [load("point", 3e4, "end")],
        "first_yield",
        member=MIDDLE,
        cost={"splice": splice},
    )


@pytest.mark.parametrize("splice", [0, 15, 200])
def test_splices_and_kinks_equal_enumeration(splice, monkeypatch):
    depths, flanges = [0.2, 0.3, 0.4], [0.006, 0.012]
    every = (
        optitaper.check(cantilever([0.4, *d], {"segments": f}, splice))
        for d in itertools.product(depths, repeat=2)
        for f in itertools.product(flanges, repeat=2)
    )
    least = min(design.cost for design in every if design.passes)
    data = cantilever([0.4, *[{"choices": depths}] * 2], {"segments": [{"choices": flanges}] * 2}, splice)
    assert optitaper.size(seeking(data, "cost")).tapered.cost == pytest.approx(least, rel=1e-12)
    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)  # as in a large space, whose search is local
    assert optitaper.size(seeking(data, "cost")).tapered.cost == pytest.approx(least, rel=0.02)


@pytest.mark.parametrize("splice", [0, 10, 30, 300])
def test_continuous_kinks_equal_the_best_of_every_set_of_stations(splice):
    def sized(inner, objective):
        shape = section("rectangle", depth={"min": 0.02, "max": 0.6, "taper": True}, width=0.04)
        member = {"stations": ["start", *inner, "end"]}
        data = study(8, shape, SPAN, [load("distributed", 2e4)], "first_yield", member=member)
        return optitaper.size(data | {"cost": {"splice": splice}, "search": {"objective": objective}}).tapered

    inner = ["20%", "60%"]
    least = min(sized(each, "mass").cost for n in range(3) for each in itertools.combinations(inner, n))
    # The lightest outline on given stations is within 0.1 % of the cheapest, since both follow the area.
    assert sized(inner, "cost").cost == pytest.approx(least, rel=1e-3)


def braced(at, rate, width=None, **more):
    shape = i_section(0.3, 0.006, width or {"choices": [0.1, 0.12, 0.15, 0.2]}, 0.01)
    braces = [{"at": at, "lateral": "rigid", "twist": "rigid", **more}] * bool(at)
    return study(
        8, shape, SPAN, [load("distributed", 1.4e4)], "lateral_buckling", braces, cost={"brace": rate}
    )


@pytest.mark.parametrize("rate", [5, 60])
def test_optional_braces_equal_enumeration(rate):
    places = ["2 m", "4 m", "5.5 m"]
    every = (
        optitaper.check(braced(list(at), rate, width))
        for count in range(4)
        for at in itertools.combinations(places, count)
        for width in (0.1, 0.12, 0.15, 0.2)
    )
    data = seeking(braced(places, rate, optional=True), "cost")
    found = optitaper.size(data).tapered
    assert found.cost == pytest.approx(min(design.cost for design in every if design.passes), rel=1e-12)
    again = optitaper.check(tomllib.loads(design_toml(study_from_dict(data), found)))
    assert (again.cost, again.capacity) == pytest.approx((found.cost, found.capacity), rel=1e-9)


def test_the_lightest_member_keeps_only_the_braces_that_it_needs():
    found = optitaper.size(braced(["0.5 m", "4 m"], 20, 0.15, optional=True))
    assert [brace.kept for brace in found.tapered.optional_braces] == [False, True]
    assert "Optional braces are kept at 4 m, and left out at 0.5 m." in found.notes
    with pytest.raises(optitaper.InputError, match=r"optional: still free"):
        optitaper.check(braced(["4 m"], 20, 0.15, optional=True))


@pytest.mark.parametrize(("force", "steps"), [(1e3, False), (1e4, True)])
def test_a_step_that_saves_under_a_thousandth_is_left_out(force, steps):
    """A tie of two equal segments, the first with 1 MN more the `force`: a step saves force / 2 MN."""
    shape = section("rectangle", depth=0.1, width={"segments": [{"min": 0.01, "max": 0.1}] * 2})
    loads = [load("axial", -1e6, "end"), load("axial", -force, "50%")]
    found = optitaper.size(study(2, shape, CANTILEVER, loads, "first_yield", member=MIDDLE)).tapered
    first, second = found.section["width"]["segments"]
    assert first == pytest.approx((1e6 + force) / 355e6 / 0.1, rel=1e-4)
    assert (first != second) == steps


def test_the_winner_is_named_by_each_measure():
    shape = i_section({"min": 0.2, "max": 0.7, "taper": True}, 0.005, 0.12, 0.008)
    data = study(8, shape, SPAN, [load("distributed", 1.5e4)], "first_yield", member=MIDDLE)
    found = optitaper.size(seeking(data, "cost", carbon={}, compare={"catalogue": "IPE"}))
    assert found.tapered.mass < found.rolled.mass
    assert found.rolled.carbon < found.tapered.carbon
    lines = " ".join(price_lines(found))
    assert "On carbon, the rolled design wins" in lines
    assert "indicative" in lines


def test_optuna_finds_the_cheapest_choices():
    data = seeking(
        cantilever([0.4, *[{"choices": [0.2, 0.3, 0.4]}] * 2], {"choices": [0.006, 0.012]}, 40), "cost"
    )
    black_box = data | {"search": {"objective": "cost", "method": "optuna", "trials": 100}}
    assert optitaper.size(black_box).tapered.cost == pytest.approx(optitaper.size(data).tapered.cost)


def test_a_frame_loses_the_splices_that_do_not_pay_and_mirrors_its_braces():
    shape = section("rectangle", depth={"min": 0.05, "max": 0.5, "taper": True}, width=0.05)
    data = {
        "format": 2,
        "material": {"grade": "S355"},
        "joints": {name: [f"{3 * n} m", "0 m"] for n, name in enumerate("ABC")},
        "member": [
            {"name": "left", "from": "A", "to": "B", "stations": ["start", "30%", "end"], "section": shape},
            {"name": "right", "from": "B", "to": "C", "mirror": "left"},
        ],
        "support": [{"joint": ["A", "C"], "type": "pinned"}],
        "brace": [{"member": ["left", "right"], "at": "50%", "lateral": "rigid", "optional": True}],
        "load": [{"joint": "B", "type": "point", "value": "50 kN"}],
        "checks": {"first_yield": {}},
        "cost": {"splice": 200},
    }
    light, cheap = optitaper.size(data).tapered, optitaper.size(seeking(data, "cost")).tapered
    assert light.prices["cost"].parts["splices"] > 400
    assert cheap.passes
    assert cheap.prices["cost"].parts["splices"] == cheap.prices["cost"].parts["braces"] == 0
    assert cheap.members[1].section["depth"] == pytest.approx(cheap.members[0].section["depth"][::-1])
    again = optitaper.check(tomllib.loads(design_toml(study_from_dict(data), cheap)))
    assert again.cost == pytest.approx(cheap.cost)


def test_a_record_of_a_front_and_a_sweep_by_cost_reproduces(tmp_path):
    data = braced(["4 m"], 30, {"choices": [0.15, 0.25]}, optional=True)
    data = seeking(data, "cost", carbon={}, pareto={"capacity": {"min": 0.5, "max": 3}, "points": 2})
    data["cost"]["currency"] = "<b>€"
    optitaper.run(data | {"sweep": {"cost.brace": [1, 900]}}, tmp_path / "r")
    result = json.loads((tmp_path / "r" / "result.json").read_text(encoding="utf-8"))
    costs = [point["cost"] for point in result["front"]["tapered"]]
    assert len(costs) == 2
    assert costs == sorted(costs)
    assert result["front"]["hypervolume"]["reference"]["cost"] == pytest.approx(1.1 * costs[-1], rel=1e-3)
    assert [row["tapered"]["optional_braces"][0]["kept"] for row in result["sweep"]] == [True, False]
    assert "uniform_cost" in (tmp_path / "r" / "sweep.csv").read_text(encoding="utf-8")
    page = (tmp_path / "r" / "report.html").read_text(encoding="utf-8")
    assert "Cost against capacity" in page
    assert "<b>€" not in page
    assert optitaper.reproduce(tmp_path / "r").differences == ()
