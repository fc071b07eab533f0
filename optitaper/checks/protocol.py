"""What every check provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.options import option
from optitaper.model.arrays import Array
from optitaper.model.specification import SectionSpec
from optitaper.model.structure import Combination, Structure
from optitaper.results.design import Clause
from optitaper.results.details import BraceDemand
from optitaper.units import Units


class Status:
    """Plain numbers, since NumPy loses a Ctrl-C that comes while it inspects a member of an Enum."""

    solved, never_reached, exceeded_by_constant_loads, not_converged, out_of_scope = range(5)
    NAMES = ("solved", "never_reached", "exceeded_by_constant_loads", "not_converged", "out_of_scope")


@dataclass(frozen=True)
class Outcome:
    """A check's answer, as (designs, combinations).

    `load_factor` is infinite where the limit is never reached, and zero for every other status but
    `solved`. `position` is NaN where the limit has no one place.
    """

    load_factor: Array
    status: Array
    position: Array
    higher_factors: Array | None = None  # (designs, combinations, modes): the lowest few buckling factors

    @staticmethod
    def of(load_factor: Array, position: Array | float = np.nan, modes: Array | None = None) -> Outcome:
        """From factors in which zero means exceeded by the constant loads, and NaN not converged."""
        status = np.select(
            [np.isnan(load_factor), np.isinf(load_factor), load_factor <= 0],
            [Status.not_converged, Status.never_reached, Status.exceeded_by_constant_loads],
            Status.solved,
        )
        place = np.where((status == Status.solved) | (load_factor <= 0), position, np.nan)
        return Outcome(np.where(load_factor > 0, load_factor, 0.0), status, place, modes)


@dataclass(frozen=True, kw_only=True)
class Check(ABC):
    """A limit state. Its dataclass fields, made with `option`, are the keys of its table in a study.

    The analysis that a check receives holds the combinations of its limit state only. Constant loads
    stay at `factor` times their value while the others grow.
    """

    name: ClassVar[str]
    covers: ClassVar[tuple[str, ...]]  # its failure modes, among FAILURE_MODES
    limit_state: ClassVar[str] = "ultimate"
    out_of_plane: ClassVar[bool] = False  # whether it needs the member held against sliding and twisting
    is_design_code: ClassVar[bool] = False
    leaves_out: ClassVar[tuple[str, ...]] = ()  # rules of its design code that it does not apply
    search_limits: ClassVar[tuple[tuple[str, float], ...]] = ()  # keys of [limits], and a search's defaults
    # The mesh is halved until the load factor moves by less than this share.
    tolerance: ClassVar[float] = 4e-4

    factor: float = option("number", 1.0, low=1e-3, high=1e3)

    def combinations(self, structure: Structure) -> tuple[Combination, ...]:
        """Those under which it runs."""
        return structure.combinations_for(self.limit_state)

    @abstractmethod
    def solve(self, analysis: Analysis) -> Outcome:
        """The factor on the variable loads at which the limit is first reached."""

    def refine(self, analysis: Analysis, coarser: Outcome | None) -> Outcome:
        """As `solve`, on one of a series of meshes, and after the outcome on the one before.

        That on the first is only compared with the next, so it may be rough and need have no position.
        """
        return self.solve(analysis)

    @abstractmethod
    def ratios(self, analysis: Analysis, capacity: float = 1.0) -> Array:
        """Constraints for a search, as (designs, combinations, any number).

        All are at most 1 exactly when the load factor is at least `capacity` times `factor`. Each should
        be finite and smooth in the dimensions, also for a failing design, and their number may depend
        on the mesh but not on the design.
        """

    def ratios_by_topic(
        self, analysis: Analysis, capacity: float, idle: Collection[str] = ()
    ) -> dict[str, Array]:
        """`ratios` in named parts. Those that are `idle` are far from their limits, and may be left out."""
        return {} if self.name in idle else {self.name: self.ratios(analysis, capacity)}

    def utilisation_along(self, analysis: Analysis) -> Array | None:
        """Demand over resistance at the design loads, at every mesh point, if the limit is a local one."""
        return None

    def mode(self, analysis: Analysis) -> dict[str, Array] | None:
        """The shapes in which the member fails: displacements (designs, combinations, modes, cells, 5)."""
        return None

    def clauses(self, analysis: Analysis, combination: int) -> tuple[Clause, ...]:
        """A design code's calculation at the design loads, for a batch of one."""
        return ()

    def brace_demands(self, analysis: Analysis) -> tuple[BraceDemand, ...]:
        """What a design code asks of the braces at the design loads, for a batch of one."""
        return ()

    def warnings(self, analysis: Analysis, units: Units) -> list[str]:
        """Cautions about a batch of one. These must give the reason for any `out_of_scope`."""
        return []

    def refusals(self, structure: Structure, section: SectionSpec) -> list[str]:
        """Why this check cannot run on such a member whatever its size, each with the fix."""
        return []

    def regimes(self, shape: str, thickest: float = np.inf) -> tuple[Check, ...]:
        """Variants with smooth ratios, for a check whose resistance jumps.

        A design that passes one of them passes this check. A search tries each in turn, with no plate above
        the `thickest`.
        """
        return (self,)

    def hides_optima(self, shape: str, structure: Structure) -> bool:
        """Whether its jumps make optima to which none of its regimes leads."""
        return False

    def bytes_per_cell(self, structure: Structure) -> float:
        """The memory that solving it takes in each combination, as measured on large members."""
        return 7e3 if self.is_design_code else 3e3

    def lenient(self) -> Check | None:
        """A much quicker variant, if there is one, that passes every design which this check passes."""
        return None

    def relying_on_stiffeners(self) -> Check:
        """A variant for a search, in which every stiffener must be fit for its place, needed or not.

        Otherwise a search that starts with a thick web shrinks the stiffeners before it has any use for them.
        """
        return self


FAILURE_MODES = (
    "yielding",
    "in-plane buckling",
    "lateral buckling",
    "shear yielding",
    "local buckling",
    "shear buckling",
    "deflection",
)
