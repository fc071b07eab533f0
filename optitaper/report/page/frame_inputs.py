"""Tables of what a frame's study gave, as the program understood it."""

from optitaper.model.frames.frame import IN_PLANE, OUT_OF_PLANE, Frame
from optitaper.report.page import inputs
from optitaper.report.page.table import PageTable, Writer, stacked, table
from optitaper.report.subject import FrameSubject


def input_tables(subject: FrameSubject, write: Writer) -> dict[str, PageTable | None]:
    frame = subject.shape.frame
    structures = {member.name: member.structure for member in frame.members}
    steel = inputs.material_columns(frame.material, write)
    return {
        "Material": table(list(steel), [list(steel.values())]),
        "Members": _members(frame, write),
        "Supports": _supports(frame, write),
        "Braces": stacked("Member", {name: inputs.braces(s, write) for name, s in structures.items()}),
        "Loads on members, in their own axes and before combination factors": stacked(
            "Member", {name: inputs.loads(s, write) for name, s in structures.items()}
        ),
        "Loads on joints, before combination factors": _joint_loads(frame, write),
        "Combinations": inputs.combinations(frame.members[0].structure, write),
        "Checks and their options": inputs.options(subject),
    }


def _members(frame: Frame, write: Writer) -> PageTable | None:
    rows = (
        (
            *(m.name, *m.joints, write.bare(m.structure.length, "length", 6)),
            *(write.bare(m.structure.inclination, "angle"), inputs.STRAIGHT[m.structure.straight]),
            " and ".join(end for end, hinged in zip(("start", "end"), m.hinges, strict=True) if hinged),
        )
        for m in frame.members
    )
    titles = (
        write.title("Length", "length"),
        write.title("Inclination", "angle"),
        "Straight line",
        "Hinged at",
    )
    return table(("Member", "From", "To", *titles), rows)


def _supports(frame: Frame, write: Writer) -> PageTable | None:
    motions = (*IN_PLANE, *OUT_OF_PLANE)
    rows = (
        (s.joint, *(inputs.stiffness(s.stiffness.get(m, 0.0), m, write) for m in motions))
        for s in frame.supports
    )
    return table(("Joint", *(motion.replace("_", " ").capitalize() for motion in motions)), rows)


def _joint_loads(frame: Frame, write: Writer) -> PageTable | None:
    kinds = ("force", "force", "moment")
    rows = (
        (
            *(load.joint, load.name or "", load.case or ""),
            *(write.bare(value or None, kind) for value, kind in zip(load.force, kinds, strict=True)),
            "does not apply: constant" * load.constant,
        )
        for load in frame.loads
    )
    titles = map(write.title, ("To the right", "Up", "Anticlockwise"), kinds)
    return table(("Joint", "Name", "Case", *titles, "Load factor"), rows)
