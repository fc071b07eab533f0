"""From a frame study's tables to the problem that it poses."""

from collections.abc import Mapping, Sequence

from optitaper.assess.frame_problem import FrameProblem
from optitaper.model.frames.frame import Frame, FrameMember
from optitaper.model.structure import Structure
from optitaper.study.reading.checks import read_checks, read_limits
from optitaper.study.reading.fields import Table
from optitaper.study.reading.frames.joints import PORTAL_JOINTS, Coordinates, read_joints
from optitaper.study.reading.frames.loads import FrameLoads, read_frame_loads
from optitaper.study.reading.frames.meetings import require_one_frame
from optitaper.study.reading.frames.members import Draft, read_members
from optitaper.study.reading.frames.names import read_names
from optitaper.study.reading.frames.plates import read_panels, stiffened_parts
from optitaper.study.reading.frames.restraints import read_joint_supports, read_member_braces
from optitaper.study.reading.frames.soundness import require_sound, without_lone_checks
from optitaper.study.reading.loads import read_combinations
from optitaper.study.reading.material import read_material
from optitaper.study.reading.problem import FRAME_ONLY, TOP_KEYS, read_settings
from optitaper.study.reading.shop import read_shop
from optitaper.units import Units

FRAME_KEYS = (*(key for key in TOP_KEYS if key != "section"), *FRAME_ONLY)


def is_frame(data: Mapping[str, object]) -> bool:
    member = data.get("member")
    placed = "joints" in data or "portal" in data
    return isinstance(member, list) or (placed and not (isinstance(member, dict) and "length" in member))


def read_frame_problem(top: Table) -> FrameProblem:
    """The result holds stand-ins unless `top.findings` has no problems."""
    findings = top.findings
    top.allow(*FRAME_KEYS, elsewhere={"section": "in a frame, each [[member]] has its own `section`"})
    units = Units(top.keyword("units", ("metric", "us"), "metric"))
    settings, checks = read_settings(top), read_checks(without_lone_checks(top))
    if settings.objective == "efficiency":
        top.refuse("search.objective", '"efficiency" is defined for a lone member only; use "mass"')
    limits = read_limits(top.table("limits"))
    faults = len(findings.problems)
    joints = read_joints(top)
    drafts = read_members(top, joints, units)
    if drafts and len(findings.problems) == faults:
        spare = set(PORTAL_JOINTS if "portal" in top else ()).difference(*(d.joints for d in drafts))
        joints = {name: point for name, point in joints.items() if name not in spare}
        require_one_frame(top, joints, drafts, units)
    frame, loads = _read_frame(top, joints, drafts)
    parts = stiffened_parts(top, frame, drafts, checks)
    panels = read_panels(top, frame, parts)
    shop = read_shop(top, settings, units)
    problem = FrameProblem(
        frame, tuple(parts), checks, panels, limits=limits, units=units, settings=settings, shop=shop
    )
    if not findings.problems:
        require_sound(top, problem, drafts, loads)
    return problem


def _read_frame(
    top: Table, joints: dict[str, Coordinates], drafts: Sequence[Draft]
) -> tuple[Frame, FrameLoads]:
    material = read_material(top.table("material"))
    supports, braces = read_joint_supports(top, joints), read_member_braces(top, drafts)
    loads = read_frame_loads(top, drafts, joints)
    combinations = read_combinations(top, loads.entries)
    analysis = top.table("analysis")
    analysis.allow("shear_deformation", "unbraced_joints")
    shear_deformation = analysis.flag("shear_deformation")
    listed = analysis.data.get("unbraced_joints", []) != []
    unbraced = read_names(analysis, "unbraced_joints", joints, "joint") if listed else []
    members = []
    for draft, entries, own_braces in zip(drafts, loads.on_members, braces, strict=True):
        structure = Structure(
            length=draft.line.length,
            material=material,
            supports=(),
            loads=tuple(load for _, each in entries for load in each),
            braces=own_braces,
            combinations=combinations,
            straight=draft.straight,
            inclination=draft.inclination,
            shear_deformation=shear_deformation,
            in_frame=True,
        )
        members.append(FrameMember(draft.name, draft.joints, structure, draft.hinges))
    on_joints = tuple(load for _, each in loads.on_joints for load in each)
    return Frame(joints, tuple(members), supports, on_joints, frozenset(unbraced)), loads
