"""What holds for every member: mirroring, statuses, batches, and what a search relies on."""

import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from inelastic.inelastic_members import (
    FY,
    analysis_of,
    arch,
    load,
    load_factor,
    metres,
    parts_of,
    random_study,
    section,
    study,
)

import optitaper
from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.inelastic import collapse
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.checks.elastic.first_yield import FirstYield
from optitaper.checks.options import SpanLength
from optitaper.checks.protocol import Status
from optitaper.model.member import Members

BAR = section("rectangle", depth=0.2, width=0.05)
SQUASH = 0.01 * FY
STUDIES = Path(__file__).parents[2] / "studies"


def analysed(structure, members, density=2, nearby=False, mesh=None):
    beam = Beam(structure, members, mesh or build_mesh(structure, members, density, braced=False))
    return Analysis(beam, structure.combinations, nearby)


def end_for_end(structure, member):
    length = structure.length
    loads = [
        replace(
            load,
            start=length - load.end,
            end=length - load.start,
            values=tuple(v if load.kind == "transverse" else -v for v in load.values[::-1]),
        )
        for load in structure.loads
    ]
    supports = [replace(support, at=length - support.at) for support in structure.supports[::-1]]
    sizes = {key: ends[:, ::-1, ::-1] for key, ends in member.dimensions.items()}
    mirrored = Members(member.shape, length - member.stations[:, ::-1], sizes)
    return replace(structure, loads=tuple(loads), supports=tuple(supports)), mirrored


def upside_down(structure, member):
    loads = [
        x if x.kind == "axial" else replace(x, values=(-x.values[0], -x.values[1])) for x in structure.loads
    ]
    swap = {"top": "bottom", "bottom": "top"}
    sizes = {"_".join(swap.get(w, w) for w in key.split("_")): v for key, v in member.dimensions.items()}
    flipped = replace(structure, loads=tuple(loads), straight=swap.get(structure.straight, "centre"))
    return flipped, Members(member.shape, member.stations, sizes)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("mirror", [end_for_end, upside_down])
def test_mirroring(seed, mirror):
    structure, member, check = parts_of(random_study(seed))
    factors = [
        check.solve(analysed(*pair)).load_factor for pair in ((structure, member), mirror(structure, member))
    ]
    assert factors[0] == pytest.approx(factors[1], rel=2e-4)  # each stops within 1e-4 of its peak


@pytest.mark.parametrize("seed", range(16))
def test_never_below_first_yield_without_a_bow(seed):
    structure, member, check = parts_of(random_study(seed))
    if seed % 2:
        thrust, *others = structure.loads
        structure = replace(structure, loads=(replace(thrust, values=(-thrust.values[0],) * 2), *others))
    analysis = analysed(structure, member, 4)
    peak = replace(check, bow=SpanLength(0.0, False)).solve(analysis).load_factor
    assert peak >= FirstYield().solve(analysis).load_factor * (1 - 1e-3)  # the error of this mesh


@pytest.mark.parametrize("seed", range(16))
def test_ratios_reach_one_at_the_load_factor(seed):
    analysis, check = analysis_of(random_study(seed), 1)
    factor = check.solve(analysis).load_factor.item()
    assert check.ratios(analysis, 0.999 * factor).max() < 1 < check.ratios(analysis, 1.001 * factor).max()


@pytest.mark.parametrize(
    "tables",
    [
        *map(random_study, range(8)),
        arch(20.0, 0.8, [load("distributed", 1e3)]),
        study(9.0, BAR, "built in", [load("distributed", 1e4)]),
        study(9.0, BAR, "pinned", [load("axial", 1e5, "end")]),
        study(9.0, BAR, "propped", [load("axial", 1e5, "end")], bow="0 mm"),
        study(9.0, BAR, "propped", [load("distributed", 1e4)]),
    ],
)
def test_nearby_designs_give_the_gradient(tables):
    structure, member, check = parts_of(tables)
    mesh, key = build_mesh(structure, member, 1, braced=False), next(iter(member.dimensions))
    capacity = check.solve(analysed(structure, member, mesh=mesh)).load_factor.item()

    def slope(steps, nearby):
        sizes = {k: np.repeat(v, 2, axis=0) for k, v in member.dimensions.items()}
        sizes[key][:, :, 0] *= np.exp(steps)[:, None]
        batch = analysed(structure, Members(member.shape, member.stations, sizes), nearby=nearby, mesh=mesh)
        return np.diff(check.ratios(batch, capacity)[:, 0, :2], axis=0) / np.diff(steps)

    # Central differences of whole paths, whose own error is about 1e-3.
    assert slope(np.array([0, 1e-6]), True) == pytest.approx(slope(np.array([-1e-3, 1e-3]), False), abs=5e-3)


def test_combinations_are_solved_apart():
    loads = [load("axial", 3e5, "end", case="roof"), load("distributed", 5e3, case="wind")]
    tables = study(6.0, BAR, "propped", loads)
    factors = [{"roof": 1.5}, {"wind": -1.2}, {"roof": 1.0, "wind": 1.5}]
    together = [{"name": f"c{n}", "factors": f} for n, f in enumerate(factors)]
    analysis, check = analysis_of({**tables, "combination": together}, 2)
    alone = [check.solve(Analysis(analysis.beam, [c])).load_factor.item() for c in analysis.combinations]
    assert check.solve(analysis).load_factor[0] == pytest.approx(alone, rel=1e-5)


def test_constant_loads_are_held_at_the_factor():
    loads = [load("axial", 0.6 * SQUASH, "end", constant=True), load("axial", 0.1 * SQUASH, "end")]
    assert load_factor(study(1.0, BAR, "pinned", loads, bow="0 mm", factor=1.5)) == pytest.approx(1, rel=1e-3)
    (result,) = optitaper.check(study(1.0, BAR, "pinned", loads, factor=1.7)).checks
    assert (result.status, result.load_factor) == ("exceeded_by_constant_loads", 0)


@pytest.mark.parametrize("pull", [0.99e5, 1.01e5, 1e6])
def test_constant_tension_does_not_take_the_bow_away(pull):
    """The column fails under the same net force, whether or not it is compressed at a load factor of 1."""
    thrust = load("axial", 1e5, "end")
    pulled = load_factor(study(5.0, BAR, "pinned", [load("axial", -pull, "end", constant=True), thrust]))
    assert pulled - pull / 1e5 == pytest.approx(load_factor(study(5.0, BAR, "pinned", [thrust])), rel=1e-4)


def test_variable_tension_does_not_take_the_bow_away():
    """The constant load lies between the peaks of the bowed and the straight column."""
    loads = [load("axial", 2.5e6, "end", constant=True), load("axial", -2.6e6, "end")]
    assert load_factor(study(5.0, BAR, "pinned", loads, bow="0 mm")) > 1
    assert load_factor(study(5.0, BAR, "pinned", loads)) == 0


def test_a_span_that_the_lowest_mode_leaves_straight_gets_a_warning():
    sizes = {"depth": [0.15, 0.25], "flange_width": [0.3, 0.1]}
    steps = {key: {"segments": metres(values)} for key, values in sizes.items()}
    shape = section("I", **steps, web_thickness=0.006, flange_thickness=0.01)
    supports = [("start", "pinned"), {"at": "50%", "type": "fixed", "free": ["axial"]}, ("end", "roller")]
    thrust = [load("axial", 1e5, "end")]
    both = study(14.0, shape, supports, thrust, member={"stations": ["start", "50%", "end"]})
    span = section("I", depth=0.25, flange_width=0.1, web_thickness=0.006, flange_thickness=0.01)
    alone = study(7.0, span, "propped", thrust)
    (warning,) = (w for w in optitaper.check(both).warnings if "higher mode" in w)
    assert f"is {load_factor(alone):#.3g} instead" in warning
    assert not any("higher mode" in w for w in optitaper.check(alone).warnings)


def test_ratios_stay_finite_where_constant_loads_fail():
    loads = [load("axial", 5 * SQUASH, "end", constant=True), load("point", 1e3, "50%")]
    analysis, check = analysis_of(study(9.0, BAR, "pinned", loads), 1)
    assert 5 < check.ratios(analysis).max() < 100


def test_constant_loads_alone_never_reach_it():
    analysis, check = analysis_of(study(3.0, BAR, "pinned", [load("point", 1e3, "50%", constant=True)]), 1)
    assert check.solve(analysis).status == Status.never_reached


def test_a_lost_path_is_no_capacity(monkeypatch):
    analysis, check = analysis_of(random_study(0), 1)
    follow = collapse.Collapse._follow

    def lost(*arguments):
        factors, states = follow(*arguments)
        states.view(float)[...] = np.nan
        return factors * np.nan, states

    monkeypatch.setattr(collapse.Collapse, "_follow", lost)
    outcome = check.solve(analysis)
    assert (outcome.status, outcome.load_factor) == (Status.not_converged, 0)
    assert 1 < check.ratios(analysis).max() < np.inf


def test_position_and_mode_show_the_hinge():
    analysis, check = analysis_of(study(8.0, BAR, "pinned", [load("point", 1e4, "25%")]), 2)
    assert check.solve(analysis).position == pytest.approx(2.0)
    deflection = check.mode(analysis)["deflection"][0, 0, 0]
    assert 2.0 <= analysis.mesh.x.ravel()[deflection.argmax()] < 3.5  # elastic, it would be at 3.53 m
    assert abs(deflection[-1, -1]) < 1e-6 * deflection.max()


def test_the_shipped_elastic_column_is_lighter_when_sized_for_its_peak_load():
    data = tomllib.loads((STUDIES / "elastic-column.toml").read_text(encoding="utf-8"))
    elastic = optitaper.size(data)
    inelastic = optitaper.size(data | {"checks": {"inelastic_stability": {"bow": "L/1000"}}})
    assert inelastic.tapered.passes
    assert inelastic.tapered.mass < min(elastic.tapered.mass, inelastic.uniform.mass)
