"""The diagrams of one design, all on one mesh."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.frames.analysis import FrameAnalysis
from optitaper.analysis.statics.stresses import StressField
from optitaper.assess.candidate import Candidate
from optitaper.assess.details import REACTION_SIGNS
from optitaper.assess.placings.along import Sweeps
from optitaper.assess.placings.envelopes import at_worst
from optitaper.assess.problem import Problem
from optitaper.assess.profile import stress_profile
from optitaper.assess.refinement import Analyses, analyses_at
from optitaper.checks.codes.base import DesignCode
from optitaper.checks.elastic.in_plane_buckling import InPlaneBuckling
from optitaper.checks.elastic.lateral_buckling import face_displacements
from optitaper.checks.protocol import Check
from optitaper.model.arrays import Array
from optitaper.model.roaming import placed
from optitaper.model.structure import Combination
from optitaper.results.design import CheckResult, Design
from optitaper.results.diagrams import RESPONSE_KINDS, Diagrams, Envelope, Mode, Reaction, Response
from optitaper.results.stress import StressProfile

_DENSITY = 8
_SHARES = np.linspace(0, 1, 21)  # of each layer of a section, in the search for the critical ones


def diagrams_of(problem: Problem, design: Design) -> Diagrams:
    structure, candidate = problem.structure, Candidate.of(design)
    member, sweeps = candidate.members, None
    if structure.roams:
        sweeps = Sweeps(structure, member, design, any(check.out_of_plane for check in problem.checks))
        analyses = Analyses(sweeps.beam(design.checks))
    else:
        analyses = analyses_at(structure, member, problem.checks, _DENSITY)
    whole = Analysis(analyses.beam, analyses.beam.structure.combinations)
    used: dict[str, Analysis] = {}
    utilisation: dict[tuple[str, str], Array] = {}
    modes: list[Mode] = []
    for check in problem.checks:
        results = [result for result in design.checks if result.check == check.name]
        analysis = used[check.name] = (Analyses(sweeps.beam(results)) if sweeps else analyses).of(check)
        if (along := check.utilisation_along(analysis)) is not None:
            rows = zip(results, rows_of(analysis, along), strict=True)
            # A check that could not answer has no curve: one below 1 would look like a pass.
            utilisation |= {
                (r.check, r.combination): _greatest_use(sweeps, check, r)
                if sweeps and r.combination in sweeps.of
                else row
                for r, row in rows
                if r.status not in ("not_converged", "out_of_scope")
            }
        modes += _own_modes(check, analysis, results)
    if code := next((check for check in problem.checks if isinstance(check, DesignCode)), None):
        modes += _elastic_modes(code, used[code.name], {mode.check for mode in modes})
    ultimate = structure.combinations_for("ultimate") or structure.combinations
    strength = Analysis(analyses.beam, ultimate)
    if sweeps:
        setting = placed(structure, at_worst(structure, member, ultimate, _greatest_stresses))
        strength = Analysis(analyses_at(setting, member, problem.checks, _DENSITY).beam, setting.combinations)
    stress, shear = _critical_profiles(problem, candidate, strength)
    position, responses = whole.mesh.x.ravel(), dict(_responses(whole))
    envelopes = {name: _envelope(sweeps, name) for name in sweeps.of} if sweeps else {}
    return Diagrams(position, responses, utilisation, tuple(modes), stress, shear, problem.units, envelopes)


def _greatest_use(sweeps: Sweeps, check: Check, result: CheckResult) -> Array:
    def along(analysis: Analysis) -> Array:
        return rows_of(analysis, np.asarray(check.utilisation_along(analysis)))[None]

    return sweeps.bounds(result.combination, along)[1][0]


def _envelope(sweeps: Sweeps, name: str) -> Envelope:
    least, greatest = (
        dict(zip(RESPONSE_KINDS, rows, strict=True)) for rows in sweeps.bounds(name, fields_of)
    )
    return Envelope(Response(**least, reactions=()), Response(**greatest, reactions=()))


def rows_of(analysis: Analysis | FrameAnalysis, values: Array) -> Array:
    """A field of a batch of one, as (combinations, points)."""
    full = np.broadcast_to(values, (*analysis.shape, analysis.body.mesh.cells, 5))
    return full.reshape(analysis.shape[1], -1) + 0.0


def fields_of(analysis: Analysis) -> Array:
    """Those of a Response, as (fields, combinations, points)."""
    forces, (amplified, stable) = analysis.forces.at(1.0, 1.0), analysis.second_order(1.0, 1.0)
    second_order = np.where(stable[..., None, None], amplified.moment, np.nan)
    field = StressField.of(analysis.beam, _SHARES)
    shears = (np.abs(s).max(axis=(-2, -1)) for s in (field.shear(forces), field.conventional_shear(forces)))
    fields = (forces.axial, forces.shear, forces.moment, second_order, analysis.deflections.at(1.0, 1.0))
    return np.array([rows_of(analysis, values) for values in (*fields, *shears)])


def _responses(analysis: Analysis) -> Iterator[tuple[str, Response]]:
    rows, forces = fields_of(analysis), analysis.forces.at(1.0, 1.0)
    for n, combination in enumerate(analysis.combinations):
        reactions = tuple(
            Reaction(hold.at, hold.motion, REACTION_SIGNS[hold.motion] * float(value) + 0.0)
            for hold, value in zip(analysis.statics.holds, forces.reactions[0, n], strict=True)
        )
        yield (
            combination.name,
            Response(**{k: v[n] for k, v in zip(RESPONSE_KINDS, rows, strict=True)}, reactions=reactions),
        )


def _own_modes(check: Check, analysis: Analysis, results: list[CheckResult]) -> list[Mode]:
    factors = [(r.modes or (r.load_factor or 0.0,)) if r.status == "solved" else () for r in results]
    fields = check.mode(analysis) if any(factors) else None
    return [] if fields is None else list(modes_of(check.name, analysis, fields, factors))


def _elastic_modes(code: DesignCode, analysis: Analysis, shown: set[str]) -> Iterator[Mode]:
    """The elastic modes on which a design code's check rests: in plane, unless another check shows them."""
    if InPlaneBuckling.name not in shown:
        modes = analysis.in_plane_modes(code.factor)
        fields = {"deflection": modes.fields["w"]}
        yield from modes_of("elastic in-plane buckling", analysis, fields, modes.factors[0].tolist())
    modes = analysis.lateral_modes(code.factor, assuming=code.assumptions)
    fields = face_displacements(analysis, modes)
    yield from modes_of("elastic lateral buckling", analysis, fields, modes.factors[0].tolist())


def modes_of(
    name: str,
    analysis: Analysis | FrameAnalysis,
    fields: dict[str, Array],
    factors: Sequence[Sequence[float]],
) -> Iterator[Mode]:
    """`factors` holds the load factors of each combination's modes."""
    for number in range(next(iter(fields.values())).shape[2]):
        shapes = {key: rows_of(analysis, values[:, :, number]) for key, values in fields.items()}
        for row, (combination, found) in enumerate(zip(analysis.combinations, factors, strict=True)):
            moves = np.concatenate([values[row] for key, values in shapes.items() if key != "twist"])
            if number < len(found) and 0 < found[number] < np.inf and np.abs(moves).max() > 0:
                shape = {key: values[row] / moves[_first_peak(moves)] + 0.0 for key, values in shapes.items()}
                yield Mode(name, combination.name, number + 1, found[number], shape)


def _first_peak(values: Array) -> int:
    """Where the magnitude is greatest. Of equal peaks the first is taken, whatever their last bits."""
    sizes = np.abs(values)
    return int((sizes >= sizes.max() * (1 - 1e-7)).argmax())


def _stresses(analysis: Analysis) -> dict[bool, Array]:
    """The greatest von Mises stress in each section, and under True the greatest shear stress."""
    field, forces = StressField.of(analysis.beam, _SHARES), analysis.forces.at(1.0, 1.0)
    normal, shear = field.normal(forces), np.abs(field.shear(forces))
    return {False: np.sqrt(normal**2 + 3 * shear**2).max(axis=(-2, -1)), True: shear.max(axis=(-2, -1))}


def _greatest_stresses(analysis: Analysis) -> dict[Hashable, Array]:
    return {kind: analysis.mesh.peak(along)[0][0] for kind, along in _stresses(analysis).items()}


def _critical_profiles(problem: Problem, candidate: Candidate, analysis: Analysis) -> Iterator[StressProfile]:
    """The first-order stresses where the von Mises stress is greatest, then where the shear stress is."""
    for by_shear, (at, combination) in zip((False, True), critical_places(analysis), strict=True):
        yield stress_profile(problem, candidate, at, (combination,), by_shear=by_shear)


def critical_places(analysis: Analysis) -> Iterator[tuple[float, Combination]]:
    for along in _stresses(analysis).values():
        largest, position = analysis.mesh.peak(along)
        worst = _first_peak(largest[0])
        at, combination = float(position[0, worst]), analysis.combinations[worst]
        samples = rows_of(analysis, along)[worst]
        if largest[0, worst] <= samples.max() * (1 + 1e-7):  # a level stretch counts from its start
            at = float(analysis.mesh.x.flat[_first_peak(samples)])
        yield at, combination
