"""A frame of rolled sections, with an eaves haunch on each rafter at a knee."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optitaper.assess.frame_problem import FramePart, FrameProblem
from optitaper.model.frames.frame import Frame
from optitaper.model.frames.layout import KNEE, End, layout_of
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.sections import SHAPES
from optitaper.model.specification import Dimension, SectionSpec, Stiffener, lowest
from optitaper.model.structure import COINCIDENT
from optitaper.search.frames.panels import PLATE_STEP
from optitaper.search.frames.parts import leader_of, part_problem, uniform_frame
from optitaper.search.frames.sharing import level_joints
from optitaper.search.rolled import STOCKY, stiffened

_OF_SPAN = 0.1  # a haunch's length on plan, from the joint
_OF_MEMBER = 0.45  # the most of its member that one may take


class RolledFrames:
    """A group is the members that are like one another, or that must have the same depth at a joint."""

    def __init__(self, problem: FrameProblem) -> None:
        self.problem, numbers = uniform_frame(problem), range(len(problem.parts))
        leaders = [leader_of(problem, n) for n in numbers]
        for _, a, b in level_joints(problem):
            first, second = sorted((leaders[a.member], leaders[b.member]))
            leaders = [first if leader == second else leader for leader in leaders]
        self.group_of = [sorted(set(leaders)).index(leader) for leader in leaders]
        self.groups = [[n for n in numbers if leaders[n] == leader] for leader in sorted(set(leaders))]
        self.haunches = [[_haunch_length(problem.structure, End(n, end)) for end in (0, 1)] for n in numbers]

    def of(self, sections: Sequence[SectionSpec]) -> FrameProblem:
        """With one section for each group. Stiffeners and panels are still to be chosen."""
        parts = tuple(self._part(n, sections[group]) for n, group in enumerate(self.group_of))
        return replace(self.problem, parts=parts, panels=(), own_objective=None)

    def _part(self, number: int, spec: SectionSpec) -> FramePart:
        part, lone = self.problem.parts[number], part_problem(self.problem, number)
        if spec.shape != "I":
            return replace(part, section=spec)
        length, (first, last) = lone.structure.length, self.haunches[number]
        tips = [x for x, reach in ((first, first), (length - last, last)) if reach]
        own = [
            replace(s, path=f"member.{self.group_of[number] + 1}.{s.path}")
            for s in part.section.stiffeners
            if all(abs(s.place(()) - tip) > COINCIDENT * length for tip in tips)
        ]
        spec = stiffened(lone, spec, own)
        if not tips:
            return replace(part, section=spec)
        size, step = _sizes(spec), PLATE_STEP[self.problem.units.system]
        depth, deep = size["depth"], size["depth"] + _cutting(spec)
        depths = (deep if first else depth, *[depth] * len(tips), deep if last else depth)
        plate = max(size["web_thickness"], (size["flange_width"] - size["web_thickness"]) / 2 / STOCKY)
        thickness = float(f"{math.ceil(plate / step - 1e-6) * step:.13g}")
        at_tips = [Stiffener(x, thickness, path=f"member.{self.group_of[number] + 1}.haunch") for x in tips]
        section = replace(
            spec,
            dimensions={**spec.dimensions, "depth": Dimension("stations", depths)},
            stiffeners=tuple(sorted([*spec.stiffeners, *at_tips], key=lambda s: s.place(()))),
        )
        return replace(part, stations=(0.0, *tips, length), section=section)

    def middle_flanges(self, sections: Sequence[SectionSpec], steelwork: Steelwork) -> list[float]:
        """For each member, the mass that a taper lacks: its own flange, from the knee to the haunch's tip."""
        found = []
        for number, group in enumerate(self.group_of):
            reaches = [(End(number, end), reach) for end, reach in enumerate(self.haunches[number]) if reach]
            clear = sum(max(reach - float(steelwork.stubs[end].face[0]), 0.0) for end, reach in reaches)
            found.append(clear * _flange_area(sections[group]) * steelwork.frame.material.density)
        return found

    def rough_mass(self, group: int, spec: SectionSpec) -> float:
        """Of a group's members from joint to joint, with their haunches and without any plates."""
        frame, members = self.problem.structure, self.groups[group]
        volume = _area(spec) * sum(frame.members[n].structure.length for n in members)
        if spec.shape == "I":
            cutting = _flange_area(spec) + _cutting(spec) * _sizes(spec)["web_thickness"] / 2
            volume += cutting * sum(sum(self.haunches[n]) for n in members)
        return volume * frame.material.density


def _sizes(spec: SectionSpec) -> dict[str, float]:
    return {key: lowest(dimension.values[0]) for key, dimension in spec.dimensions.items()}


def _area(spec: SectionSpec) -> float:
    return float(SHAPES[spec.shape]({key: np.array(size) for key, size in _sizes(spec).items()}).area)


def _cutting(spec: SectionSpec) -> float:
    """The depth that a diagonal cut through the web leaves, clear of the other flange and its fillets."""
    size = _sizes(spec)
    return size["depth"] - size["flange_thickness"] - size.get("root_radius", 0.0)


def _flange_area(spec: SectionSpec) -> float:
    """Of one flange and its fillets, beside the web."""
    size = _sizes(spec)
    return (_area(spec) - size["depth"] * size["web_thickness"]) / 2 if spec.shape == "I" else 0.0


def _haunch_length(frame: Frame, end: End) -> float:
    """Zero unless this is a rafter at a knee. Its span is to the next column or support that way."""
    layout = layout_of(frame)
    knee, (along, _) = layout.knees.get(layout.joint(end)), layout.inward(end)
    if knee is None or all(end not in side for side in knee.sides) or abs(along) <= np.cos(KNEE):
        return 0.0
    length, here = frame.members[end.member].structure.length, frame.joints[knee.joint][0]
    upright = [joint for m in frame.members if abs(m.along[0]) <= np.cos(KNEE) for joint in m.joints]
    own = {joint for e in layout.ends[knee.joint] if e != end for joint in frame.members[e.member].joints}
    others = {*upright, *(support.joint for support in frame.supports)} - own
    reaches = [(frame.joints[joint][0] - here) / along for joint in others]
    span = min((reach for reach in reaches if reach > length / 2), default=length)
    return float(min(_OF_SPAN * span, _OF_MEMBER * length))
