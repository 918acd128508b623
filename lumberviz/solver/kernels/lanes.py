"""The one sum that kernels do on many numbers at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from lumberviz.solver.kernels.records import LANES, Shorts


def _raise_row(_: Any, rows: Any, target: Any, one: Any, other: Any) -> Any:
    # Left to itself, the compiler would take one lane at a time, as the rows might overlap.
    def emit(context: Any, builder: Any, __: Any, given: Any) -> None:
        data = context.make_array(rows)(context, builder, given[0]).data
        first = builder.bitcast(data, ir.VectorType(ir.IntType(16), LANES).as_pointer())
        places = [builder.gep(first, [row]) for row in given[1:]]
        old, left, right = (builder.load(place, align=2) for place in places)
        new = builder.add(left, right)
        larger = builder.select(builder.icmp_signed(">", new, old), new, old)
        builder.store(larger, places[0], align=2)

    return types.void(rows, types.int64, types.int64, types.int64), emit


#: `raise_row(rows, a, b, c)` raises each lane of row a to the sum of those of rows b and c.
raise_row = cast(Callable[[Shorts, int, int, int], None], intrinsic(_raise_row))
