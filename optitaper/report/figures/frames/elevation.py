"""A frame's dimensioned elevation, to scale."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from optitaper.model.frames.frame import JointSupport
from optitaper.model.frames.layout import End
from optitaper.model.structure import RIGID
from optitaper.report.figures import style
from optitaper.report.figures.frames.sheet import Canvas, bounds, sheets
from optitaper.report.figures.style import COLOURS, INK, MUTED, STEEL
from optitaper.report.figures.view import Key
from optitaper.report.frames.shape import Placed, Shape
from optitaper.report.geometry import section_at

_KNEE, _STIFFENER, _BRACE, _CLEAR = "#9dbbd8", COLOURS[7], COLOURS[2], COLOURS[0]
_TICK: dict[str, Any] = {"marker": (2, 0, -45), "ms": 5, "mew": 0.8}


def elevation_figure(shape: Shape) -> Figure:
    figure, (sheet,) = sheets(shape, [""], (0.72, 0.58, 0.92), tallest=4.0)
    entries = _steel(sheet) | _braces(sheet)
    for support in shape.frame.supports:
        entries |= _support(sheet, support)
    _chains(sheet)
    for placed in shape.members:
        _name(sheet, placed)
        _depths(sheet, placed)
    _clear_heights(sheet)
    middle = np.mean(list(shape.joints.values()))
    for joint, point in shape.joints.items():
        away = complex(np.sign(round((point - middle).real, 6)), 0) or 1
        if not shape.frame.support_at(joint):
            sheet.label(
                complex(sheet.at(point)) - 0.07j,
                0.3 * away * (point.real != middle.real) - 1j,
                style.short(joint, 0.9),
                color=MUTED,
            )
        else:
            sheet.label(
                complex(sheet.at(shape.centre(joint))) + 0.2j, 1j, style.short(joint, 0.9), color=MUTED
            )
    foot = figure.get_figheight()
    figure.set_figheight(foot + (style.key_height(list(entries)) if entries else 0))
    sheet.axes.set_ylim(figure.get_figheight(), 0)
    style.key(figure, foot, [(handle, label) for label, handle in entries.items()])
    return figure


def _steel(sheet: Canvas) -> Key:
    shape, entries = sheet.shape, Key()
    for placed in shape.members:
        sheet.fill(sheet.at(placed.outline), fc=STEEL, ec=INK, lw=0.7, zorder=2)
    for outline in shape.knees.values():
        entries["knee panel"] = sheet.fill(sheet.at(outline), fc=_KNEE, ec=INK, lw=0.7, zorder=2.2)
    plates = [*(pair for placed in shape.members for pair in placed.stiffeners()), *shape.joint_plates()]
    if plates:
        look: dict[str, Any] = {"color": _STIFFENER, "lw": 1.3, "solid_capstyle": "butt", "zorder": 2.4}
        entries["stiffeners or joint plate"] = sheet.lines([sheet.at(ends) for ends in plates], **look)
    hinges = [
        sheet.at(placed.at(shape.reach(End(number, end)))) + 0.08 * (1 - 2 * end) * np.conj(placed.along)
        for number, (member, placed) in enumerate(zip(shape.frame.members, shape.members, strict=True))
        for end in (0, 1)
        if member.hinges[end]
    ]
    if hinges:
        entries["hinge"] = sheet.marks(hinges, "o", ms=4.5, mfc="white", mec=INK, zorder=6)
    if held := [sheet.at(shape.centre(joint)) for joint in shape.design.held_joints]:
        entries["joint that the building holds"] = sheet.marks(held, "D", ms=3.5, color=COLOURS[1], zorder=6)
    return entries


def _braces(sheet: Canvas) -> Key:
    found: dict[tuple[str, bool], list[Any]] = {}
    for member, placed in zip(sheet.shape.frame.members, sheet.shape.members, strict=True):
        for brace in member.structure.braces:
            inner = [x for x in placed.member.stations if brace.start < x < brace.end]
            at = np.array([brace.start, *inner, brace.end] if brace.continuous else [brace.start])
            for held, name, level in (
                (brace.lateral, "lateral", brace.level),
                (brace.twist, "twist", "centroid"),
            ):
                if held:
                    found.setdefault((name, brace.continuous), []).append(sheet.at(placed.at(at, level)))
    entries = Key()
    for (name, continuous), places in found.items():
        dashes, marker = ((1, 1), "x") if name == "lateral" else ((3, 1), "o")
        entries[f"{'continuous ' * continuous}{name} brace"] = (
            sheet.lines(places, color=_BRACE, lw=2, ls=(0, dashes), zorder=4)
            if continuous
            else sheet.marks(
                np.concatenate(places), marker, color=_BRACE, ms=3.8, mew=0.9, mfc="none", zorder=4
            )
        )
    return entries


def _support(sheet: Canvas, support: JointSupport) -> Key:
    """The symbol shows what is held in plane. The table of supports has every motion."""
    held, place = support.stiffness, complex(sheet.at(sheet.shape.centre(support.joint)))
    if not held.get("vertical"):
        return {
            "other support: see the table": sheet.marks([place], "P", color=INK, ms=5, mfc="white", zorder=6)
        }
    ground = place
    if held.get("rotation") != RIGID:
        ground += 0.12j
        sheet.fill(np.array([place, ground - 0.07, ground + 0.07]), fc="white", ec=INK, lw=0.8, zorder=3)
    if not held.get("horizontal"):
        sheet.marks(ground + 0.022j + np.array([-0.04, 0.04]), "o", ms=2.8, mfc="white", mec=INK, mew=0.6)
        ground += 0.045j
    sheet.lines([[ground - 0.13, ground + 0.13]], color=INK, lw=0.9)
    hatches = [[ground + x, ground + x - 0.04 + 0.05j] for x in np.linspace(-0.09, 0.13, 5)]
    sheet.lines(hatches, color=INK, lw=0.5)
    if any(0 < held.get(motion, 0.0) < RIGID for motion in ("horizontal", "vertical", "rotation")):
        return {"spring: see the table": sheet.marks([place], "s", color=INK, ms=4, mfc="white", zorder=6)}
    return {}


def _name(sheet: Canvas, placed: Placed) -> None:
    """Along its outer face, with the pitch of a rafter."""
    start, end = placed.member.clear
    angle = (np.degrees(np.angle(placed.along)) + 89.9) % 180 - 89.9
    pitch = f", {style.number(round(abs(angle), 2), 3)}°" * bool(not placed.is_column and abs(angle) > 0.01)
    if (room := sheet.scale * (end - start) - style.text_width(pitch)) < 0.3:
        return
    level, outward = placed.outer
    place = sheet.at(placed.at((start + end) / 2, level)) + 0.12 * np.conj(outward)
    text = style.short(placed.member.name, room) + pitch
    sheet.axes.text(
        place.real, place.imag, text, rotation=angle, ha="center", va="center", rotation_mode="anchor"
    )


def _depths(sheet: Canvas, placed: Placed) -> None:
    """At each station and knee, beside its inner face. At a knee a rafter leaves that side to the column."""
    (x, ends), size = placed.clear, sheet.shape.design._units.size("dimension")
    level, outward = placed.outer
    inner, inward = "bottom" if level == "top" else "top", -np.conj(outward)
    for n, at in enumerate([*x[:, 0], x[-1, 1]]):
        sides = [*ends.depth[max(n - 1, 0) : n, 1], *ends.depth[n : n + 1, 0]]
        text = " | ".join(
            dict.fromkeys(style.number(depth / size, 4 if depth / size > 999 else 3) for depth in sides)
        )
        across = section_at(placed.member, placed.straight, at)
        cut = sheet.at(placed.point(at, np.array([across.level(level), across.level(inner)])))
        shift = (n == 0) - (n == len(x))
        if not shift:
            sheet.lines([[cut[0], cut[1] + 0.04 * inward]], color=MUTED, lw=0.4, zorder=2.3)
        along = (
            shift * np.conj(placed.along) * (0.1 if placed.is_column else style.text_width(text) / 2 + 0.05)
        )
        if shift and not placed.is_column and at not in (0.0, placed.member.stations[-1]):
            sheet.label(complex(cut[0] + along) - 0.03 * inward, -inward, text)
        else:
            sheet.label(complex(cut[1] + along), inward, text)


def _chains(sheet: Canvas) -> None:
    """Between the joints: across, and up."""
    shape, (corner, size) = sheet.shape, bounds(sheet.shape)
    points, foot = np.array(list(shape.joints.values())), complex(sheet.at(corner - 1j * size.imag))
    across, up = (np.unique(values.round(6)) for values in (points.real, points.imag))
    for row, chain in enumerate([across, across[[0, -1]]][: min(len(across) - 1, 2)]):
        _chain(sheet, sheet.at(chain + 0j).real + 1j * (foot.imag + 0.55 + 0.22 * row), chain, 0)
    for x, chain in [(foot.real - 0.42, up), (foot.real + sheet.scale * size.real + 0.55, up[[0, -1]])][
        : min(len(up) - 1, 2)
    ]:
        _chain(sheet, x + 1j * sheet.at(1j * chain).imag, chain, 90)


def _chain(sheet: Canvas, places: Any, values: Any, rotation: float) -> None:
    sheet.lines([places], color=INK, lw=0.5, **_TICK)
    units = sheet.shape.design._units
    for number, ((a, b), length) in enumerate(zip(pairwise(places), np.diff(values), strict=True)):
        text, middle = units.show(length, "length"), (a + b) / 2
        if style.text_width(text) > abs(b - a):
            if number < len(places) - 2:
                continue
            middle = b + (b - a) / abs(b - a) * (style.text_width(text) / 2 + 0.03)
        middle -= 0.07 if rotation else 0.07j
        sheet.axes.text(middle.real, middle.imag, text, rotation=rotation, ha="center", va="center")


def _clear_heights(sheet: Canvas) -> None:
    shape, units = sheet.shape, sheet.shape.design._units
    middle = np.mean([point.real for point in shape.joints.values()])
    for joint, point in shape.headroom.items():
        side = 1 if point.real < middle + 1e-6 else -1
        has_column = any(shape.members[end.member].is_column for end in shape.layout.ends[joint])
        start = complex(sheet.at(point))
        top = start + side * 0.55 * has_column
        foot = complex(top.real, sheet.at(1j * shape.frame.base).imag)
        sheet.lines([[top, foot]], color=_CLEAR, lw=0.5, **_TICK)
        sheet.lines([[start, top]], color=_CLEAR, lw=0.4)
        sheet.label(
            (top + foot) / 2,
            side,
            f"clear {units.show(point.imag - shape.frame.base, 'length')}",
            color=_CLEAR,
        )
