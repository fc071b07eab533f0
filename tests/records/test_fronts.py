from dataclasses import replace
from itertools import pairwise

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage
from records.sample import FIXED, cantilever, contents, exact_mass, pareto, write

import optitaper
from optitaper.assess.candidate import Candidate
from optitaper.results.front import hypervolume
from optitaper.search import front
from optitaper.study.reading import study_from_bytes

OPTUNA = '[search]\nmethod = "optuna"\ntrials = 150\n'


def run(folder, text, **options):
    return optitaper.run(write(folder / "beam.toml", text), folder / "out", report=False, **options)


def problem(text):
    return study_from_bytes(text.encode()).problem


def test_mass_grows_as_the_root_of_capacity(tmp_path):
    found = run(tmp_path, cantilever(more=pareto(7))).front
    for family, designs in found.families.items():
        assert [d.capacity for d in designs] == pytest.approx(np.linspace(0.5, 2, 7), rel=1e-3)
        for design in designs:  # 0.2 % is the accuracy that the docs promise
            assert design.mass == pytest.approx(exact_mass(family, design.capacity), rel=2e-3)
            assert design.passes == (design.capacity >= 1)
    table = optitaper.load_record(tmp_path / "out").pareto
    assert list(table["mass [kg]"]) == [d.mass for d in found.tapered + found.uniform]
    assert set(table["governing_check"]) == {"first_yield"}
    assert set(table["shape"]) == {"rectangle"}


def test_two_objective_search_finds_the_front_and_keeps_a_journal(tmp_path):
    found = run(tmp_path, cantilever(more=pareto(5) + OPTUNA)).front
    for family, designs in found.families.items():
        assert 3 <= len(designs) <= 5
        for design in designs:
            assert design.mass == pytest.approx(exact_mass(family, design.capacity), rel=2e-3)
    storage = JournalStorage(JournalFileBackend(str(tmp_path / "out/optuna.log")))
    study = optuna.load_study(study_name="front-tapered-1", storage=storage)
    assert (len(study.directions), len(study.trials)) == (2, 150)


def test_a_stopped_optuna_search_resumes_to_the_same_record(tmp_path):
    def stop(news):
        if "generation 2" in news:
            raise RuntimeError

    text = cantilever(more=OPTUNA)
    run(tmp_path / "whole", text)
    with pytest.raises(RuntimeError):
        run(tmp_path / "broken", text, progress=stop)
    assert (tmp_path / "broken/out/.unfinished/steps/optuna.log").stat().st_size
    run(tmp_path / "broken", text)
    timed = ("manifest.json", "optuna.log")
    assert contents(tmp_path / "broken/out", timed) == contents(tmp_path / "whole/out", timed)


def test_the_lighter_section_changes_along_the_front():
    """The wide plate is at its least depth up to capacity 1.44, and the narrow one cannot pass 0.99."""
    narrow = '[[section]]\nname = "narrow"\nshape = "rectangle"\nwidth = "10 mm"\n'
    narrow += 'depth = { min = "40 mm", max = "497 mm" }\n[[section]]\nname = "wide"'
    text = cantilever('{ min = "424 mm", max = "900 mm" }').replace("[section]", narrow)
    found = front.spaced_front(problem(text), 0.5, 2, 7)
    assert [d.section["name"] for d in found.tapered] == ["narrow"] * 2 + ["wide"] * 4
    assert [d.capacity for d in found.tapered] == pytest.approx([0.5, 0.75, 1.438, 1.5, 1.75, 2], rel=1e-3)


@pytest.mark.parametrize("lucky", [0, 10, 20])
def test_a_local_optimum_is_not_carried_along_the_front(lucky):
    """Two branches cross twice. A warm start stays on its own, and one fresh search finds the second."""
    design = optitaper.check(study_from_bytes(cantilever(FIXED).encode()).data)
    masses = {"a": lambda c: 100 * c, "b": lambda c: 100 * c + 30 * abs(c - 1.6) - 9}

    def solve(step):
        branches = [c.spec for c in step.warm] or ["b" if step.place.point == lucky else "a"]
        mass, branch = min((masses[b](step.capacity), b) for b in branches)
        checks = (replace(design.checks[0], load_factor=step.capacity),)
        point = front.Answer(Candidate(branch, ()), replace(design, mass=mass, checks=checks))
        return point if step.held is None or mass < masses[step.held.spec](step.capacity) else None

    found = front.spaced_front(problem(cantilever()), 1, 2, 21, lambda _, steps: map(solve, steps))
    best = [min(mass(c) for mass in masses.values()) for c in np.linspace(1, 2, 21)]
    assert [d.mass for d in found.tapered] == pytest.approx(best)


def test_a_front_says_where_it_ends(tmp_path):
    text = cantilever('{ min = "40 mm", max = "400 mm" }', pareto(4))  # 400 mm gives capacity 1.28
    assert "ends at capacity 1, short of 2" in run(tmp_path, text).front.notes[0]
    done = run(tmp_path, text.replace("min = 0.5", "min = 1.5"))
    assert (done.front.tapered, done.passes, done.front.hypervolume["tapered"]) == ((), False, 0)
    assert (tmp_path / "out/pareto.csv").read_text() == "family,point\n"


def test_choices_give_no_duplicate_or_dominated_point():
    text = cantilever('{ choices = ["260 mm", "360 mm", "370 mm", "520 mm"] }')
    found = front.spaced_front(problem(text), 0.5, 2, 12).tapered
    assert [d.section["depth"] for d in found] == pytest.approx([0.26, 0.36, 0.37, 0.52])
    assert all(a.mass < b.mass and a.capacity < b.capacity for a, b in pairwise(found))


def test_hypervolume_is_the_area_that_a_grid_counts():
    points = np.random.default_rng(0).integers(0, 60, (12, 2))
    cells = sum(any(m <= x and c > y for m, c in points) for x in range(50) for y in range(5, 60))
    assert hypervolume(map(tuple, points), (50, 5)) == cells
