"""Second-order first yield beside OpenSeesPy, and lateral buckling beside one LAPACK eigenvalue solve."""

from collections.abc import Iterator

import numpy as np
import openseespy.opensees as ops
from common import ACCURACY, Measure, best_time, case, problem_of, unrelated
from scipy.linalg.lapack import dsyev

from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.member import Mesh
from optitaper.assess.candidate import Candidate
from optitaper.assess.refinement import settle
from optitaper.checks.elastic.distortional_buckling import DistortionalBuckling
from optitaper.checks.protocol import Check
from optitaper.model.member import Members
from optitaper.model.structure import Structure

BATCH = 1000
LENGTH, DEPTHS, WIDTH, FLANGE, WEB = 8.0, (0.5, 0.2), 0.2, 0.012, 0.008
DOWN, THRUST, MODULUS, STRENGTH = 2e4, 3e5, 210e9, 355e6
CANTILEVER = {
    "material": {"elastic_modulus": f"{MODULUS} Pa", "yield_strength": f"{STRENGTH} Pa"},
    "member": {"length": f"{LENGTH} m"},
    "section": {
        "shape": "I",
        "depth": [f"{depth} m" for depth in DEPTHS],
        "flange_width": f"{WIDTH} m",
        "flange_thickness": f"{FLANGE} m",
        "web_thickness": f"{WEB} m",
    },
    "support": [{"at": "start", "type": "fixed"}],
    "load": [
        {"type": "point", "at": "end", "value": f"{DOWN} N"},
        {"type": "axial", "at": "end", "value": f"{THRUST} N"},
    ],
    "checks": {"first_yield": {}},
}


def solve(structure: Structure, members: Members, check: Check, elements: int) -> np.ndarray:
    edges = np.linspace(0, structure.length, elements + 1)
    beam = Beam(structure, members, Mesh(edges[None], edges, np.arange(elements + 1)))
    return check.solve(Analysis(beam, structure.combinations)).load_factor


def opensees_first_yield(elements: int) -> float:
    """P-Delta elements, and secant steps on the load until the stress is within 0.1 % of yield."""
    depth = np.linspace(*DEPTHS, 2 * elements + 1)
    clear = depth - 2 * FLANGE
    area, inertia = WIDTH * depth - (WIDTH - WEB) * clear, (WIDTH * depth**3 - (WIDTH - WEB) * clear**3) / 12
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    for i in range(elements + 1):
        ops.node(i, LENGTH * i / elements, 0.0)
    for i in range(elements):
        ops.element("elasticBeamColumn", i, i, i + 1, area[2 * i + 1], MODULUS, inertia[2 * i + 1], 1)
    ops.fix(0, 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(elements, -THRUST, -DOWN, 0.0)
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-6, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", step := 1.0)
    ops.analysis("Static")
    factor = before = 0.0
    for _ in range(30):
        ops.integrator("LoadControl", step)
        ops.analyze(1)
        forces = np.abs([ops.eleResponse(i, "localForce") for i in range(elements)])
        stress = forces[:, 0] / area[:-1:2] + forces[:, 2] * depth[:-1:2] / (2 * inertia[:-1:2])
        factor, reached = factor + step, stress.max() / STRENGTH
        if abs(reached - 1) < 1e-3:
            return factor
        step, before = step * (1 - reached) / (reached - before), reached
    raise RuntimeError("OpenSeesPy did not reach first yield")


def measure() -> Iterator[Measure]:
    problem = problem_of(CANTILEVER)
    structure, member, (check,) = problem.structure, Candidate.given(problem).members, problem.checks
    exact, batch = settle(structure, member, [check])[0].outcome.load_factor.item(), unrelated(member, BATCH)
    ours = next(
        n for n in range(1, 65) if abs(solve(structure, member, check, n).item() / exact - 1) < ACCURACY
    )
    theirs = next(n for n in range(1, 65) if abs(opensees_first_yield(n) / exact - 1) < ACCURACY)
    yield Measure(
        f"Second-order first yield, each design of {BATCH} (elements: {ours})",
        best_time(lambda: solve(structure, batch, check, ours), 20) / BATCH,
        f"OpenSeesPy (elements: {theirs})",
        best_time(lambda: [opensees_first_yield(theirs) for _ in range(20)]) / 20,
    )

    problem = problem_of(case("check", "lateral-mono-web-taper-span"))
    structure, member, (check,) = problem.structure, Candidate.given(problem).members, problem.checks
    batch, matrix = unrelated(member, BATCH), np.random.default_rng(0).normal(size=(48, 48))
    matrix += matrix.T
    yield Measure(
        f"Lateral buckling, each design of {BATCH} (48 unknowns)",
        lateral := best_time(lambda: solve(structure, batch, check, 11), 10) / BATCH,
        "LAPACK's symmetric eigenvalues, without vectors",
        best_time(lambda: [dsyev(matrix, compute_v=0) for _ in range(BATCH)], 10) / BATCH,
    )
    yield Measure(
        f"Distortional buckling, each design of {BATCH}",
        best_time(lambda: solve(structure, batch, DistortionalBuckling(), 11), 3) / BATCH,
        "our lateral buckling, on the same mesh",
        lateral,
    )
