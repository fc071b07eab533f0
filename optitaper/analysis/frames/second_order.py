"""The forces in a frame that is in equilibrium in its deflected shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from optitaper.analysis.frames.analysis import FrameAnalysis, Response
from optitaper.analysis.frames.assembly import Assembly
from optitaper.analysis.keeping import kept_briefly
from optitaper.analysis.parts import Factor
from optitaper.analysis.statics.forces import Forces
from optitaper.model.arrays import Array


@dataclass(frozen=True, eq=False)
class SecondOrder:
    """`slopes` are those before the axial forces act on them, and `added` the unknowns that they then add."""

    assembly: Assembly
    first_order: Response
    slopes: Sequence[Array]
    added: Array
    stable: Array

    def forces(self, number: int) -> Forces:
        """A member's forces follow from equilibrium in its deflected shape."""
        bar, forces, added = (
            self.assembly.bars[number],
            self.first_order.forces[number],
            self.assembly.local(number, self.added),
        )
        slope = self.slopes[number] + (added @ bar.slopes).reshape(forces.moment.shape)
        return forces + bar.forces(
            bar.statics.solve_couples(-bar.tension(forces) * slope * bar.flexible), added[..., :6]
        )


@kept_briefly
def second_order(frame: FrameAnalysis, held: Factor, factor: Factor, lean: Array | float) -> SecondOrder:
    """The frame may `lean` to the right, by an angle (designs, combinations, 1, 1), without stress."""
    state, assembly, slopes, loads = frame.first_order.at(held, factor), frame.assembly, [], []
    for bar, member, forces, slope in zip(
        frame.bars, frame.frame.members, state.forces, state.slopes, strict=True
    ):
        slopes.append(slope + lean * member.along[1] ** 2)
        couples = -bar.tension(forces) * slopes[-1] * bar.weights
        loads.append(couples.reshape(*frame.shape, -1) @ bar.slopes.swapaxes(1, 2))
    band = assembly.stiffness + frame.geometric_bands.at(held, factor)
    return SecondOrder(assembly, state, slopes, *assembly.solve(band, assembly.vector(loads)))
