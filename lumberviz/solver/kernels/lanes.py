"""Sums on rows of sixteen short numbers, each of which the processor does in a step or two.

Left to itself, the compiler would take one lane at a time, as the rows might overlap. An array of
any shape is taken as one row after another.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NewType, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.records import LANES, Ints, Shorts

Row = NewType("Row", object)
_VECTOR = ir.VectorType(ir.IntType(16), LANES)


class _RowType(types.Type):
    def __init__(self) -> None:
        super().__init__("Row")


class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


register_model(_RowType)(_RowModel)
_ROW = _RowType()


def _place(context: Any, builder: Any, kind: Any, array: Any, number: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [number])


def _place_at(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [start]), _VECTOR.as_pointer())


def _shuffled(builder: Any, one: Any, other: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(one, other, ir.VectorType(ir.IntType(32), LANES)(lanes))


def _reader(place: Callable[..., Any]) -> Callable[[Shorts, int], Row]:
    def read(_: Any, rows: Any, number: Any) -> Any:
        def emit(context: Any, builder: Any, __: Any, given: Any) -> Any:
            return builder.load(place(context, builder, rows, *given), align=2)

        return _ROW(rows, types.int64), emit

    return cast(Callable[[Shorts, int], Row], intrinsic(read))


def _writer(place: Callable[..., Any]) -> Callable[[Shorts, int, Row], None]:
    def write(_: Any, rows: Any, number: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, __: Any, given: Any) -> None:
            builder.store(given[2], place(context, builder, rows, *given[:2]), align=2)

        return types.void(rows, types.int64, _ROW), emit

    return cast(Callable[[Shorts, int, Row], None], intrinsic(write))


def _spread(_: Any, number: Any) -> Any:
    def emit(__: Any, builder: Any, ___: Any, given: Any) -> Any:
        short = builder.trunc(given[0], _VECTOR.element)
        first = builder.insert_element(_VECTOR(None), short, ir.IntType(32)(0))
        return _shuffled(builder, first, first, [0] * LANES)

    return _ROW(types.int64), emit


def _plus(_: Any, one: Any, other: Any) -> Any:
    def emit(__: Any, builder: Any, ___: Any, given: Any) -> Any:
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR] * 2), f"llvm.sadd.sat.v{LANES}i16"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), given)

    return _ROW(_ROW, _ROW), emit


def _larger(_: Any, one: Any, other: Any) -> Any:
    def emit(__: Any, builder: Any, ___: Any, given: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *given), *given)

    return _ROW(_ROW, _ROW), emit


def _if_above(_: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    def emit(__: Any, builder: Any, ___: Any, given: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *given[:2]), *given[2:])

    return _ROW(_ROW, _ROW, _ROW, _ROW), emit


def _turn_square(_: Any, source: Any, numbers: Any, target: Any, first: Any, stride: Any) -> Any:
    def emit(context: Any, builder: Any, __: Any, given: Any) -> None:
        index, half = context.get_value_type(types.int64), LANES // 2
        listed = context.make_array(numbers)(context, builder, given[1]).data
        chosen = [builder.load(builder.gep(listed, [index(n)])) for n in range(LANES)]
        rows = [
            builder.load(_place(context, builder, source, given[0], n), align=2) for n in chosen
        ]
        # Each riffle moves one bit of a number's row into its lane, and one the other way.
        riffles = [[n // 2 + start + n % 2 * LANES for n in range(LANES)] for start in (0, half)]
        for _riffle in range(half.bit_length()):
            pairs = zip(rows[:half], rows[half:], strict=True)
            rows = [_shuffled(builder, *pair, lanes) for pair in pairs for lanes in riffles]
        for lane, turned in enumerate(rows):
            number = builder.add(given[3], builder.mul(given[4], index(lane)))
            builder.store(turned, _place(context, builder, target, given[2], number), align=2)

    return types.void(source, numbers, target, types.int64, types.int64), emit


#: `row(rows, n)` is row n, and `set_row(rows, n, new)` changes it.
row, set_row = _reader(_place), _writer(_place)
#: The same for the row that starts at the nth number.
row_at, set_row_at = _reader(_place_at), _writer(_place_at)
#: A row with one number in every lane.
spread = cast(Callable[[int], Row], intrinsic(_spread))
#: Sums stop at the least and the greatest short number.
plus = cast(Callable[[Row, Row], Row], intrinsic(_plus))
larger = cast(Callable[[Row, Row], Row], intrinsic(_larger))
#: `if_above(a, b, c, d)` has the lanes of c where a is above b, and elsewhere those of d.
if_above = cast(Callable[[Row, Row, Row, Row], Row], intrinsic(_if_above))
#: `turn_square(source, numbers, target, first, stride)` takes the rows with the first sixteen
#: `numbers`, and puts lane n of them all in row `first` + n `stride` of `target`.
turn_square = cast(Callable[[Shorts, Ints, Shorts, int, int], None], intrinsic(_turn_square))


@inner_kernel
def raise_row(rows: Shorts, target: int, source: int, gain: Row) -> None:
    """Raise each lane of one row to that of another plus a gain."""
    set_row(rows, target, larger(row(rows, target), plus(row(rows, source), gain)))
