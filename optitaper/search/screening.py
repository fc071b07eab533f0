"""Sifting a batch of members on a coarse mesh, so that few need a full check."""

from collections.abc import Iterator, Sequence

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.plastic import plastic_modulus
from optitaper.assess.refinement import Settled
from optitaper.checks.limits import ROUNDING
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.model.structure import Structure
from optitaper.search.design_space import Batch
from optitaper.search.meshed import Meshed
from optitaper.search.skipping import NO_VERDICT, Gap, fails_outright, gap_of, scope_gaps

BENEFIT_OF_DOUBT = 0.01  # a design that the coarse mesh fails by less is checked in full
_HOPELESS = 1.25  # with every stiffener, a ratio that the weight of fewer cannot mend
_AT_ONCE = 96  # members: enough to share the overhead of a design code
_MANY = 16  # and those for which it pays to find the worst combination first
SUSPECT = 40.0  # a ratio above this may stand for a solver that failed

Variant = tuple[Meshed, Batch]


def screen(variants: Sequence[Variant], fewer: Sequence[Variant] = ()) -> tuple[Array, dict[int, Gap]]:
    """The rows that may pass, and those that got no verdict from one check and failed no other.

    Each variant holds the same members with other stiffeners. A check fails a row only if it fails them all.
    Those with `fewer` stiffeners are tried only on rows that have no verdict yet, or only just fail.
    """
    rows, gaps = np.arange(len(variants[0][1])), dict[int, Gap]()
    for check in sorted(variants[0][0].checks, key=lambda check: check.out_of_plane):  # the cheap ones first
        least, found = np.full(len(variants[0][1]), np.inf), dict[int, Gap]()
        for number, (model, members) in enumerate((*variants, *fewer)):
            doubtful = rows[least[rows] > 1 + BENEFIT_OF_DOUBT]
            if number >= len(variants):
                doubtful = doubtful[(least[doubtful] < _HOPELESS) | np.isin(doubtful, list(found))]
            if len(doubtful):
                worst, own = _judge(model, members.take(doubtful), check)
                found = {int(doubtful[n]): gap for n, gap in own.items()} | found
                least[doubtful] = np.fmin(least[doubtful], worst)
        refused = rows[least[rows] > 1 + BENEFIT_OF_DOUBT].tolist()
        gaps = {row: found[row] for row in refused if row in found} | gaps
        rows = np.setdiff1d(rows, [row for row in refused if row not in found]).astype(int)
    unjudged = {row: gaps[row] for row in rows.tolist() if row in gaps}
    return np.setdiff1d(rows, list(unjudged)).astype(int), unjudged


def within_limits(ratios: Sequence[Array], count: int) -> Array:
    return np.all([np.ones(count), *(r.max(axis=1) <= 1 + ROUNDING for r in ratios)], axis=0)


def screen_values(model: Meshed, values: Array) -> Iterator[Array]:
    """The values that may pass, in their order and only as they are asked for.

    Those without a verdict go to the ledger.
    """
    members, ratios = model.members(values)
    allowed, space = np.flatnonzero(within_limits(list(ratios.values()), len(values))), model.space
    if len(allowed):
        allowed = allowed[~_too_weak(model, members.take(allowed))]
    most = _AT_ONCE if any(check.is_design_code for check in model.checks) else 4 * _AT_ONCE
    size = max(most // space.effort, 1)
    while len(allowed):
        some, allowed, size = allowed[:size], allowed[size:], min(2 * size, most)
        rows, gaps = screen([(model, batch := members.take(some))])
        masses = batch.volume() * space.problem.structure.material.density
        for row, gap in gaps.items():
            space.ledger.add(space.key(values[some[row]]), float(masses[row]), gap)
        yield from values[some[rows]]


def plastic_ratios(analysis: Analysis, check: Check, capacity: float = 1.0) -> Array:
    """Each design's largest first-order moment over its plastic one."""
    moments = np.abs(analysis.forces.at(check.factor, check.factor * capacity).moment)
    strength = analysis.structure.material.yield_strength * plastic_modulus(analysis.section)
    return np.asarray((moments / strength).max(axis=(1, 2, 3)))


def _too_weak(model: Meshed, members: Batch) -> Array:
    """No design code lets a beam carry more than its plastic moment, and that needs no eigenvalue."""
    found, codes = np.zeros(len(members), dtype=bool), [c for c in model.checks if c.is_design_code]
    if (
        codes
        and isinstance(structure := model.problem.structure, Structure)
        and not structure.may_carry_axial_force
    ):
        with np.errstate(all="ignore"):
            for rows, analyses in model.unbraced.analyses(members):
                ratios = [
                    plastic_ratios(a, code, model.capacity) for code in codes for a in analyses.each(code)
                ]
                found[rows] = np.max(ratios, axis=0) > 1 + BENEFIT_OF_DOUBT
    return found


def _judge(model: Meshed, members: Batch, check: Check) -> tuple[Array, dict[int, Gap]]:
    worst, gaps = np.zeros(len(members)), dict[int, Gap]()
    with np.errstate(all="ignore"):
        for rows, analyses in model.analyses(members) if check.is_design_code else ():
            numbers = np.arange(len(members))[rows]
            for analysis in analyses.each(check):
                gaps |= {int(numbers[n]): gap for n, gap in scope_gaps(check, analysis).items()}
        worst[list(gaps)] = np.inf
        for each, only in _stages(model, members.take(np.flatnonzero(worst == 0)), check):
            if len(left := np.flatnonzero(worst <= 1 + BENEFIT_OF_DOUBT)):
                worst[left] = np.maximum(worst[left], model.worst_ratios(members.take(left), each, only))
        suspect = np.setdiff1d(np.flatnonzero(~(worst < SUSPECT)), list(gaps)).astype(int)
        for row in _unsolved(model, members, check, suspect):
            runs = next(model.analyses(members.take(np.array([row]))))[1].each(check)
            settled = [Settled(check, check.solve(analysis), analysis) for analysis in runs]
            gap = next(filter(None, (gap_of(each, model.problem.units) for each in settled)), None)
            if gap and not fails_outright(settled, model.capacity):
                gaps[row] = gap
    return worst, gaps


def _stages(model: Meshed, members: Batch, check: Check) -> list[tuple[Check, list[int] | None]]:
    """Checks with the places of their combinations. The worst for one member rules out most of the others."""
    if len(members) < _MANY or not check.out_of_plane:
        return [(check, None)]
    _, analyses = next(model.analyses(members.take(np.array([len(members) // 2]))))
    lenient, stages = check.lenient(), list[list[int] | None]([None])
    if len(analyses.combinations(check)) > 1:
        each = [(lenient or check).ratios(run, model.capacity)[0].max(axis=1) for run in analyses.each(check)]
        first, *others = np.argsort(-np.max(each, axis=0), kind="stable").tolist()
        stages = [[first], sorted(others)]
    return [*([(lenient, stages[0])] if lenient else []), *((check, only) for only in stages)]


def _unsolved(model: Meshed, members: Batch, check: Check, suspect: Array) -> list[int]:
    found: list[int] = []
    for rows, analyses in model.analyses(members.take(suspect)) if len(suspect) else ():
        status = np.hstack([check.solve(analysis).status for analysis in analyses.each(check)])
        found += suspect[rows][np.isin(status, NO_VERDICT).any(axis=1)].tolist()
    return found
