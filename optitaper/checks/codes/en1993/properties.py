"""The areas and moduli that the rules use, for any shape."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.analysis.plastic import plastic_modulus
from optitaper.checks.codes.en1993.formulas import Greater, epsilon
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.plates import Plates
from optitaper.model.arrays import Array
from optitaper.model.sections import Section

_PANEL_ANGLE = np.radians(10) * (1 + 1e-9)


@dataclass(frozen=True, eq=False)
class Properties:
    """ε is that of the grade's thinnest plates, whatever the thickness: the lowest, and so the safest."""

    section: Section
    epsilon: float
    plates: Plates | None
    # 1 where the flanges meet at over 10°: a panel then buckles as if all of its larger depth (1-5, 2.3).
    steep: Array | float = 0.0

    @staticmethod
    def of(analysis: Analysis, options: Options) -> "Properties":
        return properties_of(analysis.beam, options.weld_throat, np.maximum, is_positive)

    @cached_property
    def plastic_modulus(self) -> Array:
        return self.plates.plastic_modulus if self.plates else plastic_modulus(self.section)

    @cached_property
    def elastic_modulus(self) -> Array:
        """Wel,min."""
        section = self.section
        return section.inertia / np.maximum(section.centroid - section.top, section.bottom - section.centroid)

    @cached_property
    def effective_area(self) -> Array:
        return self.plates.in_compression[0] if self.plates else self.section.area

    @cached_property
    def centroid_shift(self) -> Array:
        return self.plates.in_compression[1] if self.plates else np.zeros_like(self.section.area)

    @cached_property
    def effective_moduli(self) -> Array:
        """W_eff to the compressed face and to the other; on a second axis, in sagging and in hogging."""
        if self.plates:
            return self.plates.in_bending[0]
        return np.broadcast_to(self.elastic_modulus, (2, 2, *self.elastic_modulus.shape))

    @cached_property
    def effective_modulus(self) -> Array:
        """W_eff,min in sagging, then in hogging."""
        return self.effective_moduli.min(axis=0)

    @cached_property
    def tube_ratio(self) -> Array:
        """D/(t·ε²)."""
        return self.section.depth / (self.section.sizes["thickness"] * self.epsilon**2)

    def shear_area(self, eta: float) -> Array:
        """Av (6.2.6(3))."""
        section, plates = self.section, self.plates
        if plates is None:
            return section.area * (2 / np.pi if section.shape == "tube" else 1.0)
        if not plates.is_rolled:
            return eta * plates.web_area
        roots = (plates.web_thickness + 2 * plates.root) * plates.thickness[0]
        return np.maximum(section.area - plates.flange_area.sum(axis=0) + roots, eta * plates.web_area)


@kept
def properties_of(
    beam: Beam, weld_throat: float, greater: Greater, step: Callable[[Array], Array]
) -> Properties:
    """`step` goes from 0 to 1 as the share by which a limit is exceeded passes zero."""
    ratio = epsilon(beam.structure.material.yield_strength)
    if (plates := Plates.of(beam.section, ratio, weld_throat, greater)) is None:
        return Properties(beam.section, ratio, None)
    steep = step(steepness(beam) - 1)
    # Under direct stress no stiffener is relied on, so any panel may reach the member's deepest part.
    added = steep * (plates.web_depth.max(axis=(-2, -1), keepdims=True) - plates.web_depth)
    return Properties(beam.section, ratio, replace(plates, added_depth=added), steep)


@kept
def steepness(beam: Beam) -> Array:
    """The angle at which the flanges meet, over 10°, as (designs, 1, cells, 1)."""
    faces = np.arctan(beam.members.face_slopes(beam.structure.straight))
    return np.abs(np.diff(faces))[:, None, beam.segment_of_cell] / _PANEL_ANGLE


def is_positive(excess: Array) -> Array:
    return excess > 0
