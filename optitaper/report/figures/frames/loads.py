"""The loads of each case, drawn on the frame."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from optitaper.model.arrays import Array
from optitaper.model.structure import Load, Structure
from optitaper.report.figures import style
from optitaper.report.figures.frames.sheet import Canvas, sheets
from optitaper.report.figures.loads import draw_arrows
from optitaper.report.figures.style import COLOURS
from optitaper.report.frames.shape import Placed, Shape

_ARROW, _MOST_LANES = 0.16, 2  # inches, and the most loads that are drawn over one another
_COLOUR = COLOURS[0]


@dataclass(frozen=True)
class _Whole:
    """Loads on one length of a member in one direction, added up. `forces` are at its start and its end."""

    load: Load
    forces: Array  # in the frame's axes, or a moment


def loads_figure(shape: Shape) -> Figure:
    frame = shape.frame
    own = [load for member in frame.members for load in member.structure.loads]
    cases = list(dict.fromkeys([*(load.case for load in own), *(load.case for load in frame.loads)]))
    weighed = {load.case for load in own if load.kind == "self_weight"}
    titles = [
        style.short(case or ("Loads" if len(cases) == 1 else "Loads with no case"), 1.8)
        + ", with self-weight" * (case in weighed)
        for case in cases
    ]
    figure, made = sheets(shape, titles, (0.72, 0.52, 0.12), columns=2, tallest=1.3)
    for sheet, case in zip(made, cases, strict=True):
        sheet.ghost()
        left_out = sum(
            _on_member(sheet, placed, list(_wholes(member.structure, placed, case)))
            for member, placed in zip(frame.members, shape.members, strict=True)
        )
        for joint in frame.joints:
            here = [load.force for load in frame.loads if (load.joint, load.case) == (joint, case)]
            x, y, moment = np.sum([(0.0, 0.0, 0.0), *here], axis=0)
            place = complex(sheet.at(shape.centre(joint)))
            left_out += sum(
                not _force(sheet, [place], force, -force / abs(force))
                for force in (complex(x), 1j * y)
                if force
            )
            left_out += bool(moment) and not _moment(sheet, place, moment)
        if left_out:
            foot = complex(np.mean(sheet.sides), sheet.at(1j * frame.base).imag)
            sheet.label(foot, -1j, f"{left_out} more: see Inputs", color=style.MUTED)
    return figure


def _wholes(structure: Structure, placed: Placed, case: str | None) -> Iterator[_Whole]:
    """A load with gravity was split into two parts, which here are one again."""
    ways = {"transverse": placed.down, "axial": -placed.along, "moment": 1}
    alike: dict[object, list[Load]] = {}
    for load in structure.loads:
        if load.case == case and load.kind in ways:
            way = load.kind if load.direction == "normal" or load.kind == "moment" else load.direction
            alike.setdefault((way, load.start, load.end, load.follows_width), []).append(load)
    for loads in alike.values():
        forces = np.sum([ways[load.kind] * np.array(load.values) for load in loads], axis=0)
        forces = forces if loads[0].distributed else forces[:1]
        if np.abs(forces).max():
            yield _Whole(loads[0], forces)


def _on_member(sheet: Canvas, placed: Placed, wholes: list[_Whole]) -> int:
    """Returns the number of loads that found no room."""
    level, outward = placed.outer
    drawn: list[tuple[_Whole, int]] = []
    points: dict[complex, list[complex]] = {}
    left_out = 0
    for whole in wholes:
        load = whole.load
        if load.distributed:
            busy = {
                lane for other, lane in drawn if other.load.start < load.end and load.start < other.load.end
            }
            lane = next((n for n in range(_MOST_LANES) if n not in busy), None)
            drawn += [] if lane is None else [(whole, lane)]
            left_out += lane is None
        elif load.kind == "moment":
            left_out += not _moment(sheet, complex(sheet.at(placed.at(load.start))), whole.forces[0].real)
        else:
            points.setdefault(complex(whole.forces[0]), []).append(
                complex(sheet.at(placed.at(load.start, level)))
            )
    lanes = max((lane for _, lane in drawn), default=0)
    left_out += sum(not _spread(sheet, placed, whole, lane, lanes) for whole, lane in drawn)
    return left_out + sum(len(at) for force, at in points.items() if not _force(sheet, at, force, outward))


def _spread(sheet: Canvas, placed: Placed, whole: _Whole, lane: int, last_lane: int) -> bool:
    load, units, (level, outward) = whole.load, sheet.shape.design._units, placed.outer
    count, away = max(2, round(sheet.scale * (load.end - load.start) / 0.17) + 1), np.conj(outward)
    feet = sheet.at(placed.at(np.linspace(load.start, load.end, count), level)) + away * (
        0.02 + lane * (_ARROW + 0.02)
    )
    arrows = (
        np.conj(np.linspace(whole.forces[0], whole.forces[1], count)) / np.abs(whole.forces).max() * _ARROW
    )
    leaning = (arrows * np.conj(away)).real
    if np.abs(leaning).max() < 0.3 * _ARROW:
        tails = heads = feet + 0.06 * away
        tails, heads, far = tails - 0.35 * arrows, heads + 0.35 * arrows, tails
    else:
        far = feet + np.sign(leaning) * arrows
        tails, heads = np.where(leaning < 0, far, feet), np.where(leaning < 0, feet, far)
        sheet.fill(np.concatenate([feet, far[::-1]]), fc=f"{_COLOUR}14", ec=_COLOUR, lw=0.4)
    shown = np.abs(arrows) > 0.3 * _ARROW
    _arrows(sheet, tails[shown], heads[shown], 0.6)
    on_plan = load.direction == "down_on_plan"
    sizes = np.abs(whole.forces) / (abs(placed.along.real) if on_plan else 1) / units.size(load.quantity)
    text = (
        f"{' to '.join(dict.fromkeys(style.number(size, 3) for size in sizes))} {units.label(load.quantity)}"
    )
    text += " on plan" * on_plan + " × own width" * load.follows_width
    if lane < last_lane:
        place = sheet.at(placed.at((load.start + load.end) / 2, "bottom" if level == "top" else "top"))
        return sheet.label(complex(place), -away, text, color=_COLOUR)
    return sheet.label(complex(far.mean()), away, text, color=_COLOUR)


def _force(sheet: Canvas, places: list[complex], force: complex, outward: complex) -> bool:
    """Equal forces share a label. Each arrow lies on the side `outward`."""
    arrow, feet = 1.7 * _ARROW * np.conj(force) / abs(force), np.array(places)
    pulls = (force * np.conj(outward)).real > 1e-9 * abs(force)
    _arrows(sheet, feet - arrow * (not pulls), feet + arrow * pulls, 1.1)
    text = f"{len(places)} × " * (len(places) > 1) + sheet.shape.design._units.show(abs(force), "force", 3)
    away = arrow if pulls else -arrow
    return sheet.label(complex(feet[len(feet) // 2] + away), away, text, color=_COLOUR)


def _moment(sheet: Canvas, place: complex, moment: float) -> bool:
    arc = place + 0.12 * np.exp(-1j * (np.pi / 2 + np.sign(moment) * np.linspace(-2.3, 2.3, 21)))
    sheet.lines([arc], color=_COLOUR, lw=1.1)
    _arrows(sheet, arc[-3:-2], arc[-1:], 1.1)
    text = style.unit(sheet.shape.design._units.label("moment"))
    value = style.number(abs(moment) / sheet.shape.design._units.size("moment"), 3)
    return sheet.label(place - 0.12j, -1j, f"{value} {text}", color=_COLOUR)


def _arrows(sheet: Canvas, tails: Array, heads: Array, width: float) -> None:
    draw_arrows(
        sheet.axes, [(a.real, a.imag, b.real, b.imag) for a, b in zip(tails, heads, strict=True)], width
    )
