"""The rows of a section table as I-sections, with a warning for all that is left out or in doubt."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median

import numpy as np

from optitaper.model.sections import ISection
from optitaper.model.specification import Dimension, SectionSpec
from optitaper.study.reading import sizes
from optitaper.study.reading.families import OTHER, ROLLED, SLOPING, WELDED
from optitaper.study.reading.fields import Findings, parse_name, parse_size
from optitaper.study.reading.headings import read_heading
from optitaper.study.reading.numbers import BadValueError, shown
from optitaper.study.reading.pages import Page
from optitaper.study.reading.quantities import (
    AREA,
    DIMENSION,
    FORCE,
    LINE_LOAD,
    LINE_MASS,
    Kind,
    parse_quantity,
    split_quantity,
)
from optitaper.study.reading.section_columns import EXAMPLE, PLATES, SectionColumns
from optitaper.study.reading.section_rows import i_sections, name_column
from optitaper.study.reading.sections import parse_dimension
from optitaper.study.reading.spreadsheet import Column, SheetForm, listed, read_sheet

_DENSITY = 7850.0  # of the tables' masses
_MISMATCH = 0.03  # tables round to three figures, and depths and thicknesses each move the area
_NAMED = 3  # rows, in a warning about many
# What a table may give to check us by: its kind, ours for a unit of area, and the units that are usual.
_GIVEN = {
    "area": (AREA, 1.0, ("mm2", "cm2", "in2", "m2")),
    "mass": (LINE_MASS, _DENSITY, ("kg/m", "lb/ft")),
}


def _knows(column: Column) -> bool:
    return bool(read_heading(column.heading).key)


def read_sections(page: Page, file: str, source: str, findings: Findings) -> list[SectionSpec]:
    """A fault of the whole page is raised, and that of a row is noted in `findings`."""
    sheet = read_sheet(page, SheetForm(_knows, sizes.CATALOGUE_ROWS, EXAMPLE, stacked=True))
    doubts: dict[str, list[str]] = defaultdict(list)
    rows = list(i_sections(sheet, (page.title, file), doubts))
    if not rows:
        raise BadValueError(f"has no I-sections, only {listed(doubts[OTHER] or doubts['text'], _NAMED)}")
    names = [name for _, _, name, _ in rows] if name_column(sheet) is not None else []
    columns = SectionColumns(replace(sheet, rows=[row[:2] for row in rows]), names)
    sections, areas, repeats = [], [], Counter(names)
    for line, cells, name, kind in rows:
        where, key = f"{source}, line {line}", ""
        try:
            if sheet.separator and (stray := sheet.overflow(cells, len(sheet.columns))):
                raise BadValueError(stray)
            key = ", name"
            if not name:
                raise BadValueError("is empty; name the section")
            if repeats[name] > 1 and "mass" in columns.places:  # a serial size, rolled in several masses
                name = f"{name} x {cells[columns.places['mass']]}"
            name, found = parse_name(str(name)), {}
            for dimension in PLATES:
                key = f", {dimension}"
                if not (value := columns.value(dimension, cells)):
                    raise BadValueError("is empty; fill it in")
                found[dimension] = parse_dimension(value)
            if _length(columns, "second_flange", cells) not in (0, found["flange_width"], found[PLATES[-1]]):
                doubts["unequal"].append(name)
                continue
            key = ", root_radius"
            if radius := _root_radius(columns, cells, found):
                found["root_radius"] = radius
            key = ""
            areas.append((name, cells, _area(found)))
        except BadValueError as error:
            findings.refuse(where + key, str(error))
            continue
        if not 0.02 <= found["depth"] <= 8:
            findings.warn(where, f"a depth of {found['depth']:g} m is unusual; check its unit")
        if not radius and kind != WELDED and (radius is None or kind in (ROLLED, SLOPING)):
            doubts[WELDED].append(name)
        if kind == SLOPING or _length(columns, "toe_radius", cells):
            doubts[SLOPING].append(name)
        sections.append(SectionSpec("I", {k: Dimension("constant", (v,)) for k, v in found.items()}, name))
    mismatches = [warning for key in _GIVEN for warning in _mismatches(key, columns, areas)]
    for warning in (*sheet.warnings, *columns.warnings, *_worded(doubts, columns), *mismatches):
        findings.warn(source, warning)
    return sections


def _length(columns: SectionColumns, key: str, cells: list[str]) -> float:
    """A size that the section can do without, or 0."""
    with suppress(BadValueError):
        return parse_size(columns.value(key, cells), DIMENSION)
    return 0.0


def _root_radius(columns: SectionColumns, cells: list[str], plates: Mapping[str, float]) -> float | None:
    """As given, or else from where the fillets end. It is None if the row does not say."""
    if given := columns.value("root_radius", cells):
        return 0.0 if split_quantity(given) == (0, "") else parse_size(given, DIMENSION, zero=True)
    straight = _length(columns, "straight_web", cells)
    k = _length(columns, "k", cells) or (straight and (plates["depth"] - straight) / 2)
    radius = round(k - plates["flange_thickness"], 9)
    return radius if radius > 0 else None


def _area(found: Mapping[str, float]) -> float:
    section = ISection({key: np.array(size) for key, size in found.items()})
    for fit in section.fits():
        if fit.ratio >= 1:
            raise BadValueError(f"{fit.fault}; correct {' or '.join(fit.keys)}, or the units")
    return float(section.area)


def _rows(names: Sequence[str]) -> str:
    return f"{len(names)} row{'s' * (len(names) > 1)} ({listed(names, _NAMED)})"


def _worded(doubts: Mapping[str, list[str]], columns: SectionColumns) -> Iterator[str]:
    if names := doubts.get(OTHER):
        yield f"skipped {_rows(names)} of another shape than I; to keep an I-section, give it the type I"
    if names := doubts.get("unequal"):
        yield f"skipped {_rows(names)} with unequal flanges, which a section table cannot hold"
    if names := doubts.get("text"):
        yield f"skipped {_rows(names)} with no sizes"
    if names := doubts.get("type"):
        yield f"rows of the unknown type {listed(names, _NAMED)} are taken for I-sections; remove any others"
    if names := doubts.get(WELDED):
        yield (
            f"found no root radius for {_rows(names)}, checked as welded and without fillets"
            f"{columns.not_understood()}; give each a root_radius, or the type welded"
        )
    if names := doubts.get(SLOPING):
        yield (
            f"the sloping or rounded flanges of {_rows(names)} are taken as parallel and square, which "
            "overrates their resistance to lateral buckling; check such a section by its own table"
        )


def _mismatches(
    key: str, columns: SectionColumns, areas: Sequence[tuple[str, list[str], float]]
) -> list[str]:
    """A wrong column, unit or shape shows in the table's own area or mass."""
    (kind, per_area, usual), rows = _GIVEN[key], []
    for name, cells, area in areas:
        with suppress(BadValueError):
            if (given := split_quantity(columns.value(key, cells))) and given[0] > 0:
                rows.append((name, *given, area * per_area))
    if not rows:
        return []
    typical = median(ours / number for _, number, _, ours in rows)
    likely = min(usual, key=lambda unit: abs(math.log(typical / _unit_size(unit, kind))))
    found = []
    for name, number, unit, ours in rows:
        if not (size := _unit_size(unit or likely, kind)):  # such as the area of a surface, in m2/m
            continue
        own = ours / size
        if (error := abs(own / number - 1)) > _MISMATCH:
            found.append((error, f"{shown(name)} has {number:g} {unit or likely} against our {own:.4g}"))
    worst = ", ".join(text for _, text in sorted(found, reverse=True)[:_NAMED])
    count = f"{len(found)} of {len(rows)} row{'s' * (len(rows) > 1)}"
    fix = "ours is used, so check their sizes and that they are I-sections"
    return [f"the {key} is over {100 * _MISMATCH:g} % from ours in {count}: {worst}; {fix}"] * bool(found)


def _unit_size(unit: str, kind: Kind) -> float:
    """In SI, or 0 for a unit of another kind. A weight stands for its mass."""
    with suppress(BadValueError):
        return parse_quantity(f"1 {unit}", kind)
    with suppress(BadValueError):
        return parse_quantity(f"1 {unit}", LINE_LOAD) / parse_quantity("1 kgf", FORCE) * (kind is LINE_MASS)
    return 0.0
