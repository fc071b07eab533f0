"""A frame's joints: their unknowns, the links to its members' ends, and the stiffness of its knees."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.numbering import NONE, in_narrow_order
from optitaper.analysis.statics.joints import Joints
from optitaper.model.arrays import Array
from optitaper.model.frames.frame import IN_PLANE, Frame
from optitaper.model.frames.layout import layout_of
from optitaper.model.frames.steelwork import Steelwork, Stub
from optitaper.model.structure import RIGID

_RIGIDEST = 0.05  # the least share of a stub that is flexible
_FAINTEST = 1e-3  # share of a stub, at the joint, within which its flexibility fades no further


class Unknowns:
    """A joint moves along X and Y and turns anticlockwise, and a hinged end turns by itself.

    A member's slots are those of its first joint, those of its second, and its two hinges.
    """

    def __init__(self, frame: Frame) -> None:
        layout, numbers = layout_of(frame), {joint: number for number, joint in enumerate(frame.joints)}
        self.ends = np.array([[numbers[joint] for joint in member.joints] for member in frame.members])
        hinged = np.array([member.hinges for member in frame.members])
        hinges = np.where(hinged, 3 * len(numbers) - 1 + hinged.cumsum().reshape(-1, 2), NONE)
        table = np.hstack([(3 * self.ends[..., None] + np.arange(3)).reshape(-1, 6), hinges])
        self.numbering, places = in_narrow_order(table)
        self.of_joint = {joint: places[3 * number : 3 * number + 3] for joint, number in numbers.items()}
        self.free, self.springs = np.ones(len(places), dtype=bool), np.zeros(len(places))
        for joint, own in self.of_joint.items():
            stiffness = np.array([frame.support_at(joint).get(motion, 0.0) for motion in IN_PLANE])
            turns = bool(layout.rigid(joint) or stiffness[2])
            self.free[own] = (stiffness != RIGID) & np.array([True, True, turns])
            self.springs[own] = np.where(stiffness == RIGID, 0.0, stiffness)
        # The directions in which the holds move: toward the member's start, and down.
        self.axes = np.array([[-member.along, member.down] for member in frame.members])
        self.links = np.zeros((len(table), 3, 2, 8))  # (members, motions, ends, slots), without any arms
        for end in (0, 1):
            self.links[:, :2, end, 3 * end : 3 * end + 2] = self.axes
            self.links[np.arange(len(table)), 2, end, np.where(hinged[:, end], 6 + end, 3 * end + 2)] = 1.0


unknowns_of = lru_cache(maxsize=16)(Unknowns)


def joints_of(steelwork: Steelwork, levels: Array) -> Joints:
    """`levels` (designs, members, 2) are of the centroid at each end. A rigid link joins it to the joint."""
    unknowns = unknowns_of(steelwork.frame)
    arms = levels[..., None] * unknowns.axes[:, 1:] - _spots(steelwork, levels)[:, unknowns.ends]
    turns = (unknowns.axes[..., ::-1] * [1, -1]) @ arms.swapaxes(-1, -2)
    links = np.repeat(unknowns.links[None], len(steelwork), axis=0)
    links[..., :2, 0, 2], links[..., :2, 1, 5] = turns[..., 0], turns[..., 1]
    return Joints(unknowns.numbering, links.reshape(len(links), 1, -1, 6, 8), unknowns.free, unknowns.springs)


def _spots(steelwork: Steelwork, levels: Array) -> Array:
    """Where each joint's support and loads act, from where its straight lines meet: (designs, joints, 2).

    That is the centroid of its first member, or in a knee the point where the centroid lines cross.
    """
    layout, found = steelwork.layout, []
    for joint, ends in layout.ends.items():
        end = (layout.rigid(joint) or ends)[0]
        level, along = levels[:, end.member, end.end], np.zeros(len(steelwork))
        if stub := steelwork.stubs.get(end):
            level, along = steelwork.section(end, stub.crossing).centroid, stub.crossing
        down = steelwork.frame.members[end.member].down
        found.append(along[:, None] * layout.inward(end) + level[:, None] * down)
    return np.stack(found, axis=1)


def flexible(beam: Beam, stubs: Sequence[Stub | None]) -> Array:
    """The share of a member's flexibility that counts at each point. Its supports are at its knees' faces.

    It bends as far as the point where the centroid lines cross, and is rigid from there to the joint.
    That point moves with the design, so a stub's flexibility fades smoothly, to the same total.
    """
    mesh, length, found = beam.mesh, beam.structure.length, np.ones((1, 1, beam.mesh.cells, 5))
    for end, (stub, face) in enumerate(zip(stubs, beam.structure.holds("vertical"), strict=True)):
        if stub is not None:
            cells = mesh.between(face.at, length) if end else mesh.between(0.0, face.at)
            reach = mesh.integral(cells)[..., None, None]
            share = np.maximum(1 - stub.crossing[:, None, None, None] / reach, _RIGIDEST)
            fading = np.clip((length - mesh.x if end else mesh.x) / reach, _FAINTEST, 1)
            fading = fading ** np.maximum(1 / share - 1, 0)
            total = mesh.integral(fading * cells)[..., None, None]
            found = np.where(cells, fading * share * reach / total, found)
    return found
