"""The search against enumeration, on both sides of each kind of jump."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest
from codes.en1993.members import HELD, Plate, chi, mm, point, sagging, section, study

import optitaper

FY, EPSILON, LENGTH = 355, np.sqrt(235 / 355), 5000


def free(low, high, **more):
    return mm({"min": low, "max": high, **more})


def sized(shape, moment, **options):
    found = optitaper.size(study(shape, sagging(moment), LENGTH, **options)).tapered
    assert found.passes
    return found, found.mass / (7850e-9 * LENGTH)


def moment_resistance(h, tw, b, tf):
    """Of classes 1 to 3, by the code's table; zero for class 4, which the bounds below keep from winning."""
    hw, web, flange = h - 2 * tf, (h - 2 * tf) / tw / EPSILON, (b - tw) / 2 / tf / EPSILON
    plastic, elastic = b * tf * (h - tf) + tw * hw**2 / 4, (b * h**3 - (b - tw) * hw**3) / (6 * h)
    return FY * np.select([(web <= 83) & (flange <= 10), (web <= 124) & (flange <= 14)], [plastic, elastic])


@pytest.mark.parametrize(("deepest", "number"), [(480, 2), (620, 3)])
def test_the_continuous_optimum_on_either_side_of_the_class_2_limit(deepest, number):
    shape = {
        "shape": "I",
        "depth": free(300, deepest),
        "web_thickness": mm(6),
        "flange_width": free(100, 300),
        "flange_thickness": mm(12),
    }
    design, area = sized(shape, 400e6, braces=HELD)
    h, b = np.meshgrid(np.linspace(300, deepest, 1500), np.linspace(100, 300, 1500))
    best = np.where(moment_resistance(h, 6, b, 12) >= 400e6, 24 * b + 6 * (h - 24), np.inf).min()
    assert area == pytest.approx(best, rel=1e-3)  # the grid's step
    assert design.checks[0].clauses[0].to_dict()["values"]["class"] == number


@pytest.mark.parametrize("moment", [300e6, 460e6])
def test_stock_plates_against_every_choice(moment):
    """More choices than the search will enumerate itself, so this is its branch and bound."""
    ranges = {
        "depth": (300, 520, 5),
        "web_thickness": (5, 9, 1),
        "flange_width": (120, 260, 5),
        "flange_thickness": (12, 20, 1),
    }
    _, area = sized(
        {"shape": "I", **{k: free(a, b, step=s) for k, (a, b, s) in ranges.items()}}, moment, braces=HELD
    )
    h, tw, b, tf = np.array(list(product(*(np.arange(a, b + 1, s) for a, b, s in ranges.values())))).T
    best = np.where(moment_resistance(h, tw, b, tf) >= moment, 2 * b * tf + tw * (h - 2 * tf), np.inf).min()
    assert area == pytest.approx(best)


@pytest.mark.parametrize(("force", "thickness"), [(39.9 * 355, 39.9), (40.1 * 355, 40.1 * 355 / 335)])
def test_the_step_in_yield_strength(force, thickness):
    bar = {"shape": "rectangle", "depth": mm(200), "width": free(20, 70)}
    _, area = sized(bar, force * 200**2 / 4, braces=HELD)
    assert area / 200 == pytest.approx(thickness, rel=1e-3)


def test_a_square_box_escapes_lateral_torsional_buckling():
    box = {
        **section("box", flange_thickness=12, web_thickness=12),
        "depth": free(200, 260),
        "width": free(150, 260),
    }
    wpl = (250**3 - 226**3) / 4
    assert sized(box, wpl * FY)[1] <= (250**2 - 226**2) * 1.001


def test_a_fixed_plate_exactly_on_a_limit_of_scope_is_no_obstacle():
    bar = {**section("rectangle", width=3), "depth": free(20, 300)}
    assert sized(bar, 355 * 3 * 100**2 / 4, braces=HELD)[1] == pytest.approx(300, rel=1e-3)


def test_a_fixed_plate_exactly_on_that_step_keeps_its_full_strength():
    bar = {**section("rectangle", width=40), "depth": free(100, 300)}
    assert sized(bar, 355 * 40 * 200**2 / 4, braces=HELD)[1] == pytest.approx(8000, rel=1e-3)


@pytest.mark.parametrize(("moment", "curve"), [(330e6, "c"), (420e6, "d")])
def test_the_step_between_lateral_buckling_curves(moment, curve):
    plates = section("I", web_thickness=10, flange_thickness=16)
    _, area = sized(
        {**plates, "depth": free(300, 700), "flange_width": free(150, 230)}, moment, distortion=False
    )
    best = (np.inf, "")
    for h, b in product(np.linspace(300, 700, 201), np.linspace(150, 230, 81)):
        plate, name = Plate(h, 10, b, 16), "c" if h <= 2 * b else "d"
        if chi(np.sqrt(plate.wpl * FY / plate.critical_moment(LENGTH)), name) * plate.wpl * FY >= moment:
            best = min(best, (plate.area, name))
    assert best[1] == curve
    assert best[0] * 0.997 < area <= best[0] * 1.001  # the grid's step, and the mesh


def test_the_search_crosses_ten_degrees_where_the_web_is_stocky():
    """Nothing holds the tip above its least depth, which makes the haunch 13° steep."""
    shape = {
        **section("I", web_thickness=20, flange_width=200, flange_thickness=20),
        "depth": [mm(800), free(340, 800)],
    }
    tables = study(shape, [point(3e5)], 2000, ends=("fixed",), braces=HELD, member={"straight": "top"})
    found = optitaper.size(tables).tapered
    assert found.passes
    assert found.mass == pytest.approx(7850e-9 * 2000 * (8000 + 20 * (570 - 40)), rel=1e-6)


def test_the_search_stops_at_ten_degrees_where_the_web_is_slender():
    """A deeper root lets the flanges be narrower, and a lower tip saves web, until the panel is steep."""
    shape = {
        **section("I", web_thickness=5, flange_thickness=12),
        "depth": [mm(1200), free(200, 1200)],
        "flange_width": free(100, 300),
    }
    tables = study(shape, [point(1.5e5)], 4000, ends=("fixed",), braces=HELD, member={"straight": "top"})
    found = optitaper.size(tables).tapered
    root, tip = found.values_of("depth")
    assert found.passes
    assert 9.98 < np.degrees(np.arctan((root - tip) / 4)) <= 10


def test_the_shipped_study_sizes_and_passes():
    sizing = optitaper.size(Path(__file__).parents[3] / "studies" / "european-beam.toml")
    assert sizing.tapered.passes
    assert sizing.uniform.passes
    assert sizing.tapered.mass < 0.95 * sizing.uniform.mass
