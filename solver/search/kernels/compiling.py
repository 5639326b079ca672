"""How kernels are compiled, and where the machine code is kept between runs."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba import types
from numba.core.typing.templates import infer_global

from solver.model.timing import step
from solver.search.kernels.callees import Callee
from solver.search.kernels.disk_cache import DiskCache, require_writable

Function = TypeVar("Function", bound=Callable[..., Any])

_KEPT: list[object] = []  # numba's types hold their functions weakly
# Without the runtime, numba counts no references. Counting them on arrays that threads share costs
# more than the search itself.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    compiled = numba.njit(**_OPTIONS)(function)
    if folder := _cache_folder():
        compiled._cache = DiskCache(function, folder)
    return cast(Function, compiled)


def awaits_caching(compiled: Any) -> bool:
    """Whether the kernel has a cache on disk with nothing in it yet."""
    return isinstance(compiled._cache, DiskCache) and compiled._cache.is_empty


def routine(function: Function) -> Function:
    """Compile a long loop that only kernels call."""
    return cast(Function, Callee(function, **_OPTIONS))


def inline(function: Function) -> Function:
    """Compile a short step into its callers."""
    return cast(Function, Callee(function, forceinline=True, **_OPTIONS))


def compile_as(original: Function, compiled: Callable[..., Any]) -> Function:
    """Have compiled code call `compiled` wherever it names the plain Python function `original`."""
    infer_global(original, types.Dispatcher(compiled))
    _KEPT.append(compiled)
    return cast(Function, compiled)


@cache
def _cache_folder() -> str | None:
    """Named after all the sources, because numba misses a change to a callee in another file."""
    sources = b"".join(
        path.read_bytes() for path in (*sorted(Path(__file__).parent.rglob("*.py")), Path(step.__file__))
    )
    version = hashlib.sha256(sources + numba.__version__.encode()).hexdigest()[:16]
    roots = (os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("shopfront", appauthor=False))
    for root in filter(None, roots):
        folder = Path(root, "kernels", version)
        try:
            require_writable(folder)
        except OSError:
            continue
        return str(folder)
    return None
