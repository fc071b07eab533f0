"""Whether the joints and the members make one frame, in which members touch only at their joints."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from optitaper.model.structure import COINCIDENT
from optitaper.study.reading.fields import Table
from optitaper.study.reading.frames.joints import Coordinates
from optitaper.study.reading.frames.members import Draft
from optitaper.study.reading.numbers import printable, shown
from optitaper.units import Units

Joints = Mapping[str, Coordinates]
Fault = tuple[str, str]  # a key, and what is wrong there
_NEAR_MISS = 0.01  # of its member's length: a free end this close to another member was meant to meet it


def require_one_frame(top: Table, joints: Joints, drafts: Sequence[Draft], units: Units) -> None:
    """Only the first kind of fault is reported, since the later ones would follow from it."""
    near = COINCIDENT * max(draft.line.length for draft in drafts)
    kinds = (
        _loose(joints, drafts),
        _coincident(top, joints, near),
        _overlaps(joints, drafts, near),
        _crossings(joints, drafts),
        _apart(joints, drafts, units),
    )
    for key, fault in next(filter(None, map(list, kinds)), []):
        top.findings.refuse(key, fault)


def _loose(joints: Joints, drafts: Sequence[Draft]) -> Iterator[Fault]:
    used = {joint for draft in drafts for joint in draft.joints}
    for joint in joints:
        if joint not in used:
            fix = "remove it, or name it as a member's `from` or `to`"
            yield f"joints.{printable(joint)}", f"is loose, since no member starts or ends there; {fix}"


def _coincident(top: Table, joints: Joints, near: float) -> Iterator[Fault]:
    for (first, a), (second, b) in combinations(joints.items(), 2):
        if math.dist(a, b) <= near:
            fix = "keep one of the two for all the members there, with `hinges` on any that is pinned"
            key = f"joints.{printable(second)}" if "joints" in top else "portal"
            yield key, f"{shown(second)} is at the same place as {shown(first)}; {fix}"


def _overlaps(joints: Joints, drafts: Sequence[Draft], near: float) -> Iterator[Fault]:
    for first, second in combinations(drafts, 2):
        if set(first.joints) == set(second.joints):
            yield second.table.path, f"lies between the same joints as {shown(first.name)}; remove one"
    for draft in drafts:
        for joint, point in joints.items():
            if joint not in draft.joints and _gap(point, draft, joints) <= near:
                fault = f"runs through the joint {shown(joint)} without meeting the members there"
                yield draft.table.path, f"{fault}; cut it into two members at that joint"


def _crossings(joints: Joints, drafts: Sequence[Draft]) -> Iterator[Fault]:
    def parts(draft: Draft, other: Draft) -> bool:
        (x0, y0), (x1, y1) = (joints[joint] for joint in draft.joints)
        sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x, y in (joints[j] for j in other.joints)]
        return min(sides) < -1e-9 * draft.line.length**2 and max(sides) > 1e-9 * draft.line.length**2

    for first, second in combinations(drafts, 2):
        if parts(first, second) and parts(second, first):
            fix = "add a joint where they cross and cut both there, or correct their joints"
            yield second.table.path, f"crosses {shown(first.name)} without a joint; {fix}"


def _apart(joints: Joints, drafts: Sequence[Draft], units: Units) -> Iterator[Fault]:
    """Each piece but the largest, by the place at which it comes nearest to that one."""
    pieces: list[list[Draft]] = []
    for draft in drafts:
        met = [piece for piece in pieces if any(set(d.joints) & set(draft.joints) for d in piece)]
        pieces = [piece for piece in pieces if all(piece is not other for other in met)]
        pieces.append([*(d for piece in met for d in piece), draft])
    largest, *others = sorted(pieces, key=len, reverse=True)
    for piece in others:
        gap, path, joint, other = min(
            (_gap(joints[joint], other, joints), draft.table.path, joint, other.name)
            for near, far in ((piece, largest), (largest, piece))
            for draft in near
            for joint in draft.joints
            for other in far
        )
        distance = units.show(gap, "length")
        fault = f"does not meet {shown(other)}: its joint {shown(joint)} is {distance} from it"
        yield path, f"{fault}, and nothing else joins them; give the two a joint in common"


def warn_of_near_misses(joints: Joints, drafts: Sequence[Draft], free_ends: Sequence[str]) -> None:
    for draft in drafts:
        for joint in (joint for joint in draft.joints if joint in free_ends):
            gaps = ((_gap(joints[joint], d, joints), d.name) for d in drafts if d is not draft)
            gap, other = min(gaps, default=(math.inf, ""))
            if gap < _NEAR_MISS * draft.line.length:
                place = f"{draft.line.units.show(gap, 'dimension')} from {shown(other)}"
                fix = "if the two should meet, give them a joint in common"
                draft.table.warn("", f"has a free end at {shown(joint)}, only {place}; {fix}")


def _gap(point: Coordinates, draft: Draft, joints: Joints) -> float:
    """The distance from a point to a member."""
    (x, y), cos, sin = joints[draft.joints[0]], math.cos(draft.inclination), math.sin(draft.inclination)
    along = min(max((point[0] - x) * cos + (point[1] - y) * sin, 0.0), draft.line.length)
    return math.dist(point, (x + along * cos, y + along * sin))
