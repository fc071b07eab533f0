"""J10.4: a point load or a reaction that sways the web and the other flange sideways."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.statics.forces import Forces
from optitaper.checks.codes.aisc360.jumps import weakness
from optitaper.checks.codes.aisc360.smoothing import where_it_applies
from optitaper.checks.codes.aisc360.stiffeners import force_rule
from optitaper.checks.codes.base import Purpose
from optitaper.checks.codes.rules import Rule, Values
from optitaper.checks.codes.unbraced import FLANGES, UnbracedLengths, unbraced_lengths
from optitaper.checks.codes.webs.patches import Groups, Patches
from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID, Structure
from optitaper.units import INCH, KIP

_CR = 960_000 * KIP / INCH**2
_BARELY = 0.05  # of Fy: the rule fades out as the compression in the loaded flange does


@dataclass(frozen=True)
class _Restraints:
    unbraced: Array  # (1, 1, cells, 1): Lb, the longer of the two flanges'; zero if both are held all along
    rotates: Array  # (2, 1, 1, cells, 1): 0 where the top, or the bottom, flange is held against rotation
    holds: Array  # the places at which neither flange can move sideways


@kept
def _restraints(mesh: Mesh, structure: Structure) -> _Restraints:
    """A continuous or elastic restraint against twist acts on one flange, and leaves the other free."""
    braces = tuple(replace(b, twist=0.0) if b.continuous else b for b in structure.braces)
    each = [unbraced_lengths(mesh, replace(structure, braces=braces), flange, False) for flange in FLANGES]
    unbraced = np.maximum(*(f.on_cells(np.diff(f.bounds) * ~f.is_held) for f in each))
    rotates = np.ones((2, 1, 1, mesh.cells, 1))
    for brace in structure.braces:
        if brace.continuous and brace.twist == RIGID:
            rotates[int(brace.level == "bottom")] *= ~mesh.between(brace.start, brace.end)
    holds = [x for x in {*each[0].bounds, *each[1].bounds} if all(_is_held(f, x) for f in each)]
    holds += [s.at for s in structure.supports if s.stiffness.get("twist") == RIGID]
    return _Restraints(unbraced[None, None], rotates, np.array(holds))


def _is_held(lengths: UnbracedLengths, x: float) -> bool:
    bounds = lengths.bounds
    if x in bounds[1:-1]:
        return True
    number = min(int(np.searchsorted(bounds, x, side="right")) - 1, len(bounds) - 2)
    return bool(not lengths.is_cantilever[number] if x in bounds else lengths.is_held[number])


class Sidesway:
    def __init__(self, analysis: Analysis, states: list[Forces], method: str, purpose: Purpose) -> None:
        self._analysis, self._states, self._method, self._purpose = analysis, states, method, purpose
        self._material = analysis.structure.material

    def rule(self, patches: Patches, groups: Groups) -> Rule:
        """The smaller flange's sizes count. Stiffeners help only where the loaded flange cannot rotate."""
        web, restraints = patches.web, _restraints(self._analysis.mesh, self._analysis.structure)
        unbraced = patches.peak(restraints.unbraced, restraints.unbraced)
        restrained, height = patches.peak(*restraints.rotates) == 0, web.height - 2 * web.root
        ratio = height / web.thickness * web.flange_width.min(axis=0) / np.maximum(unbraced, 1e-6)
        moment = (1.5 if self._method == "ASD" else 1.0) * patches.peak(self._bending, self._bending)
        constant = _CR * (1 - weakness(moment) / 2)
        nominal = constant * web.thickness**3 * web.flange_thickness.min(axis=0) / height**2
        force = np.where(
            restrained, np.minimum(patches.applied, patches.push), patches.applied * patches.is_stiffened
        )
        # The flanges cannot sway at a hold, and can in full from a flange's width away.
        holds = restraints.holds[:, None]
        away = np.maximum(*(np.abs(x[..., None, :] - holds) for x in (groups.from_x, groups.to_x)))
        force = force * np.minimum(away.min(axis=-2, initial=np.inf) / web.flange_width[0], 1.0)
        force = force * np.clip(patches.peak(*self._compression) / _BARELY, 0.0, 1.0)
        values: Values = {
            "Lb": (unbraced, "length"),
            "(h/tw)/(Lb/bf)": (ratio, "number"),
            "Cr": (constant, "stress"),
        }
        nominal = nominal * (restrained + 0.4 * ratio**3)
        rule = force_rule(
            self._method, "J10.4", "Web sidesway buckling", force, nominal, (0.85, 1.76), values
        )
        applies = np.where(restrained, 2.3, 1.7) / ratio
        return replace(rule, utilisation=where_it_applies(rule.utilisation, applies, self._purpose))

    @cached_property
    def _compression(self) -> Array:
        """Of the top and of the bottom face, over Fy."""
        section = self._analysis.section
        arms = np.stack([section.top, section.bottom]) - section.centroid
        each = (-f.axial / section.area - f.moment * arms / section.inertia for f in self._states)
        return reduce(np.maximum, each) / self._material.yield_strength

    @cached_property
    def _bending(self) -> Array:
        """Mr/My."""
        section = self._analysis.section
        arm = np.maximum(section.centroid - section.top, section.bottom - section.centroid)
        moment = reduce(np.maximum, (np.abs(f.moment) for f in self._states))
        return moment * arm / (section.inertia * self._material.yield_strength)
