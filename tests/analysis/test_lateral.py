"""Lateral buckling, from the uniform limit up. CLOSE is a tenth of the promised 0.3 %."""

import numpy as np
import pytest
from builders import CANTILEVER, FY, SPAN, E, G, factor, i_section, load, result, section, study, support

import optitaper
from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import Mesh
from optitaper.assess.candidate import Candidate
from optitaper.study.reading import study_from_dict

CLOSE = 3e-4
L, LATERAL = 6.0, "lateral_buckling"
SAGGING = [load("moment", -1e3, "start"), load("moment", 1e3, "end")]
HOGGING = [load("moment", 1e3, "start"), load("moment", -1e3, "end")]
THRUST = [load("axial", 1e3, "end")]


class Plates:
    """Textbook properties of an I with flanges 12 mm thick, 400 mm deep, worked out afresh."""

    def __init__(self, top=0.2, bottom=0.2):
        t, tw, d = 0.012, 0.008, 0.4
        self.shape = section(
            "I",
            depth=d,
            web_thickness=tw,
            flange_thickness=t,
            top_flange_width=top,
            bottom_flange_width=bottom,
        )
        b, h = np.array([top, tw, bottom]), np.array([t, d - 2 * t, t])
        y, areas, lateral = np.array([t / 2, d / 2, d - t / 2]), b * h, h * b**3 / 12
        self.area, self.iy = areas.sum(), lateral.sum()
        self.top = -(areas @ y / self.area)
        y += self.top
        self.ix, self.y0 = (areas * (h**2 / 12 + y**2)).sum(), lateral @ y / self.iy
        self.iw, self.j = lateral @ (y - self.y0) ** 2, ((top + bottom) * t**3 + (d - t) * tw**3) / 3
        self.beta = (y * (lateral + areas * (h**2 / 4 + y**2))).sum() / self.ix - 2 * self.y0

    def flexural(self, length=L):
        return np.pi**2 * E * self.iy / length**2

    def twisting(self, length=L):
        return G * self.j + np.pi**2 * E * self.iw / length**2

    def moment(self, length=L, sign=1):
        p, half = self.flexural(length), sign * self.beta / 2
        return p * (half + np.sqrt(half**2 + self.twisting(length) / p))


EQUAL, MONO = Plates(), Plates(0.24, 0.12)


@pytest.mark.parametrize("straight", ["centre", "top", "bottom"])
@pytest.mark.parametrize("plates", [EQUAL, MONO])
@pytest.mark.parametrize(("loads", "sign"), [(SAGGING, 1), (HOGGING, -1)])
def test_uniform_moment_with_either_flange_in_compression(straight, plates, loads, sign):
    found = factor(L, plates.shape, SPAN, loads, LATERAL, member={"straight": straight})
    assert found * 1e3 == pytest.approx(plates.moment(sign=sign), rel=CLOSE)


def test_the_larger_flange_in_compression_is_the_stronger():
    assert MONO.moment(sign=1) > 2 * MONO.moment(sign=-1)


def test_flexural_torsional_buckling():
    r2 = (MONO.ix + MONO.iy) / MONO.area + MONO.y0**2
    py, pz = MONO.flexural(), MONO.twisting() / r2
    exact = np.roots([1 - MONO.y0**2 / r2, -(py + pz), py * pz]).min()
    assert factor(L, MONO.shape, SPAN, THRUST, LATERAL) * 1e3 == pytest.approx(exact, rel=CLOSE)


@pytest.mark.parametrize(("level", "arm"), [("centroid", 0.0), ("top", 0.2), ("350 mm", 0.35)])
@pytest.mark.parametrize("straight", ["centre", "bottom"])
def test_torsional_buckling_about_a_braced_axis(level, arm, straight):
    braces = [{"from": "start", "to": "end", "level": level, "lateral": "rigid"}]
    exact = (EQUAL.twisting() + EQUAL.flexural() * arm**2) / ((EQUAL.ix + EQUAL.iy) / EQUAL.area + arm**2)
    found = factor(L, EQUAL.shape, SPAN, THRUST, LATERAL, braces, {"straight": straight})
    assert found * 1e3 == pytest.approx(exact, rel=CLOSE)


def test_a_continuous_twist_spring():
    k = 2e4
    exact = min(
        np.sqrt(EQUAL.flexural(L / n) * (EQUAL.twisting(L / n) + k * (L / n / np.pi) ** 2))
        for n in range(1, 9)
    )
    braces = [{"from": "start", "to": "end", "twist": f"{k} N*m/rad/m"}]
    assert factor(L, EQUAL.shape, SPAN, SAGGING, LATERAL, braces) * 1e3 == pytest.approx(exact, rel=CLOSE)


@pytest.mark.parametrize("k", [1e5, 3e7])
def test_a_column_on_an_elastic_foundation(k):
    exact = min(EQUAL.flexural(L / n) + k * (L / n / np.pi) ** 2 for n in range(1, 20))
    braces = [{"from": "start", "to": "end", "lateral": f"{k} N/m/m", "twist": "rigid"}]
    assert factor(L, EQUAL.shape, SPAN, THRUST, LATERAL, braces) * 1e3 == pytest.approx(exact, rel=CLOSE)


@pytest.mark.parametrize("bays", [2, 7, 81])
def test_any_number_of_braces(bays):
    braces = [{"at": [f"{2 * i} m" for i in range(1, bays)], "lateral": "rigid", "twist": "rigid"}]
    found = result(2 * bays, EQUAL.shape, SPAN, SAGGING, LATERAL, braces)
    assert found.load_factor * 1e3 == pytest.approx(EQUAL.moment(2.0), rel=CLOSE)
    assert len(found.modes) == 3
    assert list(found.modes) == sorted(found.modes)


def test_fixed_ends_halve_the_length():
    fixed = [
        support(at, kind, fix=["lateral_rotation", "warping"])
        for at, kind in (("start", "pinned"), ("end", "roller"))
    ]
    assert factor(L, MONO.shape, fixed, SAGGING, LATERAL) * 1e3 == pytest.approx(
        MONO.moment(L / 2), rel=CLOSE
    )


@pytest.mark.parametrize(
    "braces",
    [
        [{"from": "start", "to": "end", "lateral": "rigid", "twist": "rigid"}],
        [{"from": "start", "to": "end", "level": level, "lateral": "rigid"} for level in ("top", "bottom")],
        [{"from": "start", "to": "end", "level": "top", "lateral": "rigid"}],
    ],
)
def test_a_held_compression_flange_never_buckles(braces):
    design = optitaper.check(study(L, EQUAL.shape, SPAN, SAGGING, [LATERAL, "first_yield"], braces))
    assert next(c.status for c in design.checks if c.check == LATERAL) == "never_reached"


def test_two_braces_that_nearly_coincide_act_as_one():
    def run(*at):
        braces = [{"at": [f"{x} m" for x in at], "level": "top", "lateral": "rigid"}]
        return factor(L, EQUAL.shape, SPAN, SAGGING, LATERAL, braces)

    assert run(3.0, 3.002) == pytest.approx(run(3.0), rel=CLOSE)


BLADE = section("rectangle", depth=0.3, width=0.01)
RIGIDITY = np.sqrt(E * 0.3 * 0.01**3 / 12 * G * 0.3 * 0.01**3 / 3 * (1 - 0.630249 / 30))


@pytest.mark.parametrize("straight", ["centre", "top"])
@pytest.mark.parametrize(
    ("supports", "loads", "coefficient"),
    [
        (CANTILEVER, [load("point", 1, "end")], 4.012599 / L**2),  # Prandtl
        (CANTILEVER, [load("distributed", 1)], 12.85376 / L**3),
        (SPAN, [load("point", 1, "50%")], 16.93613 / L**2),
        # Twist is held at the inner support, so φ′ jumps, and each side buckles by itself.
        ((SPAN[0], support(2.0, "roller")), [load("point", 1, "end")], 4.012599 / 4**2),
        ((SPAN[0], support(5.0, "roller")), [load("point", 1, "end")], 5.561775 / 5),
    ],
)
def test_narrow_rectangles(supports, loads, coefficient, straight):
    """The coefficients are zeros of Bessel functions (Timoshenko and Gere, chapter 6)."""
    found = factor(L, BLADE, supports, loads, LATERAL, member={"straight": straight})
    assert found == pytest.approx(coefficient * RIGIDITY, rel=CLOSE)


def test_load_height_on_a_narrow_cantilever():
    """Timoshenko's correction is first order in the height: its error here is (5 %)²."""
    found = factor(L, BLADE, CANTILEVER, [load("point", 1, "end", level="top")], LATERAL)
    stiffness = E * 0.3 * 0.01**3 / 12 / RIGIDITY
    assert found == pytest.approx(4.0126 * RIGIDITY / L**2 * (1 - 1.025 * 0.15 / L * stiffness), rel=2.5e-3)


@pytest.mark.parametrize("curve", ["a0", "a", "b", "c", "d"])
@pytest.mark.parametrize("length", [0.5, 2.0, 6.0, 20.0])
def test_a_uniform_beam_in_uniform_bending_returns_the_curve(curve, length):
    first_yield = FY * EQUAL.ix / 0.2
    slenderness, alpha = (
        np.sqrt(first_yield / EQUAL.moment(length)),
        {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}[curve],
    )
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    chi = min(1, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))
    found = factor(length, EQUAL.shape, SPAN, SAGGING, {LATERAL: {"curve": curve}})
    assert found * 1e3 == pytest.approx(chi * first_yield, rel=CLOSE)


@pytest.mark.parametrize("modes", ["lateral_modes", "in_plane_modes"])
def test_the_error_falls_with_the_fourth_power_of_the_element_length(modes):
    loads = [load("distributed", 1e4, level="top"), load("axial", 1e5, "end")]
    shape = i_section(depth=[0.6, 0.3], width=[0.25, 0.15])
    problem = study_from_dict(
        study(L, shape, SPAN, loads, LATERAL, member={"straight": "top"}), "x", None
    ).problem

    def solved(elements):
        edges = np.linspace(0, L, elements + 1)
        beam = Beam(
            problem.structure,
            Candidate.given(problem).members,
            Mesh(edges[None], edges, np.arange(elements + 1)),
        )
        return getattr(Analysis(beam, problem.structure.combinations), modes)(1.0).factors[0, 0, 0]

    # The finest mesh goes through the banded solver, and the others through the dense one.
    errors = np.array([solved(n) for n in (4, 8, 16)]) - solved(96)
    assert np.log2(errors[:-1] / errors[1:]) == pytest.approx([4, 4], abs=0.5)


def test_an_i_of_stubby_plates_is_no_stronger_than_the_bar_around_it():
    stubby = section("I", depth=0.55, web_thickness=0.0149, flange_width=0.015, flange_thickness=0.26)
    bar = section("rectangle", depth=0.55, width=0.015)
    assert 0.95 < factor(L, stubby, SPAN, SAGGING, LATERAL) / factor(L, bar, SPAN, SAGGING, LATERAL) < 1


@pytest.mark.parametrize("depth", [[0.3, 0.7, 0.3], [0.4, 0.401, 0.4], {"segments": [0.6, 0.3]}])
def test_a_rigid_continuous_brace_on_a_kinked_flange_beats_lesser_ones(depth):
    def run(braces, depth=depth):
        member = {"stations": ["start", "50%", "end"], "straight": "bottom"}
        return factor(
            10, i_section(depth), SPAN, [load("distributed", -1e4, level="top")], LATERAL, braces, member
        )

    def along(stiffness):
        return [{"from": "start", "to": "end", "level": "top", "lateral": stiffness}]

    rigid = run(along("rigid"))
    assert run([]) < run(along("1000 kN/m/m")) < rigid
    if depth == [0.4, 0.401, 0.4]:  # as a rigid twist restraint, this slight kink would double the factor
        assert 0.99 < rigid / run(along("rigid"), 0.4005) < 1.003


def test_a_support_at_a_step_mirrors():
    def run(depths, at, ends):
        supports = [*SPAN, support(at, "roller", fix=["lateral_rotation"], free=["twist"])]
        member = {"stations": ["start", f"{at} m", "end"], "straight": "top"}
        return factor(
            10, i_section({"segments": depths}), supports, [load("distributed", ends)], LATERAL, (), member
        )

    assert run([0.7, 0.3], 7.0, [1e4, 2e4]) == pytest.approx(run([0.3, 0.7], 3.0, [2e4, 1e4]), rel=CLOSE)
