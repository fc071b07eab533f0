"""Results that are kept with their owner, and freed with it."""

import gc

import numpy as np
import pytest
from frame_builders import goalpost

from optitaper.analysis.keeping import BackReference, kept, kept_briefly
from optitaper.assess.frame_problem import FrameCandidate
from optitaper.assess.refinement import frame_analyses_at
from optitaper.study.reading import study_from_dict


class Counter:
    calls = 0

    @kept
    def of(self, *key, **named):
        self.calls += 1
        return self.calls

    @kept_briefly
    def at(self, factor):
        self.calls += 1
        return self.calls


def test_each_owner_keeps_a_result_for_each_argument():
    one, other = Counter(), Counter()
    assert [one.of(1), one.of(2), one.of(1), one.of(a=1), one.of(b=1), other.of(2)] == [1, 2, 1, 3, 4, 1]


def test_arrays_count_by_their_values_and_only_the_latest_are_kept():
    counter = Counter()
    factors = np.ones((1, 2)), np.ones((2, 1)), np.ones((1, 2)), np.full((1, 2), 1 + 1e-15)
    assert [counter.at(each) for each in factors] == [1, 2, 1, 3]
    latest = [counter.at(float(n)) for n in range(20)][-1]
    assert counter.at(19.0) == latest < counter.at(factors[0])


def test_a_back_reference_does_not_keep_its_owner():
    class Part:
        owner = BackReference()

    part, owner = Part(), Counter()
    part.owner = owner
    assert part.owner is owner
    del owner
    with pytest.raises(ReferenceError, match="Part has outlived its owner"):
        _ = part.owner


@pytest.mark.parametrize("code", ["en1993", "aisc360"])
def test_a_checked_frame_leaves_no_cycles(code):
    loads = [{"member": "beam", "type": "distributed", "value": "10 kN/m", "level": "top"}]
    stiffener = {"member": "beam", "at": ["30%", "60%"], "thickness": "8 mm", "width": "50 mm"}
    problem = study_from_dict({**goalpost(loads, [code]), "stiffener": [stiffener]}).problem
    check, steelwork = problem.checks[0], FrameCandidate.given(problem).members

    def use():
        for run in frame_analyses_at(steelwork, problem.checks, 1.0).each(check):
            check.ratios(run), check.solve(run), check.clauses(run, 0)

    use()  # libraries leave cycles as they load
    gc.collect()
    gc.disable()
    try:
        use()
        assert gc.collect() == 0
    finally:
        gc.enable()
