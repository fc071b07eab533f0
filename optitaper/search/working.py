"""The combinations whose gradients a search needs. The others are only screened, by their values."""

from collections.abc import Hashable, Sequence
from itertools import combinations

import numpy as np

from optitaper.model.arrays import Array

FEW = 2  # combinations of a limit state, up to which screening costs more than it saves
_NEAR = 0.97  # a ratio above this may well be on its limit a few steps later
_TIE = 1e-7  # ratios this close are the same, as for a limit that no load affects
_TWIN = 2e-3  # and these, for mirrored runs, whose meshes and bows may differ a little


class WorkingSet:
    """For each limit state that has many combinations, the places of some among them. It only grows."""

    def __init__(self) -> None:
        self.places: dict[str, list[int]] = {}
        self.twins: set[int] | None = None  # the runs of a frame that only repeat another's rows

    @property
    def size(self) -> int:
        return sum(map(len, self.places.values()))

    def find_twins(self, runs: Sequence[Sequence[Array]], kinds: Sequence[Hashable]) -> None:
        """From each run's ratios (combinations, rows) for each check.

        A twin has the variables of an earlier run, and its ratios with the combinations in any order.
        """

        def repeats(one: Array, other: Array) -> bool:
            marks = [np.column_stack([r.max(axis=1), r.mean(axis=1)]) for r in (one, other)]
            return bool(np.isclose(marks[0][:, None], marks[1], rtol=_TWIN).all(axis=2).any(axis=1).all())

        self.twins = {
            n
            for m, n in combinations(range(len(runs)), 2)
            if kinds[m] == kinds[n] and all(map(repeats, runs[n], runs[m]))
        }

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
