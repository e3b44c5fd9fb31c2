"""The usual export as one loop: float volumes on one z axis, and polygons on one crossplot.

It calls the same kernels as the general path, on a few traces at a time, so that nothing but the
files' bytes leaves the processor's cache and Python is entered once for each read.
"""

import sys
from contextlib import ExitStack
from io import RawIOBase
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Bytes, Floats, Floats32, Integers, Mask, Words
from lithocube.base.errors import about_file
from lithocube.engine.blocks import Block, Derivation
from lithocube.engine.feed import Feed
from lithocube.formats.segy.fields import TraceField, offset_of
from lithocube.formats.segy.kernels import decode_floats
from lithocube.formats.segy.layout import DEAD, IBM, IEEE, TRACE_HEADER, Layout
from lithocube.jit.intrinsics import call_machine_code
from lithocube.jit.kernels import inner_kernel, kernel
from lithocube.jit.vector_loop import LANES
from lithocube.schemes.kernels import add_counts
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.polygons.table_layout import Table
from lithocube.schemes.polygons.table_look_up import Workspace, look_up_points, new_workspace
from lithocube.schemes.scheme import Scheme

_READ_BYTES = 512 << 10
_GROUP_SAMPLES = 2048  # Of the traces that go through all the steps together.
_WORD_BYTES = 4
_TRACE_KIND_OFFSET = offset_of(TraceField.TraceIdentificationCode)


class _Source(NamedTuple):
    """One volume's traces as they were last read, and how to decode them."""

    raw: Bytes  # [trace, byte]
    words: Words  # The same memory, as [trace, word].
    header_words: int
    is_ibm: bool
    swap_bytes: bool
    dead_mark: tuple[int, int]  # The two bytes of a dead trace's identification code.
    no_data: Floats32  # [range, 2]: the least and greatest of stored values that are no data.


class _Recipe(NamedTuple):
    """From decoded samples to the crossplot's axes."""

    address: int  # Of the compiled program.
    y_row: int  # Of its outputs. Row 0 is x, and is y as well if both are one attribute.
    takes_sample_numbers: bool  # As one more row of its inputs.


class _Group(NamedTuple):
    """Room for a group of traces at each step. Rows are packed, however few traces there are."""

    decoded: Floats32  # [source, trace, sample], flat.
    derived: Floats  # [attribute, trace, sample], flat.
    codes: Bytes  # [trace, sample], flat.
    live: Mask  # For each trace, whether any sample is not zero.


def classify_fused(
    derivation: Derivation, scheme: Scheme, block: Block, out: Bytes, counts: Integers
) -> bool:
    """Fill `out` with each primary trace header and its int8 codes; False if it cannot.

    `out` is [trace, byte]. The codes are added to `counts`.
    """
    polygons = as_polygons(scheme)
    table = polygons.single_table() if polygons else None
    if table is None or not _can_fuse(derivation, block):
        return False

    layouts = [feed.encoding.layout for feed in derivation.feeds]
    traces_per_read = max(1, _READ_BYTES // layouts[0].trace_bytes)
    feeds = zip(derivation.feeds, derivation.blanks_padding, strict=True)
    sources = tuple(_new_source(feed, blanks, traces_per_read) for feed, blanks in feeds)
    primary = sources[derivation.primary]
    program = derivation.program.compiled(np.float32)  # The address is valid while this is held.
    y_row = len(derivation.names) - 1
    recipe = _Recipe(program.address, y_row, derivation.program.takes_sample_numbers)
    group = _new_group(derivation)
    workspace = new_workspace()
    first_traces = block.traces[:, 0].tolist()

    with ExitStack() as stack:
        streams = [stack.enter_context(_open(layout)) for layout in layouts]
        reads = list(zip(layouts, streams, first_traces, sources, strict=True))
        for start in range(0, len(out), traces_per_read):
            part = out[start : start + traces_per_read]
            for layout, stream, first_trace, source in reads:
                with about_file(layout.path):
                    layout.read_into(stream, first_trace + start, source.raw[: len(part)])
            _classify(sources, primary.raw, recipe, table.contents, group, workspace, part, counts)
    return True


def _can_fuse(derivation: Derivation, block: Block) -> bool:
    samples_per_trace = derivation.samples_per_trace
    if derivation.low_cut or samples_per_trace < LANES:
        return False
    if derivation.first_sample:
        return False
    if not all(_is_whole_floats(feed, samples_per_trace) for feed in derivation.feeds):
        return False
    none_missing = block.traces.min() >= 0
    consecutive = (np.diff(block.traces) == 1).all()
    return bool(none_missing and consecutive)


def _is_whole_floats(feed: Feed, samples_per_trace: int) -> bool:
    """Whether whole traces are used just as `_decode` gives them."""
    encoding = feed.encoding
    is_whole = feed.start == 0 and feed.step == 1 and encoding.layout.samples == samples_per_trace
    is_float = encoding.layout.sample_format in (IBM, IEEE)
    return is_whole and is_float and encoding.zeros_are_dead


def _new_source(feed: Feed, blanks_padding: bool, trace_count: int) -> _Source:
    layout = feed.encoding.layout
    no_data = feed.encoding.null_ranges()
    if blanks_padding:
        no_data.append((-np.inf, 0.0))
    with np.errstate(over="ignore"):  # Rounded as the general path's comparison rounds them.
        no_data_singles = np.array(no_data, np.float32).reshape(-1, 2)
    raw = np.empty((trace_count, layout.trace_bytes), np.uint8)
    first_byte, second_byte = DEAD.to_bytes(2, layout.byte_order)
    return _Source(
        raw=raw,
        words=raw.view(np.uint32),
        header_words=layout.header_bytes // _WORD_BYTES,
        is_ibm=layout.sample_format == IBM,
        swap_bytes=layout.byte_order != sys.byteorder,
        dead_mark=(first_byte, second_byte),
        no_data=no_data_singles,
    )


def _new_group(derivation: Derivation) -> _Group:
    trace_count = max(1, _GROUP_SAMPLES // derivation.samples_per_trace)
    sample_count = trace_count * derivation.samples_per_trace
    return _Group(
        decoded=np.empty(derivation.input_rows * sample_count, np.float32),
        derived=np.empty(len(derivation.names) * sample_count),
        codes=np.empty(sample_count, np.uint8),
        live=np.empty(trace_count, np.bool_),
    )


def _open(layout: Layout) -> RawIOBase:
    with about_file(layout.path):
        return layout.open()


@kernel
def _classify(
    sources: tuple[_Source, ...],
    primary_raw: Bytes,
    recipe: _Recipe,
    table: Table,
    group: _Group,
    workspace: Workspace,
    out: Bytes,
    counts: Integers,
) -> None:
    """Decode, derive, look up and write out the traces that were just read, a group at a time."""
    samples_per_trace = out.shape[1] - TRACE_HEADER
    traces_per_group = len(group.live)
    for first_trace in range(0, len(out), traces_per_group):
        trace_count = min(traces_per_group, len(out) - first_trace)
        size = trace_count * samples_per_trace

        for row in range(len(sources)):
            decoded = group.decoded[row * size : (row + 1) * size]
            by_trace = decoded.reshape(trace_count, samples_per_trace)
            _decode(sources[row], first_trace, by_trace, group.live)
        if recipe.takes_sample_numbers:
            numbers = group.decoded[len(sources) * size : (len(sources) + 1) * size]
            _number_samples(numbers.reshape(trace_count, samples_per_trace))

        inputs_address = group.decoded.ctypes.data
        outputs_address = group.derived.ctypes.data
        call_machine_code(recipe.address, inputs_address, outputs_address, size)

        x = group.derived[:size]
        y = group.derived[recipe.y_row * size : (recipe.y_row + 1) * size]
        codes = group.codes[:size]
        look_up_points(x, y, codes, table, workspace)
        add_counts(codes, counts)

        for trace in range(trace_count):
            target = out[first_trace + trace]
            _copy(primary_raw[first_trace + trace], target, TRACE_HEADER)
            _copy(codes[trace * samples_per_trace :], target[TRACE_HEADER:], samples_per_trace)


@inner_kernel
def _decode(source: _Source, first_trace: int, out: Floats32, live: Mask) -> None:
    """Fill `out`, as [trace, sample]. Nulls are NaN, as is a dead trace or one of zeros."""
    trace_count, samples_per_trace = out.shape
    words = source.words[first_trace : first_trace + trace_count]
    decode_floats(words, source.header_words, source.is_ibm, source.swap_bytes, out, live)
    for trace in range(trace_count):
        first_byte = source.raw[first_trace + trace, _TRACE_KIND_OFFSET]
        second_byte = source.raw[first_trace + trace, _TRACE_KIND_OFFSET + 1]
        marked_dead = first_byte == source.dead_mark[0] and second_byte == source.dead_mark[1]
        if marked_dead or not live[trace]:
            for i in range(samples_per_trace):
                out[trace, i] = np.nan
        for which in range(len(source.no_data)):
            _blank_between(out[trace], source.no_data[which, 0], source.no_data[which, 1])


@inner_kernel
def _number_samples(out: Floats32) -> None:
    trace_count, samples_per_trace = out.shape
    for trace in range(trace_count):
        for i in range(samples_per_trace):
            out[trace, i] = np.int32(i)  # Few processors convert a vector of 64-bit integers.


@inner_kernel
def _blank_between(values: Floats32, low: np.float32, high: np.float32) -> None:
    for i in range(len(values)):
        is_no_data = (values[i] >= low) & (values[i] <= high)
        values[i] = np.float32(np.nan) if is_no_data else values[i]


@inner_kernel
def _copy(source: Bytes, target: Bytes, count: int) -> None:
    """In numba, a plain loop compiles and runs quicker than assigning to a slice."""
    for i in range(count):
        target[i] = source[i]
