"""The welded box: two flanges of the full width, and two webs flush with the sides."""

from functools import cached_property

from optitaper.model.arrays import Array
from optitaper.model.sections.base import Fit, Section
from optitaper.model.sections.parts import Part, Slab, plated_shear_area


class Box(Section):
    shape = "box"
    keys = ("depth", "width", "flange_thickness", "web_thickness")

    @cached_property
    def web_depth(self) -> Array:
        return self.depth - 2 * self.sizes["flange_thickness"]

    @cached_property
    def clear_width(self) -> Array:
        return self.sizes["width"] - 2 * self.sizes["web_thickness"]

    @cached_property
    def area(self) -> Array:
        return self.sizes["width"] * self.depth - self.clear_width * self.web_depth

    @cached_property
    def inertia(self) -> Array:
        return (self.sizes["width"] * self.depth**3 - self.clear_width * self.web_depth**3) / 12

    @cached_property
    def lateral_inertia(self) -> Array:
        return (self.depth * self.sizes["width"] ** 3 - self.web_depth * self.clear_width**3) / 12

    @cached_property
    def torsion_constant(self) -> Array:
        """Bredt's formula, on the centre lines of the walls."""
        flange, web = self.sizes["flange_thickness"], self.sizes["web_thickness"]
        across, down = self.sizes["width"] - web, self.depth - flange
        return 2 * (across * down) ** 2 / (across / flange + down / web)

    @cached_property
    def shear_area(self) -> Array:
        return plated_shear_area(*self._blocks)

    @cached_property
    def flange_levels(self) -> tuple[Array, Array]:
        half = self.sizes["flange_thickness"] / 2
        return self.top + half, self.bottom - half

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return self._blocks

    @cached_property
    def _blocks(self) -> tuple[Slab, Slab, Slab]:
        top, upper, lower, bottom = self.layers()
        width, webs = self.sizes["width"], 2 * self.sizes["web_thickness"]
        return Slab(top, upper, width), Slab(upper, lower, webs), Slab(lower, bottom, width)

    def layers(self) -> list[Array]:
        flange = self.sizes["flange_thickness"]
        return [self.top, self.top + flange, self.bottom - flange, self.bottom]

    def slenderness(self) -> dict[str, list[Array]]:
        return {
            "web_slenderness": [self.web_depth / self.sizes["web_thickness"]],
            "box_flange_slenderness": [self.clear_width / self.sizes["flange_thickness"]],
        }

    def fits(self) -> list[Fit]:
        flanges, webs = 2 * self.sizes["flange_thickness"], 2 * self.sizes["web_thickness"]
        return [
            Fit(("flange_thickness",), flanges / self.depth, "the two flanges fill the whole depth"),
            Fit(("web_thickness",), webs / self.sizes["width"], "the two webs fill the whole width"),
        ]
