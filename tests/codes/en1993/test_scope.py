"""What the code does not cover is never passed."""

import pytest
from codes.en1993.members import HELD, axial, clause, prepared, result, section, spread, study, welded

import optitaper

BEAM = welded(400, 10, 200, 16)


@pytest.mark.parametrize(
    ("shape", "length", "words"),
    [
        (section("tube", diameter=[300, 400], thickness=6), 4000, "class 4 tube"),
        (welded(200, 2.5, 100, 8), 4000, "under 3 mm"),
        (section("circle", diameter=90), 4000, "above 80 mm"),
        (welded(1500, 4, 400, 30), 4000, "buckle into so thin a web"),
        (welded([300, 900], 10, 200, 16), 1000, "more than 15°"),
        (section("rectangle", depth=[100, 700], width=30), 1000, "more than 15°"),
    ],
)
def test_a_member_out_of_scope_fails_with_its_reason_and_is_infeasible(shape, length, words):
    tables = study(shape, [spread(0.01)], length)
    design = optitaper.check(tables)
    assert (design.checks[0].status, design.passes) == ("out_of_scope", False)
    assert any(words in warning for warning in design.warnings)
    check, analysis = prepared(tables)
    assert check.ratios(analysis).max() > 1


@pytest.mark.parametrize("shape", [welded(200, 3, 100, 8), section("circle", diameter=80)])
def test_a_member_exactly_on_a_limit_is_within_it(shape):
    assert optitaper.check(study(shape, [spread(0.01)], 4000)).passes


@pytest.mark.parametrize(
    ("depth", "load", "braces", "status"),
    [
        (830, spread(1), HELD, "solved"),
        (835, spread(1), HELD, "out_of_scope"),
        (380, axial(1e3), HELD, "solved"),
        (385, axial(1e3), HELD, "out_of_scope"),
        (1200, axial(1e3), (), "solved"),
    ],
)
def test_a_continuous_brace_does_not_make_a_thin_plate_a_compact_bar(depth, load, braces, status):
    bar = section("rectangle", depth=depth, width=10)
    assert result(bar, [load], 6000, braces=braces, steel="S235").status == status


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"steel": 690}, "up to S460"),
        ({"steel": "A992"}, "no strengths for grade A992"),
        ({"steel": "A992", "annex": "UK"}, "no strengths for grade A992"),
        ({"annex": "France"}, "annex"),
        ({"gamma_m1": 0.9}, "gamma_m1"),
        ({"regime": 2}, "regime"),
    ],
)
def test_bad_input_is_refused_by_name(options, words):
    with pytest.raises(optitaper.InputError, match=words):
        optitaper.check(study(BEAM, [spread(1)], 4000, **options))


def test_a_tapered_section_cannot_claim_the_curves_of_a_rolled_one():
    with pytest.raises(optitaper.InputError, match="root_radius"):
        optitaper.check(study(welded([400, 500], 10, 200, 16, root_radius=20), [spread(1)], 4000))


def test_loads_beyond_the_critical_load_have_no_section_forces():
    found = optitaper.check(study(BEAM, [axial(3e6)], 30000, braces=HELD)).checks[0]
    assert found.status == "solved"
    assert found.load_factor < 1 / clause(found, "5.2.1")["utilisation"] < 1
    assert clause(found, "6.2")["utilisation"] is None


def test_the_output_names_what_is_left_out_and_what_is_assumed():
    design = optitaper.check(study(welded(900, 6, 200, 16), [spread(1)], 4000, stiffener_spacing="1.5 m"))
    assert {"welds", "connections", "fatigue"} <= set(design.not_checked)
    assert any("stiffeners at the supports and every 1.5 m" in warning for warning in design.warnings)
