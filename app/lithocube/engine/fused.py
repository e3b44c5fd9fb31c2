"""The usual export as one loop: float volumes on one z axis, and polygons on one crossplot.

It calls the same kernels as the general path, on a few traces at a time, so that nothing but the
files' bytes leaves the processor's cache and Python is entered once for each read.
"""

import sys
from contextlib import ExitStack
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from lithocube.base.errors import about_file
from lithocube.engine.blocks import Block, Derivation
from lithocube.formats.segy.kernels import decode_floats
from lithocube.formats.segy.layout import DEAD, IBM, IEEE, TRACE_HEADER
from lithocube.jit.kernels import kernel
from lithocube.rockphysics.program import LANES
from lithocube.schemes.kernels import add_counts
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.table import look_up_points
from lithocube.schemes.scheme import Scheme

_READ_BYTES = 512 << 10
_GROUP_SAMPLES = 2048
_KIND_BYTE = 28


def classify_fused(
    derivation: Derivation, scheme: Scheme, block: Block, out: np.ndarray, counts: np.ndarray
) -> bool:
    """Fill `out` with each first-volume trace header and its int8 codes; False if it cannot."""
    depth, feeds = derivation.depth, derivation.feeds
    layouts = [feed.encoding.layout for feed in feeds]
    table = scheme.single_table() if isinstance(scheme, PolygonScheme) else None
    whole_floats = all(
        (feed.start, feed.step, layout.samples, feed.encoding.null) == (0, 1, depth, None)
        and layout.sample_format in (IBM, IEEE)
        and feed.encoding.zeros_are_dead
        for feed, layout in zip(feeds, layouts, strict=True)
    )
    in_order = block.traces.min() >= 0 and (np.diff(block.traces) == 1).all()
    if not (table and whole_floats and in_order and depth >= LANES) or derivation.low_cut:
        return False
    codings = np.array(
        [
            (
                layout.header_bytes // 4,
                layout.sample_format == IBM,
                layout.byte_order != sys.byteorder,
                *DEAD.to_bytes(2, layout.byte_order),
            )
            for layout in layouts
        ]
    )
    step = max(1, _READ_BYTES // layouts[0].trace_bytes)
    size = max(1, _GROUP_SAMPLES // depth) * depth
    scratch = (
        np.empty(len(feeds) * size, np.float32),
        np.empty(len(derivation.names) * size),
        np.empty(size, np.uint8),
        np.empty(size // depth, bool),
    )
    raw = tuple(np.empty((step, layout.trace_bytes), np.uint8) for layout in layouts)
    words = tuple(rows.view(np.uint32) for rows in raw)
    program = derivation.program.compiled(np.float32)
    rows = (derivation.primary, len(derivation.names) - 1)
    fixed = (raw, words, codings, program.address, rows, scratch, table.arguments(), counts)
    with ExitStack() as stack:
        streams = []
        for layout in layouts:
            with about_file(layout.path):
                streams.append(stack.enter_context(layout.open()))
        reads = list(zip(layouts, streams, block.traces[:, 0].tolist(), raw, strict=True))
        for start in range(0, len(out), step):
            part = out[start : start + step]
            for layout, stream, first, buffer in reads:
                with about_file(layout.path):
                    layout.read_into(stream, first + start, buffer[: len(part)])
            _classify(part, *fixed)
    return True


@intrinsic
def _run_program(context: Any, address: Any, inputs: Any, outputs: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer, word = ir.IntType(8).as_pointer(), ir.IntType(64)
        shape = ir.FunctionType(ir.VoidType(), [pointer, pointer, word]).as_pointer()
        arrays = [builder.inttoptr(value, pointer) for value in args[1:3]]
        builder.call(builder.inttoptr(args[0], shape), [*arrays, args[3]])
        return context.get_dummy_value()

    return types.void(types.uint64, types.uint64, types.uint64, types.int64), generate


@kernel
def _classify(
    out: np.ndarray,
    raw: tuple,
    words: tuple,
    codings: np.ndarray,
    program: int,
    rows: tuple,
    scratch: tuple,
    table: tuple,
    counts: np.ndarray,
) -> None:
    decoded, derived, codes, live = scratch
    primary, y_row = rows
    depth = out.shape[1] - TRACE_HEADER
    for start in range(0, len(out), len(live)):
        traces = min(len(live), len(out) - start)
        size = traces * depth
        for feed in range(len(raw)):
            coding = codings[feed]
            values = decoded[feed * size : (feed + 1) * size].reshape(traces, depth)
            source = words[feed][start : start + traces]
            decode_floats(source, coding[0], coding[1] != 0, coding[2] != 0, values, live)
            for trace in range(traces):
                kind = raw[feed][start + trace, _KIND_BYTE:]
                if not live[trace] or (kind[0] == coding[3] and kind[1] == coding[4]):
                    for i in range(depth):
                        values[trace, i] = np.nan
        _run_program(program, decoded.ctypes.data, derived.ctypes.data, size)
        found = codes[:size]
        look_up_points(derived[:size], derived[y_row * size : (y_row + 1) * size], found, *table)
        add_counts(found, counts)
        for trace in range(traces):
            header, target = raw[primary][start + trace], out[start + trace]
            for i in range(TRACE_HEADER):
                target[i] = header[i]
            samples, own = target[TRACE_HEADER:], found[trace * depth :]
            for i in range(depth):
                samples[i] = own[i]
