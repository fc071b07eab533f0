"""Moving and pattern loads, turned into ordinary ones.

A combination with a `placing` takes only the loads of that placing. So a structure that holds the loads of
several placings, and a combination for each, is analysed like any other.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from optitaper.model.placing import Placing, Spans, Stand, Travel
from optitaper.model.structure import COINCIDENT, Combination, Load, Structure

BESIDE = 1.5 * COINCIDENT  # share of the length: as near as a wheel comes to a support without being on it


class WheelGroup:
    """The wheels of one travel."""

    def __init__(self, structure: Structure, travel: Travel) -> None:
        self.travel, self._length = travel, structure.length
        self._anchors = (travel.start, travel.end, *(s.at for s in structure.supports))
        self.loads = [(q.wheel.offset, q) for q in structure.loads if q.wheel and q.wheel.travel == travel]
        self.offsets = sorted({offset for offset, _ in self.loads})

    @property
    def directions(self) -> tuple[bool, ...]:
        """The values of `reversed` that differ."""
        both = self.offsets[0] + self.offsets[-1]

        def wheels(turned: bool) -> list[tuple[float, str]]:
            return sorted(
                (round(both - x if turned else x, 9), repr(replace(q, start=0, end=0, name=None, wheel=None)))
                for x, q in self.loads
            )

        return (False,) if wheels(False) == wheels(True) else (False, True)

    def stand(self, first: float, turned: bool) -> Stand:
        first = round(first, 11) + 0.0
        places = (self._place(first, turned, offset) for offset in self.offsets)
        wheels = tuple(sorted(x for x in places if x is not None))
        return Stand(self.travel, first, turned, wheels) if wheels else Stand(self.travel)

    def firsts(self, x: float, turned: bool) -> list[float]:
        """Where the first wheel is, with each wheel in turn at `x`."""
        return [x + offset if turned else x - offset for offset in self.offsets]

    def loads_at(self, stand: Stand) -> Iterator[Load]:
        for offset, load in self.loads:
            if (
                stand.first is not None
                and (x := self._place(stand.first, stand.reversed, offset)) is not None
            ):
                yield replace(load, start=x, end=x, part=stand)

    def _place(self, first: float, turned: bool, offset: float) -> float | None:
        x = round(first - offset if turned else first + offset, 11)
        anchor = min(self._anchors, key=lambda a: abs(a - x))
        x = anchor if abs(anchor - x) <= COINCIDENT * self._length else x
        return x if self.travel.start <= x <= self.travel.end else None


@lru_cache(maxsize=8)
def groups_of(structure: Structure) -> dict[Travel, WheelGroup]:
    travels = dict.fromkeys(q.wheel.travel for q in structure.loads if q.wheel)
    return {travel: WheelGroup(structure, travel) for travel in travels}


@lru_cache(maxsize=8)
def pieces_of(structure: Structure) -> tuple[Load, ...]:
    """The pattern loads, cut at the supports. A force on a support goes with either span beside it."""
    spans, pieces = list(enumerate(structure.spans(), 1)), []
    for load in (q for q in structure.loads if q.pattern):
        if not load.distributed:
            numbers = tuple(n for n, (a, b) in spans if a <= load.start <= b)
            pieces.append(replace(load, part=Spans(load.case, numbers)))
            continue
        rate = (load.values[1] - load.values[0]) / (load.end - load.start)
        for number, (a, b) in spans:
            if (start := max(a, load.start)) < (end := min(b, load.end)):
                first, last = (load.values[0] + rate * (x - load.start) for x in (start, end))
                part = Spans(load.case, (number,))
                pieces.append(replace(load, start=start, end=end, values=(first, last), part=part))
    return tuple(pieces)


def freedoms(structure: Structure, combination: Combination) -> tuple[list[WheelGroup], list[Spans]]:
    """A combination's groups of wheels, and for each of its pattern cases every span that it can load."""
    whole = replace(combination, placing=None)
    groups = [g for g in groups_of(structure).values() if whole.factor_on(g.loads[0][1])]
    cases: dict[str | None, set[int]] = {}
    for piece in pieces_of(structure):
        if isinstance(piece.part, Spans) and whole.factor_on(replace(piece, part=None)):
            cases.setdefault(piece.case, set()).update(piece.part.numbers)
    return groups, [Spans(case, tuple(sorted(numbers))) for case, numbers in cases.items()]


def roams(structure: Structure, combination: Combination) -> bool:
    return any(q.is_unplaced and combination.factor_on(q) for q in structure.loads)


def placed(structure: Structure, combinations: Iterable[Combination]) -> Structure:
    """With these combinations, each with its placing if it needs one, and with ordinary loads only."""
    combinations = tuple(combinations)
    if not structure.roams:
        return replace(structure, combinations=combinations)
    stands = dict.fromkeys(s for c in combinations if c.placing for s in c.placing.stands)
    wheels = (q for stand in stands for q in groups_of(structure)[stand.travel].loads_at(stand))
    loads = (*(q for q in structure.loads if not q.is_unplaced), *pieces_of(structure), *wheels)
    return replace(structure, loads=loads, combinations=combinations, placings=())


def each_placed(combination: Combination, placings: Iterable[Placing]) -> list[Combination]:
    return [replace(combination, placing=placing) for placing in dict.fromkeys(placings)]


@lru_cache(maxsize=8)
def for_search(structure: Structure) -> Structure:
    """What a search's constraints see: the `placings` found so far, or else a few usual ones."""
    if not structure.roams:
        return structure
    usual = (each for c in structure.combinations for each in usual_placings(structure, c))
    return placed(structure, structure.placings or usual)


def usual_placings(structure: Structure, combination: Combination) -> Sequence[Combination]:
    """The wheels in the middle of each span and beside its supports; all spans loaded, and every other."""
    groups, cases = freedoms(structure, combination)
    if not groups and not cases:
        return [combination]
    gap, marks = BESIDE * structure.length, []
    for start, end in structure.spans():
        middle = (start + end) / 2
        marks += [(middle, 0.0), (middle, 0.5), (start + gap, 0.0), (end - gap, 1.0)]

    def stand(group: WheelGroup, x: float, share: float) -> Stand:
        """With the point at this share of the group's length at `x`."""
        firsts = group.firsts(min(max(x, group.travel.start), group.travel.end), False)
        return group.stand(firsts[0] + share * (firsts[-1] - firsts[0]), False)

    def patterns(*parities: int) -> tuple[Spans, ...]:
        return tuple(Spans(c.case, tuple(n for n in c.numbers if n % 2 in parities)) for c in cases)

    stands = [tuple(stand(group, *mark) for group in groups) for mark in marks]
    found = [Placing(each, patterns(0, 1)) for each in stands]
    return each_placed(combination, [*found, *(Placing(stands[0], patterns(p)) for p in (1, 0))])
