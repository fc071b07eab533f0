"""What the braces must carry (5.3.3), and a stiffness to go with it, for which the code has no rule."""

from collections.abc import Iterator

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.bracing import BraceDuties, Restraint
from optitaper.checks.states import stable_share
from optitaper.model.arrays import Array
from optitaper.results.details import BraceDemand

_BOW = 1 / 500  # e0/L for one member (5.12)
_GIVE = 1 / 2000  # δq/L: the most that the bracing is allowed to deflect
_LOCAL = 1 / 100  # 5.3.3(4), here for every point brace
_OVER_IDEAL = 2.0  # a brace of the ideal stiffness would let a crooked member move without limit


def bracing_forces(check: str, analysis: Analysis, factor: float) -> Iterator[BraceDemand]:
    share = np.ones(analysis.shape)
    if analysis.has_axial_force:
        share = stable_share(analysis.in_plane_ratios(factor, factor, 1))
    forces = analysis.second_order(share * factor, share * factor)[0].times(1 / share)
    bracing, depth = BraceDuties(analysis.beam, [forces]), analysis.section.depth[0]
    for restraint in bracing.restraints:
        if restraint.kind == "lateral":
            force = np.abs(bracing.moment) / depth + bracing.axial_force(restraint)  # 5.14
            found = _lateral(bracing, restraint, force)
        else:
            found = _twist(bracing, restraint, depth)
        yield bracing.demand(check, "5.3.3", restraint, *found)


def _lateral(bracing: BraceDuties, restraint: Restraint, force: Array) -> tuple[float, float]:
    """The strength and the stiffness that hold a flange whose compression is `force`."""
    spans = [
        (float(bracing.greatest(force, span).max()), span[1] - span[0]) for span in bracing.spans(restraint)
    ]
    strength = _served(bracing, restraint) * max(8 * n * (_BOW + _GIVE) / span for n, span in spans)  # 5.13
    stiffness = _served(bracing, restraint) * max(8 * n * (_BOW / _GIVE + 1) / span**2 for n, span in spans)
    if restraint.continuous:
        # A strut on an elastic bed buckles at 2·√(k·EI).
        bending = bracing.beam.structure.material.elastic_modulus * _strut_inertia(bracing, restraint, force)
        ideal = bracing.greatest(force**2 / (4 * bending), (restraint.start, restraint.end)).max()
        return strength, max(stiffness, _OVER_IDEAL * ideal)
    beside = [
        (float(bracing.greatest(force, each).max()), each[1] - each[0]) for each in bracing.lengths(restraint)
    ]
    ideal = max(4 * n / length for n, length in beside)  # Winter's, for many braces
    return max(strength, _LOCAL * max(n for n, _ in beside)), max(stiffness, _OVER_IDEAL * ideal)


def _twist(bracing: BraceDuties, restraint: Restraint, depth: Array) -> tuple[float, float]:
    """It holds a flange at an arm of the depth, and must also stop the whole section from tipping."""
    moments, place = bracing.flange_moments(restraint, depth), (restraint.start, restraint.end)
    strength, stiffness = _lateral(bracing, restraint, moments.max(axis=0) / depth)
    arm = -bracing.least(-depth, restraint)
    # Taylor and Ojalvo: a restraint of k for each length adds k·E·Iz to the square of the critical moment.
    tipping = moments**2 / (bracing.beam.structure.material.elastic_modulus * bracing.effective_inertias)
    stretches = [place] if restraint.continuous else bracing.lengths(restraint)
    ideal = _served(bracing, restraint) * max(bracing.greatest(tipping, each).max() for each in stretches)
    return strength * arm, bracing.through_web(restraint, max(stiffness * arm**2, _OVER_IDEAL * ideal))


def _served(bracing: BraceDuties, restraint: Restraint) -> float:
    """The length whose load a brace takes: half way to its neighbours, or a unit length."""
    if restraint.continuous:
        return 1.0
    starts, ends = zip(*bracing.lengths(restraint), strict=True)
    return (max(ends) - min(starts)) / 2


def _strut_inertia(bracing: BraceDuties, restraint: Restraint, force: Array) -> Array:
    """The compressed flange's lateral inertia, rising to the section's for a column braced centrally."""
    section = bracing.beam.section
    whole = section.lateral_inertia[0]
    top = bottom = whole / 2
    if section.warps:
        top, _, bottom, *_ = (inertia[0] for inertia, _ in section.lateral_plates())
    flange = np.select([bracing.moment > 0, bracing.moment < 0], [top, bottom], np.minimum(top, bottom))
    if restraint.kind == "twist" or restraint.flange is not None:
        return flange
    return flange + (whole - flange) * bracing.compression / np.maximum(force, 1e-100)
