"""H1.1 and H1.2: the largest Pr/Pc of a span with its largest Mr/Mc."""

from functools import reduce

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.mesh.quadrature import half_cell_peaks
from optitaper.checks.codes.rules import Rule
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID


def interaction(axial: Array, flexural: Array) -> Array:
    """H1-1a and H1-1b."""
    return np.where(axial >= 0.2, axial + 8 / 9 * flexural, axial / 2 + flexural)


def interaction_rule(analysis: Analysis, axial: list[Rule], flexural: list[Rule]) -> Rule:
    p, m = largest_in_span(analysis, axial), reduce(np.maximum, (rule.utilisation for rule in flexural))
    values = {"Pr/Pc": (p, "number"), "Mr/Mc": (m, "number")}
    return Rule("H1", "Axial force with flexure", interaction(p, m) * (p > 0), values)


def largest_in_span(analysis: Analysis, rules: list[Rule]) -> Array:
    """As (designs, combinations, cells, 1). A span ends where the member is held in every direction."""
    structure, mesh = analysis.structure, analysis.mesh
    if not rules:
        return np.zeros(())
    held = [
        mesh.edge_at(s.at)
        for s in structure.supports
        if all(s.stiffness.get(motion) == RIGID for motion in ("vertical", "lateral", "twist"))
    ]
    edges = np.unique([0, mesh.cells, *held])
    in_cells = reduce(np.maximum, (half_cell_peaks(rule.utilisation).max(axis=-1) for rule in rules))
    return np.repeat(np.maximum.reduceat(in_cells, edges[:-1], axis=-1), np.diff(edges), axis=-1)[..., None]
