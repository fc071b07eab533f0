"""The steel and the plates, as table B4.1 sees them."""

import math

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.sections import ISection, Section
from optitaper.model.structure import Material

SLENDER_WEB = 5.70  # times √(E/Fy), in flexure
SMALL_FLANGE = 0.23  # Iyc/Iy, up to which a web may not yield and J does not count (F4.2)
FLANGE_TIPS = 0.63  # for J in flexure (Design Guide 25, 5.4-12)


def root(material: Material) -> float:
    """√(E/Fy), the unit of most limits on slenderness."""
    return math.sqrt(material.elastic_modulus / material.yield_strength)


def is_rolled(section: Section) -> bool:
    return "root_radius" in section.sizes


def clear_web(section: ISection) -> Array:
    """h: between the flanges, less any fillets."""
    return section.web_depth - 2 * section.sizes.get("root_radius", 0.0)


def flange_coefficient(section: ISection) -> Array:
    """kc."""
    return np.clip(4 / np.sqrt(clear_web(section) / section.web_thickness), 0.35, 0.76)


def compressed_webs(section: ISection, axis: Array) -> tuple[Array, Array]:
    """Twice the web from a neutral axis to the top and to the bottom flange: hc, or hp."""
    fillet, least = section.sizes.get("root_radius", 0.0), 1e-6 * section.depth
    above = axis - section.top - section.top_thickness - fillet
    below = section.bottom - section.bottom_thickness - fillet - axis
    return np.maximum(2 * above, least), np.maximum(2 * below, least)


def flange_shares(section: ISection) -> tuple[Array, Array]:
    """Iyc/Iy with the top and with the bottom flange in compression."""
    top, bottom = (t * b**3 / 12 / section.lateral_inertia for b, t in section.flanges)
    return top, bottom


def torsion_constant(section: ISection, tips: float) -> Array:
    """J: if welded, Σbt³/3 with the clear web, and with `tips` times its thickness off a flange's width."""
    if is_rolled(section):
        return section.torsion_constant
    outer = sum(b * t**3 * np.maximum(1 - tips * t / b, 0.0) for b, t in section.flanges)
    return (section.web_depth * section.web_thickness**3 + outer) / 3


def girder_reduction(area_ratio: Array, slenderness: Array, material: Material) -> Array:
    """Rpg (F5-6). Its floor keeps a search finite, and lies far outside the scope."""
    aw, excess = np.minimum(area_ratio, 10.0), slenderness - SLENDER_WEB * root(material)
    return np.clip(1 - aw / (1200 + 300 * aw) * excess, 0.01, 1.0)


def progress(value: Array, low: Array | float, high: Array | float) -> Array:
    """How far a value lies from `low` to `high`: 0 to 1 between them, and beyond that outside."""
    return (value - low) / np.maximum(high - low, 1e-9)
