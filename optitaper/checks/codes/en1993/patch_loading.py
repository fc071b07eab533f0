"""Forces on the flange of an unstiffened web (EN 1993-1-5, 6 and 7.2)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optitaper.checks.codes.en1993.resistance import linear_stresses
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.en1993.stiffeners import least_inertia
from optitaper.checks.codes.rules import Rule, Values
from optitaper.checks.codes.webs.patches import Patches
from optitaper.checks.codes.webs.plates import Web
from optitaper.model.arrays import Array

_STOCKY = 0.5  # λF up to which m2 is zero
_M2_RAMP = 0.05  # of λF: m2 comes in over this, so that a thinner web gains no sudden strength
_RIGID_RAMP = 0.05  # a stiffener counts in full once it has this much rigidity to spare


@dataclass(frozen=True)
class Resistance:
    """Of one type of load in figure 6.1, without γM1."""

    force: Array
    buckling_factor: Array
    length: Array  # ly
    slenderness: Array
    yielding: Array  # the force that a web which cannot buckle would bear

    def toward(self, other: "Resistance", share: Array) -> "Resistance":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Resistance(*(own + share * (others - own) for own, others in pairs))


class PatchLoading:
    def __init__(self, state: State) -> None:
        self._state = state
        self._modulus = state.analysis.structure.material.elastic_modulus

    def __call__(self, patches: Patches) -> list[Rule]:
        """6.2 and 7.2; and 6.2.1(5) of part 1-1, for a concentrated force on a flange in tension."""
        options, basis, web = self._state.options, self._state.basis, patches.web
        flange, strength = (
            each[..., 0] if patches.groups else each
            for each in (basis.yield_strength, basis.web_yield_strength)
        )
        width = web.flange_width[0]
        if web.count > 1:  # 6.5(1), with the flange on one side only
            reach = 15 * self._state.properties.epsilon * web.flange_thickness[0]
            width = np.minimum(width, web.thickness + reach)
        bearing = np.minimum(patches.length, web.height)
        found = self._resistance(patches, _Patch(web, bearing, flange * width, strength, self._modulus))
        pushed = patches.push * options.gamma_m1 / found.force
        pulled = patches.pull * options.gamma_m0 / found.yielding
        pulls, used = pulled > pushed, np.maximum(pushed, pulled)
        values: Values = {
            "F_Ed": (np.where(pulls, -patches.pull, patches.push), "force"),
            "F_opposed": (np.where(pulls, np.nan, patches.opposed), "force"),
            "ss": (bearing, "dimension"),
            "k_F": (np.where(pulls, np.nan, found.buckling_factor), "number"),
            "ly": (np.where(pulls, found.yielding / (strength * web.thickness), found.length), "dimension"),
            "lambda_F": (np.where(pulls, np.nan, found.slenderness), "number"),
            "F_Rd": (
                np.where(pulls, found.yielding / options.gamma_m0, found.force / options.gamma_m1),
                "force",
            ),
        }
        direct = patches.peak(self._direct, self._direct)
        both = {"eta_1": (direct, "number"), "eta_2": (used, "number")}
        rules = [
            Rule("1-5, 6.2", "Web: transverse force", used, values),
            Rule(
                "1-5, 7.2",
                "Web: transverse force with bending",
                self._state.interaction(used, (used + 0.8 * direct) / 1.4),
                both,
            ),
        ]
        if patches.groups:
            along = np.maximum(patches.peak(*self._tension), 0.0)
            across = patches.push / (found.length * web.thickness)
            combined = np.sqrt(along**2 + along * across + across**2) * options.gamma_m0 / strength
            stresses = {"sigma_x": (along, "stress"), "sigma_z": (-across, "stress")}
            title = "Web: force on a tension flange"
            rules.append(Rule("6.2.1(5)", title, self._state.interaction(along * across, combined), stresses))
        return rules

    def _resistance(self, patches: Patches, patch: "_Patch") -> Resistance:
        """Between types a and b by the share that is opposed; then type c, near an unstiffened end."""
        factor = 6 - 2.5 * patches.opposed / np.maximum(patches.push, 1e-100)
        found, groups, height = patch.within(factor), patches.groups, patches.web.height
        if groups is None:
            return found
        posts, first, last = (
            groups.sites.posts,
            groups.sites.edges[groups.first],
            groups.sites.edges[groups.last],
        )
        before, after = posts.edges[:, None] <= first, posts.edges[:, None] >= last
        if patches.is_stiffened and len(posts.edges) > 1:
            ends, is_bounded = groups.bounds
            span = np.maximum(np.diff(posts.at[..., ends], axis=-2)[..., 0, :], 1e-6)
            inertia = posts.with_assumed(posts.inertia, np.inf)[..., ends].min(axis=-2)
            panel = patch.within(factor + 2 * (height / span) ** 2, span)
            counts = _rigid(least_inertia(height, patches.web.thickness, span) / inertia) * is_bounded
            found = found.toward(
                replace(panel, yielding=found.yielding), counts * (panel.force > found.force)
            )
        own = _rigid(least_inertia(posts.web.height, posts.web.thickness, np.inf) / posts.inertia)
        rigid = posts.with_assumed(own * patches.is_stiffened, float(not groups.sites.seated))[..., None]
        for clear, beyond in ((groups.start, before), (posts.beam.structure.length - groups.end, after)):
            share = (1 - rigid * beyond).prod(axis=-2) * np.clip(2 - 2 * clear / height, 0.0, 1.0)
            if share.any():
                end = patch.at_end(np.maximum(clear, 0.0))
                yielding = found.yielding + share * np.minimum(end.yielding - found.yielding, 0.0)
                found = replace(found.toward(end, share * (end.force < found.force)), yielding=yielding)
        return found

    @cached_property
    def _direct(self) -> Array:
        """η1 (4.6). No section that passes 6.2 needs the cap."""
        state = self._state
        stress = linear_stresses(state, state.design)[2]
        stress = stress.max(axis=0) if state.has_two_faces else stress
        return np.minimum(stress * state.options.gamma_m0 / state.basis.yield_strength, 1.7)

    @cached_property
    def _tension(self) -> Array:
        """σx at the web's top and bottom edge, which stays as it is once that flange has yielded."""
        state, section = self._state, self._state.properties.section
        forces, inset = state.design.forces, Web.of(section).flange_thickness
        faces = np.stack([section.top, section.bottom]) - section.centroid
        outer, inner = (
            forces.axial / section.area + forces.moment * arms / section.inertia
            for arms in (faces, faces + np.stack([inset[0], -inset[1]]))
        )
        strength = state.basis.yield_strength / state.options.gamma_m0
        return inner / np.maximum(np.maximum(outer, inner) / strength, 1.0)


def _rigid(ratio: Array) -> Array:
    return np.clip((1 - ratio) / _RIGID_RAMP, 0.0, 1.0)


@dataclass(frozen=True)
class _Patch:
    web: Web
    bearing: Array  # ss
    flange: Array  # fyf·bf
    strength: Array
    modulus: float

    def within(self, factor: Array, span: Array | float = np.inf) -> Resistance:
        """Types a and b (6.10)."""
        thickness = self.web.flange_thickness[0]
        return self._solved(
            factor, lambda m1, m2: np.minimum(self.bearing + 2 * thickness * (1 + np.sqrt(m1 + m2)), span)
        )

    def at_end(self, clear: Array) -> Resistance:
        """Type c (6.11 to 6.13)."""
        web, reach, thickness = self.web, self.bearing + clear, self.web.flange_thickness[0]
        factor = np.minimum(2 + 6 * reach / web.height, 6.0)
        own = np.minimum(factor * self.modulus * web.thickness**2 / (2 * self.strength * web.height), reach)
        return self._solved(
            factor,
            lambda m1, m2: own + thickness * np.sqrt(np.minimum(m1 / 2 + (own / thickness) ** 2, m1) + m2),
        )

    def _solved(self, factor: Array, loaded_length: Callable[[Array, Array | float], Array]) -> Resistance:
        web, per_length = self.web, self.strength * self.web.thickness
        critical = 0.9 * factor * self.modulus * web.thickness**3 / web.height
        m1, m2 = self.flange / per_length, 0.02 * (web.height / web.flange_thickness[0]) ** 2
        yielding = per_length * loaded_length(m1, 0.0)
        length = loaded_length(
            m1, m2 * np.clip((np.sqrt(yielding / critical) - _STOCKY) / _M2_RAMP, 0.0, 1.0)
        )
        slenderness = np.sqrt(per_length * length / critical)
        force = per_length * length * np.minimum(_STOCKY / slenderness, 1.0)
        return Resistance(force, factor, length, slenderness, yielding)
