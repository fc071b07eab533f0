"""A batch of frames in their plane: forces, movements and reactions at first order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.equilibrium import Softening
from optitaper.analysis.frames.assembly import Assembly
from optitaper.analysis.frames.bar import Bar
from optitaper.analysis.frames.meshing import Framework
from optitaper.analysis.keeping import kept
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Loading, gather
from optitaper.model.arrays import Array
from optitaper.model.frames.frame import JointLoad
from optitaper.model.frames.layout import End
from optitaper.model.structure import Combination, Load

_NOISE = 1e-11  # forces below this share of the frame's largest are rounding errors


@dataclass(frozen=True)
class Response:
    """A frame's first-order response. It adds and scales. A member's reactions are the forces on its ends."""

    forces: tuple[Forces, ...]
    slopes: tuple[Array, ...]
    unknowns: Array  # (designs, combinations, unknowns + 1)

    def __add__(self, other: Response) -> Response:
        forces = tuple(a + b for a, b in zip(self.forces, other.forces, strict=True))
        slopes = tuple(a + b for a, b in zip(self.slopes, other.slopes, strict=True))
        return Response(forces, slopes, self.unknowns + other.unknowns)

    def times(self, factor: Factor) -> Response:
        each = np.asarray(factor)[..., None]
        forces, slopes = (f.times(factor) for f in self.forces), (s * each[..., None] for s in self.slopes)
        return Response(tuple(forces), tuple(slopes), self.unknowns * each)


def _assembly(framework: Framework, scale: float, bending: Sequence[Array | float]) -> Assembly:
    steelwork = framework.steelwork
    bars = [
        Bar(beam, [steelwork.stubs.get(End(n, end)) for end in (0, 1)], scale, bending[n])
        for n, beam in enumerate(framework.beams)
    ]
    return Assembly(steelwork, bars, scale)


@kept
def _evenly_scaled(framework: Framework, scale: float) -> Assembly:
    """It serves every set of combinations."""
    return _assembly(framework, scale, [1.0] * len(framework.beams))


class FrameAnalysis:
    """`nearby`, `held` and `factor` are as for a lone member. `bending` scales each member's EI."""

    def __init__(
        self,
        framework: Framework,
        combinations: Sequence[Combination],
        nearby: bool = False,
        scale: float = 1.0,
        bending: Sequence[Array | float] | None = None,
    ) -> None:
        self.framework, self.combinations, self.nearby = framework, combinations, nearby
        self.steelwork, self.frame = framework.steelwork, framework.steelwork.frame
        self.shape = len(self.steelwork), len(combinations)
        self.assembly = _assembly(framework, scale, bending) if bending else _evenly_scaled(framework, scale)
        self.bars = self.assembly.bars

    @cached_property
    def with_other_shear(self) -> FrameAnalysis:
        """With shear deformation if it has none, and without if it has."""
        beams = tuple(beam.with_other_shear() for beam in self.framework.beams)
        return FrameAnalysis(replace(self.framework, beams=beams), self.combinations, self.nearby)

    def softened(self, scale: float, bending: Softening) -> FrameAnalysis:
        """As for a lone member. Nothing softens within a knee."""
        each = [bending(bar.beam, self.clear_forces(number)) for number, bar in enumerate(self.bars)]
        if any(isinstance(own, np.ndarray) for own in each):
            return FrameAnalysis(self.framework, self.combinations, self.nearby, scale, each)
        return self._scaled(scale)

    @kept
    def _scaled(self, scale: float) -> FrameAnalysis:
        return FrameAnalysis(self.framework, self.combinations, self.nearby, scale)

    @kept
    def clear_forces(self, number: int) -> Parts[Forces]:
        """A member's first-order forces, with none within its knees."""
        return self.first_order.each(lambda state: self.bars[number].between_knees(state.forces[number]))

    @cached_property
    def has_constant_loads(self) -> bool:
        loads: list[Load | JointLoad] = [k for member in self.frame.members for k in member.structure.loads]
        loads += self.frame.loads
        return any(load.constant and c.factor_on(load) for load in loads for c in self.combinations)

    @kept
    def loading(self, beam: Beam) -> Parts[Loading]:
        """On a member, or on a run."""
        constant = gather(beam, self.combinations, constant=True) if self.has_constant_loads else None
        return Parts(constant, gather(beam, self.combinations, constant=False))

    def joint_loads(self, joint: str, *, constant: bool) -> Array:
        """As (combinations, 3)."""
        loads = [load for load in self.frame.loads if load.joint == joint and load.constant == constant]
        factors = np.array([[c.factor_on(load) for load in loads] for c in self.combinations])
        return factors @ np.array([load.force for load in loads]).reshape(-1, 3)

    @cached_property
    def first_order(self) -> Parts[Response]:
        each = [self.loading(bar.beam) for bar in self.bars]
        held = [part.constant for part in each if part.constant is not None]
        variable = self._solve([part.variable for part in each], constant=False)
        return Parts(self._solve(held, constant=True) if held else None, variable)

    def _solve(self, loading: Sequence[Loading], *, constant: bool) -> Response:
        assembly, bars = self.assembly, self.bars
        loaded = [bar.statics.solve(each) for bar, each in zip(bars, loading, strict=True)]
        loads = -assembly.vector([bar.clamping(each) for bar, each in zip(bars, loaded, strict=True)])
        for joint in {load.joint for load in self.frame.loads}:
            loads[..., assembly.numbering.joints[joint]] += self.joint_loads(joint, constant=constant)
        unknowns, definite = assembly.solve(assembly.stiffness, loads)
        unknowns[~definite] = np.nan
        ends = [assembly.local(n, unknowns)[..., :6] for n in range(len(bars))]
        forces = [bar.forces(*each) for bar, each in zip(bars, zip(loaded, ends, strict=True), strict=True)]
        slopes = tuple(
            bar.slope(*each) for bar, each in zip(bars, zip(forces, ends, strict=True), strict=True)
        )
        return Response(self._without_noise(forces), slopes, unknowns)

    def _without_noise(self, forces: list[Forces]) -> tuple[Forces, ...]:
        length = max(bar.length for bar in self.bars)
        sizes = [
            np.abs(v).max(axis=(-2, -1), keepdims=True) for f in forces for v in (f.axial, f.moment / length)
        ]
        noise = _NOISE * np.max(sizes, axis=0)

        def cleaned(values: Array, arm: float = 1.0) -> Array:
            return np.where(np.abs(values) <= noise * arm, 0.0, values)

        return tuple(
            Forces(cleaned(f.axial), cleaned(f.shear), cleaned(f.moment, length), f.reactions) for f in forces
        )

    def movements(self, number: int, own: Array, slope: Array) -> dict[str, Array]:
        """How a member's centroid moves across it (w) and along X and Y, from its unknowns and its slope."""
        bar, member = self.bars[number], self.frame.members[number]
        across = own[..., 1, None, None] + bar.mesh.cumulative(slope)
        along = -bar.mesh.cumulative(slope * bar.centroid_slope)
        rest = (own[..., 3] - own[..., 0] - along[..., -1, -1])[..., None, None]
        along = along + own[..., 0, None, None] + rest * bar.mesh.x / bar.length
        x, y = (along * member.along[axis] + across * member.down[axis] for axis in (0, 1))
        return {"w": across, "x": x, "y": y}

    def reactions(self, joint: str, held: Factor = 1.0, factor: Factor = 1.0) -> Array:
        """The first-order forces of a support on the frame, as (designs, combinations, 3)."""
        state, total = self.first_order.at(held, factor), np.zeros((*self.shape, 3))
        for number, end in self.steelwork.layout.ends[joint]:
            total += self.assembly.on_joints(number, state.forces[number].reactions)[
                ..., 3 * end : 3 * end + 3
            ]
        constant, variable = (self.joint_loads(joint, constant=each) for each in (True, False))
        return total - np.asarray(held)[..., None] * constant - np.asarray(factor)[..., None] * variable

    @cached_property
    def geometric_bands(self) -> Parts[Array]:
        def band(state: Response) -> Array:
            return self.assembly.band([b.geometric(f) for b, f in zip(self.bars, state.forces, strict=True)])

        return self.first_order.each(band)
