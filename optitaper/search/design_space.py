"""What a search knows of the thing that it sizes, be it one member or a frame."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.assess.candidate import Candidate
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.pricing import measure, splices_in
from optitaper.assess.problem import Problem
from optitaper.assess.refinement import Analyses, FrameAnalyses
from optitaper.model.arrays import Array
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.member import Members
from optitaper.model.sections import THICKNESSES
from optitaper.model.shop.quantities import Splices
from optitaper.search.skipping import Ledger
from optitaper.search.variables import Variable
from optitaper.search.working import WorkingSet

DIGITS = 6  # significant digits, in the study's units, to which a design's values are rounded
MOST_COMBINATIONS = 30_000

Batch = Members | Steelwork
Ratios = dict[tuple[str, str], Array]  # by kind ("limit" or "geometry") and name, as (designs, any)
# From a batch, and whether its designs are nearby, to its analyses in groups of rows that share a mesh.
Analyser = Callable[[Any, bool], Iterator[tuple[Array | slice, Analyses | FrameAnalyses]]]


class DesignSpace(ABC):
    """A search moves in coordinates: the logarithms of sizes, and stations in proportion to their `lengths`.

    An argument of any type is a batch or a candidate of the kind that this space gives.
    """

    problem: Problem | FrameProblem
    ledger: Ledger  # of its designs that got no verdict
    label: str
    seeks_efficiency = False
    is_uniform = is_vast = False  # a lone member of one section, and one with many variables under a code
    is_rugged = False  # whether starts are cheap, and may agree on an optimum that is not the best
    mesh_suits_all = True  # whether a mesh made for one design holds the others as they are
    effort: ClassVar[int] = 1  # of screening a design, as a multiple of that for a lone member
    working: WorkingSet | None = None  # where all its searches share one

    def _hold(self, variables: list[Variable], lengths: Array | float, is_stiffener: Sequence[bool]) -> None:
        self.variables, self.lengths = variables, lengths
        self.choices = {j: np.array(v.free.choices) for j, v in enumerate(variables) if v.free.choices}
        self.is_discrete = np.array([bool(v.free.choices) for v in variables], dtype=bool)
        self.is_station = np.array([v.kind == "length" for v in variables], dtype=bool)
        self.is_stiffener = np.array(is_stiffener, dtype=bool)
        self.least, self.most = np.array([(v.free.low, v.free.high) for v in variables]).reshape(-1, 2).T
        self.low, self.high = self.coordinates(self.least), self.coordinates(self.most)

    @abstractmethod
    def members(self, values: Array) -> Batch: ...

    @abstractmethod
    def candidate(self, values: Array) -> Candidate | FrameCandidate: ...

    @abstractmethod
    def analysable(self, values: Array) -> tuple[Batch, Ratios]:
        """Designs that can be analysed, whatever the values, and the ratios of their limits and geometry."""

    @abstractmethod
    def analyser(self, around: Array, density: float, *, braced: bool, settled: bool) -> Analyser:
        """On a mesh that suits one design. Unless its stations are `settled`, free ones can move."""

    @abstractmethod
    def can_exist(self, values: Array) -> bool:
        """Whether the stations are in order and the plates fit together."""

    @abstractmethod
    def in_order(self, values: Array, share: float) -> Array:
        """The values with free stations sorted and, within their bounds, this share of the length apart."""

    @abstractmethod
    def spread(self, values: Array) -> Array:
        """As a start: the values with no two free stations close together."""

    @abstractmethod
    def snapped(self, values: Array) -> Array:
        """The values with each free station that is close to a support, brace or load moved onto it."""

    @abstractmethod
    def nearest_to(self, other: Any) -> Array:
        """The values that come closest to another design of this section, such as a uniform one."""

    @abstractmethod
    def is_of(self, other: Any) -> bool:
        """Whether another design is of this section."""

    @abstractmethod
    def places(self, other: Any = None) -> Hashable:
        """Where its stiffeners are, or those of another design."""

    @property
    def is_costly(self) -> bool:
        """Whether a search must make do with few evaluations."""
        return self.is_vast

    def notes(self) -> Iterator[str]:
        """What the study asks that this space cannot give."""
        return iter(())

    def kind(self, run: Analysis) -> Hashable:
        """The same for runs whose members share all their variables."""
        return None

    @cached_property
    def splices(self) -> Splices:
        """Those that its designs may have, seen in one whose values have nothing in common."""
        shares = np.random.default_rng(0).uniform(0.3, 0.7, len(self.low))
        values = self.spread(self.values(self.low + shares * (self.high - self.low)))
        return splices_in(self.problem.structure, self.members(values[None]))

    def thickest_plates(self) -> dict[str, float]:
        """For each of its shapes. A solid one has no plates, and no limit."""
        largest, found = self.members(self.most[None]), dict[str, float]()
        for member in largest.members if isinstance(largest, Steelwork) else [largest]:
            own = [float(sizes.max()) for key, sizes in member.dimensions.items() if key in THICKNESSES]
            found[member.shape] = max(*(own or [math.inf]), found.get(member.shape, 0.0))
        return found

    def measure(self, members: Batch, *, smooth: bool = False) -> Array:
        """The mass, cost or carbon. A `smooth` one counts every splice that the space allows."""
        splices = self.splices if smooth and self.problem.is_priced else None
        return measure(self.problem, self.problem.structure, members, splices)

    def key(self, values: Array) -> Hashable:
        """The same for designs that differ only in their stiffeners, or by a search's last small steps."""
        rough = np.where(self.is_discrete, values, np.round(self.coordinates(values), 2))
        return tuple(rough[~self.is_stiffener].tolist())

    def coordinates(self, values: Array) -> Array:
        return np.where(self.is_station, values * (2 / self.lengths), np.log(values))

    def values(self, coordinates: Array) -> Array:
        return np.where(self.is_station, coordinates * (self.lengths / 2), np.exp(coordinates))

    def combinations(self) -> float:
        """How many members there are: infinitely many if any value is continuous."""
        return math.prod(len(v.free.choices) if v.free.choices else math.inf for v in self.variables)

    def is_small(self, times: int = 1) -> bool:
        """Whether every design can be tried, so many `times`."""
        return self.combinations() * self.effort * times <= MOST_COMBINATIONS

    def possible_near(self, values: Array) -> Array | None:
        """Values that can be written down and can exist, with plates as little thinner as that takes."""
        thin = np.array([v.key in THICKNESSES for v in self.variables], dtype=bool)
        roomy = np.where(self.is_station, values, np.where(thin, self.least, self.most))
        for share in (0.0, *np.geomspace(1e-3, 1, 16)):
            tried = self.rounded(values * (roomy / values) ** share)
            if self.can_exist(tried := self.rounded(self.in_order(tried, 1e-3))):
                return tried
        return None

    def rounded(self, values: Array) -> Array:
        """The nearest values that can be written down: choices, bounds, or a few digits."""
        written = np.clip(values, self.least, self.most)
        for j, variable in enumerate(self.variables):
            near = self.choices.get(j, np.array([self.least[j], self.most[j]]))
            nearest = near[np.abs(near - written[j]).argmin()]
            if j in self.choices or abs(nearest / written[j] - 1) < 1e-7:
                written[j] = nearest
            elif variable.kind != "capacity":
                unit = self.problem.units.size(variable.kind)
                written[j] = float(f"{float(f'{written[j] / unit:.{DIGITS}g}') * unit:.14g}")
        return np.clip(written, self.least, self.most)
