"""A frame's analysis as the checks see it: one straight run at a time, with the whole frame behind it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor, Parts
from optitaper.analysis.beam import Beam
from optitaper.analysis.equilibrium import Softening
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.frames.arching import arches
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action, Loading, balanced
from optitaper.model.arrays import Array
from optitaper.model.frames.runs import StraightRun
from optitaper.model.structure import Level


def run_analyses(frame: FrameAnalysis) -> list[RunAnalysis]:
    return [
        RunAnalysis(beam, frame.combinations, frame.nearby, frame=frame, run=run)
        for run, beam in frame.body.runs
    ]


@dataclass(frozen=True, eq=False, kw_only=True)
class RunAnalysis(Analysis):
    """Forces, deflections and modes in plane are the frame's, and there are no forces within a knee.

    `statics` and `bow_modes` are those of the run by itself, pinned at both ends.
    """

    frame: FrameAnalysis
    run: StraightRun

    def _own(self, field: Array) -> Array:
        return self.frame.body.part(field, self.run.numbers)

    @cached_property
    def clear(self) -> Array:
        """Which cells lie outside the knees, as (cells, 1)."""
        return self._own(self.frame.body.clear)

    @property
    def _own_loading(self) -> Parts[Loading]:
        return self.frame.loading_on(self.beam)

    @cached_property
    def forces(self) -> Parts[Forces]:
        return self.frame.forces.each(self._within)

    def _within(self, forces: Forces) -> Forces:
        """The run's own supports carry nothing."""
        own = self.frame.within(forces, self.run.numbers)
        return replace(own, reactions=np.zeros((*self.shape, len(self.statics.holds))))

    @cached_property
    def has_axial_force(self) -> bool:
        """Another member's may be enough to make the frame sway."""
        return True

    def movements(self, direction: str) -> Parts[Array]:
        """First order: across the run (w), or along X or Y."""
        return self.frame.movements.each(lambda fields: self._own(fields[direction]))

    @property
    def deflections(self) -> Parts[Array]:
        return self.movements("w")

    def second_order(
        self, held: Factor, factor: Factor, initial_slope: Array | None = None
    ) -> tuple[Forces, Array]:
        """Here `initial_slope` is the angle by which the whole frame leans."""
        forces, stable = self.frame.leaning(held, factor, 0.0 if initial_slope is None else initial_slope)
        return self._within(forces), stable

    def in_plane_modes(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Modes:
        modes = self.frame.in_plane_modes(held, factor, count)
        return Modes(modes.ratios, {name: self._own(field) for name, field in modes.fields.items()})

    def in_plane_ratios(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Array:
        return self.frame.in_plane_ratios(held, factor, count)

    def with_shear(self, deforms: bool) -> RunAnalysis:
        own = super().with_shear(deforms)
        return self if own is self else replace(own, frame=self.frame.with_shear(deforms))

    def with_beams(self, change: Callable[[Beam], Beam]) -> RunAnalysis:
        return replace(super().with_beams(change), frame=self.frame.with_beams(change))

    def arches(self, held: Factor, factor: Factor) -> list[tuple[Array, Array]]:
        return arches(self.frame, held, factor)

    def softened(self, scale: float, softening: Softening) -> RunAnalysis:
        return replace(self, frame=self.frame.softened(scale, softening))

    @cached_property
    def by_level(self) -> Parts[dict[Level, Action]]:
        """The joints' forces act at the centroid, and loads on a knee are no part of the run."""
        edges = np.convolve(self.clear[:, 0], [1, 1]) > 0

        def gathered(forces: Forces, loading: Loading) -> dict[Level, Action]:
            loads = {
                y: Action(q.spread * self.clear, q.concentrated * edges) for y, q in loading.by_level.items()
            }
            return balanced(self.mesh, forces.shear, loads)

        return self.forces.paired(self.loading, gathered)
