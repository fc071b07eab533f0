"""The energy of lateral buckling, for any taper, mono-symmetry and alignment (after Trahair, 2017).

The fields are the sideways displacement U of the straight line and the twist φ, with their
derivatives. A point at level y moves U − y·φ.
"""

from collections.abc import Mapping

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action
from optitaper.model.arrays import Array
from optitaper.model.structure import Level


def lateral_stiffness(beam: Beam, moduli: Array | float = 1.0, torsion: Array | float = 1.0) -> Form:
    """Σ E·I(U″ − y·φ″ − 2y′·φ′)² over the plates, and G·J·φ′². `moduli` scales both, `torsion` the last."""
    mesh, section, material = beam.mesh, beam.section, beam.structure.material
    plates = [(inertia, y, 2 * beam.slope(y)) for inertia, y in section.lateral_plates()]
    twisting = section.torsion_constant * (torsion * material.shear_modulus / material.elastic_modulus)
    terms = {
        ("U''", "U''"): section.lateral_inertia,
        ("U''", "φ''"): -2 * sum(i * y for i, y, _ in plates),
        ("U''", "φ'"): -2 * sum(i * slope for i, _, slope in plates),
        ("φ''", "φ''"): sum(i * y * y for i, y, _ in plates),
        ("φ''", "φ'"): 2 * sum(i * y * slope for i, y, slope in plates),
        ("φ'", "φ'"): sum(i * slope * slope for i, _, slope in plates) + twisting,
    }
    weights = material.elastic_modulus * moduli * mesh.weights
    return Form({pair: value * weights for pair, value in terms.items()})


def lateral_load(beam: Beam, forces: Forces, loads: Mapping[Level, Action]) -> Form:
    """N·U′² − 2U′(M·φ′ + V·φ) + K·φ′² + q·y·φ², where the transverse `loads` include the reactions."""
    mesh, section = beam.mesh, beam.section
    y, axial, moment = section.centroid, forces.axial, forces.moment
    polar = (section.inertia + section.lateral_inertia) / section.area + y * y
    wagner = axial * polar + moment * (section.wagner_integral() / section.inertia + 2 * y)
    lever = sum((q.weights(mesh, section.level(at)) for at, q in loads.items()), np.zeros_like(mesh.weights))
    return Form(
        {
            ("U'", "U'"): axial * mesh.weights,
            ("U'", "φ'"): -2 * (moment + axial * y) * mesh.weights,
            ("U'", "φ"): -2 * forces.shear * mesh.weights,
            ("φ'", "φ'"): wagner * mesh.weights,
            ("φ", "φ"): lever,
        }
    )


def local_twisting(beam: Beam, axial_force: Array) -> Array:
    """Compression over that at which a section without warping twists by itself, G·J·A/(Ix + Iy).

    Such a mode has no length, so elements approach it only slowly, and from the unsafe side.
    """
    section = beam.section
    rigidity = beam.structure.material.shear_modulus * section.torsion_constant
    return -axial_force * (section.inertia + section.lateral_inertia) / (section.area * rigidity)
