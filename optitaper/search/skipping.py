"""The members that a search passed over without a verdict."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from optitaper.analysis.analysis import Analysis
from optitaper.assess.refinement import Settled
from optitaper.checks.codes.base import DesignCode
from optitaper.checks.protocol import Check, Status
from optitaper.results.sizing import Skipped
from optitaper.units import Units

NO_VERDICT = (Status.not_converged, Status.out_of_scope)
_NAMED = 5


@dataclass(frozen=True)
class Gap:
    """Why a check gave no verdict."""

    check: str
    status: str
    reason: str


def scope_gaps(check: Check, analysis: Analysis) -> dict[int, Gap]:
    """By row of the batch, the first limit of a design code's scope that it is beyond."""
    gaps: dict[int, Gap] = {}
    for limit in check.scope(analysis) if isinstance(check, DesignCode) else ():
        gap = Gap(check.name, "out_of_scope", f"{limit.reason} ({limit.clause})")
        gaps = dict.fromkeys(limit.is_exceeded.nonzero()[0].tolist(), gap) | gaps
    return gaps


def gap_of(settled: Settled, units: Units) -> Gap | None:
    """For a batch of one."""
    check, status = settled.check, settled.outcome.status
    if (status == Status.out_of_scope).any():
        found = scope_gaps(check, settled.analysis).get(0)
        return found or Gap(check.name, "out_of_scope", " ".join(check.warnings(settled.analysis, units)))
    if (status == Status.not_converged).any():
        reason = "its solver failed, or the load factor still moved on the finest mesh"
        return Gap(check.name, "not_converged", reason)
    return None


def fails_outright(settled: Sequence[Settled], capacity: float) -> bool:
    """Whether any combination that has a verdict fails."""
    return any(
        status not in NO_VERDICT and factor < capacity * s.check.factor
        for s in settled
        for status, factor in zip(s.outcome.status.flat, s.outcome.load_factor.flat, strict=True)
    )


class Ledger:
    """Members that got no verdict from one check, and failed nothing else. Each `key` counts once."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[float, Gap]] = {}

    def add(self, key: Hashable, mass: float, gap: Gap) -> None:
        self._entries.setdefault(key, (mass, gap))

    def unsolved(self, below: float) -> list[Gap]:
        return [gap for _, _, gap in self.lighter_than(below) if gap.status == "not_converged"]

    def lighter_than(self, mass: float) -> list[tuple[float, Hashable, Gap]]:
        return [(m, key, gap) for key, (m, gap) in self._entries.items() if m < mass * (1 - 1e-9)]


def skipped(family: str, ledgers: Iterable[Ledger], mass: float) -> tuple[Skipped, ...]:
    """What was lighter than `mass`, by reason. A key that is a text is a section's name."""
    entries = sorted((e for ledger in ledgers for e in ledger.lighter_than(mass)), key=lambda e: e[0])
    by_gap: dict[Gap, list[Hashable]] = {}
    for _, key, gap in entries:
        by_gap.setdefault(gap, []).append(key)
    return tuple(
        Skipped(family, gap.check, gap.status, gap.reason, len(keys), _names(keys))
        for gap, keys in by_gap.items()
    )


def _names(keys: Sequence[Hashable]) -> tuple[str, ...]:
    return tuple(key for key in keys[:_NAMED] if isinstance(key, str))
