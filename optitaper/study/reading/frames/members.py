"""The [[member]] tables."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from optitaper.assess.frame_problem import FramePart
from optitaper.model import slopes
from optitaper.model.specification import Dimension, Free, SectionSpec, Value, highest, lowest
from optitaper.model.structure import COINCIDENT
from optitaper.study.reading import geometry, sizes
from optitaper.study.reading.fields import Table, as_list, parse_keyword
from optitaper.study.reading.frames.joints import Coordinates
from optitaper.study.reading.frames.names import parse_known
from optitaper.study.reading.numbers import shown
from optitaper.study.reading.positions import Line
from optitaper.study.reading.quantities import split_quantity
from optitaper.study.reading.sections import read_section
from optitaper.study.reading.slopes import read_slopes
from optitaper.study.reading.stations import mirrored, read_stations
from optitaper.units import Units

_SHARED_KEYS = ("section", "stations", "straight", "slopes")  # what `like` and `mirror` take
MEMBER_KEYS = ("name", "from", "to", "hinges", "like", "mirror", *_SHARED_KEYS)
_OF_A_LONE_MEMBER = {
    "length": "in a frame it follows from the joints `from` and `to`, so remove it",
    "inclination": "in a frame it follows from the joints `from` and `to`, so remove it",
    "symmetric": "in a frame, cut the member in two at a joint and give one half `mirror`",
}
_SHORTEST = 1e-4


@dataclass(frozen=True)
class Draft:
    """A member as far as its own table tells. `part` is None, and the length NaN, where they are unknown."""

    table: Table
    name: str
    joints: tuple[str, str]
    line: Line
    inclination: float
    hinges: tuple[bool, bool]
    straight: str = "centre"
    part: FramePart | None = None


def read_members(top: Table, joints: Mapping[str, Coordinates], units: Units) -> list[Draft]:
    if top.data.get("member", []) == []:
        top.missing("member", "add a [[member]] table with `name`, `from`, `to` and `section`")
    drafts = [_read_member(table, joints, units) for table in top.tables("member", sizes.MEMBERS)]
    return [_following(draft, drafts) if _link(draft.table) else draft for draft in drafts]


def _link(table: Table) -> str | None:
    return next((key for key in ("like", "mirror") if key in table), None)


def _read_member(table: Table, joints: Mapping[str, Coordinates], units: Units) -> Draft:
    table.allow(*MEMBER_KEYS, elsewhere=_OF_A_LONE_MEMBER)
    if "name" not in table:
        table.missing("name", 'add one, such as name = "left rafter"')
    parse = partial(parse_known, known=joints, noun="joint")
    start, end = (table.required(k, parse, "", "a joint's name") if joints else "" for k in ("from", "to"))
    (x0, y0), (x1, y1) = (joints.get(joint, (math.nan, math.nan)) for joint in (start, end))
    length = math.hypot(x1 - x0, y1 - y0)
    if length < _SHORTEST:
        fault = "is also its `from`" if start == end else f"is at the same place as {shown(start)}"
        table.refuse("to", f"{shown(end)} {fault}, so the member has no length; name another joint")
        length = math.nan
    hinged = table.optional("hinges", _parse_hinges, list[str]())
    inclination = math.atan2(y1 - y0, x1 - x0) if length > 0 else 1.0  # a slope that takes every direction
    hinges = ("start" in hinged, "end" in hinged)
    draft = Draft(table, table.name() or "", (start, end), Line(length, units), inclination, hinges)
    if _link(table):
        return draft
    straight = table.keyword("straight", ("centre", "top", "bottom"), "centre")
    return replace(draft, straight=straight, part=_read_part(table, draft.line))


def _parse_hinges(value: object) -> list[str]:
    return [parse_keyword(end, ("start", "end")) for end in as_list(value)]


def _read_part(table: Table, line: Line) -> FramePart | None:
    faults = len(table.findings.problems)
    stations = read_stations(table, line)
    if "section" not in table:
        table.missing("section", 'add section = { shape = "I", ... }, or like = another member\'s name')
        return None
    if isinstance(table.data["section"], list):
        table.refuse("section", "sections cannot compete in a frame; give each member one")
        return None
    spec = read_section(table.table("section"), len(stations))
    if spec is None or len(table.findings.problems) > faults or not line.length > 0:
        return None
    for key, fault in geometry.misfits(spec, stations, line.units):
        table.refuse(f"section.{key}", fault)
    return FramePart(stations, spec, slopes=read_slopes(table, len(stations), [spec]))


def _following(draft: Draft, drafts: Sequence[Draft]) -> Draft:
    """A member with the section of the one that it is like, and its stations at the same shares."""
    table, key, names = draft.table, _link(draft.table) or "", [other.name for other in drafts]
    for other in ("mirror", *_SHARED_KEYS):
        if other != key and other in table:
            table.refuse(other, f"cannot go with `{key}`, which takes it from another member; remove one")
            table.findings.unknown_keys[table.key(other)] = f"this member has `{key}`, so change the other"
    parse = partial(parse_known, known=names, noun="member")
    if not all(names) or (name := table.optional(key, parse, None)) is None:
        return draft
    leader = drafts[names.index(name)]
    if leader is draft:
        table.refuse(key, "names the member itself; name another, or give this one a `section`")
    elif link := _link(leader.table):
        fault = f"{shown(name)} has `{link}` itself"
        table.refuse(key, f"{fault}; name the member that has the `section`, with `like` or `mirror`")
    if leader.part is None or not draft.line.length > 0:
        return draft
    part = taken(leader.part, draft.line.length, end_for_end=key == "mirror")
    if abs(draft.line.length / leader.line.length - 1) > COINCIDENT and _has_lengths(leader.table):
        other, own = (draft.line.show(each.line.length) for each in (leader, draft))
        lengths = f"{shown(name)} is {other} long and this member {own}"
        table.warn(key, f"{lengths}, so its stations are taken as shares of the length")
    return replace(draft, straight=leader.straight, part=replace(part, like=names.index(name)))


def taken(part: FramePart, length: float, *, end_for_end: bool) -> FramePart:
    """Another member's stations and section, on a member of this length."""
    inner = [_scaled(x, length / highest(part.stations[-1])) for x in part.stations[1:-1]]
    if not end_for_end:
        return FramePart((0.0, *inner, length), part.section, slopes=part.slopes)
    inner = [mirrored(x, length) for x in reversed(inner)]
    return FramePart(
        (0.0, *inner, length), _turned(part.section), mirrored=True, slopes=slopes.end_for_end(part.slopes)
    )


def _has_lengths(table: Table) -> bool:
    """Whether any inner station is given as a length, and not as a share."""
    inner = table.data.get("stations", [])[1:-1]
    given = (v for x in inner for each in (x.values() if isinstance(x, dict) else [x]) for v in as_list(each))
    return any((split := split_quantity(value)) and split[1] != "%" for value in given)


def _scaled(value: Value, scale: float) -> Value:
    if not isinstance(value, Free):
        return value * scale
    choices = value.choices and tuple(x * scale for x in value.choices)
    return Free(value.low * scale, value.high * scale, choices, value.step and value.step * scale)


def _turned(spec: SectionSpec) -> SectionSpec:
    def turned(dimension: Dimension) -> Dimension:
        if dimension.form != "ratio":
            return replace(dimension, values=dimension.values[::-1])
        end, ratio = dimension.values
        if not isinstance(ratio, Free):
            return replace(dimension, values=(_scaled(end, ratio), 1 / ratio))
        start = Free(lowest(end) * ratio.low, highest(end) * ratio.high)
        return replace(dimension, values=(start, Free(1 / ratio.high, 1 / ratio.low)))

    return replace(spec, dimensions={key: turned(d) for key, d in spec.dimensions.items()})
