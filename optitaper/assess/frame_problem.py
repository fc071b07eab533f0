"""What a search is asked of a frame, and one frame with every value chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import cast

import numpy as np

from optitaper.assess.candidate import Candidate
from optitaper.assess.problem import Task
from optitaper.checks.protocol import Check
from optitaper.model.frames.frame import Frame
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.specification import Free, SectionSpec, Value
from optitaper.results.frame import FrameShape


@dataclass(frozen=True)
class FramePart:
    """One member's stations and section, in its own direction, with its own stiffeners.

    If it is `like` an earlier or later member (by number), which is like no other, both take the same
    values; `mirrored`, end for end. Its stations and dimensions here are then that member's, so turned.
    """

    stations: tuple[Value, ...]
    section: SectionSpec
    like: int | None = None
    mirrored: bool = False
    slopes: tuple[str, ...] = ()


@dataclass(frozen=True)
class PanelSpec:
    """The web of these knees' panels, which share one thickness."""

    joints: tuple[str, ...]
    thickness: Value
    path: str = "panel"  # of its table in the study


@dataclass(frozen=True, eq=False)
class FrameProblem(Task):
    structure: Frame
    parts: tuple[FramePart, ...]  # one for each member
    checks: tuple[Check, ...]
    panels: tuple[PanelSpec, ...] = ()

    @property
    def is_fixed(self) -> bool:
        values = [*(x for part in self.parts for x in part.stations), *(p.thickness for p in self.panels)]
        if any(member.structure.optional_braces for member in self.structure.members):
            return False
        return all(part.section.is_fixed for part in self.parts) and not any(
            isinstance(v, Free) for v in values
        )


@dataclass(frozen=True, eq=False)
class FrameCandidate:
    frame: Frame
    parts: tuple[Candidate, ...]
    panels: Mapping[str, float] = field(default_factory=dict)  # thicknesses, where they are not the web's

    @staticmethod
    def given(problem: FrameProblem) -> "FrameCandidate":
        """The frame of a problem that has no free values."""
        parts = (Candidate(p.section, tuple(cast(Sequence[float], p.stations))) for p in problem.parts)
        panels = {joint: cast(float, panel.thickness) for panel in problem.panels for joint in panel.joints}
        return FrameCandidate(problem.structure, tuple(parts), panels)

    @staticmethod
    def of(frame: Frame, design: FrameShape) -> "FrameCandidate":
        parts = tuple(Candidate(member._spec, member.stations) for member in design.members)
        knees = {p.joint: p.thickness for p in design.panels if p.kind == "knee" and p.thickness is not None}
        return FrameCandidate(frame, parts, knees)

    @cached_property
    def members(self) -> Steelwork:
        """As a batch of one."""
        thicknesses = {joint: np.array([thickness]) for joint, thickness in self.panels.items()}
        return Steelwork(self.frame, tuple(part.members for part in self.parts), thicknesses)
