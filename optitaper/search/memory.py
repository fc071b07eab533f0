"""Refusing a search whose gradients would not fit in memory, before any time is spent on it."""

from optitaper.assess.either import AnyProblem
from optitaper.assess.memory import installed_bytes
from optitaper.search.meshed import FINE, Meshed
from optitaper.search.spaces import spaces_of

MOST_BYTES = 4e9
_ROWS = {True: 30, False: 4}  # in each cell, for a design code and for any other check
_WORKING = 8  # combinations of one check, as many as a working set usually comes to
_BYTES = 4 * 8  # for each gradient of each row, of which a search holds up to four copies
_SMALL = 30  # variables, up to which no study that can be checked is too large


def too_large(problem: AnyProblem) -> str | None:
    """Why it would not fit, and the fix."""
    for space in spaces_of(problem):
        if len(space.variables) <= _SMALL:
            continue
        values = space.spread(space.values((space.low + space.high) / 2))
        _, analyses = next(Meshed(space, 1.0, values, FINE).analyses(space.analysable(values[None])[0]))
        rows = sum(
            _ROWS[check.is_design_code] * run.mesh.cells * min(len(run.combinations), _WORKING)
            for check in problem.checks
            for run in analyses.each(check)
        )
        if (needed := _BYTES * rows * len(space.variables)) > (most := min(MOST_BYTES, installed_bytes())):
            return (
                f"a search of {len(space.variables)} free values would need about {needed / 1e9:.0f} GB of "
                f"memory, and {most / 1e9:.0f} GB is the most allowed; use fewer stations, or give "
                "some dimensions one value for the whole member"
            )
    return None
