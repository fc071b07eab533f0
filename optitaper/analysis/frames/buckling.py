"""The modes in which a frame buckles in its plane."""

from __future__ import annotations

from functools import partial

import numpy as np

from optitaper.analysis.fe.banded import times
from optitaper.analysis.fe.eigenvalues import (
    Modes,
    factor_ceiling,
    lowest_vectors,
    with_local,
    within_ceiling,
)
from optitaper.analysis.frames.analysis import FrameAnalysis, Response
from optitaper.analysis.keeping import kept_briefly
from optitaper.analysis.parts import Factor
from optitaper.analysis.statics.stresses import fibre_stresses
from optitaper.model.arrays import Array


@kept_briefly
def buckling_modes(
    frame: FrameAnalysis, held: Factor, factor: Factor | None, count: int
) -> tuple[Array, Array]:
    """The ratios of `Analysis.in_plane_modes`, and the vectors for `mode_shapes`."""
    assembly, bands, own = frame.assembly, frame.geometric_bands, slice(1 if frame.nearby else None)
    if factor is None:
        state, stiff, growing = (
            frame.first_order.variable,
            assembly.stiffness + bands.at(held, 0.0),
            bands.variable,
        )
    else:
        state, stiff, growing = (
            frame.first_order.at(held, factor),
            assembly.stiffness,
            bands.at(held, factor),
        )
    stresses = (fibre_stresses(bar.beam.section, f) for bar, f in zip(frame.bars, state.forces, strict=True))
    ceiling = np.min([factor_ceiling(each, frame.frame.material) for each in stresses], axis=0)
    vectors, faults = lowest_vectors(stiff[own], growing[own], count, ceiling)
    energy, work = ((times(band, vectors) * vectors).sum(axis=-1) for band in (stiff, -growing))
    modes = Modes(within_ceiling(work, energy, ceiling) + faults, {})
    if frame.bars[0].beam.structure.shear_deformation:
        modes = with_local(modes, frame.first_order.each(partial(_shearing, frame)), held, factor)
    return modes.ratios, np.concatenate([vectors, np.zeros((*vectors.shape[:3], 1))], axis=-1)


def _shearing(frame: FrameAnalysis, state: Response) -> Array:
    """See `local_shearing`."""
    ratios = (-f.axial * bar.clear * bar.sliding for bar, f in zip(frame.bars, state.forces, strict=True))
    return np.concatenate(list(ratios), axis=-2)


def mode_shapes(frame: FrameAnalysis, number: int, vectors: Array) -> dict[str, Array]:
    """One member's w, w′, x and y."""
    bar, own = frame.bars[number], frame.assembly.local(number, vectors)
    slope = (own.reshape(len(own), -1, own.shape[-1]) @ bar.slopes).reshape(len(own), -1, bar.mesh.cells, 5)
    fields = {"w'": slope, **frame.movements(number, own.reshape(len(own), -1, own.shape[-1]), slope)}
    return {name: values.reshape(*own.shape[:3], -1, 5) for name, values in fields.items()}
