"""A straight run of a frame's members, as the one member that the checks see."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.frames.frame import OUT_OF_PLANE, Frame
from optitaper.model.frames.layout import layout_of
from optitaper.model.member import Members
from optitaper.model.sections import SHAPES
from optitaper.model.specification import SectionSpec
from optitaper.model.structure import RIGID, Structure, Support


@dataclass(frozen=True, eq=False)
class StraightRun:
    frame: Frame
    numbers: tuple[int, ...]  # of its members, from its start

    @property
    def offsets(self) -> list[float]:
        """Where each member starts along it, and where the last one ends."""
        return list(accumulate((self.frame.members[n].structure.length for n in self.numbers), initial=0.0))

    @property
    def joints(self) -> list[str]:
        members = [self.frame.members[n] for n in self.numbers]
        return [members[0].joints[0], *(member.joints[1] for member in members)]

    def locate(self, x: float | None) -> tuple[str, float | None]:
        """The member at a position along the run, and the position along that member."""
        place = int(np.searchsorted(self.offsets[1:-1], x or 0.0))
        return self.frame.members[self.numbers[place]].name, None if x is None else x - self.offsets[place]

    def structure(self, start: float, end: float) -> Structure:
        """With the supports of a pin-ended member from `start` to `end`, which are the faces of any knees.

        Out of plane they hold what the joints do. In plane they serve only for its own buckling length.
        """
        offsets, parts = self.offsets, [self.frame.members[n].structure for n in self.numbers]
        supports = []
        for x, joint in zip([start, *offsets[1:-1], end], self.joints, strict=True):
            held = dict(self._holds(joint))
            if x in (start, end) or self.frame.support_at(joint).get("vertical") == RIGID:
                held |= {"vertical": RIGID, **({"axial": RIGID} if x == start else {})}
            supports += [Support(x, held)] if held else []
        pairs = list(zip(offsets, parts, strict=False))
        return replace(
            parts[0],
            length=offsets[-1],
            supports=tuple(supports),
            loads=tuple(
                replace(k, start=k.start + x, end=k.end + x) for x, part in pairs for k in part.loads
            ),
            braces=tuple(
                replace(b, start=b.start + x, end=b.end + x) for x, part in pairs for b in part.braces
            ),
            in_frame=True,
        )

    def _holds(self, joint: str) -> Iterator[tuple[str, float]]:
        yield from (
            (motion, k) for motion, k in self.frame.support_at(joint).items() if motion in OUT_OF_PLANE
        )
        if joint in layout_of(self.frame).held or (
            joint in self.joints[:: len(self.numbers)] and is_braced(self.frame, joint)
        ):
            yield from (("lateral", RIGID), ("twist", RIGID))

    def members(self, all_members: Sequence[Members]) -> Members:
        """Its members end to end, as one batch."""
        own = [all_members[n] for n in self.numbers]
        if len(own) == 1:
            return own[0]
        rows = max(len(member.stations) for member in own)
        stations = [
            np.broadcast_to(m.stations[:, 1:] + x, (rows, m.stations.shape[1] - 1))
            for m, x in zip(own, self.offsets, strict=False)
        ]
        split = any(member.ends().has_two_flange_sizes for member in own)
        sizes = [_split(member) if split else member.dimensions for member in own]
        before = accumulate((each.shape[1] for each in stations), initial=0)
        pairs = tuple(
            replace(
                p, at=None if p.at is None else p.at + x, station=None if p.station is None else p.station + n
            )
            for member, x, n in zip(own, self.offsets, before, strict=False)
            for p in member.pairs
        )
        dimensions = {key: np.concatenate([each[key] for each in sizes], axis=1) for key in sizes[0]}
        return Members(own[0].shape, np.hstack([np.zeros((rows, 1)), *stations]), dimensions, pairs)


def runs_of(frame: Frame, sections: Sequence[Members | SectionSpec]) -> list[StraightRun]:
    """The layout's runs, cut wherever the shape or the straight line changes."""

    def kind(n: int) -> tuple[str, str, bool]:
        return sections[n].shape, frame.members[n].structure.straight, "root_radius" in sections[n].dimensions

    return [
        StraightRun(frame, tuple(alike))
        for run in layout_of(frame).runs
        for _, alike in groupby(run, key=kind)
    ]


def is_braced(frame: Frame, joint: str) -> bool:
    """Whether rigid braces at the very end of its members hold this joint sideways and against twist."""
    there = [
        brace
        for number, end in layout_of(frame).ends[joint]
        for brace in frame.members[number].structure.braces
        if brace.start == brace.end == end * frame.members[number].structure.length
    ]
    return any(brace.lateral == RIGID for brace in there) and any(brace.twist == RIGID for brace in there)


def _split(member: Members) -> dict[str, Array]:
    """Its dimensions, with each flange's given apart."""
    sizes = dict(member.dimensions)
    for key in (key for key in SHAPES[member.shape].split_keys if key in sizes):
        sizes[f"top_{key}"] = sizes[f"bottom_{key}"] = sizes.pop(key)
    return sizes
