"""The lightest rolled section that passes the same checks, with the stiffeners that it needs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from optitaper.assess.candidate import Candidate
from optitaper.assess.pricing import measure
from optitaper.assess.problem import Problem
from optitaper.checks.limits import proportions
from optitaper.model.member import Members
from optitaper.model.specification import Free, SectionSpec, Stiffener, highest, lowest
from optitaper.search.continuous.polish import Found
from optitaper.search.default_limits import default_limits
from optitaper.search.frames.panels import PLATE_STEP
from optitaper.search.meshed import COARSE, Meshed
from optitaper.search.plain.searching import tidy
from optitaper.search.screening import Variant, screen, within_limits
from optitaper.search.section import SectionSearch
from optitaper.search.skipping import Gap, Ledger
from optitaper.search.space import Space
from optitaper.search.stiffeners.choosing import FEW, search_section
from optitaper.search.stiffeners.layouts import Layout, Layouts
from optitaper.search.uniform import uniform_problem

_BATCH = 32

STOCKY = 8  # width over thickness of a stiffener that no code finds too slender


def lightest_rolled(
    problem: Problem, catalogue: Sequence[SectionSpec], ledger: Ledger, below: float = math.inf
) -> Found | None:
    """The best, if its measure is under `below`. Sections without a verdict go to the ledger by name."""
    problem = uniform_problem(problem)
    problem = replace(problem, own_objective=None, limits=default_limits(problem) | dict(problem.limits))
    offered = {s.at: s for spec in reversed(problem.sections) for s in spec.stiffeners}
    stiffeners = sorted(offered.values(), key=lambda s: s.place(()))
    ranked = sorted(((_least(problem, spec), spec) for spec in catalogue), key=lambda pair: pair[0])
    best = None
    for start in range(0, len(ranked), _BATCH):
        batch = [
            (m, stiffened(problem, s, stiffeners)) for m, s in ranked[start : start + _BATCH] if m < below
        ]
        for mass, spec in _hopeful(problem, [(bare_mass(problem, s), s) for _, s in batch], ledger):
            if _least(problem, spec) >= below:
                break
            search = SectionSearch(space := Space(problem, spec))
            search_section(search, lambda one, warm, starts, _: one.run(warm, starts), [], 0)
            tidy(search, space, frozenset())
            if search.best and (figure := space.measure(search.best.candidate.members)[0]) < below:
                best, below = search.best, figure
            elif not search.best and (
                unsolved := search.space.ledger.unsolved(best.mass if best else math.inf)
            ):
                ledger.add(spec.label, mass, unsolved[0])
    return best


def _least(problem: Problem, spec: SectionSpec) -> float:
    """Its mass or price without stiffeners and optional braces."""
    structure = problem.structure.without_braces(range(len(problem.structure.braces) + 1))
    return float(measure(problem, structure, _bare(problem, spec))[0])


def bare_mass(problem: Problem, spec: SectionSpec) -> float:
    return float(_bare(problem, spec).volume()[0]) * problem.structure.material.density


def _bare(problem: Problem, spec: SectionSpec) -> Members:
    return Members.one(replace(spec, stiffeners=()), (0.0, problem.structure.length))


def stiffened(problem: Problem, spec: SectionSpec, stiffeners: Sequence[Stiffener]) -> SectionSpec:
    """The study's plates suit its own section. Here they end at the flange's edge, and may be thicker."""
    if not stiffeners:
        return spec
    size = {key: lowest(dimension.values[0]) for key, dimension in spec.dimensions.items()}
    edge = (size["flange_width"] - size["web_thickness"]) / 2
    ample, step = max(size["flange_thickness"], edge / STOCKY), PLATE_STEP[problem.units.system]

    def fitted(stiffener: Stiffener) -> Stiffener:
        given, width = stiffener.thickness, stiffener.width
        steps = range(math.floor(highest(given) / step + 1e-6) + 1, math.ceil(ample / step) + 1)
        thicker = [float(f"{n * step:.13g}") for n in steps]
        choices = given.choices if isinstance(given, Free) else (given,)
        thickness = Free(lowest(given), thicker[-1], choices and (*choices, *thicker)) if thicker else given
        return replace(
            stiffener, thickness=thickness, width=width if width and lowest(width) < edge else None
        )

    return replace(spec, stiffeners=tuple(map(fitted, stiffeners)))


def _hopeful(
    problem: Problem, batch: Sequence[tuple[float, SectionSpec]], ledger: Ledger
) -> Iterator[tuple[float, SectionSpec]]:
    """The sections that the coarse mesh does not rule out, in their order."""
    usable = []
    for mass, spec in batch:
        values = proportions(_bare(problem, spec), problem.structure.straight, problem.limits)
        if not within_limits([found / problem.limits[name] for name, found in values.items()], 1)[0]:
            continue
        refusals = (
            (c.name, reason) for c in problem.checks for reason in c.refusals(problem.structure, spec)
        )
        if refusal := next(refusals, None):
            ledger.add(spec.label, mass, Gap(refusal[0], "out_of_scope", refusal[1]))
        else:
            usable.append((mass, spec))
    for _, run in groupby(usable, key=lambda pair: _form(pair[1])):
        alike = list(run)
        each = [Layouts(problem, spec) for _, spec in alike]
        first = each[0]
        others = [
            k for k in (first.every() if len(first.groups) <= FEW else first.patterns()) if k != first.all
        ]
        rows, gaps = screen(_variants(each, [first.all]), _variants(each, others))
        for row, gap in gaps.items():
            ledger.add(alike[row][1].label, alike[row][0], gap)
        yield from (alike[row] for row in rows)


def _form(spec: SectionSpec) -> tuple[list[str], list[bool]]:
    """Sections of one form can share a batch."""
    return list(spec.dimensions), [stiffener.width is None for stiffener in spec.stiffeners]


def _variants(each: Sequence[Layouts], layouts: Sequence[Layout]) -> list[Variant]:
    """The sections in these layouts, with thick stiffeners of a few widths."""
    found: list[Variant] = []
    for layout in layouts:
        spaces = [Space(one.problem, one.section(layout)) for one in each]
        model = Meshed(spaces[0], 1.0, spaces[0].most, COARSE)
        varies = any(isinstance(s.width, Free) for s in spaces[0].spec.stiffeners)
        for share in (1.0, 0.5, 0.0) if varies else (1.0,):
            found.append((model, Members.joined([_trial(space, share).members for space in spaces])))
    return found


def _trial(space: Space, share: float) -> Candidate:
    is_width = np.array([variable.key == "width" for variable in space.variables], dtype=bool)
    return space.candidate(np.where(is_width, space.least + share * (space.most - space.least), space.most))
