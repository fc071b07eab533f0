"""Everything that the specification asks of a web and its stiffeners, and what a user should know of them."""

from functools import reduce

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.checks.codes.aisc360.concentrated import ConcentratedForces
from optitaper.checks.codes.aisc360.options import METHODS, Options
from optitaper.checks.codes.aisc360.shear import ShearPanels, ShearStrength, required_shear, shear_rule
from optitaper.checks.codes.aisc360.stiffeners import bearing_rules, bearing_shape, buckling_inertia, rigidity
from optitaper.checks.codes.rules import Rule, Values
from optitaper.checks.codes.webs import cautions
from optitaper.checks.codes.webs.credit import credited
from optitaper.checks.codes.webs.loaded import LoadedWeb
from optitaper.checks.codes.webs.plates import has_web
from optitaper.checks.codes.webs.posts import Posts
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.units import Units


def web_rules(web: LoadedWeb, options: Options) -> list[Rule]:
    """Shear, for any shape; then the concentrated forces and the stiffeners."""
    analysis, states = web.analysis, web.states
    beam, resistance = analysis.beam, METHODS[options.method][1]
    required = reduce(np.maximum, (required_shear(beam, forces) for forces in states))
    if not has_web(beam.section):
        return [shear_rule(beam, required, resistance)]
    bare = ConcentratedForces(analysis, states, options.method, web.purpose)
    if not isinstance(beam.section, ISection):
        return [shear_rule(beam, required, resistance), *web.web_rules(bare)]
    rules = _shear_rules(web, beam.section, options, required) + web.web_rules(bare)
    if web.posts.real:
        rules += web.stiffener_rules(bearing_rules(web, options.method), bare, bearing_shape(web.posts))
    return rules


def _shear_rules(web: LoadedWeb, section: ISection, options: Options, required: Array) -> list[Rule]:
    beam, spacing, panels = web.analysis.beam, options.stiffener_spacing, web.posts.panels
    _, resistance, rolled = METHODS[options.method]
    layout = None if spacing is None else ShearPanels.spaced(beam, section, spacing, options.tension_field)
    bare = ShearStrength(beam, section, layout).rule(required, resistance, rolled)
    if panels is None:
        return [bare]
    stiffened = ShearStrength(beam, section, ShearPanels.between(panels, section, options.tension_field))
    inertia = stiffened.rely_on(panels, required, resistance, web.relying)
    each = stiffened.rule(required, resistance, rolled)
    rule = credited(bare, each, None, web)
    if web.relying:
        return [rule, Rule("G2.4", "Stiffener", rigidity(panels, inertia)[0] * panels.closed[0])]
    if web.purpose != "report":
        return [rule]
    # It is never above the utilisation of the web beside it, since the web may do without.
    shear, own, asked = rule.at_points(), web.posts.inertia, panels.on_posts(inertia)
    used = np.minimum(asked / own, panels.on_posts(np.broadcast_to(shear, (2, 1, *shear.shape))))
    values: Values = {"Ist": (own, "inertia"), "required Ist": (asked, "inertia")}
    return [rule, web.on_posts(Rule("G2.4", "Stiffener: rigidity", used, values))]


def web_cautions(analysis: Analysis, options: Options, factor: float, units: Units) -> list[str]:
    found = cautions.unchecked_walls("aisc360", analysis, units)
    if not has_web(analysis.section):
        return found
    states, posts, structure = [analysis.forces.at(factor, factor)], Posts.of(analysis), analysis.structure
    web = LoadedWeb(analysis, factor, factor, states, "report")
    bare = ConcentratedForces(analysis, states, options.method, "report")
    found += cautions.assumed_supports("aisc360", web, bare, units)
    if panels := posts.panels:
        asked = panels.on_posts(buckling_inertia(panels, analysis.section.sizes["web_thickness"]))
        found += cautions.flexible_stiffeners("aisc360", "G2.4", posts, asked / posts.inertia, units)
    unframed = [
        s.at
        for s in structure.holds("vertical")
        if s.at in (0, structure.length)
        and s not in structure.holds("twist")
        and analysis.mesh.edge_at(s.at) not in posts.edges
    ]
    if unframed and analysis.section.shape == "I" and not structure.in_frame:
        found.append(
            f"The end at {cautions.places(unframed, units)} is free to twist. J10.7 asks for a pair of "
            'stiffeners there, unless other framing holds it. Add a [[stiffener]] with at = "supports".'
        )
    return found
