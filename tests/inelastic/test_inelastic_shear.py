"""Shear deformation in the inelastic analysis. Steel of absurd strength makes it large enough to test."""

import numpy as np
import pytest
from builders import oracle
from inelastic.inelastic_members import FY, E, analysis_of, arch, load, load_factor, section, study

from optitaper.analysis.inelastic import layout, linkage
from optitaper.analysis.inelastic.collapse import Collapse

SHEAR = {"analysis": {"shear_deformation": True}}
BAR, EI, GA = section("rectangle", depth=0.2, width=0.05), E * 0.05 * 0.2**3 / 12, E / 2.6 * 0.01 * 5 / 6


@pytest.mark.parametrize(("supports", "effective"), [("pinned", 1.0), ("cantilever", 2.0), ("clamped", 0.5)])
def test_a_straight_elastic_column_stops_at_engessers_load(supports, effective):
    tables = study(1.0, BAR, supports, [load("axial", 1e7, "end")], strength=1e11, bow="0 mm") | SHEAR
    expected = 1 / (effective**2 / np.pi**2 / EI + 1 / GA)
    assert 1e7 * load_factor(tables) == pytest.approx(expected, rel=1.5e-3)  # the check's own tolerance


def test_shear_leaves_a_plastic_mechanism_as_it_is():
    tables = study(1.0, BAR, "propped", [load("distributed", 1e6)]) | SHEAR
    assert 1e6 * load_factor(tables) == pytest.approx(11.657 * FY * 0.05 * 0.2**2 / 4, rel=1.5e-3)


@pytest.mark.parametrize("supports", ["propped", "built in", "two spans"])
@pytest.mark.parametrize("straight", ["centre", "top"])
def test_an_elastic_taper_moves_as_the_second_order_analysis_says(supports, straight):
    """The linkage and the finite elements share nothing but the web's strain."""
    shape = section("I", depth=[0.9, 0.3], web_thickness=0.003, flange_width=0.3, flange_thickness=0.02)
    loads = [load("axial", 2e7, "70%"), load("point", 1e5, "30%")]
    tables = study(4.0, shape, supports, loads, strength=1e11, member={"straight": straight}) | SHEAR
    analysis, _ = analysis_of(tables, 4)
    collapse = Collapse(analysis, np.zeros((1, 1, analysis.mesh.cells, 5)))
    ((staying, growing),) = linkage.load_table(analysis, None, analysis.forces.variable)
    members = layout.Linkages(collapse.joints, collapse.parts, staying, growing, 1e11 / E, True, False)
    factors, states = collapse._follow(members, 1.0, 1e-9)
    first, second = analysis.forces.variable.moment, analysis.second_order(1.0, 1.0)[0].moment
    found = 1e11 * linkage.at_points(states["moment"])
    assert factors.item() == 1
    assert np.abs(found - second).max() < 2e-3 * np.abs(second - first).max()  # bars are a chord polygon


@pytest.mark.parametrize("supports", ["pinned", "propped", "cantilever"])
def test_a_yielding_beam_column_against_opensees(supports):
    oracle("openseespy.opensees")
    from inelastic.test_inelastic_against_opensees import fibre_peak

    length = 0.6 if supports == "cantilever" else 1.2
    loads = [load("axial", 2.5e7, "end", constant=True), load("point", 1e5, "50%")]
    rigid = study(length, BAR, supports, loads, strength=4e9)
    ours = load_factor(rigid | SHEAR) / load_factor(rigid)
    theirs = fibre_peak(rigid | SHEAR) / fibre_peak(rigid)
    assert 1 - ours == pytest.approx(1 - theirs, rel=5e-3)  # of a loss of 6 to 10 %


def test_an_arch_with_a_thin_web_snaps_a_little_sooner():
    tables = arch(20.0, 0.8, [load("point", 1e4, "50%")])
    tables["section"]["web_thickness"] = "1 mm"
    assert 0.95 < load_factor(tables | SHEAR) / load_factor(tables) < 0.998
