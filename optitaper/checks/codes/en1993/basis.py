"""The yield strength and the buckling curves of a whole member, which step with its dimensions."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.properties import Properties
from optitaper.checks.elastic.lateral_buckling import IMPERFECTION_FACTORS
from optitaper.checks.limits import ROUNDING
from optitaper.model.arrays import Array
from optitaper.model.structure import Material

# The greatest thickness (mm) of each band, and each grade's yield strengths (MPa) in those bands.
_STEPS: dict[str, tuple[tuple[int, ...], dict[str, tuple[int, ...]]]] = {
    "table_3_1": (
        (40, 80),
        {
            "S235": (235, 215),
            "S275": (275, 255),
            "S355": (355, 335),
            "S420": (420, 390),
            "S450": (440, 410),
            "S460": (460, 430),
        },
    ),
    "product_standard": (  # EN 10025-2, and -3 for S420 and S460
        (16, 40, 63, 80, 100),
        {
            "S235": (235, 225, 215, 215, 215),
            "S275": (275, 265, 255, 245, 235),
            "S355": (355, 345, 335, 325, 315),
            "S420": (420, 400, 390, 370, 360),
            "S450": (450, 430, 410, 390, 380),
            "S460": (460, 440, 430, 410, 400),
        },
    ),
}
_THICK_FLANGE = 0.04
ON_A_STEP = 1 + ROUNDING  # a size that is exactly on a step is on its kinder side
_A0, _A, _B, _C, _D = (IMPERFECTION_FACTORS[curve] for curve in ("a0", "a", "b", "c", "d"))


@dataclass(frozen=True)
class Basis:
    """Each is (1 or designs, 1, 1, 1). The last four are imperfection factors (tables 6.1 to 6.5)."""

    yield_strength: Array
    web_yield_strength: Array
    in_plane: Array
    out_of_plane: Array
    lateral_torsional: Array
    rolled: Array  # for 6.3.2.3


def grades(options: Options) -> tuple[str, ...]:
    return tuple(_STEPS[options.yield_steps][1])


def greatest_thickness(options: Options) -> float:
    return _STEPS[options.yield_steps][0][-1] / 1e3


def thinner_steps(options: Options) -> list[float]:
    """The steps in thickness, up to that at which the curves step too."""
    return [top / 1e3 for top in _STEPS[options.yield_steps][0] if top / 1e3 <= _THICK_FLANGE]


def thickest(properties: Properties) -> Array:
    """The thickness that sets the yield strength of each section."""
    section, plates = properties.section, properties.plates
    if plates:
        return np.maximum(plates.thickness.max(axis=0), plates.web_thickness)
    if section.shape == "rectangle":
        return np.minimum(section.depth, section.sizes["width"])
    return section.sizes.get("thickness", section.depth)


def true_basis(analysis: Analysis, options: Options) -> Basis:
    bands = {
        name: np.searchsorted(ON_A_STEP * np.array(at), _greatest(size))
        for name, (size, at) in steps(analysis, options).items()
    }
    return basis_in(analysis, options, bands)


def _bands(material: Material, options: Options) -> tuple[tuple[float, ...], Array]:
    """The thicknesses at which the strength or the curves step, and the strength below, between and above."""
    if material.grade is None:
        return (_THICK_FLANGE,), np.full(2, material.yield_strength)
    tops, strengths = _STEPS[options.yield_steps]
    return tuple(top / 1e3 for top in tops[:-1]), 1e6 * np.array(strengths[material.grade])


def plate_strength(material: Material, options: Options, thickness: Array) -> Array:
    """A lone plate's yield strength. It falls over the last 1 % before each step, and so has no jump."""
    steps, strengths = _bands(material, options)
    return np.interp(thickness, np.outer(steps, [0.99, 1.0]).ravel(), np.repeat(strengths, 2)[1:-1])


def _greatest(values: Array) -> Array:
    return values.max(axis=(-2, -1), keepdims=True)


def steps(analysis: Analysis, options: Options) -> dict[str, tuple[Array, tuple[float, ...]]]:
    """Sizes at every point, each with the values at which its greatest changes the basis."""
    properties = Properties.of(analysis, options)
    thicknesses, _ = _bands(analysis.structure.material, options)
    found = {"thickness": (thickest(properties), thicknesses)}
    if plates := properties.plates:
        found["web"] = plates.web_thickness, thicknesses
        tall = options.national.rolled_steps if plates.is_rolled else (1.0 if plates.is_box else 2.0,)
        found["tall"] = analysis.section.depth / plates.width.min(axis=0), tall
        if plates.is_box:
            found["thick welds"] = options.weld_throat / plates.thickness[0], (0.5,)
    return found


def basis_in(analysis: Analysis, options: Options, bands: dict[str, Array]) -> Basis:
    """`bands` tells how many of its steps each size has passed."""
    material, properties = analysis.structure.material, Properties.of(analysis, options)
    thicknesses, strengths = _bands(material, options)
    band, plates, high_strength = bands["thickness"], properties.plates, material.grade == "S460"
    curves: tuple[Array | float, Array | float, Array | float]
    if plates is None:
        hot = analysis.section.shape == "tube" and options.tube == "hot_finished"
        flexural = (_A0 if high_strength else _A) if hot else _C
        curves = flexural, flexural, _D if analysis.section.shape == "rectangle" else 0.0
    elif plates.is_box:
        welded = np.where(bands["thick welds"], _C, _B)
        curves = welded, welded, np.where(bands["tall"], _D, 0.0)
    elif plates.is_rolled:
        narrow = _greatest(plates.width[0] / analysis.section.depth) * ON_A_STEP < 1 / 1.2
        row = np.where(narrow & (band <= thicknesses.index(_THICK_FLANGE)), 0, 1)
        row = np.where(_greatest(plates.thickness[0]) > 0.1 * ON_A_STEP, 2, row)
        table = np.array(
            [(_A0, _A0), (_A, _A), (_C, _C)] if high_strength else [(_A, _B), (_B, _C), (_D, _D)]
        )
        curves = table[row, 0], table[row, 1], np.where(bands["tall"], _B, _A)
    else:
        thick = band > thicknesses.index(_THICK_FLANGE)
        curves = np.where(thick, _C, _B), np.where(thick, _D, _C), np.where(bands["tall"], _D, _C)
    in_plane, out_of_plane, twisting = (curve + np.zeros((1, 1, 1, 1)) for curve in curves)
    rolled = np.array([_B, _C, _D])[bands.get("tall", 0 * band)]
    return Basis(strengths[band], strengths[bands.get("web", band)], in_plane, out_of_plane, twisting, rolled)
