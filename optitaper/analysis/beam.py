"""A batch of members, sampled on a mesh."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.mesh.member import Mesh
from optitaper.model.arrays import Array
from optitaper.model.member import Members, Stiffeners
from optitaper.model.sections import SHAPES, Section
from optitaper.model.structure import Material, Structure, Support


@dataclass(frozen=True, eq=False)
class Beam:
    structure: Structure
    members: Members
    mesh: Mesh
    source: "Beam | None" = None  # lends its sections, if they are the same

    def __len__(self) -> int:
        return len(self.members)

    @property
    def material(self) -> Material:
        return self.structure.material

    @cached_property
    def station_edges(self) -> Array:
        """Of the inner stations.

        A station lies on the moving edge that was made for it, or else on the nearest shared one.
        """
        mesh, inner = self.mesh, self.members.stations[0, 1:-1]
        moving = np.flatnonzero(np.isnan(mesh.anchors))
        own = dict(zip(mesh.edges[0, moving], moving, strict=True))
        return np.array([own[x] if x in own else mesh.edge_at(x) for x in inner], dtype=int)

    @cached_property
    def segment_of_cell(self) -> Array:
        return np.searchsorted(self.station_edges, np.arange(self.mesh.cells), side="right")

    def slope(self, level: Array) -> Array:
        """That of a line along the member, for its elements. One that holds a station takes its mean slope.

        An element cannot follow a kink within it, however near its end, and would be far too stiff. This
        shares the kink between the element's nodes, by the lever rule.
        """
        rates, weights = self.mesh.rate(level), self.mesh.weights
        for own in self._kinked_elements:
            shares = weights[..., own, :] / weights[..., own, :].sum(axis=(-2, -1), keepdims=True)
            rates[..., own, :] = (rates[..., own, :] * shares).sum(axis=(-2, -1), keepdims=True)
        return rates

    @cached_property
    def _kinked_elements(self) -> list[slice]:
        """The cells of each element that holds a station."""
        nodes = self.mesh.nodes
        inside = set(self.station_edges.tolist()) - set(nodes.tolist())
        return [slice(*nodes[after - 1 : after + 1]) for after in set(np.searchsorted(nodes, list(inside)))]

    @cached_property
    def stiffeners(self) -> Stiffeners:
        return self.members.stiffeners()

    @cached_property
    def stiffener_edges(self) -> Array:
        """The edge of each of `stiffeners`, which are in no particular order."""
        edges = [
            self.station_edges[(pair.station or 0) - 1] if pair.at is None else self.mesh.edge_at(pair.at)
            for pair in self.members.pairs
        ]
        return np.array(edges, dtype=int)

    @cached_property
    def assumed_stiffened(self) -> list[Support]:
        """Supports that have no stiffener in the study, and are taken to have one or an end plate."""
        return [
            support
            for support in self.structure.holds("twist")
            if not support.is_on_flange and self.mesh.edge_at(support.at) not in self.stiffener_edges
        ]

    def within(self, structure: Structure) -> "Beam":
        """The same steel under other supports, braces or loads."""
        return Beam(structure, self.members, self.mesh, self)

    def with_beams(self, change: "Callable[[Beam], Beam]") -> "Beam":
        return change(self)

    def with_other_shear(self) -> "Beam":
        """With shear deformation if it has none, and without if it has."""
        return self.within(replace(self.structure, shear_deformation=not self.structure.shear_deformation))

    @cached_property
    def size_rates(self) -> dict[str, Array]:
        """The change of each dimension per length, as (designs, 1, cells, 1)."""
        lengths = np.diff(self.members.stations)[..., None]
        return {
            key: (np.diff(ends) / lengths)[:, None, self.segment_of_cell]
            for key, ends in self.members.dimensions.items()
        }

    @cached_property
    def section(self) -> Section:
        """The sections at every point, as (designs, 1, cells, 5)."""
        source, straight = self.source, self.structure.straight
        if (
            source is not None
            and source.members is self.members
            and source.mesh is self.mesh
            and source.structure.straight == straight
        ):
            return source.section
        segments = self.segment_of_cell
        along = self.mesh.x - self.members.stations[:, None, segments, None]
        sizes = {
            key: ends[:, None, segments, :1] + self.size_rates[key] * along
            for key, ends in self.members.dimensions.items()
        }
        return SHAPES[self.members.shape](sizes, straight)
