"""The tables that the kernels read and write.

The member is a linkage of joints and rigid bars. Each cell of the mesh gives six joints: its first edge,
which may be held, and its five points, each as flexible as the length that it stands for. A bar runs from
each joint to the next. Forces are divided by the yield strength, and deformations by the yield strain.

A table is a structured array, since a field of a record compiles much faster than an element of a matrix.
"""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, NamedTuple, Protocol, TypeVar, get_args, get_type_hints

import numpy as np

from optitaper.model.arrays import Array

_Row = TypeVar("_Row", covariant=True)


class Tabled(Protocol[_Row]):
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Row]: ...
    def __getitem__(self, index: int, /) -> _Row: ...


class Fields:
    """The fields of a table's rows. One that holds several values is annotated with their type and number."""

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        kinds = get_type_hints(cls, include_extras=True).items()
        fields = [(name, get_args(kind)[1:] or kind) for name, kind in kinds if name != "dtype"]
        # An `np.record` has its fields as attributes even when nothing is compiled, as in a debugger.
        cls.dtype = np.dtype((np.record, np.dtype(fields, align=True)))


class Joint(Fields):
    weight: float  # the length that it stands for
    top: float  # levels are below the centroid
    bottom: float
    area: float
    inertia: float
    hardening: float
    holds: Annotated[Array, float, 3]  # flexibility along, across and in rotation; infinite where free
    # The rest belong to the bar that follows.
    length: float
    drop: float  # of the centroid
    bow: float  # a slope
    bay: int  # its number between axial holds, or -1
    slip: float  # it slopes by its shear strain, which is this times the couple on it
    fan: float  # in a taper, that strain times this also turns its end,
    lean: float  # and times this shortens it


class SectionPiece(Fields):
    """A block or a disc of a joint's section."""

    upper: float
    lower: float
    width: float  # of a disc: 1, or -1 for a hole
    centre: float
    radius: float  # a block has none


class BarLoad(Fields):
    """First-order forces at a joint and in its bar, and what gives under them."""

    axial: float
    moment: float
    bar_axial: float
    bar_strain: float  # in shear
    gives: Annotated[Array, float, 3]  # how far each hold does


class JointState(Fields):
    strain: float
    curvature: float
    slope: float
    axial: float
    moment: float
    unknown: float  # the load factor in the first row, then the tension added to each bay
    pulls: Annotated[Array, float, 4]  # added to the first-order state: three reactions, and the bar's couple


States = Tabled[JointState]


class Linkage(NamedTuple):
    """One member under one loading. Each table has a row for each joint."""

    joints: Tabled[Joint]
    parts: Tabled[Tabled[SectionPiece]]
    staying: Tabled[BarLoad]
    growing: Tabled[BarLoad]
    yield_strain: float
    taut: bool  # whether tension stiffens the member
    stretches: bool  # whether deflection also changes its length, and so the force between axial holds


class Linkages(NamedTuple):
    """The same for a batch, whose tables have one more leading axis."""

    joints: Array
    parts: Array
    staying: Array
    growing: Array
    yield_strain: float
    taut: bool
    stretches: bool
