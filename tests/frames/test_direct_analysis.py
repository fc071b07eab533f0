"""What AISC 360 softens in a frame: each section by its τb, and each tube by its design wall."""

import numpy as np
import pytest
from builders import FY, E, i_section, section
from frame_builders import clause, goalpost, on, push

import optitaper

SPAN, HEIGHT, FACE = 4.0, 3.0, 2.8
AREA, INERTIA = 2 * 0.2 * 0.016 + 0.368 * 0.014, (0.2 * 0.4**3 - 0.186 * 0.368**3) / 12
HELD = [
    {"member": ["left", "beam", "right"], "level": level, "lateral": "rigid", "from": "start"}
    for level in ("top", "bottom")
]


def knee_moment(share):
    """A leaning pin-based column on a spring. Its offset y obeys y″ + k²y = 0, with τb up to the face."""
    force, rigidity, softening = (
        share * FY * AREA,
        0.8 * E * INERTIA,
        4 * max(share, 0.5) * min(1 - share, 0.5),
    )
    below, above = np.sqrt(force / (softening * rigidity)), np.sqrt(force / rigidity)
    offset, slope, turn = np.sin(below * FACE), below * np.cos(below * FACE), above * (HEIGHT - FACE)
    offset, slope = (
        offset * np.cos(turn) + slope / above * np.sin(turn),
        slope * np.cos(turn) - offset * above * np.sin(turn),
    )
    spring = 6 * rigidity / SPAN / (1 + 24 * INERTIA * HEIGHT / (AREA * SPAN**3))
    return force * offset / 500 / (slope - force * offset / spring)


def test_each_combination_softens_the_columns_by_its_own_axial_force():
    shares, stocky = (0.3, 0.65, 0.8), i_section(web=0.014, flange=0.016)
    combinations = [{"name": str(share), "factors": {"dead": share}} for share in shares]
    loads = [push(["B", "C"], FY * AREA, case="dead")]
    design = optitaper.check(
        goalpost(loads, ["aisc360"], SPAN, HEIGHT, stocky, stocky, brace=HELD, combination=combinations)
    )
    bending = (c for result in design.checks for c in result.clauses if c.clause == "F4.1, F5.1")
    found = [abs(term.value) for c in bending if c.member == "beam" for term in c.values if term.name == "Mr"]
    # The closed form is exact, and the bows follow the step in stiffness to about this.
    assert found == pytest.approx([knee_moment(share) * 1.8 / 2 for share in shares], rel=1e-4)


@pytest.mark.parametrize("beam", ["tube", "I"])
def test_a_frame_of_tubes_sways_as_one_whose_walls_are_the_design_walls(beam):
    def checked(wall, design_wall):
        tube = section("tube", diameter=0.25, thickness=wall)
        loads = [push(["B", "C"], 2e5), push("B", 1e4, "right"), on("beam", "distributed", 2e3)]
        checks = {"aisc360": {"design_wall": design_wall}}
        return optitaper.check(goalpost(loads, checks, column=tube, beam=tube if beam == "tube" else None))

    nominal, thinner = checked(0.01, 0.93), checked(0.0093, 1.0)
    assert nominal.capacity == pytest.approx(thinner.capacity, rel=1e-4)  # that of the load factor's search
    assert clause(nominal, "H1", "beam")[0] == pytest.approx(clause(thinner, "H1", "beam")[0], rel=1e-4)
    assert nominal.mass > thinner.mass
