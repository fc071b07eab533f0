"""Tables of a frame's members and joints, their weights and plates, and its reactions."""

from collections.abc import Mapping

import numpy as np

from optitaper.model.frames.frame import IN_PLANE
from optitaper.report import text
from optitaper.report.frames.plates import Piece
from optitaper.report.frames.shape import Shape
from optitaper.report.page import outcome
from optitaper.report.page.details import described, mass_writer
from optitaper.report.page.table import Failing, PageTable, Writer, stacked, table
from optitaper.report.plates import by_mark
from optitaper.report.twins import twins
from optitaper.results.frame import FrameDesign

_REACTIONS = (("X", "force"), ("Y", "force"), ("M", "moment"))
_MOST_ACROSS = 9  # columns of reactions: with more, each support has its own rows
_MOST_MEMBERS = 8  # in the columns of one table


def stations(design: FrameDesign, write: Writer, properties: bool = True) -> PageTable | None:
    same = twins(design)
    own = {m.name: outcome.stations(m, write, properties) for m in design.members if m.name not in same}
    return stacked("Member", own)


def joints(shape: Shape, write: Writer) -> PageTable | None:
    steel, held = {panel.joint: panel for panel in shape.design.panels}, shape.design.held_joints

    def row(joint: str, point: complex) -> tuple[str, ...]:
        own, low = steel.get(joint), shape.headroom.get(joint)
        return (
            *(joint, write.bare(point.real, "length", 5), write.bare(point.imag, "length", 5)),
            "" if own is None else "knee panel" if own.kind == "knee" else "plate",
            write.bare(own.thickness if own else None, "dimension"),
            write.bare(None if low is None else low.imag - shape.frame.base, "length"),
            "sideways and against twist" * (joint in held),
        )

    titles = (
        *("Joint", write.title("X", "length"), write.title("Y", "length"), "Steel"),
        *(
            write.title("Thickness", "dimension"),
            write.title("Clear height", "length"),
            "The building must hold it",
        ),
    )
    return table(titles, (row(*joint) for joint in shape.joints.items()))


def by_member(design: FrameDesign, write: Writer) -> PageTable | None:
    """Each clause of a code in each member, under the combination that utilises it most."""
    found: dict[tuple[str, str], dict[str | None, float]] = {}
    for result in design.checks:
        for k in result.clauses:
            own = found.setdefault((k.clause, k.title), {})
            own[k.member] = max(own.get(k.member, 0.0), np.inf if k.utilisation is None else k.utilisation)

    def shown(value: float | None) -> str:
        written = "" if value is None else "no equilibrium" if np.isinf(value) else text.utilisation(value)
        return Failing(written) if value and value > 1 else written

    names = [member.name for member in design.members]
    if len(names) > _MOST_MEMBERS:
        worst = {
            name: max(found, key=lambda rule: found[rule].get(name, -1.0), default=("", "")) for name in names
        }
        rows = (
            (name, *rule, shown(found[rule][name]))
            for name, rule in worst.items()
            if name in found.get(rule, ())
        )
        return table(("Member", "Clause", "Rule that is most utilised", ">Utilisation"), rows)
    cells = ((*rule, *(shown(own.get(name)) for name in names)) for rule, own in found.items())
    return table(("Clause", "Rule", *(f">{name}" for name in names)), cells)


def reactions(
    shape: Shape, first: str, found: Mapping[tuple[str, str], tuple[float, float, float]], write: Writer
) -> PageTable | None:
    """`found` is by case or combination, and joint. A motion that a support does not hold has no value."""
    frame = shape.frame
    held = [
        (j, n) for j in frame.joints for n, motion in enumerate(IN_PLANE) if motion in frame.support_at(j)
    ]

    def cell(name: str, joint: str, n: int) -> str:
        return write.bare(found[name, joint][n], _REACTIONS[n][1]) if (joint, n) in held else ""

    if len(held) > _MOST_ACROSS:
        rows = ((name, joint, *(cell(name, joint, n) for n in range(3))) for name, joint in found)
        return table((first, "Joint", *(write.title(*each) for each in _REACTIONS)), rows)
    titles = (write.title(f"{joint}: {_REACTIONS[n][0]}", _REACTIONS[n][1]) for joint, n in held)
    names = dict.fromkeys(name for name, _ in found)
    return table((first, *titles), ((name, *(cell(name, *hold) for hold in held)) for name in names))


def weights(shape: Shape, pieces: list[Piece], write: Writer) -> PageTable | None:
    design, density = shape.design, shape.frame.material.density
    mass, kinds = mass_writer(design.mass, write), ("flange", "web", "stiffener")
    names = [f"{'knee' if p.kind == 'knee' else 'plate'} at {p.joint}" for p in design.panels]

    def parts(piece: Piece) -> list[float]:
        own = [density * sum(p.volume for p in piece.plates if p.part.endswith(kind)) for kind in kinds]
        return [*own, piece.mass - sum(own), piece.mass]

    def cells(masses: list[float]) -> tuple[str, ...]:
        return (
            *(mass(m) if m > 1e-9 * design.mass else "" for m in masses),
            text.percent(masses[-1] / design.mass),
        )

    each = list(map(parts, pieces))
    rows = (
        (name, *cells(own))
        for name, own in zip([*(m.name for m in design.members), *names], each, strict=True)
    )
    titles = (write.title(name, "mass") for name in ("Flanges", "Webs", "Stiffeners", "Other steel", "Mass"))
    return table(("Part", *titles, ">Share"), rows, ("Total", *cells(np.sum(each, axis=0).tolist())))


def plates(shape: Shape, pieces: list[Piece], write: Writer) -> PageTable | None:
    """What is not cut from plate has one row, so that the masses add up to the frame's."""
    design, density = shape.design, shape.frame.material.density
    mass, rows = mass_writer(design.mass, write), list[tuple[str, ...]]()
    for number, piece in enumerate(pieces):
        member = design.members[number] if number < len(design.members) else None
        if piece.uncut:
            what = (member._spec.label, write.extent(*member.clear)) if member else ("mitre", "")
            rest = piece.mass - density * sum(plate.volume for plate in piece.plates)
            rows.append((piece.name, "", *what, "", "", "", "1", mass(rest)))
        for same in by_mark(piece.plates):
            mark, part, position, *sizes = described(same, write)
            weight = mass(density * sum(plate.volume for plate in same))
            name = "" if rows and (piece.uncut or same[0] is not piece.plates[0]) else piece.name
            rows.append(
                (
                    name,
                    mark.replace("-", "\N{NON-BREAKING HYPHEN}"),
                    part,
                    position if member else "",
                    *sizes,
                    str(len(same)),
                    weight,
                )
            )
    titles = (
        *("In", "Mark", "Part", write.title("Position", "length").removeprefix(">")),
        *(write.title(name, "dimension") for name in ("Thickness", "Length", "Width at stations")),
        *(">Number", write.title("Mass", "mass")),
    )
    return table(titles, rows, ("Total", *[""] * 7, mass(design.mass)))
