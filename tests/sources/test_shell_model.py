"""Members whose webs bend as they buckle, against a shell model. Most are optima of rigid-section theory."""

import pytest
from reference_cases import expected, obtained, within_tolerance

ROWS = expected("distortion")


@pytest.mark.parametrize("row", ROWS, ids=[row["case"] for row in ROWS])
def test_buckling_load(row):
    assert obtained(row, "distortion") == within_tolerance(row)
