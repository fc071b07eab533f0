"""Buckling with a web that bends: closed forms, and what must not change it."""

from dataclasses import replace

import numpy as np
import pytest
from builders import FY, SPAN, E, G, factor, i_section, load, metres, support
from out_of_plane import (
    DISTORTING,
    PINNED,
    RIGID_SECTIONS,
    ROLLER,
    analysed,
    critical,
    girder,
    sagging,
    setting,
    thrust,
)
from random_members import mirrored, random_member, scaled, turned_over

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.checks import CHECKS
from optitaper.model.member import Members, Pair
from optitaper.model.structure import RIGID, Brace, Load

HINGED = replace(DISTORTING, hinges=True)
SEEDS = {seed: random_member(seed)[1].shape for seed in range(30)}
I_SEEDS = [seed for seed, shape in SEEDS.items() if shape == "I"][:10]
with_and_without_hinges = pytest.mark.parametrize("assuming", [DISTORTING, HINGED], ids=["continuous", "K=1"])


def span(length, loads, braces=()):
    return setting(length, {0: PINNED, length: ROLLER}, loads, braces)


def stiffened(member, places, thickness=0.008):
    return replace(member, pairs=tuple(Pair(x, None, np.array([thickness]), None) for x in places))


def test_a_flange_on_an_elastic_bed():
    """Under a slab, the free flange is a strut on the web, a cantilever of stiffness k = 3D/h³: N = 2√(k·EI).

    The flange and the web twist as well. This neglects their own bending under load, which is worth 2 %.
    """
    h, web, width, flange = 1.2, 0.002, 0.3, 0.008
    bending, bed = E * flange * width**3 / 12, 3 * E * web**3 / (12 * 0.91) / h**3
    length = 3 * np.pi * (bending / bed) ** 0.25
    force = 2 * np.sqrt(bed * bending) + G / 3 * (2.25 * width * flange**3 + 1.2 * h * web**3) / h**2
    member, slab = girder(length, h + flange, web, width, flange), Brace(0.0, length, "top", RIGID, RIGID)
    # The strut is the flange and a sixth of the web, at a stress of M/(h × that area).
    found = critical(span(length, sagging(length, -1.0), [slab]), member, DISTORTING)
    assert found == pytest.approx(force * h, rel=0.02)


def test_a_thick_web_gives_rigid_sections_with_the_real_torsion_constant():
    depth, web, width, flange, length = 0.3, 0.024, 0.12, 0.03, 15.0
    h, inertia = depth - flange, (2 * flange * width**3 + (depth - 2 * flange) * web**3) / 12
    torsion = 2 * width * flange**3 / 3 * (1 - 0.63 * flange / width) + h * web**3 / 3
    euler = np.pi**2 * E * inertia / length**2
    expected = np.sqrt(euler * G * torsion + (euler * h / 2) ** 2)
    beam, member = span(length, sagging(length)), girder(length, depth, web, width, flange)
    # The web is a plate, whose 3 % of the lateral stiffness is a tenth greater.
    assert critical(beam, member, DISTORTING) == pytest.approx(expected, rel=3e-3)
    assert critical(beam, member, RIGID_SECTIONS) > 1.04 * expected


@pytest.mark.parametrize(
    "loads", [thrust(8.0), sagging(8.0), [Load("transverse", 3.0, 3.0, (1.0, 1.0), "centroid")]]
)
def test_no_local_mode_appears(loads):
    """This web would buckle at 5 MPa. A flange can only roll on the face that is held, far beyond yield."""
    braces = [Brace(0.0, 8.0, level, RIGID) for level in ("top", "bottom")]
    beam, member = span(8.0, loads, braces), girder(8.0, 1.2, 0.003)
    stress = np.abs(analysed(beam, member).stresses.variable).max()
    assert critical(beam, member, DISTORTING) * stress > 10 * FY


def test_stiffeners_bring_back_rigid_sections():
    """Thin flanges, so that their real torsion constant is within 3 % of the thin-plate one."""
    beam, member = span(8.0, [Load("transverse", 4.0, 4.0, (1.0, 1.0), "top")]), girder(8.0, 0.9, 0.003, 0.25)
    bare, some = (
        critical(beam, stiffened(member, at, 0.002), DISTORTING) for at in ([], np.arange(1, 16) / 2)
    )
    rigid = critical(beam, member, RIGID_SECTIONS)
    assert bare < 0.9 * rigid
    assert some == pytest.approx(rigid, rel=0.02)


@pytest.mark.parametrize("seed", [seed for seed, shape in SEEDS.items() if shape != "I"][:6])
def test_other_shapes_buckle_as_rigid_sections(seed):
    structure, member = random_member(seed)
    analysis = analysed(structure, member, 1)
    one, other = (CHECKS[name]().solve(analysis) for name in ("distortional_buckling", "lateral_buckling"))
    np.testing.assert_equal((one.load_factor, one.position), (other.load_factor, other.position))


def drawn(seed):
    """A twist spring off the flanges acts on the top one, and would not turn over with the member."""
    structure, member = random_member(seed)
    braces = (replace(b, level="bottom") if 0 < b.twist < RIGID else b for b in structure.braces)
    places = structure.length * np.array([0.3, 0.55])[: seed % 3]
    return replace(structure, braces=tuple(braces)), member, places


@with_and_without_hinges
@pytest.mark.parametrize("seed", I_SEEDS)
def test_mirroring_turning_over_and_scaling_change_nothing(seed, assuming):
    """The meshes are alike. Only a restraint at a node is read from one side or the other."""
    structure, member, places = drawn(seed)
    found = critical(structure, stiffened(member, places), assuming, 1)
    for (other, same), at, k in (
        (mirrored(structure, member), structure.length - places, 1),
        (turned_over(structure, member), places, 1),
        (scaled(structure, member, 0.0254), 0.0254 * places, 0.0254),
    ):
        assert critical(other, stiffened(same, at, 0.008 * k), assuming, 1) == pytest.approx(found, rel=1e-3)


@pytest.mark.parametrize("level", ["top", "centroid", "bottom"])
def test_which_line_is_straight_hardly_matters_to_a_single_taper(level):
    """Its flanges slope by 3 degrees at most, and the theory leaves out the square of that: 0.3 %."""
    member = girder(8.0, web=0.005)
    member = replace(member, dimensions={**member.dimensions, "depth": np.array([[[0.8, 0.4]]])})
    beam = span(8.0, [Load("transverse", 0.0, 8.0, (1.0, 1.0), level)], [Brace(3.0, 3.0, "bottom", RIGID)])
    found = [critical(replace(beam, straight=line), member, HINGED) for line in ("top", "centre", "bottom")]
    assert found == pytest.approx([found[1]] * 3, rel=3e-3)


def varied(member, steps, moving):
    """Every dimension, stiffener and, if `moving`, inner station changes in proportion to each step."""
    random, steps = np.random.default_rng(0), np.array(steps)
    sizes = {k: v * (1 + steps[:, None, None] * random.uniform(-1, 1)) for k, v in member.dimensions.items()}
    pairs = tuple(replace(pair, thickness=pair.thickness * (1 + steps)) for pair in member.pairs)
    stations = np.tile(member.stations, (len(steps), 1))
    stations[:, 1:-1] *= 1 + steps[:, None]
    return Members("I", stations if moving else member.stations, sizes, pairs)


def ratios(structure, member, batch, assuming, nearby=False, density=1):
    """The lowest mode's, on the mesh that a search has around `member`."""
    moving = len(batch.stations) > 1
    mesh = build_mesh(structure, member, density, stations=[0.0, structure.length] if moving else None)
    if moving:
        ((_, mesh),) = mesh.split_at(batch.stations[:, 1:-1], together=True)
    analysis = Analysis(Beam(structure, batch, mesh), structure.combinations, nearby)
    return analysis.lateral_modes(1.0, 1.0, assuming=assuming).ratios[:, 0, 0]


@pytest.mark.parametrize("seed", I_SEEDS[:5])
def test_a_batch_equals_its_designs_one_by_one(seed):
    structure, member, places = drawn(seed)
    member = stiffened(member, places)
    batch = varied(member, [0.0, 0.1, -0.2], moving=False)
    alone = [ratios(structure, member, batch.take([n]), HINGED)[0] for n in range(3)]
    assert ratios(structure, member, batch, HINGED) == pytest.approx(alone, rel=1e-6)


@pytest.mark.parametrize("moving", [False, True], ids=["fixed stations", "moving stations"])
@pytest.mark.parametrize("seed", I_SEEDS)
def test_borrowed_modes_give_the_true_gradient(seed, moving):
    structure, member, places = drawn(seed)
    member = stiffened(member, places)
    if member.stations.shape[1] > 2 and seed % 2:
        member = replace(member, pairs=(*member.pairs, Pair(None, 1, np.array([0.008]), None)))
    moving &= member.stations.shape[1] > 2
    quick = ratios(structure, member, varied(member, [0.0, 1e-6], moving), HINGED, nearby=True)
    true = ratios(structure, member, varied(member, [-1e-4, 1e-4], moving), HINGED)
    assert np.diff(quick) / 1e-6 == pytest.approx(np.diff(true) / 2e-4, abs=1e-3 * true[0])


def ridged(at, depths, pairs=()):
    member = girder(10.0, web=0.005)
    sizes = {key: np.tile(ends, (1, 2, 1)) for key, ends in member.dimensions.items()}
    return Members("I", np.array([[0.0, at, 10.0]]), {**sizes, "depth": np.array([depths])}, pairs)


@pytest.mark.parametrize("stiffener", [False, True])
@pytest.mark.parametrize("at", [4.4, 4.9, 5.003])
def test_a_search_sees_a_free_kink_as_a_check_does(at, stiffener):
    """Both meshes are coarse, and the last kink is too near to a node to have its own."""
    beam = span(10.0, [Load("transverse", 0.0, 10.0, (1.0, 1.0), "top")], [Brace(5.0, 5.0, "top", RIGID)])
    member = ridged(at, [[0.9, 0.3], [0.3, 0.9]], (Pair(None, 1, np.array([0.008]), None),) * stiffener)
    searched = ratios(beam, member, varied(member, [0.0, 0.0], moving=True), DISTORTING, density=2)
    assert 1 / searched[0] == pytest.approx(critical(beam, member, DISTORTING, 8), rel=0.01)


@pytest.mark.parametrize("check", ["lateral_buckling", "distortional_buckling", "en1993", "aisc360"])
def test_a_kink_just_beside_a_brace_is_as_one_at_the_brace(check):
    """The haunches of two spans start at a kink. Moving the braces by 9 mm in 2 m is worth under 1 %."""

    def with_braces_off_by(gap):
        shape = i_section([0.3, 0.3, 0.8, 0.3, 0.3], web=0.005, width=0.25, flange=0.01)
        places = [2, 4, 6, 8 - gap, 12 + gap, 14, 16, 18]
        return factor(
            20.0,
            shape,
            [*SPAN, support(10.0, "roller")],
            [load("distributed", 1e4, level="top")],
            check,
            [{"at": metres(places), "level": "top", "lateral": "rigid"}],
            {"stations": metres([0, 8, 10, 12, 20]), "straight": "top"},
        )

    beside = [with_braces_off_by(gap) for gap in (0.0004, 0.003, 0.009)]
    assert beside == pytest.approx([with_braces_off_by(0.0)] * 3, rel=0.01)
