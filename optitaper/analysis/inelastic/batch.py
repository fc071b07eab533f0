"""The entry points of the kernels, which take a batch of linkages."""

import math

from optitaper.analysis.inelastic.compiled import announced, compiled, entry_point
from optitaper.analysis.inelastic.equilibrium import (
    LOST,
    NO_JOINT,
    RATE,
    TRIAL,
    Scratch,
    combine,
    fibre_strain,
    load_factor,
    settle,
)
from optitaper.analysis.inelastic.layout import BarLoad, Linkage, Linkages, States, Tabled
from optitaper.analysis.inelastic.path import fastest_fibre, follow, margins
from optitaper.analysis.inelastic.plasticity import plastic_share
from optitaper.analysis.inelastic.sweep import clear
from optitaper.model.arrays import Array

_LEVEL = 0.04  # a path that ends with more than this margin of stiffness ends while still rising
_SHARP = 1e-12  # the precision that differences then need
_NUDGE = 1e-5  # share of a strain, for the rate at which the margin falls


@compiled
def _peak(
    linkage: Linkage,
    idle: Tabled[BarLoad],
    scratch: Scratch,
    state: States,
    rate: States,
    ceiling: float,
    precision: float,
) -> float:
    """From no load: the loads that stay come first, as if they were the ones that grow, on top of `idle`."""
    clear(state)
    if _any(linkage.staying):
        held = Linkage(
            linkage.joints,
            linkage.parts,
            idle,
            linkage.staying,
            linkage.yield_strain,
            linkage.taut,
            linkage.stretches,
        )
        reached = follow(held, scratch, state, rate, 1.0, 1e-10)
        if not reached >= 1:
            return 0.0 * reached
        state[0].unknown = 0.0
    return follow(linkage, scratch, state, rate, ceiling, precision)


@compiled
def _any(loads: Tabled[BarLoad]) -> bool:
    total = 0.0
    for load in loads:
        total += abs(load.axial) + abs(load.moment) + abs(load.bar_axial) + abs(load.bar_strain)
        for give in load.gives:
            total += abs(give)
    return total != 0


@compiled
def _margin_at(
    linkage: Linkage,
    scratch: Scratch,
    state: States,
    rate: States,
    fibre: tuple[int, float, float],
    strain: float,
) -> float:
    """Move `state` to a nearby strain of the fibre. Gives the margin of stiffness there, or NaN."""
    joint, level, scale = fibre
    for _ in range(2):  # the second time leaves the tangent of the settled state
        ended, _iterations = settle(linkage, scratch, state, rate, joint, level, strain)
        if ended >= LOST:
            return math.nan
    combine(rate, rate, rate, scale - 1)
    return margins(linkage, state, rate, math.inf).stiffness


@announced
@entry_point
def peaks(
    batch: Linkages,
    idle: Array,
    scratch: Scratch,
    precision: float,
    nearby: bool,
    factors: Array,
    states: Array,
) -> None:
    """Fill in the peak load factor of each member of a batch, and its state there.

    No path goes beyond the value that it finds in `factors`. `idle` is a table of no loads.

    Members that are `nearby` the first need no path of their own if its path ends level: they start from
    its last state, and move along their tangents to the same margin of stiffness.
    """
    first, spare, rate = states[0], scratch.states[TRIAL], scratch.states[RATE]
    fibre, strain, margin, fall = (NO_JOINT, 0.0, 0.0), 0.0, 0.0, math.nan
    for row in range(len(factors)):
        state, ceiling = states[row], factors[row]
        if not ceiling > 0:
            continue
        linkage = Linkage(
            batch.joints[row],
            batch.parts[row],
            batch.staying[row],
            batch.growing[row],
            batch.yield_strain,
            batch.taut,
            batch.stretches,
        )
        if fall > 0:
            combine(state, first, first, 0.0)
            step = (_margin_at(linkage, scratch, state, rate, fibre, strain) - margin) / fall
            if abs(step) < 0.1:
                combine(state, state, rate, step)
                factors[row] = load_factor(state)
                continue
        peak = factors[row] = _peak(linkage, idle, scratch, state, rate, ceiling, precision)
        if nearby and row == 0 and peak == ceiling:
            return
        if not (nearby and row == 0 and 0 < peak < math.inf):
            continue
        if margins(linkage, state, rate, math.inf).stiffness < _LEVEL:
            joint, level, scale = fibre = fastest_fibre(linkage.joints, state, rate)
            strain = fibre_strain(state, joint, level)
            margin = _margin_at(linkage, scratch, state, rate, fibre, strain)
            factors[0] = load_factor(state)
            combine(spare, state, rate, -_NUDGE)
            fall = (
                _margin_at(linkage, scratch, spare, rate, fibre, strain - _NUDGE * scale) - margin
            ) / _NUDGE
        if not fall > 0:
            precision = _SHARP
            factors[0] = _peak(linkage, idle, scratch, state, rate, ceiling, precision)


@entry_point
def plastic_shares(joints: Array, parts: Array, states: Array, shares: Array) -> None:
    """Fill in how fully plastic each joint is in its state. The tables run through the joints of a batch."""
    for i in range(len(joints)):
        joint, state = joints[i], states[i]
        if joint.weight > 0:
            shares[i] = plastic_share(joint, parts[i], state.axial, state.moment)
