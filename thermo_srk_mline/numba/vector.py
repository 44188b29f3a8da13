"""Two operations that LLVM does not put on vector instructions by itself."""

from __future__ import annotations

from decimal import Context
from math import factorial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, register_jitable

from ..curve.table import DEGREE

# ln 2 in two parts. The first has few enough bits that its product with an exponent is exact.
_LN2 = Context(prec=40).ln(2)
_LN2_HIGH = round(float(_LN2) * 2**32) / 2**32
_LN2_LOW = float(Context(prec=40).subtract(_LN2, Context(prec=40).create_decimal(_LN2_HIGH)))
_TAYLOR = tuple(1.0 / factorial(n) for n in range(13, -1, -1))


@register_jitable(inline="always")
def exp(x: float) -> float:
    """Return exp(x) for −708 < x ≤ 0, or NaN for NaN. A call to the C library would keep a loop scalar."""
    n = np.floor(x * (1.0 / _LN2_HIGH) + 0.5)
    r = x - n * _LN2_HIGH - n * _LN2_LOW
    total = 0.0
    for coefficient in _TAYLOR:
        total = total * r + coefficient
    # Adding 2⁵² leaves the biased exponent in the low bits, from where it is shifted into place.
    bits = np.float64(n + (1023.0 + 2.0**52)).view(np.int64) << 52
    return total * np.int64(bits).view(np.float64)


@intrinsic
def columns(typing_context: Any, table: Any, piece: Any, f: Any) -> Any:
    """Return the four polynomials of ``table[piece]`` at `f`, each in one lane of a vector."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        four = ir.VectorType(ir.DoubleType(), 4)
        lanes = [ir.Constant(ir.IntType(32), lane) for lane in range(4)]
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        first = builder.mul(arguments[1], arguments[1].type(4 * (DEGREE + 1)))

        def coefficients(row: int) -> Any:
            address = builder.gep(data, [builder.add(first, first.type(4 * row))])
            return builder.load(builder.bitcast(address, four.as_pointer()), align=8)

        spread = ir.Constant(four, None)
        for lane in lanes:
            spread = builder.insert_element(spread, arguments[2], lane)
        total = coefficients(0)
        for row in range(1, DEGREE + 1):
            product = builder.fmul(total, spread, flags=("contract",))
            total = builder.fadd(product, coefficients(row), flags=("contract",))
        values = [builder.extract_element(total, lane) for lane in lanes]
        return context.make_tuple(builder, signature.return_type, values)

    return types.UniTuple(types.float64, 4)(table, types.intp, types.float64), generate
