"""Tables as people lay them out: finding the header, the units and the decimal mark."""

import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from optitaper.study.reading import sizes
from optitaper.study.reading.numbers import NUMBER, BadValueError, shown, tidy
from optitaper.study.reading.pages import Page
from optitaper.study.reading.quantities import is_unit, split_quantity
from optitaper.study.reading.workbook import Exact, Rows

_HEADER_WITHIN = 50  # rows
_HEADER_HEIGHT = 3  # rows above or below the best one
_UNIT_IN_HEADER = re.compile(r"(.+?) ?[\[(] ?([^\[\]()]*?) ?[\])]")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WORD = re.compile(r"(?!.*[,;|] ?\d)\W*[^\W\d]")  # and not a row of numbers under another separator
_COUNTED = re.compile(r"(nos?|nr|pcs?|ea|each|off|stk)\.?|-*", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    heading: str  # as it is written
    name: str
    unit: str


@dataclass(frozen=True)
class SheetForm:
    """What a kind of table looks like. A `stacked` header may spread its words over several rows."""

    knows: Callable[[Column], bool]
    most_rows: int
    example: str
    stacked: bool = False

    def score(self, cells: list[str]) -> int:
        return sum(self.knows(column_of(cell)) for cell in cells[: sizes.TABLE_COLUMNS] if cell)


@dataclass(frozen=True)
class Sheet:
    """The columns, and each row with its line number. No row is shorter than the header."""

    columns: list[Column]
    rows: Rows
    separator: str  # "" in a workbook
    above: str  # the text over the header
    warnings: list[str]

    def overflow(self, cells: list[str], start: int = 0) -> str | None:
        """What is wrong with a row that has cells under no heading, from this place on."""
        pairs = zip_longest(cells[start:], (column.name for column in self.columns[start:]))
        stray = next((cell for cell, name in pairs if cell and not name), None)
        fix = "add a heading" + ", or put quotes round a value with a comma in it" * bool(self.separator)
        return stray and f"{shown(stray)} is under no heading; {fix}"

    def decimal_mark(self, columns: Collection[int]) -> str:
        """The mark that the numbers in these columns show beyond doubt; "" if none does, "?" if both do."""
        marks: set[str] = set()
        typed = {cells[c] for _, cells in self.rows for c in columns if not isinstance(cells[c], Exact)}
        for cell in typed:
            if (match := NUMBER.match(tidy(cell))) and not _AMBIGUOUS.fullmatch(match[2]):
                marks.update(m for m in re.findall("[.,]", match[2])[-1:] if match[2].count(m) == 1)
        if not marks and self.separator == ";" and len(self.columns) > 1:
            return ","  # spreadsheets separate by semicolons because the comma is taken
        return "?" if len(marks) > 1 else "".join(marks)


def cell_value(cell: str, unit: str, mark: str) -> str:
    """A cell as a study would give it: with a decimal point, and the header's unit if it has none."""
    text = tidy(cell)
    match = NUMBER.match(text)
    if match is None:
        return cell
    digits, rest = match[2], text[match.end() :]
    if _AMBIGUOUS.fullmatch(digits) and not isinstance(cell, Exact):
        if "." in digits and mark == ",":
            raise BadValueError(
                f"{shown(cell)} is ambiguous in a table with decimal commas or semicolons; "
                f"write {digits.replace('.', '')} or {digits.replace('.', ',')}"
            )
        digits = digits.replace(",", {",": ".", ".": ""}.get(mark, ","))
    elif re.fullmatch(r"\d*,\d+([eE].*)?", digits):
        digits = digits.replace(",", ".")
    return f"{match[1]}{digits}{rest or f' {unit}'}".strip()


def listed(texts: Iterable[str], most: int = 12) -> str:
    """Users' words in quotes, for a message."""
    every = list(dict.fromkeys(texts))
    return ", ".join(map(shown, every[:most])) + f" and {len(every) - most} more" * (len(every) > most)


def column_of(cell: str) -> Column:
    text = tidy(cell[:300])
    if match := _UNIT_IN_HEADER.fullmatch(text):
        return Column(text, match[1], match[2].strip("-"))
    name, _, unit = text.rpartition(" ")
    if name and is_unit(unit) and not name.endswith("."):
        return Column(text, name.removesuffix(" in").rstrip(" ,/"), unit)
    return Column(text, text, "")


def read_sheet(page: Page, layout: SheetForm) -> Sheet:
    separator, early, best = _find_header(page, layout)
    first, last = _header_rows(early, best, layout) if layout.stacked else (best, best)
    stack = [cells for _, cells in early[first : last + 1]]
    header = [" ".join(filter(None, parts)) for parts in zip_longest(*stack, fillvalue="")]
    if len(header) > sizes.TABLE_COLUMNS:
        raise BadValueError(f"has more than the limit of {sizes.TABLE_COLUMNS} columns; remove some")
    rows, most = [], layout.most_rows
    for line, cells in page.rows(separator):
        if line > early[last][0] and cells not in stack:
            rows.append((line, cells + [""] * (len(header) - len(cells))))
            if len(rows) > most or len(rows) * len(header) > sizes.TABLE_CELLS:
                limit = f"{most} rows" if len(rows) > most else f"{sizes.TABLE_CELLS} cells"
                raise BadValueError(f"has more than the limit of {limit}; split it")
    columns, warnings = [column_of(cell) for cell in header], list(page.warnings)
    if rows and (units := _units_row(columns, rows[0][1])):
        columns = [replace(c, unit=c.unit or unit) for c, unit in zip(columns, units, strict=True)]
        del rows[0]
    if rows and re.fullmatch(r"(grand )?(totals?|sum):?", next(filter(None, rows[-1][1])).lower()):
        warnings.append(f"line {rows.pop()[0]} is taken for a total, and left out")
    if not rows:
        raise BadValueError(f"has no rows below its header ({listed(filter(None, header))}); add some")
    above = " ".join(cell for _, cells in early[:first] for cell in cells)
    return Sheet(columns, rows, separator, tidy(above[:2000]), warnings)


def _find_header(page: Page, layout: SheetForm) -> tuple[str, Rows, int]:
    """The early row, under any separator, with the most known headings, or else the widest row of words."""
    best, found = (0, 0), None
    for separator in page.separators:
        early: Rows = []
        with suppress(BadValueError):  # under the right separator, the full reading reports it
            early.extend(islice(page.rows(separator), _HEADER_WITHIN))
        for place, (_, cells) in enumerate(early):
            known, numbers = layout.score(cells), _numbers(cells)
            if known > layout.stacked and known >= numbers:
                rank = (known, 0)
            else:
                rank = (0, sum(bool(_WORD.match(cell)) for cell in cells) - numbers)
            if rank > best:
                best, found = rank, (separator, early, place)
    if found is None:
        raise BadValueError(f"has no header row; start it with one such as {layout.example}")
    return found


def _header_rows(early: Rows, best: int, layout: SheetForm) -> tuple[int, int]:
    """The first and last rows of a header that has, say, words over symbols over units."""

    def belongs(place: int) -> bool:
        cells = early[place][1] if 0 <= place < len(early) and abs(place - best) <= _HEADER_HEIGHT else []
        filled = [cell for cell in cells if cell]
        if _numbers(filled) or cells == early[best][1]:
            return False
        has_units = place > best and any(is_unit(tidy(cell).strip("[]() ")) for cell in filled)
        return has_units or (len(filled) > 1 and layout.score(cells) > 0)

    first = last = best
    while belongs(first - 1):
        first -= 1
    while belongs(last + 1):
        last += 1
    return first, last


def _numbers(cells: list[str]) -> int:
    return sum(split_quantity(cell) is not None for cell in cells[: sizes.TABLE_COLUMNS])


def _units_row(columns: list[Column], cells: list[str]) -> list[str] | None:
    """The units, if this row holds nothing else. One with a name is a member, even if that name is "m"."""
    units = [tidy(cell).strip("[]()- ") for cell in cells]
    if len(units) != len(columns) or not all(is_unit(unit) or _COUNTED.fullmatch(unit) for unit in units):
        return None
    named = any(unit and column.name.lower() == "name" for unit, column in zip(units, columns, strict=True))
    return (
        None
        if named or (any(units) and not any(map(is_unit, units)))
        else [unit if is_unit(unit) else "" for unit in units]
    )
