"""Moments, shear forces and axial forces, drawn on the frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from optitaper.model.arrays import Array
from optitaper.report.figures import style
from optitaper.report.figures.along import line_sample
from optitaper.report.figures.frames.sheet import Canvas, Key, sheets
from optitaper.report.figures.style import COLOURS, DASHES, INK, MUTED
from optitaper.report.frames.shape import Shape
from optitaper.results.diagrams import RESPONSE_KINDS
from optitaper.results.frame_diagrams import FrameDiagrams

_REACH = 0.42  # inches for the greatest force
_MOST_LINES = 3  # with more combinations than this, those that govern are drawn within the envelope
_FORCES = {
    "moment": ("Bending moment M", "on the tension side", 1),
    "shear_force": ("Shear force V", "positive toward each member's top", -1),
    "axial_force": ("Axial force N", "tension positive, and toward the top", -1),
}
_ENVELOPE: dict[str, Any] = {"fc": f"{COLOURS[0]}1c", "ec": MUTED, "lw": 0.4}


def forces_figure(shape: Shape, diagrams: FrameDiagrams) -> Figure:
    """Under the ultimate combinations."""
    units, members = diagrams._units, list(diagrams.members.values())
    names = [c.name for c in shape.frame.combinations_for("ultimate") or shape.frame.combinations]
    stacks = {
        force: [
            np.array([getattr(m.responses[n], force) for n in names]) / units.size(RESPONSE_KINDS[force])
            for m in members
        ]
        for force in _FORCES
    }
    shown = [force for force in _FORCES if any(values.any() for values in stacks[force])] or ["moment"]
    drawn = _governing(shape, names, stacks["moment"])
    key: Key = [
        *(
            (line_sample(n), style.short(names[row], 2.6))
            for n, row in enumerate(drawn)
            if names != ["default"]
        ),
        *[(Patch(**_ENVELOPE), f"envelope of {len(names)} combinations")] * (len(drawn) < len(names)),
    ]
    second = [m.responses[names[drawn[0]]].second_order_moment / units.size("moment") for m in members]
    first, amplified = np.hstack(stacks["moment"])[drawn[0]], np.hstack(second)
    if amplifies := np.abs(amplified - first).max() > 0.01 * np.abs(first).max() > 0:
        peak = style.number(amplified[np.abs(amplified).argmax()])
        key = [
            *key,
            (
                Line2D([], [], color=COLOURS[0], ls=":"),
                f"second-order M{style.under(names[drawn[0]])}: peak {peak}",
            ),
        ]
    titles = [f"{style.titled(_FORCES[f][0], RESPONSE_KINDS[f], units)}: {_FORCES[f][1]}" for f in shown]
    figure, made = sheets(shape, titles, (0.95, _REACH + 0.15, 0.2 + _REACH * shape.has_low_beam), key)
    for sheet, force in zip(made, shown, strict=True):
        dotted = second if force == "moment" and amplifies else None
        _diagram(sheet, [m.position for m in members], stacks[force], drawn, _FORCES[force][2], dotted)
    return figure


def _governing(shape: Shape, names: list[str], moments: Sequence[Array]) -> list[int]:
    """The most utilised combination, then the others or that whose moments are most opposed to its own."""
    checks = [c for c in shape.design.checks if c.combination in names]
    worst = max(checks, key=lambda c: np.inf if c.utilisation is None else c.utilisation, default=None)
    first, every = names.index(worst.combination) if worst else 0, np.hstack(moments)
    others = range(len(names)) if len(names) <= _MOST_LINES else [int((every @ every[first]).argmin())]
    return list(dict.fromkeys([first, *others]))


def _diagram(
    sheet: Canvas,
    positions: Sequence[Array],
    stacks: Sequence[Array],
    drawn: Sequence[int],
    side: int,
    dotted: Sequence[Array] | None,
) -> None:
    sheet.ghost()
    largest, peaks = max(np.abs(values).max() for values in stacks) or 1.0, []
    for number, (placed, x, values) in enumerate(zip(sheet.shape.members, positions, stacks, strict=True)):
        line, step = sheet.at(placed.at(x)), side * np.conj(placed.down) * _REACH / largest
        high, low = np.maximum(values.max(axis=0), 0), np.minimum(values.min(axis=0), 0)
        sheet.fill(np.concatenate([line + step * high, (line + step * low)[::-1]]), **_ENVELOPE)
        for n, row in enumerate(drawn):
            sheet.lines([line + step * values[row]], color=COLOURS[n], ls=DASHES[n], lw=1.0, zorder=3)
        if dotted:
            sheet.lines([line + step * dotted[number]], color=COLOURS[0], ls=":", lw=1.0, zorder=3)
        for edge in (high, low):
            at = int((np.abs(edge) >= np.abs(edge).max() * (1 - 1e-7)).argmax())
            if np.ptp(edge) < 1e-6 * largest:
                at = len(x) // 2
            peaks.append((float(edge[at]), complex(line[at] + step * edge[at]), step))
    for value, place, step in sorted(peaks, key=lambda peak: -round(abs(peak[0]) / largest, 6)):
        if abs(value) > 0.02 * largest and sheet.label(
            place, step * value, "+" * (value > 0) + style.number(value)
        ):
            sheet.marks([place], "o", color=INK, ms=2, zorder=5)
