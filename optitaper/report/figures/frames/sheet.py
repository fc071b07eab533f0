"""A frame on paper. A place on the paper is a complex number, in inches right and down from the top left."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from optitaper.model.arrays import Array
from optitaper.report.figures import style
from optitaper.report.figures.style import FAINT, LINE, MUTED, WIDTH
from optitaper.report.frames.shape import Shape

Key = Sequence[tuple[Artist, str]]

_GAP = complex(np.nan, np.nan)
_TITLE, _LETTERS = 0.22, 0.12  # inches: above each sheet, and the height of a label
_NUDGES = (0, 0.13, 0.13j, -0.13j, 0.13 + 0.13j, 0.13 - 0.13j, 0.26, 0.26j, -0.26j)


@dataclass
class Canvas:
    axes: Axes
    shape: Shape
    origin: complex  # the place of the frame's own origin
    scale: float  # inches for a metre
    sides: tuple[float, float] = (0.0, WIDTH)
    taken: list[tuple[complex, complex]] = field(default_factory=list)  # each label's centre and half size
    written: list[tuple[complex, str]] = field(default_factory=list)

    def at(self, points: Array | complex) -> Array:
        return self.origin + self.scale * np.conj(points)

    def lines(self, lines: Sequence[Any], **look: Any) -> Artist:
        """Several lines through places on the paper, as one."""
        places = np.array([place for line in lines for place in (*line, _GAP)], dtype=complex)
        return self.axes.plot(places.real, places.imag, **look)[0]

    def marks(self, places: Any, marker: Any, **look: Any) -> Artist:
        return self.axes.plot(np.real(places), np.imag(places), ls="", marker=marker, **look)[0]

    def fill(self, places: Array, **look: Any) -> Artist:
        """Matplotlib thins the points of a line but not of a filled shape, so that is done here."""
        corners = 200 * np.column_stack([places.real, places.imag])
        thinned = np.asarray(Path(corners).cleaned(simplify=True).vertices)[:-1] / 200
        return self.axes.fill(*thinned.T, **look)[0]

    def ghost(self) -> None:
        """The steel in grey, behind a diagram."""
        for outline in self.shape.outlines:
            self.fill(self.at(outline), fc=FAINT, ec=FAINT, lw=0.3, zorder=1)
        self.lines([self.at(m.face("centroid")) for m in self.shape.members], color=MUTED, lw=0.5, zorder=2.1)

    def label(self, place: complex, away: complex, text: str, **look: Any) -> bool:
        """Write beside a place, on the side `away`, clear of other labels. False if there is no room."""
        if any(text == other and abs(place - at) < 0.15 for at, other in self.written):
            return True
        half, away = complex(style.text_width(text) * 0.46, _LETTERS / 2), away / abs(away)
        reach = abs(away.real) * half.real + abs(away.imag) * half.imag + 0.05
        for nudge in _NUDGES:
            centre = place + away * (reach + nudge)
            centre = complex(
                min(max(centre.real, self.sides[0] + half.real), self.sides[1] - half.real), centre.imag
            )
            if not any(_overlap(centre - other, half + size) for other, size in self.taken):
                self.taken.append((centre, half))
                self.written.append((place, text))
                look["bbox"] = {"fc": "white", "ec": "none", "pad": 0.2, "alpha": 0.7}
                self.axes.text(
                    centre.real, centre.imag, text, ha="center", va="center_baseline", zorder=7, **look
                )
                return True
        return False


def _overlap(apart: complex, reach: complex) -> bool:
    return abs(apart.real) < reach.real + 0.03 and abs(apart.imag) < reach.imag


def bounds(shape: Shape) -> tuple[complex, complex]:
    """The top left corner of all the steel, and its width and height."""
    points = np.concatenate([*shape.outlines, list(shape.joints.values())])
    return complex(points.real.min(), points.imag.max()), complex(np.ptp(points.real), np.ptp(points.imag))


def sheets(
    shape: Shape,
    titles: Sequence[str],
    margins: tuple[float, float, float],
    key: Key = (),
    columns: int = 1,
    tallest: float = 1.7,
) -> tuple[Figure, list[Canvas]]:
    """A sheet for each title, with a legend below. `margins` are beside, above and below the steel."""
    (corner, size), (beside, above, below) = bounds(shape), margins
    columns = min(columns, len(titles))
    width, heading = WIDTH / columns, _TITLE * any(titles)
    scale = min((width - 2 * beside) / size.real, tallest / size.imag)
    height = heading + above + scale * size.imag + below
    foot = height * -(-len(titles) // columns)
    figure = style.page(foot + (style.key_height([label for _, label in key]) if key else 0))
    axes, made = style.paper(figure), []
    style.key(figure, foot + LINE / 3, key)
    for number, title in enumerate(titles):
        row, column = divmod(number, columns)
        left, top = column * width, row * height
        if title:
            axes.text(left + 0.05, top + 0.15, style.short(title, width * 0.95), weight="bold")
        place = complex(left + (width - scale * size.real) / 2, top + heading + above)
        made.append(Canvas(axes, shape, place - scale * corner.conjugate(), scale, (left, left + width)))
    return figure, made
