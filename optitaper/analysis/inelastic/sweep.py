"""The linearised linkage, solved by one sweep from its start to its end and one back.

The part left of a cut moves by x = a + C·f, where x is (u, w, θ) and f the forces on the cut. A joint adds
its flexibility to C, and a hold or the axial force in a bar is a spring on it. Working with flexibility
keeps rigid holds exact and very short bars harmless, and the signs of the pivots count the unstable modes.

The sweep finds changes of force only, since a hinge would magnify the rounding of whole forces. So that
C exists from the outset, the start is tied in rotation by a spring, whose base is then turned until it
carries nothing.

Three cases are solved at once. BASE gives a whole state. The others give its change for a unit change of
the load factor, and of the spring's base.

Only the first-order axial force acts on the slopes, unless the member `stretches`. Then the tension added
between axial holds does too, and each bar's slope is a part of its drop, for forces and movements alike. So
the pivots also see an arch snap through.

A bar's slope is θ plus its shear strain, which is a fourth movement for the length of that bar alone.
"""

import math
from typing import Annotated

from optitaper.analysis.inelastic.bars import bar_tension, bar_tilt, shearing
from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.layout import Fields, Joint, Linkage, States, Tabled
from optitaper.analysis.inelastic.plasticity import SectionResponse
from optitaper.model.arrays import Array

BASE, FACTOR, TURN = range(3)
_BAR = 3  # after the three holds, the fourth spring of a joint


class Spring(Fields):
    u: float  # its column of C
    w: float
    turn: float
    series: float  # its stiffness in series with C
    pull: float  # its change of force while the cut is free


class SweptJoint(Fields):
    """What a sweep keeps at each joint."""

    section: SectionResponse  # at the present strains
    springs: Annotated[Tabled[Spring], Spring, 4]
    shear: float  # the bar's shear strain while the cut is free


@compiled
def clear(state: States) -> None:
    for row in state:
        row.strain = row.curvature = row.slope = row.axial = row.moment = row.unknown = 0.0
        for k in range(4):
            row.pulls[k] = 0.0


@compiled
def _tie(joints: Tabled[Joint]) -> float:
    """The flexibility of the spring at the start: that of the whole elastic member."""
    total = 0.0
    for joint in joints:
        total += joint.weight / joint.inertia
    return total


@compiled
def factorise(linkage: Linkage, cuts: Tabled[SweptJoint], state: States, c: Array) -> int:
    """Sweep C along the member. Gives the number of unstable modes, with the start still tied."""
    for row in range(3):
        for column in range(3):
            c[row, column] = 0.0
    c[2, 2] = _tie(linkage.joints)
    unstable, anchored = 0, 0b100
    for i in range(len(cuts)):
        joint, cut = linkage.joints[i], cuts[i]
        drop = joint.drop + (bar_tilt(joint, state[i], linkage.yield_strain) if linkage.stretches else 0.0)
        c[0, 0] += joint.weight * cut.section.stretch
        c[0, 2] = c[2, 0] = c[0, 2] - joint.weight * cut.section.coupling
        c[2, 2] += joint.weight * cut.section.bend
        tension = bar_tension(linkage, state, i)
        geometric = linkage.yield_strain * joint.length * (tension if linkage.taut else min(tension, 0.0))
        bar_give = 1 / geometric if geometric != 0 else math.inf
        for k in range(4):
            j, give, slip = (2, bar_give, joint.slip) if k == _BAR else (k, joint.holds[k], 0.0)
            spring = cut.springs[k]
            spring.u, spring.w, spring.turn = c[0, j], c[1, j], c[2, j]
            if math.isinf(give):
                spring.series = 0.0
            elif anchored >> j & 1:
                _attach(c, spring, j, give + slip)
                unstable += (1 if give < 0 else 0) - (1 if spring.series < 0 else 0)
            else:
                # The first hold of a translation only says where it is measured from.
                anchored |= 1 << j
                spring.series = math.inf
                for row in range(3):
                    c[row, j] = c[j, row] = give if row == j else 0.0
        _cross_bar(c, joint.length, drop)
        if joint.slip > 0:
            _add_shear(c, joint, cut.springs[_BAR], drop)
    return unstable


@compiled
def _attach(c: Array, spring: Spring, j: int, give: float) -> None:
    """Put a spring of flexibility `give` on the movement `j`."""
    gain = (spring.u, spring.w, spring.turn)
    series = spring.series = 1 / (give + gain[j])
    for row in range(3):
        for column in range(3):
            c[row, column] -= series * gain[row] * gain[column]
    for row in range(3):
        c[row, j] = c[j, row] = gain[row] * give * series


@compiled
def _cross_bar(c: Array, length: float, drop: float) -> None:
    """Move the cut to the end of a rigid bar."""
    for row in range(3):
        c[row, 0] -= drop * c[row, 2]
        c[row, 1] += length * c[row, 2]
    for column in range(3):
        c[0, column] -= drop * c[2, column]
        c[1, column] += length * c[2, column]


@compiled
def _add_shear(c: Array, joint: Joint, bar: Spring, drop: float) -> None:
    """Add the bar's shear strain to the flexibility at its end."""
    moves = (joint.drop - drop - joint.lean, joint.length, joint.fan)
    coupled = (bar.u - drop * bar.turn, bar.w + joint.length * bar.turn, bar.turn)
    for row in range(3):
        for column in range(3):
            both = moves[row] * moves[column]
            mixed = moves[row] * coupled[column] + coupled[row] * moves[column]
            c[row, column] += joint.slip * (both - bar.series * (joint.slip * both + mixed))


@compiled
def _known_forces(linkage: Linkage, cuts: Tabled[SweptJoint], state: States, out: States, case: int) -> float:
    """Start a case from forces that are in equilibrium. Gives the slope at the start under them."""
    clear(out)
    start, first = state[0], out[0]
    factor = first.unknown = start.unknown if case == BASE else 1.0 if case == FACTOR else 0.0
    n = v = t = 0.0
    for i in range(len(cuts) - 1, -1, -1):
        cut, new, grows = cuts[i], out[i], linkage.growing[i]
        if case == TURN:
            cut.shear = 0.0
        elif case == FACTOR:
            cut.shear, new.axial, new.moment = grows.bar_strain, grows.axial, grows.moment
        else:
            joint, stays = linkage.joints[i], linkage.staying[i]
            pulls, known = new.pulls, state[i].pulls
            along = pulls[0] = -n if math.isinf(cut.springs[0].series) else known[0]
            across = pulls[1] = -v if math.isinf(cut.springs[1].series) else known[1]
            held = pulls[2] = known[2]
            couple = pulls[_BAR] = known[_BAR]
            added = joint.slip * (shearing(joint, n, v, t) + couple)
            cut.shear = stays.bar_strain + factor * grows.bar_strain + added
            t += joint.length * v - joint.drop * n
            if joint.bay >= 0:
                out[1 + joint.bay].unknown = n
            n, v, t = n + along, v + across, t + held + couple
            new.axial = stays.axial + factor * grows.axial + n
            new.moment = stays.moment + factor * grows.moment - t
    return start.slope + _tie(linkage.joints) * t if case == BASE else 1.0 if case == TURN else 0.0


@compiled
def _forward(
    linkage: Linkage, cuts: Tabled[SweptJoint], state: States, out: States, case: int, turn: float
) -> float:
    """Sweep a along the member, from the slope at the start to that at the end."""
    base, factor, unloaded = 1.0 if case == BASE else 0.0, out[0].unknown, state[0].unknown == 0
    u = w = 0.0
    for i in range(len(cuts)):
        joint, cut, grows = linkage.joints[i], cuts[i], linkage.growing[i]
        section, now, new = cut.section, state[i], out[i]
        axial, moment = new.axial - base * section.axial, new.moment - base * section.moment
        new.strain = base * now.strain + section.stretch * axial + section.coupling * moment
        new.curvature = base * now.curvature + section.coupling * axial + section.bend * moment
        u, turn = u + joint.weight * new.strain, turn - joint.weight * new.curvature
        tilt, pull = bar_tilt(joint, now, linkage.yield_strain), 0.0
        for k in range(4):
            spring, known = cut.springs[k], new.pulls[k]
            series, pull = spring.series, 0.0
            if k == _BAR:
                tension, couple = grows.bar_axial if case == FACTOR else 0.0, -known
                if linkage.taut or series != 0 or (unloaded and tension < 0):
                    couple -= tension * tilt
                pull = couple * (1 - series * (spring.turn + joint.slip))
                pull -= series * (turn + cut.shear + base * joint.bow)
            elif series != 0:
                rest = base * linkage.staying[i].gives[k] + factor * grows.gives[k] - joint.holds[k] * known
                if math.isinf(series):
                    u, w = (rest, w) if k == 0 else (u, rest)
                else:
                    pull = series * (rest - (u if k == 0 else w if k == 1 else turn))
            spring.pull = pull
            if pull != 0:
                u, w, turn = u + pull * spring.u, w + pull * spring.w, turn + pull * spring.turn
        shear = cut.shear = cut.shear + joint.slip * pull  # the bar's, which came last
        u, w = u - joint.drop * turn - joint.lean * shear, w + joint.length * (turn + shear)
        if linkage.stretches:
            u += base * linkage.yield_strain * joint.length * now.slope * now.slope / 2 - tilt * (
                turn + shear
            )
        turn += joint.fan * shear
    return turn


@compiled
def _back(linkage: Linkage, cuts: Tabled[SweptJoint], state: States, out: States, turn: float) -> None:
    """Sweep the changes of force back from the free end, whose slope is `turn`."""
    n = v = t = 0.0
    for i in range(len(cuts) - 1, -1, -1):
        joint, cut, new = linkage.joints[i], cuts[i], out[i]
        section, springs, pulls = cut.section, cut.springs, new.pulls
        couple = -bar_tilt(joint, state[i], linkage.yield_strain) * n if linkage.stretches else 0.0
        pulls[_BAR] += couple
        shear = joint.slip * (shearing(joint, n, v, t) + couple)
        t += joint.length * v - joint.drop * n + couple
        if joint.bay >= 0 and springs[0].series != 0:
            out[1 + joint.bay].unknown += n
        for k in range(3, -1, -1):
            spring = springs[k]
            series, pull = spring.series, spring.pull
            if math.isinf(series):
                pull = -(n if k == 0 else v)
            elif series != 0:
                pull -= series * (spring.u * n + spring.w * v + spring.turn * t)
            if k == _BAR:
                pull -= series * shear
                shear += cut.shear + joint.slip * (pull - spring.pull)
            pulls[k] += pull
            if k == 0:
                n += pull
            elif k == 1:
                v += pull
            else:
                t += pull
        turn -= joint.fan * shear
        new.slope = turn + shear
        new.axial += n
        new.moment -= t
        new.strain += section.stretch * n - section.coupling * t
        new.curvature += section.coupling * n - section.bend * t
        turn += joint.weight * new.curvature


@compiled
def solve_case(linkage: Linkage, cuts: Tabled[SweptJoint], state: States, out: States, case: int) -> None:
    start = _known_forces(linkage, cuts, state, out, case)
    _back(linkage, cuts, state, out, _forward(linkage, cuts, state, out, case, start))
