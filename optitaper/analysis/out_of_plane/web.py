"""How an I-section moves sideways when its web bends.

The web is a plate between the flanges' centroids, cubic down its depth. The chord from flange to flange
moves U − y·φ at level y, as a rigid section would, and each flange turns by αt or αb relative to it.

At a kink a flange's slope on plan jumps by its own twist, and not by the section's. The chain sees to that.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.elements import Elements, hermite
from optitaper.analysis.fe.forms import rows_of
from optitaper.analysis.keeping import kept
from optitaper.analysis.mesh.member import Mesh
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.structure import Level

TURNS = ("αt", "αb")
FIELDS = ("U", "φ", *TURNS)
# Three Gauss points down the web, as shares of its depth, and their weights.
_DEPTHS = (0.5 - np.sqrt(0.15), 0.5, 0.5 + np.sqrt(0.15))
WEIGHTS = (5 / 18, 8 / 18, 5 / 18)


def _bulge(share: Array | float) -> tuple[Array | float, Array | float]:
    """How far the web leaves its chord, per depth, when the top or the bottom flange turns by one radian."""
    return share * (1 - share) ** 2, -(share**2) * (1 - share)


def _curvatures(share: float) -> list[list[Array | float]]:
    """h·w_yy, w_xy and w_xx at one level, from αt, αb, αt′, αb′, φ′, and each flange's u″ and (h·α)″."""
    return [
        [6 * share - 4, 6 * share - 2, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, (1 - share) * (1 - 3 * share), share * (3 * share - 2), -1, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 1 - share, share, *_bulge(share)],
    ]


_DOWN_THE_WEB = np.array([_curvatures(share) for share in _DEPTHS]).swapaxes(0, 1).copy()


@dataclass(frozen=True, eq=False)
class BendingWeb:
    """Each array is (designs, 1, cells, 5), for the top and then the bottom flange."""

    levels: tuple[Array, ...]
    slopes: tuple[Array, ...]
    on_chord: bool = False  # every point follows the chord, as beside a stiffener
    kink_gain: float = 1.0  # on what a flange's own turn adds to its slope on plan at a kink

    @staticmethod
    def of(beam: Beam, kink_gain: float = 1.0) -> BendingWeb:
        assert isinstance(beam.section, ISection)
        levels = beam.section.flange_levels
        return BendingWeb(levels, tuple(map(beam.slope, levels)), kink_gain=kink_gain)

    @property
    def depth(self) -> Array:
        return self.levels[1] - self.levels[0]

    def of_designs(self, rows: slice) -> BendingWeb:
        levels, slopes = (tuple(rows_of(v, rows) for v in each) for each in (self.levels, self.slopes))
        return BendingWeb(levels, slopes, self.on_chord, self.kink_gain)

    def elements(self, mesh: Mesh) -> Elements:
        return Elements(mesh, _shapes(mesh), self)

    def overhangs(self, y: Array) -> tuple[Array, Array]:
        """How far a level lies above the top flange's centroid (negative), or below the bottom one's."""
        return np.minimum(y - self.levels[0], 0.0), np.maximum(y - self.levels[1], 0.0)

    def offsets(self, y: Array) -> tuple[Array, Array]:
        """How far a point at level y leaves the chord, per αt and per αb."""
        if self.on_chord:
            return 0 * self.depth, 0 * self.depth
        (top, bottom), (above, below) = _bulge(self.share(y).clip(0, 1)), self.overhangs(y)
        return self.depth * top + above, self.depth * bottom + below

    def share(self, y: Array) -> Array:
        """0 at the top flange's centroid, and 1 at the bottom one's."""
        return (y - self.levels[0]) / self.depth

    def __call__(self, fields: Mapping[str, Array]) -> dict[str, Array]:
        """The chord's fields, each flange's bending and twisting, and the web's curvatures at _DEPTHS."""
        levels, slopes = ([v[:, :, None] for v in each] for each in (self.levels, self.slopes))
        depth, taper = levels[1] - levels[0], slopes[1] - slopes[0]
        line, twist, *turns = ([fields[name + "'" * order] for order in range(3)] for name in FIELDS)
        rate = twist[1]
        bending = [line[2] - y * twist[2] - 2 * s * twist[1] for y, s in zip(levels, slopes, strict=True)]
        found = {name: fields[name] for name in ("U", "U'", "φ", "φ'")}
        for name, turn, bent, slope in zip("tb", turns, bending, slopes, strict=True):
            found[f"α{name}"], found[f"bending {name}"] = turn[0], bent
            found[f"twisting {name}"] = (1 + slope**2) * (turn[1] - rate) - slope * bent
        waves = [depth * turn[2] + 2 * taper * turn[1] for turn in turns]
        sources = np.broadcast_arrays(*(turn[n] for n in (0, 1) for turn in turns), rate, *bending, *waves)
        down, mixed, along = np.tensordot(_DOWN_THE_WEB, np.array(sources), 1)
        slope = slopes[0] + np.multiply.outer(_DEPTHS, taper)
        down /= depth
        along -= slope * (2 * mixed - (leaning := slope * down))
        mixed -= leaning
        for n in range(len(_DEPTHS)):
            found[f"wyy {n}"], found[f"wxy {n}"], found[f"wxx {n}"] = down[n], mixed[n], along[n]
        return found


def flange_of(level: Level) -> str:
    """The flange that a twist restraint holds, unless it is a rigid one at a point."""
    return "αb" if level == "bottom" else "αt"


@kept
def _shapes(mesh: Mesh) -> dict[str, Array]:
    """A node has each of FIELDS and its slope, in that order."""
    return {
        name + "'" * order: shape
        for n, name in enumerate(FIELDS)
        for order, shape in enumerate(hermite(mesh, [2 * n, 2 * n + 1, 2 * n + 8, 2 * n + 9], 16))
    }
