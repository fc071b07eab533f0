"""How far ten seeds differ on each reference sizing case, and on each shipped sizing to a design code."""

import csv
import tomllib
from collections.abc import Iterator
from typing import Any

from common import CASES, SHIPPED, case

import optitaper

MEMBERS = ("roof-beam", "european-beam", "us-beam", "lighting-mast", "runway-girder", "inelastic-column")
FRAMES = ("portal", "two-span", "us-portal")


def row(name: str, best: str, data: dict[str, Any]) -> str:
    data, search = {key: table for key, table in data.items() if key != "compare"}, data.get("search", {})
    masses = [optitaper.size({**data, "search": {**search, "seed": n}}).tapered.mass for n in range(10)]
    return f"| {name} | {best} | {min(masses):.2f} kg | {100 * (max(masses) / min(masses) - 1):.3f} % |"


def table() -> Iterator[str]:
    yield "| Case | Best known | Lightest of ten seeds | Spread |\n|---|--:|--:|--:|"
    for known in csv.DictReader((CASES / "size" / "expected.csv").read_text().splitlines()):
        yield row(known["case"], f"{known['tapered_kg']} kg", case("size", known["case"]))
    for name in (*MEMBERS, *FRAMES):
        data = tomllib.loads((SHIPPED / f"{name}.toml").read_text(encoding="utf-8"))
        yield row(f"`studies/{name}.toml`", "", data)
