"""How soon our front reaches the hypervolume of 10,000 trials of plain NSGA-II on the same checks."""

import time
from collections.abc import Iterator, Sequence

import numpy as np
import optuna
from common import Measure, case, problem_of

from optitaper.results.front import hypervolume
from optitaper.search.front import Answer, FrontStep, solve_step, spaced_front
from optitaper.search.meshed import COARSE, Meshed
from optitaper.search.space import Space

LOW, HIGH, TRIALS = 0.5, 2.0, 10_000


def measure() -> Iterator[Measure]:
    problem = problem_of(case("size", "roof-beam"))
    space = Space(problem, problem.sections[0])
    model = Meshed(space, 1.0, space.values((space.low + space.high) / 2), COARSE)

    def objective(trial: optuna.Trial) -> tuple[float, float]:
        values = [trial.suggest_float(v.name, v.free.low, v.free.high, log=True) for v in space.variables]
        members, limits = model.members(np.array([values]))
        for (_, name), ratios in limits.items():
            trial.set_constraint(name, ratios.max() - 1)
        return members.volume()[0] * problem.structure.material.density, min(
            model.capacities(members)[0], HIGH
        )

    def tapered_only(_: int, steps: Sequence[FrontStep]) -> list[Answer | None]:
        return [None if step.place.uniform else solve_step(problem, step) for step in steps]

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    start = time.process_time()
    study = optuna.create_study(
        directions=["minimize", "maximize"], sampler=optuna.samplers.NSGAIISampler(seed=0)
    )
    study.optimize(objective, n_trials=TRIALS)
    peer = time.process_time() - start
    theirs = [(t.values[0], t.values[1]) for t in study.trials if max(t.constraints.values()) <= 0]
    # The corner: the least capacity of interest, and 10 % more mass than they need for the greatest.
    corner = 1.1 * min(mass for mass, capacity in theirs if capacity >= HIGH), LOW
    wanted = hypervolume(theirs, corner)
    for points in (4, 5, 6, 7, 8, 10, 12, 16, 20, 30, 40, 60):
        start = time.process_time()
        front = spaced_front(problem, LOW, HIGH, points, tapered_only).tapered
        ours = time.process_time() - start
        if hypervolume([(d.mass, min(d.capacity or 0.0, HIGH)) for d in front], corner) >= wanted:
            work = f"The hypervolume of {TRIALS:,} trials (reached by a front of {points} points)"
            yield Measure(work, ours, "plain Optuna NSGA-II", peer)
            return
    raise RuntimeError("no front reached that hypervolume")
