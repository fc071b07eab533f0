"""From the free values of a study to the variables of a search."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from optitaper.model.arrays import Array
from optitaper.model.specification import Free, Value

SAME = 1e-9


@dataclass(frozen=True)
class Variable:
    """`kind` is "dimension", "length" (a station), "number" (a taper ratio) or "capacity"."""

    name: str
    kind: str
    free: Free
    key: str = ""  # the study's, such as "web_thickness", without the names of its table and member


@dataclass(frozen=True)
class Slots:
    """Values as `base + sign × variable`. A fixed value has the sign zero."""

    base: Array
    sign: Array
    variable: Array

    def filled(self, values: Array) -> Array:
        if not self.sign.any():
            return np.broadcast_to(self.base, (len(values), len(self.base)))
        return self.base + self.sign * values[:, self.variable]

    def put(self, filled: Array, values: Array) -> None:
        """The reverse of `filled`: set the variables in `values`."""
        own = self.sign == 1
        values[:, self.variable[own]] = filled[:, own]


class Variables:
    """Gathers the variables. In a symmetric member, mirrored values share one."""

    def __init__(self, symmetric: bool) -> None:
        self._symmetric = symmetric
        self.found: list[Variable] = []

    def slots(
        self,
        path: str,
        values: tuple[Value, ...],
        form: str,
        mirror: float | None = None,
        ties: Collection[int] = (),
    ) -> Slots:
        """The value at each place in `ties` is the same as the one before it."""
        count, values = len(values), tied(values, ties)
        base, sign, variable = np.zeros(count), np.zeros(count), np.zeros(count, dtype=int)
        for i, value in enumerate(values):
            partner = count - 1 - i if self._symmetric and form != "ratio" else i
            if not isinstance(value, Free):
                base[i] = value
            elif i in ties:
                variable[i], sign[i] = variable[i - 1], 1.0
            elif partner < i and sign[partner]:
                variable[i], base[i], sign[i] = variable[partner], mirror or 0.0, -1.0 if mirror else 1.0
                first = self.found[variable[i]]
                self.found[variable[i]] = replace(
                    first, free=open_to_both(first.free, _mirrored(value, mirror))
                )
            else:
                variable[i], sign[i] = len(self.found), 1.0
                name = {"constant": path, "ratio": f"{path}.{('end', 'ratio')[i % 2]}"}.get(
                    form, f"{path}.{i + 1}"
                )
                kind = "length" if mirror else "number" if (form, i) == ("ratio", 1) else "dimension"
                self.found.append(Variable(name, kind, value, path.rpartition(".")[2]))
        return Slots(base, sign, variable)


def tied(values: tuple[Value, ...], ties: Collection[int]) -> tuple[Value, ...]:
    """Each run of tied values with what is open to all of them. A fixed one fixes its run."""
    found = list(values)
    for i in (*sorted(ties), *sorted(ties, reverse=True)):
        a, b = found[i - 1 : i + 1]
        found[i - 1] = found[i] = (
            a if not isinstance(a, Free) else open_to_both(a, b) if isinstance(b, Free) else b
        )
    return tuple(found)


def _mirrored(free: Free, length: float | None) -> Free:
    if length is None:
        return free
    return Free(
        length - free.high, length - free.low, free.choices and tuple(length - x for x in free.choices[::-1])
    )


def open_to_both(first: Free, second: Free) -> Free:
    """The values that are open to both."""
    low, high = max(first.low, second.low), min(first.high, second.high)
    if not (listed := first.choices or second.choices):
        return Free(min(low, high), high)
    kept = [c for c in listed if low * (1 - SAME) <= c <= high * (1 + SAME)]
    if first.choices and second.choices:
        others = np.array(second.choices)
        kept = [c for c in kept if np.abs(others / c - 1).min() < 1e-7]
    return Free(kept[0], kept[-1], tuple(kept), first.step)
