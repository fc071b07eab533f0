"""The knees' panels whose thickness a study leaves to the search."""

import math
from collections.abc import Iterator, Sequence

from optitaper.assess.frame_problem import FramePart, FrameProblem, PanelSpec
from optitaper.model.frames.layout import layout_of
from optitaper.model.sections import THICKNESSES
from optitaper.model.specification import Free, SectionSpec, Value, highest, lowest
from optitaper.search.frames.parts import leader_of
from optitaper.units import INCH

PLATE_STEP = {"metric": 0.002, "us": INCH / 8}
_AMPLE = 4  # times the thickest web


def open_panels(problem: FrameProblem) -> Iterator[PanelSpec]:
    """Under a design code, each knee of I-sections that has no table. Knees of like ends share one."""
    if not any(check.is_design_code for check in problem.checks):
        return
    given, parts = {joint for panel in problem.panels for joint in panel.joints}, problem.parts
    alike: dict[tuple[tuple[int, int], ...], list[str]] = {}
    for joint, knee in layout_of(problem.structure).knees.items():
        ends = [end for side in knee.sides for end in side]
        if joint not in given and all(parts[n].section.shape == "I" for n, _ in ends):
            leading = sorted((leader_of(problem, n), _side(parts[n], end)) for n, end in ends)
            alike.setdefault(tuple(leading), []).append(joint)
    for members, joints in alike.items():
        thickness = _thickness([parts[n].section for n, _ in members], PLATE_STEP[problem.units.system])
        yield PanelSpec(tuple(joints), thickness, f"panel.{joints[0]}")


def _side(part: FramePart, end: int) -> int:
    """Which end of its leading member this is. Those of a uniform one are alike."""
    return 0 if all(d.form == "constant" for d in part.section.dimensions.values()) else end ^ part.mirrored


def _thickness(sections: Sequence[SectionSpec], step: float) -> Free:
    """Stock is the members' own plates, and even steps above those."""
    webs = [s.dimensions["web_thickness"].values for s in sections]
    low = max(min(map(lowest, values)) for values in webs)
    own = [value for values in webs for value in values]
    high = _AMPLE * max(map(highest, own))
    plates = [v for s in sections for key, d in s.dimensions.items() if key in THICKNESSES for v in d.values]
    if not any(map(_is_listed, own)) and any(isinstance(v, Free) and not v.choices for v in plates):
        return Free(low, high)
    stock = {v for v in own if not isinstance(v, Free)}
    stock |= {choice for v in plates if isinstance(v, Free) for choice in v.choices or ()}
    stock |= {n * step for n in range(math.floor(max(stock) / step + 1e-6) + 1, math.ceil(high / step) + 1)}
    choices = sorted({float(f"{t:.13g}") for t in stock if t >= low * (1 - 1e-9)})
    return Free(choices[0], choices[-1], tuple(choices))


def _is_listed(value: Value) -> bool:
    return isinstance(value, Free) and bool(value.choices)
