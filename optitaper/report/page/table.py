"""A table of text, and how values are written in it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from optitaper.report.figures.style import number, unit
from optitaper.units import Units


class Failing(str):
    """Text that is shown as a failure."""


@dataclass(frozen=True)
class PageTable:
    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]  # which columns are aligned to the right
    total: Sequence[str] = ()


def table(
    titles: Sequence[str], rows: Iterable[Sequence[str]], total: Sequence[str] = ()
) -> PageTable | None:
    """A title that starts with ">" marks a column of numbers. Empty columns are left out."""
    listed = list(rows)
    kept = [n for n in range(len(titles)) if any(row[n] for row in listed)]
    if not kept:
        return None
    return PageTable(
        [titles[n].removeprefix(">") for n in kept],
        [[row[n] for n in kept] for row in listed],
        [titles[n].startswith(">") for n in kept],
        [total[n] for n in kept] if total else (),
    )


def stacked(first: str, tables: Mapping[str, PageTable | None]) -> PageTable | None:
    """Tables by name as one, with a first column for the names. Those that are alike share their rows."""
    titles: list[str] = []
    alike: dict[tuple[tuple[tuple[str, str], ...], ...], list[str]] = {}
    for name, own in tables.items():
        if own:
            marked = [">" * right + title for title, right in zip(own.titles, own.numeric, strict=True)]
            for n, title in enumerate(marked):
                if title not in titles:
                    titles.insert(titles.index(marked[n - 1]) + 1 if n else 0, title)
            alike.setdefault(tuple(tuple(zip(marked, row, strict=True)) for row in own.rows), []).append(name)
    rows = (
        (
            "" if n else ", ".join(name.replace(" ", "\N{NO-BREAK SPACE}", 1) for name in names),
            *(dict(row).get(title, "") for title in titles),
        )
        for shared, names in alike.items()
        for n, row in enumerate(shared)
    )
    return table((first, *titles), rows)


@dataclass(frozen=True)
class Writer:
    """Writes SI values in a study's units."""

    units: Units

    def bare(self, value: float | None, kind: str, digits: int = 4) -> str:
        if value is None:
            return ""
        return number(
            round(value, 9) / self.units.size(kind) if kind == "length" else value / self.units.size(kind),
            digits,
        )

    def __call__(self, value: float | None, kind: str, digits: int = 4) -> str:
        """With its unit, which stays on the same line."""
        label = "" if value is None else unit(self.units.label(kind))
        return self.bare(value, kind, digits) + f"\N{NO-BREAK SPACE}{label}" * bool(label)

    def title(self, name: str, kind: str) -> str:
        return f">{name} [{unit(self.units.label(kind))}]"

    def extent(self, start: float, end: float) -> str:
        return " to ".join(dict.fromkeys(self.bare(x, "length") for x in (start, end)))
