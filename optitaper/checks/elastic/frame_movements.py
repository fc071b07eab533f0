"""What the deflection check bounds in a frame: every point's vertical movement, and its joints' sway."""

import numpy as np

from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.parts import Factor
from optitaper.checks.options import SpanLength
from optitaper.model.arrays import Array

_PLUMB = 1e-6  # share of the frame's size within which two positions are one


def bays(analysis: RunAnalysis) -> Array:
    """For each cell, the distance between the columns on either side of it, as (cells, 1).

    Beyond the last column it is the overhang's length. On a column's own line it is the wider bay.
    """
    frame, run, anchors = analysis.run.frame, analysis.run, analysis.mesh.edges[0]
    every = [x for x, _ in frame.joints.values()]
    size = max(np.ptp(every), np.ptp([y for _, y in frame.joints.values()]))
    lines = np.unique(
        [
            min(every),
            max(every),
            *(frame.joints[s.joint][0] for s in frame.supports if "vertical" in s.stiffness),
        ]
    )
    widths = np.concatenate([[0.0], np.diff(lines), [0.0]])
    x = (
        frame.joints[run.joints[0]][0]
        + frame.members[run.numbers[0]].along[0] * (anchors[1:] + anchors[:-1]) / 2
    )
    found = np.maximum(*(widths[np.searchsorted(lines, x + side * _PLUMB * size)] for side in (-1, 1)))
    return np.where(found > _PLUMB * size, found, size)[:, None]


def sway_shares(analysis: RunAnalysis, limit: SpanLength, held: Factor, factor: Factor) -> Array:
    """Each joint's horizontal movement over its limit, as a field that peaks at that joint.

    A limit such as H/150 says nothing of a joint at the level of the lowest support.
    """
    frame, found = analysis.run.frame, np.zeros((*analysis.shape, analysis.mesh.cells, 5))
    for x, joint in zip(analysis.run.offsets, analysis.run.joints, strict=True):
        if (allowed := limit.on(frame.joints[joint][1] - frame.base)) > 0:
            sway = analysis.frame.joint_movements(joint, held, factor)[..., :1, None]
            found += sway / allowed * analysis.mesh.spike(x)
    return found
