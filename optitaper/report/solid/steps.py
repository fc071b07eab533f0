"""The steps of the analysis: statics, and then buckling twice.

CalculiX finds the buckling factors λ with the largest |λ/(λ − 1)|. It therefore never finds one below 0.5,
and says nothing. Under a hundredth of the loads every factor is above 1, so the lowest come first.
"""

from collections.abc import Iterable, Iterator

from optitaper.model.structure import Combination
from optitaper.report.solid.lines import comment, row
from optitaper.report.solid.loads import BrickLoads, loading_of
from optitaper.report.solid.mesh import BrickMesh

_MODES = 8
_ACCURACY = 1e-7  # of λ/(λ − 1), which is close to 1 for every mode: the default of 0.01 would mix them up
_PRINTED = ("*NODE PRINT, NSET=JUNCTIONS", "U", "*NODE PRINT, NSET=PLATES", "U", "*NODE FILE", "U")


def steps(mesh: BrickMesh, combination: Combination) -> Iterator[str]:
    loads = [q for q in mesh.layout.structure.loads if combination.factor_on(q)]
    constant, variable = ([q for q in loads if q.constant == kind] for kind in (True, False))
    growing = loading_of(mesh, loads, combination)
    yield from comment("All the loads, to first order.")
    yield from _step(["*STEP", "*STATIC"], growing, [*_PRINTED, "*EL FILE", "S"])
    held, which = None, "the loads"
    if constant and variable:
        held, growing = (loading_of(mesh, each, combination) for each in (constant, variable))
        which = "the loads that are not constant"
    for share, note in (
        (1.0, f"Buckling near the design loads and above. The factors multiply {which}."),
        (0.01, f"The lowest buckling modes. The factors are percentages of {which}."),
    ):
        yield from comment(note)
        if held:
            yield from comment("First come the constant loads, which stay on in the next step.")
            yield from _step(["*STEP", "*STATIC"], held, [])
        heading = ["*STEP, PERTURBATION" if held else "*STEP", "*BUCKLE", row(_MODES, _ACCURACY)]
        yield from _step(heading, growing, _PRINTED, share)


def _step(
    heading: list[str], loading: BrickLoads, output: Iterable[str], share: float = 1.0
) -> Iterator[str]:
    yield from (*heading, "*CLOAD, OP=NEW")
    yield from (row(node + 1, axis + 1, force) for (node, axis), force in sorted(loading.forces * share))
    # Even a weight of zero is given, since CalculiX 2.20 crashes in a buckling step that has dropped it.
    yield from ("*DLOAD, OP=NEW", "STEEL, GRAV, " + row(share * loading.gravity, *loading.down, 0.0))
    yield from (*output, "*END STEP")
