"""All that a study asks, as steps: its own member, then its front, then its sweep."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from optitaper.assess.either import AnyDesign, AnyProblem
from optitaper.errors import InputError
from optitaper.records.cluster import Cluster
from optitaper.records.codec import decode, encode
from optitaper.records.processes import Processes
from optitaper.records.rows import solve_member, solve_row, task_of, unsolved_row
from optitaper.records.steps import Progress, Steps
from optitaper.records.workers import Call, InProcess, Workers
from optitaper.results.front import FAMILIES, Front
from optitaper.results.run import ROW_STATUSES, Row, Run, SweepRows
from optitaper.results.sizing import Sizing
from optitaper.search import front
from optitaper.study.reading.sweep import catalogue_files
from optitaper.study.study import Pareto, Study, Sweep

JOURNAL = "optuna.log"
MOST_JOBS = 1024
_ROWS_IN_A_FOLDER = 1000


@contextmanager
def open_workers(jobs: int, scheduler: str | None) -> Iterator[Workers]:
    if isinstance(jobs, bool) or not isinstance(jobs, int) or not 1 <= jobs <= MOST_JOBS:
        raise InputError("--jobs", f"must be a whole number from 1 to {MOST_JOBS}, not {jobs!r}")
    if scheduler is not None and (jobs > 1 or not scheduler.strip()):
        raise InputError("--scheduler", "needs an address such as tcp://HOST:8786, and goes without --jobs")
    workers = Cluster(scheduler) if scheduler else Processes(jobs) if jobs > 1 else InProcess()
    with closing(workers), threadpool_limits(1):  # as in the workers, so that every sum rounds alike
        yield workers


def solve_study(study: Study, folder: Path, workers: Workers, progress: Progress | None) -> Run[AnyDesign]:
    """Run a study, going on from the steps already in `folder`. Its rows stay there until they are read."""
    steps = Steps(folder, workers, progress or (lambda _: None))
    journal = folder / JOURNAL if study.problem.settings.method == "optuna" else None
    sizing = decode(steps.solve_here("member", lambda: encode(solve_member(study, progress, journal))))
    return Run(
        study.name,
        task_of(study),
        sizing,
        _front(study.problem, study.pareto, sizing, steps, journal) if study.pareto else None,
        _sweep(study, study.sweep, steps) if study.sweep else None,
    )


def _front(
    problem: AnyProblem, pareto: Pareto, sizing: Sizing[AnyDesign], steps: Steps, journal: Path | None
) -> Front[AnyDesign]:
    low, high = pareto.low, pareto.high
    if journal is None:
        solve_round = partial(_solve_round, problem, steps)
        return front.spaced_front(problem, low, high, pareto.points, solve_round, sizing)

    def search(family: str) -> Any:
        return encode(front.optuna_family(problem, family == "uniform", low, high, pareto.points, journal))

    tapered, uniform = (decode(steps.solve_here(f"front/{f}", partial(search, f))) for f in FAMILIES)
    return front.front_of(problem, tapered, uniform, low, high)


def _solve_round(
    problem: AnyProblem, steps: Steps, number: int, asked: Sequence[front.FrontStep]
) -> list[front.Answer | None]:
    calls: dict[str, Call] = {
        f"front/{number}-{FAMILIES[s.place.uniform]}-{s.place.section}-{s.place.point}": partial(
            _solve_step, problem, s
        )
        for s in asked
    }
    steps.solve_all(calls.items(), lambda done: f"front: round {number + 1}, {done} of {len(calls)} searches")
    return [decode(steps.answer(name)) for name in calls]


def _solve_step(problem: AnyProblem, step: front.FrontStep) -> Any:
    return encode(front.solve_step(problem, step))


def _sweep(study: Study, sweep: Sweep, steps: Steps) -> SweepRows:
    def name(index: int) -> str:
        return f"rows/{index // _ROWS_IN_A_FOLDER}/{index}"

    def lost(step: str) -> Row:
        row = next(sweep.rows(int(step.rpartition("/")[2])))
        return unsolved_row(row, "error", "every process that tried this row died; it may need more memory")

    def read() -> Iterator[Row]:
        return (steps.answer(name(index)) for index in range(len(sweep)))

    base = _without_rows(study)
    calls = ((name(row.index), partial(solve_row, base, row)) for row in sweep.rows())
    steps.solve_all(
        calls, lambda done: f"sweep: {done} of {len(sweep)} rows", lost, lambda row: row["status"] == "error"
    )
    counts = Counter(row["status"] for row in read())
    return SweepRows(
        sweep.columns, {s: counts[s] for s in ROW_STATUSES if counts[s]}, read, study.problem.units
    )


def _without_rows(study: Study) -> Study:
    """What travels with every row, which must not grow with the sweep."""
    needed = catalogue_files(study.data, study.sweep)
    files = {name: content if name in needed else b"" for name, content in study.files.items()}
    data = {key: value for key, value in study.data.items() if key != "sweep"}
    return replace(study, sweep=None, catalogue=(), text=b"", data=data, files=files)
