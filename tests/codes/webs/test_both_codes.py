"""What both codes must do about forces on webs and about stiffeners, whatever their formulas."""

import re
from dataclasses import replace

import numpy as np
import pytest
from builders import SPAN, i_section, load, metres, section, study, support
from codes.en1993.members import prepared
from pytest import approx  # noqa: PT013

import optitaper
from optitaper.analysis.analysis import Analysis
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import descend
from optitaper.search.continuous.multistart import relying_on_stiffeners
from optitaper.search.space import Space
from optitaper.study.reading import study_from_dict

pytestmark = pytest.mark.parametrize("code", ["en1993", "aisc360"])

HELD = [{"from": "start", "level": level, "lateral": "rigid"} for level in ("top", "bottom")]
THIN = i_section(0.9, 0.005, 0.3, 0.02)


def tables(code, loads, stiffeners=(), shape=THIN, supports=SPAN, **member):
    more = {"stiffener": list(stiffeners)} if stiffeners else {}
    return study(6, shape, supports, loads, code, HELD, member, **more)


def strength(*args, **more):
    check, analysis = prepared(tables(*args, **more), 1)
    return check.solve(analysis).load_factor[0, 0]


def top(force, at=3.0, bearing=0.2, level="top"):
    return load("point", force, at, level=level, bearing=metres(bearing))


def pair(at, thickness=0.016, **more):
    return {"at": metres(at), "thickness": metres(thickness), **metres(more)}


def test_the_same_force_described_otherwise(code):
    whole = strength(code, [top(3e5)])
    assert whole < 0.8 * strength(code, [top(3e5, level="centroid")])
    for loads in (
        [top(1e5), top(2e5)],
        [top(4e5), top(-1e5)],
        [top(1.5e5, 2.95, 0.1), top(1.5e5, 3.05, 0.1)],
        [load("distributed", 1.5e6, (2.9, 3.1), level="top")],
        [top(3e5, level="0.5 m")],
        [top(-3e5, level="bottom")],
    ):
        assert strength(code, loads) == approx(whole, rel=1e-6)


def test_a_column_over_a_seat_squeezes_the_web(code):
    seated = [support(1, "pinned", level="bottom", bearing="0.2 m"), support(6, "roller")]
    squeezed = strength(code, [top(3e5, 1.0)], supports=seated)
    assert squeezed < 0.8 * strength(code, [top(3e5)])
    assert squeezed == approx(
        strength(code, [top(3e5, 1.0), top(-3e5, 1.0, level="bottom")], supports=seated)
    )
    assert strength(code, [top(3e5, 1.0)], [pair(1.0)], supports=seated) > 5 * squeezed


def test_a_trifling_load_changes_nothing(code):
    """Neither by lending its bearing to others, nor by joining them to the member's end."""
    close = [top(1.5e5, 2.95, 0), top(1.5e5, 3.05, 0)]
    assert strength(code, [*close, top(0.01, 3.0, 0.8)]) == approx(strength(code, close), rel=1e-6)
    wide, beside = [top(3e5, 3.0, 0.6)], [top(0.01, x, 0) for x in (2.98, 3.02)]
    assert strength(code, wide + beside) == approx(strength(code, wide), rel=1e-6)
    near_end = [top(3e5, 0.7, 0)]
    spread = load("distributed", 0.01, level="top")
    assert strength(code, [*near_end, spread]) == approx(strength(code, near_end), rel=1e-6)


def test_a_load_split_by_a_hair_is_one_load(code):
    """The millimetre between them is a bearing, and worth under 1 %."""
    split = strength(code, [top(1.5e5, 3.0, 0), top(1.5e5, 3.001, 0)])
    assert split == approx(strength(code, [top(3e5, bearing=0)]), rel=0.01)


def test_idle_stations_and_a_split_distributed_load_change_nothing(code):
    loads = [top(2e5, 2.5), top(1e5, 3.1, 0), load("distributed", 3e4, level="top")]
    plain = strength(code, loads, shape=i_section([0.6, 0.9], 0.005, 0.3, 0.02))
    x = np.array([0, 2.3, 2.5, 2.7, 3.15, 6])
    idle = strength(code, loads, shape=i_section(0.6 + 0.05 * x, 0.005, 0.3, 0.02), stations=metres(x))
    halves = [load("distributed", 3e4, ends, level="top") for ends in ((0, 4.5), (4.5, 6))]
    split = strength(code, loads[:2] + halves, shape=i_section([0.6, 0.9], 0.005, 0.3, 0.02))
    assert (idle, split) == approx((plain, plain), rel=1e-6)


def test_a_row_of_small_loads_is_a_distributed_load(code):
    """The row's outer loads stand on the ends of each length that is tried: one load in twenty more."""

    def worst(loads):
        check, analysis = prepared(tables(code, loads), 1)
        return max(c.utilisation for c in check.clauses(analysis, 0) if c.clause in ("1-5, 6.2", "J10.3"))

    row = [top(4e3, x, 0) for x in np.arange(1.02, 5, 0.04)]
    assert worst(row) == approx(worst([load("distributed", 1e5, (1, 5), level="top")]), rel=0.06)


def test_a_short_thick_web_under_the_load_earns_little(code):
    def stepped(half):
        shape = {**THIN, "web_thickness": {"segments": metres([0.005, 0.012, 0.005])}}
        return strength(code, [top(3e5, bearing=0)], shape=shape, stations=metres([0, 3 - half, 3 + half, 6]))

    assert 1 < stepped(0.01) / strength(code, [top(3e5, bearing=0)]) < 1.06
    assert stepped(0.5) > 2 * stepped(0.01)


def test_a_stiffener_takes_a_load_only_if_it_is_under_it(code):
    bare, inside = strength(code, [top(3e5)]), strength(code, [top(3e5, level="centroid")], [pair(3.0)])
    assert strength(code, [top(3e5)], [pair(3.0)]) == approx(inside)
    assert strength(code, [top(3e5)], [pair(3.09)]) > 1.5 * bare
    assert strength(code, [top(3e5)], [pair(3.2)]) == approx(bare, rel=0.02)  # but for a/hw in kF


def test_a_weak_stiffener_is_neither_counted_nor_a_fault(code):
    weak, strong = pair([1.0, 3.0, 5.0], 0.003, width=0.004), pair([2.0, 4.0])
    for loads in ([top(3e5)], [top(3e5, 2.5, level="centroid")]):
        assert 0.995 < strength(code, loads, [weak]) / strength(code, loads) < 1.02  # but for the span's a/hw
    shear = [top(3e5, 2.5, level="centroid")]
    assert strength(code, shear, [strong, weak]) == approx(strength(code, shear, [strong]))
    assert strength(code, shear, [strong]) > 1.04 * strength(code, shear)
    design = optitaper.check(tables(code, [top(1e4)], [weak]))
    assert design.passes
    assert any("does not count the stiffeners at 1 m, 3 m, 5 m" in warning for warning in design.warnings)


def test_a_stiffener_that_would_buckle_by_twisting_never_passes(code):
    design = optitaper.check(tables(code, [top(1e3)], [pair(3.0, 0.006)]))
    assert design.checks[0].status == "out_of_scope"
    assert any("times as wide as it is thick" in warning for warning in design.warnings)


def test_an_assumed_stiffener_is_named_with_what_the_bare_web_would_bear(code):
    loads = [load("distributed", 4e4)]
    (warning,) = (w for w in optitaper.check(tables(code, loads)).warnings if "assumes a stiffener" in w)
    seated = [each | {"level": "bottom"} for each in SPAN]
    assert "120 kN" in warning
    figure = float(re.search(r"utilisation of (\d+\.\d+)", warning)[1])
    assert figure == approx(1 / strength(code, loads, supports=seated), abs=0.01)
    assert not any("assumes" in w for w in optitaper.check(tables(code, loads, [pair("supports")])).warnings)


def test_a_tube_says_that_its_wall_is_not_checked(code):
    design = optitaper.check(tables(code, [top(1e3)], shape=section("tube", diameter=0.3, thickness=0.008)))
    assert any("tube's wall under the forces at 3 m" in warning for warning in design.warnings)


def busy(code, mirrored=False):
    """An overhanging girder with kinks, seated supports, stiffeners and several loads."""

    def at(x):
        return (
            [at(each) for each in x][:: -1 if mirrored else 1]
            if isinstance(x, list)
            else 6 - x
            if mirrored
            else x
        )

    supports = [
        support(at(0), "pinned", level="bottom", bearing="0.1 m"),
        support(at(5), "roller", level="bottom"),
    ]
    loads = [top(8e4, at(2.0)), top(5e4, at(2.4), 0), top(3e4, at(6), 0.05), top(4e4, at(3.5), 0, "bottom")]
    loads.append(load("distributed", 1e4, level="top", constant=True))
    depths = [0.5, 0.9, 0.6][:: -1 if mirrored else 1]
    stiffeners = [pair(at([0.0, 1.0, 5.0]), 0.012, width=0.11), pair(at([1.6, 3.5]), 0.004, width=0.025)]
    shape = i_section(depths, 0.005, 0.3, 0.02)
    found = tables(code, loads, stiffeners, shape, supports, stations=metres(at([0, 2.2, 6])), straight="top")
    found["checks"][code] = {"tension_field" if code == "aisc360" else "rigid_end_post": True}
    return prepared(found, 1)


def batch(analysis, factors):
    """Designs with these factors on the web's thickness, the depth and the stiffeners' width."""
    members = analysis.beam.members.take(np.zeros(len(factors), dtype=int))
    sizes = {
        k: members.dimensions[k] * factors[:, n, None, None] for n, k in enumerate(("web_thickness", "depth"))
    }
    pairs = tuple(replace(p, width=p.width * factors[:, 2]) for p in members.pairs)
    members = replace(members, dimensions={**members.dimensions, **sizes}, pairs=pairs)
    return Analysis(replace(analysis.beam, members=members), analysis.combinations)


def test_a_batch_its_search_ratios_and_its_mirror_image_agree(code):
    check, analysis = busy(code)
    factors = np.random.default_rng(0).uniform([0.9, 0.7, 0.4], [1.8, 1.1, 1.1], (5, 3))
    together = check.solve(batch(analysis, factors)).load_factor[:, 0]
    assert check.solve(batch(busy(code, True)[1], factors)).load_factor[:, 0] == approx(together, rel=1e-4)
    for row, capacity in zip(factors, together, strict=True):
        single = batch(analysis, row[None])
        assert (
            check.ratios(single, 0.998 * capacity).max() <= 1 < check.ratios(single, 1.002 * capacity).max()
        )


@pytest.mark.parametrize(("size", "low", "high"), [(0, 0.8, 3.0), (1, 0.3, 1.2), (2, 0.2, 1.2)])
def test_no_search_ratio_jumps(code, size, low, high):
    """Narrowing down on the largest step of any ratio must keep shrinking it."""
    check, analysis = busy(code)
    for _ in range(4):
        factors = np.ones((25, 3))
        factors[:, size] = np.linspace(low, high, 25)
        topics = check.ratios_by_topic(batch(analysis, factors), 1.0, {"scope"})
        steps = np.abs(np.diff(np.concatenate(list(topics.values()), axis=-1), axis=0)).max(axis=(1, 2))
        low, high = factors[steps.argmax() : steps.argmax() + 2, size]
    assert steps.max() < 2e-3  # over a change of under 1e-5


def test_a_search_sizes_the_web_for_a_load(code):
    shape = {**THIN, "web_thickness": {"min": "3.5 mm", "max": "20 mm"}}
    design = optitaper.size(tables(code, [top(5e5)], shape=shape)).tapered
    worst = max((c for c in design.checks[0].clauses if c.values), key=lambda c: c.utilisation)
    assert (worst.title[:3], worst.utilisation) == ("Web", approx(1, abs=2e-3))


def test_a_search_keeps_a_free_stiffener_until_the_web_needs_it(code):
    """From a thick web, a plain descent may shrink the stiffener first, and end on a bare web."""
    plates = {"thickness": {"min": "3 mm", "max": "30 mm"}, "width": {"min": "20 mm", "max": "140 mm"}}
    shape = {**THIN, "web_thickness": {"min": "3.5 mm", "max": "20 mm"}}
    problem = study_from_dict(
        tables(code, [top(5e5)], [{"at": "loads", **plates}], shape), "study", None
    ).problem
    space = Space(problem, problem.sections[0])
    start = space.low + 0.6 * (space.high - space.low)
    for checks in (relying_on_stiffeners(space), problem.checks):
        model = Constraints(space, 1.0, space.values(start), 1.0, checks=checks)
        point = descend(model, start, (space.low, space.high), tolerance=1e-5)
        start = point.coordinates
    assert point.excess < 1e-4
    assert space.values(start)[~space.is_stiffener] < 0.005
