"""A member's model out of plane, under one set of assumptions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from optitaper.analysis.beam import Beam
from optitaper.analysis.fe.assembly import Assembly
from optitaper.analysis.fe.forms import Form
from optitaper.analysis.out_of_plane import distortion_chain, lateral_chain
from optitaper.analysis.out_of_plane.bracing import Bracing
from optitaper.analysis.out_of_plane.distortion import KINK_GAIN, distortional_load, distortional_stiffness
from optitaper.analysis.out_of_plane.hinges import with_hinges
from optitaper.analysis.out_of_plane.holds import Holds
from optitaper.analysis.out_of_plane.lateral import lateral_load, lateral_stiffness
from optitaper.analysis.out_of_plane.restraints import restraints
from optitaper.analysis.out_of_plane.springs import stiffened, with_share
from optitaper.analysis.out_of_plane.web import BendingWeb
from optitaper.analysis.statics.forces import Forces
from optitaper.analysis.statics.loading import Action
from optitaper.model.arrays import Array
from optitaper.model.sections import ISection
from optitaper.model.structure import Level


@dataclass(frozen=True)
class Assumptions:
    """As they stand, these are Trahair's: rigid sections of thin plates, continuous past every brace."""

    distortion: bool = False  # the web of an I-section bends
    hinges: bool = False  # K = 1 between rigid restraints
    springs: float = 1.0  # the share of a spring brace's stiffness that counts
    reduced: bool = False  # a distorting section is softened, as plates near to local buckling are


def models(beam: Beam, assumptions: Assumptions) -> list[Model]:
    """The lowest load of these counts. With K = 1, no restraint that gives does better than a rigid one.

    A spring gives, and so does a brace on a web that bends. Neither lets a flange kink.
    """
    structure = with_share(beam.structure, assumptions.springs)
    found = [Model(beam if structure is beam.structure else beam.within(structure), assumptions)]
    if assumptions.hinges:
        rigid = [structure] * found[0].holds.has_soft_web + stiffened(structure)
        found += [Model(beam.within(each), assumptions, on_chord=True) for each in rigid]
    return found


class Model:
    """With `on_chord`, lateral restraints hold the section as a whole even where its web bends."""

    def __init__(self, beam: Beam, assumptions: Assumptions, *, on_chord: bool = False) -> None:
        self.beam, self._assumptions, self._bracing = beam, assumptions, Bracing(beam)
        gain = KINK_GAIN if assumptions.reduced else 1.0
        self._web = (
            BendingWeb.of(beam, gain)
            if assumptions.distortion and isinstance(beam.section, ISection)
            else None
        )
        self._held_web = self._web and replace(self._web, on_chord=on_chord)

    @cached_property
    def holds(self) -> Holds:
        web = self._held_web
        return Holds(self.beam, self._bracing, distorts=web is not None, on_chord=web is None or web.on_chord)

    @cached_property
    def chain(self) -> Assembly:
        beam, bracing = self.beam, self._bracing
        if self._held_web is None:
            chain, slots = lateral_chain.lateral_chain(beam, bracing), lateral_chain.SLOTS[beam.section.warps]
        else:
            chain, slots = (
                distortion_chain.distortion_chain(beam, self._held_web, bracing),
                distortion_chain.SLOTS,
            )
        if not self._assumptions.hinges:
            return chain
        return with_hinges(chain, slots, beam, self.holds)

    def stiffness(self, moduli: Array | float = 1.0, torsion: Array | float = 1.0) -> Form:
        """With the restraints. For rigid sections, `moduli` scales E and G, and `torsion` J."""
        if self._web is not None:
            return self._distorting
        return lateral_stiffness(self.beam, moduli, torsion) + self._restraints

    def load(self, forces: Forces, loads: Mapping[Level, Action]) -> Form:
        """`loads` are the transverse ones with the reactions, by the level at which they act."""
        if self._web is None:
            return lateral_load(self.beam, forces, loads)
        return distortional_load(self.beam, self._web, forces, loads, reduced=self._assumptions.reduced)

    @cached_property
    def _restraints(self) -> Form:
        return restraints(self.beam, self._bracing, self._held_web)

    @cached_property
    def _distorting(self) -> Form:
        assert self._web is not None
        return (
            distortional_stiffness(self.beam, self._web, reduced=self._assumptions.reduced) + self._restraints
        )
