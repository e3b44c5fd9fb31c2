"""What the headers of a few runs of traces say of a pair of places for line numbers."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers, Integers32
from lithocube.base.values import Range
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.layout import IBM, Layout
from lithocube.formats.segy.numbers import LARGEST_INT32, HeaderNumber, NumberFormat

_LARGEST_LINE = 200_000  # Larger numbers are more likely coordinates.
_NEARLY_ALL = 0.8  # The rest may be traces that were written twice.
_SHORT_RANGE = 1 << 16  # A 2-byte number read as 4 bytes comes out as a multiple of this.


class LineBytes(NamedTuple):
    """Where a trace header holds the two numbers. Either may be at NO_BYTE."""

    inline: HeaderNumber
    crossline: HeaderNumber

    def swapped(self) -> "LineBytes":
        return LineBytes(self.crossline, self.inline)


def line_numbers(layout: Layout, headers: Bytes, number: HeaderNumber) -> Integers32:
    if number.format == "int32":
        return layout.field(headers, number.byte).astype(np.int32, copy=False)
    values = np.clip(layout.number(headers, number), -LARGEST_INT32, LARGEST_INT32)
    return np.rint(values).astype(np.int32)


class Probes:
    """The headers of runs of traces, and how their fields change from one trace to the next."""

    def __init__(self, layout: Layout, traces: Integers, headers: Bytes) -> None:
        self.layout = layout
        self.headers = headers
        self._traces = traces
        self._traces_apart = np.diff(traces)
        self.neighbours = self._traces_apart == 1  # For each step from one probe to the next.

    def numbers(self, byte: int) -> Integers:
        return self.layout.field(self.headers, byte).astype(np.int64)

    def values(self, number: HeaderNumber) -> Integers:
        return line_numbers(self.layout, self.headers, number).astype(np.int64)

    def numbered_by(self, pair: LineBytes) -> "Probes":
        """Without the traces that pad the file, which have 0 for both numbers."""
        unnumbered = (self.values(pair.inline) == 0) & (self.values(pair.crossline) == 0)
        if unnumbered.all() or not unnumbered.any():
            return self
        return Probes(self.layout, self._traces[~unnumbered], self.headers[~unnumbered])

    def number_at(self, byte: int, stated: NumberFormat | None = None) -> HeaderNumber:
        """In the stated format if that gives line numbers, else in the first that does."""
        floats: list[NumberFormat] = ["ibm", "ieee"]
        if self.layout.sample_format != IBM:  # A small whole number can be one in both formats.
            floats.reverse()
        formats: list[NumberFormat] = [stated] if stated else []
        for number_format in (*formats, "int32", *floats):
            number = HeaderNumber(byte, number_format)
            if byte != NO_BYTE and number.fits and self.holds_lines(number):
                return number
        short = HeaderNumber(byte, "int16")
        if not HeaderNumber(byte).fits:
            return short
        is_shifted = byte != NO_BYTE and self.numbers(byte).any()
        if is_shifted and not (self.numbers(byte) % _SHORT_RANGE).any():
            return short
        return HeaderNumber(byte)

    def holds_lines(self, number: HeaderNumber) -> bool:
        values = self.layout.number(self.headers, number)
        is_whole = (values % 1 == 0).all()
        return bool(values.any() and is_whole and np.abs(values).max() <= _LARGEST_LINE)

    def moves(self, *positions: int) -> bool:
        """Whether any of these fields changes between at least half of the neighbours."""
        steps = np.array([np.diff(self.numbers(byte)) for byte in positions])
        changed = steps[:, self.neighbours].any(axis=0)
        return bool(changed.size and changed.mean() >= 0.5)

    def counts_traces(self, numbers: Integers) -> bool:
        """A running count never turns back and gains with each trace, as no line number does."""
        gains = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
        if not gains.size:
            return True
        keeps_up = gains.sum() >= _NEARLY_ALL * self._traces_apart.sum()
        return bool(gains.min() >= 0 and np.mean(gains > 0) >= _NEARLY_ALL and keeps_up)

    def are_located(self) -> bool:
        """Whether each trace has a map position of its own, as stacked traces do."""
        return self.moves(
            TraceField.SourceX, TraceField.SourceY, TraceField.CDP_X, TraceField.CDP_Y
        )

    def are_shots(self) -> bool:
        """In a shot gather the receiver or the offset moves, while the source stays."""
        if not self.moves(TraceField.offset, TraceField.GroupX, TraceField.GroupY):
            return False
        has_source = self.numbers(TraceField.SourceX).any()
        if has_source and not self.moves(TraceField.SourceX, TraceField.SourceY):
            return True
        return self.moves(TraceField.offset) and not self.are_located()


class Candidate(NamedTuple):
    """What the probes hold at one pair of positions."""

    pair: LineBytes
    filled: bool  # Neither number is always zero.
    repeated: bool  # Traces share both numbers, more than by a slip in a grid.
    varying: int  # How many of the two numbers vary.
    on_lines: bool  # Most neighbours share one of the numbers.
    small: bool  # Too small to be coordinates.
    counts_traces: bool  # One of the two is a running count.
    extent: tuple[Range, Range]  # Of the inlines and of the crosslines.

    @property
    def tells_traces_apart(self) -> bool:
        are_coordinates = self.pair.inline.byte == TraceField.CDP_X and not self.small
        return self.varying > 0 and not self.repeated and not are_coordinates

    @property
    def forms_grid(self) -> bool:
        return self.varying == 2 and self.on_lines and not self.counts_traces

    def lies_within(self, ranges: tuple[Range, Range] | None) -> bool:
        if ranges is None:
            return False
        axes = zip(self.extent, ranges, strict=True)
        return all(low <= first and last <= high for (first, last), (low, high) in axes)


def assess(probes: Probes, pair: LineBytes) -> Candidate:
    probes = probes.numbered_by(pair)
    inline = probes.values(pair.inline)
    crossline = probes.values(pair.crossline)
    # Both 32-bit numbers in one key, which sorts far faster than rows of two.
    positions = (inline << 32) | (crossline & 0xFFFFFFFF)
    shares_number = (np.diff(inline) == 0) | (np.diff(crossline) == 0)
    along_line = shares_number[probes.neighbours]
    largest = max(np.abs(inline).max(), np.abs(crossline).max())
    varying = int(np.ptp(inline) > 0) + int(np.ptp(crossline) > 0)
    least_distinct = positions.size * (_NEARLY_ALL if varying == 2 else 1)
    return Candidate(
        pair=pair,
        filled=bool(inline.any() and crossline.any()),
        repeated=np.unique(positions).size < least_distinct,
        varying=varying,
        on_lines=bool(along_line.size == 0 or along_line.mean() >= 0.5),
        small=bool(largest <= _LARGEST_LINE),
        counts_traces=probes.counts_traces(inline) or probes.counts_traces(crossline),
        extent=(_range_of(inline), _range_of(crossline)),
    )


def all_differ(numbers: AnyIntegers) -> bool:
    return np.unique(numbers).size == numbers.size


def _range_of(numbers: Integers) -> Range:
    return float(numbers.min()), float(numbers.max())
