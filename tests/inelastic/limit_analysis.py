"""The first-order plastic collapse load by the static theorem, as a linear programme."""

import numpy as np
from scipy.optimize import linprog

from optitaper.model.sections.parts import Slab

_AXES = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
_ANGLES = np.pi * (np.arange(200) + 0.5) / 200


def _absolute_moment(section, axis):
    """∫|y − axis| dA, for an axis at each point."""
    total = 0.0
    for part in section.parts:
        if isinstance(part, Slab):
            top, bottom = part.top - axis, part.bottom - axis
            total = total + part.width * (bottom * abs(bottom) - top * abs(top)) / 2
        else:
            strips = (abs(part.centre + part.radius * np.cos(a) - axis) * np.sin(a) ** 2 for a in _ANGLES)
            total = total + part.sign * 2 * np.pi * part.radius**2 * sum(strips) / len(_ANGLES)
    return total


def _self_stresses(analysis):
    """N and M from a unit force at each hold, and the three resultants of that force."""
    mesh, centroid = analysis.mesh, analysis.section.centroid
    x, length = mesh.x[0, 0], analysis.structure.length
    for hold in analysis.statics.holds:
        at, level = np.append(x[:, 0], length)[hold.edge], mesh.on_edges(centroid).ravel()[hold.edge]
        left = np.arange(mesh.cells)[:, None] < hold.edge + 0 * x
        yield {
            "axial": (left * 1.0, left * (level - centroid[0, 0]), (1, 0, level / length)),
            "vertical": (0 * x, left * (at - x), (0, 1, at / length)),
            "rotation": (0 * x, left * length, (0, 0, 1)),
        }[hold.motion]


def collapse_factor(analysis):
    """Each section may do no more work than it dissipates, about any of many neutral axes."""
    section, forces, strength = analysis.section, analysis.forces, analysis.structure.material.yield_strength
    squash, states = strength * section.area.mean(), list(_self_stresses(analysis))
    fields = [
        (forces.variable.axial, forces.variable.moment),
        *((squash * n, squash * m) for n, m, _ in states),
    ]
    rows, held = [], []
    for share in _AXES:
        axis = section.top + share * (section.bottom - section.top)
        arm, limit = axis - section.centroid, strength * _absolute_moment(section, axis)
        rows.append(np.stack([((m - n * arm) / limit).ravel() for n, m in fields], axis=1))
        stays = forces.at(1.0, 0.0)
        held.append(((stays.moment - stays.axial * arm) / limit).ravel())
    rows, held = np.concatenate(rows), np.concatenate(held)
    found = linprog(
        -np.eye(len(fields))[0],
        np.concatenate([rows, -rows]),
        np.concatenate([1 - held, 1 + held]),
        np.array([(0, 0, 0), *(resultants for *_, resultants in states)]).T,
        np.zeros(3),
        bounds=(None, None),
    )
    return found.x[0]
