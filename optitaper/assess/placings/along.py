"""Envelopes along a member, for its diagrams."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import Mesh
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.assess.placings.envelopes import sweep
from optitaper.assess.placings.results import used
from optitaper.assess.placings.scan import analyses_of
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.roaming import each_placed, placed, roams
from optitaper.model.structure import Combination, Structure
from optitaper.results.design import CheckResult, Design


class Sweeps:
    """The placings that a design's envelopes are drawn from: even steps, and all that its results name."""

    def __init__(self, structure: Structure, member: Members, design: Design, braced: bool) -> None:
        self.structure, self.member, self.braced = structure, member, braced
        self._density = 2 if any(load.wheel for load in structure.loads) else 8  # a wheel adds nodes
        named = [(result.combination, result.placing) for result in design.checks]
        named += [(r.combination, clause.placing) for r in design.checks for clause in r.clauses]
        named += [(reaction.combination, reaction.placing) for reaction in design.reactions]
        self.of: dict[str, list[Combination]] = {}
        for combination in (c for c in structure.combinations if roams(structure, c)):
            placings = [c.placing for c in sweep(structure, member, combination)]
            placings += [placing for name, placing in named if name == combination.name]
            self.of[combination.name] = each_placed(combination, filter(None, placings))

    @cached_property
    def mesh(self) -> Mesh:
        every = [c for each in self.of.values() for c in each]
        return build_mesh(placed(self.structure, every), self.member, self._density, braced=self.braced)

    def beam(self, results: Iterable[CheckResult]) -> Beam:
        """With each combination at the placing that is worst among these results."""
        return Beam(placed(self.structure, self._at_worst(results)), self.member, self.mesh)

    def _at_worst(self, results: Iterable[CheckResult]) -> list[Combination]:
        worst = {r.combination: r.placing for r in sorted(results, key=used)}
        return [
            replace(c, placing=worst.get(c.name) or self.of[c.name][0].placing) if c.name in self.of else c
            for c in self.structure.combinations
        ]

    def bounds(self, name: str, fields: Callable[[Analysis], Array]) -> tuple[Array, Array]:
        """The least and the greatest of `fields` (any, combinations, points), at the points of `mesh`."""
        x = self.mesh.x[0, 0]
        inside = (x + 1e-6 * (x[:, 2:3] - x)).ravel()  # on its own side of any jump
        least, most = [], []
        for batch in analyses_of(
            self.structure, self.member, self.of[name], braced=self.braced, density=self._density
        ):
            own = np.maximum.accumulate(batch.mesh.x.ravel())
            values = np.array([[np.interp(inside, own, row) for row in field] for field in fields(batch)])
            least.append(values.min(axis=1))
            most.append(values.max(axis=1))
        return np.min(least, axis=0), np.max(most, axis=0)
