"""Supports and braces against buckling out of plane, as springs: rigid ones as very stiff springs."""

import math

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.forms import Form, Springs
from optitaper.analysis.out_of_plane.bracing import Bracing, at_ends, spans_elements
from optitaper.analysis.out_of_plane.distortion_chain import arms_of
from optitaper.analysis.out_of_plane.web import TURNS, BendingWeb, flange_of
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID, Level

# A rigid restraint is this many times stiffer than the stretch of member beside it. That lowers a
# buckling load by about 1e-5, and leaves enough digits for the mode.
_RIGID = 1e6
_KINK = 1 / 3  # share of the depth over which the member bends sideways at a kink in its brace

Shares = dict[str, Array | float]


def restraints(beam: Beam, bracing: Bracing, web: BendingWeb | None) -> Form:
    """Of all supports and braces, but for those in `bracing`. Without `web`, sections are rigid."""
    mesh, structure = beam.mesh, beam.structure
    discrete: dict[tuple[str, Level], list[tuple[float, float]]] = {}
    frames = [s.at for s in structure.supports if s.stiffness.get("twist") == RIGID]
    frames += [b.start for b in structure.braces if b.twist == RIGID and not b.continuous]
    framed = {mesh.node_at(x) for x in frames}

    def add(motion: str, level: Level, at: float, stiffness: float) -> None:
        # A rigid twist restraint joins the flanges, and a lateral one there holds that frame, not the web.
        motion = "chord" if motion == "lateral" and mesh.node_at(at) in framed else motion
        discrete.setdefault((motion, level), []).append((at, stiffness))

    for motion in ("lateral", "lateral_rotation", "twist", *(("warping",) if beam.section.warps else ())):
        for support in structure.holds(motion):
            stiffness = support.stiffness[motion]
            seat = motion == "twist" and support.is_on_flange and stiffness < RIGID
            level = support.level if seat or motion == "lateral" else "centroid"
            add("flange twist" if seat else motion, level, support.at, stiffness)
    for support in beam.assumed_stiffened if web else ():
        add("bulge", "top", support.at, RIGID)
        add("bulge", "bottom", support.at, RIGID)
    form = Form({}, _kink_springs(beam, bracing, web))
    for brace in structure.braces:
        whole = brace.twist == RIGID and not brace.continuous
        for motion, stiffness in (
            ("lateral", brace.lateral),
            ("twist" if whole else "flange twist", brace.twist),
        ):
            if brace.continuous and 0 < stiffness < math.inf:
                weight = stiffness * mesh.weights * mesh.between(brace.start, brace.end)
                form += Form.square(weight, _shares(beam, web, motion, brace.level))
            elif stiffness > 0 and not spans_elements(mesh, brace):
                add(motion, brace.level, brace.start, stiffness)
    return form + Form({}, tuple(_springs(beam, web, *key, found) for key, found in discrete.items()))


def _shares(beam: Beam, web: BendingWeb | None, motion: str, level: Level) -> Shares:
    """The motion that a restraint resists, as a sum of fields."""
    if motion in ("lateral", "chord"):
        y = beam.section.level(level)
        bulges = dict(zip(TURNS, web.offsets(y), strict=True)) if web and motion == "lateral" else {}
        return {"U": 1.0, "φ": -y, **bulges}
    found: dict[str, Shares] = {
        "lateral_rotation": {"U'": 1.0, "φ'": -beam.section.centroid},
        "twist": {"φ": 1.0},
        "flange twist": {"φ": 1.0, flange_of(level): -1.0} if web else {"φ": 1.0},
        "warping": {"φ'": 1.0},
        "bulge": {flange_of(level): 1.0},
    }
    return found[motion]


def _springs(
    beam: Beam, web: BendingWeb | None, motion: str, level: Level, found: list[tuple[float, float]]
) -> Springs:
    mesh, section, structure = beam.mesh, beam.section, beam.structure
    edges = mesh.nodes[[mesh.node_at(x) for x, _ in found]]
    cell, point = mesh.beside(edges)
    bay = structure.length / (len(structure.supports) + len(structure.braces) + 1)
    inertia = section.lateral_inertia.mean(axis=(-2, -1))[..., None]
    rigid = _RIGID * structure.material.elastic_modulus * inertia / bay
    rigid = rigid * bay ** {"lateral": -2, "chord": -2, "warping": 2}.get(motion, 0)

    def there(share: Array | float) -> Array | float:
        if isinstance(share, float):
            return share
        # Without warping φ′ is one-sided, and so must its arm be.
        one_sided = motion == "lateral_rotation" and not section.warps
        return share[..., cell, point] if one_sided else mesh.on_edges(share)[..., edges]

    shares = {name: there(share) for name, share in _shares(beam, web, motion, level).items()}
    return Springs(cell, point, np.minimum([stiffness for _, stiffness in found], rigid), shares)


def _kink_springs(beam: Beam, bracing: Bracing, web: BendingWeb | None) -> tuple[Springs, ...]:
    """Springs that close the gaps which twist would open, where a braced line kinks or steps.

    Closed rigidly, the slightest kink would be a rigid twist restraint, and a search would exploit it.
    They are as stiff as a short length of the member, over which beam theory says nothing anyway.
    """
    if not bracing.lines:
        return ()
    mesh, section = beam.mesh, beam.section
    single = bracing.held & ~bracing.doubly  # beside two lines there is no twist, and so no gap
    joints = np.flatnonzero(single[1:] & single[:-1])

    def jump(values: Array) -> Array:
        return (values[:, joints + 1, 0] - values[:, joints, 1])[:, None]

    edges = mesh.nodes[joints + 1]
    inertia, reach = (mesh.on_edges(v)[..., edges] for v in (section.lateral_inertia, _KINK * section.depth))
    stiffness = beam.structure.material.elastic_modulus * inertia / reach
    step, kink = (jump(each) for each in bracing.along(section.level))
    shares: Shares = {
        "φ": kink,
        "φ'": step if section.warps else step - jump(at_ends(mesh, section.centroid)),
    }
    if web is not None:
        down = bracing.along(lambda level: web.share(section.level(level)))[0][:, None, joints, 1]
        flanges = zip(TURNS, arms_of(beam, web)[1:], web.slopes, (1 - down, down), strict=True)
        for name, arm, slope, share in flanges:
            shares[name] = jump(bracing.along(arm)[1]) - share * jump(at_ends(mesh, slope))
    return (
        Springs(*mesh.beside(edges), stiffness, shares),
        Springs(*mesh.beside(edges), stiffness / reach**2, {"φ": step}),
    )
