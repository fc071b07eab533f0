"""Chapter G."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.aisc360.plates import clear_web, is_rolled, root
from optitaper.checks.codes.aisc360.stiffeners import required_inertia, rigidity
from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.codes.webs.posts import NEVER, Panels
from optitaper.model.arrays import Array
from optitaper.model.sections import Box, Circle, ISection, Tube

_UNSTIFFENED = 5.34  # kv
_TITLE = "Shear"


def required_shear(beam: Beam, forces: Forces) -> Array:
    """The shear, or more where sloping flanges add to the web's. What they take from it is not counted."""
    section, rate = beam.section, beam.mesh.rate
    lever = (section.depth + getattr(section, "web_depth", section.depth)) / 2
    sloping = forces.axial * rate(section.centroid) + forces.moment * rate(lever) / lever
    return np.maximum(np.abs(forces.shear), np.abs(forces.shear - sloping))


def buckling_coefficient(stockiness: Array) -> Array:
    """Cv2 (G2-9 to G2-11), from √(kv·E/Fy) over h/tw."""
    return np.minimum(np.minimum(1.10 * stockiness, 1.51 * stockiness**2), 1.0)


def shear_rule(beam: Beam, required: Array, resistance: float) -> Rule:
    """G4 and G5, for all shapes but the I."""
    section, material = beam.section, beam.structure.material
    stress: Array | float = 0.6 * material.yield_strength
    values: Values
    if isinstance(section, Circle):
        if isinstance(section, Tube):
            # No distance from the largest shear to none is longer than the member.
            wall, length = section.depth / section.sizes["thickness"], beam.structure.length / section.depth
            buckling = np.maximum(1.60 / (np.sqrt(length) * wall**1.25), 0.78 / wall**1.5)
            stress = np.minimum(material.elastic_modulus * buckling, stress)
        clause, nominal = "G5", stress * section.area / 2
        values = {"Fcr": (stress, "stress"), "Ag": (section.area, "area")}
    else:
        if isinstance(section, Box):
            count, depth, thickness = 2, section.web_depth, section.sizes["web_thickness"]
        else:
            count, depth, thickness = 1, section.depth, section.sizes["width"]
        area = count * depth * thickness
        coefficient = buckling_coefficient(np.sqrt(5) * root(material) * thickness / depth)
        clause, nominal = "G4", stress * area * coefficient
        values = {"Aw": (area, "area"), "h/t": (depth / thickness, "number"), "Cv2": (coefficient, "number")}
    available = resistance * nominal
    return Rule(clause, _TITLE, required / available, {**values, **_terms(required, nominal, resistance)})


def _terms(required: Array, nominal: Array, resistance: Array | float) -> Values:
    return {"Vn": (nominal, "force"), "Vc": (resistance * nominal, "force"), "Vr": (required, "force")}


def panel_depth(beam: Beam, section: ISection, reach: float) -> Array:
    """A web depth that the member does not go below within `reach` of each point."""
    depth = clear_web(section)
    slope = np.abs(beam.mesh.rate(depth)).max(axis=(-2, -1), keepdims=True)
    return np.maximum(depth - slope * reach, depth.min(axis=(-2, -1), keepdims=True))


@dataclass(frozen=True)
class ShearPanels:
    """The panel in which each point lies."""

    length: Array | float
    mean_aspect: Array  # a/h with its mean depth
    aspect: Array  # with its least depth
    end: Array | None  # above 1 in an end panel; None where no tension field is wanted

    @staticmethod
    def spaced(beam: Beam, section: ISection, spacing: float, tension_field: bool) -> "ShearPanels":
        """In unknown places: whatever lies within one spacing of an end or a support may be an end panel."""
        distance = np.min([np.abs(beam.mesh.x - x) for span in beam.structure.spans() for x in span], axis=0)
        mean, least = (panel_depth(beam, section, reach) for reach in (spacing / 2, spacing))
        return ShearPanels(
            spacing, spacing / mean, spacing / least, 2 - distance / spacing if tension_field else None
        )

    @staticmethod
    def between(panels: Panels, section: ISection, tension_field: bool) -> "ShearPanels":
        """A panel that reaches a support, or the last stiffener, is an end panel."""
        posts, depth = panels.posts, clear_web(section)
        first, last = panels.at_ends(posts.edges[None, None])
        stops = [posts.beam.mesh.edge_at(s.at) for s in posts.beam.structure.holds("vertical")]
        end = np.any(
            [(first <= e) & (e <= last) for e in (*stops, posts.edges.min(), posts.edges.max())], axis=0
        )
        aspects = panels.length / panels.mean(depth), panels.length / -panels.greatest(-depth)
        return ShearPanels(panels.length, *aspects, NEVER * end if tension_field else None)


class ShearStrength:
    """G2 for the web of an I-section, which is unstiffened without a `layout`."""

    def __init__(self, beam: Beam, section: ISection, layout: ShearPanels | None) -> None:
        self._section, self._layout = section, layout
        material = beam.structure.material
        self._area = section.depth * section.web_thickness
        self._yielding = 0.6 * material.yield_strength * self._area
        self._slenderness = clear_web(section) / section.web_thickness
        self._stockiness = root(material) / self._slenderness
        self._kv: Array | float = _UNSTIFFENED
        self._clause = "G2.1" if layout is None or layout.end is None else "G2.1, G2.2"
        # Greater strengths, each with the ratio that must be at most 1 for it.
        self._greater: list[tuple[Array, Array]] = []
        if layout is not None:
            stiffened = 5 + 5 / layout.mean_aspect**2
            self._kv = np.where(layout.mean_aspect <= 3, stiffened, _UNSTIFFENED)
            self._buckling = self._yielding * buckling_coefficient(np.sqrt(stiffened) * self._stockiness)
            self._greater.append((layout.mean_aspect / 3, self._yielding * self._coefficient(stiffened)))
            if layout.end is not None:
                self._greater += self._tension_fields(
                    layout.aspect, np.maximum(layout.aspect / 3, layout.end)
                )

    def _coefficient(self, kv: Array | float) -> Array:
        """Cv1."""
        return np.minimum(1.10 * np.sqrt(kv) * self._stockiness, 1.0)

    def _tension_fields(self, aspect: Array, interior: Array) -> list[tuple[Array, Array]]:
        """G2-8 and G2-7."""
        (top, upper), (bottom, lower) = self._section.flanges
        anchored = np.maximum(
            2 * self._area / (top * upper + bottom * lower) / 2.5,
            clear_web(self._section) / np.minimum(top, bottom) / 6,
        )
        diagonal = np.sqrt(1 + aspect**2)
        return [
            (limit, self._buckling + (self._yielding - self._buckling) / (1.15 * band))
            for limit, band in ((interior, diagonal + aspect), (np.maximum(interior, anchored), diagonal))
        ]

    def rely_on(self, panels: Panels, required: Array, resistance: float, relying: bool) -> Array:
        """Make each greater strength depend on G2.4. This gives the least Ist for any that may apply.

        A search that is `relying` on the stiffeners gets G2.1's, which is the greatest and has no jump.
        """
        asked = [
            required_inertia(
                panels, self._section.web_thickness, required / resistance, strength, self._buckling
            )
            for _, strength in self._greater
        ]
        pairs = zip(self._greater, asked, strict=True)
        least = np.min([np.where(limit <= 1, inertia, asked[0]) for (limit, _), inertia in pairs], axis=0)
        self._greater = [
            (np.maximum(limit, panels.condition(rigidity(panels, inertia), relying)), strength)
            for (limit, strength), inertia in zip(self._greater, asked, strict=True)
        ]
        return asked[0] if relying else least

    def rule(self, required: Array, resistance: float, rolled_resistance: float) -> Rule:
        nominal = self._yielding * self._coefficient(_UNSTIFFENED)
        utilisation = required / (resistance * nominal)
        reliefs = [Relief(limit, required / (resistance * strength)) for limit, strength in self._greater]
        for limit, strength in self._greater:
            nominal = np.where(limit <= 1, np.maximum(nominal, strength), nominal)
        factor: Array | float = resistance
        if is_rolled(self._section):
            stocky = 1 / (2.24 * self._stockiness)  # G2.1(a)
            reliefs.append(Relief(stocky, required / (rolled_resistance * self._yielding)))
            factor = np.where(stocky <= 1, rolled_resistance, resistance)
        values: Values = {
            "Aw": (self._area, "area"),
            "h/tw": (self._slenderness, "number"),
            "a": (np.nan if self._layout is None else self._layout.length, "length"),
            "kv": (self._kv, "number"),
            "Cv1": (self._coefficient(self._kv), "number"),
            **_terms(required, nominal, factor),
        }
        return Rule(self._clause, _TITLE, utilisation, values, tuple(reliefs))
