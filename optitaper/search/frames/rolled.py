"""The lightest haunched frame of rolled sections that passes the same checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optitaper.assess.built import without_braces
from optitaper.assess.either import verified
from optitaper.assess.frame_problem import FrameCandidate, FrameProblem
from optitaper.assess.pricing import measure, rolled_measure, with_rolled_steel
from optitaper.checks.limits import proportions
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.specification import SectionSpec
from optitaper.results.frame import FrameDesign
from optitaper.search.continuous.polish import Found, examine
from optitaper.search.default_limits import default_limits
from optitaper.search.frames.haunches import RolledFrames
from optitaper.search.frames.layouts import FrameLayouts
from optitaper.search.frames.sieve import Sieve, properties, shortlist
from optitaper.search.frames.space import FrameSpace
from optitaper.search.frames.trial import RolledTrial
from optitaper.search.plain.searching import tidy
from optitaper.search.screening import BENEFIT_OF_DOUBT, within_limits
from optitaper.search.section import Progress, SectionSearch
from optitaper.search.skipping import Gap, Ledger
from optitaper.search.stiffeners.choosing import search_section

MOST_TRIED = 1500  # frames: a count, not a time, so that the same study gives the same design
_ROUGH = 0.03  # by which the rough mass may overstate one frame's more than another's


class RolledSearch:
    """It tries frames from the lightest up, each first by the cheapest test that may rule it out."""

    def __init__(
        self,
        problem: FrameProblem,
        catalogue: Sequence[SectionSpec],
        ledger: Ledger,
        progress: Progress | None,
    ) -> None:
        self.frames = RolledFrames(replace(problem, limits=default_limits(problem) | dict(problem.limits)))
        self.problem, self.catalogue, self.ledger = self.frames.problem, catalogue, ledger
        self._progress, self._groups = progress, range(len(self.frames.groups))
        self._masses = np.array([[self.frames.rough_mass(g, s) for s in catalogue] for g in self._groups])
        self._best: tuple[Found, Array, list[float]] | None = None  # with its sections and middle flanges
        self._mass, self._measure, self._is_whole = math.inf, math.inf, True
        self._tried: set[bytes] = set()
        self._governing: set[int] = set()

    def run(self) -> FrameDesign | None:
        usable, sizes = (
            np.array(list(self._usable()), dtype=int),
            np.array([*map(properties, self.catalogue)]),
        )
        while len(usable):
            before = self._best
            near = [int(before[1][g]) if before else None for g in self._groups]
            offered = [shortlist(usable, self._masses[g], sizes, len(near), near[g]) for g in self._groups]
            self._sift(Sieve(offered, self._masses, sizes))
            if len(offered[0]) == len(usable):
                break
            self._is_whole = False
            if self._best is before:
                break
        if self._best is None:
            return None
        found, _, flanges = self._best
        design = verified(found.space.problem, found.candidate, found.settled)
        assert isinstance(design, FrameDesign)
        members = (replace(m, mass=m.mass + more) for m, more in zip(design.members, flanges, strict=True))
        prices = with_rolled_steel(self.problem, design.prices, sum(flanges))
        return replace(design, mass=self._mass, members=tuple(members), prices=prices)

    def notes(self) -> Iterator[str]:
        chosen = [self.catalogue[n] for n in self._best[1]] if self._best else []
        haunches = [x for n, g in enumerate(self.frames.group_of) for x in self.frames.haunches[n] if x]
        if haunches and any(spec.shape == "I" for spec in chosen):
            lengths = " and ".join(dict.fromkeys(self.problem.units.show(x, "length", 3) for x in haunches))
            yield (
                f"The rolled frame has eaves haunches {lengths} long, cut from the rafter's section and "
                "stiffened at the tip. Each is checked by the rules for rolled sections, as a taper from "
                "nearly twice the depth. The middle flange is weighed, and left out of its strength."
            )
        if not self._is_whole:
            yield "The catalogue gives too many rolled frames to try them all, so a lighter one may exist."
        deepest = max(self.catalogue, key=lambda spec: float(Members.one(spec, (0, 1)).ends().depth.max()))
        if len(self.catalogue) > 1 and deepest in chosen:
            yield (
                f"The catalogue ran out of depth at {deepest.label}, so a deeper rolled section may do "
                "better; add any that can be had to compare.catalogue."
            )

    def _usable(self) -> Iterator[int]:
        limits, structure = self.problem.limits, self.problem.structure.members[0].structure
        for number, spec in enumerate(self.catalogue):
            values = proportions(Members.one(spec, (0.0, 1.0)), "centre", limits)
            if not within_limits([found / limits[name] for name, found in values.items()], 1)[0]:
                continue
            refusals = (
                (c.name, reason) for c in self.problem.checks for reason in c.refusals(structure, spec)
            )
            if refusal := next(refusals, None):
                gap = Gap(refusal[0], "out_of_scope", refusal[1])
                self.ledger.add(spec.label, float(self._masses[:, number].sum()), gap)
            else:
                yield number

    def _sift(self, sieve: Sieve) -> None:
        while len(sieve.left):
            frame = sieve.take()
            if self._best:
                found, chosen, _ = self._best
                assert isinstance(found.candidate, FrameCandidate)
                plates = sum(float(part.members.stiffeners().volume.sum()) for part in found.candidate.parts)
                heaviest = (
                    sieve.mass(chosen) * (1 + _ROUGH) + plates * self.problem.structure.material.density
                )
                if sieve.mass(frame) > heaviest:
                    return
            if len(self._tried) >= MOST_TRIED:
                self._is_whole = False
                return
            if frame.tobytes() not in self._tried:
                self._tried.add(frame.tobytes())
                self._try(frame, sieve)

    def _try(self, frame: Array, sieve: Sieve) -> None:
        sections = [self.catalogue[n] for n in frame]
        space, label = FrameSpace(self.frames.of(sections)), " with ".join(spec.label for spec in sections)
        if self._progress:
            self._progress(f"rolled frame: {len(self._tried)} tried")
        bare = FrameLayouts(space).space(frozenset())
        steelwork = bare.members(bare.least[None])
        flanges = self.frames.middle_flanges(sections, steelwork)
        mass = float(steelwork.volume()[0]) * steelwork.frame.material.density + sum(flanges)
        more, frame_of = rolled_measure(self.problem, sum(flanges)), steelwork.frame
        unbraced = without_braces(frame_of, [range(len(m.structure.braces) + 1) for m in frame_of.members])
        if measure(self.problem, unbraced, replace(steelwork, frame=unbraced))[0] + more >= self._measure:
            return
        trial = RolledTrial(space, self.frames.group_of, frame, sieve)
        if not trial.may_pass(self._governing):
            if trial.gap:
                self.ledger.add(label, mass, trial.gap)
            return
        # The coarse mesh lets a near miss through. Without this, every choice of its plates would be checked.
        if trial.worst > 1 - BENEFIT_OF_DOUBT and not examine(space, space.most, 1.0).passes:
            if unsolved := space.ledger.unsolved(math.inf):
                self.ledger.add(label, mass, unsolved[0])
            return
        search = SectionSearch(bare)
        if bare.variables and bare.is_small():
            search.enumerate(bare.least)
        else:
            search.run(starts=0)
        if search.best is None and bare.places() != space.places():
            search = SectionSearch(space)
            search_section(search, lambda one, warm, starts, _: one.run(warm, starts), [], 0)
        tidy(search, space, frozenset())
        if search.best and math.exp(search.best.cost) + more < self._measure:
            self._measure = math.exp(search.best.cost) + more
            self._best, self._mass = (search.best, frame, flanges), search.best.mass + sum(flanges)
        elif not search.best and (unsolved := search.space.ledger.unsolved(self._mass)):
            self.ledger.add(label, mass, unsolved[0])
