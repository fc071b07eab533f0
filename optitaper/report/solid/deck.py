"""The input file for CalculiX."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.structure import RIGID, Combination, Material, Structure
from optitaper.report.solid.bricks import Motion, X, Y, Z
from optitaper.report.solid.cut import BOTTOM, TOP
from optitaper.report.solid.equations import Equations
from optitaper.report.solid.layout import Slicing
from optitaper.report.solid.lines import comment, row, rows
from optitaper.report.solid.mesh import BrickMesh
from optitaper.report.solid.notes import READING, assumptions
from optitaper.report.solid.restraints import Restraint, restraints_of
from optitaper.report.solid.steps import steps
from optitaper.report.solid.stiffeners import stiffener_plates
from optitaper.report.text import placing
from optitaper.results.design import Design

_SPRING = 1e-3  # the side of a spring's element
_GEARING = 1e-5  # the share of a motion that its corner makes: so little that the spring stays linear


@dataclass(frozen=True)
class Deck:
    text: str
    combination: str
    bricks: int


def deck_of(name: str, design: Design, structure: Structure, combination: Combination, refine: int) -> Deck:
    mesh = BrickMesh(Slicing(design, structure), refine)
    plates, equations, springs = stiffener_plates(mesh), Equations(), []
    for motion, stiffness in restraints_of(mesh):
        if stiffness == RIGID:
            equations.hold(motion)
        else:
            springs.append((motion, stiffness))
    for plate in plates:
        for freedom, motion in plate.welds.items():
            equations.tie(freedom, motion)
    nodes = np.concatenate([mesh.nodes, *(plate.nodes for plate in plates)])
    parts = {"BOTTOM_FLANGE": mesh.row(BOTTOM), "WEB": mesh.web(), "TOP_FLANGE": mesh.row(TOP)}
    if plates:
        parts["STIFFENERS"] = np.concatenate([plate.bricks for plate in plates])
    count = sum(map(len, parts.values()))
    where = combination.placing
    lines = [
        *comment(f'{name}: a solid model for CalculiX, under the combination "{combination.name}".'),
        *(comment(f"The worst placing: {placing(where, design._units)}.") if where else ()),
        *(line for note in (*READING, *assumptions(mesh)) for line in ("**", *comment(note))),
        "*NODE, NSET=SOLID",
        *(row(n, *place) for n, place in enumerate(nodes.tolist(), 1)),
        *_bricks(parts, structure.material),
        *_springs(springs, nodes, count, equations),
        *_constraints(equations),
        *_watched(mesh),
        *steps(mesh, combination),
    ]
    return Deck("\n".join(lines) + "\n", combination.name, count)


def _bricks(parts: dict[str, Array], material: Material) -> Iterator[str]:
    number = 0
    for name, bricks in parts.items():
        yield f"*ELEMENT, TYPE=C3D20R, ELSET={name}"
        for brick in (bricks + 1).tolist():
            number += 1
            yield from rows([number, *brick], 16, ",")
    yield from ("*ELSET, ELSET=STEEL", *parts, "*MATERIAL, NAME=STEEL", "*ELASTIC")
    yield row(float(material.elastic_modulus), float(material.poisson))
    yield from ("*DENSITY", row(float(material.density)), "*SOLID SECTION, ELSET=STEEL, MATERIAL=STEEL")


def _springs(springs: list[Restraint], nodes: Array, bricks: int, equations: Equations) -> Iterator[str]:
    """Each is a small tetrahedron, held still but for one corner, which follows the motion that it resists.

    CalculiX 2.20 counts its own spring elements twice in a buckling step.
    """
    for n, (motion, stiffness) in enumerate(springs, 1):
        corners = range(len(nodes) + 4 * (n - 1), len(nodes) + 4 * n)
        for freedom in product(corners, (X, Y, Z)):
            equations.tie(freedom, motion * _GEARING if freedom == (corners[1], X) else Motion())
        places = nodes[[node for (node, _), _ in motion]].mean(axis=0) + _SPRING * np.eye(4, 3, k=-1)
        yield "*NODE, NSET=SPRINGS"
        yield from (row(node + 1, *place) for node, place in zip(corners, places.tolist(), strict=True))
        yield f"*ELEMENT, TYPE=C3D4, ELSET=SPRING{n}"
        yield row(bricks + n, *(node + 1 for node in corners))
        modulus = 6 * stiffness / (_SPRING * _GEARING**2)
        yield from (f"*MATERIAL, NAME=SPRING{n}", "*ELASTIC", row(modulus, 0.0), "*DENSITY", row(1.0))
        yield f"*SOLID SECTION, ELSET=SPRING{n}, MATERIAL=SPRING{n}"


def _constraints(equations: Equations) -> Iterator[str]:
    dependent = sorted(equations.dependent.items(), key=lambda item: item[0])
    if held := [(node + 1, axis + 1) for (node, axis), motion in dependent if not motion.size]:
        yield from ("*BOUNDARY", *(row(node, axis, axis) for node, axis in held))
    if tied := [[(freedom, -1.0), *motion] for freedom, motion in dependent if motion.size]:
        yield "*EQUATION"
    for terms in tied:
        yield row(len(terms))
        yield from rows([v for (node, axis), weight in terms for v in (node + 1, axis + 1, weight)], 9)


def _watched(mesh: BrickMesh) -> Iterator[str]:
    for name, nodes in (("JUNCTIONS", mesh.junction_nodes()), ("PLATES", mesh.plate_nodes())):
        yield from (f"*NSET, NSET={name}", *rows((nodes + 1).tolist(), 12))
