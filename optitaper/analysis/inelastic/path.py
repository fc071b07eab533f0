"""Following the stable path from one state to where it ends.

Each step prescribes the strain of the fibre that is straining fastest, which carries the path over a peak
and along a mechanism. A path ends only on evidence: it has gone flat, or a state just beyond it is falling
or unstable. A step that merely fails is shortened, and if that never helps the answer is NaN.
"""

import math
from typing import NamedTuple

from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.equilibrium import (
    LOST,
    LOST_UNSTABLE,
    MOVED,
    NO_JOINT,
    STABLE,
    TRIAL,
    TRIAL_RATE,
    Scratch,
    combine,
    fibre_strain,
    linearise,
    load_factor,
    settle,
    update_sections,
)
from optitaper.analysis.inelastic.layout import Joint, Linkage, States, Tabled
from optitaper.analysis.inelastic.plasticity import face_strain

_FLAT = 1e-4  # tangent over secant stiffness, at which about half that share of the load is left to gain
_TAUT_STRAIN = 4.0  # yield strains: tension would carry a member on for ever, so its help ends here
_HARD = 3e-4  # the most that the trace of hardening may add to any stress
_ARRIVED = 1e-7  # how near to a ceiling counts as on it
_STEPS = 2000


class Margins(NamedTuple):
    """What is left of each. Zero ends a path."""

    stiffness: float
    load: float  # up to a ceiling
    strain: float


@compiled
def fastest_fibre(joints: Tabled[Joint], state: States, rate: States) -> tuple[int, float, float]:
    """Its joint and level, and its strain (at least 1) signed as it grows; joint -1 if nothing strains."""
    fastest, number, level, scale = 0.0, NO_JOINT, 0.0, 1.0
    for i in range(len(joints)):
        joint, now = joints[i], state[i]
        size = max(1.0, face_strain(joint, now.strain, now.curvature))
        for face in (joint.top, joint.bottom):
            speed = fibre_strain(rate, i, face) / size
            if joint.weight > 0 and abs(speed) > fastest:
                fastest, number = abs(speed), i
                level, scale = face, math.copysign(size, speed)
    return number, level, scale


@compiled
def margins(linkage: Linkage, state: States, rate: States, ceiling: float) -> Margins:
    factor = load_factor(state)
    limited = linkage.taut and not linkage.stretches
    total = speed = spent = 0.0
    for i in range(len(state)):
        joint, now, change = linkage.joints[i], state[i], rate[i]
        if joint.weight > 0:
            size = face_strain(joint, now.strain, now.curvature)
            total += joint.weight * size
            speed += joint.weight * face_strain(joint, change.strain, change.curvature)
            spent = max(spent, size * (1 / _TAUT_STRAIN if limited else joint.hardening / _HARD))
    stiffness = load_factor(rate) * total / (speed * abs(factor)) if factor != 0 else 1.0
    # Its root falls about evenly, both toward a peak and along a mechanism.
    left = math.copysign(abs(stiffness) ** 0.5, stiffness) - _FLAT**0.5
    return Margins(left, 1 - factor / ceiling, 1 - spent)


@compiled
def _travel(linkage: Linkage, state: States, change: States) -> float:
    """The deflection in `change`, over the most that a step may add if it is not to leap a snap-through.

    An arch snaps if it rises by about twice its radius of gyration, and is then unstable for about as far.
    """
    if not linkage.stretches:
        return 0.0
    added = present = axial = bending = 0.0
    for i in range(len(state)):
        joint = linkage.joints[i]
        added += joint.length * abs(change[i].slope)
        present += joint.length * abs(state[i].slope)
        if joint.weight > 0:
            axial += joint.weight / joint.area
            bending += joint.weight / joint.inertia
    return added / (0.4 * math.sqrt(axial / bending) / linkage.yield_strain + 0.1 * present)


@compiled
def follow(
    linkage: Linkage, scratch: Scratch, state: States, rate: States, ceiling: float, precision: float
) -> float:
    """Move `state` and its tangent `rate` to the end of the path, or to the load factor `ceiling`.

    Gives the load factor there, to within `precision` and from below.
    """
    trial, trial_rate, moved = scratch.states[TRIAL], scratch.states[TRIAL_RATE], scratch.states[MOVED]
    update_sections(linkage, scratch.cuts, state)
    if not linearise(linkage, scratch, state, rate, NO_JOINT, 0.0, 0.0):
        return 0.0
    joint, level, scale = fastest_fibre(linkage.joints, state, rate)
    if joint < 0:
        return ceiling
    here = beyond = margins(linkage, state, rate, ceiling)
    # `gap` is how far ahead the path is known to have ended, at the load factor `last`.
    step, gap, last, lean = 0.9, math.inf, 0.0, 1.0
    for _ in range(_STEPS):
        if math.isinf(gap):
            joint, level, scale = fastest_fibre(linkage.joints, state, rate)
        unit = scale / fibre_strain(rate, joint, level)
        factor, rise = load_factor(state), abs(load_factor(rate) * unit)
        if rise * gap <= precision * factor:
            if abs(last - factor) <= max(1e3 * precision, 1e-6) * factor or gap == step:
                return ceiling if beyond.load <= 0 else factor
            step, gap = gap, math.inf  # what ended there was another branch
        if not math.isinf(gap):
            step = gap * _next_share(here, beyond, lean)
        step = min(step, (ceiling - factor) / rise, 1 / abs(_travel(linkage, state, rate) * unit))
        combine(trial, state, rate, step * unit)
        ended, iterations = settle(
            linkage, scratch, trial, trial_rate, joint, level, fibre_strain(trial, joint, level)
        )
        combine(moved, trial, state, -1.0)
        if ended >= LOST or _travel(linkage, state, moved) > 2:  # or found, but on a far branch
            if (ended == LOST_UNSTABLE and rise * step <= max(precision, 1e-9) * factor) or (
                rise * gap <= 1e-7 * factor
            ):
                return factor
            if step < 1e-14:
                break
            step, gap = step / 3, math.inf
            continue
        combine(trial_rate, trial_rate, trial_rate, 0.0 if scale > 0 else -2.0)
        there = margins(linkage, trial, trial_rate, ceiling * (1 + _ARRIVED))
        if ended == STABLE and min(there) > 0 and load_factor(trial) >= factor * (1 - 1e-9):
            combine(state, trial, trial, 0.0)
            combine(rate, trial_rate, trial_rate, 0.0)
            if load_factor(state) >= ceiling * (1 - _ARRIVED):
                return ceiling
            here, gap, lean = there, gap - step, lean / 2 if lean <= 1 else 1.0 - 1e-9
            step = min(step * (2.0 if iterations < 6 else 1.0), 1.0) if math.isinf(gap) else 0.0
        else:
            lean = 2 * lean if lean > 1 and not math.isinf(gap) else 1.0 + 1e-9
            beyond, gap, last = there, step, load_factor(trial)
    return math.nan


@compiled
def _next_share(here: Margins, beyond: Margins, lean: float) -> float:
    """Where in the gap the first margin runs out, by false position with the Illinois weight `lean`."""
    share = 2.0
    for k in range(3):
        if beyond[k] <= 0 < here[k]:
            share = min(share, here[k] / (here[k] - beyond[k] * lean))
    return min(max(share, 0.02), 0.98) if share <= 1 and 1 / 8 < lean < 8 else 0.5
