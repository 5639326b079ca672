"""A compiler for functions that only kernels call.

numba optimises each function together with all that it calls, and makes machine code of the lot. A callee
needs neither, since the kernel does both again. These classes extend numba's internal ones.
"""

import copy
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numba
from numba import types
from numba.core import codegen, compiler, registry


class Callee(registry.CPUDispatcher):  # type: ignore[misc]
    """Compiled once for all integers. numba would do it again for each constant and each width."""

    def __init__(self, function: Callable[..., Any], **options: object) -> None:
        options |= {"nopython": True, "no_cpython_wrapper": True}
        super().__init__(function, targetoptions=options, pipeline_class=_CalleeCompiler)

    def __call__(self, *arguments: Any) -> Any:
        """It has no machine code to jump to, so a test's call goes to a copy that is compiled in full."""
        return self._callable(*arguments)

    @cached_property
    def _callable(self) -> Any:
        return numba.njit(self.py_func, error_model="numpy", boundscheck=True)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template(tuple(map(_general, args)), kws)


def _general(kind: Any) -> Any:
    kind = types.unliteral(kind)
    return types.int64 if kind == types.int32 else kind


class _CalleeCompiler(compiler.Compiler):  # type: ignore[misc]
    """Leaves a function as LLVM code for kernels to link in."""

    def compile_extra(self, func: Any) -> Any:
        generator = copy.copy(self.state.targetctx.codegen())
        generator.set_env = lambda name, environment: None  # it would write into the machine code
        self.state.library = _CalleeLibrary(generator, func.__qualname__)
        return super().compile_extra(func)


class _CalleeLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        """Left to the kernel."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
