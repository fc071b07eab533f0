"""Transverse stiffeners (EN 1993-1-5, 9)."""

from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.base import Scope
from optitaper.checks.codes.en1993 import basis, formulas
from optitaper.checks.codes.en1993.options import Options
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.rules import Rule, Values
from optitaper.checks.codes.webs.loaded import LoadedWeb
from optitaper.checks.codes.webs.posts import AMPLE, Panels, Posts
from optitaper.model.arrays import Array

_CURVE_C = 0.49
_ANCHOR_RAMP = 0.02  # an end post counts as rigid in full once it has this much to spare


def least_inertia(height: Array, thickness: Array, spacing: Array | float) -> Array:
    """Ist of a rigid support for the panel (9.6)."""
    return height * thickness**3 * np.maximum(1.5 * (height / spacing) ** 2, 0.75)


def stiffener_limits(analysis: Analysis, options: Options, thinnest: float) -> list[Scope]:
    """These hold for every stiffener, needed or not. 9.3 is IT/Ip ≥ 5.3·fy/E, for a flat."""
    posts, material = Posts.of(analysis), analysis.structure.material
    if not posts.real:
        return []
    most = np.sqrt(material.elastic_modulus / (5.3 * material.yield_strength) - 0.25)
    twisting = (
        f"a stiffener is over {most:.1f} times as wide as it is thick; give it more thickness or less width"
    )
    foil = "a stiffener under 3 mm thick belongs to EN 1993-1-3; give it more thickness"
    found = [
        Scope("1-5, 9.2.1", "Stiffener: torsional buckling", posts.width / posts.thickness / most, twisting),
        Scope("1.1.2", "Stiffener: least thickness", thinnest / posts.thickness, foil),
    ]
    if material.grade is not None:
        most = basis.greatest_thickness(options)
        reason = (
            f"the grade has no yield strength for a stiffener over {1e3 * most:g} mm; give it less thickness"
        )
        found.append(Scope("3.2.1", "Stiffener: greatest thickness", posts.thickness / most, reason))
    return found


class EffectiveStiffeners:
    """The real pairs, each with 15·ε·tw of web on either side (9.1(2))."""

    def __init__(self, state: State, web: LoadedWeb) -> None:
        self._state, self.web, self._posts = state, web, web.posts
        posts, material = web.posts, state.analysis.structure.material
        self._strip = posts.strip(15 * state.properties.epsilon * posts.web.thickness + posts.thickness / 2)
        own = basis.plate_strength(material, state.options, posts.thickness)
        self._strength = np.minimum(own, state.basis.web_yield_strength[..., 0])
        self._area, radius = posts.strut(self._strip)
        self._slenderness = (
            0.75 * posts.web.height / (np.pi * radius) * np.sqrt(self._strength / material.elastic_modulus)
        )
        self._reduction = formulas.buckling_reduction(self._slenderness, _CURVE_C)
        self._buckling = self._reduction * self._area * self._strength / state.options.gamma_m1

    def bearing_rules(self) -> list[Rule]:
        """9.4: as a strut, and on the section that is left at a loaded end."""
        posts, (push, pull) = self._posts, self.web.on_stiffeners
        strut: Values = {
            "N_Ed": (push.max(axis=0), "force"),
            "A": (self._area, "area"),
            "lambda": (self._slenderness, "number"),
            "chi": (self._reduction, "number"),
            "Nb_Rd": (self._buckling, "force"),
        }
        area, force = posts.contact_area + self._strip * posts.web.thickness, np.maximum(push, pull)
        resistance = area * self._strength / self._state.options.gamma_m0
        worse = (force / resistance)[0] >= (force / resistance)[1]
        force, area, resistance = (np.where(worse, pair[0], pair[1]) for pair in (force, area, resistance))
        end: Values = {"N_Ed": (force, "force"), "A": (area, "area"), "N_Rd": (resistance, "force")}
        return [
            Rule("1-5, 9.4", "Stiffener: buckling", push.max(axis=0) / self._buckling, strut),
            Rule("1-5, 9.4(2)", "Stiffener: loaded end", force / resistance, end),
        ]

    def demands(self, panels: Panels, thickness: Array, excess_shear: Array) -> tuple[Array, Array]:
        """The second moment and the axial force that each panel asks of the posts at its two ends (9.3.3).

        `excess_shear` is that beyond the panel's critical shear. It adds to any load on the stiffener. At a
        support it is part of the reaction.
        """
        posts = self._posts
        height = panels.at_ends(posts.with_assumed(posts.web.height, 0.0))
        direct = panels.at_ends(posts.with_assumed(self.web.on_stiffeners[0].max(axis=0), 0.0))
        shear = np.maximum(excess_shear, 0.0)
        force = np.where(panels.at_ends(self._is_support), np.maximum(direct, shear), direct + shear)
        return least_inertia(height, thickness, panels.length), force

    def limit(self, panels: Panels, inertia: Array, force: Array) -> Array:
        """At most 1 where both posts meet the `demands`. The root makes it grow as a width does."""
        own, resistance = (
            panels.at_ends(self._posts.with_assumed(each, AMPLE))
            for each in (self._posts.inertia, self._buckling)
        )
        return np.maximum(np.cbrt(inertia / own), force / resistance).max(axis=0)

    def panel_rules(self, panels: Panels, inertia: Array, force: Array, web: Array) -> list[Rule]:
        """For a report. Neither is above `web`, the utilisation beside it, since the web may do without."""
        inertia, force = panels.on_posts(inertia), panels.on_posts(force)
        beside, own = panels.on_posts(np.broadcast_to(web, (2, 1, *web.shape))), self._posts.inertia
        rigidity: Values = {"Ist": (own, "inertia"), "Ist_min": (inertia, "inertia")}
        strut: Values = {"N_Ed": (force, "force"), "Nb_Rd": (self._buckling, "force")}
        rules = (
            Rule("1-5, 9.3.3", "Stiffener: rigidity", np.minimum(inertia / own, beside), rigidity),
            Rule(
                "1-5, 9.3.3(3)",
                "Stiffener: force from shear",
                np.minimum(force / self._buckling, beside),
                strut,
            ),
        )
        return [self.web.on_posts(rule) for rule in rules]

    def anchored(self, panels: Panels, height: Array, thickness: Array) -> Array:
        """1 for a panel with a rigid end post at both ends (9.3.1), and 0 for one without.

        That is a stiffener with another beyond it, or a support that is assumed to have them.
        """
        posts = self._posts
        areas = posts.with_assumed(posts.area, AMPLE)
        apart = np.maximum(np.abs(panels.beyond(posts.at, -1.0) - panels.at_ends(posts.at)), 1e-6)
        area = np.minimum(panels.at_ends(areas), panels.beyond(areas, 1 / AMPLE))
        ratio = height / apart * np.maximum(0.1, 4 * thickness**2 / area)
        ratio = np.where(panels.at_ends(areas) == AMPLE, 0.0, ratio).max(axis=0)
        return np.clip((1 - ratio) / _ANCHOR_RAMP, 0.0, 1.0)

    @cached_property
    def _is_support(self) -> Array:
        beam = self._posts.beam
        supports = [beam.mesh.edge_at(support.at) for support in beam.structure.holds("vertical")]
        return np.isin(self._posts.edges, supports)[None, None]
