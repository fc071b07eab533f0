"""Refusing checks that would not fit in this machine's memory, before any time is spent on them."""

import os

from optitaper.assess.either import AnyProblem
from optitaper.assess.problem import Problem
from optitaper.checks.protocol import Check
from optitaper.model.structure import Structure

_CELLS = 8  # between two restraints, on the coarsest mesh that can give a verdict
_UNKNOWN = 16e9  # bytes, where the system does not tell


def installed_bytes() -> float:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return _UNKNOWN


def needed_bytes(problem: AnyProblem, check: Check) -> float:
    def of(member: Structure) -> float:
        held = {s.at for s in member.supports} | {b.start for b in member.braces if check.out_of_plane}
        return _CELLS * (len(held) + 1) * check.bytes_per_cell(member)

    if isinstance(problem, Problem):
        return of(problem.structure) * len(check.combinations(problem.structure))
    frame = problem.structure
    return sum(of(m.structure) for m in frame.members) * len(frame.combinations_for(check.limit_state))


def too_large_to_check(problem: AnyProblem) -> str | None:
    """Why it would not fit, and the fix."""
    check = max(problem.checks, key=lambda check: needed_bytes(problem, check))
    if (needed := needed_bytes(problem, check)) <= (installed := installed_bytes()):
        return None
    return (
        f"{check.name} would need about {needed / 1e9:.1f} GB of memory, and this machine has "
        f"{installed / 1e9:.1f} GB; share the combinations between several studies, or use fewer supports "
        "and braces"
    )
