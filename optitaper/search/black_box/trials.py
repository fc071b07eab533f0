"""Optuna's trials, asked and told in whole generations, with a journal from which they resume."""

import json
import os
import warnings
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, FloatDistribution, IntDistribution
from optuna.storages.journal import BaseJournalBackend, JournalStorage
from optuna.trial import FrozenTrial, TrialState

from optitaper.errors import InputError
from optitaper.model.arrays import Array
from optitaper.search.black_box.samplers import Generations, ask_tpe
from optitaper.search.design_space import DesignSpace

_GENERATION = {"nsga2": 50, "tpe": 10}
_MARK = "trials_told"  # a user attribute, set after each generation

# From values (trials, variables) to objectives (trials, any) and named excesses, which pass at zero or less.
Assess = Callable[[Array], tuple[Array, Mapping[str, Array]]]


@dataclass(frozen=True)
class OptunaTrials:
    values: Array
    objectives: Array
    excess: Array  # the largest of each trial


class _Journal(BaseJournalBackend):
    """Optuna's journal file, written a generation at a time. One that was cut short is dropped."""

    def __init__(self, path: Path) -> None:
        self._path, self._logs = path, list[dict[str, Any]]()
        self._saved = self._size = size = 0
        for line in path.read_bytes().splitlines(keepends=True) if path.exists() else ():
            try:
                self._logs.append(json.loads(line))
            except ValueError:
                break
            size += len(line)
            if line.endswith(b"\n") and _MARK in self._logs[-1].get("user_attr", ()):
                self._saved, self._size = len(self._logs), size
        del self._logs[self._saved :]

    def read_logs(self, log_number_from: int) -> list[dict[str, Any]]:
        return self._logs[log_number_from:]

    def append_logs(self, logs: list[dict[str, Any]]) -> None:
        self._logs += json.loads(json.dumps(logs))

    def save(self) -> None:
        lines = "".join(
            json.dumps(log, separators=(",", ":")) + "\n" for log in self._logs[self._saved :]
        ).encode()
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("ab") as file:
                file.truncate(self._size)
                file.write(lines)
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            fault = f"cannot be written ({error.strerror}); make room and run again"
            raise InputError(str(self._path), fault) from error
        self._saved, self._size = len(self._logs), self._size + len(lines)


class _Storage(JournalStorage):
    def get_all_trials(
        self, study_id: int, deepcopy: bool = True, states: Container[TrialState] | None = None
    ) -> list[FrozenTrial]:
        """No trial is ever queued, and Optuna would search them all for one before each new trial."""
        return [] if states == (TrialState.WAITING,) else super().get_all_trials(study_id, deepcopy, states)


@contextmanager
def _quiet() -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            yield
    finally:
        optuna.logging.set_verbosity(level)


def run_trials(
    space: DesignSpace,
    assess: Assess,
    directions: list[Literal["minimize", "maximize"]],
    journal: Path | None,
    name: str,
) -> OptunaTrials:
    """Each generation has its own sampler, seeded by the count of trials, so a resumed run is the same."""
    settings, backend = space.problem.settings, _Journal(journal) if journal else None
    distributions, generation = _distributions(space), _GENERATION[settings.sampler]
    with _quiet():
        storage = _Storage(backend) if backend else None
        study = optuna.create_study(
            storage=storage, study_name=name, directions=directions, load_if_exists=True
        )
        for told in range(study.user_attrs.get(_MARK, 0), settings.trials, generation):
            seed = int(np.random.SeedSequence([settings.seed, told]).generate_state(1)[0])
            count = min(generation, settings.trials - told)
            if settings.sampler == "tpe":
                asked = ask_tpe(study, seed, count, distributions)
            else:
                study.sampler = Generations(seed, generation, told, distributions)
                asked = [study.ask(distributions) for _ in range(count)]
            objectives, excesses = assess(_values(space, [trial.params for trial in asked]))
            for row, trial in enumerate(asked):
                for key, excess in excesses.items():
                    trial.set_constraint(key, excess[row])
                study.tell(trial, objectives[row].tolist())
            study.set_user_attr(_MARK, told + len(asked))
            if backend:
                backend.save()
        trials = study.get_trials(deepcopy=False)
    return OptunaTrials(
        _values(space, [trial.params for trial in trials]),
        np.array([trial.values for trial in trials]),
        np.array([max(trial.constraints.values()) for trial in trials]),
    )


def _distributions(space: DesignSpace) -> dict[str, BaseDistribution]:
    """Choices are ordered, so they are asked for by their place."""
    return {
        v.name: IntDistribution(0, len(v.free.choices) - 1)
        if v.free.choices
        else FloatDistribution(v.free.low, v.free.high, log=v.kind != "length")
        for v in space.variables
        if v.kind != "capacity"
    }


def _values(space: DesignSpace, chosen: list[dict[str, Any]]) -> Array:
    rows = [
        [v.free.choices[each[v.name]] if v.free.choices else each.get(v.name, 1.0) for v in space.variables]
        for each in chosen
    ]
    return np.array([space.in_order(np.array(row), 0.0) for row in rows])
