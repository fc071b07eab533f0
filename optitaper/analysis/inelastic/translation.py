"""Numba's translation of a function into LLVM's code, without the work that a kernel has no use for.

Numba's own decorators make machine code of each function, and again of each caller with all that it calls.
Here the functions are only linked together, and their entry point is optimised once, as a whole.
"""
# mypy: allow-untyped-calls

from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core import codegen, compiler, types
from numba.core.registry import cpu_target
from numba.core.typing.context import Context
from numba.extending import models, register_model

# No kernel makes an array, so none needs the code that counts references, or the rewriting of array formulas.
OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "no_rewrites": True,
    "_nrt": False,
}
# Nor has any a `with`, an inner function, or a variable that changes its type or is set to a named integer
# and then to another. Each of these passes would analyse the whole function for nothing.
_UNUSED = ("WithLifting", "InlineClosureLikes", "ReconstructSSA")


@cache
def translated(function: Callable[..., Any], *arguments: Any) -> Any:
    """Numba's result for these types of arguments."""
    flags: Any = compiler.Flags()
    cpu_target.options.parse_as_flags(flags, {**OPTIONS, "nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    target = cpu_target.target_context
    library = _Unfinished(target.codegen(), function.__name__)
    return Pipeline(None, target, library, arguments, None, flags, {}).compile_extra(function)


class Pipeline(compiler.Compiler):
    """Numba's passes but for the unused ones, with functions that remember their overloads."""

    def __init__(self, _usual_typing: Any, target: Any, *others: Any) -> None:
        super().__init__(_typing(), target.subtarget(typing_context=_typing()), *others)

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes[:] = [each for each in pipeline.passes if each[0].__name__ not in _UNUSED]
        pipeline.finalize()
        return [pipeline]


class _Unfinished(codegen.JITCodeLibrary):
    """Code that is only ever linked into other code."""

    def _optimize_final_module(self) -> None:
        """The entry point does that."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Remembered(types.Function):
    """An operator or function that searches its overloads once for each set of types, not at every use."""

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        known, key = vars(self).setdefault("known", {}), (*args, *dict(kws).items())
        if key not in known:
            known[key] = super().get_call_type(context, args, kws)
        return known[key]


class _Typing(Context):
    def resolve_value_type(self, val: Any) -> Any:
        found = super().resolve_value_type(val)
        return _remembered(found.templates) if type(found) is types.Function else found


register_model(_Remembered)(models.OpaqueModel)
_remembered, _typing = cache(_Remembered), cache(_Typing)
