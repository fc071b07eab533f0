"""A frame's analysis as the checks see it: one straight run at a time, with the whole frame behind it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis, Factor, Parts
from optitaper.analysis.equilibrium import Softening
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.frames.analysis import FrameAnalysis, Response
from optitaper.analysis.frames.arching import arches
from optitaper.analysis.frames.buckling import buckling_modes, mode_shapes
from optitaper.analysis.frames.second_order import second_order
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action, Loading, balanced
from optitaper.model.arrays import Array
from optitaper.model.frames.runs import Run
from optitaper.model.structure import Level


def run_analyses(frame: FrameAnalysis) -> list[RunAnalysis]:
    return [
        RunAnalysis(beam, frame.combinations, frame.nearby, frame=frame, run=run)
        for run, beam in frame.framework.runs
    ]


@dataclass(frozen=True, eq=False, kw_only=True)
class RunAnalysis(Analysis):
    """Forces, deflections and modes in plane are the frame's, and there are no forces within a knee.

    `statics` and `bow_modes` are those of the run by itself, pinned at both ends.
    """

    frame: FrameAnalysis
    run: Run

    def joined(self, fields: Sequence[Array]) -> Array:
        """A field along the run, from one along each of its members."""
        return fields[0] if len(fields) == 1 else np.concatenate(fields, axis=-2)

    @cached_property
    def clear(self) -> Array:
        """Which cells lie outside the knees, as (cells, 1)."""
        return self.joined([self.frame.bars[n].clear for n in self.run.numbers])

    def _own(self, forces: Sequence[Forces]) -> Forces:
        fields = zip(*((f.axial, f.shear, f.moment) for f in forces), strict=True)
        axial, shear, moment = (self.joined(each) * self.clear for each in fields)
        return Forces(axial, shear, moment, np.zeros((*self.shape, len(self.statics.holds))))

    @cached_property
    def loading(self) -> Parts[Loading]:
        if self.given_loading is not None:
            return self.given_loading
        return self.frame.loading(self.beam)

    @cached_property
    def forces(self) -> Parts[Forces]:
        return self.frame.first_order.each(
            lambda state: self._own([state.forces[n] for n in self.run.numbers])
        )

    @cached_property
    def has_axial_force(self) -> bool:
        """Another member's may be enough to make the frame sway."""
        return True

    @cached_property
    def movements(self) -> dict[str, Parts[Array]]:
        """First order: across the run (w), and along X and Y."""

        def fields(state: Response) -> list[dict[str, Array]]:
            frame = self.frame
            return [
                frame.movements(n, frame.assembly.local(n, state.unknowns), state.slopes[n])
                for n in self.run.numbers
            ]

        found = self.frame.first_order.each(fields)
        return {key: found.each(lambda each, key=key: self.joined([f[key] for f in each])) for key in "wxy"}  # type: ignore[misc]

    @property
    def deflections(self) -> Parts[Array]:
        return self.movements["w"]

    def second_order(
        self, held: Factor, factor: Factor, initial_slope: Array | None = None
    ) -> tuple[Forces, Array]:
        """Here `initial_slope` is the angle by which the whole frame leans."""
        lean = 0.0 if initial_slope is None else initial_slope
        found = [second_order(self.frame, n, held, factor, lean) for n in self.run.numbers]
        return self._own([forces for forces, _ in found]), found[0][1]

    def in_plane_modes(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Modes:
        ratios, vectors = buckling_modes(self.frame, held, factor, count)
        own = [mode_shapes(self.frame, n, vectors) for n in self.run.numbers]
        return Modes(ratios, {key: self.joined([each[key] for each in own]) for key in own[0]})

    def in_plane_ratios(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Array:
        return buckling_modes(self.frame, held, factor, count)[0]

    def with_shear(self, deforms: bool) -> RunAnalysis:
        if deforms == self.structure.shear_deformation:
            return self
        return replace(self, beam=self.beam.with_other_shear(), frame=self.frame.with_other_shear)

    def arches(self, held: Factor, factor: Factor) -> list[tuple[Array, Array]]:
        return arches(self.frame, held, factor)

    def softened(self, scale: float, bending: Softening) -> RunAnalysis:
        return replace(self, frame=self.frame.softened(scale, bending))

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
