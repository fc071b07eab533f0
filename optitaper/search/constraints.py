"""A gradient search's view of a design space: one cost and many smooth constraints, linearised at a point."""

from collections.abc import Collection, Sequence
from copy import copy

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.frames.runs import RunAnalysis
from optitaper.assess.refinement import Analyses, FrameAnalyses
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.search.design_space import Batch, DesignSpace, Ratios
from optitaper.search.meshed import Meshed
from optitaper.search.rows import Block, Group, Linearised, Rows
from optitaper.search.working import FEW, Screened, WorkingSet

_STEP = 1e-6  # of the finite differences
_LINEAR_BELOW = 0.25
_FEW_VALUES = 20  # up to which every gradient is found afresh, since most of a batch's time is overhead
# The least number of points whose gradients are kept, and the room for more. A search may go on from the one
# before its last, and branch and bound starts from optima that were found long before.
_RECALLED, _RECALLED_BYTES = 2, 4e6

# The costs, the excesses as (designs, rows), and the blocks that those rows are of, as `Rows` takes them.
Evaluation = tuple[Array, Array, dict[Block, tuple[int, Sequence[str]]]]
Analysed = tuple[Batch, Ratios, Analyses | FrameAnalyses]


def excess_of(ratios: Array) -> Array:
    """The logarithm, which is nearly linear in the coordinates, continued straight for small ratios."""
    ratios = np.minimum(np.where(np.isnan(ratios), 1e6, ratios), 1e30)
    return np.log(np.maximum(ratios, _LINEAR_BELOW)) + np.clip(ratios / _LINEAR_BELOW - 1, -8, 0)


def _where(analysis: Analysis) -> str:
    if not isinstance(analysis, RunAnalysis):
        return ""
    return " in " + " with ".join(analysis.run.frame.members[n].name for n in analysis.run.numbers)


class Constraints(Meshed):
    """The rows are those of a working set of combinations and runs, and change when `widen` adds to it."""

    def __init__(
        self,
        space: DesignSpace,
        capacity: float,
        around: Array,
        density: float,
        *,
        checks: tuple[Check, ...] | None = None,
        settled: bool = False,
    ) -> None:
        super().__init__(space, capacity, around, density, checks=checks, settled=settled)
        self.working, self._in_set = space.working or WorkingSet(), 0
        # A start or a bound often puts a free station on the edge of a cell, which no step may cross.
        self._aside = 3 * _STEP * space.is_station * (not settled)
        self._is_wary = False  # whether it works out every block at every point
        self._first: dict[bytes, Analysed] | None = None  # see `under`
        self._begin()

    def _begin(self) -> None:
        self.evaluations = 0
        self._rows: Rows | None = None
        self._screened: tuple[bytes, Screened] | None = None
        self._latest: dict[bytes, Linearised] = {}

    def under(self, checks: tuple[Check, ...]) -> "Constraints":
        """With variants of its checks. Those that start from one point share its analysis."""
        self._first = {} if self._first is None else self._first
        other = copy(self)
        other.checks = checks
        other._begin()
        return other

    @property
    def groups(self) -> list[Group]:
        """Those of the latest linearisation."""
        return self._rows.groups if self._rows else []

    def widen(self, point: Array, above: float = 1.0) -> bool:
        """Screen what the working set leaves out, and take in more if any is `above` this ratio."""
        if self._screened is None or (self._screened[1] and self._screened[0] != point.tobytes()):
            self._screened = point.tobytes(), self._screen(self.space.values(point[None]))
        return self.working.take_in(point, self._screened[1], [c.limit_state for c in self.checks], above)

    def overlooks(self, point: Array, above: float) -> bool:
        """Whether an idle block's excess is `above` this, as past a jump in a code. Then none idles again."""
        if not (self._rows and self._rows.has_idle and self._in_set == self.working.size):
            return False
        with np.errstate(all="ignore"):
            excess = self._evaluate(self.space.values((point + self._aside)[None]), self._rows.busy)[1]
        if found := bool(excess.max(initial=-np.inf) > above):
            self._is_wary, self._rows, self._latest = True, None, {}
        return found

    def cover(self, point: Array) -> None:
        """Take in every combination that governs a row near its limit."""
        self.widen(point, np.inf)
        while self.widen(point, 0.0):
            pass

    def _screen(self, values: Array) -> Screened:
        working, found = self.working, Screened()
        is_first = working.kinds is None
        with np.errstate(all="ignore"):
            _, analyses = next(self.analyses(self.space.analysable(values)[0]))
            for number, check in enumerate(self.checks):
                runs = analyses.each(check)
                working.kinds = working.kinds or [self.space.kind(run) for run in runs]
                if len(analyses.combinations(check)) > FEW or working.may_rest(number, is_first):
                    for run in (run for run in range(len(runs)) if (number, run) not in working.twins):
                        ratios = check.ratios(runs[run], self._capacity(values))[0]
                        found[number, run] = np.nan_to_num(ratios, nan=1e6, posinf=1e6)
        if is_first:
            working.rest_repeats(found)
        return found

    def _capacity(self, values: Array) -> float:
        return self.capacity * (float(values[0, -1]) if self.space.seeks_efficiency else 1.0)

    def prepare(self, point: Array) -> None:
        """Start the working set from this point, if it has not been started."""
        if self._screened is None and self.working.kinds is None:
            self.widen(point, np.inf)

    def linearised(self, point: Array, free: Array) -> Linearised:
        """Gradients are for the `free` coordinates (by index), from one batch of finite differences."""
        self.prepare(point)
        if self._in_set != self.working.size:
            self._in_set, self._rows, self._latest = self.working.size, None, {}
        if (key := point.tobytes() + free.tobytes()) not in self._latest:
            found = self._differenced(point, free)
            most = max(int(_RECALLED_BYTES / (found.excess.nbytes * (len(point) + 1))), _RECALLED)
            self._latest = dict([*self._latest.items(), (key, found)][-most:])
        return self._latest[key]

    def excess_at(self, point: Array) -> float:
        """The largest of any row."""
        return float(self.linearised(point, np.zeros(0, dtype=int)).excess.max())

    def _differenced(self, point: Array, free: Array) -> Linearised:
        point, idle, moved = point + self._aside, set[Block](), np.ones(len(free), dtype=bool)
        if self._rows and not self._is_wary:
            idle = self._rows.idle_at(point, free)
            if len(free) > _FEW_VALUES:
                is_bound = np.minimum(point - self.space.low, self.space.high - point) < 1e-12
                moved = ~(self._rows.staying_at(point, free) & is_bound[free])
        stepped = free[moved]
        steps = np.where(point[stepped] + _STEP > self.space.high[stepped], -_STEP, _STEP)
        points = np.tile(point, (len(stepped) + 1, 1))
        points[np.arange(1, len(stepped) + 1), stepped] += steps
        values = self.space.values(points)
        self.evaluations += 1
        with np.errstate(all="ignore"):
            cost, excess, blocks = self._in_batches(values, idle)
            if self.space.seeks_efficiency and len(point) - 1 in stepped:
                excess[-1] = self._evaluate(values[-1:], idle)[1][0]
        self._rows = self._rows or Rows(blocks)
        slopes = (cost[1:] - cost[0]) / steps, (excess[1:] - excess[0]).T / steps
        part = Linearised(float(cost[0]), excess[0], *slopes)
        return self._rows.completed(point, free, part, blocks, moved)

    def _in_batches(self, values: Array, idle: Collection[Block]) -> Evaluation:
        """Each batch starts with the unmoved design, whose modes the others borrow."""
        combinations = max(map(len, self.working.places.values()), default=FEW)
        if len(values) <= (most := max(self._most_cells // (self._size[0] * combinations), 1)) + 1:
            return self._evaluate(values, idle)
        starts = range(1, len(values), most)
        each = [self._evaluate(np.vstack([values[:1], values[n : n + most]]), idle) for n in starts]
        first = np.max([excess[0] for _, excess, _ in each], axis=0)  # a batch eases rows that it cannot move
        costs = np.concatenate([each[0][0][:1], *(cost[1:] for cost, _, _ in each)])
        return costs, np.vstack([first, *(e[1:] - e[0] + first for _, e, _ in each)]), each[0][2]

    def _analysed(self, values: Array) -> Analysed:
        shared = self._first if self._first is not None and self.evaluations == 1 else {}
        if (key := values.tobytes()) not in shared:
            members, limits = self.members(values)
            shared.clear()
            shared[key] = members, limits, next(self.analyses(members, nearby=True))[1]
        return shared[key]

    def _evaluate(self, values: Array, idle: Collection[Block]) -> Evaluation:
        members, limits, analyses = self._analysed(values)
        found: dict[Block, tuple[Array, Sequence[str]]] = {}
        for number, check in enumerate(self.checks):
            for run, analysis in enumerate(analyses.each(check, self.working.places.get(check.limit_state))):
                if (number, run) in self.working.resting:
                    continue
                topics = {block.name for block in idle if (block.check, block.run) == (number, run)}
                names = [
                    check.name + ("" if c.factors is None else f" ({c.name})") + _where(analysis)
                    for c in analysis.combinations
                ]
                for topic, ratios in check.ratios_by_topic(analysis, self._capacity(values), topics).items():
                    found[Block("check", topic, number, run)] = ratios.reshape(len(ratios), -1), names
        found |= {Block(kind, name): (ratios, [name]) for (kind, name), ratios in limits.items()}
        excess = excess_of(np.hstack([np.zeros((len(values), 0)), *(ratios for ratios, _ in found.values())]))
        blocks = {block: (ratios.shape[1], names) for block, (ratios, names) in found.items() if ratios.size}
        return self.cost(values, members, smooth=True), excess, blocks
