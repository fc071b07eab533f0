"""How a search sees AISC 360. No verdict rests on anything here: for what does, see `jumps`."""

from dataclasses import replace
from typing import Literal

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.checks.codes.aisc360 import plates
from optitaper.checks.codes.aisc360.interaction import largest_in_span
from optitaper.checks.codes.aisc360.jumps import BAND
from optitaper.checks.codes.base import Purpose, Scope
from optitaper.checks.codes.rules import Rule
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection

SEARCHED_MODES = 3  # for gradients: an optimum tends to buckle in several at once, and the lowest would kink

# Strength jumps where an I-section loses J, so a search tries each side. J counts in flexure, and the web
# must be stocky enough for that; or it never counts.
Regime = Literal["with torsion", "without torsion"]
REGIMES: dict[Regime, float] = {"with torsion": 1.0, "without torsion": 0.0}  # each with its share of J


def torsion_share(regime: Regime | None, shape: str) -> float | None:
    """None leaves it to the sections, as in a frame's members of other shapes."""
    return REGIMES[regime] if regime and shape == "I" else None


def regime_limits(regime: Regime | None, beam: Beam) -> list[Scope]:
    """What keeps a search in its regime, clear of the band over which J fades."""
    if regime != "with torsion" or not isinstance(ends := beam.members.ends(), ISection):
        return []
    web = np.maximum(*plates.compressed_webs(ends, ends.centroid)) / ends.web_thickness
    slender = web / (plates.SLENDER_WEB * plates.root(beam.structure.material))
    ratio = np.maximum(slender, plates.SMALL_FLANGE / np.minimum(*plates.flange_shares(ends))) / (1 - BAND)
    return [Scope("F4", "J counts", ratio, "the web is slender, or a flange is small")]


def where_it_applies(utilisation: Array, ratio: Array, purpose: Purpose) -> Array:
    """For a rule that applies from a `ratio` of 1 on. A search may meet the rule, or get out of its reach."""
    return np.minimum(utilisation, ratio) if purpose == "search" else utilisation * (ratio >= 1)


def search_rules(analysis: Analysis, axial: list[list[Rule]], flexural: list[list[Rule]]) -> list[Rule]:
    """Each rule, for each of its modes, with the worst of the other kind. Higher modes give one ratio."""
    p, m = (largest_in_span(analysis, [modes[0] for modes in kind]) for kind in (axial, flexural))
    found = []
    for modes, is_axial in [(each, True) for each in axial] + [(each, False) for each in flexural]:
        for number, rule in enumerate(modes):
            both = _without_jump(rule.utilisation, m) if is_axial else _without_jump(p, rule.utilisation)
            found.append(
                replace(rule, utilisation=both.max(axis=(-2, -1), keepdims=True) if number else both)
            )
    return found


def _without_jump(axial: Array, flexural: Array) -> Array:
    """At most 1 exactly where `interaction` is, since the two lines cross on that limit."""
    return np.maximum(axial + 8 / 9 * flexural, axial / 2 + flexural)
