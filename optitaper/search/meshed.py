"""A design space on a mesh that stays put: the cost, the analyses and the ratios of any batch of designs."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from optitaper.assess.either import shape_of
from optitaper.assess.refinement import Analyses, FrameAnalyses
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.search.design_space import Batch, DesignSpace, Ratios

COARSE, FINE = 1.0, 2.0  # the densities of a mesh: for a search, and for its last steps
_MOST_CELLS = 40_000  # times designs and combinations, in one batch: about 100 MB
_CODE_CELLS = 4  # as many as one counts for under a design code


class Meshed:
    """The mesh suits the design `around`. Unless its stations are `settled`, free ones can move."""

    def __init__(
        self,
        space: DesignSpace,
        capacity: float,
        around: Array,
        density: float,
        *,
        checks: tuple[Check, ...] | None = None,
        settled: bool = False,
        braced: bool = True,
    ) -> None:
        self.space, self.capacity, self.problem, self._around = space, capacity, space.problem, around
        self.checks = self.problem.checks if checks is None else checks
        braced = braced and any(check.out_of_plane for check in self.checks)
        self._analyser = space.analyser(around, density, braced=braced, settled=settled)
        self._most_cells = _MOST_CELLS // (_CODE_CELLS if any(c.is_design_code for c in self.checks) else 1)

    @cached_property
    def unbraced(self) -> "Meshed":
        """On the fewer cells that the forces in plane need."""
        return Meshed(self.space, self.capacity, self._around, COARSE, checks=self.checks, braced=False)

    def members(self, values: Array) -> tuple[Batch, Ratios]:
        """Members that can be analysed, whatever the values, and the ratios of their limits and geometry."""
        members, ratios = self.space.analysable(values)
        for name, check in self.problem.own_checks.items():
            ratios["limit", name] = self._own(check, values)[:, None]
        return members, ratios

    def cost(self, values: Array, members: Batch, *, smooth: bool = False) -> Array:
        """The logarithm of the measure or of the mass per capacity, or else the user's own objective."""
        if self.problem.own_objective is not None:
            return self._own(self.problem.own_objective, values)
        cost = np.log(self.space.measure(members, smooth=smooth))
        return cost - np.log(values[:, -1]) if self.space.seeks_efficiency else cost

    def analyses(
        self, members: Batch, nearby: bool = False
    ) -> Iterator[tuple[Array | slice, Analyses | FrameAnalyses]]:
        """The analyses of a batch, in groups of rows that share a mesh."""
        if nearby or len(members) == 1 or len(members) <= (most := self._most_designs):
            yield from self._analyser(members, nearby)
            return
        for numbers in np.array_split(np.arange(len(members)), -(-len(members) // most)):
            for rows, analyses in self._analyser(members.take(numbers), False):
                yield numbers[rows], analyses

    @cached_property
    def _size(self) -> tuple[int, int]:
        """The cells of the mesh, and the most combinations of any check."""
        _, analyses = next(self._analyser(self.space.analysable(self._around[None])[0], True))
        return analyses.cells, max((len(analyses.combinations(check)) for check in self.checks), default=1)

    @property
    def _most_designs(self) -> int:
        return max(self._most_cells // max(math.prod(self._size), 1), 1)

    def worst_ratios(self, members: Batch, check: Check, only: Sequence[int] | None = None) -> Array:
        """One check's largest ratio for each of any designs, perhaps for `only` some combinations."""
        worst = np.zeros(len(members))
        with np.errstate(all="ignore"):
            for rows, analyses in self.analyses(members):
                runs = analyses.each(check, only)
                each = [check.ratios(run, self.capacity).max(axis=(1, 2)) for run in runs]
                worst[rows] = np.max(each, axis=0)
        return np.where(np.isnan(worst), np.inf, worst)

    def capacities(self, members: Batch) -> Array:
        found = np.full(len(members), np.inf)
        for rows, analyses in self.analyses(members):
            for check in self.checks:
                for analysis in analyses.each(check):
                    factors = check.solve(analysis).load_factor.min(axis=1)
                    found[rows] = np.minimum(found[rows], factors / check.factor)
        return found

    def _own(self, function: Callable[[Any], float], values: Array) -> Array:
        """A user's function, which sees only members that can exist. What has no value counts as bad."""
        found = [
            float(function(shape_of(self.problem, self.space.candidate(row))))
            if self.space.can_exist(row)
            else np.nan
            for row in values
        ]
        return np.nan_to_num(found, nan=1e30, posinf=1e30, neginf=1e30)
