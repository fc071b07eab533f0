"""The points that a search has linearised, from which it foresees the optimum within a box."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.constraints import Constraints
from optitaper.search.continuous.gradient import misses, walk
from optitaper.search.continuous.local import REACH, Bounds, Local
from optitaper.search.continuous.quadratic import NO_ROWS, NoStep, Step
from optitaper.search.meshed import FINE

NEAR = 0.08  # in coordinates: over this distance a row departs from its tangent by a few tenths of a percent
_KEPT_BYTES = 3e7  # of gradients
_WILD = 1e-3  # a step that leaves more excess has gone to any length to lessen it, and is no guide
_STEEP = 8.0  # in logarithms: no strength or stiffness goes with so high a power of the sizes
_RAMP = 0.01  # the width of such a row's slope, in coordinates
# In logarithms, a smooth problem curves less than this. More was learnt at a kink, and would hold a branch
# short of its optimum and overstate its bound.
_CURVED = 1.0
_ASTRAY = 3  # times the move that a box demands: one value's rounding seldom asks more of the others
_DEARER = 0.03  # in cost: nor does it usually add more
_STEPS = 12  # to settle one forecast


@dataclass(frozen=True)
class Forecast:
    """The optimum within a box, as one point's gradients show it."""

    atlas: "Atlas"
    box: Bounds
    local: Local
    step: Step
    is_final: bool = False

    @property
    def at(self) -> Array:
        return np.asarray(self.local.at + self.step.move)

    @property
    def distance(self) -> float:
        return float(np.abs(self.step.move).max())

    @property
    def cost(self) -> float:
        """With any excess that is left, which costs about as much again to mend."""
        return self.local.cost + self.step.change + self.step.excess

    @property
    def is_on_ramp(self) -> bool:
        """Whether it rests on a row that smooths a design code's jump, whose tangent holds no distance."""
        normals = self.local.normals[self.local.rows_of(self.step)]
        return self.distance > _RAMP and bool((np.linalg.norm(normals, axis=1) > _STEEP).any())

    @property
    def doubt(self) -> float:
        """By how much `cost` may be too high: the curvature is only a guess, and may even be negative."""
        return 0.75 * float(self.step.move @ self.local.curvature @ self.step.move)


class Atlas:
    def __init__(self, model: Constraints) -> None:
        self.model, self._locals = model, list[Local]()
        self.evaluations, self.is_fine, self._in_set = 0, False, model.working.size

    def refine(self, values: Array) -> None:
        """Go on with a finer mesh, made for this design. Earlier forecasts stay good as bounds."""
        old = self.model
        self.model = Constraints(old.space, old.capacity, values, FINE, checks=old.checks)
        self.model.working, self._locals, self.is_fine = old.working, [], True

    def holds(self, local: Local) -> bool:
        if self._in_set != self.model.working.size:  # another search has added rows
            self._in_set, self._locals = self.model.working.size, []
        return any(local.normals is each.normals for each in self._locals)

    def visit(self, at: Array, curvature: Array | None) -> Local:
        if curvature is not None:
            values, axes = np.linalg.eigh(curvature)
            curvature = axes * np.minimum(values, _CURVED) @ axes.T
        return self._keep(Local.of(self.model, at, np.arange(len(at)), 0.0, curvature))

    def forecast(self, box: Bounds, local: Local, hint: Array = NO_ROWS) -> Forecast | None:
        """From this point, or from one that lies much nearer to the answer."""
        with suppress(NoStep):
            found = Forecast(self, box, local, local.step(box, hint=hint))
            if found.distance > NEAR / 2 or not self.holds(local):
                apart = np.abs(np.array([local.at, *(each.at for each in self._locals)]) - found.at).max(
                    axis=1
                )
                apart[0] = apart[0] * 0.6 if self.holds(local) else max(apart[0], NEAR)
                if nearest := int(apart.argmin()):
                    other = self._locals[nearest - 1]
                    return Forecast(self, box, other, other.step(box))
            return found
        return None

    def renewed(self, old: Forecast) -> Forecast | None:
        """From the nearest point that is still kept, if its own is not."""
        if self.holds(old.local) or not self._locals:
            return None
        return self.forecast(old.box, min(self._locals, key=lambda each: np.abs(each.at - old.at).max()))

    def settle(self, rough: Forecast, within: float, bar: float) -> Forecast | None:
        """Go there, and on until the optimum is `within` this distance or will not beat the cost `bar`.

        A row with a slight gradient can send a forecast far away, into a dearer valley. Short steps from its
        own point then get a turn too.
        """
        near = rough.local.at
        start = near if rough.step.excess > _WILD else rough.at
        found = self._walked(rough, start, REACH, within, bar)
        forced = float(np.abs(np.clip(near, *rough.box) - near).max())
        is_far = start is not near and rough.distance > _ASTRAY * (forced + NEAR)
        if is_far and not (found and found.cost < rough.local.cost + _DEARER):
            other = self._walked(rough, near, max(forced, NEAR), within, bar)
            return min(filter(None, (found, other)), key=lambda f: f.cost + f.step.excess, default=None)
        return found

    def _walked(
        self, rough: Forecast, start: Array, reach: float, within: float, bar: float
    ) -> Forecast | None:
        box, found = rough.box, None
        here = self.visit(np.clip(start, *box), rough.local.curvature)
        if self.holds(rough.local) and start is not rough.local.at:
            here = replace(here, curvature=rough.local.learnt(rough.step, here), planes=rough.local.planes)
            here = here.beside(rough.local)
        for local, step, gain in islice(
            walk(self.model, here, box, np.arange(len(box[0])), 0.0, reach), _STEPS
        ):
            found = Forecast(self, box, self._keep(local), step)
            if found.distance <= within or gain < within**2 or found.cost - gain > bar:
                break
        return None if found is None or len(found.local.stuck) else found

    def widen(self, local: Local) -> bool:
        """Whether anything outside the working set fails there. If so, the points so far are dropped."""
        if missed := misses(self.model, local.point):
            self._locals = []
        return missed

    def _keep(self, local: Local) -> Local:
        self.evaluations += not self.holds(local)
        others = [each for each in self._locals if each.normals is not local.normals]
        self._locals = [*others, local][-max(int(_KEPT_BYTES / local.normals.nbytes), 4) :]
        return local
