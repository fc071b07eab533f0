"""Everything that EN 1993-1-5 asks of a web and its stiffeners, and what a user should know about them."""

import numpy as np

from optitaper.checks.codes.en1993.patch_loading import PatchLoading
from optitaper.checks.codes.en1993.plates import Plates
from optitaper.checks.codes.en1993.shear import has_assumed_end_posts, shear_buckling_rules, web_slenderness
from optitaper.checks.codes.en1993.state import State
from optitaper.checks.codes.en1993.stiffeners import EffectiveStiffeners, least_inertia
from optitaper.checks.codes.rules import Rule
from optitaper.checks.codes.webs import cautions
from optitaper.checks.codes.webs.plates import both_sides
from optitaper.checks.codes.webs.posts import Posts
from optitaper.model.arrays import Array
from optitaper.units import Units


def web_rules(state: State, plates: Plates, shear: Array) -> list[Rule]:
    web, bare = state.web, PatchLoading(state)
    stiffeners = EffectiveStiffeners(state, web) if web.posts.real else None
    rules = shear_buckling_rules(state, plates, shear, stiffeners) + web.web_rules(bare)
    return rules + (web.stiffener_rules(stiffeners.bearing_rules(), bare) if stiffeners else [])


def web_cautions(state: State, units: Units) -> list[str]:
    analysis, options, plates = state.analysis, state.options, state.properties.plates
    found = cautions.unchecked_walls("en1993", analysis, units)
    if plates is None:
        return found
    found += cautions.assumed_supports("en1993", state.web, PatchLoading(state), units)
    found += [] if analysis.structure.in_frame else _bare_supports(state, plates, units)
    posts = Posts.of(analysis)
    if options.stiffener_spacing is not None:
        found.append(
            "en1993 takes the web to have rigid transverse stiffeners at the supports and every "
            f"{units.show(options.stiffener_spacing, 'length')}; they are not designed here, nor counted "
            "in the mass. A [[stiffener]] with `spacing` is both."
        )
    if panels := posts.panels:
        height = panels.at_ends(posts.with_assumed(posts.web.height, 0.0))
        asked = panels.on_posts(least_inertia(height, plates.web_thickness, panels.length))
        found += cautions.flexible_stiffeners("en1993", "1-5, 9.3.3", posts, asked / posts.inertia, units)
    if options.rigid_end_post and not posts.real and not has_assumed_end_posts(analysis.beam):
        found.append(
            "en1993 does not use rigid_end_post, since an end bears on its bare web. A rigid end post is two "
            "[[stiffener]] pairs, more than a tenth of the web's height apart."
        )
    return found


def _bare_supports(state: State, plates: Plates, units: Units) -> list[str]:
    """Those with no stiffener, real or assumed, under a web that can buckle in shear."""
    beam, posts = state.analysis.beam, Posts.of(state.analysis)
    at = np.array(
        [s.at for s in beam.structure.holds("vertical") if beam.mesh.edge_at(s.at) not in posts.edges]
    )
    edges = np.array([beam.mesh.edge_at(x) for x in at], dtype=int)
    needs = web_slenderness(plates, state.options.eta, None, plates.panel_depth)[0]
    needs = both_sides(beam, needs, edges).max(axis=(0, 1, 2))
    if not (needs > 1).any():
        return []
    return [
        f"The web at {cautions.places(at[needs > 1], units)} is {needs.max():.2f} times as slender as "
        "EN 1993-1-5 5.1(2) allows at a support without a stiffener. "
        'Add a [[stiffener]] with at = "supports".'
    ]
