"""The shear that strains a tapered member: what is left when its sloping fibres have carried theirs."""

from dataclasses import dataclass

from optitaper.analysis.beam import Beam
from optitaper.model.arrays import Array


@dataclass(frozen=True)
class WebShear:
    """A fibre of slope s carries the shear σ·s, and s varies linearly between the two flanges. So

        V_web = V − ∫σ·s dA = V − `fan`·M − `slope`·N

    and the strain energy of a length dx is V_web²/(2·G·As) dx. Each array has a value at every point.
    """

    stiffness: Array  # G·As
    fan: Array  # ds/dy
    slope: Array  # s at the centroid

    @staticmethod
    def of(beam: Beam) -> "WebShear":
        section, rate = beam.section, beam.mesh.rate
        top, bottom = section.flange_levels
        fan = rate(bottom - top) / (bottom - top)
        stiffness = beam.structure.material.shear_modulus * section.shear_area
        return WebShear(stiffness, fan, rate(top) + fan * (section.centroid - top))

    def force(self, axial: Array, shear: Array, moment: Array) -> Array:
        return shear - self.fan * moment - self.slope * axial

    def strain(self, axial: Array, shear: Array, moment: Array) -> Array:
        return self.force(axial, shear, moment) / self.stiffness
