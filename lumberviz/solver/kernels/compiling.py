"""The decorators that make kernels, and word of their being compiled."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from lumberviz.solver.kernels.storing import Store

_Function = TypeVar("_Function", bound=Callable[..., object])
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile `function`, cached on disk and free of the GIL.

    Kernels allocate nothing. That lets numba's reference counting be switched off, which would
    otherwise cost more than the short loops here.
    """
    return _compiled(function)


def inner_kernel(function: _Function) -> _Function:
    """A kernel that only other kernels may call. It compiles in half the time."""
    return _compiled(function, no_cpython_wrapper=True)


def _compiled(function: _Function, **more: Any) -> _Function:
    options: dict[str, Any] = {**_OPTIONS, **more}
    dispatcher: Any = numba.njit(**options)(function)
    # This is where `cache=True` would put numba's own cache.
    dispatcher._cache = Store(function)
    return cast(_Function, dispatcher)


class _Listener(event.Listener):
    def __init__(self, call: Callable[[], None]) -> None:
        self._call = call

    def on_start(self, _: object) -> None:
        self._call()

    def on_end(self, _: object) -> None:
        """Only the start is news."""


def when_compiling(call: Callable[[], None]) -> AbstractContextManager[object]:
    """Within this context, `call` hears of each kernel that is not in the cache on disk."""
    return event.install_listener("numba:compile", _Listener(call))
