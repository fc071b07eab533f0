"""Results that are kept with the object that they were computed from, and go when it does."""

import weakref
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Concatenate, Generic, ParamSpec, TypeVar

import numpy as np

Owner = TypeVar("Owner")
T = TypeVar("T")
P = ParamSpec("P")

_LATEST = 8  # states of load: enough for each run of a frame to find what the one before asked for


def kept(function: Callable[Concatenate[Owner, P], T]) -> Callable[Concatenate[Owner, P], T]:
    """As `cached_property` on the first argument, for each value of the others, which must be hashable.

    A result that needs its owner should hold it by a `BackReference`.
    """
    name = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def keeping(owner: Owner, /, *args: P.args, **kwargs: P.kwargs) -> T:
        results: dict[Hashable, T] = vars(owner).setdefault(name, {})
        if (key := (*args, *kwargs.items())) not in results:
            results[key] = function(owner, *args, **kwargs)
        return results[key]

    return keeping


def kept_briefly(function: Callable[Concatenate[Owner, P], T]) -> Callable[Concatenate[Owner, P], T]:
    """As `kept`, for arguments such as load factors, which may be arrays. Only the latest few stay."""
    name = f"{function.__module__}.{function.__qualname__}"

    @wraps(function)
    def keeping(owner: Owner, /, *args: P.args, **kwargs: P.kwargs) -> T:
        results: dict[Hashable, T] = vars(owner).setdefault(name, {})
        values = (*args, *kwargs, *kwargs.values())
        key = tuple((v.shape, v.tobytes()) if isinstance(v, np.ndarray) else v for v in values)
        if key not in results:
            if len(results) >= _LATEST:
                del results[next(iter(results))]
            results[key] = function(owner, *args, **kwargs)
        return results[key]

    return keeping


class BackReference(Generic[T]):
    """An attribute that names the object which keeps this one, without keeping it alive.

    Both would otherwise wait, with all their arrays, for one of Python's rare searches for cycles.
    """

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, instance: object, value: T) -> None:
        vars(instance)[self._name] = weakref.ref(value)

    def __get__(self, instance: object, owner: type) -> T:
        found: T | None = vars(instance)[self._name]()
        if found is None:
            raise ReferenceError(f"this {owner.__name__} has outlived its {self._name}")
        return found
