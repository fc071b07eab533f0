"""Gradients that are kept, of rules far from their limits and of values on their bounds, must not mislead."""

from dataclasses import dataclass

import numpy as np
import pytest

import optitaper
from optitaper.checks.elastic.first_yield import FirstYield
from optitaper.search import constraints, rows
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.rows import Block, Linearised, Rows
from optitaper.search.spaces import spaces_of
from optitaper.study.reading import study_from_dict

NEAR, FAR = Block("check", "near", 0), Block("check", "far", 0)
FREE, BOTH = np.arange(2), np.ones(2, dtype=bool)


def beam(section, checks):
    return {
        "material": {"grade": "S355"},
        "member": {"length": "8 m"},
        "section": section,
        "support": [{"at": "start", "type": "pinned"}, {"at": "end", "type": "roller"}],
        "brace": [{"at": "50%", "twist": "rigid", "lateral": "rigid"}],
        "load": [{"type": "distributed", "value": "20 kN/m", "level": "top"}],
        "checks": checks,
    }


def linearised(excess, gradient):
    return Linearised(0.0, np.array(excess), np.zeros(2), np.array(gradient))


@pytest.fixture
def started():
    found = Rows({NEAR: (1, ["a"]), FAR: (2, ["a", "b"])})
    first = linearised([0.0, -0.9, -0.6], [[-1.0, 0.0], [1.0, 0.0], [0.0, 2.0]])
    found.completed(np.zeros(2), FREE, first, {NEAR, FAR}, BOTH)
    return found


def test_rows_are_grouped_by_the_names_that_a_user_sees(started):
    assert {group.name: group.rows.tolist() for group in started.groups} == {"a": [0, 1], "b": [2]}


@pytest.mark.parametrize(
    ("point", "free", "idle"),
    [
        ([0.1, 0.1], FREE, {FAR}),
        ([0.0, 0.25], FREE, set()),  # its tangent comes near the limit
        ([0.0, -0.7], FREE, set()),  # too far to tell
        ([0.1, 0.0], FREE[:1], set()),  # other gradients are wanted
    ],
)
def test_a_block_is_idle_only_while_it_is_surely_far_from_its_limit(started, point, free, idle):
    assert started.idle_at(np.array(point), free) == idle


def test_an_idle_block_follows_its_tangent_from_where_it_was_worked_out(started):
    for x in (0.1, 0.2, 0.3):
        point = np.array([x, 0.0])
        assert started.idle_at(point, FREE) == {FAR}
        whole = started.completed(point, FREE, linearised([0.01], [[-2.0, 0.0]]), {NEAR}, BOTH)
    assert whole.excess == pytest.approx([0.01, -0.6, -0.6])
    assert whole.excess_gradient.tolist() == [[-2.0, 0.0], [1.0, 0.0], [0.0, 2.0]]
    assert started.idle_at(np.array([0.4, 0.0]), FREE) == set()


def test_a_value_that_stays_keeps_its_gradients_until_the_others_have_moved_far(started):
    for x in (0.04, 0.08):
        point = np.array([x, 0.0])
        assert started.staying_at(point, FREE).tolist() == [False, True]
        part = Linearised(0.0, np.array([0.0, -0.8, -0.5]), np.array([3.0]), np.array([[-0.5], [5.0], [6.0]]))
        whole = started.completed(point, FREE, part, {NEAR, FAR}, np.array([True, False]))
    assert whole.cost_gradient.tolist() == [3.0, 0.0]
    assert whole.excess_gradient.tolist() == [[-0.5, 0.0], [5.0, 0.0], [6.0, 2.0]]
    assert not started.staying_at(np.array([0.12, 0.0]), FREE).any()


def test_a_value_leaves_the_bound_on_which_a_search_starts(monkeypatch):
    """The deepest bar has the least width: b = 6M/(fy·h²), which is a little above its lower bound."""
    monkeypatch.setattr(constraints, "_FEW_VALUES", 0)
    sizes = {"width": {"min": "42 mm", "max": "100 mm"}, "depth": {"min": "50 mm", "max": "250 mm"}}
    (space,) = spaces_of(study_from_dict(beam({"shape": "rectangle", **sizes}, {"first_yield": {}})).problem)
    model, names = Constraints(space, 1.0, space.most, 1.0), [v.key for v in space.variables]
    start = space.coordinates(np.array([{"width": 0.042, "depth": 0.24}[name] for name in names]))
    found = dict(
        zip(names, space.values(descend(model, start, (space.low, space.high)).coordinates), strict=True)
    )
    assert found == pytest.approx({"depth": 0.25, "width": 6 * 160e3 / (355e6 * 0.25**2)}, rel=1e-4)


@pytest.mark.parametrize(("room", "again"), [(constraints._RECALLED_BYTES, 0), (0, 1)])
def test_a_point_from_long_before_is_not_evaluated_again_while_there_is_room(room, again, monkeypatch):
    monkeypatch.setattr(constraints, "_RECALLED_BYTES", room)
    section = {"shape": "rectangle", "width": "100 mm", "depth": {"min": "50 mm", "max": "250 mm"}}
    (space,) = spaces_of(study_from_dict(beam(section, {"first_yield": {}})).problem)
    model, points = Constraints(space, 1.0, space.most, 1.0), np.linspace(space.low, space.high, 10)
    first, *_, last = (model.linearised(point, FREE[:1]) for point in (*points, points[0]))
    assert last.excess == pytest.approx(first.excess)
    assert model.evaluations == len(points) + again


@pytest.mark.parametrize("code", ["en1993", "aisc360"])
def test_a_sizing_ends_as_if_every_rule_were_worked_out_everywhere(code, monkeypatch):
    depth, width = {"min": "200 mm", "max": "800 mm"}, {"min": "120 mm", "max": "300 mm"}
    section = {"shape": "I", "depth": depth, "flange_width": width, "flange_thickness": "10 mm"}
    data = beam(section | {"web_thickness": "6 mm"}, {code: {}, "deflection": {"limit": "L/150"}})
    idled, idle_at = set(), Rows.idle_at

    def noting(*arguments):
        idled.update(block.name for block in idle_at(*arguments))
        return idle_at(*arguments)

    monkeypatch.setattr(Rows, "idle_at", noting)
    monkeypatch.setattr(constraints, "_FEW_VALUES", 0)
    found = optitaper.size(data)
    assert {"web", "deflection"} <= idled
    idled.clear()
    monkeypatch.setattr(rows, "_CLEAR", np.inf)
    monkeypatch.setattr(rows, "_STALE", 0.0)
    assert found.tapered.mass == pytest.approx(
        optitaper.size(data).tapered.mass, rel=1e-4
    )  # polish's margins
    assert not idled


@dataclass(frozen=True, kw_only=True)
class Cliff(FirstYield):
    """Nothing hints at its limit until the depth is within a few per cent of 200 mm."""

    name = "cliff"

    def ratios(self, analysis, capacity=1.0):
        return np.maximum(1 + 30 * (1 - analysis.section.depth[..., 0] / 0.2), 0.05)


def test_a_search_that_has_passed_a_jump_in_an_idle_rule_goes_back():
    section = {"shape": "rectangle", "width": "100 mm", "depth": {"min": "50 mm", "max": "250 mm"}}
    (space,) = spaces_of(study_from_dict(beam(section, {"first_yield": {}})).problem)

    def depth(*more):
        model = Constraints(space, 1.0, space.most, 1.0, checks=(*space.problem.checks, *more))
        return space.values(descend(model, space.high, (space.low, space.high)).coordinates)[0]

    assert depth() == pytest.approx(np.sqrt(6 * 20e3 * 8**2 / 8 / (0.1 * 355e6)), rel=1e-4)  # 164 mm
    assert depth(Cliff()) == pytest.approx(0.2, rel=1e-4)
