"""The energy of an I-member whose web bends, in the fields of `web`.

The stresses work on the chord, as for a rigid section. Shear and transverse loads also work on the chord's
twist together with the web's bulge. Nothing works on the bulge alone, so no local mode can appear: a design
code pays for those in other ways. Normal stress does no work on the bulge at all.
"""

from collections.abc import Mapping

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.forms import Form, Springs
from optitaper.analysis.out_of_plane.lateral import lateral_load
from optitaper.analysis.out_of_plane.web import TURNS, WEIGHTS, BendingWeb, flange_of
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.sections.rectangle import bar_torsion
from optitaper.model.structure import Level

# A plate that is near to buckling locally is softer than this model has it. The design codes take these
# reductions, which were fitted to shell and solid models of sized members: see docs/verification.md.
_WEB_SHARE = 0.7  # of the web's stiffness against bending down its depth
_SLENDER_FLANGE = 14.0  # b/2t, beyond which a flange's sideways stiffness falls with its fourth root
KINK_GAIN = 1.6  # a kink in a flange counts as this much sharper, since compression softens it against twist
# The share of its shear force that a web loses from its stiffness against twist, at these two values of h/t:
_SLENDER_WEB = 100.0, 160.0
_HELD_SKEW = 0.05, 0.08  # where a flange cannot twist, so that the web is a cantilever from it
_FREE_SKEW = 0.0, 0.05


def _torsion_constants(section: ISection) -> tuple[Array, Array, Array]:
    """J of the top flange, the bottom flange and the web. A rolled section's fillets go with the flanges.

    A flange has its real J, which the thin-plate formula overrates by 19 % at a width of four thicknesses.
    """
    web = (section.depth + section.web_depth) / 2 * section.web_thickness**3 / 3
    if section.root_radius is not None:
        web = np.minimum(web, 0.9 * section.torsion_constant)
        return (section.torsion_constant - web) / 2, (section.torsion_constant - web) / 2, web
    top, bottom = (bar_torsion(b, t) for b, t in section.flanges)
    return top, bottom, np.minimum(web, section.torsion_constant - top - bottom)


def distortional_stiffness(beam: Beam, web: BendingWeb, *, reduced: bool) -> Form:
    """Two flanges that bend sideways and twist, on the edges of a Kirchhoff plate, and the stiffeners."""
    section, material, weights = beam.section, beam.structure.material, beam.mesh.weights
    assert isinstance(section, ISection)
    modulus, shear_modulus, poisson = material.elastic_modulus, material.shear_modulus, material.poisson
    *twisting, web_twisting = _torsion_constants(section)
    plates, strip, terms = section.lateral_plates(), section.web_thickness**3 / 12, {}
    fillets = sum(inertia for inertia, _ in plates[3:]) / 2
    for side, name in enumerate("tb"):
        # The web reaches into the flange. A sloping flange is longer, and so bends less sharply.
        width, thickness = section.flanges[side]
        inertia = plates[2 * side][0] + fillets - strip * thickness / 2
        if reduced:
            inertia = inertia * np.minimum(_SLENDER_FLANGE * 2 * thickness / width, 1.0) ** 0.25
        each = weights * (1 + web.slopes[side] ** 2) ** -1.5
        terms[f"bending {name}", f"bending {name}"] = modulus * inertia * each
        terms[f"twisting {name}", f"twisting {name}"] = shear_modulus * twisting[side] * each
    rigidity = modulus / (1 - poisson**2) * strip * web.depth * weights
    for n, weight in enumerate(WEIGHTS):
        terms[f"wxx {n}", f"wxx {n}"] = weight * rigidity
        terms[f"wyy {n}", f"wyy {n}"] = (_WEB_SHARE if reduced else 1.0) * weight * rigidity
        terms[f"wxx {n}", f"wyy {n}"] = 2 * poisson * weight * rigidity
        terms[f"wxy {n}", f"wxy {n}"] = weight * shear_modulus * web_twisting * weights
    return Form(terms, _stiffeners(beam, section, web))


def _stiffeners(beam: Beam, section: ISection, web: BendingWeb) -> tuple[Springs, ...]:
    """Each pair is a beam from flange to flange, which bends with the web and twists as the section warps."""
    if not beam.members.pairs:
        return ()
    mesh, plates, edges = beam.mesh, beam.stiffeners, beam.stiffener_edges
    thickness, depth = (mesh.on_edges(v)[..., edges] for v in (section.web_thickness, web.depth))
    inertia = plates.thickness[:, None] * ((2 * plates.width[:, None] + thickness) ** 3 - thickness**3) / 12
    material = beam.structure.material
    stiffness = material.elastic_modulus * inertia / depth
    twisting = material.shear_modulus * 2 * bar_torsion(plates.width, plates.thickness)[:, None] * depth
    before = np.maximum(edges - 1, 0), np.where(edges == 0, 0, 4)
    return (
        Springs(*mesh.beside(edges), 3 * stiffness, {"αt": 1.0, "αb": 1.0}),
        Springs(*mesh.beside(edges), stiffness, {"αt": 1.0, "αb": -1.0}),
        *(Springs(cell, point, twisting / 2, {"φ'": 1.0}) for cell, point in (before, mesh.beside(edges))),
    )


def distortional_load(
    beam: Beam, web: BendingWeb, forces: Forces, loads: Mapping[Level, Action], *, reduced: bool
) -> Form:
    """`lateral_load` on the chord, and the web's own shear on the bulge times the chord's twist."""
    section = beam.section
    assert isinstance(section, ISection)
    mean, gradient, shear = forces.axial / section.area, forces.moment / section.inertia, forces.shear
    for y, slope, (b, t) in zip(web.levels, web.slopes, section.flanges, strict=True):
        shear = shear - slope * b * t * (mean + gradient * (y - section.centroid))
    weight = shear * web.depth / 3 * beam.mesh.weights
    follows = _following(beam, web)
    form = lateral_load(beam, forces, loads) + _carried(beam, web, loads, follows)
    form += Form({("φ'", "αt"): weight, ("φ'", "αb"): -weight})
    return (
        form + _skewed(web.depth / section.web_thickness, np.abs(shear) * beam.mesh.weights, follows)
        if reduced
        else form
    )


def _skewed(slenderness: Array, shear: Array, follows: list[Array]) -> Form:
    """Shear drives skew waves in a web, which a cubic cannot follow. They soften it against twist."""
    held, free = (np.interp(slenderness, _SLENDER_WEB, shares) * shear for shares in (_HELD_SKEW, _FREE_SKEW))
    terms = {("φ", turn): -held * share for turn, share in zip(TURNS, follows, strict=True)}
    return Form({**terms, ("φ", "φ"): -free * (1 - np.maximum(*follows))})


def _carried(beam: Beam, web: BendingWeb, loads: Mapping[Level, Action], follows: list[Array]) -> Form:
    """Transverse loads move with the web or with a flange, and squeeze or stretch the web on their way."""
    mesh, form = beam.mesh, Form({})
    for level, load in loads.items():
        y = beam.section.level(level)
        share = web.share(y).clip(0, 1)
        squeezes = -_squeeze(share), _squeeze(1 - share)
        for side, (turn, offset, overhang) in enumerate(
            zip(TURNS, web.offsets(y), web.overhangs(y), strict=True)
        ):
            arm = follows[side] * web.depth * squeezes[side] - 2 * offset
            form += Form({("φ", turn): load.weights(mesh, arm), (turn, turn): load.weights(mesh, overhang)})
    return form


def _following(beam: Beam, web: BendingWeb) -> list[Array]:
    """α/φ of each flange, as far as a continuous twist restraint dictates it.

    That much of the bulge is no local mode: it comes with the chord's twist, so the loads do work on it.
    """
    section, material = beam.section, beam.structure.material
    assert isinstance(section, ISection)
    own = material.elastic_modulus / (1 - material.poisson**2) * section.web_thickness**3 / (4 * web.depth)
    held = dict.fromkeys(TURNS, np.zeros((beam.mesh.cells, 1)))
    for brace in beam.structure.braces:
        if brace.continuous and brace.twist:
            along = np.where(beam.mesh.between(brace.start, brace.end), brace.twist, 0.0)
            held[flange_of(brace.level)] = held[flange_of(brace.level)] + along
    return [1 - own / (own + held[turn]) for turn in TURNS]


def _squeeze(share: Array) -> Array:
    """∫n·m² dξ for a web that bends as a cantilever from ξ = 0.

    Its slope off the chord is m = 1 − 3ξ + 1.5ξ². A unit load at `share` compresses it by n = 1 − ξ beyond
    there, and by −ξ before.
    """
    return 0.125 - share * (1 + share * (-3 + share * (4 + share * (-2.25 + 0.45 * share))))
