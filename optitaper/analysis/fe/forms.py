"""Energies, written as sums of products of a displacement's fields."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import TypeVar

import numpy as np

from optitaper.model.arrays import Array

Batched = TypeVar("Batched", bound=Array | float | None)


def rows_of(values: Batched, rows: slice) -> Batched:
    """Those of some designs, unless all designs share them."""
    return values[rows] if isinstance(values, np.ndarray) and values.ndim and len(values) > 1 else values  # type: ignore[return-value]


@dataclass(frozen=True)
class Springs:
    """Springs at mesh points. Each stretches by the sum of `shares` times those fields there."""

    cell: Array
    point: Array
    stiffness: Array  # (designs, 1, springs)
    shares: Mapping[str, Array | float]

    def stretch(self, fields: Mapping[str, Array]) -> Array:
        """For fields (designs, combinations, modes, cells, 5), as (designs, combinations, modes, springs)."""
        parts = [
            fields[name][..., self.cell, self.point]
            * (share[:, :, None] if isinstance(share, np.ndarray) else share)
            for name, share in self.shares.items()
        ]
        return sum(parts[1:], parts[0])


@dataclass(frozen=True, eq=False)
class Form:
    """Twice an energy: the sum over all points of weight × field × field, and any springs.

    The weights include those of the quadrature.
    """

    terms: Mapping[tuple[str, str], Array]
    springs: tuple[Springs, ...] = ()

    @staticmethod
    def square(weight: Array, strain: Mapping[str, Array | float]) -> Form:
        """`weight` times the square of a strain, which has a factor on each of some fields."""
        pairs = combinations_with_replacement(strain, 2)
        return Form({(a, b): weight * (strain[a] * strain[b] * (1 if a == b else 2)) for a, b in pairs})

    def __add__(self, other: Form) -> Form:
        terms = dict(self.terms)
        for pair, weight in other.terms.items():
            terms[pair] = terms[pair] + weight if pair in terms else weight
        return Form(terms, self.springs + other.springs)

    def times(self, factor: Array | float) -> Form:
        """Scale the terms, not the springs, by a number or by (designs, combinations)."""
        each = np.asarray(factor)[..., None, None]
        return Form({pair: weight * each for pair, weight in self.terms.items()}, self.springs)

    @cached_property
    def first(self) -> Form:
        return self.of_designs(slice(1))

    def of_designs(self, rows: slice) -> Form:
        """The form of these designs alone."""
        springs = tuple(
            Springs(
                s.cell,
                s.point,
                rows_of(s.stiffness, rows),
                {k: rows_of(v, rows) for k, v in s.shares.items()},
            )
            for s in self.springs
        )
        return Form({pair: rows_of(weight, rows) for pair, weight in self.terms.items()}, springs)

    def under(self, combinations: Array | slice) -> Form:
        """The form of these combinations alone."""
        if all(weight.shape[1] == 1 for weight in self.terms.values()):
            return self
        terms = {pair: w[:, combinations] if w.shape[1] > 1 else w for pair, w in self.terms.items()}
        return Form(terms, self.springs)

    def value(self, fields: Mapping[str, Array], *, nearby: bool = False) -> Array:
        """The form at fields (designs, combinations, modes, cells, 5), for each mode.

        If the designs are `nearby` the first and share its modes, the fields count to first order about
        its own: a stiff spring or a short element would otherwise punish the borrowed mode.
        """

        total: Array = np.zeros(())
        for (a, b), weight in self.terms.items():
            one, other = fields[a], fields[b]
            if not nearby or len(one) == 1 or len(other) == 1:
                total = total + _summed(one * other, weight)
                continue
            total = total + _summed(one[:1] * other[:1], weight - 2 * weight[:1])
            for field, partner in [(one, 2 * one[:1])] if a == b else [(one, other[:1]), (other, one[:1])]:
                total = total + _summed(field, partner * weight[:1, :, None])
        for springs in self.springs:
            stretch = springs.stretch(fields)
            square = stretch[:1] * (2 * stretch - stretch[:1]) if nearby else stretch**2
            total = total + (springs.stiffness[:, :, None] * square).sum(axis=-1)
        return total


def _summed(field: Array, weight: Array) -> Array:
    """Over all points. The weight may lack the axis of modes."""
    weight = weight.reshape(*weight.shape[:2], -1, 5 * weight.shape[-2])
    return np.vecdot(field.reshape(*field.shape[:3], -1), weight)
