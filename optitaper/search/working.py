"""The combinations and the runs whose gradients a search needs. The others are screened by their values."""

from collections.abc import Hashable, Sequence

import numpy as np

from optitaper.model.arrays import Array
from optitaper.search.rows import reach_of

FEW = 2  # combinations of a limit state, up to which screening costs more than it saves
_NEAR = 0.97  # a ratio above this may well be on its limit a few steps later
_SAME = 2e-3  # in coordinates: within this distance a screening would find the same
_TIE = 1e-7  # ratios this close are the same, as for a limit that no load affects
_TWIN = 2e-3  # and these, for mirrored runs, whose meshes and bows may differ a little

Place = tuple[int, int]  # the numbers of a check and of a run
Screened = dict[Place, Array]  # ratios, as (combinations, rows)


class WorkingSet:
    """For each limit state that has many combinations, the places of some among them. It only grows.

    Runs of one kind share all their variables. One of them rests if another repeats its worst combination,
    as a mirrored one does. A twin is repeated in every combination, and needs no screening either.
    """

    def __init__(self) -> None:
        self.places: dict[str, list[int]] = {}
        self.kinds: list[Hashable] | None = None  # of the runs, from the first screening on
        self.resting, self.twins = set[Place](), set[Place]()
        self._clear: list[tuple[Array, float]] = []  # points that were screened, and how far that holds

    @property
    def size(self) -> int:
        """It changes whenever the set grows."""
        return sum(map(len, self.places.values())) - len(self.resting)

    def may_rest(self, check: int, is_first: bool) -> bool:
        """Whether a check has runs that a screening must compare."""
        if is_first and self.kinds:
            return len(set(self.kinds)) < len(self.kinds)
        return any(number == check for number, _ in self.resting - self.twins)

    def rest_repeats(self, screened: Screened) -> None:
        """Of two runs that repeat each other, the more stressed one works, or else the earlier."""
        stress = {place: float(ratios.mean()) for place, ratios in screened.items()}
        self.resting = set(screened)
        for place in sorted(screened, key=lambda place: -stress[place] * (1 - _TWIN) ** place[1]):
            own = self._unrepeated(screened, place)
            if own[screened[place].mean(axis=1).argmax()]:
                self.resting.remove(place)
            elif not own.any():
                self.twins.add(place)

    def _unrepeated(self, screened: Screened, place: Place) -> Array:
        """Which of a run's combinations are like none of any working run of its kind."""
        kinds, found = self.kinds or [], np.ones(len(screened[place]), dtype=bool)
        for check, run in screened.keys() - self.resting:
            if check == place[0] and kinds[run] == kinds[place[1]]:
                own, other = (
                    np.array([r.max(axis=1), r.mean(axis=1)]) for r in (screened[place], screened[check, run])
                )
                found &= ~np.isclose(own[..., None], other[:, None], rtol=_TWIN).all(axis=0).any(axis=1)
        return found

    def is_clear(self, point: Array) -> bool:
        """Whether a screening nearby found all that is left out to be far enough from its limit."""
        return any(len(at) == len(point) and np.abs(at - point).max() < reach for at, reach in self._clear)

    def take_in(self, point: Array, screened: Screened, limit_states: Sequence[str], above: float) -> bool:
        """Whether it has grown, for a ratio that is `above` this. Each check has its limit state."""
        before, each, worst = self.size, dict[str, list[Array]](), _TIE
        for place, ratios in screened.items():
            if place in self.resting - self.twins:
                loaded = ratios[self._unrepeated(screened, place)][:, np.ptp(ratios, axis=0) > _TIE]
                if loaded.max(initial=0.0) > max(above, _NEAR):
                    self.resting.remove(place)
                else:
                    worst = loaded.max(initial=worst)
            if place not in self.resting and len(ratios) > FEW:
                each.setdefault(limit_states[place[0]], []).append(ratios)
        grown = self.size > before
        for limit_state, ratios in ((name, np.hstack(own)) for name, own in each.items()):
            if limit_state in self.places:
                grown |= self.widen(limit_state, ratios, above)
            else:
                self.start(limit_state, ratios)
            worst = _unseen(ratios, ratios[self.places[limit_state]].max(axis=0)).max(initial=worst)
        if screened and worst <= 1:
            self._clear.append((point, max(float(reach_of(np.log(worst))), _SAME)))
        return grown

    def start(self, limit_state: str, ratios: Array) -> None:
        """From `ratios` (combinations, rows) of a design that may be far from the optimum.

        The worst combination is joined by the one that adds most to it, which is often its reverse.
        """
        spread = ratios - ratios.min(axis=0)
        first = int(np.where(spread > _TIE, ratios, 0.0).max(axis=1).argmax())
        gains = np.maximum(np.minimum(ratios, 3.0) - ratios[first], 0.0).sum(axis=1)
        self.places[limit_state] = sorted({first, int(gains.argmax())} if gains.max() > _TIE else {first})

    def widen(self, limit_state: str, ratios: Array, above: float) -> bool:
        """If a row is worse than `above` and than the set shows it, add those that govern near the limit.

        The set at most doubles, since the next optimum may relieve the others.
        """
        places = self.places[limit_state]
        added = self._governing(ratios, places, max(len(places), 2))
        if not added or _unseen(ratios, ratios[places].max(axis=0)).max() <= above:
            return False
        self.places[limit_state] = sorted([*places, *added])
        return True

    @staticmethod
    def _governing(ratios: Array, places: Sequence[int], most: int) -> list[int]:
        added: list[int] = []
        seen = ratios[list(places)].max(axis=0)
        while len(added) < most and (worst := _unseen(ratios, seen)).max() > _NEAR:
            added.append(int(worst.argmax()))
            seen = np.maximum(seen, ratios[added[-1]])
        return added


def _unseen(ratios: Array, seen: Array) -> Array:
    """Each combination's largest ratio among the rows in which it is worse than `seen`."""
    return np.where(ratios > seen + _TIE, ratios, 0.0).max(axis=1)
