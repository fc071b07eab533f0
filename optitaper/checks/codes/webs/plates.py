"""The plates that resist a force on a flange."""

from dataclasses import dataclass, replace

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.model.arrays import Array
from optitaper.model.sections import Box, ISection, Section

TOP, BOTTOM = 0, 1


def has_web(section: Section) -> bool:
    return isinstance(section, ISection | Box)


@dataclass(frozen=True, eq=False)
class Web:
    """One web with its flanges. A box has two, each with half of both flanges.

    The flanges' leading axis is the top and the bottom, or after `loaded_on` the loaded one and the other.
    """

    count: int
    depth: Array  # overall
    height: Array  # between the flanges
    thickness: Array
    root: Array  # the radius of a rolled section's fillets
    flange_width: Array
    flange_thickness: Array

    @staticmethod
    @kept
    def of(section: Section) -> "Web":
        sizes = section.sizes
        if isinstance(section, ISection):
            count, widths = 1, [section.top_width, section.bottom_width]
            thicknesses = [section.top_thickness, section.bottom_thickness]
        else:
            count, widths, thicknesses = 2, [sizes["width"] / 2] * 2, [sizes["flange_thickness"]] * 2
        height = np.maximum(section.depth - thicknesses[0] - thicknesses[1], 1e-9)
        root = sizes.get("root_radius", np.zeros_like(height))
        return Web(
            count,
            section.depth,
            height,
            sizes["web_thickness"],
            root,
            np.stack(widths),
            np.stack(thicknesses),
        )

    @staticmethod
    def weakest(beam: Beam, start: Array, end: Array) -> "Web":
        """The deepest web and the least plates between these places, each (designs, 1, places).

        A weaker segment nearby counts too, and ever less with its distance, so that a short length of
        thick plate under a force earns little and nothing jumps as a station moves.
        """
        ends, stations = Web.of(beam.members.ends()), beam.members.stations.T[..., None, None]
        # Arrays are (segments, designs, 1, places), behind any axis for the dimensions.
        first, last = stations[:-1], stations[1:]
        plates = [
            ends.depth,
            ends.height,
            ends.thickness,
            ends.root,
            *ends.flange_width,
            *ends.flange_thickness,
        ]
        before, after = np.array(plates).transpose(3, 0, 2, 1)[..., None, None]
        one, other = (
            before + (after - before) * np.minimum(np.maximum((x - first) / (last - first), 0.0), 1.0)
            for x in (start, end)
        )
        deepest = np.maximum(one[:2], other[:2])
        remote = 1 + 2 * np.maximum(np.maximum(first - end, start - last), 0.0) / deepest[1]
        depth, height = (deepest / remote).max(axis=1)
        least = (np.minimum(one[2:], other[2:]) * remote).min(axis=1)
        return Web(ends.count, depth, height, least[0], least[1], least[2:4], least[4:])

    def loaded_on(self, flange: Array | int) -> "Web":
        widths, thicknesses = (
            np.where(flange == TOP, pair, pair[::-1]) for pair in (self.flange_width, self.flange_thickness)
        )
        return replace(self, flange_width=widths, flange_thickness=thicknesses)


def both_sides(beam: Beam, field: Array, edges: Array) -> Array:
    """A field just before and just after these edges, on a new leading axis."""
    if field.shape[-2:] != (beam.mesh.cells, 5):
        field = np.broadcast_to(field, (*field.shape[:-2], beam.mesh.cells, 5))
    flat = field.reshape(*field.shape[:-2], -1)
    return np.array([flat.take(points, axis=-1, mode="clip") for points in (5 * edges - 1, 5 * edges)])


def positions(beam: Beam, edges: Array) -> Array:
    """Of these edges, as (designs, 1, edges)."""
    return np.broadcast_to(beam.mesh.edges[:, None, edges], (len(beam.members), 1, len(edges)))
