"""The initial bow: the lowest elastic buckling mode under all of a combination's loads."""

from collections.abc import Callable

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.fe.eigenvalues import Modes
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.model.arrays import Array

_RIVAL = 2.9  # times the lowest buckling load: short of the second mode of a uniform propped column


def bow_slope(analysis: Analysis, amplitude: Callable[[float], float], number: int = 0) -> Array:
    """The slope (designs, combinations, cells, 5) of a bow whose size is `amplitude` of a span's length.

    Of several spans, the one counts whose amplitude times its share of the largest deflection is greatest.
    The slope is zero where nothing buckles, and NaN where the mode was not found. A `number` above zero
    asks for that higher mode, and gets no bow unless the mode is a rival of the lowest.
    """
    if not analysis.has_axial_force or not amplitude(analysis.structure.length):
        return np.zeros((*analysis.shape, analysis.mesh.cells, 5))
    slope, straight = np.zeros(()), np.ones(analysis.shape, dtype=bool)
    # Where tension wins with all the loads on, the path can still pass through compression: after the
    # variable loads have grown, or before they start.
    for held, factor in ((1.0, 1.0), (0.0, 1.0), (1.0, 0.0)):
        modes = analysis.bow_modes(held, factor, number + 1)
        slope = np.where(straight[..., None, None], _scaled(analysis, modes, number, amplitude), slope)
        straight &= modes.ratios[..., 0] <= 0
        if analysis.loading.constant is None or not straight.any():
            break
    return slope


def _scaled(analysis: Analysis, modes: Modes, number: int, amplitude: Callable[[float], float]) -> Array:
    mesh, spans, ratio = analysis.mesh, analysis.structure.spans(), modes.ratios[..., number]
    deflection, slope = modes.fields["w"][:, :, number], modes.fields["w'"][:, :, number]
    sizes = half_cell_peaks(deflection)
    wanted = sum(amplitude(end - start) * mesh.between(start, end) for start, end in spans)
    largest = np.maximum(sizes.max(axis=(-2, -1)), 1e-100)
    scale = (
        (sizes * wanted).max(axis=(-2, -1))
        / largest**2
        * (_RIVAL * ratio > modes.ratios[..., 0])
        * (ratio > 0)
    )
    # A lopsided weight gives symmetric and antisymmetric modes alike a sign that lasts through a search.
    side = np.where(mesh.integral(deflection * np.exp(-2 * mesh.x / analysis.structure.length)) < 0, -1, 1)
    return slope * np.where(np.isfinite(ratio), side * scale, np.nan)[..., None, None]
