"""Arithmetic on 16 whole numbers at once, which LLVM turns into the processor's vector instructions.

numba vectorises only loops, and entering one costs more than 16 numbers do.
"""

from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from solver.search.kernels.schedule.records import Array, private

Lanes: TypeAlias = Any

LANE_COUNT = 16
_WORD, _BYTES = ir.IntType(32), 4 * LANE_COUNT
_VECTOR, _LANES = ir.VectorType(_WORD, LANE_COUNT), type("Lanes", (types.Type,), {})("Lanes")


@register_model(type(_LANES))
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def lane_table(rows: int, columns: int, kind: type = np.int32) -> Array:
    """32-bit zeros, with the columns rounded up to whole lanes that each start a cache line."""
    width = -(-columns // LANE_COUNT) * LANE_COUNT
    cells = private(rows * width + LANE_COUNT, kind)
    return cells[-cells.ctypes.data % _BYTES // 4 :][: rows * width].reshape(rows, width)


def _pointer(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    table = context.make_array(kinds[0])(context, builder, values[0])
    cell = [context.cast(builder, values[place], kinds[place], types.intp) for place in (1, 2)]
    vector = ir.VectorType(context.get_value_type(kinds[0].dtype), LANE_COUNT)
    return builder.bitcast(
        cgutils.get_item_pointer(context, builder, kinds[0], table, cell), vector.as_pointer()
    )


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_WORD, len(places)), places))


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """A plain number stands for itself in every lane."""

    def repeated(kind: Any, value: Any) -> Any:
        word = context.cast(builder, value, kind, types.int32)
        return _shuffled(builder, builder.insert_element(_VECTOR(None), word, _WORD(0)), [0] * LANE_COUNT)

    pairs = zip(signature.args, values, strict=True)
    return [value if kind == _LANES else repeated(kind, value) for kind, value in pairs]


def _larger(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.icmp_signed(">", first, second), first, second)


def _folded(builder: Any, vector: Any, combine: Any) -> Any:
    """Half by half, in one order on every processor, so that a run repeats exactly."""
    while half := vector.type.count // 2:
        low, high = (_shuffled(builder, vector, list(range(first, first + half))) for first in (0, half))
        vector = combine(builder, low, high)
    return builder.extract_element(vector, _WORD(0))


def _lane_by_lane(combine: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return combine(builder, *_vectors(context, builder, signature, values))

    return intrinsic(lambda _, first, second: (_LANES(first, second), lower))


plus, minus, larger = map(_lane_by_lane, (ir.IRBuilder.add, ir.IRBuilder.sub, _larger))


@intrinsic  # type: ignore[untyped-decorator]
def read(_: Any, table: Any, row: Any, column: Any) -> Any:
    """The lanes of a table's row from this column on."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_pointer(context, builder, signature.args, values), align=4)

    return _LANES(table, row, column), lower


@intrinsic  # type: ignore[untyped-decorator]
def write(_: Any, table: Any, row: Any, column: Any, lanes: Any) -> Any:
    """The reverse of `read`."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[3], _pointer(context, builder, signature.args, values), align=4)
        return context.get_dummy_value()

    return types.none(table, row, column, lanes), lower


@intrinsic  # type: ignore[untyped-decorator]
def where_equal(_: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where the first two agree."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = _vectors(context, builder, signature, values)
        return builder.select(builder.icmp_signed("==", *vectors[:2]), *vectors[2:])

    return _LANES(first, second, then, otherwise), lower


@intrinsic  # type: ignore[untyped-decorator]
def greatest(_: Any, lanes: Any) -> Any:
    """The largest of the lanes."""
    return types.int32(lanes), lambda _, builder, __, values: _folded(builder, values[0], _larger)


@intrinsic  # type: ignore[untyped-decorator]
def weighted_sum(_: Any, weights: Any, row: Any, column: Any, lanes: Any) -> Any:
    """The weights are read from a table of 32-bit floats."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        factors = builder.load(_pointer(context, builder, signature.args, values), align=4)
        return _folded(
            builder, builder.fmul(factors, builder.sitofp(values[3], factors.type)), ir.IRBuilder.fadd
        )

    return types.float32(weights, row, column, lanes), lower
