"""What every design code's check must do, whatever its rules."""

import copy
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import optitaper
from optitaper.analysis.analysis import Analysis
from optitaper.analysis.beam import Beam
from optitaper.analysis.mesh.meshing import build_mesh
from optitaper.assess.candidate import Candidate
from optitaper.checks import CHECKS
from optitaper.checks.protocol import Status
from optitaper.study.reading import study_from_dict
from optitaper.units import INCH, KIP

pytestmark = pytest.mark.parametrize("code", [name for name, check in CHECKS.items() if check.is_design_code])

# In mm, at three stations.
SECTIONS = {
    "I": ("I", {"depth": [300, 620, 380], "flange_width": 190, "flange_thickness": 11, "web_thickness": 5}),
    "unequal I": (
        "I",
        {
            "depth": [340, 560, 300],
            "web_thickness": 6,
            "top_flange_width": 220,
            "bottom_flange_width": 170,
            "top_flange_thickness": 14,
            "bottom_flange_thickness": 11,
        },
    ),
    "rolled": (
        "I",
        {
            "depth": 400,
            "flange_width": 180,
            "flange_thickness": 13.5,
            "web_thickness": 8.6,
            "root_radius": 21,
        },
    ),
    "box": ("box", {"depth": [250, 480, 300], "width": 180, "flange_thickness": 7, "web_thickness": 5}),
    "tube": ("tube", {"diameter": [220, 340, 260], "thickness": 7}),
    "rectangle": ("rectangle", {"depth": [160, 280, 200], "width": 50}),
    "circle": ("circle", {"diameter": [120, 170, 140]}),
}
every_section = pytest.mark.parametrize("name", SECTIONS)
SOME = [("I", "beam"), ("unequal I", "beam-column"), ("I", "mast"), ("box", "beam-column"), ("tube", "mast")]
OTHERS = [("unequal I", "beam"), ("rolled", "beam-column"), ("rectangle", "mast"), ("circle", "beam")]
some_members = pytest.mark.parametrize(("name", "setting"), SOME)


def study(code, name, setting, *, us=False, mirrored=False, turned=False):
    """The same member may be given in US units, from its other end, or upside down."""
    shape, sizes = SECTIONS[name]
    faces = {"top": "bottom", "bottom": "top"} if turned else {"top": "top", "bottom": "bottom"}
    down = -1 if turned else 1

    def length(mm):
        if isinstance(mm, list):
            return [length(each) for each in (mm[::-1] if mirrored else mm)]
        return f"{mm / 1000 / INCH!r} in" if us else f"{mm} mm"

    def force(kn):
        return f"{kn * 1000 / KIP!r} kip" if us else f"{kn} kN"

    def at(percent):
        return f"{100 - percent if mirrored else percent}%"

    def key(old):
        face, _, rest = old.partition("_")
        return f"{faces[face]}_{rest}" if face in faces else old

    supports = {
        "beam": [(0, "fixed"), (100, "roller")],
        "beam-column": [(0, "pinned"), (100, "roller")],
        "mast": [(0, "fixed")],
    }[setting]
    loads = [
        {"type": "point", "at": at(70), "value": force(down * 12), "level": faces["top"]},
        {"type": "distributed", "value": f"{down * 0.5} kN/m", "constant": True},
    ]
    if setting != "beam":
        loads.append({"type": "axial", "at": at(100), "value": force(-40 if mirrored else 40)})
    strength = f"{345e6 * INCH**2 / KIP!r} ksi" if us else "345 MPa"
    return {
        "units": "us" if us else "metric",
        "material": {"yield_strength": strength, "elastic_modulus": "205 GPa"},
        "member": {"length": length(7000), "stations": ["start", at(40), "end"], "straight": faces["top"]},
        "section": {"shape": shape, **{key(old): length(size) for old, size in sizes.items()}},
        "support": [{"at": at(where), "type": kind} for where, kind in supports],
        "brace": [{"at": at(55), "level": faces["top"], "lateral": "rigid"}],
        "load": loads,
        "checks": {code: {}},
    }


class Bench:
    """A study's check on one coarse mesh, as a search has it."""

    def __init__(self, tables):
        problem = study_from_dict(tables, "study", Path()).problem
        self.structure, (self.check,) = problem.structure, problem.checks
        self.member = Candidate.given(problem).members
        self.mesh = build_mesh(self.structure, self.member, 1)

    def analysis(self, members=None, nearby=False):
        beam = Beam(self.structure, members or self.member, self.mesh)
        return Analysis(beam, self.structure.combinations, nearby)

    def scaled(self, factors):
        """A batch, with a row of factors on the dimensions for each design."""
        sizes = self.member.dimensions.items()
        return replace(
            self.member, dimensions={k: v * factors[:, n, None, None] for n, (k, v) in enumerate(sizes)}
        )

    def load_factor(self):
        outcome = self.check.solve(self.analysis())
        assert outcome.status[0, 0] == Status.solved
        return outcome.load_factor[0, 0]


@cache
def solved(code, name, setting):
    """A bench with its load factor, which several tests start from."""
    bench = Bench(study(code, name, setting))
    return bench, bench.load_factor()


@cache
def checked(code, name, setting):
    return optitaper.check(study(code, name, setting))


def result_of(tables):
    (result,) = optitaper.check(tables).checks
    assert result.status == "solved"
    return result


@every_section
def test_every_shape_is_solved_and_shows_its_working(code, name):
    design = checked(code, name, "beam-column")
    (result,) = design.checks
    assert result.status == "solved"
    assert design.passes
    assert {"welds", "connections", "fatigue"} < set(design.not_checked)
    assert any("crippling" in rule for rule in design.not_checked)
    worked = [clause for clause in result.clauses if clause.values]
    assert len(worked) >= 3  # bending, shear and stability
    assert all(clause.clause and clause.title and 0 <= clause.utilisation <= 1 for clause in result.clauses)
    assert all(0 <= clause.position <= 7 for clause in worked if clause.position is not None)
    assert all(clause.values for clause in result.clauses if clause.position is not None)


# The words of a clause's title or number, and terms that its working must show.
TERMS = {
    "en1993": {"6.2": {"class", "A", "M_Rd"}, "6.3.4": {"alpha_ult_k", "alpha_cr_op", "lambda_op", "chi_op"}},
    "aisc360": {"Compression": {"γe", "Fe", "Fn", "Pn", "Pr"}, "Flexure": {"Mn", "Mr"}, "Shear": {"Vn"}},
}


@pytest.mark.parametrize("name", ["I", "rolled", "rectangle"])  # those slender enough to buckle sideways
def test_no_term_of_the_working_is_lost(code, name):
    """A clause leaves out the terms that are not finite, so a fault in one shows only by its absence."""
    (result,) = checked(code, name, "beam-column").checks
    for words, names in TERMS[code].items():
        clauses = [c for c in result.clauses if c.values and (c.clause == words or c.title.startswith(words))]
        assert clauses, words
        for clause in clauses:
            assert names <= {term.name for term in clause.values if term.value != 0}, clause.title


@some_members
def test_a_clause_is_fully_used_at_the_load_factor(code, name, setting):
    tables = study(code, name, setting)
    del tables["load"][1]  # so that every load grows
    tables["checks"][code]["factor"] = result_of(tables).load_factor * (1 - 1e-6)
    clauses = result_of(tables).clauses
    # The two runs may settle on different meshes.
    assert max(c.utilisation for c in clauses if c.values) == pytest.approx(1, abs=2 * CHECKS[code].tolerance)


@pytest.mark.parametrize(("name", "setting"), SOME + OTHERS)
def test_ratios_agree_with_the_load_factor(code, name, setting):
    """On one mesh the two differ only in how they find a peak between points."""
    bench, capacity = solved(code, name, setting)
    below, above, far = (bench.check.ratios(bench.analysis(), capacity * s) for s in (0.998, 1.002, 300))
    assert below.max() <= 1 < above.max()
    assert np.isfinite(far).all()
    assert far.max() > 1
    assert below.shape == far.shape


@some_members
def test_a_design_that_passes_a_regime_passes_the_check(code, name, setting):
    bench, capacity = solved(code, name, setting)
    for regime in bench.check.regimes(bench.member.shape):
        assert regime.ratios(bench.analysis(), 1.002 * capacity).max() > 1


@some_members
def test_a_topic_does_not_depend_on_which_others_are_left_out(code, name, setting):
    """But for the conditions at a code's steps, which take the worst of those that are worked out."""
    bench, capacity = solved(code, name, setting)
    whole = bench.check.ratios_by_topic(bench.analysis(), capacity)
    for topic in whole.keys() - {"steps"}:
        alone = bench.check.ratios_by_topic(bench.analysis(), capacity, whole.keys() - {topic})
        assert alone.keys() - {"steps"} == {topic}
        assert alone[topic] == pytest.approx(whole[topic], rel=1e-12)


@pytest.mark.parametrize(("name", "setting"), SOME + OTHERS)
def test_neither_a_lenient_variant_nor_the_higher_modes_raise_the_worst_ratio(code, name, setting):
    bench, capacity = solved(code, name, setting)
    worst = bench.check.ratios(bench.analysis(), capacity).max()
    # The lowest mode is the same, but for the solver's residual.
    assert bench.check.ratios(bench.analysis(nearby=True), capacity).max() == pytest.approx(worst, rel=1e-7)
    if lenient := bench.check.lenient():
        assert lenient.ratios(bench.analysis(), capacity).max() <= worst * (1 + 1e-12)


@some_members
def test_a_batch_equals_its_single_designs(code, name, setting):
    bench, capacity = solved(code, name, setting)
    factors = np.random.default_rng(0).uniform(0.8, 1.25, (3, len(bench.member.dimensions)))
    factors[1] = 1
    batch = bench.scaled(factors)
    ratios, outcome = bench.check.ratios(bench.analysis(batch)), bench.check.solve(bench.analysis(batch))
    for row in range(len(batch)):
        single = bench.analysis(batch.take(slice(row, row + 1)))
        assert bench.check.ratios(single)[0] == pytest.approx(ratios[row], rel=1e-7, abs=1e-9)
    # The search for a load factor stops at 1e-7.
    singles = capacity, bench.check.solve(single).load_factor[0, 0]
    assert outcome.load_factor[1:, 0] == pytest.approx(singles, rel=1e-6)


@some_members
def test_nearby_differences_equal_true_ones(code, name, setting):
    """Slopes are of order 1. Rounding in an eigenvalue, over a step of 1e-6, leaves them good to 1e-2."""
    bench, capacity = solved(code, name, setting)
    count, step = len(bench.member.dimensions), 1e-6
    batch = bench.scaled(1 + step * np.eye(count + 1, count, -1))
    alone = (batch.take(slice(n, n + 1)) for n in range(count + 1))  # each then finds its own modes
    quick, *each = (bench.check.ratios(bench.analysis(some, True), capacity) for some in (batch, *alone))
    true = np.concatenate(each)
    assert np.abs(true[1:] - true[0]).max() / step > 0.5
    assert (quick[1:] - quick[0]) / step == pytest.approx((true[1:] - true[0]) / step, abs=1e-2)


@pytest.mark.parametrize("setting", ["beam", "beam-column"])
def test_the_worst_ratio_has_no_jump(code, setting):
    """As a web thins through every class, halving the largest step must keep shrinking it."""
    bench, capacity = solved(code, "I", setting)
    web = list(bench.member.dimensions).index("web_thickness")
    low, high = 0.6, 2.2
    for _ in range(4):
        factors = np.ones((33, len(bench.member.dimensions)))
        factors[:, web] = np.linspace(low, high, 33)
        topics = bench.check.ratios_by_topic(bench.analysis(bench.scaled(factors)), capacity, {"scope"})
        worst = np.concatenate(list(topics.values()), axis=-1).max(axis=(1, 2))
        steps = np.abs(np.diff(worst))
        low, high = factors[steps.argmax() : steps.argmax() + 2, web]
    assert steps.max() < 1e-3  # over a change of 1.5e-6 in the thickness


@some_members
@pytest.mark.parametrize("changes", [("us", "mirrored"), ("turned",)], ids=" and ".join)
def test_the_same_member_described_otherwise(code, name, setting, changes):
    """The meshes are alike, so only the solvers' own precision is left."""
    other = Bench(study(code, name, setting, **dict.fromkeys(changes, True)))
    assert other.load_factor() == pytest.approx(solved(code, name, setting)[1], rel=1e-4)


@some_members
def test_the_settled_load_factor_is_that_of_a_fine_mesh(code, name, setting):
    bench = Bench(study(code, name, setting))
    bench.mesh = build_mesh(bench.structure, bench.member, 16)
    (settled,) = checked(code, name, setting).checks
    assert settled.load_factor == pytest.approx(bench.load_factor(), rel=2 * CHECKS[code].tolerance)


@pytest.mark.parametrize(
    ("name", "changes"), [("tube", {"thickness": "0.8 mm"}), ("I", {"web_thickness": "0.4 mm"})]
)
def test_a_member_of_foil_never_passes(code, name, changes):
    tables = study(code, name, "beam")
    tables["section"] |= changes
    tables["load"] = [{"type": "point", "at": "50%", "value": "1 N"}]
    design, bench = optitaper.check(tables), Bench(tables)
    assert not design.passes
    assert design.checks[0].status == "out_of_scope"
    assert any(warning.startswith(f"{code} does not cover") for warning in design.warnings)
    ratios = bench.check.ratios(bench.analysis())
    assert np.isfinite(ratios).all()
    assert ratios.max() > 1


@pytest.mark.parametrize("load", [0, 2], ids=["transverse", "axial"])
def test_constant_loads_that_are_too_much_never_pass(code, load):
    tables = study(code, "I", "beam-column")
    tables["load"].append(copy.copy(tables["load"][load]) | {"value": "50000 kN", "constant": True})
    design = optitaper.check(tables)
    assert design.checks[0].status == "exceeded_by_constant_loads"
    assert not design.passes


def test_combinations_do_not_affect_each_other(code):
    tables = study(code, "unequal I", "mast")
    for load, case in zip(tables["load"], ("side", "side", "thrust"), strict=True):
        load["case"] = case
    factors = [{"side": 1.0, "thrust": 0.0}, {"side": -0.2, "thrust": 3.0}, {"side": 0.5, "thrust": -2.0}]
    tables["combination"] = [{"name": str(n), "factors": each} for n, each in enumerate(factors)]
    bench = Bench(tables)
    together = bench.check.solve(bench.analysis()).load_factor[0]
    for combination, expected in zip(bench.structure.combinations, together, strict=True):
        alone = replace(bench.analysis(), combinations=(combination,))
        assert bench.check.solve(alone).load_factor[0, 0] == pytest.approx(expected, rel=1e-6)


def test_the_limits_of_scope_are_listed_once(code):
    tables = study(code, "I", "beam")
    tables["load"] = [tables["load"][0] | {"case": "live"}]
    tables["combination"] = [{"name": str(factor), "factors": {"live": factor}} for factor in (1.0, 1.5)]
    first, second = optitaper.check(tables).checks
    assert not all(clause.values for clause in first.clauses)
    assert {bool(clause.values) for clause in second.clauses} == {True}
