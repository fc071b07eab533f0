"""A batch of frames in their plane."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.equilibrium import Equilibrium, Softening
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.frames.bars import bar_elements, bows_of
from optitaper.analysis.frames.framework import Framework
from optitaper.analysis.frames.joints import unknowns_of
from optitaper.analysis.keeping import kept, kept_briefly
from optitaper.analysis.parts import Factor, Parts
from optitaper.analysis.statics.force_method import Statics
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.joints import Joints
from optitaper.analysis.statics.loading import Loading, gather, joined
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.model.arrays import Array
from optitaper.model.frames.frame import Frame, JointLoad
from optitaper.model.structure import Load


@dataclass(frozen=True, eq=False)
class FrameAnalysis(Equilibrium[Framework]):
    """A field runs along all members. A member's reactions are the forces of the joints on its ends."""

    @property
    def frame(self) -> Frame:
        return self.body.steelwork.frame

    @property
    def _joints(self) -> Joints:
        assert self.statics.joints is not None
        return self.statics.joints

    @property
    def _own_statics(self) -> Statics:
        return self.body.statics

    @property
    def _elements(self) -> tuple[Assembly, Form]:
        return bar_elements(self.statics, tuple(bows_of(beam.mesh) for beam in self.body.beams))

    def _tension(self, forces: Forces) -> Array:
        """Along the line of centroids, so the shear adds to it where that line slopes."""
        return (forces.axial + forces.shear * self.body.centroid_slope) * self.body.flexible

    def _shearing(self, forces: Forces) -> Array:
        """The stiffness within a knee is no section's own."""
        return super()._shearing(forces) * self.body.clear

    def _bending(self, softening: Softening) -> Array | float:
        """Nothing softens within a knee."""
        each = [softening(beam, self.clear_forces(n)) for n, beam in enumerate(self.body.beams)]
        return (
            each[0] if all(np.ndim(own) == 0 and own == each[0] for own in each) else self.body.joined(each)
        )

    @cached_property
    def _has_constant_loads(self) -> bool:
        loads: list[Load | JointLoad] = [k for member in self.frame.members for k in member.structure.loads]
        loads += self.frame.loads
        return any(load.constant and c.factor_on(load) for load in loads for c in self.combinations)

    @kept
    def loading_on(self, beam: Beam) -> Parts[Loading]:
        """A member, or a run."""
        constant = gather(beam, self.combinations, constant=True) if self._has_constant_loads else None
        return Parts(constant, gather(beam, self.combinations, constant=False))

    @property
    def _own_loading(self) -> Parts[Loading]:
        each = [self.loading_on(beam) for beam in self.body.beams]
        held = [own.constant for own in each if own.constant is not None]
        return Parts(
            joined(held, self._joint_loads(constant=True)) if held else None,
            joined([own.variable for own in each], self._joint_loads(constant=False)),
        )

    def _joint_loads(self, *, constant: bool) -> Array:
        unknowns = unknowns_of(self.frame)
        found = np.zeros((len(self.combinations), unknowns.numbering.size))
        for load in self.frame.loads:
            factors = [c.factor_on(load) * (load.constant == constant) for c in self.combinations]
            found[:, unknowns.of_joint[load.joint]] += np.outer(factors, load.force)
        return found

    def within(self, forces: Forces, numbers: Sequence[int]) -> Forces:
        """The forces along these members, with none within their knees."""
        part, fields = self.body.part, (forces.axial, forces.shear, forces.moment)
        axial, shear, moment = (part(each, numbers) * part(self.body.clear, numbers) for each in fields)
        return Forces(axial, shear, moment, np.zeros(()))

    @kept
    def clear_forces(self, number: int) -> Parts[Forces]:
        """Those of one member, at first order."""
        return self.forces.each(lambda forces: self.within(forces, (number,)))

    @cached_property
    def stresses(self) -> Parts[Array]:
        def along_all(forces: Forces) -> Array:
            each = enumerate(self.body.beams)
            return self.body.joined(
                [fibre_stresses(beam.section, self.within(forces, (n,))) for n, beam in each]
            )

        return self.forces.each(along_all)

    @kept_briefly
    def leaning(self, held: Factor, factor: Factor, angle: Array | float) -> tuple[Forces, Array]:
        """`second_order` for a frame that leans to the right by this angle (designs, combinations, 1, 1)."""
        upright = unknowns_of(self.frame).axes[:, 0, 1] ** 2
        return self.second_order(held, factor, angle * self.body.mesh.along(upright))

    def joint_movements(self, joint: str, held: Factor = 1.0, factor: Factor = 1.0) -> Array:
        """At first order, along X and Y: (designs, combinations, 2)."""
        return self._at_joint(self.forces.each(lambda forces: forces.joints), joint, held, factor)[..., :2]

    def reactions(self, joint: str, held: Factor = 1.0, factor: Factor = 1.0) -> Array:
        """The first-order forces of a support on the frame, as (designs, combinations, 3)."""
        return self._at_joint(self._unbalanced, joint, held, factor)

    def _at_joint(
        self, values: Parts[Array | None] | Parts[Array], joint: str, held: Factor, factor: Factor
    ) -> Array:
        own = unknowns_of(self.frame).of_joint[joint]
        return values.each(lambda each: np.asarray(each)[..., None, own]).at(held, factor)[..., 0, :]

    @cached_property
    def _unbalanced(self) -> Parts[Array]:
        def left(forces: Forces, loading: Loading) -> Array:
            return self._joints.resisted(self.statics.by_member(forces.reactions)) - loading.on_joints

        return self.forces.paired(self.loading, left)

    @cached_property
    def movements(self) -> Parts[dict[str, Array]]:
        """Of the centroids at first order: across each member (w), and along X and Y."""

        def fields(forces: Forces, displacements: tuple[Array, Array]) -> dict[str, Array]:
            return self._moved(self._joints.settlements(np.asarray(forces.joints)), displacements[1])

        return self.forces.paired(self.displacements, fields)

    def in_plane_modes(self, held: Factor, factor: Factor | None = None, count: int = 3) -> Modes:
        """With the fields of `movements` too."""
        return self._moved_modes(held, factor, count)

    @kept_briefly
    def _moved_modes(self, held: Factor, factor: Factor | None, count: int) -> Modes:
        modes = self._modes(held, factor, count)
        slope = np.moveaxis(modes.fields["w'"], 2, 0)
        ends = np.zeros(self._joints.moving.shape[2:4])
        if modes.vectors is not None:
            slots = self._elements[0].numbering.spread(np.moveaxis(modes.vectors, 2, 0))
            ends = (self._joints.moving @ slots[..., : self._joints.moving.shape[-1], None])[..., 0]
        fields = {"w'": slope, **self._moved(ends, slope)}
        return Modes(modes.ratios, {name: np.moveaxis(each, 0, 2) for name, each in fields.items()})

    def _moved(self, ends: Array, slope: Array) -> dict[str, Array]:
        """From the settlements of each member's holds, and its slope. It stretches evenly between them."""
        mesh, axes = self.body.mesh, unknowns_of(self.frame).axes
        across = mesh.along(ends[..., 2]) + mesh.cumulative(slope)
        back = mesh.cumulative(slope * self.body.centroid_slope)
        rest = (ends[..., 1] - ends[..., 0] - mesh.at_ends(back)) / mesh.spans
        back = back + mesh.along(ends[..., 0]) + mesh.along(rest) * mesh.x
        x, y = (back * mesh.along(axes[:, 0, n]) + across * mesh.along(axes[:, 1, n]) for n in (0, 1))
        return {"w": across, "x": x, "y": y}
