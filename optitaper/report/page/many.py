"""The parts of the page about many designs: the points of a front, and the rows of a sweep."""

import re
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from optitaper.report import text
from optitaper.report.figures.charts import front_places
from optitaper.report.figures.style import number
from optitaper.report.page import frame, outcome, prices
from optitaper.report.page.sketches import Sketch, sketches
from optitaper.report.page.table import Failing, PageTable, Writer, table
from optitaper.report.prices import price_cells
from optitaper.report.savings import front_saving
from optitaper.report.subject import AnySubject
from optitaper.results.frame import AnyDesign, FrameDesign
from optitaper.results.run import Row, SweepRows
from optitaper.results.tables import governed_by, members_of, section_label

MOST_ROWS = 200  # of a sweep's table


@dataclass(frozen=True)
class Marker:
    name: str
    summary: str
    place: tuple[float, float]  # per cent from the chart's top left
    design: AnyDesign
    governs: str
    saving: float | None  # against the uniform point of the same capacity
    sketch: Sketch
    sizes: PageTable | None
    warnings: list[str]
    file: str
    study: str


def front_points(subject: AnySubject, figure: Figure | None, write: Writer) -> list[Marker]:
    if figure is None or (front := subject.run.front) is None:
        return []
    named = [(family, n, d) for family, designs in front.families.items() for n, d in enumerate(designs, 1)]
    drawings = sketches(subject, [design for _, _, design in named])
    places = front_places(figure, sum(map(bool, front.families.values())))
    stem = re.sub(r"[^\w-]+", "-", subject.run.name)[:50].strip("-") or "design"

    def sizes(design: AnyDesign) -> PageTable | None:
        if isinstance(design, FrameDesign):
            return frame.stations(design, write, properties=False)
        return outcome.stations(design, write, properties=False)

    return [
        Marker(
            name=f"{family.capitalize()} {n}",
            summary=", ".join(
                [write(design.mass, "mass", 5), *price_cells(design), f"capacity {capacity(design.capacity)}"]
            ),
            place=place,
            design=design,
            governs=text.what_governs(design, write.units),
            saving=front_saving(front, design) if family == "tapered" else None,
            sketch=sketch,
            sizes=sizes(design),
            warnings=[w for w in design.warnings if w not in subject.design.warnings],
            file=f"{stem}-{family}-{n}.toml",
            study=subject.front_studies[family][n - 1],
        )
        for (family, n, design), place, sketch in zip(named, places, drawings, strict=True)
    ]


def capacity(value: float | None) -> str:
    """With as many digits as it takes to show that a failing value is below 1."""
    if value is None:
        return ""
    return next((t for n in range(4, 17) if (float(t := number(value, n)) < 1) == (value < 1)), repr(value))


def sweep_table(sweep: SweepRows, write: Writer) -> PageTable | None:
    """Every row, or of a long sweep those that do not pass and then the first of the others."""
    room = {False: MOST_ROWS, True: max(0, MOST_ROWS - len(sweep) + sweep.counts.get("passes", 0))}
    rows = []
    for row in sweep:
        if room[passes := row["status"] == "passes"]:
            room[passes] -= 1
            rows.append(_sweep_row(row, sweep.columns, write))
        if len(rows) == MOST_ROWS:
            break
    # The space keeps users' text from marking a column, and a long key path may wrap at its dots.
    columns = (" " + path.replace(".", ".\N{ZERO WIDTH SPACE}") for path in sweep.columns)
    sizes = (write.title("Depth", "dimension"), *(write.title(name, "mass") for name in ("Mass", "Uniform")))
    others = (">Lighter than uniform", ">Lighter than rolled", ">Of that, without taper", ">Skipped")
    return table(
        (
            ">Row",
            *columns,
            "Result",
            *sizes,
            *prices.SWEEP_TITLES,
            *others,
            ">Capacity",
            "Governed by, or fault",
        ),
        rows,
    )


def _depths(design: Row, write: Writer) -> str:
    each = (member["section"].get("depth") or member["section"]["diameter"] for member in members_of(design))
    values = np.hstack([given["segments"] if isinstance(given, dict) else given for given in each])
    return "–".join(dict.fromkeys(write.bare(v, "dimension") for v in (values.min(), values.max())))


def _sweep_row(row: Row, columns: tuple[str, ...], write: Writer) -> tuple[str, ...]:
    def saved(key: str) -> str:
        return "" if row.get(key) is None else text.percent(row[key]).replace(" ", "\N{NO-BREAK SPACE}")

    design, uniform, rolled = (row.get(key) or {} for key in ("tapered", "uniform", "rolled"))
    status = row["status"].replace("_", " ")
    return (
        str(row["row"]),
        *(text.as_given(row["values"].get(path)) for path in columns),
        status if status == "passes" else Failing(status),
        _depths(design, write) if design else "",
        *(write.bare(d.get("mass"), "mass", 5) for d in (design, uniform)),
        *prices.sweep_cells(row),
        saved("saving"),
        saved("rolled_saving") and f"{saved('rolled_saving')} ({section_label(rolled)})",
        saved("rolled_saving") and saved("section_saving"),
        str(sum(each["count"] for each in row.get("skipped", ())) or ""),
        capacity(design.get("capacity")),
        row["reason"] or text.joined(list(dict.fromkeys(c["check"] for c in governed_by(design)))),
    )
