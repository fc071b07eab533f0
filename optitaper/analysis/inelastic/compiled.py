"""Compilation of the kernels, which are sequential and too small for array operations."""
# mypy: allow-untyped-calls

import logging
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event, types
from numba.extending import lower_builtin, type_callable

from optitaper.analysis.inelastic.translation import OPTIONS, Pipeline, translated

Function = TypeVar("Function", bound=Callable[..., Any])

_KERNELS = (
    "bars",
    "batch",
    "compiled",
    "equilibrium",
    "layout",
    "path",
    "plasticity",
    "sweep",
    "translation",
)
_ELSEWHERE = "Set NUMBA_CACHE_DIR to a folder that you can write to, or every run must compile it."


def entry_point(function: Function) -> Function:
    """Compile at the first call, and keep the result on disk if there is anywhere to write it."""
    # Numba watches the function's own file only, so its name in the cache must speak for the others.
    function.__qualname__ += f"_{_checksum():08x}"
    kernel: Any = numba.njit(pipeline_class=Pipeline, **OPTIONS)(function)
    with suppress(RuntimeError):  # there is nowhere
        kernel._cache = _Cache(function)
    return cast(Function, kernel)


def compiled(function: Function) -> Function:
    """Compile as a part of the entry points that call it, which must pass every argument by position."""

    @wraps(function)
    def signature_for(*arguments: Any) -> Any:
        return translated(function, *map(types.unliteral, arguments)).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        part = translated(function, *signature.args)
        context.add_linking_libs([part.library])
        return context.call_internal(builder, part.fndesc, signature, values)

    type_callable(function)(lambda context: signature_for)
    lower_builtin(function, types.VarArg(types.Any))(call)
    return function


def announced(kernel: Function) -> Function:
    """Say why the user waits, whenever this entry point is not in the cache."""
    event.register("numba:compile", _Notice(kernel))
    return kernel


def _checksum() -> int:
    files = (Path(__file__).with_name(f"{name}.py") for name in _KERNELS)
    return zlib.crc32(b"".join(file.read_bytes() for file in files if file.exists()))


class _Cache(caching.FunctionCache):
    """What `cache=True` installs, except that a bad file costs a compilation and never stops the check."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged pickle may raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        try:
            super().save_overload(sig, data)
        except Exception as error:
            reason = getattr(error, "strerror", None) or error
            logging.getLogger("optitaper").warning(
                "The compiled solver cannot be kept in %s (%s). %s", self.cache_path, reason, _ELSEWHERE
            )


class _Notice(event.Listener):
    def __init__(self, kernel: Any) -> None:
        self.kernel = kernel

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self.kernel:
            later = "Later runs load it from disk." if self.kernel.stats.cache_path else _ELSEWHERE
            logging.getLogger("optitaper").warning(
                "Compiling the inelastic solver, which takes several seconds. %s", later
            )

    def on_end(self, ended: Any) -> None:
        """The results that follow say enough."""
