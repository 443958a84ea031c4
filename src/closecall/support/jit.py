"""Compile hot loops with Numba and keep them on disk."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


@functools.cache
def _source_digest(folder: Path) -> str:
    files = [*sorted(folder.glob("*.py")), Path(__file__).parents[1] / "scene.py"]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]


def kernel(function: F, **options: Any) -> F:
    """Compile a function that Python calls. It may use helpers of its own package only."""
    # Numba notices edits to a kernel's own file alone, so an edited helper would leave stale
    # machine code in use. The cache goes by name: put the package's sources into the name.
    function.__qualname__ += "_" + _source_digest(Path(function.__code__.co_filename).parent)
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast("F", numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return cast("F", numba.njit(**options)(function))


def lean_kernel(function: F) -> F:
    """Compile a kernel that allocates no arrays. It takes them faster, also inside records."""
    return kernel(function, _nrt=False)


def helper(function: F, *, always_inline: bool = False) -> F:
    """Compile a function that kernels call. It cannot allocate arrays."""
    # Without Numba's runtime, passing an array costs no reference counting.
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    return cast("F", numba.njit(**options, forceinline=always_inline)(function))


def inline(function: F) -> F:
    """Compile a helper so small that calling it would cost more than its work."""
    return helper(function, always_inline=True)


_LOOSE = {"reassoc", "contract", "nnan", "nsz"}


def loose_kernel(function: F) -> F:
    """Compile a kernel that meets no NaN and may reorder its sums, for vector instructions."""
    return kernel(function, fastmath=_LOOSE)


def loose_helper(function: F) -> F:
    """Compile a helper of such a kernel."""
    return cast("F", numba.njit(error_model="numpy", fastmath=_LOOSE, forceinline=True)(function))
