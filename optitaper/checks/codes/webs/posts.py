"""Stiffeners, real or assumed, and the panels between them."""

from functools import cached_property

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.keeping import BackReference, kept
from optitaper.checks.codes.webs.plates import Web, positions
from optitaper.model.arrays import Array

AMPLE = 1e15  # the stiffness or strength of a stiffener that is assumed, in SI units
NEVER = 1e3  # the limit of a relief that cannot apply
_SNIPE = 0.02  # m: what a plate loses beside the web, to clear the weld or the fillet
_MOST_SKIPPED = 3  # weak stiffeners within a panel; with more, the web counts as unstiffened


class Posts:
    """The study's `real` pairs of stiffeners, then the supports that are assumed to have some.

    `at` and `edges` cover all. The plates and the web are those of the real ones, as (designs, 1, real).
    """

    def __init__(self, beam: Beam) -> None:
        self.beam, self.real = beam, len(beam.stiffener_edges)
        assumed = [beam.mesh.edge_at(support.at) for support in beam.assumed_stiffened]
        self.edges = np.array([*beam.stiffener_edges, *assumed], dtype=int)
        self.at = positions(beam, self.edges)
        self.thickness = beam.stiffeners.thickness[:, None]
        self.width = np.maximum(beam.stiffeners.width[:, None], 1e-6)

    @staticmethod
    @kept
    def of(analysis: Analysis) -> "Posts":
        return Posts(analysis.beam)

    @cached_property
    def web(self) -> Web:
        at = self.at[..., : self.real]
        return Web.weakest(self.beam, at, at)

    @cached_property
    def area(self) -> Array:
        return 2 * self.width * self.thickness

    @cached_property
    def inertia(self) -> Array:
        """Of both plates and the web between them, about the web's centre line."""
        return self.thickness * (2 * self.width + self.web.thickness) ** 3 / 12

    @cached_property
    def contact_area(self) -> Array:
        """On the top and on the bottom flange. A snipe takes at most half of a plate."""
        width = np.minimum(self.width, np.maximum(self.web.flange_width - self.web.thickness, 1e-6) / 2)
        return 2 * self.thickness * np.maximum(width - np.maximum(self.web.root, _SNIPE), width / 2)

    def strut(self, strip: Array) -> tuple[Array, Array]:
        """The area and the radius of gyration of the plates with this length of web."""
        area, beside = self.area + strip * self.web.thickness, np.maximum(strip - self.thickness, 0.0)
        return area, np.sqrt((self.inertia + beside * self.web.thickness**3 / 12) / area)

    def strip(self, reach: Array) -> Array:
        """The web within `reach` of each real one's centre line that is no other's, and is on the member."""
        order = np.argsort(self.edges, kind="stable")
        at = self.at[..., order]
        middles = (at[..., 1:] + at[..., :-1]) / 2
        before = at - np.concatenate([np.zeros_like(at[..., :1]), middles], axis=-1)
        after = np.concatenate([middles, np.full_like(at[..., :1], self.beam.structure.length)], axis=-1) - at
        own = np.argsort(order)[: self.real]
        return np.minimum(before[..., own], reach) + np.minimum(after[..., own], reach)

    def with_assumed(self, values: Array, assumed: float) -> Array:
        """Values for the real ones, continued for the others."""
        rest = np.full((*values.shape[:-1], len(self.edges) - self.real), assumed)
        return np.concatenate([values, rest], axis=-1)

    @cached_property
    def panels(self) -> "Panels | None":
        return Panels(self) if self.real and len(set(self.edges)) > 1 else None


class Panels:
    """The panels in which each cell may be taken to lie, on a leading axis.

    The first runs between the nearest posts. The others pass over some, which may be too weak to count.
    A panel that lacks a post at either end is not `closed`, and its other values mean nothing.
    """

    posts = BackReference[Posts]()

    def __init__(self, posts: Posts) -> None:
        self.posts, cells = posts, posts.beam.mesh.cells
        self._edges, self._posts = np.unique(posts.edges, return_index=True)
        count, after = len(self._edges), np.searchsorted(self._edges, np.arange(cells), side="right")
        skips = [(p, n - p) for n in range(min(_MOST_SKIPPED, count - 2) + 1) for p in range(n + 1)]
        ends = np.array([[after - 1 - p for p, _ in skips], [after + q for _, q in skips]])
        self.closed = ((ends[0] >= 0) & (ends[1] < count))[:, None, None, :, None]
        first = np.clip(ends[0], 0, count - 2)
        self._ends = np.stack([first, np.clip(ends[1], first + 1, count - 1)])
        self.length = np.maximum(np.diff(self.at_ends(posts.at), axis=0)[0], 1e-6)

    def at_ends(self, values: Array) -> Array:
        """A value of each post (designs, combinations, posts) at both ends of every panel."""
        return np.moveaxis(values[..., self._posts[self._ends]], (2, 3), (0, 1))[..., None]

    def beyond(self, values: Array, missing: float) -> Array:
        """As `at_ends`, for the next post outside each end."""
        padded = np.pad(values[..., self._posts], ((0, 0), (0, 0), (1, 1)), constant_values=missing)
        return np.moveaxis(padded[..., self._ends + np.array([0, 2])[:, None, None]], (2, 3), (0, 1))[
            ..., None
        ]

    def condition(self, ratio: Array, relying: bool = False) -> Array:
        """The limit of a relief that needs a closed panel, whose stiffeners have this `ratio` at most 1.

        A search that is `relying` on them bounds the nearest panel's ratio apart, and has no other panel.
        """
        if relying:
            ratio = np.concatenate([np.zeros_like(ratio[:1]), np.full_like(ratio[1:], NEVER)])
        return np.where(self.closed, ratio, NEVER)

    def greatest(self, field: Array) -> Array:
        """Of a field (designs, 1, cells, 5), in each panel."""
        bays = np.maximum.reduceat(field.max(axis=-1)[..., : self._edges[-1]], self._edges[:-1], axis=-1)
        each = [bays[..., np.minimum(self._ends[0] + n, self._ends[1] - 1)] for n in range(_MOST_SKIPPED + 1)]
        return np.moveaxis(np.max(each, axis=0), 2, 0)[..., None]

    def mean(self, field: Array) -> Array:
        mesh = self.posts.beam.mesh
        totals = mesh.on_edges(mesh.cumulative(field))[..., self.posts.edges]
        return np.maximum(np.diff(self.at_ends(totals), axis=0)[0] / self.length, -self.greatest(-field))

    def on_posts(self, asked: Array) -> Array:
        """The most that the nearest panels ask of each real post, from (2, panels, ..., cells, points)."""
        asked = np.where(self.closed[0], asked[:, 0], 0.0).max(axis=-1)
        bays = np.maximum.reduceat(asked[..., : self._edges[-1]], self._edges[:-1], axis=-1)
        none = np.zeros_like(bays[0, ..., :1])
        most = np.maximum(np.concatenate([bays[0], none], axis=-1), np.concatenate([none, bays[1]], axis=-1))
        return most[..., np.searchsorted(self._edges, self.posts.edges[: self.posts.real])]
