"""The meshes of a frame's members, whose edges at the knees' faces follow each design."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.frames.framework import Framework
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.model.arrays import Array
from optitaper.model.frames.runs import StraightRun, runs_of
from optitaper.model.frames.steelwork import Steelwork
from optitaper.model.member import Members
from optitaper.model.structure import Structure

_SQUEEZE = 0.05  # a face that moves up to a brace, load or station leaves this share of the room between them


class FrameMesh:
    """Meshes that suit the first of the frames. The arguments are as for `build_mesh`, member by member."""

    def __init__(
        self,
        steelwork: Steelwork,
        density: float,
        *,
        braced: bool = True,
        stations: Sequence[Sequence[float]] | None = None,
    ) -> None:
        frame, numbers = steelwork.frame, range(len(steelwork.members))
        self._clear = [[float(x[0]) for x in steelwork.clear(n)] for n in numbers]
        self._structures = [StraightRun(frame, (n,)).structure(*self._clear[n]) for n in numbers]
        fixed = stations or [member.stations[0].tolist() for member in steelwork.members]
        each = list(zip(self._structures, steelwork.members, fixed, strict=True))
        self._meshes = [
            build_mesh(s, member, density, braced=braced, stations=own) for s, member, own in each
        ]
        self._keys = [_keys(*parts) for parts in each]
        self._runs = [
            (
                run,
                run.structure(
                    self._clear[run.numbers[0]][0], run.offsets[-2] + self._clear[run.numbers[-1]][1]
                ),
            )
            for run in runs_of(frame, steelwork.members)
        ]

    def framework(self, steelwork: Steelwork, moving: Sequence[Array] | None = None) -> Framework:
        """`moving` marks each member's stations that can move. They lie in the first design's cells."""
        members, beams = list(steelwork.members), []
        for number, structure in enumerate(self._structures):
            mesh = self._stretched(number, steelwork.clear(number))
            if moving is not None and moving[number].any():
                _, mesh = next(mesh.split_at(members[number].stations[:, moving[number]], together=True))
            else:
                members[number] = replace(members[number], stations=members[number].stations[:1])
            beams.append(Beam(structure, members[number], mesh))
        runs = tuple(
            (
                run,
                Beam(
                    structure,
                    run.members(members),
                    _joined([beams[n].mesh for n in run.numbers], run.offsets),
                ),
            )
            if len(run.numbers) > 1
            else (run, beams[run.numbers[0]])
            for run, structure in self._runs
        )
        return Framework(steelwork, tuple(beams), runs)

    def _stretched(self, number: int, clear: tuple[Array, Array]) -> Mesh:
        """With each face where it is in each design, and the cells beside it stretched to suit.

        A face cannot pass the next position that matters. Then the member is checked a little way into
        its knee, until a mesh is made for that design.
        """
        mesh, keys, length = self._meshes[number], self._keys[number], self._structures[number].length
        edges = mesh.edges
        for face, moved, joint, inward in zip(
            self._clear[number], clear, (0.0, length), (1, -1), strict=True
        ):
            if face != joint and (moved != face).any():
                room = np.min((keys - face) * inward, where=(keys - face) * inward > 0, initial=length / 3)
                shift = np.minimum((moved - face) * inward, (1 - _SQUEEZE) * room)
                share = np.interp(
                    (mesh.anchors - face) * inward, [-abs(face - joint), 0.0, room], [0.0, 1.0, 0.0]
                )
                edges = edges + inward * shift[:, None] * share
        return mesh if edges is mesh.edges else Mesh(edges, mesh.anchors, mesh.nodes)


def _keys(structure: Structure, member: Members, stations: Sequence[float]) -> Array:
    """The positions that must stay where they are."""
    ends = [x for load in structure.loads for x in (load.start, load.end)]
    ends += [x for brace in structure.braces for x in (brace.start, brace.end)]
    return np.array([*stations, *ends, *(pair.at for pair in member.pairs if pair.at is not None)])


def _joined(meshes: Sequence[Mesh], offsets: Sequence[float]) -> Mesh:
    rows, pairs = max(len(mesh.edges) for mesh in meshes), list(zip(meshes, offsets, strict=False))
    edges = [np.broadcast_to(mesh.edges[:, 1:] + x, (rows, mesh.cells)) for mesh, x in pairs]
    before = np.cumsum([0, *(mesh.cells for mesh in meshes)])
    return Mesh(
        np.hstack([np.zeros((rows, 1)), *edges]),
        np.concatenate([[0.0], *(mesh.anchors[1:] + x for mesh, x in pairs)]),
        np.concatenate([[0], *(mesh.nodes[1:] + n for mesh, n in zip(meshes, before, strict=False))]),
    )
