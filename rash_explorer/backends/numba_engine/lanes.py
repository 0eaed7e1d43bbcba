"""A Numba type for one node's states in every trial of a batch, held in SIMD registers.

Numba does not vectorise a short inner loop over trials well, so `Lanes` maps straight to an
LLVM vector. LLVM splits it to suit the CPU at hand: nothing here is specific to one. Arithmetic
works between lanes, and between lanes and a number.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

# Callers leave out an intrinsic's first argument, the typing context, which checkers cannot know.
intrinsic: Any = extending.intrinsic

ROW_BYTES = 256  # four cache lines per node: 64 trials in float32, 32 in float64
LANES = ROW_BYTES // 4


def _count(dtype: Any) -> int:
    return LANES // 2 if dtype == types.float64 else LANES


class Lanes(types.Type):
    """`ROW_BYTES` of one float type."""

    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, _count(dtype)
        super().__init__(name=f"Lanes({self.count} x {dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, kind.count))


def _spread(context: Any, builder: Any, value: Any, given: Any, kind: Lanes) -> Any:
    """Return ``value`` as lanes, repeating it if it is a number."""
    if isinstance(given, Lanes):
        return value
    empty = ir.Constant(context.get_value_type(kind), ir.Undefined)
    number = context.cast(builder, value, given, kind.dtype)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    zeros = ir.Constant(ir.VectorType(ir.IntType(32), kind.count), None)
    return builder.shuffle_vector(first, empty, zeros)


def _lanewise(emit: Callable[..., Any], *given: Any, result: Any = None) -> Any:
    """Type and generate an operation whose arguments are lanes or numbers."""
    kind = next(argument for argument in given if isinstance(argument, Lanes))

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_spread(context, builder, *pair, kind) for pair in pairs))

    return (result or kind)(*given), generate


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    vector = vectors[0].type
    suffix = f"v{vector.count}f{32 if isinstance(vector.element, ir.FloatType) else 64}"
    signature = ir.FunctionType(vector, [vector] * len(vectors))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}")
    return builder.call(function, vectors)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, row = signature.args[:2]
    data = context.make_array(array)(context, builder, values[0]).data
    vector = ir.VectorType(context.get_value_type(array.dtype), _count(array.dtype))
    index = context.cast(builder, values[1], row, types.intp)
    offset = builder.mul(index, index.type(vector.count))
    return builder.bitcast(builder.gep(data, [offset]), vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Read the ``row``-th run of `ROW_BYTES` from a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return Lanes(array.dtype)(array, row), generate


@intrinsic
def store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """Write the ``row``-th run of `ROW_BYTES` of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.void(array, row, lanes), generate


_HALF = ir.VectorType(ir.IntType(32), LANES // 2)


def _words(number: int) -> Any:
    return _HALF([number] * _HALF.count)


def _pick(builder: Any, first: Any, second: Any, lanes: range) -> Any:
    order = ir.VectorType(ir.IntType(32), len(lanes))(list(lanes))
    return builder.shuffle_vector(first, second, order)


@intrinsic
def load_packed(_: Any, array: Any, row: Any) -> Any:
    """Read a row that `store_packed` wrote. No lane is below, or 1% above, what was stored."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, signature, values)
        words = builder.load(builder.bitcast(address, _HALF.as_pointer()), align=4)
        bits = _pick(builder, builder.shl(words, _words(16)), words, range(LANES))
        return builder.bitcast(bits, ir.VectorType(ir.FloatType(), LANES))

    return Lanes(types.float32)(array, row), generate


@intrinsic
def store_packed(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """Write positive float32 lanes in 16 bits each, rounding upwards.

    A word holds the leading bits of two lanes. The upper lane is read back with the lower one's
    bits as its tail, which saves masking them, so its rounding allows for that tail.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        bits = builder.bitcast(values[2], ir.VectorType(ir.IntType(32), LANES))
        lower = _pick(builder, bits, bits, range(LANES // 2))
        upper = _pick(builder, bits, bits, range(LANES // 2, LANES))
        tail = builder.lshr(builder.add(lower, _words(0xFFFF)), _words(16))
        head = builder.and_(builder.add(builder.sub(upper, tail), _words(0xFFFF)), _words(-(2**16)))
        address = builder.bitcast(_address(context, builder, signature, values), _HALF.as_pointer())
        builder.store(builder.or_(head, tail), address, align=4)

    return types.void(array, row, lanes), generate


@intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Start bringing a row into the cache, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        first = builder.bitcast(_address(context, builder, signature, values), pointer)
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for line in range(0, _count(array.dtype) * array.dtype.bitwidth // 8, 64):
            builder.call(function, [builder.gep(first, [word(line)]), word(0), word(3), word(1)])

    return types.void(array, row), generate


@intrinsic
def filled(_: Any, like: Any, number: Any) -> Any:
    """Return lanes of the same type as ``like`` that all hold ``number``."""
    return _lanewise(lambda builder, _, lanes: lanes, like, number)


@intrinsic
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """Return a · b + c, fused where the CPU can."""
    return _lanewise(lambda builder, *lanes: _call(builder, "fmuladd", *lanes), a, b, c)


@intrinsic
def magnitude(_: Any, a: Any) -> Any:
    """Return |a|."""
    return _lanewise(lambda builder, lanes: _call(builder, "fabs", lanes), a)


@intrinsic
def with_sign(_: Any, a: Any, b: Any) -> Any:
    """Return |a| with the sign of b."""
    return _lanewise(lambda builder, *lanes: _call(builder, "copysign", *lanes), a, b)


@intrinsic
def if_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """Return ``then`` in the lanes where a < b, and ``otherwise`` in the rest."""

    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    return _lanewise(emit, a, b, then, otherwise)


@intrinsic
def all_less(_: Any, a: Any, b: Any) -> Any:
    """Tell whether a < b in every lane."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(a.type.count))
        return builder.icmp_signed("==", bits, bits.type(-1))

    return _lanewise(emit, a, b, result=types.boolean)


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def apply(_: Any, a: Any, b: Any) -> Any:
        return _lanewise(lambda builder, *lanes: getattr(builder, instruction)(*lanes), a, b)

    def choose(a, b):  # type: ignore[no-untyped-def]  # Numba wants it to match the lambda
        return (lambda a, b: apply(a, b)) if Lanes in (type(a), type(b)) else None

    overload(operation)(choose)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
