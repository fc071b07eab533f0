"""How the time and the memory of a check and a sizing grow with the size of the study."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from common import best_time

import optitaper

USUAL = {"stations": 5, "braces": 8, "combinations": 3, "supports": 2}
CHECKED_ONLY = ({"braces": 100, "combinations": 300}, *({"braces": 0, "supports": n} for n in (20, 200)))


def beam(stations: int, braces: int, combinations: int, supports: int) -> dict[str, Any]:
    depths = 500 + 400 * np.sin(np.linspace(0, np.pi, stations))
    return {
        "material": {"grade": "S355"},
        "member": {
            "length": f"{max(24, 6 * (supports - 1))} m",
            "stations": [f"{x}%" for x in np.linspace(0, 100, stations)],
            "straight": "top",
        },
        "section": {
            "shape": "I",
            "depth": [f"{depth} mm" for depth in depths],
            "flange_width": "240 mm",
            "flange_thickness": "12 mm",
            "web_thickness": "9 mm",
        },
        "support": [
            {"at": f"{x}%", "type": "roller" if x else "pinned"} for x in np.linspace(0, 100, supports)
        ],
        "brace": [
            {"at": f"{x}%", "lateral": "rigid", "twist": "rigid"}
            for x in np.linspace(0, 100, braces + 2)[1:-1]
        ],
        "load": [
            {"type": "distributed", "value": "9 kN/m", "level": "top", "case": "roof"},
            {"type": "axial", "at": "end", "value": "100 kN", "case": "thrust"},
        ],
        "combination": [
            {"name": f"c{i}", "factors": {"roof": 1 + i / combinations, "thrust": 2 - i / combinations}}
            for i in range(combinations)
        ],
    }


def to_size(data: dict[str, Any]) -> dict[str, Any]:
    return {
        **data,
        "section": {**data["section"], "depth": {"min": "200 mm", "max": "1200 mm", "taper": True}},
    }


def cost(work: Callable[[], object], repeats: int) -> str:
    seconds = best_time(work, repeats)
    tracemalloc.start()
    work()
    memory = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return f"{seconds:.2f} s | {memory:.0f} MB"


def table() -> Iterator[str]:
    yield "| Stations | Braces | Combinations | Supports | Check | Its memory | Sizing | Its memory |"
    yield "|--:|--:|--:|--:|--:|--:|--:|--:|"
    tenfold = {key: 10 * count for key, count in USUAL.items() if key != "supports"}
    for change in ({}, *({key: count} for key, count in tenfold.items()), tenfold, *CHECKED_ONLY):
        data, is_sized = beam(**(counts := USUAL | change)), change not in CHECKED_ONLY
        check = cost(partial(optitaper.check, data), 3 if is_sized else 1)
        sizing = cost(partial(optitaper.size, to_size(data)), 1) if is_sized else " | "
        yield "| " + " | ".join([*map(str, counts.values()), check, sizing]) + " |"
