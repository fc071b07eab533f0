"""Properties of the search on seeded random studies."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from random_studies import random_study

import optitaper
from optitaper.checks.limits import proportions
from optitaper.search import design_space
from optitaper.search.continuous.polish import examine
from optitaper.search.space import Space
from optitaper.study.reading import study_from_dict


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["continuous", "mixed"])
def test_tapered_is_never_heavier_than_uniform(kind, seed):
    found = optitaper.size(random_study(seed + 8, kind))
    assert found.tapered.passes
    assert found.tapered.mass <= found.uniform.mass * (1 + 1e-12)


@pytest.mark.parametrize("seed", [0, 1, 3, 4, 5, 9, 10, 13, 14, 22])
def test_branch_and_bound_finds_the_mass_that_enumeration_does(seed, monkeypatch):
    data = random_study(seed, "discrete")
    exact = optitaper.size(data)
    monkeypatch.setattr(design_space, "MOST_COMBINATIONS", 0)
    found = optitaper.size(data)
    assert (found.tapered.mass, found.uniform.mass) == pytest.approx(
        (exact.tapered.mass, exact.uniform.mass), rel=1e-12
    )
    assert (exact.relaxation.proven, found.relaxation.proven) == (True, False)


@pytest.mark.parametrize("seed", [0, 4, 14])
def test_the_gap_is_to_the_same_study_without_its_choices(seed):
    """Two searches for a continuous optimum agree within 0.3 %."""
    data = random_study(seed, "discrete")
    found = optitaper.size(data)
    for size in (size for size in data["section"].values() if isinstance(size, dict)):
        size["min"], *_, size["max"] = size.pop("choices")
    lightest = optitaper.size(data).tapered.mass
    assert found.tapered.mass > 1.01 * lightest
    assert found.relaxation.mass == pytest.approx(lightest, rel=3e-3)
    assert found.relaxation.gap == pytest.approx(found.tapered.mass / lightest - 1, abs=4e-3)


@pytest.mark.parametrize("seed", [0, 4, 14])
def test_enumeration_equals_checking_every_member_in_full(seed):
    data = random_study(seed, "discrete")
    problem = study_from_dict(data, "x", Path()).problem
    space = Space(problem, problem.sections[0])
    grid = np.array(list(itertools.product(*space.choices.values())))
    members = space.members(grid)
    within = np.ones(len(grid), dtype=bool)
    for name, values in proportions(members, problem.structure.straight, problem.limits).items():
        within &= values.max(axis=1) <= problem.limits[name]
    in_order = (examine(space, grid[i], 1.0) for i in members.volume().argsort() if within[i])
    assert optitaper.size(data).tapered.mass == pytest.approx(next(f.mass for f in in_order if f.passes))
