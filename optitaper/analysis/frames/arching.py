"""How rafters that lean on each other soften as an arch, in the terms of `in_plane.arching`."""

import numpy as np

from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.parts import Factor
from optitaper.model.arrays import Array


def arches(analysis: FrameAnalysis, held: Factor, factor: Factor) -> list[tuple[Array, Array]]:
    """η and s/g for each run of rafters. Both are zero where its thrust is no compression."""
    frame, statics, found = analysis.frame, analysis.statics, []
    for numbers in analysis.body.steelwork.layout.arches:
        joints = [joint for number in numbers for joint in frame.members[number].joints]
        springings = [joint for joint in joints if joints.count(joint) == 1]
        if not springings:  # a ring has no chord
            continue
        first, last = (analysis.joint_movements(joint, held, factor) for joint in springings)
        chord = np.subtract(frame.joints[springings[1]], frame.joints[springings[0]])
        span = np.hypot(*chord)
        lengthening, turn = (
            (last - first) @ axis for axis in (chord / span, chord[::-1] * [1, -1] / span**2)
        )
        forces = analysis.forces.at(held, factor)
        slope = analysis.displacements.each(lambda pair: pair[1]).at(held, factor) - turn[..., None, None]
        force, stretch, bending, lost = (
            statics.mesh.integrals(field)[..., numbers].sum(axis=-1)
            for field in (
                forces.axial,
                forces.axial / statics.axial_stiffness,
                forces.moment**2 / statics.bending_stiffness,
                slope**2 / 2,
            )
        )
        thrust, spread = -force / statics.mesh.spans[list(numbers)].sum(), lengthening - stretch
        leans = (thrust > 0) & (spread > 1e-14 * span)
        share = thrust * spread / np.where(leans, thrust * spread + bending, np.inf)
        found.append((share, lost / np.where(leans, spread, np.inf)))
    return found
