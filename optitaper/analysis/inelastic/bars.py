"""The bars between the joints: their axial force, their tilt and their shear strain."""

from optitaper.analysis.inelastic.compiled import compiled
from optitaper.analysis.inelastic.layout import Joint, JointState, Linkage, States


@compiled
def bar_tension(linkage: Linkage, state: States, bar: int) -> float:
    bay = linkage.joints[bar].bay
    tension = linkage.staying[bar].bar_axial + state[0].unknown * linkage.growing[bar].bar_axial
    return tension + (state[1 + bay].unknown if linkage.stretches and bay >= 0 else 0.0)


@compiled
def bar_tilt(joint: Joint, now: JointState, yield_strain: float) -> float:
    """How much further the bar drops for its bow and its slope."""
    return yield_strain * joint.length * (now.slope + joint.bow)


@compiled
def shearing(joint: Joint, n: float, v: float, t: float) -> float:
    """The couple with which the forces at a bar's end shear it."""
    return joint.length * v + joint.fan * t - joint.lean * n
