"""The limits that a design code sets on a search, unless the study says otherwise."""

from dataclasses import replace

from optitaper.assess.either import AnyProblem
from optitaper.assess.problem import Problem
from optitaper.checks.limits import proportions
from optitaper.model.member import Members
from optitaper.model.sections import THICKNESSES
from optitaper.model.specification import SectionSpec, highest, lowest


def default_limits(problem: AnyProblem) -> dict[str, float]:
    given = (pair for check in problem.checks for pair in check.search_limits)
    return {name: value for name, value in given if name not in problem.limits}


def with_default_limits(problem: Problem, spec: SectionSpec) -> Problem:
    """Where a section's bounds leave no plate within such a limit, its stockiest plate sets the limit."""
    if not (limits := default_limits(problem)):
        return problem
    sizes = {
        key: replace(d, values=tuple(map(highest if key in THICKNESSES else lowest, d.values)))
        for key, d in spec.dimensions.items()
    }
    stations = [(lowest(x) + highest(x)) / 2 for x in problem.stations]
    stockiest = Members.one(replace(spec, dimensions=sizes, stiffeners=()), stations)
    least = proportions(stockiest, problem.structure.straight, limits)
    eased = {name: max(limits[name], float(values.max())) for name, values in least.items()}
    return replace(problem, limits={**problem.limits, **eased})
