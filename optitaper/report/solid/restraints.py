"""Supports, braces and splices, as motions that are held rigidly or by a spring."""

from collections.abc import Iterator
from itertools import pairwise

from optitaper.model.structure import RIGID, Brace, Support
from optitaper.report.solid.bricks import Motion, X, Z
from optitaper.report.solid.cut import BOTTOM, TOP, Cut
from optitaper.report.solid.loads import height_of, lift
from optitaper.report.solid.mesh import BrickMesh

Restraint = tuple[Motion, float]  # with its stiffness

_ALONG = ("axial", "rotation", "lateral_rotation", "warping")  # the motions that move a section along x


def restraints_of(mesh: BrickMesh) -> Iterator[Restraint]:
    structure = mesh.layout.structure
    for support in structure.supports:
        yield from _support(mesh, support)
    for brace in structure.braces:
        yield from _brace(mesh, brace)
    for plane in mesh.planes:
        if plane.spliced:
            yield from ((motion, RIGID) for motion in _splice(mesh, plane.x))


def is_assumed_stiffened(mesh: BrickMesh, support: Support) -> bool:
    return "twist" in support.stiffness and not support.is_on_flange and not _has_stiffener(mesh, support)


def _has_stiffener(mesh: BrickMesh, support: Support) -> bool:
    return any(abs(pair.at - support.at) <= mesh.layout.near for pair in mesh.layout.design.stiffeners)


def _support(mesh: BrickMesh, support: Support) -> Iterator[Restraint]:
    cut, stiffness = mesh.cut(support.at), support.stiffness
    y, centroid = height_of(mesh, support.at, support.level), mesh.layout.height(support.at, "centroid")
    if all(stiffness.get(motion) == RIGID for motion in _ALONG):
        yield from ((cut.point(X, height, z, row), RIGID) for row, height, z in cut.places())
    if is_assumed_stiffened(mesh, support):
        yield from ((motion, RIGID) for motion in cut.distortions())
    motions = {
        "axial": cut.axial(centroid),
        "rotation": cut.rotation(),
        "lateral": cut.at_level(Z, y),
        "lateral_rotation": cut.lateral_rotation(centroid),
        "twist": cut.twist(),
        "warping": cut.warping(),
    }
    if support.is_on_flange:
        motions["vertical"] = lift(mesh, support.at, support.level, support.bearing)
        if stiffness.get("twist") != RIGID:
            motions["twist"] = cut.flange_twist(BOTTOM if support.level == "bottom" else TOP)
    else:
        # The level of a reaction matters only if the section can twist.
        motions["vertical"] = cut.web_lift(None if stiffness.get("twist") == RIGID else y)
    yield from ((motions[motion], value) for motion, value in stiffness.items())


def _brace(mesh: BrickMesh, brace: Brace) -> Iterator[Restraint]:
    for x, share in _places(mesh, brace, brace.lateral):
        yield mesh.cut(x).at_level(Z, height_of(mesh, x, brace.level)), share * brace.lateral
    for x, share in _places(mesh, brace, brace.twist):
        if brace.twist == RIGID and not brace.continuous:
            yield mesh.cut(x).twist(), RIGID
        else:
            yield mesh.cut(x).flange_twist(BOTTOM if brace.level == "bottom" else TOP), share * brace.twist


def _places(mesh: BrickMesh, brace: Brace, stiffness: float) -> list[tuple[float, float]]:
    """Where a brace acts, and the factor on its stiffness there."""
    if not stiffness:
        return []
    if not brace.continuous:
        return [(brace.start, 1.0)]
    if stiffness != RIGID:
        return mesh.along(brace.start, brace.end)
    cuts = mesh.between(brace.start, brace.end)
    return [(x, 1.0) for x in (*cuts, *((a + b) / 2 for a, b in pairwise(cuts)))]


def _splice(mesh: BrickMesh, x: float) -> Iterator[Motion]:
    """Both sides keep their shape, and share the seven motions of a beam."""
    y = mesh.layout.height(x, "centroid")

    def motions(cut: Cut) -> list[Motion]:
        sideways = [cut.on_chord(Z, y), cut.lateral_rotation(y), cut.twist(), cut.warping()]
        return [cut.axial(y), cut.web_lift(y), cut.rotation(), *sideways]

    before, after = mesh.cut(x, -1), mesh.cut(x, 1)
    yield from (*before.distortions(), *after.distortions())
    yield from (a - b for a, b in zip(motions(before), motions(after), strict=True))
