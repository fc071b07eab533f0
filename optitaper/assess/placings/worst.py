"""The placings at which a check is solved in full."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.assess.placings.scan import Climb, Scan
from optitaper.checks.codes.base import DesignCode
from optitaper.checks.codes.smoothing.ratios import of_rule
from optitaper.checks.protocol import Check, Outcome, Status
from optitaper.checks.states import side_by_side
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.roaming import each_placed, roams
from optitaper.model.structure import Combination, Structure

_WHOLE = "the whole check"
_PEAKS, _RIVAL = 6, 0.08  # how many peaks are climbed, down to this share below the highest
_MESH_ERROR = 0.01  # a peak this near the highest may be higher on a fine mesh
_ROUGH = 1e-4  # the tolerance of a load factor that only ranks the placings
_NEGLIGIBLE = 1e-6  # a clause's utilisation


def scan_of(
    structure: Structure, member: Members, check: Check, capacity: float | None = None
) -> tuple[Scan, list[Combination]]:
    """A check's scan, and its combinations that need one. With a `capacity` it reads a search's ratios."""
    is_placed = check.limit_state in ("ultimate", "service")  # a vibration takes its masses whole
    roaming = [c for c in structure.combinations_for(check.limit_state) if is_placed and roams(structure, c)]
    measure = partial(_responses, check) if capacity is None else partial(_ratios, check, capacity)
    scan = Scan(structure, member, roaming, measure, braced=check.out_of_plane, webs=check.is_design_code)
    return scan, roaming


def worst_placings(structure: Structure, member: Members, check: Check) -> list[Combination]:
    """The check's combinations in their order, each at the placings that are worst for it or for a clause."""
    scan, roaming = scan_of(structure, member, check)
    climbs = {c.name: _climbs(scan, c) for c in roaming}
    scan.climb([climb for each in climbs.values() for climb in each])
    found = []
    for combination in structure.combinations_for(check.limit_state):
        if combination.name not in climbs:
            found.append(combination)
            continue
        placings = [climb.placing for climb in scan.peaks(combination, _WHOLE, 3, _MESH_ERROR)]
        for response in scan.responses(combination):
            highest = scan.peaks(combination, response, 1, 0.0)
            placings += [climb.placing for climb in highest if climb.value > _NEGLIGIBLE]
        # Where the coarse mesh gave no answer, the fine ones must.
        placings += [p for p, values in scan.seen[combination.name].items() if np.isnan(values[_WHOLE])]
        found += each_placed(combination, placings)
    return found


def overloading(
    structure: Structure, member: Members, checks: Sequence[Check], capacity: float
) -> list[Climb]:
    """For a search: the peaks of each check's or clause's ratio at this capacity, the highest first."""
    found = []
    for check in checks:
        scan, roaming = scan_of(structure, member, check, capacity)
        peaks = (p for c in roaming for r in scan.responses(c) for p in scan.peaks(c, r, 4 * _PEAKS, 1.0))
        scan.climb(climbs := [peak for peak in peaks if peak.value > 1 - 2 * _RIVAL])
        found += climbs
    return sorted(found, key=lambda climb: -round(climb.value, 7))


def _climbs(scan: Scan, combination: Combination) -> list[Climb]:
    found = scan.peaks(combination, _WHOLE, _PEAKS, _RIVAL)
    for response in scan.responses(combination):
        if response != _WHOLE:
            found += [c for c in scan.peaks(combination, response, 2, _RIVAL / 4) if c.value > _NEGLIGIBLE]
    return found


def _responses(check: Check, analysis: Analysis) -> dict[Hashable, Array]:
    """The utilisation of the check, and of each clause: a narrow peak of one can hide under another."""
    if isinstance(check, DesignCode):
        factors, outside, _ = check.load_factors(analysis, _ROUGH)
        outcome = Outcome.of(factors)
    else:
        outcome = check.solve(analysis)
    with np.errstate(divide="ignore"):
        used = check.factor / outcome.load_factor[0]
    found: dict[Hashable, Array] = {_WHOLE: np.where(outcome.status[0] == Status.not_converged, np.nan, used)}
    if isinstance(check, DesignCode) and not outside.any():
        for rule in check.rules(analysis, check.factor, check.factor, "solve"):
            peak = np.broadcast_to(rule.peaks[0].max(axis=(-2, -1)), analysis.shape)[0]
            found[rule.clause, rule.title] = np.fmax(peak, found.get((rule.clause, rule.title), 0.0))
        if assumed := analysis.beam.assumed_stiffened:  # a warning gives the greatest of their reactions
            reactions = analysis.statics.on_edges(analysis.forces.at(1.0, 1.0), "vertical")[0]
            found["reaction"] = -reactions[:, [analysis.mesh.edge_at(s.at) for s in assumed]].min(axis=1)
    return found


def _ratios(check: Check, capacity: float, analysis: Analysis) -> dict[Hashable, Array]:
    with np.errstate(all="ignore"):
        if not isinstance(check, DesignCode):
            return {_WHOLE: check.ratios(analysis, capacity)[0].max(axis=-1)}
        found: dict[Hashable, Array] = {}
        topics = check.searched(analysis, check.factor, check.factor * capacity)
        for rule in (rule for topic in topics.values() for rule in topic()):
            peak = side_by_side(analysis, [of_rule(rule)])[0].max(axis=-1, initial=0.0)
            found[rule.clause, rule.title] = np.fmax(peak, found.get((rule.clause, rule.title), 0.0))
        return found
