"""A search's ratios beside the code's steps, where it has more than one basis to choose from."""

from dataclasses import replace

import numpy as np
import pytest
from codes.en1993.members import axial, point, prepared, study, welded

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.en1993.smoothing import steps

LENGTH = 2500


def cantilever(angle=5.0, tall=2.5, flange=12.0, web=5.0):
    """800 mm deep at its root, under a heavy and a light combination."""
    tip = 800 - LENGTH * np.tan(np.radians(angle))
    loads = [point(1e5, case="down", level="top"), axial(5e4, case="along")]
    tables = study(
        welded([800, tip], web, 800 / tall, flange),
        loads,
        LENGTH,
        ends=("fixed",),
        member={"straight": "top"},
        yield_steps="product_standard",
    )
    tables["combination"] = [
        {"name": "heavy", "factors": {"down": 1.0, "along": 1.0}},
        {"name": "light", "factors": {"down": 0.3, "along": 1.0}},
    ]
    return prepared(tables)


BESIDE = [
    *({"angle": angle, "web": web} for angle in (9.3, 9.9, 10.02, 10.2) for web in (5, 15)),
    *({"tall": tall, "web": 12} for tall in (1.9, 1.999, 2.005, 2.03)),
    *({"flange": flange, "web": 12} for flange in (15.5, 16.05, 16.3)),
    {"angle": 9.95, "tall": 2.004, "flange": 15.9, "web": 8},
]


@pytest.mark.parametrize("nearby", [False, True])
@pytest.mark.parametrize("sizes", BESIDE, ids=str)
def test_the_ratios_pass_just_what_the_verdict_passes(sizes, nearby):
    check, analysis = cantilever(**sizes)
    capacity = check.solve(analysis).load_factor.min()
    below, above = (check.ratios(replace(analysis, nearby=nearby), capacity * s) for s in (0.997, 1.003))
    assert below.max() <= 1 < above.max()  # a search rounds the corner of a flange's reduction, by 0.13 %


@pytest.mark.parametrize("sizes", BESIDE, ids=str)
def test_the_conditions_are_those_of_working_out_every_basis(sizes, monkeypatch):
    check, analysis = cantilever(**sizes)
    capacities = check.solve(analysis).load_factor.min() * np.array([0.3, 0.99, 1.2])
    quick = [check.ratios_by_topic(analysis, each)["steps"] for each in capacities]
    monkeypatch.setattr(steps, "le", lambda *_: False)  # no basis is then known to be harsher than another
    whole = [check.ratios_by_topic(analysis, each)["steps"] for each in capacities]
    assert np.array(quick) == pytest.approx(np.array(whole), rel=1e-12)


def test_one_solution_out_of_plane_serves_every_basis(monkeypatch):
    check, analysis = cantilever(angle=10.2, tall=2.03, flange=16.3)
    solved, lateral_modes = [], Analysis.lateral_modes
    monkeypatch.setattr(Analysis, "lateral_modes", lambda *a, **k: solved.append(a) or lateral_modes(*a, **k))
    check.ratios(analysis)
    assert len(solved) == 1
