"""A frame that has been checked, in SI base units. X is to the right, Y up, and moments are anticlockwise."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from optitaper.model.structure import Combination
from optitaper.results.design import Checked, CheckResult, Design, LimitResult
from optitaper.results.details import BraceDemand
from optitaper.results.frame_tables import displacement_frame, member_frame, panel_frame
from optitaper.results.member import Member
from optitaper.results.price import Price
from optitaper.results.tables import (
    html_summary,
)
from optitaper.units import Units

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class NamedMember(Member):
    """`mass` is that of its `clear` length, between the faces of its knees."""

    name: str
    clear: tuple[float, float]

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "mass": self.mass, **self._plate_fields(), "clear": list(self.clear)}


@dataclass(frozen=True)
class JointSteel:
    """A "knee" panel with its flanges and stiffeners, or a "plate" across the members at another joint.

    `thickness` is that of the panel's web or of the plate, and None at a knee of other shapes than I.
    """

    joint: str
    kind: Literal["knee", "plate"]
    thickness: float | None
    mass: float


@dataclass(frozen=True)
class JointResponse:
    """First order, at the centroid. `reaction` is the force on the frame along X and Y, and the moment."""

    joint: str
    combination: str
    displacement: tuple[float, float]
    reaction: tuple[float, float, float] | None

    def to_dict(self) -> dict[str, Any]:
        return {
            "joint": self.joint,
            "combination": self.combination,
            "displacement": dict(zip("xy", self.displacement, strict=True)),
            "reaction": self.reaction and dict(zip(("x", "y", "moment"), self.reaction, strict=True)),
        }


@dataclass(frozen=True)
class FrameShape:
    """A frame with every value chosen: what a user's own objective or check receives."""

    mass: float
    members: tuple[NamedMember, ...]
    panels: tuple[JointSteel, ...]


@dataclass(frozen=True)
class FrameDesign(FrameShape, Checked):
    """A frame with its mass, its checks and its verdict, in SI base units.

    Each check names its governing member. The building must hold `held_joints` sideways and in twist.
    """

    checks: tuple[CheckResult, ...]
    limits: tuple[LimitResult, ...]
    joints: tuple[JointResponse, ...]
    held_joints: tuple[str, ...]
    braces: tuple[BraceDemand, ...]
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]
    _units: Units = field(repr=False, compare=False)
    combinations: tuple[Combination, ...] = field(default=(), repr=False, hash=False)
    prices: Mapping[str, Price] = field(default_factory=dict, hash=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        shape = {
            "members": [member.to_dict() for member in self.members],
            "panels": [asdict(panel) for panel in self.panels],
        }
        joints = {"joints": [joint.to_dict() for joint in self.joints], "held_joints": list(self.held_joints)}
        return self._fields(shape, joints, "member")

    def members_frame(self) -> pd.DataFrame:
        """One row for each member."""
        return member_frame(self.to_dict(), self._units)

    def panels_frame(self) -> pd.DataFrame:
        """One row for each knee, and for each plate across another joint."""
        return panel_frame(self.to_dict(), self._units)

    def displacements_frame(self) -> pd.DataFrame:
        """One row for each combination and joint."""
        return displacement_frame(self.to_dict(), self._units)

    def _repr_html_(self) -> str:
        title = f"Frame: {self._units.show(self.mass, 'mass', 5)}, {'passes' if self.passes else 'FAILS'}"
        frames = [self.members_frame(), self.section_frame(), self.stiffeners_frame(), self.panels_frame()]
        frames += [self.checks_frame(), self.reactions_frame(), self.braces_frame()]
        held = [f"To be held sideways and against twist: {', '.join(self.held_joints)}."]
        return html_summary(title, frames, [*held * bool(self.held_joints), *self.warnings])


AnyDesign = Design | FrameDesign
