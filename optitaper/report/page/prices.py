"""The report's tables of cost and carbon."""

from collections.abc import Mapping
from typing import Any

from optitaper.report.figures.style import number
from optitaper.report.page.table import PageTable, table
from optitaper.report.prices import compared, parts_table
from optitaper.results.price import CARBON_UNIT
from optitaper.results.sizing import Sizing

_FAMILIES = ("tapered", "uniform", "rolled")
SWEEP_TITLES = [f">{name}, {family}" for name in ("Cost", f"Carbon [{CARBON_UNIT}]") for family in _FAMILIES]


def parts(sizing: Sizing[Any]) -> PageTable | None:
    designs = compared(sizing)
    titles, rows = parts_table(designs if len(designs) > 1 else {"amount": sizing.tapered})
    return table(["Part", *(f">{title.capitalize()}" for title in titles[1:])], rows)


def sweep_cells(row: Mapping[str, Any]) -> list[str]:
    designs = [row.get(family) or {} for family in _FAMILIES]
    costs = [
        f"{number(d['cost'], 5)}\N{NO-BREAK SPACE}{d['currency']}" if "cost" in d else "" for d in designs
    ]
    return [*costs, *(number(d["carbon"], 5) if "carbon" in d else "" for d in designs)]
