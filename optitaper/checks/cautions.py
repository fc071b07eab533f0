"""Warnings about what beam theory, or the chosen checks, leave out."""

from collections.abc import Sequence

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.in_plane.arching import softening
from optitaper.checks.protocol import FAILURE_MODES, Check
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.structure import COINCIDENT, Load
from optitaper.units import Units

_STEEPEST = np.radians(15)
_KINK = np.radians(0.1)  # less is within the tolerance of fabrication
_THICK = 0.040001  # m: beyond it, table 3.1 of EN 1993-1-1 lowers the yield strength
_SOFTENING = 0.02  # share of the deflection
_FRAME_SOFTENING = 0.1  # the same in a frame, where second-order forces hold most of a smaller one
_STOCKIEST = 3.0  # length over depth


def not_checked(checks: Sequence[Check], loads: Sequence[Load] = ()) -> tuple[str, ...]:
    covered = {mode for check in checks for mode in check.covers}
    left_out = [rule for check in checks for rule in check.leaves_out]
    left_out += ["fatigue", "vortex shedding"] * any(load.follows_width for load in loads)
    left_out += ["fatigue", "surge and braking"] * any(load.wheel for load in loads)
    return tuple(dict.fromkeys([*(mode for mode in FAILURE_MODES if mode not in covered), *left_out]))


def member_cautions(analysis: Analysis, checks: Sequence[Check], units: Units) -> list[str]:
    """The warnings for a batch of one."""
    coded = any(check.is_design_code for check in checks)
    found = geometry_cautions(analysis.beam.members, analysis.structure.straight, units, coded=coded)
    found += [] if analysis.structure.in_frame else _arching(analysis) + _bare_ends(analysis, units)
    return found if coded else found + _slender_plates(analysis) + thick_plates(analysis, units)


def frame_cautions(analysis: RunAnalysis, checks: Sequence[Check]) -> list[str]:
    """The warnings about the whole frame that one of its runs belongs to."""
    found, panels = [], analysis.frame.body.steelwork.panels
    if (added := softening(analysis, 1.0, 1.0).max()) >= _FRAME_SOFTENING:
        found.append(
            f"Rafters that lean on each other flatten as an arch: at the ultimate loads that adds roughly "
            f"{100 * added:.0f} % to their deflection. The checks count only part of that, and stop short of "
            "snap-through. A steeper pitch or deeper rafters would lessen it."
        )
    coded = any(check.is_design_code for check in checks)
    if unchecked := [f'"{joint}"' for joint, panel in panels.items() if panel.thickness is None or not coded]:
        why = "only a knee of I-sections is" if coded else "only a design code checks one"
        found.append(f"The knee at {', '.join(unchecked)} is not checked: {why}.")
    return found + left_out(checks)


def left_out(checks: Sequence[Check], loads: Sequence[Load] = ()) -> list[str]:
    found = []
    if not any(check.is_design_code for check in checks):
        found.append("No design code was checked, so this is not a design strength.")
    if left := not_checked(checks, loads):
        found.append(f"Not checked: {', '.join(left)}.")
    return found


def geometry_cautions(member: Members, straight: str, units: Units, *, coded: bool = False) -> list[str]:
    """`coded` says that a design code checks the member."""

    def places(where: Array) -> str:
        return ", ".join(units.show(x, "length") for x in member.stations[0, 1:-1][where])

    found = []
    angles, ends = np.arctan(member.face_slopes(straight)[0]), member.ends(straight)
    if (steepest := np.abs(angles).max()) > _STEEPEST * (1 + 1e-9):
        found.append(
            f"A face slopes {units.show(steepest, 'angle', 3)} from the straight line. Tapers above 15 deg "
            "are out of the range of beam theory; limits.taper_angle keeps a search within it."
        )
    kinks = np.abs(np.diff(angles, axis=0)).max(axis=1) > _KINK
    if kinks.any() and member.shape == "box":
        found.append(
            f"A flange kinks at {places(kinks)}. A box needs a diaphragm at each kink, since the analysis "
            "takes it to keep its shape."
        )
    gaps = np.abs(member.stations[0, 1:-1, None] - member.stiffeners().at[0])
    bare = kinks & (gaps > COINCIDENT * member.stations[0, -1]).all(axis=1)
    if bare.any() and member.shape == "I" and not coded:
        found.append(
            f"A flange kinks at {places(bare)}, and pushes or pulls on a bare web, which only a design code "
            'checks. Add one, or a [[stiffener]] with at = "kinks".'
        )
    depth = ends.depth[0]
    if (steps := np.abs(depth[1:, 0] / depth[:-1, 1] - 1) > 1e-3).any():
        found.append(f"The depth steps at {places(steps)}. The joint and its local stresses are not checked.")
    if member.stations[0, -1] < _STOCKIEST * depth.mean():
        found.append(
            f"The member is less than {_STOCKIEST:g} times as long as it is deep, which is out of the range "
            "of beam theory: its sections do not stay plane."
        )
    return found


def _arching(analysis: Analysis) -> list[str]:
    if (added := softening(analysis, 1.0, 1.0).max()) < _SOFTENING:
        return []
    return [
        f"Between its axial holds the member is a shallow arch, which flattens: at these loads that adds "
        f"roughly {100 * added:.0f} % to its deflection. The elastic checks count only part of that, "
        "and stop short of snap-through. Free one axial hold, or add inelastic_stability."
    ]


def _bare_ends(analysis: Analysis, units: Units) -> list[str]:
    """A force on the edge of a thin web can buckle it at half the load at which the member would."""
    beam, structure = analysis.beam, analysis.structure
    if beam.members.shape != "I":
        return []
    plated = {*beam.stiffener_edges, *(beam.mesh.edge_at(support.at) for support in structure.supports)}
    compression = -analysis.forces.at(1.0, 1.0).axial[0].min(axis=0)
    ends = ((0, 0.0, compression[0, 0]), (beam.mesh.cells, structure.length, compression[-1, -1]))
    return [
        f"The free end at {units.show(x, 'length')} takes {units.show(force, 'force', 3)} of compression, "
        "which the checks spread over its whole section. That needs a cap plate: add a [[stiffener]] with "
        'at = "free_ends".'
        for edge, x, force in ends
        if edge not in plated and force > 1e-3 * np.abs(compression).max()
    ]


def thick_plates(analysis: Analysis, units: Units) -> list[str]:
    """European grades are weaker in thick plates, which only a design code's check allows for."""
    sizes = analysis.section.sizes
    plates = [size for key, size in sizes.items() if key.endswith("thickness")]
    thickest = max(p.max() for p in plates) if plates else np.min(list(sizes.values()), axis=0).max()
    if thickest <= _THICK or not (analysis.structure.material.grade or "").startswith("S"):
        return []
    return [
        f"Steel {units.show(thickest, 'dimension', 3)} thick is weaker than its grade's nominal yield "
        "strength, which was used. Set material.yield_strength for this thickness."
    ]


def _slender_plates(analysis: Analysis) -> list[str]:
    """Plates beyond class 3 of EN 1993-1-1, table 5.2; for the web, where the compression is greatest."""
    material = analysis.structure.material
    epsilon = np.sqrt(235e6 / material.yield_strength * material.elastic_modulus / 210e9)
    stresses = np.sort(analysis.stresses.at(1.0, 1.0).reshape(2, -1), axis=0)
    most, other = stresses[:, stresses[0].argmin()]
    if most >= 0:
        return []
    limits = {
        "web_slenderness": ("web", 42 * epsilon / (0.67 + 0.33 * max(other / most, -1.0))),
        "flange_slenderness": ("flange", 14 * epsilon),
        "box_flange_slenderness": ("flange", 42 * epsilon),
        "tube_slenderness": ("wall", 90 * epsilon**2),
    }
    ratios = {name: max(r.max() for r in plates) for name, plates in analysis.section.slenderness().items()}
    return [
        f"The {limits[name][0]} is slender ({ratio:.1f}, against {limits[name][1]:.1f}) "
        f"and may buckle locally before it yields. Add a design code's check, or set limits.{name}."
        for name, ratio in ratios.items()
        if ratio > limits[name][1]
    ]
