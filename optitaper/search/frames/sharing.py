"""The variables of a frame, from those of its members."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from optitaper.assess.frame_problem import FrameProblem
from optitaper.model.arrays import Array
from optitaper.model.frames.layout import KNEE, End, layout_of
from optitaper.model.specification import Free, Value
from optitaper.search.frames.parts import leader_of
from optitaper.search.space import Space
from optitaper.search.variables import SAME, Slots, Variable, open_to_both


def level_joints(problem: FrameProblem) -> Iterator[tuple[str, End, End]]:
    """Where two members of one shape meet rigidly, at an apex or in line, and so need the same depth."""
    layout = layout_of(problem.structure)
    for joint in layout.ends:
        for a, b in combinations(layout.rigid(joint), 2):
            shapes = {problem.parts[end.member].section.shape for end in (a, b)}
            if layout.turn(a, b) <= KNEE and len(shapes) == 1:
                yield joint, a, b


class Sharing:
    """A member follows the one that it is like, a table's stiffeners are alike, and depths match at joints.

    Two depths share a variable, or the free one takes the fixed one's value. The start of a taper ratio is no
    variable, so that joint is `loose` and needs a constraint. At one that is `stepped`, no depth suits both.
    """

    def __init__(self, problem: FrameProblem, spaces: Sequence[Space]) -> None:
        self._problem, self._spaces = problem, spaces
        self.loose: list[tuple[str, End, End]] = []
        self.stepped: list[str] = []
        self._names = [[self._name(n, j) for j in range(len(s.variables))] for n, s in enumerate(spaces)]
        self._found: dict[str, tuple[Variable, int, int]] = {}
        for number, space in enumerate(spaces):
            for j, name in enumerate(self._names[number]):
                if name:
                    self._found.setdefault(name, (replace(space.variables[j], name=name), number, j))
        self._same: dict[str, str | float] = {}
        for joint, a, b in level_joints(problem):
            self._level(joint, a, b)
        self.variables = [variable for variable, _, _ in self._found.values()]
        self.lengths = [spaces[n].problem.structure.length for _, n, _ in self._found.values()]
        self.is_stiffener = [bool(spaces[n].is_stiffener[j]) for _, n, j in self._found.values()]
        self.slots = [self._slots(names) for names in self._names]

    def each(self, values: Array) -> list[Array]:
        """The values (designs, variables) of every member's own space."""
        found = [np.array(slots.filled(values)) for slots in self.slots]
        for part, space, own in zip(self._problem.parts, self._spaces, found, strict=True):
            if part.like is not None:
                _follow(self._spaces[part.like], found[part.like], space, own, mirrored=part.mirrored)
        return found

    def _name(self, number: int, j: int) -> str | None:
        """None if it follows another member's."""
        space = self._spaces[number]
        if space.is_stiffener[j]:
            return space.variables[j].name
        if self._problem.parts[number].like is not None:
            return None
        member = self._problem.structure.members[number].name
        return f"member.{member}.{space.variables[j].name.removeprefix('member.')}"

    def _root(self, name: str | float) -> str | float:
        return self._root(self._same[name]) if isinstance(name, str) and name in self._same else name

    def _slots(self, names: Sequence[str | None]) -> Slots:
        roots, order = [self._root(name or 1.0) for name in names], list(self._found)
        return Slots(
            np.array([0.0 if isinstance(root, str) else root for root in roots]),
            np.array([float(isinstance(root, str)) for root in roots]),
            np.array([order.index(root) if isinstance(root, str) else 0 for root in roots], dtype=int),
        )

    def _depth(self, end: End) -> str | float | End:
        """A variable's name or a fixed value, or else the leading member's end."""
        number, side = (
            leader_of(self._problem, end.member),
            end.end ^ self._problem.parts[end.member].mirrored,
        )
        space = self._spaces[number]
        key = space.depth_key
        slots, is_ratio = space.size_slots[key], space.spec.dimensions[key].form == "ratio"
        if is_ratio and not side:
            return End(number, side) if slots.sign.any() else float(slots.base.prod())
        place = 0 if is_ratio else -side
        name = self._names[number][slots.variable[place]] if slots.sign[place] else None
        return self._root(name or float(slots.base[place]))

    def _level(self, joint: str, a: End, b: End) -> None:
        first, second = sorted((self._depth(a), self._depth(b)), key=lambda depth: isinstance(depth, str))
        if first == second:
            return
        if isinstance(first, End) or isinstance(second, End):
            self.loose.append((joint, a, b))
        elif isinstance(second, str):
            given: Value = self._found[first][0].free if isinstance(first, str) else first
            both = _common(given, self._found[second][0].free)
            if both is None:
                self.stepped.append(joint)
                return
            self._same[second] = first
            del self._found[second]
            if isinstance(first, str):
                variable, *origin = self._found[first]
                self._found[first] = replace(variable, free=both), origin[0], origin[1]


def _common(first: Value, second: Free) -> Free | None:
    if not isinstance(first, Free):  # it need not be on the other's steps
        first, second = Free(first, first), Free(second.low, second.high)
    if max(first.low, second.low) > min(first.high, second.high) * (1 + SAME):
        return None
    try:
        return open_to_both(first, second)
    except IndexError:  # no choice is left
        return None


def _follow(leader: Space, led: Array, space: Space, values: Array, *, mirrored: bool) -> None:
    length = space.problem.structure.length
    stations = leader.station_slots.filled(led) * (length / leader.problem.structure.length)
    space.station_slots.put(length - stations[:, ::-1] if mirrored else stations, values)
    for key, slots in leader.size_slots.items():
        sizes = slots.filled(led)
        if mirrored and leader.spec.dimensions[key].form == "ratio":
            sizes = np.column_stack([sizes.prod(axis=1), 1 / sizes[:, 1]])
        elif mirrored:
            sizes = sizes[:, ::-1]
        space.size_slots[key].put(sizes, values)
