"""One rolled frame on the coarse mesh, by the cheapest tests first. What fails it rules out others too."""

import math
from collections.abc import Sequence

import numpy as np

from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.refinement import FrameAnalyses
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.search.frames.sieve import Sieve
from optitaper.search.frames.space import FrameSpace
from optitaper.search.meshed import COARSE, Meshed
from optitaper.search.screening import BENEFIT_OF_DOUBT, SUSPECT, plastic_ratios, screen, within_limits
from optitaper.search.skipping import Gap, scope_gaps


class RolledTrial:
    """It has every stiffener and the thickest plates. `gap` is set if it turns out to have no verdict."""

    def __init__(self, space: FrameSpace, group_of: Sequence[int], frame: Array, sieve: Sieve) -> None:
        self._group_of, self._frame, self._sieve = group_of, frame, sieve
        self._model = Meshed(space, 1.0, space.most, COARSE)
        self._steelwork, self._ratios = space.analysable(space.most[None])
        self.gap: Gap | None = None
        self.worst = 0.0  # of the ratios that it has seen

    def may_pass(self, governing: set[int]) -> bool:
        """`governing` gathers the places of the ultimate combinations that fail frames, to try them first."""
        if not within_limits([r for (kind, _), r in self._ratios.items() if kind == "limit"], 1)[0]:
            return False
        _, analyses = next(self._model.analyses(self._steelwork, nearby=True))
        assert isinstance(analyses, FrameAnalyses)
        checks = sorted(self._model.checks, key=lambda check: check.out_of_plane)
        ultimate = [check for check in checks if check.limit_state == "ultimate"]
        with np.errstate(all="ignore"):
            cheap = [self._is_flexible(check, analyses) for check in checks if check not in ultimate]
            cheap += [self._yields(check, analyses) for check in ultimate if "yielding" in check.covers]
            return not any(cheap) and not any(
                self._fails(check, run, analyses, governing)
                for only in ((sorted(governing), None) if governing else (None,))
                for check in ultimate
                for run in analyses.each(check, only)
            )

    def _groups(self, run: RunAnalysis) -> list[int]:
        return sorted({self._group_of[n] for n in run.run.numbers})

    def _is_flexible(self, check: Check, analyses: FrameAnalyses) -> bool:
        ratio = float(np.max([check.ratios(run).max() for run in analyses.each(check)]))
        self.worst = max(self.worst, ratio)
        if found := 1 + BENEFIT_OF_DOUBT < ratio < math.inf:
            self._sieve.too_flexible(self._frame, ratio)
        return found

    def _yields(self, check: Check, analyses: FrameAnalyses) -> bool:
        """Whether a first-order moment is above the plastic one."""
        found = False
        for run in analyses.each(check):
            ratio = float(plastic_ratios(run, check)[0])
            if 1 + BENEFIT_OF_DOUBT < ratio < math.inf:
                self._sieve.too_small(self._frame, self._groups(run)[0], ratio)
                found = True
        return found

    def _fails(self, check: Check, run: RunAnalysis, analyses: FrameAnalyses, governing: set[int]) -> bool:
        ratios = np.nan_to_num(check.ratios(run)[0], nan=np.inf).max(axis=1)
        self.worst = max(self.worst, ratio := float(ratios.max()))
        if ratio <= 1 + BENEFIT_OF_DOUBT:
            return False
        if gap := scope_gaps(check, run).get(0):
            self.gap = gap
            self._sieve.without(self._frame, self._groups(run))
        elif ratio > SUSPECT:
            self.gap = screen([(self._model, self._steelwork)])[1].get(0)
        else:
            groups = self._groups(run) if check.out_of_plane else sorted(set(self._group_of))
            self._sieve.too_weak(self._frame, groups, ratio)
            governing.add(analyses.combinations(check).index(run.combinations[int(ratios.argmax())]))
        return True
