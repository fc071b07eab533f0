"""Tables for the fabricator and the designer of the connections: stiffeners, plates, reactions and braces."""

import math
from collections.abc import Callable

import numpy as np

from optitaper.report.geometry import pairs, segment_volumes
from optitaper.report.page.table import Failing, PageTable, Writer, table
from optitaper.report.plates import NoPlatesError, Plate, by_mark, plates_of, stiffener_plates
from optitaper.report.subject import Subject
from optitaper.report.text import placing
from optitaper.results.details import REACTION_KINDS, brace_kinds
from optitaper.results.frame import AnyDesign


def reactions(subject: Subject, write: Writer) -> PageTable | None:
    """A cell is empty where the support does not hold that motion."""
    motions = {"vertical": "vertical", "axial": "axial", "moment": "rotation"}
    held = {
        key: {support.at for support in subject.structure.holds(motion)} for key, motion in motions.items()
    }
    rows = (
        (
            *(r.combination, write.bare(r.at, "length")),
            *(
                write.bare(getattr(r, k) if r.at in held[k] else None, kind)
                for k, kind in REACTION_KINDS.items()
            ),
            placing(r.placing, write.units),
        )
        for r in subject.design.reactions
    )
    names = ("Transverse, up", "Axial, toward the end", "Moment, anticlockwise")
    titles = map(write.title, names, REACTION_KINDS.values())
    return table(("Combination", write.title("At", "length"), *titles, "Extreme placing"), rows)


def braces(design: AnyDesign, write: Writer) -> PageTable | None:
    """Braces of which the same is asked share a row."""
    alike: dict[tuple[str, ...], list[str]] = {}
    for b in design.braces:
        strength, stiffness = brace_kinds(b.kind, b.start, b.end)
        cells: tuple[str, ...] = (
            b.member or "",
            *(
                f"{'continuous ' * (b.end > b.start)}{b.kind}" + (f", {b.flange} flange" if b.flange else ""),
                f"{b.check} {b.clause}",
                write(b.strength, strength),
            ),
            Failing("unattainable") if b.stiffness is None else write(b.stiffness, stiffness),
            "taken as rigid" if b.provided is None else write(b.provided, stiffness),
        )
        if b.member:  # a frame's table is long, so its rows are kept to one line
            cells = (*(cell.replace(" ", "\N{NO-BREAK SPACE}", 2) for cell in cells[:3]), *cells[3:])
        alike.setdefault(cells, []).append(write.extent(b.start, b.end))
    titles = ("Brace", "Clause", ">Strength needed", ">Stiffness needed", ">Stiffness given")
    at = write.title("At", "length").removeprefix(">")
    return table(
        ("Member", at, *titles),
        ((cells[0], ", ".join(places), *cells[1:]) for cells, places in alike.items()),
    )


def plates(subject: Subject, write: Writer) -> tuple[PageTable | None, str]:
    """The plate list and a note on it. A member that is not cut from plate is listed by segments."""
    design, density = subject.design, subject.structure.material.density
    try:
        cut = plates_of(design, subject.structure.straight)
    except NoPlatesError:
        cut = stiffener_plates(design)
    written = mass_writer(design.mass, write)

    def mass(volume: float) -> str:
        return written(density * volume)

    rows: list[tuple[str, ...]] = []
    notes = []
    if all(plate.part == "stiffener" for plate in cut):
        segments = zip(pairs(np.array(design.stations)), segment_volumes(design), strict=True)
        rows = [("", design._spec.label, write.extent(*x), *[""] * 4, mass(v), "") for x, v in segments]
        notes.append("This member is not cut from flat plate of even thickness, so its segments are listed.")
    total, as_cut = mass(design.mass / density), mass(_cut_volume(cut))
    slopes = not rows and total != as_cut
    for same in by_mark(cut):
        number = str(len(same)) if design.stiffeners else ""
        masses = (mass(sum(plate.volume for plate in same)), mass(_cut_volume(same)) * slopes)
        rows.append((*described(same, write), number, *masses))
    if cut:
        notes.append("Plates are at their true size, with no allowance for cutting or welds.")
    if design.stiffeners:
        notes.append(
            "A stiffener is a plain rectangle, with no corner clips or bevels. A row's mass is of all its "
            "plates."
        )
    if slopes:
        notes.append(
            "The masses add up to the design's, but for rounding. A sloping plate is longer than its "
            "segment, so as cut it weighs a little more."
        )
    titles = (
        *("Mark", "Part", write.title("Position", "length").removeprefix(">")),
        *(write.title(name, "dimension") for name in ("Thickness", "Length", "Width at stations")),
        *(">Number", write.title("Mass", "mass"), write.title("As cut", "mass")),
    )
    listed = table(titles, rows, ("", "Total", *[""] * 5, total, as_cut))
    return listed, " ".join(notes)


def mass_writer(total: float, write: Writer) -> Callable[[float], str]:
    """Every mass has the decimals of the total, so that a column can be added by eye."""
    size = write.units.size("mass")
    decimals = max(0, 4 - math.floor(math.log10(total / size)))
    return lambda mass: f"{mass / size:.{decimals}f}"


def _cut_volume(cut: list[Plate]) -> float:
    return sum(plate.area * plate.thickness for plate in cut)


def described(same: list[Plate], write: Writer) -> tuple[str, ...]:
    plate = same[0]
    widths = [write.bare(width, "dimension") for width in plate.widths]
    return (
        *(plate.mark, plate.part.replace(" ", "\N{NO-BREAK SPACE}")),
        ", ".join(dict.fromkeys(write.extent(p.start, p.end) for p in same)),
        *(write.bare(plate.thickness, "dimension"), write.bare(plate.length, "dimension", 5)),
        " / ".join(widths if len(set(widths)) > 1 else widths[:1]),
    )
