"""How a frame's members meet: its knees and apexes, the joints that are held, and the runs between them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.frames.frame import Frame

KNEE = np.radians(45)  # members that meet rigidly and turn by more than this overlap in a panel
STRAIGHT = 1e-4  # radians: members that turn by less are in line


class End(NamedTuple):
    member: int
    end: int  # 0 at its start, 1 at its end


@dataclass(frozen=True)
class Knee:
    """Two sides that cross. Each is one member, or two that run on through the joint."""

    joint: str
    sides: tuple[tuple[End, ...], tuple[End, ...]]


class Topology:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.ends: dict[str, list[End]] = {joint: [] for joint in frame.joints}
        for number, member in enumerate(frame.members):
            for end, joint in enumerate(member.joints):
                self.ends[joint].append(End(number, end))

    def inward(self, end: End) -> Array:
        """The direction from the joint into the member."""
        return self.frame.members[end.member].along * (1 - 2 * end.end)

    def turn(self, a: End, b: End) -> float:
        """The angle through which one turns in going from one member into the other."""
        u, v = -self.inward(a), self.inward(b)
        return float(np.arctan2(abs(u[0] * v[1] - u[1] * v[0]), u @ v))

    def joint(self, end: End) -> str:
        return self.frame.members[end.member].joints[end.end]

    def rigid(self, joint: str) -> list[End]:
        return [end for end in self.ends[joint] if not self.frame.members[end.member].hinges[end.end]]

    @cached_property
    def knees(self) -> dict[str, Knee]:
        return {joint: knee for joint in self.ends if (knee := self._knee(joint))}

    def _knee(self, joint: str) -> Knee | None:
        rigid = self.rigid(joint)
        pairs = [pair for pair in combinations(rigid, 2) if self.turn(*pair) > KNEE]
        if not pairs:
            return None
        squarest = min(pairs, key=lambda pair: round(abs(self.turn(*pair) - np.pi / 2), 9))
        first, second = (
            (seed, *[end for end in rigid if end != seed and self.turn(seed, end) <= KNEE][:1])
            for seed in squarest
        )
        return Knee(joint, (first, tuple(end for end in second if end not in first)))

    @cached_property
    def angled(self) -> list[str]:
        """The joints at which members meet at an angle."""
        return [
            joint
            for joint, ends in self.ends.items()
            if any(self.turn(*pair) > STRAIGHT for pair in combinations(ends, 2))
        ]

    @cached_property
    def held(self) -> list[str]:
        """The joints that the building must hold sideways and against twist."""
        return [joint for joint in self.angled if joint not in self.frame.unbraced_joints]

    @cached_property
    def apexes(self) -> dict[str, tuple[End, End]]:
        """Where just two members meet rigidly, at an angle too slight for a knee."""
        found = {joint: self.rigid(joint) for joint in self.angled if joint not in self.knees}
        return {j: (e[0], e[1]) for j, e in found.items() if len(e) == 2 and self.turn(*e) > STRAIGHT}

    @cached_property
    def runs(self) -> list[tuple[int, ...]]:
        """Members that follow on in one straight line, from start to end, with no other member between."""
        return self._chains(lambda a, b: self.turn(a, b) <= STRAIGHT)

    @cached_property
    def arches(self) -> list[tuple[int, ...]]:
        """Rafters that lean on each other, with nothing under the joints between them."""

        def leans(a: End, b: End) -> bool:
            return self.turn(a, b) <= KNEE and "vertical" not in self.frame.support_at(self.joint(a))

        chains = self._chains(leans, either_way=True)
        return [
            c
            for c in chains
            if any(STRAIGHT < self.turn(End(c[0], 1), End(n, 0)) < np.pi - STRAIGHT for n in c)
        ]

    def _chains(
        self, joins: Callable[[End, End], bool], *, either_way: bool = False
    ) -> list[tuple[int, ...]]:
        """All members, gathered through the joints of two at which `joins` holds."""
        chains = {n: [n] for n in range(len(self.frame.members))}
        for ends in self.ends.values():
            if len(ends) == 2 and (either_way or ends[0].end != ends[1].end) and joins(*ends):
                before, after = (chains[end.member] for end in sorted(ends, key=lambda end: -end.end))
                if before is not after:
                    before += after
                    chains |= dict.fromkeys(after, before)
        return sorted({tuple(chain) for chain in chains.values()})


@lru_cache(maxsize=16)
def layout_of(frame: Frame) -> Topology:
    return Topology(frame)
