"""Frames with every dimension known, in batches: where their members stop, and what their joints weigh."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import product

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.frames.frame import Frame
from optitaper.model.frames.layout import KNEE, End, Knee, Topology, layout_of
from optitaper.model.member import Members
from optitaper.model.sections import ISection, Section

_LEAST_FACE, _MOST_FACE = 0.004, 0.4  # the share of a member's length that a knee may take


@dataclass(frozen=True)
class Stub:
    """The part of a member within a knee. Both distances are from the joint, for each design."""

    face: Array  # to the square cut through the point where the facing flanges meet
    crossing: Array  # to where the centroid lines cross


@dataclass(frozen=True)
class Panel:
    """A knee's panel. Each array has a value for each design, and each pair one for each side of the knee."""

    thickness: Array | None  # of its web, if both sides are I-sections
    depths: tuple[Array, ...]  # at the faces
    arms: tuple[Array, ...]  # the same between the flanges' centroids
    area: Array
    volume: Array  # with its flanges and stiffeners
    # The length, width and thickness of each side's outer flange within it, then of its inner one.
    flanges: tuple[tuple[Array, Array, Array], ...] = ()


@dataclass(frozen=True, eq=False)
class Steelwork:
    """A batch of frames. `panel_thicknesses` is by joint; any other knee has its thickest member's web."""

    frame: Frame
    members: tuple[Members, ...]
    panel_thicknesses: Mapping[str, Array] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.members[0])

    def take(self, rows: Array | slice) -> "Steelwork":
        thicknesses = {joint: values[rows] for joint, values in self.panel_thicknesses.items()}
        return replace(self, members=tuple(m.take(rows) for m in self.members), panel_thicknesses=thicknesses)

    @property
    def layout(self) -> Topology:
        return layout_of(self.frame)

    def volume(self) -> Array:
        joints = [
            *(panel.volume for panel in self.panels.values()),
            *(p.prod(axis=0) for p in self.plates.values()),
        ]
        return sum([*map(self.clear_volume, range(len(self.members))), *joints], np.zeros(len(self)))

    def clear(self, number: int) -> tuple[Array, Array]:
        """Where a member starts and stops being one: at the face of any knee."""
        start, end = (self.stubs.get(End(number, side)) for side in (0, 1))
        nothing, length = np.zeros(len(self)), self.frame.members[number].structure.length
        return start.face if start else nothing, length - (end.face if end else nothing)

    def clear_volume(self, number: int) -> Array:
        """Of a member between its knees, with its stiffeners."""
        return self.members[number].volume(*self.clear(number))

    def section(self, end: End, distance: Array | float = 0.0) -> Section:
        """A member's section at this distance from a joint, as (designs,)."""
        structure = self.frame.members[end.member].structure
        at = np.broadcast_to(structure.length - distance if end.end else distance, len(self))
        return (
            self.members[end.member].beside(at[:, None], structure.straight).mapped(np.s_[1 - end.end, :, 0])
        )

    @cached_property
    def stubs(self) -> dict[End, Stub]:
        found: dict[End, list[Stub]] = {}
        for knee in self.layout.knees.values():
            for a, b in product(*knee.sides):
                if self.layout.turn(a, b) > KNEE:
                    faces = self._meeting(a, b, (self._facing(a, b), self._facing(b, a)))
                    for end, face, crossing in zip(
                        (a, b), faces, self._meeting(a, b, ("centroid",) * 2), strict=True
                    ):
                        length = self.frame.members[end.member].structure.length
                        found.setdefault(end, []).append(
                            Stub(np.clip(face, length * _LEAST_FACE, length * _MOST_FACE), crossing)
                        )
        return {
            end: Stub(np.max([s.face for s in each], axis=0), np.mean([s.crossing for s in each], axis=0))
            for end, each in found.items()
        }

    def _facing(self, end: End, other: End) -> str:
        return "bottom" if self.frame.members[end.member].down @ self.layout.inward(other) > 0 else "top"

    def _meeting(self, a: End, b: End, lines: tuple[str, ...]) -> Array:
        """How far from the joint, along each member, two of their lines meet: (2, designs).

        The lines are straight in each segment, so Newton's method is exact once it is in the right ones.
        """
        found = np.zeros((2, len(self)))
        ends = [(end, self._line(end, line)) for end, line in zip((a, b), lines, strict=True)]
        for _ in range(1 + sum(len(offsets[0]) > 1 for _, (_, offsets, _) in ends) * 2):
            origins, directions = [], []
            for (end, (bounds, offsets, slopes)), distance in zip(ends, found, strict=True):
                segment = (bounds < distance[:, None]).sum(axis=1, keepdims=True)
                offset, slope = (np.take_along_axis(v, segment, axis=1) for v in (offsets, slopes))
                down = self.frame.members[end.member].down
                origins.append(offset * down)
                directions.append(self.layout.inward(end) + slope * down)
            gap, (u, v) = origins[1] - origins[0], directions
            # Lines that a steep taper has made nearly parallel meet far away, or behind the joint.
            sign = np.sign(_cross(self.layout.inward(a), self.layout.inward(b)))
            found = np.array([_cross(gap, v), _cross(gap, u)]) / (
                sign * np.maximum(sign * _cross(u, v), 0.05)
            )
        return found

    def _line(self, end: End, line: str) -> tuple[Array, Array, Array]:
        """From the joint inward: the inner stations, and each segment's level at the joint and slope."""
        structure, member = self.frame.members[end.member].structure, self.members[end.member]
        levels, x = member.ends(structure.straight).level(line), member.stations
        if end.end:
            levels, x = levels[:, ::-1, ::-1], structure.length - x[:, ::-1]
        slopes = (levels[..., 1] - levels[..., 0]) / np.diff(x)
        return x[:, 1:-1], levels[..., 0] - slopes * x[:, :-1], slopes

    @cached_property
    def panels(self) -> dict[str, Panel]:
        return {joint: self._panel(knee) for joint, knee in self.layout.knees.items()}

    def webs(self, joint: str) -> Array:
        """The web of each I-section at the faces of a knee, as (designs, members)."""
        ends = [end for side in self.layout.knees[joint].sides for end in side]
        return np.column_stack([self.section(e, self.stubs[e].face).sizes["web_thickness"] for e in ends])

    def _panel(self, knee: Knee) -> Panel:
        """The outer flanges run on to the corner, and each inner one across the panel as a stiffener."""
        sides = [[self.section(end, self.stubs[end].face) for end in side] for side in knee.sides]
        depths = tuple(np.max([s.depth for s in side], axis=0) for side in sides)
        arms = tuple(np.min([np.subtract(*s.flange_levels[::-1]) for s in side], axis=0) for side in sides)
        turn = self.layout.turn(knee.sides[0][0], knee.sides[1][0])
        lean = np.cos(turn) if len(sides[0]) == len(sides[1]) == 1 else 0.0
        outer = [np.maximum(depths[1 - n] - lean * depths[n], 0.0) / np.sin(turn) for n in (0, 1)]
        area = (depths[0] * outer[0] + depths[1] * outer[1]) / 2
        plated = [s for side in sides for s in side if isinstance(s, ISection)]
        if len(plated) < sum(map(len, sides)):
            mitred = sum(side[0].area * length / 2 for side, length in zip(sides, outer, strict=True))
            return Panel(None, depths, arms, area, mitred + np.zeros(len(self)))
        thickness = self.panel_thicknesses.get(
            knee.joint, reduce(np.maximum, (s.web_thickness for s in plated))
        )
        strips: list[tuple[Array, Array, Array]] = []
        for n, (ends, section) in enumerate(zip(knee.sides, (plated[0], plated[len(sides[0])]), strict=True)):
            flanges = [
                (section.top_width, section.top_thickness),
                (section.bottom_width, section.bottom_thickness),
            ]
            outside, inside = flanges[:: 1 if self._facing(ends[0], knee.sides[1 - n][0]) == "bottom" else -1]
            strips += [(outer[n], *outside), (depths[1 - n], *inside)]
        volume = sum((width * thick * length for length, width, thick in strips), area * thickness)
        return Panel(thickness, depths, arms, area, volume, tuple(strips))

    @cached_property
    def plates(self) -> dict[str, Array]:
        """The sizes (3, designs) of the plate across the I-sections at each other joint with an angle."""
        found = {}
        for joint in self.layout.angled:
            ends = self.layout.rigid(joint) or self.layout.ends[joint]
            sections = [s for end in ends if isinstance(s := self.section(end), ISection)]
            if sections and joint not in self.layout.knees:
                found[joint] = np.max([_plate_sizes(section) for section in sections], axis=0)
        return found


def _plate_sizes(section: ISection) -> Array:
    """The depth, width and thickness of a plate across this section, which is like its flanges."""
    widths, thicknesses = (
        (section.top_width, section.bottom_width),
        (section.top_thickness, section.bottom_thickness),
    )
    return np.array([section.depth, np.maximum(*widths), np.maximum(*thicknesses)])


def _cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
