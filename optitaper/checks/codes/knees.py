"""The shear in the panels of a run's knees, which each design code compares with its own resistance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.analysis.parts import Factor
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.rules import Values
from optitaper.model.arrays import Array
from optitaper.model.frames.layout import End


@dataclass(frozen=True)
class PanelShear:
    """Arrays are (designs, 1 or combinations, 1, 1), and `place` a field that is 1 at the knee's face."""

    joint: str
    place: Array
    moment: Array  # unbalanced
    axial: Array  # the member's mean stress at the face, as a magnitude
    thickness: Array
    sides: tuple[Array, Array]  # between the centroids of the flanges round it: the shorter, then the longer

    @property
    def stress(self) -> Array:
        """The flanges' forces shear the panel. The relief from the members' own shear is not counted."""
        return self.moment / (self.sides[0] * self.sides[1] * self.thickness)

    @property
    def values(self) -> Values:
        return {
            "M": (self.moment, "moment"),
            "shorter side": (self.sides[0], "dimension"),
            "longer side": (self.sides[1], "dimension"),
            "t": (self.thickness, "dimension"),
        }


def panel_shears(
    analysis: Analysis, states: Sequence[Forces], held: Factor, factor: Factor
) -> Iterator[PanelShear]:
    """Each side of a knee checks the panel for the moment at its own face, so the worse side governs.

    Two members that run through a knee pass their unbalanced moment to the other side. If that is a single
    member, its own moment is that one, and they need no check. `states` are at second order.
    """
    if not isinstance(analysis, RunAnalysis):
        return
    steelwork, run, faces = analysis.frame.body.steelwork, analysis.run, analysis.structure.holds("vertical")
    for end, face in ((End(run.numbers[0], 0), faces[0]), (End(run.numbers[-1], 1), faces[-1])):
        joint = steelwork.layout.joint(end)
        if end not in steelwork.stubs or (panel := steelwork.panels[joint]).thickness is None:
            continue
        own, other = sorted(steelwork.layout.knees[joint].sides, key=lambda side: end not in side)
        if len(own) > len(other):
            continue
        point = np.s_[..., analysis.mesh.edge_at(face.at) - end.end, 4 * end.end, None, None]
        moment = reduce(np.maximum, (np.abs(forces.moment[point]) for forces in states))
        if len(own) > 1:
            first = [_on_joint(analysis, each, held, factor) for each in sorted(own, key=lambda e: e != end)]
            moment = np.abs(first[0] + first[1]) + 2 * np.abs(moment - np.abs(first[0]))
        axial = (
            reduce(np.maximum, (np.abs(forces.axial[point]) for forces in states))
            / analysis.section.area[point]
        )
        thickness, shorter, longer = (
            v[:, None, None, None] for v in (panel.thickness, *np.sort(panel.arms, axis=0))
        )
        place = analysis.mesh.spike(face.at, before=bool(end.end))
        yield PanelShear(joint, place, moment, axial, thickness, (shorter, longer))


def _on_joint(analysis: RunAnalysis, end: End, held: Factor, factor: Factor) -> Array:
    """A member's first-order moment on the joint at its face, anticlockwise."""
    frame = analysis.frame
    moment = frame.clear_forces(end.member).each(lambda forces: forces.moment).at(held, factor)
    cell = np.flatnonzero(frame.body.part(frame.body.clear, (end.member,)))[-end.end]
    return (1 - 2 * end.end) * moment[..., cell, 4 * end.end, None, None]
