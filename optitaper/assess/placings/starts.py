"""The placings with which a scan starts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, pairwise, product

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.model.arrays import Array
from optitaper.model.member import Members
from optitaper.model.placing import Placing, Spans, Stand
from optitaper.model.roaming import BESIDE, WheelGroup, each_placed, freedoms, placed
from optitaper.model.structure import Combination, Structure

_PER_SPAN = 12  # the least number of steps in which a group crosses a span of average length
_FEW_SPANS = 4  # up to which every pattern is tried
_UNFELT = 1e-7  # an influence below this share of the greatest is taken for none
_BATCH = 64


def spacing(structure: Structure, group: WheelGroup) -> float:
    """The longest step between two stands."""
    start, end = group.travel.start, group.travel.end
    crossed = sum(a < end and start < b for a, b in structure.spans())
    return (end - start) / (_PER_SPAN * crossed)


def stands(
    structure: Structure, member: Members, group: WheelGroup, *, webs: bool, fine: int = 1
) -> list[Stand]:
    """Off the member; each wheel at every place where a response can peak or jump; even steps between."""
    travel, step = group.travel, spacing(structure, group) / fine
    marks = [x for x in _marks(structure, member, group, webs) if travel.start <= x <= travel.end]
    marks += [travel.start - BESIDE * structure.length, travel.end + BESIDE * structure.length]
    found = [Stand(travel)]
    for turned in group.directions:
        firsts = sorted({round(first, 11) for x in marks for first in group.firsts(x, turned)})
        for a, b in pairwise(firsts):
            is_on = group.stand((a + b) / 2, turned).wheels
            count = max(math.ceil((b - a) / step - 1e-2), 1) if is_on else 1
            found += [group.stand(a + (b - a) * n / count, turned) for n in range(count + 1)]
    return list({(s.reversed, s.wheels, s.first and round(s.first, 9)): s for s in found}.values())


def _marks(structure: Structure, member: Members, group: WheelGroup, webs: bool) -> Iterator[float]:
    gap, stations = BESIDE * structure.length, member.stations[0].tolist()
    yield from (group.travel.start, group.travel.end, *stations)
    yield from ((a + b) / 2 for a, b in structure.spans())
    yield from (s.at + side * gap for s in structure.supports for side in (-1, 0, 1))
    yield from (brace.start for brace in structure.braces if not brace.continuous)
    yield from (q.start for q in structure.loads if not q.distributed and not q.wheel)
    # The shear at a cut jumps as a wheel passes.
    yield from (x + side * gap for x in structure.cuts for side in (-1, 0, 1))
    if not webs or all(q.level in ("centroid", "shear_centre") for _, q in group.loads):
        return
    # A wheel bears on the bare web in full once it is a flange's thickness clear of a stiffener.
    flange = max((v.max() for k, v in member.dimensions.items() if "flange_thickness" in k), default=0.0)
    plates = member.stiffeners()
    posts = dict.fromkeys((s.at for s in structure.supports), 0.0)
    posts |= dict(zip(plates.at[0].tolist(), plates.thickness[0].tolist(), strict=True))
    for (x, thickness), bearing in product(posts.items(), {q.bearing for _, q in group.loads}):
        yield from (x + side * (float(flange) + (thickness + bearing) / 2) for side in (-1, 1))


def starts(structure: Structure, member: Members, combination: Combination, *, webs: bool) -> list[Placing]:
    groups, cases = freedoms(structure, combination)
    if len(groups) == 1 and not cases:
        return [Placing((stand,)) for stand in stands(structure, member, groups[0], webs=webs)]
    if not groups and sum(len(case.numbers) for case in cases) <= _FEW_SPANS:
        return [Placing((), patterns) for patterns in product(*map(_every_pattern, cases))]
    choices = [stands(structure, member, group, webs=webs) for group in groups]
    return _by_influence(structure, member, combination, choices, cases)


def _every_pattern(case: Spans) -> list[Spans]:
    picks = product((True, False), repeat=len(case.numbers))
    return [Spans(case.case, tuple(compress(case.numbers, pick))) for pick in picks]


def _by_influence(
    structure: Structure,
    member: Members,
    combination: Combination,
    choices: Sequence[Sequence[Stand]],
    cases: Sequence[Spans],
) -> list[Placing]:
    """For each first-order response at each of many sections, the placings that make it greatest and least.

    Such responses add up, so each group takes its own worst stand, and each span is loaded if it adds.
    """
    alone = [Placing((stand,)) for each in choices for stand in each]
    alone += [Placing((), (Spans(case.case, (n,)),)) for case in cases for n in case.numbers]
    effects = _influences(structure, member, combination, alone)
    effects = np.concatenate([effects, -effects], axis=1)
    sizes = [*map(len, choices), *(len(case.numbers) for case in cases)]
    blocks = np.split(effects, np.cumsum(sizes)[:-1])
    # Of stands that are equally bad the first is taken, whatever their last bits.
    picks = [(b >= b.max(axis=0) - _UNFELT).argmax(axis=0)[None] for b in blocks[: len(choices)]]
    picks += [block > _UNFELT for block in blocks[len(choices) :]]
    found = [Placing(tuple(each[0] for each in choices), tuple(cases))]
    for column in np.unique(np.concatenate(picks), axis=1).T.tolist():
        flags = iter(column[len(choices) :])
        patterns = tuple(Spans(c.case, tuple(n for n in c.numbers if next(flags))) for c in cases)
        found.append(Placing(tuple(each[n] for each, n in zip(choices, column, strict=False)), patterns))
    nothing = Placing(found[0].stands, tuple(Spans(case.case, ()) for case in cases))
    return list(dict.fromkeys([*found, nothing]))


def _influences(
    structure: Structure, member: Members, combination: Combination, alone: Sequence[Placing]
) -> Array:
    """What each placing adds to each response, as (placings, responses), over the greatest of its kind."""
    spans = [np.linspace(a, b, _PER_SPAN + 1) for a, b in structure.spans()]
    gap = BESIDE * structure.length / 3
    places = np.concatenate([np.clip(x, x[0] + gap, x[-1] - gap) for x in spans])
    kinds: list[list[Array]] = []
    for first in range(0, len(alone), _BATCH):
        setting = placed(structure, each_placed(combination, alone[first : first + _BATCH]))
        setting = replace(setting, loads=tuple(q for q in setting.loads if q.part))
        beam = Beam(setting, member, build_mesh(setting, member, 1, braced=False))
        analysis = Analysis(beam, setting.combinations)
        forces, (top, bottom) = analysis.forces.at(1.0, 1.0), analysis.stresses.at(1.0, 1.0)
        shape, x = (*analysis.shape, beam.mesh.cells, 5), beam.mesh.x.ravel()
        fields = (forces.shear, forces.moment, top, bottom, analysis.deflections.at(1.0, 1.0))
        rows = (np.broadcast_to(field, shape).reshape(shape[1], -1) for field in fields)
        kinds.append([np.array([np.interp(places, x, row) for row in field]) for field in rows])
        kinds[-1].append(forces.reactions[0])
    whole = [np.concatenate(batches) for batches in zip(*kinds, strict=True)]
    return np.concatenate([kind / (np.abs(kind).max() or 1.0) for kind in whole], axis=1)
