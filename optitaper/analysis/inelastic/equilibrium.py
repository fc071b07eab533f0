"""Newton's method for the state in which one fibre has a given strain. The load factor is an unknown."""

from typing import NamedTuple

import numpy as np

from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.layout import JointState, Linkage, States, Tabled
from optitaper.analysis.inelastic.plasticity import face_strain, respond
from optitaper.analysis.inelastic.sweep import BASE, FACTOR, TURN, SweptJoint, clear, factorise, solve_case
from optitaper.model.arrays import Array

STABLE, UNSTABLE, LOST, LOST_UNSTABLE = range(4)  # the last: not found, and unstable at the first guess
NO_JOINT = -1
# In `Scratch.states`: the tangent of the path, a state that it tries, the tangent there, and the move to it.
RATE, TRIAL, TRIAL_RATE, MOVED, _STATES = range(TURN + 1, TURN + 6)
_ITERATIONS = 14
_TOLERANCE = 1e-6  # on the last change of strain, whose square is about the error left
_STRESS_NOISE = 1e-11  # of the yield stress: a hinge turns so little force into strain that never settles


class Scratch(NamedTuple):
    cuts: Tabled[SweptJoint]
    flexibility: Array  # C of the sweep
    states: Tabled[States]  # its three cases, then those named above

    @staticmethod
    def of(joints: int) -> "Scratch":
        return Scratch(
            np.zeros(joints, SweptJoint.dtype),
            np.zeros((3, 3)),
            np.zeros((_STATES, joints), JointState.dtype),
        )


@compiled
def fibre_strain(state: States, joint: int, level: float) -> float:
    row = state[joint]
    return row.strain + level * row.curvature


@compiled
def combine(result: States, state: States, rate: States, step: float) -> None:
    """result = state + step × rate."""
    for i in range(len(state)):
        new, old, change = result[i], state[i], rate[i]
        new.strain = old.strain + step * change.strain
        new.curvature = old.curvature + step * change.curvature
        new.slope = old.slope + step * change.slope
        new.axial = old.axial + step * change.axial
        new.moment = old.moment + step * change.moment
        new.unknown = old.unknown + step * change.unknown
        for k in range(4):
            new.pulls[k] = old.pulls[k] + step * change.pulls[k]


@compiled
def load_factor(state: States) -> float:
    return state[0].unknown


@compiled
def _controlled(state: States, joint: int, level: float) -> float:
    return fibre_strain(state, joint, level) if joint >= 0 else load_factor(state)


@compiled
def linearise(
    linkage: Linkage, scratch: Scratch, state: States, rate: States, joint: int, level: float, target: float
) -> bool:
    """Whether `state` is stable. Leaves Newton's next state in the BASE case, and the tangent in `rate`.

    With NO_JOINT the load factor stays as it is, and the tangent is for a unit rise of it.
    """
    unstable = factorise(linkage, scratch.cuts, state, scratch.flexibility)
    for case in range(3):
        solve_case(linkage, scratch.cuts, state, scratch.states[case], case)
    base, loaded, turned = scratch.states[BASE], scratch.states[FACTOR], scratch.states[TURN]
    # The shares of the last two cases meet the target, and leave the spring at the start idle.
    a, b = _controlled(loaded, joint, level), _controlled(turned, joint, level)
    c, d = loaded[0].slope, turned[0].slope - 1
    missing = (target if joint >= 0 else load_factor(state)) - _controlled(base, joint, level)
    twist, determinant = state[0].slope - base[0].slope, a * d - b * c
    combine(base, base, loaded, (d * missing - b * twist) / determinant)
    combine(base, base, turned, (a * twist - c * missing) / determinant)
    clear(rate)
    combine(rate, rate, loaded, d / determinant)
    combine(rate, rate, turned, -c / determinant)
    return unstable == 0 and d <= 0  # untying the start is one more pivot


@compiled
def update_sections(linkage: Linkage, cuts: Tabled[SweptJoint], state: States) -> None:
    for i in range(len(cuts)):
        joint, now = linkage.joints[i], state[i]
        if joint.weight > 0:
            respond(cuts[i].section, joint, linkage.parts[i], now.strain, now.curvature)


@compiled
def _advance(linkage: Linkage, cuts: Tabled[SweptJoint], state: States, ahead: States) -> float:
    """Move to Newton's next state `ahead`, and give the relative size of the move.

    A yielded section that is asked for a little less force would spring back much too far, so each
    section stops about where it has the force that was asked of it.
    """
    change, largest = 0.0, 1e-300
    for i in range(len(cuts)):
        joint = linkage.joints[i]
        if joint.weight == 0:
            continue
        section, now, new = cuts[i].section, state[i], ahead[i]
        stretch, bend = new.strain - now.strain, new.curvature - now.curvature
        size = face_strain(joint, now.strain, now.curvature)
        move = face_strain(joint, stretch, bend) / max(size, 1.0)
        had_axial, had_moment = section.axial, section.moment
        axial, moment = new.axial - had_axial, new.moment - had_moment
        stress = face_strain(joint, axial / joint.area, moment / joint.inertia)
        if size > 1 and move < 1e-3 and stress < _STRESS_NOISE:
            move = 0.0
        change, largest = change if move <= change else move, max(largest, size)
        asked = stretch * axial + bend * moment
        low, high = 0.0, 2 / max(move, 2.0)
        share = high
        for attempt in range(40):
            new.strain, new.curvature = now.strain + share * stretch, now.curvature + share * bend
            respond(section, joint, linkage.parts[i], new.strain, new.curvature)
            work = stretch * (section.axial - had_axial) + bend * (section.moment - had_moment)
            if move < _TOLERANCE or (work <= 1.5 * asked and (attempt == 0 or work >= 0.7 * asked)):
                break
            low, high = (low, share) if work > asked else (share, high)
            share = (low + high) / 2
    combine(state, ahead, ahead, 0.0)
    return change / min(largest, 1.0)


@compiled
def settle(
    linkage: Linkage, scratch: Scratch, state: States, rate: States, joint: int, level: float, target: float
) -> tuple[int, int]:
    """Iterate from `state`. Gives how that ended, and the number of iterations."""
    update_sections(linkage, scratch.cuts, state)
    started_stable, ahead = True, scratch.states[BASE]
    for iteration in range(1, _ITERATIONS + 1):
        stable = linearise(linkage, scratch, state, rate, joint, level, target)
        if iteration == 1:
            started_stable = stable
        if not abs(load_factor(ahead)) < 1e300:
            break
        if _advance(linkage, scratch.cuts, state, ahead) < _TOLERANCE:
            return STABLE if stable else UNSTABLE, iteration
    return LOST if started_stable else LOST_UNSTABLE, _ITERATIONS
