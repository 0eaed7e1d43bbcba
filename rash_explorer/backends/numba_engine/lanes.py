"""A Numba type for one node's states in every trial of a batch, held in SIMD registers.

Numba does not vectorise a short inner loop over trials well, so `LanesType` maps straight to an
LLVM vector, with one *lane* for each trial. LLVM splits it to suit the CPU at hand: nothing here
is specific to one. Arithmetic works between lanes, and between lanes and a number.
"""

import functools
import inspect
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

# Callers leave out an intrinsic's first argument, the typing context, which checkers cannot know.
intrinsic: Any = extending.intrinsic
Lanes = Any  # a value of `LanesType`, which exists only in compiled code

ROW_BYTES = 256  # four cache lines per node: 64 trials in float32, 32 in float64
LANES = ROW_BYTES // 4
_CACHE_LINE = 64  # bytes


def _count(dtype: Any) -> int:
    return LANES // 2 if dtype == types.float64 else LANES


class LanesType(types.Type):
    """`ROW_BYTES` of one float type."""

    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, _count(dtype)
        super().__init__(name=f"Lanes({self.count} x {dtype})")


@extending.register_model(LanesType)
class _LanesModel(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, kind.count))


# Arithmetic


@dataclass
class _Term:
    """Lanes inside a `formula`. Calculating with them writes the instructions that will."""

    builder: Any
    vector: Any

    @property
    def is_float32(self) -> bool:
        return isinstance(self.vector.type.element, ir.FloatType)

    def __add__(self, other: Any) -> "_Term":
        return _emit("fadd", self, other)

    def __sub__(self, other: Any) -> "_Term":
        return _emit("fsub", self, other)

    def __mul__(self, other: Any) -> "_Term":
        return _emit("fmul", self, other)

    def __truediv__(self, other: Any) -> "_Term":
        return _emit("fdiv", self, other)


def _vectors(*operands: Any) -> tuple[Any, list[Any]]:
    """Return the builder of some terms and Python numbers, and each of them as an LLVM vector."""
    term = next(operand for operand in operands if isinstance(operand, _Term))
    repeated = term.vector.type
    return term.builder, [
        x.vector if isinstance(x, _Term) else repeated(float(x)) for x in operands
    ]


def _emit(instruction: str, *operands: Any) -> _Term:
    """Write an LLVM instruction, or a call of a built-in such as ``llvm.fabs``."""
    builder, vectors = _vectors(*operands)
    if not instruction.startswith("llvm."):
        return _Term(builder, getattr(builder, instruction)(*vectors))
    kind = vectors[0].type
    name = f"{instruction}.v{kind.count}f{32 if isinstance(kind.element, ir.FloatType) else 64}"
    signature = ir.FunctionType(kind, [kind] * len(vectors))
    function = cgutils.get_or_insert_function(builder.module, signature, name)
    return _Term(builder, builder.call(function, vectors))


def _as_lanes(context: Any, builder: Any, value: Any, given: Any, kind: LanesType) -> _Term:
    """Return a kernel's value as lanes, repeating it in each if it is a number."""
    if not isinstance(given, LanesType):
        empty = ir.Constant(context.get_value_type(kind), ir.Undefined)
        number = context.cast(builder, value, given, kind.dtype)
        first = builder.insert_element(empty, number, ir.IntType(32)(0))
        zeros = ir.Constant(ir.VectorType(ir.IntType(32), kind.count), None)
        value = builder.shuffle_vector(first, empty, zeros)
    return _Term(builder, value)


def _lanes_among(given: Any) -> Any:
    return next((kind for kind in given if isinstance(kind, LanesType)), None)


def _teach_numba(name: Any, function: Callable[..., Any], count: int, result: Any = None) -> None:
    """Have kernels compile a call of ``name`` on lanes to what ``function`` does with terms."""

    def result_type(*given: Any) -> Any:
        kind = _lanes_among(given)
        return kind and (result or kind)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind, pairs = _lanes_among(signature.args), zip(values, signature.args, strict=True)
        return function(*(_as_lanes(context, builder, *pair, kind) for pair in pairs)).vector

    parameters = [
        inspect.Parameter(f"x{i}", inspect.Parameter.POSITIONAL_ONLY) for i in range(count)
    ]
    result_type.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    extending.type_callable(name)(lambda context: result_type)
    for first in range(count):  # the place of the first argument that is lanes
        kinds = [*[types.Number] * first, LanesType, *[types.Any] * (count - first - 1)]
        extending.lower_builtin(name, *kinds)(generate)


def formula(function: Callable[..., Any], result: Any = None) -> Any:
    """Let kernels call a function of lanes that is made of arithmetic and other formulas.

    It runs once while a kernel compiles, on stand-ins that write down its instructions. That
    takes next to no time, whereas Numba needs tenths of a second for each function of its own.
    A kernel may pass numbers for all but one argument. They arrive as lanes.
    """
    _teach_numba(function, function, len(inspect.signature(function).parameters), result)
    return function


def in_pieces(function: Callable[..., Any]) -> Callable[..., Any]:
    """Have a long formula finish one cache line of lanes before it begins the next.

    Its intermediate values then fit in the registers, which they do not for all lanes at once.
    """

    @functools.wraps(function)
    def piece_by_piece(*terms: _Term) -> _Term:
        builder, count = terms[0].builder, terms[0].vector.type.count
        size, pieces = count * _CACHE_LINE // ROW_BYTES, []
        for first in range(0, count, size):
            parts = (_pick(builder, t.vector, t.vector, range(first, first + size)) for t in terms)
            pieces.append(function(*(_Term(builder, part) for part in parts)).vector)
        while len(pieces) > 1:
            pairs = zip(pieces[::2], pieces[1::2], strict=True)
            pieces = [_pick(builder, a, b, range(2 * a.type.count)) for a, b in pairs]
        return _Term(builder, pieces[0])

    return piece_by_piece


for _operation in (operator.add, operator.sub, operator.mul, operator.truediv):
    _teach_numba(_operation, _operation, 2)


@formula
def filled(like: Lanes, number: Lanes) -> Lanes:
    """Return lanes of the same type as ``like`` that all hold ``number``."""
    return number


@formula
def multiply_add(a: Lanes, b: Lanes, c: Lanes) -> Lanes:
    """Return a · b + c, fused where the CPU can."""
    return _emit("llvm.fmuladd", a, b, c)


@formula
def magnitude(a: Lanes) -> Lanes:
    """Return |a|."""
    return _emit("llvm.fabs", a)


@formula
def with_sign(a: Lanes, b: Lanes) -> Lanes:
    """Return |a| with the sign of b."""
    return _emit("llvm.copysign", a, b)


@formula
def if_less(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    """Return ``then`` in the lanes where a < b, and ``otherwise`` in the rest."""
    builder, (a, b, then, otherwise) = _vectors(a, b, then, otherwise)
    return _Term(builder, builder.select(builder.fcmp_ordered("<", a, b), then, otherwise))


@functools.partial(formula, result=types.boolean)
def all_less(a: Lanes, b: Lanes) -> Any:
    """Tell whether a < b in every lane."""
    builder, (a, b) = _vectors(a, b)
    bits = builder.bitcast(builder.fcmp_ordered("<", a, b), ir.IntType(a.type.count))
    return _Term(builder, builder.icmp_signed("==", bits, bits.type(-1)))


# Memory. Arrays must be contiguous, and are read as rows of lanes whatever their shape.


def _address(context: Any, builder: Any, signature: Any, values: Any, count: int = 0) -> Any:
    """Return where a row begins. It has ``count`` elements, by default as many as make lanes."""
    array, row = signature.args[:2]
    data = context.make_array(array)(context, builder, values[0]).data
    vector = ir.VectorType(context.get_value_type(array.dtype), count or _count(array.dtype))
    index = context.cast(builder, values[1], row, types.intp)
    offset = builder.mul(index, index.type(vector.count))
    return builder.bitcast(builder.gep(data, [offset]), vector.as_pointer())


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Read a row."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return LanesType(array.dtype)(array, row), generate


@intrinsic
def store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """Write a row. Float64 lanes are rounded to the nearest if the array is float32."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = values[2]
        if array.dtype != lanes.dtype:
            vector = builder.fptrunc(vector, ir.VectorType(ir.FloatType(), lanes.count))
        builder.store(vector, _address(context, builder, signature, values, lanes.count), align=4)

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

    return LanesType(types.float32)(array, row), generate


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


def _prefetch_line(builder: Any, address: Any) -> None:
    word = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [address, word(0), word(3), word(1)])


@intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    """Start bringing a row into the cache, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        row = _address(context, builder, signature, values)
        first = builder.bitcast(row, ir.IntType(8).as_pointer())
        for line in range(0, _count(array.dtype) * array.dtype.bitwidth // 8, _CACHE_LINE):
            _prefetch_line(builder, builder.gep(first, [ir.IntType(32)(line)]))

    return types.void(array, row), generate


@intrinsic
def prefetch_element(_: Any, array: Any, index: Any) -> Any:
    """Start bringing one element into the cache, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        element = _address(context, builder, signature, values, count=1)
        _prefetch_line(builder, builder.bitcast(element, ir.IntType(8).as_pointer()))

    return types.void(array, index), generate


@intrinsic
def align_stack(_: Any) -> Any:
    """Make the kernel that calls this start its stack on a cache line.

    Lanes that do not fit in the registers go on the stack. Unaligned, they straddle cache lines,
    and where one straddles two pages of memory the whole kernel takes up to half as long again.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        variable = cgutils.alloca_once(builder, ir.IntType(8))
        variable.align = _CACHE_LINE
        _prefetch_line(builder, variable)  # a variable that is never used would be dropped

    return types.void(), generate
