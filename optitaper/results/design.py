"""A member that has been checked."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from optitaper.model.placing import Placing, placing_field
from optitaper.model.structure import Combination
from optitaper.results.details import BraceDemand, SupportReaction, combination_dict
from optitaper.results.member import Member
from optitaper.results.price import Price, Priced
from optitaper.results.tables import (
    brace_frame,
    check_frame,
    html_summary,
    reaction_frame,
    station_frame,
    stiffener_frame,
)
from optitaper.units import Units

if TYPE_CHECKING:
    import pandas as pd

# Load factors are good to about 0.1 %, so checks this close cannot be ranked. A search leaves those that
# hold its optimum about 0.001 % apart, in an order that the machine's rounding decides.
_TIE = 1e-3


def _named(member: str | None) -> dict[str, str]:
    return {} if member is None else {"member": member}


@dataclass(frozen=True)
class Term:
    """A value within a calculation. `kind` is a kind of quantity, such as "moment", or "number"."""

    name: str
    value: float
    kind: str = "number"


@dataclass(frozen=True)
class Clause:
    """One rule of a design code at the design loads, where it is most utilised."""

    clause: str
    title: str
    utilisation: float | None  # None where the design loads are beyond any equilibrium
    position: float | None
    values: tuple[Term, ...] = ()
    member: str | None = None  # in a frame
    placing: Placing | None = None  # of moving and pattern loads: the worst for this clause

    def to_dict(self) -> dict[str, Any]:
        return {
            "clause": self.clause,
            "title": self.title,
            "utilisation": self.utilisation,
            "position": self.position,
            "values": {term.name: term.value for term in self.values},
            **_named(self.member),
            **placing_field(self.placing),
        }


@dataclass(frozen=True)
class CheckResult:
    """One check under one combination."""

    check: str
    combination: str
    status: str
    load_factor: float | None
    factor: float
    position: float | None = None
    modes: tuple[float, ...] = ()  # the lowest few buckling factors
    clauses: tuple[Clause, ...] = ()
    member: str | None = None  # in a frame: the one that governs, along which `position` is measured
    placing: Placing | None = None  # of moving and pattern loads: the worst for this check

    @property
    def utilisation(self) -> float | None:
        if self.load_factor is None:
            return 0.0
        return self.factor / self.load_factor if self.status == "solved" else None

    @property
    def passes(self) -> bool:
        return self.utilisation is not None and self.utilisation <= 1

    def to_dict(self) -> dict[str, Any]:
        names = ("check", "combination", "status", "load_factor", "utilisation", "position", "factor")
        found: dict[str, Any] = {name: getattr(self, name) for name in names} | _named(self.member)
        found |= placing_field(self.placing)
        if self.modes:
            found["modes"] = list(self.modes)
        if self.clauses:
            found["clauses"] = [clause.to_dict() for clause in self.clauses]
        return found


def _reserve(result: CheckResult) -> float:
    return (result.load_factor or 0.0) / result.factor


@dataclass(frozen=True)
class LimitResult:
    """One of the study's limits on proportions."""

    limit: str
    value: float
    allowed: float
    passes: bool
    kind: str = "number"
    member: str | None = None  # in a frame: the one that comes nearest to it

    @property
    def utilisation(self) -> float:
        return self.value / self.allowed

    def to_dict(self) -> dict[str, Any]:
        names = ("limit", "value", "allowed", "utilisation", "passes")
        return {name: getattr(self, name) for name in names} | _named(self.member)


class Checked(Priced, ABC):
    """The verdict, the fields and the tables that a member and a frame have in common."""

    checks: tuple[CheckResult, ...]
    limits: tuple[LimitResult, ...]
    braces: tuple[BraceDemand, ...]
    combinations: tuple[Combination, ...]
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def governed_by(self) -> tuple[CheckResult, ...]:
        """The check with the least reserve and all that tie with it, in the order of `checks`.

        One that passes never ties with one that fails.
        """
        reached = [c for c in self.checks if c.load_factor is not None]
        candidates = [c for c in reached if not c.passes] or reached
        most = (self.capacity or 0.0) * (1 + _TIE)
        return tuple(c for c in candidates if _reserve(c) <= most)

    @property
    def governing(self) -> CheckResult | None:
        """The first of `governed_by`, unless no check is ever reached."""
        return next(iter(self.governed_by), None)

    @property
    def capacity(self) -> float | None:
        """The smallest load factor over its required factor."""
        return min((_reserve(c) for c in self.checks if c.load_factor is not None), default=None)

    @property
    def passes(self) -> bool:
        """Whether every check and every limit passes."""
        return all(c.passes for c in self.checks) and all(limit.passes for limit in self.limits)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    def _fields(self, shape: dict[str, Any], responses: dict[str, Any], *naming: str) -> dict[str, Any]:
        """`naming` are the attributes that tell a governing check apart, beside its name and combination."""
        governed_by = [
            {key: getattr(check, key) for key in ("check", "combination", *naming)}
            for check in self.governed_by
        ]
        return {
            "mass": self.mass,
            **self._price_fields(),
            "capacity": self.capacity,
            "passes": self.passes,
            **shape,
            "governing": dict(governed_by[0]) if governed_by else None,
            "governed_by": governed_by,
            "checks": [check.to_dict() for check in self.checks],
            "combinations": [combination_dict(c) for c in self.combinations],
            "limits": [limit.to_dict() for limit in self.limits],
            **responses,
            "braces": [brace.to_dict() for brace in self.braces],
            "not_checked": list(self.not_checked),
            "warnings": list(self.warnings),
        }

    def checks_frame(self) -> pd.DataFrame:
        """One row for each check and combination. This and the other DataFrames are in the study's units."""
        return check_frame(self.to_dict(), self._units)

    def section_frame(self) -> pd.DataFrame:
        """One row for each end of each segment."""
        return station_frame(self.to_dict(), self._units)

    def stiffeners_frame(self) -> pd.DataFrame:
        """One row for each pair of stiffeners, but for those of a knee, which are part of its panel."""
        return stiffener_frame(self.to_dict(), self._units)

    def reactions_frame(self) -> pd.DataFrame:
        """One row for each combination and support."""
        return reaction_frame(self.to_dict(), self._units)

    def braces_frame(self) -> pd.DataFrame:
        """One row for each demand on a brace. Two columns name its units."""
        return brace_frame(self.to_dict(), self._units)


@dataclass(frozen=True)
class Design(Member, Checked):
    """A member with its mass, its checks and its verdict, in SI base units."""

    checks: tuple[CheckResult, ...]
    limits: tuple[LimitResult, ...]
    volume_ratio: float
    efficiency: float | None
    taper_ratio: float
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]
    _units: Units = field(repr=False, compare=False)
    reactions: tuple[SupportReaction, ...] = ()
    braces: tuple[BraceDemand, ...] = ()
    combinations: tuple[Combination, ...] = field(default=(), repr=False, hash=False)
    prices: Mapping[str, Price] = field(default_factory=dict, hash=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        shape = {
            "volume_ratio": self.volume_ratio,
            "efficiency": self.efficiency,
            "taper_ratio": self.taper_ratio,
            **self._plate_fields(),
        }
        return self._fields(shape, {"reactions": [reaction.to_dict() for reaction in self.reactions]})

    def _repr_html_(self) -> str:
        verdict = "passes" if self.passes else "FAILS"
        title = f"{self._spec.label}: {self._units.show(self.mass, 'mass', 5)}, {verdict}"
        frames = [self.section_frame(), self.stiffeners_frame(), self.checks_frame()]
        return html_summary(title, [*frames, self.reactions_frame(), self.braces_frame()], self.warnings)
