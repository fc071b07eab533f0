"""Shear (6.2.6), and shear buckling with its interaction (EN 1993-1-5, 5 and 7.1)."""

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import kept
from optitaper.checks.codes.en1993 import formulas
from optitaper.checks.codes.en1993.plates import Plates, compressed_side
from optitaper.checks.codes.en1993.resistance import linear_stresses, web_share
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.en1993.stiffeners import EffectiveStiffeners
from optitaper.checks.codes.rules import Relief, Rule, Values
from optitaper.checks.codes.webs.credit import credited
from optitaper.checks.codes.webs.posts import Posts
from optitaper.model.arrays import Array


@kept
def web_shear(state: State) -> Array:
    """The magnitude of the shear that is left when the sloping faces have carried theirs, Σ F·y′.

    How much of N and M the flanges take lies between their elastic share and all of it: this is the worse.
    A shape without flanges gets no relief from its taper.
    """
    demand, section, plates = state.design, state.properties.section, state.properties.plates
    axial, shear, moment = demand.forces.axial, demand.forces.shear, demand.forces.moment
    faces = np.stack([section.top, section.bottom])
    levels = faces + np.stack([plates.thickness[0], -plates.thickness[1]]) / 2 if plates else faces
    arms, slopes = levels - section.centroid, state.analysis.mesh.rate(levels)
    lower = (moment - axial * arms[0]) / (arms[1] - arms[0])
    most = np.abs(shear - (axial - lower) * slopes[0] - lower * slopes[1])
    if plates:
        strength = state.basis.yield_strength
        stresses = axial / section.area + moment / section.inertia * arms
        shear = shear - (np.clip(stresses, -strength, strength) * plates.flange_area * slopes).sum(axis=0)
    return np.maximum(np.abs(shear), most) + demand.bow_shear


def shear_rule(state: State, shear: Array) -> Rule:
    area = state.properties.shear_area(state.options.eta)
    strength = state.basis.web_yield_strength
    if state.properties.plates and state.properties.plates.is_rolled:
        strength = state.basis.yield_strength
    resistance = area * strength / (np.sqrt(3) * state.options.gamma_m0)
    values: Values = {
        "V_Ed": (state.design.forces.shear, "force"),
        "V_web": (shear, "force"),
        "Av": (area, "area"),
        "fy": (strength, "stress"),
        "Vpl_Rd": (resistance, "force"),
    }
    return Rule("6.2.6", "Section: shear", shear / resistance, values)


def web_slenderness(
    plates: Plates, eta: float, spacing: Array | float | None, depth: Array
) -> tuple[Array, Array, Array | float]:
    """hw/tw over that at which shear buckling must be checked (5.1(2)), λw (5.5, 5.6), and kτ."""
    ratio = depth / (plates.web_thickness * plates.epsilon)
    needs, slenderness = ratio * eta / 72, ratio / 86.4
    if spacing is None:
        return needs, slenderness, np.nan
    factor = formulas.shear_buckling_factor(depth / spacing)
    ratio = ratio / np.sqrt(factor)
    return np.minimum(needs, ratio * eta / 31), ratio / 37.4, factor


def shear_buckling_rules(
    state: State, plates: Plates, shear: Array, stiffeners: EffectiveStiffeners | None
) -> list[Rule]:
    """A panel counts only where the stiffeners at both of its ends are rigid and strong enough for it."""
    options, analysis, panels = state.options, state.analysis, Posts.of(state.analysis).panels
    anchored = options.rigid_end_post and has_assumed_end_posts(analysis.beam)
    bare, _ = _panel_rules(state, plates, shear, options.stiffener_spacing, plates.panel_depth, anchored)
    if stiffeners is None or panels is None:
        return bare
    steep = state.properties.steep
    depth = plates.web_depth + steep * (panels.greatest(plates.web_depth) - plates.web_depth)
    rigid = stiffeners.anchored(panels, depth, plates.web_thickness) if options.rigid_end_post else 0.0
    stiffened, critical = _panel_rules(state, plates, shear, panels.length, depth, rigid)
    demands = stiffeners.demands(panels, plates.web_thickness, shear - critical)
    fit = stiffeners.limit(panels, *demands)
    limit = panels.condition(fit, stiffeners.web.relying)
    rules = [credited(*pair, limit, stiffeners.web) for pair in zip(bare, stiffened, strict=True)]
    if stiffeners.web.relying:
        rules.append(Rule("1-5, 9.3.3", "Stiffener", fit[0] * panels.closed[0]))
    if state.purpose == "report":
        rules += stiffeners.panel_rules(panels, *demands, np.maximum(*(rule.at_points() for rule in rules)))
    return rules


def has_assumed_end_posts(beam: Beam) -> bool:
    """Whether the study leaves its outermost supports undetailed, so that they may be rigid posts."""
    supports = beam.structure.holds("vertical")
    return not any(
        s.is_on_flange or beam.mesh.edge_at(s.at) in beam.stiffener_edges for s in (supports[0], supports[-1])
    )


def _panel_rules(
    state: State,
    plates: Plates,
    shear: Array,
    spacing: Array | float | None,
    depth: Array,
    rigid: Array | float,
) -> tuple[list[Rule], Array]:
    """With the panel's critical shear. The web alone resists: the flanges' share Vbf is left out."""
    options = state.options
    needs, slenderness, factor = web_slenderness(plates, options.eta, spacing, depth)
    reduction = formulas.shear_reduction(slenderness, options.eta, rigid)
    yielding = state.basis.web_yield_strength * plates.web_area / (np.sqrt(3) * options.gamma_m1)
    values: Values = {
        "V_web": (shear, "force"),
        "hw/tw": (depth / plates.web_thickness, "number"),
        "a": (np.nan if spacing is None else spacing, "length"),
        "k_tau": (factor, "number"),
        "lambda_w": (slenderness, "number"),
        "chi_w": (reduction, "number"),
        "Vbw_Rd": (reduction * yielding, "force"),
    }
    ratio = shear / (reduction * yielding)
    buckling = Rule("1-5, 5.2", "Shear buckling", ratio, values, (Relief(needs, 0.0),))
    return [buckling, _interaction(state, plates, ratio, needs)], yielding / slenderness**2


def _interaction(state: State, plates: Plates, shear_ratio: Array, needs: Array) -> Rule:
    """M ≤ MN − (MN − Mf)·(2η3 − 1)², over Mpl: equation 7.1, in a form that stays finite as MN vanishes."""
    demand, section = state.design, plates.section
    strength, moment = state.basis.yield_strength / state.options.gamma_m0, demand.forces.moment
    axial = np.abs(demand.forces.axial) / strength
    lost = plates.flange_loss.sum(axis=0) * (demand.forces.axial < 0)
    plastic = (plates.plastic_modulus - compressed_side(plates.plastic_loss, moment)) * strength
    left = np.minimum((1 - axial / (section.area - lost)) / (1 - web_share(plates, section.area) / 2), 1.0)
    flanges = compressed_side(plates.flanges_modulus, moment) * strength
    flanges = flanges * np.maximum(1 - axial / (plates.flange_area.sum(axis=0) - lost), 0.0)
    bending = np.abs(moment) + demand.bow_stress[0] * plates.plastic_modulus
    high_shear = np.clip(2 * shear_ratio - 1, 0.0, 1.0) ** 2
    usual = bending / plastic + 1 - left + np.maximum(left - flanges / plastic, 0.0) * high_shear
    values: Values = {
        "N_Ed": (demand.forces.axial, "force"),
        "M_Ed": (moment, "moment"),
        "Mpl_Rd": (plastic, "moment"),
        "MN_Rd": (left * plastic, "moment"),
        "Mf_Rd": (flanges, "moment"),
        "eta_3": (shear_ratio, "number"),
    }
    reliefs = [Relief(np.minimum(needs, 2 * shear_ratio), 0.0)]
    utilisation = usual
    if state.pattern.in_plane is not None:
        # 7.1(5): a web that is all in compression has no flange moment to fall back on.
        slender = linear_stresses(state, demand)[2] / strength
        slender = slender.max(axis=0) if state.has_two_faces else slender
        utilisation = np.maximum(usual, slender + high_shear)
        reliefs.append(Relief(1 + state.classes.least_web_compression, usual))
        values = {**values, "eta_1": (np.where(reliefs[1].limit > 1, slender, np.nan), "number")}
    return Rule("1-5, 7.1", "Shear buckling with bending", utilisation, values, tuple(reliefs))
