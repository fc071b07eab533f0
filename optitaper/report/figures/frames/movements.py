"""Deflected shapes, drawn on the frame."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from optitaper.model.arrays import Array
from optitaper.model.frames.layout import End
from optitaper.report.figures.frames.sheet import Canvas, sheets
from optitaper.report.figures.style import COLOURS, INK
from optitaper.report.frames.shape import Shape
from optitaper.results.frame_diagrams import FrameDiagrams

MOVE = 0.25  # inches for the greatest movement


def deflection_figure(shape: Shape, diagrams: FrameDiagrams) -> Figure | None:
    """The service combinations that move the frame furthest down and up, and a joint furthest sideways."""
    frame = shape.frame
    names = [c.name for c in frame.combinations_for("service") or frame.combinations]
    moves = {n: [np.array([1, 1j]) @ diagrams.movements[m, n] for m in diagrams.members] for n in names}
    joints = {n: [complex(*j.displacement) for j in shape.design.joints if j.combination == n] for n in names}
    every, sways = np.array([np.concatenate(moves[n]) for n in names]), np.real(list(joints.values()))
    furthest = [values.max(axis=1) for values in (-every.imag, every.imag, np.abs(sways))]
    if not (largest := np.abs(every).max()):
        return None
    chosen = list(dict.fromkeys(names[int(v.argmax())] for v in furthest if v.max() > 0.05 * largest))
    chosen = chosen or [names[int(np.abs(every).max(axis=1).argmax())]]
    titles = ["Deflected shape" if name == "default" else name for name in chosen]
    margins = (0.55, MOVE + 0.15, 0.15 + (MOVE + 0.1) * shape.has_low_beam)
    figure, made = sheets(shape, titles, margins, columns=2, tallest=1.4)
    positions, scale = [member.position for member in diagrams.members.values()], MOVE / largest
    for sheet, name in zip(made, chosen, strict=True):
        places = draw_moved(sheet, positions, [scale * move for move in moves[name]])
        centres = sheet.at(np.array([shape.centre(joint) for joint in frame.joints]))
        _label(sheet, places, np.concatenate(moves[name]).imag, ("down", "up"), largest)
        _label(
            sheet, centres + scale * np.conj(joints[name]), np.real(joints[name]), ("left", "right"), largest
        )
    return figure


def _label(sheet: Canvas, places: Array, values: Array, words: tuple[str, str], largest: float) -> None:
    at = int((np.abs(values) >= np.abs(values).max() * (1 - 1e-7)).argmax())
    if abs(values[at]) > 1e-3 * largest:
        word = words[bool(values[at] > 0)]
        text = f"{sheet.shape.design._units.show(abs(values[at]), 'dimension', 3)} {word}"
        sheet.label(complex(places[at]), 1j if word == "down" else -1j, text)
        sheet.marks([places[at]], "o", color=INK, ms=2.5, zorder=5)


def draw_moved(sheet: Canvas, positions: Sequence[Array], moves: Sequence[Array]) -> Array:
    """The centroids moved by these inches, and carried on through the knees. Returns their places."""
    sheet.ghost()
    lines, places = [], []
    for number, (placed, x, move) in enumerate(zip(sheet.shape.members, positions, moves, strict=True)):
        places.append(own := sheet.at(placed.at(x)) + np.conj(move))
        first, last = (
            own[a] + (own[b] - own[a]) * (sheet.shape.reach(End(number, end)) - x[a]) / (x[b] - x[a])
            for end, (a, b) in enumerate([(0, 4), (-1, -5)])
        )
        lines.append([first, *own, last])
    sheet.lines(lines, color=COLOURS[0], zorder=3)
    return np.concatenate(places)
