"""The stiffness and the geometric stiffness for bending in plane.

The fields are the deflection w, the section's rotation θ, the shear strain γ = w′ − θ and the displacement u
of the straight line, with their derivatives. Without shear deformation γ is left out. With one axial hold
the axial force cannot change as the member bends, and u is left out.

The axial force acts on the whole slope w′, which is Engesser's theory.
"""

import numpy as np

from optitaper.analysis.fe.assembly import Assembly, chained
from optitaper.analysis.fe.elements import Elements, hermite, local_coordinates
from optitaper.analysis.fe.forms import Form, Springs
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.cells import Cells
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.statics.force_method import Statics
from optitaper.model.arrays import Array

# A rigid hold is a spring this many times stiffer than the whole member. One that ties two unknowns
# together costs as many digits as it is stiff, so it is softer.
_RIGID, _RIGID_TIE = 1e18, 1e7

Strain = dict[str, Array | float]  # the factor on each field


@kept
def cubic_elements(statics: Statics) -> tuple[Assembly, Form]:
    """Those of one member between its nodes, and their stiffness."""
    assert isinstance(statics.mesh, Mesh)
    return _chain(statics.mesh, statics.is_tied, statics.web is not None), _stiffness(statics)


@kept
def _chain(mesh: Mesh, arches: bool, shears: bool) -> Assembly:
    """The unknowns are w, θ and u at the start; u′ and then γ at both ends; and w, θ and u at the end."""
    stride = 2 + 3 * arches + 2 * shears
    size = stride + 2 + arches
    w, slope, curvature = hermite(mesh, [0, 1, stride, stride + 1], size)
    shapes = {"w": w, "w'": slope, "θ": slope, "θ'": curvature}
    if shears:
        # γ is linear in each element and jumps between them, so that no slender member locks.
        own, (share, length) = [stride - 2, stride - 1], local_coordinates(mesh)
        strain, rate = np.zeros((2, *w.shape))
        strain[..., own] = np.stack([1 - share, share], axis=-1)
        rate[..., own] = np.array([-1.0, 1.0]) / length[..., None]
        for cubic in (w, slope, curvature):  # at each end w′ = θ + γ
            cubic[..., own] = cubic[..., [1, stride + 1]]
        shapes |= {"θ": slope - strain, "θ'": curvature - rate, "γ": strain}
    if arches:
        # u is cubic too, or it could not follow y·θ′ and the element would lock.
        shapes["u"], shapes["u'"], _ = hermite(mesh, [2, 3, stride + 2, 4], size)
    return chained(Elements(mesh.bare(), shapes), stride)


def _stiffness(statics: Statics) -> Form:
    mesh, length = statics.mesh, statics.mesh.spans[0]
    axial, bending = statics.axial_stiffness, statics.bending_stiffness
    curvature: Strain = {"θ'": -1.0}
    stretch: Strain = {"θ'": -statics.centroid, "u'": 1.0}  # at the centroid
    form = Form({})
    if (web := statics.web) is not None:
        curvature["γ"], stretch["γ"] = web.fan, web.slope
        form = Form.square(web.stiffness * mesh.weights, {"γ": 1.0})
    form += Form.square(bending * mesh.weights, curvature)
    mean = bending[:, :1].mean(axis=(-2, -1))[..., None]
    springs = [
        _springs(statics, "vertical", _RIGID * mean / length**3, {"w": 1.0}),
        _springs(statics, "rotation", _RIGID * mean / length, {"θ": 1.0}),
    ]
    if statics.is_tied:
        form += Form.square(axial * mesh.weights, stretch)
        edges = [hold.edge for hold in statics.holds if hold.motion == "axial"]
        levels = mesh.on_edges(statics.centroid)[..., edges]
        rigid = _RIGID_TIE * axial[:, :1].mean(axis=(-2, -1))[..., None] / length
        springs.append(_springs(statics, "axial", rigid, {"u": 1.0, "θ": -levels}))
    return Form(form.terms, tuple(s for s in springs if s.cell.size))


def _springs(statics: Statics, motion: str, rigid: Array, shares: Strain) -> Springs:
    holds = [hold for hold in statics.holds if hold.motion == motion]
    cell, point = statics.mesh.beside(np.array([hold.edge for hold in holds], dtype=int))
    return Springs(cell, point, np.minimum([hold.stiffness for hold in holds], rigid), shares)


def in_plane_load(mesh: Cells, axial_force: Array) -> Form:
    return Form({("w'", "w'"): axial_force * mesh.weights})


def local_shearing(statics: Statics, axial_force: Array) -> Array:
    """The compression over G·As, at which a section buckles in shear by itself. Elements only approach it."""
    return -axial_force / (np.inf if statics.web is None else statics.web.stiffness)
