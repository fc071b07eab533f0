"""Peak loads of a batch of members, with the bow in each direction."""

from dataclasses import dataclass

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.inelastic import linkage
from optitaper.analysis.inelastic.layout import BarLoad, JointState, Linkages
from optitaper.analysis.statics.forces import Forces
from optitaper.model.arrays import Array


@dataclass(frozen=True)
class Peaks:
    """The ends of the paths, as (designs, combinations, 2 directions of the bow, ...).

    A factor is zero if the loads that stay cannot be carried, infinite if nothing grows, and NaN if the
    path was lost.
    """

    factors: Array
    states: Array


class Collapse:
    """A batch of members whose initial bow has the slope `bow`, or its opposite."""

    def __init__(self, analysis: Analysis, bow: Array) -> None:
        material = analysis.structure.material
        self.analysis, self.yield_strain = analysis, material.yield_strength / material.elastic_modulus
        self.joints, self.parts = linkage.joint_table(analysis), linkage.part_table(analysis)
        self.bow = np.broadcast_to(
            linkage.bar_means(bow) / self.yield_strain, (*analysis.shape, analysis.mesh.cells, 4)
        )

    def peaks(self, staying: Forces | None, growing: Forces, precision: float) -> Peaks:
        """The greatest factor on the loads that cause `growing` at first order, on top of `staying`."""
        shape = (*self.analysis.shape, 2)
        peaks = Peaks(np.empty(shape), np.empty((*shape, self.joints.shape[1]), JointState.dtype))
        for combination, loads in enumerate(linkage.load_table(self.analysis, staying, growing)):
            bow = self.bow[:, combination]
            found = self._paths(loads, bow, precision)
            peaks.factors[:, combination, 0], peaks.states[:, combination, 0] = found
            if bow.any() and not self._is_even(loads):
                found = self._paths(loads, -bow, precision)
            peaks.factors[:, combination, 1], peaks.states[:, combination, 1] = found
        return peaks

    def plastic_shares(self, peaks: Peaks) -> Array:
        """Forces at the peak over the fully plastic ones, as (designs, combinations, 2, cells, 5)."""
        from optitaper.analysis.inelastic import batch

        shares = np.zeros((*peaks.factors.shape[1:], *self.joints.shape))
        joints, parts = self.joints.ravel(), self.parts.reshape(self.joints.size, -1)
        for index in np.ndindex(shares.shape[:2]):
            states = peaks.states[:, index[0], index[1]].ravel()
            batch.plastic_shares(joints, parts, states, shares[index].ravel())
        return linkage.at_points(np.moveaxis(shares, 2, 0))

    def strains(self, peaks: Peaks) -> Array:
        """The larger face strain at the peak over the yield strain, shaped as `plastic_shares`."""
        strain, curvature = peaks.states["strain"], peaks.states["curvature"]
        faces = (self.joints[face][:, None, None] for face in ("top", "bottom"))
        return linkage.at_points(np.maximum(*(np.abs(strain + curvature * face) for face in faces)))

    def deflections(self, peaks: Peaks) -> Array:
        """Deflections at the peak from the bowed shape and the first vertical hold, shaped likewise."""
        rises = peaks.states["slope"] * self.joints["length"][:, None, None]
        deflection = np.cumsum(rises, axis=-1) - rises
        first = int(np.isfinite(self.joints["holds"][0, :, 1]).argmax())
        return self.yield_strain * linkage.at_points(deflection - deflection[..., first, None])

    def _is_even(self, loads: Array) -> bool:
        """Whether up and down are alike: equal flanges on a straight axis, and no first-order bending."""
        if loads["moment"].any() or loads["bar_strain"].any() or self.joints["drop"].any():
            return False
        return not self.analysis.section.has_two_flange_sizes

    def _paths(self, loads: Array, bow: Array, precision: float) -> tuple[Array, Array]:
        """The first path has no help from tension, so it ends at the plastic mechanism at the latest.

        Between axial holds, deflection changes the axial force: an arch flattens and snaps through, and a
        cable goes on for ever. The path that has all of that counts, as far as the first one went. With one
        hold, tension may help up to a modest strain.
        """
        joints = self.joints.copy()
        linkage.on_bars(joints["bow"])[...] = np.nan_to_num(bow)
        slack = Linkages(joints, self.parts, loads[0], loads[1], self.yield_strain, False, False)
        factors, states = self._follow(slack, np.inf, precision)
        if len(self.analysis.structure.holds("axial")) > 1:
            other, ends = self._follow(slack._replace(taut=True, stretches=True), factors, precision)
            states = np.where((other < factors)[:, None], ends, states)
            factors = np.minimum(factors, other)
        elif (loads["bar_axial"] > 0).any():
            other, ends = self._follow(slack._replace(taut=True), np.inf, precision)
            states = np.where((other > factors)[:, None], ends, states)
            factors = np.maximum(factors, other)
        return np.where(np.isnan(bow).any(axis=(1, 2)), np.nan, factors), states

    def _follow(self, linkages: Linkages, ceiling: Array | float, precision: float) -> tuple[Array, Array]:
        from optitaper.analysis.inelastic import batch, equilibrium

        designs, count = linkages.joints.shape
        factors, states = np.full(designs, ceiling), np.zeros((designs, count), JointState.dtype)
        nearby = self.analysis.nearby and designs > 1
        idle, scratch = np.zeros(count, BarLoad.dtype), equilibrium.Scratch.of(count)
        batch.peaks(linkages, idle, scratch, precision, nearby, factors, states)
        return factors, states
