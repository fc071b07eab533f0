"""The unknowns of a frame, and its band matrices."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from optitaper.analysis.fe.banded import solve_definite
from optitaper.analysis.frames.bar import Bar
from optitaper.model.arrays import Array
from optitaper.model.frames.frame import IN_PLANE, Frame
from optitaper.model.frames.layout import layout_of
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.structure import RIGID


class Numbering:
    """A joint moves along X and Y and turns anticlockwise, and a hinged end turns by itself.

    What a support holds rigidly, or nothing uses, has the number `size`, of an entry that stays zero.
    """

    def __init__(self, frame: Frame, bows: tuple[int, ...]) -> None:
        layout, found = layout_of(frame), dict[object, int]()

        def number(key: object, free: bool = True) -> int:
            return found.setdefault(key, len(found)) if free else -1

        joints = {
            joint: [
                number(
                    (joint, m),
                    frame.support_at(joint).get(m) != RIGID
                    and (m != "rotation" or self._turns(frame, joint)),
                )
                for m in IN_PLANE
            ]
            for joint in layout.ends
        }
        members = []
        for n, member in enumerate(frame.members):
            ends = [each for joint in member.joints for each in joints[joint]]
            own = [number((n, "hinge", end), hinged) for end, hinged in enumerate(member.hinges)]
            members.append(np.array([*ends, *own, *(number((n, "bow", k)) for k in range(bows[n]))]))
        self.size = len(found)
        rank = np.append(np.argsort(_in_order([m[m >= 0].tolist() for m in members])), self.size)
        self.joints = {joint: rank[each] for joint, each in joints.items()}
        self.members = [rank[each] for each in members]  # both joints', both hinges', then its bows
        self.width = max(int(np.ptp(m[m < self.size])) for m in self.members) + 1

    @staticmethod
    def _turns(frame: Frame, joint: str) -> bool:
        return bool(layout_of(frame).rigid(joint) or frame.support_at(joint).get("rotation"))


def _in_order(members: list[list[int]]) -> list[int]:
    """The members' unknowns in Cuthill and McKee's order, which keeps the band narrow.

    SciPy has it too, but importing its sparse matrices would add a twentieth to the time of a check.
    """
    neighbours: dict[int, set[int]] = defaultdict(set)
    for own in members:
        for unknown in own:
            neighbours[unknown].update(own)
    order: list[int] = []
    left = sorted(neighbours, key=lambda unknown: len(neighbours[unknown]))
    for number in range(len(left)):
        near = neighbours[order[number] if number < len(order) else left[0]]
        order, left = order + [n for n in left if n in near], [n for n in left if n not in near]
    return order


_numbering = lru_cache(maxsize=32)(Numbering)


class Assembly:
    """Vectors have a last axis of the frame's unknowns, and one more entry: see `Numbering`."""

    def __init__(self, steelwork: Steelwork, bars: Sequence[Bar], spring_scale: float) -> None:
        self._steelwork, self.frame, self.bars, self._spring_scale = (
            steelwork,
            steelwork.frame,
            bars,
            spring_scale,
        )
        self.numbering = _numbering(self.frame, tuple(bar.bows for bar in bars))

    @cached_property
    def spots(self) -> dict[str, Array]:
        """Where each joint's support and loads act, from where its straight lines meet: (designs, 2).

        That is the centroid of its first member, or in a knee the point where the centroid lines cross.
        """
        layout, found = self._steelwork.layout, {}
        for joint, ends in layout.ends.items():
            end = (layout.rigid(joint) or ends)[0]
            level, along = self.bars[end.member].levels[:, end.end], np.zeros(len(self._steelwork))
            if stub := self._steelwork.stubs.get(end):
                level, along = self._steelwork.section(end, stub.crossing).centroid, stub.crossing
            found[joint] = (
                along[:, None] * layout.inward(end) + level[:, None] * self.frame.members[end.member].down
            )
        return found

    @cached_property
    def transforms(self) -> list[Array]:
        """To each bar's unknowns from the frame's that it uses. A rigid link joins an end to its spot."""
        found = []
        for bar, member in zip(self.bars, self.frame.members, strict=True):
            matrix = np.zeros((len(self._steelwork), 6 + bar.bows, 8 + bar.bows))
            matrix[:, 6:, 8:] = np.eye(bar.bows)
            for end, joint in enumerate(member.joints):
                at, arm = 3 * end, bar.levels[:, end, None] * member.down - self.spots[joint]
                for row, axis in enumerate((member.along, member.down), at):
                    matrix[:, row, at : at + 2], matrix[:, row, at + 2] = (
                        axis,
                        arm[:, 0] * axis[1] - arm[:, 1] * axis[0],
                    )
                matrix[:, at + 2, 6 + end if member.hinges[end] else at + 2] = -1.0
            found.append(matrix)
        return found

    def local(self, number: int, vectors: Array) -> Array:
        """One bar's unknowns from the frame's: both (designs, ..., unknowns)."""
        own, matrix = vectors[..., self.numbering.members[number]], self.transforms[number]
        flat = own.reshape(len(own), -1, own.shape[-1]) @ matrix.swapaxes(1, 2)
        return flat.reshape(len(flat), *own.shape[1:-1], -1)

    def on_joints(self, number: int, forces: Array) -> Array:
        """A bar's forces (designs, combinations, its first few unknowns), along those that it uses."""
        return forces @ self.transforms[number][:, : forces.shape[-1]]

    def vector(self, forces: Sequence[Array]) -> Array:
        """The sum of such forces from every bar."""
        parts = [self.on_joints(number, each) for number, each in enumerate(forces)]
        total = np.zeros((*parts[0].shape[:2], self.numbering.size + 1))
        for numbers, part in zip(self.numbering.members, parts, strict=True):
            total[..., numbers] += part
        total[..., -1] = 0.0
        return total

    def band(self, matrices: Sequence[Array]) -> Array:
        """The lower band of the bars' matrices, each (designs, combinations, unknowns, unknowns)."""
        size = self.numbering.size
        total = np.zeros((*np.broadcast_shapes(*(m.shape[:2] for m in matrices)), size, self.numbering.width))
        for numbers, transform, matrix in zip(self.numbering.members, self.transforms, matrices, strict=True):
            whole = transform[: len(matrix), None].swapaxes(-1, -2) @ matrix @ transform[: len(matrix), None]
            row, column = np.nonzero((numbers[:, None] >= numbers) & (numbers[:, None] < size))
            total[..., numbers[column], numbers[row] - numbers[column]] += whole[..., row, column]
        return total

    def solve(self, band: Array, loads: Array) -> tuple[Array, Array]:
        """As `solve_definite`, for a `band` and a `vector`."""
        batch = loads.shape[:2]
        found, definite = solve_definite(np.broadcast_to(band, (*batch, *band.shape[2:])), loads[..., :-1])
        return np.concatenate([found, np.zeros((*batch, 1))], axis=-1), definite

    @cached_property
    def springs(self) -> Array:
        found = np.zeros(self.numbering.size + 1)
        for support in self.frame.supports:
            found[self.numbering.joints[support.joint]] = [support.stiffness.get(m, 0.0) for m in IN_PLANE]
        found[-1] = 0.0
        return self._spring_scale * found

    @cached_property
    def stiffness(self) -> Array:
        """As a band, (designs, 1, unknowns, width)."""
        band = self.band([bar.stiffness[:, None] for bar in self.bars])
        band[..., 0] += self.springs[:-1]
        return band
