"""Elastic bifurcation in the plane of the loads."""

from dataclasses import dataclass
from functools import partial

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.in_plane.arching import snap_ratio
from optitaper.checks.crossing import first_crossing
from optitaper.checks.protocol import Check, Outcome
from optitaper.checks.states import search_factors, side_by_side
from optitaper.model.arrays import Array


@dataclass(frozen=True, kw_only=True)
class InPlaneBuckling(Check):
    name = "in_plane_buckling"
    covers = ("in-plane buckling",)

    def solve(self, analysis: Analysis) -> Outcome:
        modes = analysis.in_plane_modes(self.factor)
        _, position = analysis.mesh.peak(modes.fields["w"][:, :, 0])
        lowest = modes.factors[..., 0]
        if len(analysis.structure.holds("axial")) > 1 or analysis.structure.in_frame:
            snap = partial(snap_ratio, analysis, self.factor)
            lowest = first_crossing(snap, self.factor, snap(0.0), ceiling=lowest)
        return Outcome.of(lowest, position, modes.factors)

    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        factors = search_factors(analysis, self.factor, capacity)
        ratios = [analysis.in_plane_ratios(self.factor, factor) for factor in factors]
        return side_by_side(analysis, ratios + [snap_ratio(analysis, self.factor, f) for f in factors])

    def mode(self, analysis: Analysis) -> dict[str, Array]:
        return {"deflection": analysis.in_plane_modes(self.factor).fields["w"]}
