"""A sweep's table: one member a row, under key paths or under headings that [sweep.columns] explains."""

import json
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from optitaper.results.totals import QUANTITY
from optitaper.study.reading import sizes
from optitaper.study.reading.fields import Table, plain_word
from optitaper.study.reading.files import parse_toml
from optitaper.study.reading.numbers import BadValueError, printable, shown
from optitaper.study.reading.pages import read_pages
from optitaper.study.reading.quantities import split_quantity
from optitaper.study.reading.schedule_columns import Target, find_targets, meaning_of, read_meanings
from optitaper.study.reading.spreadsheet import (
    Column,
    Sheet,
    SheetForm,
    cell_value,
    listed,
    read_sheet,
)
from optitaper.study.reading.workbook import split_sheet
from optitaper.study.study import Sweep

_TEXT = ("name", "case", "catalogue")


@dataclass(frozen=True)
class Schedule:
    sheet: Sheet
    targets: list[Target]
    name: str
    where: str

    def sweep(self, paths: Sequence[str]) -> Sweep:
        """`paths` are those of the targets, in the study's own spelling."""
        columns = dict(zip(paths, self.targets, strict=True))
        numeric = {path for path in paths if path.rpartition(".")[2] not in _TEXT}
        mark = self.sheet.decimal_mark({columns[path].place for path in numeric})
        rows, faults = [], {}
        for index, (line, cells) in enumerate(self.sheet.rows):
            values: list[Any] = []
            for path, target in columns.items():
                text = cells[target.place]
                try:
                    values.append(
                        _cell(text, target.unit, mark) if text and path in numeric else str(text) or None
                    )
                except BadValueError as error:
                    faults[index] = f"{self.name}, line {line}, {printable(path)}: {error}"
                    values.append(str(text))
                if path == QUANTITY and isinstance(values[-1], float) and values[-1].is_integer():
                    values[-1] = int(values[-1])
            if stray := self.sheet.overflow(cells):
                faults[index] = f"{self.name}, line {line}: {stray}"
            rows.append(tuple(values))
        return Sweep(tuple(columns), table=tuple(rows), faults=faults)


def read_schedule(table: Table, fetch: Callable[[str], bytes], tables: Sequence[str]) -> Schedule | None:
    """`tables` are the words that a key path may start with."""
    entry, findings = table.data["table"], table.findings
    if not isinstance(entry, str) or not entry.strip():
        table.refuse("table", f"needs the path of a CSV or .xlsx file, not {shown(entry)}")
        return None
    if set(table.data) - {"table", "columns"}:
        table.refuse("table", "cannot go with lists of values; make those columns of the table, or remove it")
    meanings = read_meanings(table.table("columns"))
    name = printable(entry, 200)
    where = f"sweep.table: {name}"

    def is_path(column: Column) -> bool:
        first, dot, _ = column.name.partition(".")
        starts = tables if dot else ("name", "units", QUANTITY)
        return not re.search("[,;|]", column.name) and plain_word(first) in starts

    def knows(column: Column) -> bool:
        return is_path(column) or meaning_of(column, meanings) is not None

    try:
        sheet = _best_sheet(fetch, entry, SheetForm(knows, sizes.SWEEP_ROWS, "name, member.length [m]"))
    except BadValueError as error:
        findings.refuse(where, str(error))
        return None
    for warning in sheet.warnings:
        findings.warn(where, warning)
    count = len(findings.problems)
    targets = find_targets(
        sheet,
        meanings,
        lambda c: is_path(c) or "." in c.name.rstrip("."),
        where,
        findings,
        of_a_frame="portal" in tables,
    )
    if not targets and len(findings.problems) == count:
        findings.refuse(where, "has no column that sets anything; give one a key path under [sweep.columns]")
    return Schedule(sheet, targets, name, where) if len(findings.problems) == count else None


def _best_sheet(fetch: Callable[[str], bytes], entry: str, layout: SheetForm) -> Sheet:
    file, wanted = split_sheet(entry)
    pages, sheets = read_pages(fetch(file), wanted), {}
    for page in pages if len(pages) > 1 else ():
        with suppress(BadValueError):
            sheets[page.title] = read_sheet(page, layout)
    if not sheets:
        return read_sheet(pages[0], layout)
    title = max(sheets, key=lambda title: sum(map(layout.knows, sheets[title].columns)))
    others = listed(page.title for page in pages if page.title != title)
    fix = f"choose one as in {shown(f'{file}#{title}')}"
    sheets[title].warnings.append(f"sheet {shown(title)} is read, and not {others}; {fix}")
    return sheets[title]


def _cell(text: str, unit: str, mark: str) -> Any:
    """A list or a free value is written as in a study. A plain number becomes one."""
    if text[0] in "[{":
        try:
            return json.loads(json.dumps(parse_toml(f"value = {text}")["value"]))  # which refuses dates
        except (BadValueError, TypeError):
            raise BadValueError(f'{shown(text)} cannot be read; write it like ["600 mm", "300 mm"]') from None
    value = cell_value(text, unit, mark)
    number = split_quantity(value)
    if number and not number[1]:
        return int(number[0]) if re.fullmatch(r"[+-]?\d+", value) else number[0]
    return str(value)
