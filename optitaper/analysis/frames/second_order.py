"""The forces in a frame that is in equilibrium in its deflected shape."""

from __future__ import annotations

from collections.abc import Sequence

from optitaper.analysis.frames.analysis import FrameAnalysis, Response
from optitaper.analysis.keeping import kept, kept_briefly
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.forces import Forces
from optitaper.model.arrays import Array


def second_order(
    frame: FrameAnalysis, number: int, held: Factor, factor: Factor, lean: Array | float
) -> tuple[Forces, Array]:
    """A member's forces, from equilibrium in its deflected shape, and whether the frame is stable.

    The frame may `lean` to the right, by an angle (designs, combinations, 1, 1), without stress.
    """
    unknowns, stable = _added(frame, held, factor, lean)
    bar, added = frame.bars[number], frame.assembly.local(number, unknowns)
    forces = frame.first_order.each(lambda state: state.forces[number]).at(held, factor)
    slope = frame.first_order.each(lambda state: state.slopes[number]).at(held, factor)
    slope = slope + lean * _upright(frame, number) + (added @ bar.slopes).reshape(forces.moment.shape)
    couples = bar.statics.solve_couples(-bar.tension(forces) * slope * bar.flexible)
    return forces + bar.forces(couples, added[..., :6]), stable


def _upright(frame: FrameAnalysis, number: int) -> float:
    """A member's slope when the frame leans by one radian."""
    return float(frame.frame.members[number].along[1] ** 2)


@kept_briefly
def _added(frame: FrameAnalysis, held: Factor, factor: Factor, lean: Array | float) -> tuple[Array, Array]:
    """The unknowns that the axial forces add, by acting on the first-order slopes and on the lean."""
    on_slopes, on_lean = _loads(frame)
    loads = on_slopes.each(lambda each: each.at(held, factor)).at(held, factor) + lean * on_lean.at(
        held, factor
    )
    band = frame.assembly.stiffness + frame.geometric_bands.at(held, factor)
    return frame.assembly.solve(band, loads[:, :, 0])


@kept
def _loads(frame: FrameAnalysis) -> tuple[Parts[Parts[Array]], Parts[Array]]:
    """Of each part's tension, on each part's slopes and on a unit lean: (designs, combinations, 1, any)."""

    def of(state: Response, slopes: Sequence[Array | float]) -> Array:
        loads = [
            (-bar.tension(forces) * slope * bar.weights).reshape(*frame.shape, -1) @ bar.slopes.swapaxes(1, 2)
            for bar, forces, slope in zip(frame.bars, state.forces, slopes, strict=True)
        ]
        return frame.assembly.vector(loads)[:, :, None]

    parts, leaning = frame.first_order, [_upright(frame, number) for number in range(len(frame.bars))]
    on_slopes = parts.each(lambda state: parts.each(lambda other: of(state, other.slopes)))
    return on_slopes, parts.each(lambda state: of(state, leaning))
