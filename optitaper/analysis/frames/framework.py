"""A batch of frames, with all their members on one axis of cells."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.frames.joints import flexible, joints_of
from optitaper.analysis.mesh.cells import Cells
from optitaper.analysis.statics.force_method import MOTIONS, Hold, Statics
from optitaper.analysis.statics.web_shear import WebShear
from optitaper.model.arrays import Array
from optitaper.model.frames.layout import End
from optitaper.model.frames.runs import StraightRun
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.structure import RIGID, Material


@dataclass(frozen=True, eq=False)
class Framework:
    """A beam's supports are those of `StraightRun.structure`."""

    steelwork: Steelwork
    beams: tuple[Beam, ...]  # of each member
    runs: tuple[tuple[StraightRun, Beam], ...]

    def __len__(self) -> int:
        return len(self.steelwork)

    @property
    def material(self) -> Material:
        return self.steelwork.frame.material

    def with_beams(self, change: Callable[[Beam], Beam]) -> Framework:
        """For the analysis of the whole frame: its runs stay as they are."""
        return replace(self, beams=tuple(map(change, self.beams)))

    @cached_property
    def mesh(self) -> Cells:
        return Cells.joined([beam.mesh for beam in self.beams])

    def joined(self, fields: Sequence[Array | float]) -> Array:
        """One field from that of each member."""
        batch = np.broadcast_shapes((1, 1), *(np.shape(each)[:-2] for each in fields))
        found = np.empty((*batch, self.mesh.cells, 5))
        for own, each in zip(self.mesh.members, fields, strict=True):
            found[..., own, :] = each
        return found

    def part(self, field: Array, numbers: Sequence[int]) -> Array:
        """A field along these members, one after another."""
        parts = [field[..., self.mesh.members[number], :] for number in numbers]
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-2)

    @cached_property
    def clear(self) -> Array:
        """Which cells lie outside the knees, as (cells, 1)."""
        faces = (beam.structure.holds("vertical") for beam in self.beams)
        return np.vstack(
            [beam.mesh.between(a.at, b.at) for beam, (a, b) in zip(self.beams, faces, strict=True)]
        )

    @cached_property
    def flexible(self) -> Array:
        stubs = self.steelwork.stubs
        each = enumerate(self.beams)
        return self.joined([flexible(beam, [stubs.get(End(n, end)) for end in (0, 1)]) for n, beam in each])

    @cached_property
    def centroid_slope(self) -> Array:
        return self.mesh.rate(self.statics.centroid)

    @cached_property
    def statics(self) -> Statics:
        sections, web = [beam.section for beam in self.beams], None
        centroid, area, inertia = (
            self.joined([getattr(section, name) for section in sections])
            for name in ("centroid", "area", "inertia")
        )
        if self.beams[0].structure.shear_deformation:
            each = [(own.stiffness, own.fan, own.slope) for own in map(WebShear.of, self.beams)]
            stiffness, fan, slope = map(self.joined, zip(*each, strict=True))
            web = WebShear(stiffness / self.flexible, fan, slope)
        holds = [
            Hold(motion, end * length, edges[end], RIGID)
            for length, edges in zip(self.mesh.spans.tolist(), self.mesh.end_edges.tolist(), strict=True)
            for motion, end in product(MOTIONS, (0, 1))
        ]
        joints = joints_of(self.steelwork, self.mesh.on_edges(centroid)[:, 0, self.mesh.end_edges])
        modulus = self.material.elastic_modulus / self.flexible
        return Statics(self.mesh, centroid, modulus * area, modulus * inertia, web, holds, joints)
