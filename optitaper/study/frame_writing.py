"""The tables of a frame's study, with a design in place of their free values."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from optitaper.assess.built import as_built
from optitaper.assess.frame_problem import FrameCandidate, FramePart, FrameProblem
from optitaper.model.specification import Value, lowest
from optitaper.results.frame import FrameDesign, NamedMember
from optitaper.study.brace_writing import brace_tables
from optitaper.study.reading.fields import as_list
from optitaper.study.reading.frames.members import taken
from optitaper.study.spelling import quantity, section_table, stations_key, stiffener_tables
from optitaper.study.study import Study
from optitaper.units import Units

_FIRST = ("material", "portal", "joints", "member", "panel", "support", "brace", "stiffener")
_LEFT_OUT = ("format", "name", "units", "search", "compare", "pareto", "sweep")


def frame_tables(study: Study, design: FrameDesign, checks: Mapping[str, Any]) -> dict[str, Any]:
    problem, units = study.problem, study.problem.units
    assert isinstance(problem, FrameProblem)
    members, built = [], as_built(problem, [member._spec for member in design.members]).structure
    for given, member, part, placed in zip(
        as_list(study.data["member"]), design.members, problem.parts, problem.structure.members, strict=True
    ):
        if part.like is not None and _follows(member, design.members[part.like], end_for_end=part.mirrored):
            members.append(given)
            continue
        kept = {key: value for key, value in given.items() if key in ("name", "from", "to", "hinges")}
        shape = {**stations_key(member, units), "section": section_table(member, units)}
        members.append({**kept, "straight": placed.structure.straight, **shape})
    tables = {
        **dict.fromkeys(key for key in _FIRST if key in study.data or key == "panel"),
        **{key: table for key, table in study.data.items() if key not in _LEFT_OUT},
        "member": members,
        "panel": _panels(problem, design),
        "stiffener": _stiffeners(design, units),
        "brace": brace_tables(study, {m.name: m.structure for m in built.members}),
        "checks": checks,
        **{name: study.data.get(name, {}) for name in problem.shop.rates},
    }
    return {key: table for key, table in tables.items() if table != []}


def _follows(member: NamedMember, leader: NamedMember, *, end_for_end: bool) -> bool:
    """Whether `like` or `mirror` gives this very member."""

    def same(first: Sequence[Value], second: Sequence[Value]) -> bool:
        pairs = zip(map(lowest, first), map(lowest, second), strict=False)
        return len(first) == len(second) and all(math.isclose(a, b, rel_tol=1e-11) for a, b in pairs)

    part = taken(FramePart(leader.stations, leader._spec), member.stations[-1], end_for_end=end_for_end)
    own, other = member._spec.dimensions, part.section.dimensions
    return (
        (member._spec.shape, set(own)) == (part.section.shape, set(other))
        and same(member.stations, part.stations)
        and all(own[key].form == d.form and same(own[key].values, d.values) for key, d in other.items())
    )


def _panels(problem: FrameProblem, design: FrameDesign) -> list[dict[str, Any]]:
    """Those that are not simply the thickest web."""
    joints, candidate = dict[str, list[str]](), FrameCandidate.of(problem.structure, design)
    for joint, thickness in candidate.panels.items():
        if not math.isclose(thickness, candidate.members.webs(joint).max(), rel_tol=1e-11):
            joints.setdefault(quantity(thickness, "dimension", problem.units), []).append(joint)
    return [{"joint": _one_or_list(names), "thickness": thickness} for thickness, names in joints.items()]


def _stiffeners(design: FrameDesign, units: Units) -> list[dict[str, Any]]:
    """Members with the same plates at the same positions share a table."""
    tables: dict[str, tuple[list[str], dict[str, Any]]] = {}
    for member in design.members:
        for table in stiffener_tables(member, units):
            tables.setdefault(repr(table), ([], table))[0].append(member.name)
    return [{"member": _one_or_list(names), **table} for names, table in tables.values()]


def _one_or_list(names: list[str]) -> str | list[str]:
    return names if len(names) > 1 else names[0]
