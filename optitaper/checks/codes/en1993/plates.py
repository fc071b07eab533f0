"""An I or box section as flanges and webs, with its effective widths (EN 1993-1-5, 4.3 and 4.4).

Arrays with a leading axis of two are for the top flange, then the bottom one; or for bending that
compresses that flange. Distances z run into the section from that flange's outer face.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optitaper.analysis.plastic import plastic_modulus
from optitaper.checks.codes.en1993 import formulas
from optitaper.model.arrays import Array
from optitaper.model.sections import Box, ISection, Section


@dataclass(frozen=True, eq=False)
class Plates:
    section: Section
    epsilon: float
    width: Array  # (2, ...)
    thickness: Array  # (2, ...)
    flange_flat: Array  # (2, ...): c of one outstand, or of a box's flange
    web_thickness: Array  # of one web
    root: Array | float  # what a fillet or weld takes from each end of the web's flat width
    greater: formulas.Greater
    is_box: bool = False
    is_rolled: bool = False
    added_depth: Array | float = 0.0  # by which a steep panel buckles as if deeper than the section

    @staticmethod
    def of(
        section: Section, epsilon: float, weld_throat: float, greater: formulas.Greater = np.maximum
    ) -> "Plates | None":
        """None for a shape that is not made of plates. A box's welds may all be outside, and do not count."""
        web = section.sizes.get("web_thickness", section.depth)
        if isinstance(section, Box):
            sizes = (section.sizes["width"], section.sizes["flange_thickness"], section.clear_width)
            width, thickness, flat = (np.stack([size, size]) for size in sizes)
            return Plates(section, epsilon, width, thickness, flat, web, 0.0, greater, is_box=True)
        if not isinstance(section, ISection):
            return None
        width = np.stack([section.top_width, section.bottom_width])
        thickness = np.stack([section.top_thickness, section.bottom_thickness])
        root = np.sqrt(2) * weld_throat if section.root_radius is None else section.root_radius
        flat = np.maximum((width - web) / 2 - root, 0.0)
        rolled = section.root_radius is not None
        return Plates(section, epsilon, width, thickness, flat, web, root, greater, is_rolled=rolled)

    @cached_property
    def webs_thickness(self) -> Array:
        return self.web_thickness * (2 if self.is_box else 1)

    @cached_property
    def web_depth(self) -> Array:
        return np.maximum(self.section.depth - self.thickness.sum(axis=0), 1e-9)

    @cached_property
    def panel_depth(self) -> Array:
        return self.web_depth + self.added_depth

    @cached_property
    def web_area(self) -> Array:
        return self.web_depth * self.webs_thickness

    @cached_property
    def web_flat(self) -> Array:
        return np.maximum(self.web_depth - 2 * self.root, 1e-9)

    @cached_property
    def flange_area(self) -> Array:
        return self.width * self.thickness

    @cached_property
    def lever_arm(self) -> Array:
        return (self.section.depth + self.web_depth) / 2

    @cached_property
    def centroid(self) -> Array:
        """z of the gross centroid, as (2, ...)."""
        section = self.section
        return np.stack([section.centroid - section.top, section.bottom - section.centroid])

    @cached_property
    def web_ratio(self) -> Array:
        """c/(t·ε)."""
        return (self.web_flat + self.added_depth) / (self.web_thickness * self.epsilon)

    @cached_property
    def flange_ratio(self) -> Array:
        """c/(t·ε), as (2, ...)."""
        return self.flange_flat / (self.thickness * self.epsilon)

    @cached_property
    def flange_induced(self) -> Array:
        """hw/tw over (E/fy)·√(Aw/Afc), for the larger flange: EN 1993-1-5 (8.1) bounds it by k."""
        stiffness = 210e9 / 235e6 * self.epsilon**2
        areas = self.flange_area.max(axis=0) / self.web_area
        return self.web_depth / self.web_thickness * np.sqrt(areas) / stiffness

    @cached_property
    def symmetry(self) -> Array:
        """One with equal flanges, falling to zero where they differ by a tenth."""
        unlike = sum(np.abs(size[0] - size[1]) / size.sum(axis=0) for size in (self.width, self.thickness))
        return np.maximum(1 - 20 * unlike, 0.0)

    @cached_property
    def flange_reduction(self) -> Array:
        if self.is_box:
            return formulas.internal_reduction(self.flange_ratio, 1.0, self.greater)
        return formulas.outstand_reduction(self.flange_ratio, self.greater)

    @cached_property
    def flange_loss(self) -> Array:
        """The area that each flange loses when it is compressed."""
        return (1 - self.flange_reduction) * self.flange_flat * self.thickness * (1 if self.is_box else 2)

    @cached_property
    def in_compression(self) -> tuple[Array, Array]:
        """A_eff, and the shift eN of the centroid, downward."""
        reduction = formulas.internal_reduction(self.web_ratio, 1.0, self.greater)
        web = (1 - reduction) * self.web_flat * self.webs_thickness
        area = self.section.area - web - self.flange_loss.sum(axis=0)
        flanges = self.flange_loss * (self.centroid - self.thickness / 2)
        web_arm = self.centroid[0] - self.thickness[0] - self.web_depth / 2
        return area, (flanges[0] - flanges[1] + web * web_arm) / area

    @cached_property
    def in_bending(self) -> tuple[Array, Array]:
        """W_eff to the compressed face and to the other (2, 2, ...), and the web's ρ (2, ...).

        The web's ψ is that of the effective flange with the gross web (4.4(3)).
        """
        section, arm = self.section, self.thickness / 2 - self.centroid
        area, first = section.area - self.flange_loss, -self.flange_loss * arm
        second = section.inertia - self.flange_loss * (arm * arm + self.thickness**2 / 12)
        start = self.thickness + self.root - self.centroid
        reach = np.maximum(first / area - start, 1e-9 * self.web_flat)
        psi, compressed = 1 - self.web_flat / reach, np.minimum(reach, self.web_flat)
        reduction = formulas.internal_reduction(self.web_ratio, psi, self.greater)
        hole = (1 - reduction) * compressed
        middle = start + 2 / (5 - np.maximum(psi, 0.0)) * reduction * compressed + hole / 2
        lost = hole * self.webs_thickness
        area, first = area - lost, first - lost * middle
        inertia = second - lost * (middle * middle + hole * hole / 12) - first * first / area
        axis = self.centroid + first / area
        elastic = section.inertia / np.stack([self.centroid, self.centroid[::-1]])
        return np.minimum(inertia / np.stack([axis, section.depth - axis]), elastic), reduction

    @cached_property
    def plastic_modulus(self) -> Array:
        return plastic_modulus(self.section)

    @cached_property
    def flanges_modulus(self) -> Array:
        """Mf/fy of the effective flanges alone, as (2, ...)."""
        return np.minimum(self.flange_area - self.flange_loss, self.flange_area[::-1]) * self.lever_arm

    @cached_property
    def plastic_loss(self) -> Array:
        """What Wpl loses with the effective compression flange and the whole web, as (2, ...)."""
        if not self.flange_loss.any():
            return self.flange_loss
        return self._plastic(self.flange_area) - self._plastic(self.flange_area - self.flange_loss)

    def _plastic(self, near: Array) -> Array:
        """Wpl with the area `near` in the compression flange, and each flange lumped at its centroid."""
        far, web, depth, half = self.flange_area[::-1], self.web_area, self.web_depth, self.thickness / 2
        z = depth * np.clip(0.5 + (far - near) / (2 * web), 0.0, 1.0)
        flanges = near * (z + half) + far * (depth - z + half[::-1])
        in_web = flanges + self.webs_thickness * (z * z + (depth - z) ** 2) / 2
        in_near = far * self.lever_arm + web * (depth / 2 + half)
        in_far = near * self.lever_arm + web * (depth / 2 + half[::-1])
        return np.minimum(in_web, np.minimum(in_near, in_far))


def compressed_side(pair: Array, moment: Array) -> Array:
    """Of a value for each flange, that of the one which this sagging moment compresses."""
    return np.where(moment >= 0, pair[0], pair[1])
