"""Elastic bifurcation, in plane or out of it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.banded import by_dense_solver
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.fe.lanczos import by_lanczos
from optitaper.analysis.fe.perturbation import perturbed
from optitaper.analysis.keeping import kept
from optitaper.analysis.parts import Factor, Parts
from optitaper.model.arrays import Array
from optitaper.model.structure import Material

# A member that has not buckled when its elastic strain would be this large never does.
_ABSURD_STRAIN = 100.0
_AT_ONCE = 8000  # designs × combinations × cells: more are solved in turn, to bound the memory
_DESIGNS_AT_ONCE = (
    150_000  # designs × cells × entries of an element's matrix: so many stay in the processor's cache
)
# A dense solver is the faster up to the first number of unknowns. If a batch shares the overhead of Lanczos's
# method, that falls to the second number for one mode, and to the third for several.
_DENSE, _DENSE_FOR_ONE, _DENSE_FOR_SEVERAL = 140, 30, 65
_OVERHEAD = 20_000  # as problems × unknowns × the unknowns beyond that number
_SHAPES = ("U", "φ", "w", "w'")  # the fields that outlast the solution


@dataclass(frozen=True)
class Modes:
    """The lowest few buckling modes.

    `ratios` (designs, combinations, modes) is the load over the buckling load: zero or less for a mode
    that never buckles, infinite if the member is unstable without that load, NaN if the solver failed.
    """

    ratios: Array
    fields: dict[str, Array]  # (designs, combinations, modes, cells, 5)
    vectors: Array | None = None  # (designs, combinations, modes, unknowns), if they are of one model

    @property
    def factors(self) -> Array:
        """Buckling load factors: infinite if never reached, zero if already unstable, NaN on failure."""
        with np.errstate(divide="ignore"):
            return 1 / np.maximum(self.ratios, 0.0)


def lowest_of(several: Iterable[Modes]) -> Modes:
    """For each mode in turn, that of whichever model buckles first. A failure in any of them counts."""

    def lower(one: Modes, other: Modes) -> Modes:
        takes = (other.ratios > one.ratios)[..., None, None]
        fields = {name: np.where(takes, other.fields[name], field) for name, field in one.fields.items()}
        return Modes(np.maximum(one.ratios, other.ratios), fields)

    return reduce(lower, several)


def factor_ceiling(stresses: Array, material: Material) -> Array:
    """The factor on these face stresses (2, designs, combinations, cells, 5) beyond which none buckles."""
    strain = np.abs(stresses).max(axis=(0, -2, -1)) / material.elastic_modulus
    return _ABSURD_STRAIN / np.maximum(strain, 1e-14)


def buckle(
    assembly: Assembly,
    stiffness: Form,
    load: Form,
    count: int,
    ceiling: Array,
    nearby: bool,
    *,
    own_shapes: bool = False,
    near: Array | None = None,
) -> Modes:
    """The modes in which `stiffness` + λ·`load` loses definiteness, for λ up to `ceiling`.

    Each ratio is a Rayleigh quotient of strains, whose error is the square of the vector's. That makes
    it immune to the rounding of stiff restraints, and lets `nearby` designs borrow the first one's modes.
    Where they need their `own_shapes`, those modes are corrected to first order.
    The `vectors` of similar loads, as `near`, only save time.
    """
    (designs, combinations), cells = ceiling.shape, assembly.elements.mesh.cells
    if not nearby and designs > (step := max(_DESIGNS_AT_ONCE // (cells * assembly.elements.size**2), 1)):
        few = (slice(start, start + step) for start in range(0, designs, step))
        each = (
            (assembly.of_designs(d), stiffness.of_designs(d), load.of_designs(d), count, ceiling[d])
            for d in few
        )
        return _joined([buckle(*own, nearby, own_shapes=own_shapes) for own in each], axis=0)
    if combinations > (step := max(_AT_ONCE // (designs * cells), 1)):
        few = (slice(start, start + step) for start in range(0, combinations, step))
        each = ((assembly.under(c), stiffness.under(c), load.under(c), count, ceiling[:, c]) for c in few)
        return _joined([buckle(*own, nearby, own_shapes=own_shapes) for own in each], axis=1)
    borrows = nearby and not own_shapes
    own = (
        (assembly.first, stiffness.first, load.first)
        if borrows and designs > 1
        else (assembly, stiffness, load)
    )
    used, stiff = _used_band(own[1], own[0], count)
    geometric = own[0].band(own[2], used)
    solved = slice(1 if nearby else None)
    found, faults = lowest_vectors(
        stiff[solved],
        geometric[solved],
        count,
        ceiling,
        own_shapes=own_shapes,
        near=None if near is None else near[:, :, 0, used],
    )
    if nearby and own_shapes:
        found = perturbed(stiff + np.zeros_like(geometric), geometric + np.zeros_like(stiff), found)
    vectors = np.zeros((*found.shape[:3], len(used)))
    vectors[..., used] = found
    fields = assembly.fields(vectors)
    energy, work = stiffness.value(fields, nearby=borrows), -load.value(fields)
    if assembly.springs is not None:
        energy = energy + (assembly.springs[:, None, None] * vectors**2).sum(axis=-1)
    return Modes(
        within_ceiling(work, energy, ceiling) + faults,
        {k: v for k, v in fields.items() if k in _SHAPES},
        vectors,
    )


@kept
def _used_band(stiffness: Form, assembly: Assembly, count: int) -> tuple[Array, Array]:
    return assembly.stiffness_band(stiffness, count)


def _joined(parts: list[Modes], axis: int) -> Modes:
    fields = {name: np.concatenate([part.fields[name] for part in parts], axis) for name in parts[0].fields}
    vectors = np.concatenate([part.vectors for part in parts if part.vectors is not None], axis)
    return Modes(np.concatenate([part.ratios for part in parts], axis), fields, vectors)


def lowest_vectors(
    stiff: Array,
    geometric: Array,
    count: int,
    ceiling: Array,
    *,
    own_shapes: bool = False,
    near: Array | None = None,
) -> tuple[Array, Array]:
    """From a batch of bands, the vectors with the largest μ in −G·v = μ·K·v, that one first.

    A factor 1/μ above `ceiling` is of no interest, and its vector may be zero. With the vectors comes what
    to add to their ratios: infinity where K is not positive definite, and NaN where the solver gave up.
    For `own_shapes` the dense solver is preferred, since it finds each of several higher modes that coincide.
    """
    stiff, geometric = np.broadcast_arrays(stiff, geometric)
    batch, (size, width) = stiff.shape[:2], stiff.shape[2:]
    stiff, geometric = (band.reshape(-1, size, width) for band in (stiff, geometric))
    saved = (
        0
        if own_shapes
        else len(stiff) * size * (size - (_DENSE_FOR_ONE if count == 1 else _DENSE_FOR_SEVERAL))
    )
    if size > 2 * count + 1 and (size > _DENSE or saved > _OVERHEAD):
        ceilings = np.broadcast_to(ceiling[: batch[0]], batch).ravel()
        vectors, faults = by_lanczos(
            stiff, geometric, count, ceilings, None if near is None else near.reshape(-1, size)
        )
    else:
        vectors, faults = by_dense_solver(stiff, geometric, count)
    return vectors.reshape(*batch, count, size), faults.reshape(*batch, 1)


def within_ceiling(work: Array, energy: Array, ceiling: Array) -> Array:
    """Rayleigh's quotients, or zero for a factor above the ceiling."""
    ratios = work / np.where(energy > 0, energy, np.inf)
    return np.where(ratios * ceiling[..., None] > 1, ratios, 0.0)


def with_local(modes: Modes, local: Parts[Array], held: Factor, factor: Factor | None) -> Modes:
    """No mode buckles later than the worst section does by itself. `local` is each section's ratio."""
    if factor is None:
        room = 1 - local.at(held, 0.0)
        ratio = np.where(room > 0, local.variable / np.where(room > 0, room, 1.0), np.inf)
    else:
        ratio = local.at(held, factor)
    return replace(modes, ratios=np.maximum(modes.ratios, ratio.max(axis=(-2, -1))[..., None]))
