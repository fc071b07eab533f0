"""A frame's [[stiffener]] and [[panel]] tables."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from optitaper.assess.frame_problem import FramePart, PanelSpec
from optitaper.checks.protocol import Check
from optitaper.model.frames.frame import Frame
from optitaper.model.frames.layout import End, layout_of
from optitaper.model.specification import Free, SectionSpec, Value, highest, lowest
from optitaper.study.reading import sizes
from optitaper.study.reading.fields import Table
from optitaper.study.reading.frames.members import Draft
from optitaper.study.reading.frames.names import read_names
from optitaper.study.reading.frames.shares import Share, for_each_member, with_members
from optitaper.study.reading.numbers import shown
from optitaper.study.reading.sections import parse_dimension
from optitaper.study.reading.slips import THICKEST, THINNEST
from optitaper.study.reading.stiffener_places import named_places
from optitaper.study.reading.stiffeners import with_stiffeners
from optitaper.study.reading.values import read_value

_IDLE_ON_SOME = re.compile(r'\.at: on ".*" adds no stiffener: ')


def stiffened_parts(
    top: Table, frame: Frame, drafts: Sequence[Draft], checks: Sequence[Check]
) -> list[FramePart]:
    """Each member's part with its stiffeners, if the rest of the study is sound."""
    count = 0

    def read(share: Share, number: int) -> FramePart | None:
        nonlocal count
        if count > sizes.STIFFENERS:
            return None
        draft, structure = drafts[number], frame.members[number].structure
        part, named = draft.part, named_places(structure)
        if not top.findings.problems:
            named |= _named_ends(frame, number)
        if part and part.section.shape != "I":
            for table in share.own:
                table.refuse("member", f"{shown(draft.name)} is no I-section, so it takes none; remove it")
        stations, sections = (part.stations, {"": part.section}) if part else ((), {})
        sections = with_stiffeners(share, draft.line, structure, stations, sections, checks, named)
        count += max(len(share.own), sum(len(spec.stiffeners) for spec in sections.values()))
        if count > sizes.STIFFENERS:
            top.refuse("stiffener", f"there are more than the limit of {sizes.STIFFENERS}; use fewer")
        return part and replace(part, section=_on_stations(sections[""], stations))

    named = [with_members(table, drafts) for table in top.tables("stiffener", sizes.STIFFENERS)]
    parts = [part for part in for_each_member(top, named, drafts, read) if part]
    # A keyword that finds a place on some of a table's members need not find one on all.
    top.findings.warnings[:] = [w for w in top.findings.warnings if not _IDLE_ON_SOME.search(w)]
    return parts


def _on_stations(spec: SectionSpec, stations: Sequence[Value]) -> SectionSpec:
    """A mirrored station and the same position as typed differ by rounding."""
    fixed = [x for x in stations if not isinstance(x, Free)]

    def place(at: float | None) -> float | None:
        return at and next((x for x in fixed if math.isclose(x, at, rel_tol=1e-9)), at)

    return replace(spec, stiffeners=tuple(replace(s, at=place(s.at)) for s in spec.stiffeners))


def _named_ends(frame: Frame, number: int) -> dict[str, list[float]]:
    member, layout = frame.members[number], layout_of(frame)
    ends = list(zip((0.0, member.structure.length), member.joints, strict=True))
    return {
        "supports": [x for x, joint in ends if frame.support_at(joint)],
        "free_ends": [x for x, joint in ends if not frame.support_at(joint) and len(layout.ends[joint]) == 1],
        "joint_plates": [
            x
            for side, (x, joint) in enumerate(ends)
            if joint in layout.angled and End(number, side) in layout.rigid(joint)
        ],
    }


def read_panels(top: Table, frame: Frame, parts: Sequence[FramePart]) -> tuple[PanelSpec, ...]:
    found, paths = [], dict[str, str]()
    for table in top.tables("panel", sizes.JOINTS):
        table.allow("joint", "thickness", "name")
        table.name()
        joints = read_names(table, "joint", frame.joints, "joint")
        for joint in joints:
            if paths.setdefault(joint, table.path) != table.path:
                table.refuse("joint", f"{paths[joint]} is also at {shown(joint)}; remove one")
        if "thickness" in table:
            given = read_value(table.data["thickness"], table.key("thickness"), top.findings, parse_dimension)
        else:
            table.missing("thickness", 'add thickness = "10 mm", or a range for the search')
            given = math.nan
        if highest(given) < THINNEST or lowest(given) > THICKEST:
            size = "small" if highest(given) < THINNEST else "large"
            table.warn("thickness", f"is unusually {size}; check its unit")
        found.append(PanelSpec(tuple(joints), given, table.path))
    if not top.findings.problems:
        for joint, path in paths.items():
            if fault := _why_no_panel(frame, parts, joint):
                top.findings.refuse(f"{path}.joint", f"{shown(joint)} {fault}; remove it from here")
    return tuple(found)


def _why_no_panel(frame: Frame, parts: Sequence[FramePart], joint: str) -> str | None:
    if (knee := layout_of(frame).knees.get(joint)) is None:
        return "is no knee, since no two members meet there rigidly and turn by over 45°"
    ends: list[End] = [end for side in knee.sides for end in side]
    if other := [frame.members[end.member].name for end in ends if parts[end.member].section.shape != "I"]:
        return f"has no web panel, since {shown(other[0])} is not an I-section"
    return None
