"""Utilisation and buckled shapes, drawn on the frame."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from optitaper.model.arrays import Array
from optitaper.model.frames.runs import runs_of
from optitaper.report import text
from optitaper.report.figures import style
from optitaper.report.figures.along import line_sample
from optitaper.report.figures.frames.movements import MOVE, draw_moved
from optitaper.report.figures.frames.sheet import Canvas, sheets
from optitaper.report.figures.style import COLOURS, DASHES, FAIL, INK, MUTED
from optitaper.report.frames.shape import Shape
from optitaper.results.diagrams import Mode
from optitaper.results.frame_diagrams import FrameDiagrams

_REACH = 0.5  # inches for the greatest utilisation


def utilisation_figure(shape: Shape, diagrams: FrameDiagrams) -> Figure:
    """Each check's worst combination at every position, outward from each member's centroid."""
    key: list[tuple[Artist, str]] = []
    curves: dict[int, list[Array]] = {}
    for n, name in enumerate(dict.fromkeys(result.check for result in shape.design.checks)):
        results = [result for result in shape.design.checks if result.check == name]
        worst = max(results, key=lambda r: np.inf if r.utilisation is None else r.utilisation)
        each = [
            [v for (check, _), v in m.utilisation.items() if check == name] for m in diagrams.members.values()
        ]
        mark = Line2D([], [], color=INK if worst.passes else FAIL, ls="", marker="_" if worst.passes else "x")
        if worst.utilisation is None:
            key.append((mark, f"{name}: FAILS, {text.load_factor(worst)}"))
        elif not all(each):
            found = (
                f"{text.utilisation(worst.utilisation)} in {style.short(worst.member or '', 1.2)}, not drawn"
            )
            key.append((mark, f"{name}: {found if worst.utilisation else 'never reached'}"))
        elif not all(np.isfinite(values).all() for values in each):
            key.append((mark, f"{name}: FAILS, unstable at the design loads"))
        else:
            curves[n] = [np.max(values, axis=0) for values in each]
            key.append(
                (line_sample(n), f"{name}: peak {_written(max(map(np.max, curves[n])), worst.passes)}")
            )
    key += [(Line2D([], [], color=FAIL, lw=0.7), "limit")] * bool(curves)
    title = "Demand over resistance at the design loads"
    figure, (sheet,) = sheets(shape, [title], (0.95, _REACH + 0.15, 0.15), key, tallest=2.2)
    sheet.ghost()
    largest = max([1.0, *(values.max() for each in curves.values() for values in each)])
    for number, (placed, member) in enumerate(zip(shape.members, diagrams.members.values(), strict=True)):
        line, step = sheet.at(placed.at(member.position)), np.conj(placed.outer[1]) * _REACH / largest
        for n, values in curves.items():
            sheet.lines(
                [line + step * values[number]],
                color=COLOURS[n % len(COLOURS)],
                ls=DASHES[n % len(DASHES)],
                lw=1.0,
                zorder=3,
            )
        if curves:
            most = np.max([values[number] for values in curves.values()], axis=0)
            sheet.fill(np.concatenate([line, (line + step * most)[::-1]]), color=COLOURS[0], alpha=0.08, lw=0)
            sheet.lines([line + step], color=FAIL, lw=0.7)
            at = int((most >= most.max() * (1 - 1e-7)).argmax())
            sheet.marks([line[at] + step * most[at]], "o", color=INK, ms=2.5, zorder=5)
            sheet.label(line[at] + step * max(most[at], 1), step, _written(most[at], shape.design.passes))
    return figure


def _written(peak: float, passes: bool) -> str:
    return f"{peak:.3f}" if passes else text.utilisation(float(peak))


def modes_figure(shape: Shape, diagrams: FrameDiagrams) -> Figure | None:
    """The first mode of each check, under its worst combination: the frame's in plane, or else each run's."""
    lowest: dict[str, dict[int, Mode]] = {}
    for number, member in enumerate(diagrams.members.values()):
        for mode in member.modes:
            own = lowest.setdefault(mode.check, {})
            if number not in own or mode.load_factor < own[number].load_factor * (1 - 1e-9):
                own[number] = mode
    if not lowest:
        return None
    worst = [min(own.values(), key=lambda mode: float(f"{mode.load_factor:.7g}")) for own in lowest.values()]
    titles = [
        f"{m.check}{style.under(m.combination)}: load factor {style.number(m.load_factor)}" for m in worst
    ]
    key: list[tuple[Artist, str]] = []
    if any("top" in mode.shape for mode in worst):
        key = [(line_sample(n), f"{face} face, sideways") for n, face in enumerate(("top", "bottom"))]
        if any(not b.continuous for member in shape.frame.members for b in member.structure.braces):
            key.append((Line2D([], [], color=INK, ls="", marker="o", ms=2), "brace"))
    figure, made = sheets(shape, titles, (0.95, MOVE + 0.1, MOVE), key, tallest=1.6)
    positions = [member.position for member in diagrams.members.values()]
    for sheet, own, first in zip(made, lowest.values(), worst, strict=True):
        if "top" in first.shape:
            _sideways(sheet, positions, own, first)
        else:
            draw_moved(sheet, positions, [MOVE * (m.shape["x"] + 1j * m.shape["y"]) for m in own.values()])
    return figure


def _sideways(sheet: Canvas, positions: list[Array], modes: dict[int, Mode], worst: Mode) -> None:
    """Movement out of the plane is folded into it. The runs that buckle later are paler."""
    shape = sheet.shape
    sheet.ghost()
    for run in runs_of(shape.frame, shape.steelwork.members):
        if (first := modes.get(run.numbers[0])) is None:
            continue
        governs = first.load_factor <= worst.load_factor * (1 + 1e-3)
        for number in run.numbers:
            placed = shape.members[number]
            line, step = sheet.at(placed.at(positions[number])), np.conj(placed.outer[1]) * MOVE
            for n, face in enumerate(("top", "bottom")):
                moved = line + step * modes[number].shape[face]
                sheet.lines(
                    [moved], color=COLOURS[n], ls=DASHES[n], lw=1.1, alpha=1 if governs else 0.45, zorder=3
                )
            braces = [b.start for b in shape.frame.members[number].structure.braces if not b.continuous]
            sheet.marks(sheet.at(placed.at(np.array(braces))), "o", color=INK, ms=2, zorder=4)
        placed, x = shape.members[run.numbers[0]], positions[run.numbers[0]]
        inward = -np.conj(placed.outer[1])
        place = complex(sheet.at(placed.at((x[0] + x[-1]) / 2)) + MOVE * inward)
        sheet.label(
            place,
            inward,
            style.number(first.load_factor),
            color=INK if governs else MUTED,
            weight="bold" if governs else "normal",
        )
