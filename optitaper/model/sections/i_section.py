"""The I-section: welded with equal or unequal flanges, or rolled with root fillets."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.sections.base import Fit, Section
from optitaper.model.sections.parts import Disc, Part, Slab, plated_shear_area
from optitaper.model.sections.rectangle import bar_torsion

_THIN, _BAR = 4.0, 2.0  # width over thickness

# One fillet of unit radius: its area, its centroid from the corner, and its own second moment.
_FILLET_AREA = 1 - np.pi / 4
_FILLET_OFFSET = (10 - 3 * np.pi) / (12 - 3 * np.pi)
_FILLET_INERTIA = 1 - 5 * np.pi / 16 - _FILLET_AREA * _FILLET_OFFSET**2


class ISection(Section):
    """With `root_radius` the section is a rolled one, whose flanges must be equal."""

    shape = "I"
    keys = ("depth", "web_thickness", "flange_width", "flange_thickness")
    split_keys = ("flange_width", "flange_thickness")
    optional_keys = ("root_radius",)
    warps = True

    def __init__(self, sizes: Mapping[str, Array], straight: str = "centre") -> None:
        super().__init__(sizes, straight)
        self.web_thickness = sizes["web_thickness"]
        self.top_width, self.bottom_width = (sizes[key] for key in self._both("flange_width"))
        self.top_thickness, self.bottom_thickness = (sizes[key] for key in self._both("flange_thickness"))
        self.root_radius = sizes.get("root_radius")
        self.web_depth = self.depth - self.top_thickness - self.bottom_thickness

    @property
    def flanges(self) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
        """The width and the thickness of the top and the bottom flange."""
        return (self.top_width, self.top_thickness), (self.bottom_width, self.bottom_thickness)

    def _both(self, key: str) -> tuple[str, str]:
        return (key, key) if key in self.sizes else (f"top_{key}", f"bottom_{key}")

    @cached_property
    def _pieces(self) -> list[tuple[Array, Array, Array, Array]]:
        """Area, level, own inertia and lateral inertia: of top flange, web, bottom flange, then fillets."""
        pieces = []
        for block in self._blocks:
            height = block.bottom - block.top
            area = block.width * height
            pieces.append((area, block.top + height / 2, area * height**2 / 12, area * block.width**2 / 12))
        if (r := self.root_radius) is not None:
            area, offset, own = 2 * _FILLET_AREA * r**2, _FILLET_OFFSET * r, 2 * _FILLET_INERTIA * r**4
            lateral = own + area * (self.web_thickness / 2 + offset) ** 2
            web = self._blocks[1]
            pieces += [(area, web.top + offset, own, lateral), (area, web.bottom - offset, own, lateral)]
        return pieces

    @cached_property
    def _blocks(self) -> tuple[Slab, Slab, Slab]:
        upper, lower = self.top + self.top_thickness, self.bottom - self.bottom_thickness
        return (
            Slab(self.top, upper, self.top_width),
            Slab(upper, lower, self.web_thickness),
            Slab(lower, self.bottom, self.bottom_width),
        )

    @cached_property
    def breadth(self) -> Array:
        return np.maximum(self.top_width, self.bottom_width)

    @cached_property
    def area(self) -> Array:
        return _total([area for area, _, _, _ in self._pieces])

    @cached_property
    def centroid(self) -> Array:
        return _total([area * y for area, y, _, _ in self._pieces]) / self.area

    @cached_property
    def inertia(self) -> Array:
        return _total([own + area * (y - self.centroid) ** 2 for area, y, own, _ in self._pieces])

    @cached_property
    def lateral_inertia(self) -> Array:
        return _total([lateral for _, _, _, lateral in self._pieces])

    @cached_property
    def shear_centre(self) -> Array:
        return _total([lateral * y for _, y, _, lateral in self._pieces]) / self.lateral_inertia

    @cached_property
    def torsion_constant(self) -> Array:
        """Σbt³/3 with the web between flange centroids; if rolled, El Darwish and Johnston's formula."""
        tw, tf, r = self.web_thickness, self.top_thickness, self.root_radius
        if r is None:
            plates = [(self.top_width, tf), (self.bottom_width, self.bottom_thickness)]
            between = self.web_depth + _total([t / 2 * (1 - _stubbiness(b, t)) for b, t in plates])
            return _total([_plate_torsion(b, t) for b, t in (*plates, (between, tw))])
        flanges = 2 * self.top_width * tf**3 / 3
        web, root = tw / tf, r / tf
        alpha = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * web * root - 0.0725 * web**2
        inscribed = ((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf)
        return flanges + self.web_depth * tw**3 / 3 + 2 * alpha * inscribed**4 - 0.42 * tf**4

    @cached_property
    def shear_area(self) -> Array:
        """Without the fillets, which would add a few per cent."""
        return plated_shear_area(*self._blocks)

    @cached_property
    def flange_levels(self) -> tuple[Array, Array]:
        return self.top + self.top_thickness / 2, self.bottom - self.bottom_thickness / 2

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        if (r := self.root_radius) is None:
            return self._blocks
        upper, lower = self._blocks[1].top, self._blocks[1].bottom
        return (
            *self._blocks,
            Slab(upper, upper + r, 2 * r),
            Disc(upper + r, r, -1.0, (-1.0, 0.0)),
            Slab(lower - r, lower, 2 * r),
            Disc(lower - r, r, -1.0, (0.0, 1.0)),
        )

    def lateral_plates(self) -> list[tuple[Array, Array]]:
        return [(lateral, y) for _, y, _, lateral in self._pieces]

    def wagner_integral(self) -> Array:
        arms = [(y - self.centroid, area, own, lateral) for area, y, own, lateral in self._pieces]
        return _total([arm * (lateral + 3 * own + area * arm * arm) for arm, area, own, lateral in arms])

    def layers(self) -> list[Array]:
        upper, lower = self._blocks[1].top, self._blocks[1].bottom
        roots = [] if self.root_radius is None else [upper + self.root_radius, lower - self.root_radius]
        return [self.top, upper, *roots, lower, self.bottom]

    def slenderness(self) -> dict[str, list[Array]]:
        return {
            "web_slenderness": [self.web_depth / self.web_thickness],
            "flange_slenderness": [
                self.top_width / (2 * self.top_thickness),
                self.bottom_width / (2 * self.bottom_thickness),
            ],
        }

    def fits(self) -> list[Fit]:
        flanges = tuple(dict.fromkeys(self._both("flange_thickness")))
        narrower = np.minimum(self.top_width, self.bottom_width)
        fits = [
            Fit(flanges, 1 - self.web_depth / self.depth, "the two flanges fill the whole depth"),
            Fit(("web_thickness",), self.web_thickness / narrower, "the web is as wide as a flange"),
        ]
        if self.root_radius is not None:
            room = np.minimum(self.web_depth, narrower - self.web_thickness)
            ratio = 2 * self.root_radius / np.maximum(room, 1e-12)
            fits.append(Fit(("root_radius",), ratio, "the root fillets do not fit beside the web"))
        return fits


def _stubbiness(width: Array, thickness: Array) -> Array | float:
    """Rises smoothly from 0 for a thin plate to 1 for a bar, which thin-walled theory would overrate."""
    aspect = width / thickness
    if aspect.min() >= _THIN:
        return 0.0
    share = np.clip((_THIN - aspect) / (_THIN - _BAR), 0, 1)
    return share**2 * (3 - 2 * share)


def _plate_torsion(width: Array, thickness: Array) -> Array:
    thin, share = width * thickness**3 / 3, _stubbiness(width, thickness)
    return thin if isinstance(share, float) else thin + share * (bar_torsion(width, thickness) - thin)


def _total(terms: list[Array]) -> Array:
    return sum(terms[1:], terms[0])
