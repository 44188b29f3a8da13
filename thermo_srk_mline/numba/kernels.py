"""Compiles a `Task` for one point or for arrays, and runs it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

from ..curve.numeric import Array
from ..surface.task import Task
from .caching import compiled
from .lanes import DOUBLE, INT32, INT64, Lanes, Writer
from .memory import Packed, likeness, load

#: Points side by side in the arrays' kernels. LLVM splits them over narrower registers as it must.
WIDTH = 16
#: A thread earns its start-up with this many points of the cheapest task.
_PER_THREAD = 40_000
#: Shares of the work for each thread. Whichever is free takes the next, so a late one holds up no other.
_SHARES = 8
#: The tasks that compiled code can name, each with whether it is for Soave's alpha.
_NAMED: dict[str, tuple[Task, bool]] = {}


def named(task: Task, soave: bool) -> str:
    """Return the name by which compiled code calls a task."""
    name = f"{task.name} {'Soave' if soave else 'tabulated'}"
    _NAMED[name] = task, soave
    return name


@intrinsic(prefer_literal=True)
def at_point(typing_context: Any, name: Any, address: Any, inputs: Any) -> Any:
    """Return the tuple of a named task's results for a tuple of floats, with the `Packed` at `address`."""
    task, soave = _NAMED[name.literal_value]

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        writer = Writer(builder, 1)
        given = [writer.spread(each) for each in cgutils.unpack_tuple(builder, arguments[2])]
        found = task.formula(likeness(writer, arguments[1], soave), *given)
        scalars = [builder.extract_element(writer.lanes(each).code, INT32(0)) for each in found]
        return context.make_tuple(builder, signature.return_type, scalars)

    return types.UniTuple(types.float64, task.results)(name, types.int64, inputs), write


@intrinsic(prefer_literal=True)
def _at_points(typing_context: Any, name: Any, address: Any, arrays: Any, start: Any, stop: Any) -> Any:
    """Run a named task from `start` to `stop`, at least `WIDTH` apart. Tell whether a first result is NaN.

    `arrays` is the address of a list of addresses: those of the inputs, then those of the results.
    """
    task, soave = _NAMED[name.literal_value]

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _, address, arrays, start, stop = arguments
        writer = Writer(builder, WIDTH)
        surface, vector = likeness(writer, address, soave), writer.vector(DOUBLE)
        starts = [
            load(writer, builder.add(arrays, INT64(8 * i)), INT64) for i in range(task.inputs + task.results)
        ]
        missing, last = cgutils.alloca_once_value(builder, cgutils.false_bit), builder.sub(stop, INT64(WIDTH))
        with cgutils.for_range_slice(builder, start, stop, INT64(WIDTH)) as (first, _):
            # The last vector overlaps the one before it, so that none reaches beyond the end.
            offset = builder.mul(builder.select(builder.icmp_signed("<", first, last), first, last), INT64(8))
            places = [builder.add(each, offset) for each in starts]
            given = [Lanes(writer, load(writer, place, vector)) for place in places[: task.inputs]]
            found = [writer.lanes(each) for each in task.formula(surface, *given)]
            for place, each in zip(places[task.inputs :], found, strict=True):
                builder.store(each.code, builder.inttoptr(place, vector.as_pointer()), align=8)
            builder.store(builder.or_(builder.load(missing), writer.any(found[0] != found[0])), missing)
        return builder.load(missing)

    return types.boolean(name, *[types.int64] * 4), write


@cache
def for_floats(task: Task, soave: bool) -> Callable[..., Any]:
    """Return a function of a `Packed` one's address and floats. It gives a tuple, or a lone result bare.

    It is numba's entry point itself, which spares the search among signatures.
    """
    name = named(task, soave)
    kernels: dict[tuple[int, bool], Callable[..., Any]] = {
        (1, True): lambda address, x: at_point(name, address, (x,))[0],
        (1, False): lambda address, x: at_point(name, address, (x,)),
        (2, False): lambda address, x, y: at_point(name, address, (x, y)),
        (4, True): lambda address, T, P, V, quality: at_point(name, address, (T, P, V, quality))[0],
    }
    kernel = compiled(kernels[task.inputs, task.results == 1], f"point {name}")
    return _kept(kernel).compile((types.int64, *[types.float64] * task.inputs))


@cache
def _for_arrays(task: Task, soave: bool) -> Callable[..., bool]:
    name = named(task, soave)

    def kernel(address: int, arrays: int, start: int, stop: int) -> bool:
        return _at_points(name, address, arrays, start, stop)

    return _kept(compiled(kernel, f"points {name}", nogil=True)).compile((types.int64,) * 4)


@cache
def _kept(dispatcher: Any) -> Any:
    """An entry point does not keep its code alive. This does."""
    return dispatcher


def fill(task: Task, packed: Packed, inputs: Sequence[Array], results: Sequence[Array]) -> bool:
    """Fill flat, contiguous `results` from flat `inputs`. Tell whether any of the first results is NaN."""
    size = inputs[0].size
    if size < WIDTH:
        padded = list(np.empty((task.results, WIDTH)))
        missing = size > 0 and fill(task, packed, [np.resize(x, WIDTH) for x in inputs], padded)
        for result, values in zip(results, padded, strict=True):
            result[:] = values[:size]
        return missing
    kernel, arrays = _for_arrays(task, packed.soave), [*map(np.ascontiguousarray, inputs), *results]
    addresses = np.array([each.__array_interface__["data"][0] for each in arrays], np.int64)
    fixed = packed.address, addresses.ctypes.data
    threads = min(config.NUMBA_NUM_THREADS, size * task.cost // _PER_THREAD)
    if threads < 2:
        return kernel(*fixed, 0, size)
    count = min(_SHARES * threads, size // WIDTH)
    # Threads can share a list's iterator, but not a generator.
    shares = iter(list(pairwise(size * i // count for i in range(count + 1))))

    def work() -> int:
        return sum(kernel(*fixed, *share) for share in shares)

    # Plain threads, because numba's own pools are not all safe under fork or concurrent calls.
    with ThreadPoolExecutor(threads - 1) as pool:
        jobs = [pool.submit(work) for _ in range(threads - 1)]
        return work() + sum(job.result() for job in jobs) > 0
