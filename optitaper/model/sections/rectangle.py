"""The solid rectangle."""

from functools import cached_property

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.sections.base import Section
from optitaper.model.sections.parts import Part, Slab

_ODD_FIFTH_POWERS = 1.0045237627951396  # Σ 1/n⁵ over odd n


def bar_torsion(depth: Array, width: Array) -> Array:
    """J by Saint-Venant's series. From its fourth term on, tanh is 1 to within 1e-9."""
    long, short = np.maximum(depth, width), np.minimum(depth, width)
    shortfall = sum((1 - np.tanh(n * np.pi / 2 * long / short)) / n**5 for n in (1, 3, 5))
    return long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * (_ODD_FIFTH_POWERS - shortfall))


class Rectangle(Section):
    shape = "rectangle"
    keys = ("depth", "width")

    @cached_property
    def area(self) -> Array:
        return self.sizes["width"] * self.depth

    @cached_property
    def inertia(self) -> Array:
        return self.area * self.depth**2 / 12

    @cached_property
    def lateral_inertia(self) -> Array:
        return self.area * self.sizes["width"] ** 2 / 12

    @cached_property
    def torsion_constant(self) -> Array:
        return bar_torsion(self.depth, self.sizes["width"])

    @cached_property
    def shear_area(self) -> Array:
        return 5 / 6 * self.area

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return (Slab(self.top, self.bottom, self.sizes["width"]),)
