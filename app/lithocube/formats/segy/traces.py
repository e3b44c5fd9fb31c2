"""Reading traces in blocks. Any thread or process may call; each needs its own reader."""

import sys
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Bytes, Integers32, Mask
from lithocube.base.errors import about_file
from lithocube.base.values import Range
from lithocube.formats.segy.fields import TraceField, offset_of
from lithocube.formats.segy.layout import DEAD, IBM, IEEE, SAMPLE_FORMATS, Layout

# How far, as a share, a null can have moved in being written. An IBM float keeps as few as 21 bits.
_NULL_PRECISION = {IBM: 2.0**-20, IEEE: 2.0**-24}
LARGEST_WEIGHT = 64  # A larger number at byte 169 is something else.


@dataclass(frozen=True)
class Encoding:
    """All that is needed to turn a file's bytes into numbers. Small, so it can go to a worker."""

    layout: Layout
    null: float | None = None
    zeros_are_dead: bool = True  # False in a class cube, where a trace of zeros is unclassified.
    second_null: float | None = None
    weighted: bool = False  # Whether each trace is scaled by its byte 169.
    holds_counts: bool = False  # Integers that run through zero, so it marks no padding.

    def null_ranges(self) -> list[Range]:
        """The stored values that stand for no data."""
        precision = _NULL_PRECISION.get(self.layout.sample_format, 0.0)
        nulls = [null for null in (self.null, self.second_null) if null is not None]
        return [(null - precision * abs(null), null + precision * abs(null)) for null in nulls]

    @property
    def dtype(self) -> type[np.float32] | type[np.float64]:
        """The narrowest float that holds every value exactly."""
        fits_single = self.layout.sample_format in (IBM, IEEE) or self.layout.sample_bytes < 4
        return np.float32 if fits_single else np.float64


class TraceReader:
    """Holds a file open. `read` gives samples; `raw` and `decode` are its two halves."""

    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self.layout = encoding.layout
        with about_file(self.layout.path):
            self._stream = self.layout.open()
        self._buffer: Bytes = np.empty((0, self.layout.trace_bytes), np.uint8)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stream.close()

    def read(self, traces: AnyIntegers) -> AnyFloats:
        """[trace, sample] values with the file's own scaling, and NaN for dead traces and nulls."""
        return self.decode(self.raw(traces))

    def raw(self, traces: AnyIntegers) -> Bytes:
        """Whole traces as rows of bytes, valid until the next read. Trace -1 comes back as dead."""
        if len(traces) > len(self._buffer):
            self._buffer = np.empty((len(traces), self.layout.trace_bytes), np.uint8)
        rows = self._buffer[: len(traces)]
        if not len(traces):
            return rows
        with about_file(self.layout.path):
            for start, stop in pairwise(_run_bounds(traces)):
                first = int(traces[start])
                if first < 0:
                    self._make_dead(rows[start])
                else:
                    self.layout.read_into(self._stream, first, rows[start:stop])
        return rows

    def _make_dead(self, row: Bytes) -> None:
        row[:] = 0
        code_start = offset_of(TraceField.TraceIdentificationCode)
        low_byte = code_start + 1 if self.layout.byte_order == "big" else code_start
        row[low_byte] = DEAD

    def decode(self, rows: Bytes, out: AnyFloats | None = None, first: int = 0) -> AnyFloats:
        """Samples from `first` on, as many as `out` is wide; NaN if dead or the declared null."""
        layout = self.layout
        if out is None:
            out = np.empty((len(rows), layout.samples - first), self.encoding.dtype)
        has_values = _decode_samples(layout, rows, first, out)
        dead = layout.standard_field(rows, TraceField.TraceIdentificationCode) == DEAD
        if self.encoding.zeros_are_dead:
            only_a_part = out.shape[1] < layout.samples
            if only_a_part and not has_values.all():
                unsure = np.flatnonzero(~has_values)
                has_values[unsure] = self._have_any_values(rows[unsure])
            dead |= ~has_values
        if dead.any():
            out[dead] = np.nan
        for low, high in self.encoding.null_ranges():
            with np.errstate(over="ignore", invalid="ignore"):  # A null may exceed the type.
                out[(out >= low) & (out <= high)] = np.nan
        if self.encoding.weighted:
            _apply_weights(layout, rows, out)
        return out

    def _have_any_values(self, rows: Bytes) -> Mask:
        whole = np.empty((len(rows), self.layout.samples), self.encoding.dtype)
        return _decode_samples(self.layout, rows, 0, whole)


def _apply_weights(layout: Layout, rows: Bytes, values: AnyFloats) -> None:
    """A count is worth 2 to the power -N, with each trace's own N. That is exact in floats."""
    powers = layout.standard_field(rows, TraceField.TraceWeightingFactor).astype(np.float64)
    if powers.any():
        powers[np.abs(powers) > LARGEST_WEIGHT] = np.nan
        values *= np.exp2(-powers)[:, None]


def _run_bounds(traces: AnyIntegers) -> list[int]:
    """Where each run of consecutive traces starts, and the end. A run takes one read."""
    following = traces[1:]
    jumps = following - traces[:-1] != 1
    # Trace 0 does not continue from the missing trace -1.
    starts = np.flatnonzero(jumps | (following == 0)) + 1
    return [0, *starts.tolist(), len(traces)]


def _decode_samples(layout: Layout, rows: Bytes, first: int, out: AnyFloats) -> Mask:
    """Fill `out` from sample `first` on, and say which of its rows are not all zero."""
    if layout.sample_format in (IBM, IEEE):
        return _decode_singles(layout, rows, first, out)
    start = layout.header_bytes + first * layout.sample_bytes
    samples = rows[:, start : start + out.shape[1] * layout.sample_bytes]
    if layout.sample_bytes == 3:
        out[:] = _three_byte_integers(layout, samples)
    else:
        stored_as = SAMPLE_FORMATS[layout.sample_format].stored_as
        out[:] = samples.view(layout.prefix + stored_as)
    with np.errstate(invalid="ignore"):
        return np.asarray(out.any(axis=1))


def _decode_singles(layout: Layout, rows: Bytes, first: int, out: AnyFloats) -> Mask:
    from lithocube.formats.segy.kernels import decode_floats

    # The kernel is compiled for one kind of array, so any other is filled from a copy.
    in_place = out.dtype == np.float32 and out.flags.c_contiguous
    singles = out.view(np.float32) if in_place else np.empty(out.shape, np.float32)
    has_values = np.empty(len(rows), bool)
    first_word = layout.header_bytes // 4 + first
    is_ibm = layout.sample_format == IBM
    swap = layout.byte_order != sys.byteorder
    decode_floats(rows.view(np.uint32), first_word, is_ibm, swap, singles, has_values)
    if not in_place:
        with np.errstate(invalid="ignore"):
            out[:] = singles
    return has_values


def _three_byte_integers(layout: Layout, samples: Bytes) -> Integers32:
    triples = samples.reshape(len(samples), -1, 3).astype(np.int32)
    if layout.byte_order == "little":
        triples = triples[..., ::-1]
    high = triples[..., 0]
    middle = triples[..., 1]
    low = triples[..., 2]
    values = (high << 16) | (middle << 8) | low
    if SAMPLE_FORMATS[layout.sample_format].stored_as == "i3":
        sign_bit = high >> 7
        values -= sign_bit << 24  # Two's complement.
    return values
