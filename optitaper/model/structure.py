"""Everything about a member that sizing leaves alone: its steel, length, restraints and loads."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Protocol, TypeVar

from optitaper.model.arrays import Array
from optitaper.model.placing import Placing, Spans, Stand, Wheel

RIGID = math.inf
MOTIONS = ("axial", "vertical", "rotation", "lateral", "lateral_rotation", "twist", "warping")

# Positions closer than this share of the length count as one where they would otherwise need a
# sliver element: see Structure.
COINCIDENT = 1e-4

# "top", "bottom", "centroid", "shear_centre", or a height above the centroid.
Level = str | float
Size = TypeVar("Size", float, Array)


@dataclass(frozen=True)
class Material:
    """Elastic-perfectly plastic steel.

    `grade` is set only where the yield strength comes from it, and may then fall with thickness.
    """

    elastic_modulus: float
    yield_strength: float
    poisson: float = 0.3
    density: float = 7850.0
    grade: str | None = None

    @property
    def shear_modulus(self) -> float:
        return self.elastic_modulus / (2 * (1 + self.poisson))


@dataclass(frozen=True)
class Support:
    """`stiffness` maps a motion to RIGID or a spring; a free motion is absent.

    The transverse reaction and the sideways restraint act at `level`, and all else at the centroid.
    """

    at: float
    stiffness: Mapping[str, float]
    level: Level = "centroid"
    bearing: float = 0.0  # its length along the member

    @property
    def is_on_flange(self) -> bool:
        return self.level in ("top", "bottom")


@dataclass(frozen=True)
class Brace:
    """A lateral or twist restraint: discrete if start == end, else continuous with stiffness per length."""

    start: float
    end: float
    level: Level = "centroid"
    lateral: float = 0.0
    twist: float = 0.0
    optional: int = 0  # if the search may leave it out, its number from 1 among such braces of its member
    path: str = field(default="brace", compare=False)  # of its table in the study

    @property
    def continuous(self) -> bool:
        return self.end > self.start


@dataclass(frozen=True)
class Load:
    """A "transverse" (down), "axial" (toward the start), "moment" (anticlockwise) or "self_weight" load.

    It is concentrated if start == end, and otherwise a ramp per length between its two `values`.
    """

    kind: str
    start: float
    end: float
    values: tuple[float, float] = (0.0, 0.0)
    level: Level = "centroid"
    case: str | None = None
    name: str | None = None
    constant: bool = False
    bearing: float = 0.0  # the loaded length of a point load on a flange
    has_level: bool = True  # false where the study left the level to its default
    direction: str = "normal"  # as the study gave it. For any other, this is one of the load's two parts
    # That of a pressure. With a length `values` include it; with "member" they are pressures still.
    width: float | str | None = None
    wheel: Wheel | None = None  # of a moving load
    pattern: bool = False
    part: Stand | Spans | None = None  # once placed, it acts only in the placings that hold this

    @property
    def follows_width(self) -> bool:
        return self.width == "member"

    @property
    def quantity(self) -> str:
        """The kind of quantity of its `values`."""
        if self.distributed:
            return "pressure" if self.follows_width else "line_load"
        return "moment" if self.kind == "moment" else "force"

    @property
    def distributed(self) -> bool:
        return self.end > self.start

    @property
    def is_fixed_force(self) -> bool:
        """Whether it is a transverse point load that stays where it is."""
        return self.kind == "transverse" and not self.distributed and self.wheel is None

    @property
    def is_unplaced(self) -> bool:
        """Whether it moves or is a pattern, and cannot be analysed as it is: see `roaming`."""
        return self.part is None and (self.pattern or self.wheel is not None)


class InCase(Protocol):
    """A load on a member or on a joint."""

    @property
    def case(self) -> str | None: ...


@dataclass(frozen=True)
class SpanLength:
    """A length given outright, or as "L/250": a share of each span's own length."""

    value: float
    of_span: bool

    def on(self, span: Size) -> Size | float:
        return self.value * span if self.of_span else self.value


@dataclass(frozen=True)
class Combination:
    """Factors on load cases. With `factors` None it takes every load once, and serves every check."""

    name: str = "default"
    factors: Mapping[str, float] | None = None
    limit_state: str = "ultimate"
    deflection_limit: SpanLength | None = None  # in place of the check's own
    source: str | None = None  # the code and clause, if [combine] wrote it
    placing: Placing | None = None  # of its moving and pattern loads

    def factor_on(self, load: InCase) -> float:
        if isinstance(load, Load) and load.part and not (self.placing and self.placing.holds(load.part)):
            return 0.0
        return 1.0 if self.factors is None else self.factors.get(load.case or "", 0.0)

    def serves(self, limit_state: str) -> bool:
        return self.factors is None or self.limit_state == limit_state


@dataclass(frozen=True, eq=False)
class Structure:
    """The setting of a member.

    The analysis expects that a support within COINCIDENT of an end is at that end, that supports are
    further apart than that, and that a load or brace as close to an end or a support is exactly on it.
    """

    length: float
    material: Material
    supports: tuple[Support, ...]
    loads: tuple[Load, ...]
    braces: tuple[Brace, ...] = ()
    combinations: tuple[Combination, ...] = (Combination(),)
    straight: str = "centre"
    inclination: float = 0.0
    shear_deformation: bool = False
    in_frame: bool = False  # its forces come from a frame's analysis, and not from its own supports
    placings: tuple[Combination, ...] = ()  # those of its moving and pattern loads that a search has met
    left_out: tuple[Brace, ...] = ()  # optional braces that are not among `braces`
    cuts: tuple[float, ...] = ()  # further positions at which a mesh must have an edge

    @property
    def optional_braces(self) -> list[Brace]:
        return [brace for brace in self.braces if brace.optional]

    def without_braces(self, numbers: Collection[int]) -> "Structure":
        if not (gone := [brace for brace in self.optional_braces if brace.optional in numbers]):
            return self
        kept = tuple(brace for brace in self.braces if brace not in gone)
        return replace(self, braces=kept, left_out=(*self.left_out, *gone))

    @property
    def roams(self) -> bool:
        return any(load.is_unplaced for load in self.loads)

    def holds(self, motion: str) -> list[Support]:
        """The supports that hold a motion, rigidly or by a spring, from start to end."""
        return sorted((s for s in self.supports if s.stiffness.get(motion, 0.0) > 0), key=lambda s: s.at)

    def assumes_stiffener(self, x: float) -> bool:
        """Whether a support here would be taken to have a stiffener or an end plate, if it had none."""
        near = COINCIDENT * self.length
        return any(abs(s.at - x) <= near and not s.is_on_flange for s in self.holds("twist"))

    @property
    def may_carry_axial_force(self) -> bool:
        """Whatever the member's dimensions, so that a search always gets the same rules."""
        kinds = {load.kind for load in self.loads}
        sloping = "self_weight" in kinds and self.inclination != 0
        return self.in_frame or "axial" in kinds or sloping or len(self.holds("axial")) > 1

    def spans(self) -> list[tuple[float, float]]:
        """The start and end of each span and overhang."""
        edges = sorted({0.0, self.length, *(s.at for s in self.holds("vertical"))})
        return list(pairwise(edges))

    def overhangs(self) -> list[tuple[float, float]]:
        """Those of `spans` that are held at one end only."""
        held = {s.at for s in self.holds("vertical")}
        return [span for span in self.spans() if len(held.intersection(span)) == 1]

    def combinations_for(self, limit_state: str) -> tuple[Combination, ...]:
        return tuple(c for c in self.combinations if c.serves(limit_state))
