"""The decorators that make kernels, and word of their being compiled."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types.misc import unliteral
from numba.extending import intrinsic

from lumberviz.solver.kernels.storing import Store

_Function = TypeVar("_Function", bound=Callable[..., object])
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile `function`, cached on disk and free of the GIL.

    Kernels allocate nothing. That lets numba's reference counting be switched off, which would
    otherwise cost more than the short loops here.
    """
    dispatcher = _compiled(function, _Whole)
    # This is where `cache=True` would put numba's own cache.
    dispatcher._cache = Store(function)
    return cast(_Function, dispatcher)


def inner_kernel(function: _Function) -> _Function:
    """A kernel that only other kernels may call. It becomes machine code only as part of them."""
    return cast(_Function, _compiled(function, _Part, no_cpython_wrapper=True))


def _replaced(_: Any, whole: Any, name: Any, value: Any) -> Any:
    if not isinstance(name, numba.types.StringLiteral):
        return None
    place = whole.fields.index(name.literal_value)

    def emit(_: Any, builder: Any, __: Any, given: Any) -> Any:
        return builder.insert_value(given[0], given[2], place)

    return whole(whole, name, whole.types[place]), emit


#: For kernels, `replaced(whole, "name", value)` is a named tuple's `whole._replace(name=value)`.
replaced = cast(Callable[[Any, str, object], Any], intrinsic(prefer_literal=True)(_replaced))


class _Part(JITCodeLibrary):
    """Code that is kept for its callers to link.

    numba would optimise it and make machine code, with all that it calls, at every depth of call.
    """

    codegen = SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _Whole(JITCodeLibrary):
    """A kernel with its parts. As nothing else calls them, they lose the arguments they ignore."""

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        super()._optimize_final_module()


def _compiled(function: Callable[..., object], library: type[Any], **more: Any) -> Any:
    class Pipeline(Compiler):
        def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
            code = library(target.codegen(), function.__name__)
            code.enable_object_caching()
            super().__init__(typing, target, code, *rest)

    options: dict[str, Any] = {**_OPTIONS, "pipeline_class": Pipeline, **more}
    dispatcher: Any = numba.njit(**options)(function)
    # numba would compile a kernel anew for each constant that another one calls it with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template([*map(unliteral, given)], named)
    return dispatcher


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
