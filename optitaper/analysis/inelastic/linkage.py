"""A batch of analysed members, as linkages."""

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.inelastic.layout import BarLoad, Joint, SectionPiece
from optitaper.analysis.mesh import quadrature
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.web_shear import WebShear
from optitaper.model.arrays import Array
from optitaper.model.sections.parts import Disc, Part, Slab

# Yielded steel keeps a trace of stiffness, so that a squashed section still has a tangent. It is this share
# of the modulus times the joint's share of the length, which makes a hinge equally soft on any mesh.
_HARDENING = 1e-7
_MOTIONS = ("axial", "vertical", "rotation")
_GIVES_WITH_REACTION = (1.0, -1.0, 1.0)
# values @ matrix: the means between a cell's five points
_BAR_MEANS = np.diff(quadrature.INTEGRATE) / np.diff(quadrature.POINTS)


def joint_count(analysis: Analysis) -> int:
    return 6 * analysis.mesh.cells + 1


def at_points(values: Array) -> Array:
    """A view of values (..., joints) as a field (..., cells, 5)."""
    return values[..., :-1].reshape(*values.shape[:-1], -1, 6)[..., 1:]


def on_bars(values: Array) -> Array:
    """A view of values (..., joints) for the four bars within each cell."""
    return at_points(values)[..., :4]


def bar_means(field: Array) -> Array:
    return quadrature.times(field, _BAR_MEANS)


def joint_table(analysis: Analysis) -> Array:
    """As (designs, joints), without a bow."""
    mesh, section, length = analysis.mesh, analysis.section, analysis.structure.length
    table = np.zeros((analysis.shape[0], 1, joint_count(analysis)), Joint.dtype)
    table["inertia"] = 1.0
    for column, field in (
        ("weight", mesh.weights),
        ("top", section.top - section.centroid),
        ("bottom", section.bottom - section.centroid),
        ("area", section.area),
        ("inertia", section.inertia),
        ("hardening", _HARDENING * mesh.weights / length),
    ):
        at_points(table[column])[...] = field
    on_bars(table["length"])[...] = mesh.lengths * np.diff(quadrature.POINTS)
    levels = np.empty(table.shape)
    at_points(levels)[...], levels[..., ::6] = section.centroid, mesh.on_edges(section.centroid)
    table["drop"][..., :-1] = np.diff(levels)
    if (web := analysis.statics.web) is not None:
        lengths, drops, gain = on_bars(table["length"]), on_bars(table["drop"]), _gain(analysis, web)
        give = analysis.structure.material.elastic_modulus * bar_means(1 / web.stiffness)
        on_bars(table["slip"])[...] = give * gain**2 / np.where(lengths > 0, lengths, np.inf)
        on_bars(table["fan"])[...] = 2 * (gain - 1) / gain
        on_bars(table["lean"])[...] = (bar_means(web.slope) * lengths + drops * (gain - 1)) / gain
    anchors = [6 * hold.edge for hold in analysis.statics.holds if hold.motion == "axial"]
    bays = np.searchsorted(anchors, np.arange(table.shape[-1]), side="right") - 1
    table["bay"] = np.where(bays < len(anchors) - 1, bays, -1)
    table["holds"], modulus = np.inf, analysis.structure.material.elastic_modulus
    for hold in analysis.statics.holds:
        table["holds"][..., 6 * hold.edge, _MOTIONS.index(hold.motion)] = modulus / hold.stiffness
    return table[:, 0]


def _gain(analysis: Analysis, web: WebShear) -> Array:
    """The mean slope that a unit shear strain gives each bar, whose sections it also turns in a taper."""
    return 1 + bar_means(web.fan) * analysis.mesh.lengths * np.diff(quadrature.POINTS) / 2


def part_table(analysis: Analysis) -> Array:
    """As (designs, joints, parts)."""
    section = analysis.section
    table = np.zeros((analysis.shape[0], joint_count(analysis), len(section.parts), 5))
    fields = at_points(table.transpose(2, 3, 0, 1)[:, :, :, None])
    for number, part in enumerate(section.parts):
        for column, values in enumerate(_part_columns(part, section.centroid)):
            fields[number, column] = values
    return table.view(SectionPiece.dtype)[..., 0]


def _part_columns(part: Part, centroid: Array) -> tuple[Array | float, ...]:
    """In the order of the fields of `SectionPiece`."""
    if isinstance(part, Slab):
        return part.top - centroid, part.bottom - centroid, part.width
    if isinstance(part, Disc):
        centre = part.centre - centroid
        upper, lower = (centre + reach * part.radius for reach in part.reach)
        return upper, lower, part.sign, centre, part.radius
    raise TypeError(f"the inelastic analysis knows blocks and discs, not {type(part).__name__}")


def load_table(analysis: Analysis, staying: Forces | None, growing: Forces) -> Array:
    """As (combinations, 2, designs, joints), with the loads that stay before those that grow."""
    material, (designs, combinations) = analysis.structure.material, analysis.shape
    table = np.zeros((combinations, 2, designs, joint_count(analysis)), BarLoad.dtype)
    for columns, forces in zip(table.transpose(1, 2, 0, 3), (staying, growing), strict=True):
        if forces is None:
            continue
        at_points(columns["axial"])[...] = forces.axial
        at_points(columns["moment"])[...] = forces.moment
        on_bars(columns["bar_axial"])[...] = bar_means(forces.axial)
        if (web := analysis.statics.web) is not None:
            strain = bar_means(web.strain(forces.axial, forces.shear, forces.moment))
            on_bars(columns["bar_strain"])[...] = material.elastic_modulus * strain * _gain(analysis, web)
        for number, hold in enumerate(analysis.statics.holds):
            motion = _MOTIONS.index(hold.motion)
            flexibility = _GIVES_WITH_REACTION[motion] * material.elastic_modulus / hold.stiffness
            columns["gives"][..., 6 * hold.edge, motion] = flexibility * forces.reactions[..., number]
    table.view(float)[...] /= material.yield_strength
    return table
