"""Which trace header bytes hold the inline and crossline numbers."""

import re
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, NO_BYTE, TraceField
from lithocube.formats.segy.layout import CARD, FILE_HEADER, Layout, decode_text


class LineBytes(NamedTuple):
    """The positions of two 4-byte numbers in a trace header. Either may be NO_BYTE."""

    inline: int
    crossline: int


_STANDARD = LineBytes(TraceField.INLINE_3D, TraceField.CROSSLINE_3D)
_RECORD_AND_CDP = LineBytes(TraceField.FieldRecord, TraceField.CDP)
_SEQUENCE_AND_CDP = LineBytes(TraceField.TRACE_SEQUENCE_FILE, TraceField.CDP)
_COORDINATES = LineBytes(TraceField.CDP_X, TraceField.CDP_Y)
_RECORD_AND_CHANNEL = LineBytes(TraceField.FieldRecord, TraceField.TraceNumber)
_HABITUAL_INLINE_BYTE = 221  # It lies within a standard field, so segyio has no name for it.

# Where programs put line numbers, the likeliest first.
USUAL_LINE_BYTES = (
    _STANDARD,
    _RECORD_AND_CDP,
    _SEQUENCE_AND_CDP,
    LineBytes(TraceField.EnergySourcePoint, TraceField.CDP_TRACE),
    _COORDINATES,
    _RECORD_AND_CHANNEL,
    LineBytes(_HABITUAL_INLINE_BYTE, TraceField.CDP),
    LineBytes(TraceField.FieldRecord, TraceField.TRACE_SEQUENCE_FILE),
)
_USUAL_FOR_ONE_LINE = (_STANDARD, _RECORD_AND_CDP, _SEQUENCE_AND_CDP)
_LARGEST_LINE = 200_000  # Larger numbers are more likely coordinates.

_MOST_DECLARATION_BYTES = 1 << 20
# The fields that are read only at their standard places, as revision 2.1 names them.
_FIXED_FIELDS = {
    "trctype": TraceField.TraceIdentificationCode,
    "co_scal": TraceField.SourceGroupScalar,
    "delay": TraceField.DelayRecordingTime,
    "dt": TraceField.TRACE_SAMPLE_INTERVAL,
    "tm_scal": TraceField.ScalarTraceHeader,
}


def probe_traces(layout: Layout, runs: int = 12, length: int = 24) -> Integers:
    """Runs of neighbouring traces from all through the file."""
    last_start = max(layout.traces - length, 0)
    starts = np.linspace(0, last_start, runs).astype(np.int64)
    traces = np.unique(starts[:, None] + np.arange(length))
    return traces[traces < layout.traces]


def prestack_error() -> LithocubeError:
    return LithocubeError(
        "It holds pre-stack gathers: several traces a position or a shot.",
        "Load stacked or inverted volumes, or one angle stack a file. If it is stacked, set "
        "inline_byte and crossline_byte (0 and 0 for a 2D line).",
    )


class _Probes:
    """The headers of runs of traces, and how their fields change from one trace to the next."""

    def __init__(self, layout: Layout, traces: Integers, headers: Bytes) -> None:
        self._layout = layout
        self._headers = headers
        self._traces_apart = np.diff(traces)
        self.neighbours = self._traces_apart == 1  # For each step from one probe to the next.

    def numbers(self, byte: int) -> AnyIntegers:
        return self._layout.field(self._headers, byte)

    def moves(self, *positions: int) -> bool:
        """Whether any of these fields changes between at least half of the neighbours."""
        steps = np.array([np.diff(self.numbers(byte)) for byte in positions])
        changed = steps[:, self.neighbours].any(axis=0)
        return bool(changed.size and changed.mean() >= 0.5)

    def counts_traces(self, numbers: Integers) -> bool:
        """A running count gains at least one for every trace, which no line number does."""
        direction = np.sign(numbers[-1] - numbers[0])
        return bool(np.all(np.diff(numbers) * direction >= self._traces_apart))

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


class _Candidate(NamedTuple):
    """What the probes hold at one pair of positions."""

    pair: LineBytes
    filled: bool  # Neither number is always zero.
    repeated: bool  # Two traces have the same two numbers.
    varying: int  # How many of the two numbers vary.
    on_lines: bool  # Most neighbours share one of the numbers.
    small: bool  # Too small to be coordinates.
    counts_traces: bool  # One of the two is a running count.

    @property
    def tells_traces_apart(self) -> bool:
        are_coordinates = self.pair == _COORDINATES and not self.small
        return self.varying > 0 and not self.repeated and not are_coordinates

    @property
    def forms_grid(self) -> bool:
        return self.varying == 2 and self.on_lines and not self.counts_traces


def _assess(probes: _Probes, pair: LineBytes) -> _Candidate:
    inline = probes.numbers(pair.inline).astype(np.int64)
    crossline = probes.numbers(pair.crossline).astype(np.int64)
    # Both 32-bit numbers in one key, which sorts far faster than rows of two.
    positions = (inline << 32) | (crossline & 0xFFFFFFFF)
    shares_number = (np.diff(inline) == 0) | (np.diff(crossline) == 0)
    along_line = shares_number[probes.neighbours]
    largest = max(np.abs(inline).max(), np.abs(crossline).max())
    return _Candidate(
        pair=pair,
        filled=bool(inline.any() and crossline.any()),
        repeated=not _all_differ(positions),
        varying=int(np.ptp(inline) > 0) + int(np.ptp(crossline) > 0),
        on_lines=bool(along_line.size == 0 or along_line.mean() >= 0.5),
        small=bool(largest <= _LARGEST_LINE),
        counts_traces=probes.counts_traces(inline) or probes.counts_traces(crossline),
    )


def _all_differ(numbers: AnyIntegers) -> bool:
    return np.unique(numbers).size == numbers.size


def detect_line_bytes(layout: Layout, traces: Integers, headers: Bytes) -> LineBytes:
    """The first usual pair of header positions that forms a grid; failing that, a 2D line.

    `traces` are from `probe_traces`, and `headers` are theirs. Gathers are refused.
    """
    declared = _declared_line_bytes(layout)
    if declared is not None:
        return declared
    probes = _Probes(layout, traces, headers)

    standard = _assess(probes, _STANDARD)
    standard_is_set = standard.filled and (standard.varying > 0 or not standard.repeated)
    if standard_is_set and standard.on_lines and standard.small:
        return _STANDARD  # If positions repeat, the full scan will say why.

    # Standard bytes that are set but doubtful give way only to a grid in other bytes.
    pairs = [pair for pair in USUAL_LINE_BYTES if not (pair == _STANDARD and standard_is_set)]
    candidates = [_assess(probes, pair) for pair in pairs]
    usable = [candidate for candidate in candidates if candidate.tells_traces_apart]
    grids = [candidate.pair for candidate in usable if candidate.forms_grid]
    for pair in grids:
        if not _numbers_shots(probes, pair):
            return pair
        if not standard_is_set:
            raise prestack_error()
    if standard_is_set:
        return _STANDARD

    for candidate in usable:
        if candidate.varying == 1 and candidate.pair in _USUAL_FOR_ONE_LINE:
            return candidate.pair
    return _bytes_of_2d_line(probes)


def _numbers_shots(probes: _Probes, pair: LineBytes) -> bool:
    """Shots and their channels form a grid too."""
    field_records = pair == _RECORD_AND_CHANNEL and not probes.are_located()
    return field_records or probes.are_shots()


def _bytes_of_2d_line(probes: _Probes) -> LineBytes:
    """Its traces are numbered by CDP or, failing that, from 1."""
    cdp = probes.numbers(TraceField.CDP)
    if cdp.any() and _all_differ(cdp):
        return LineBytes(NO_BYTE, TraceField.CDP)
    records = probes.numbers(TraceField.FieldRecord)
    records_are_shared = np.unique(records).size * 2 <= records.size
    receivers_move = probes.moves(TraceField.GroupX, TraceField.GroupY)
    only_receivers_move = receivers_move and not probes.are_located()
    offsets_vary = np.ptp(probes.numbers(TraceField.offset)) > 0
    if offsets_vary or (only_receivers_move and records_are_shared):
        raise prestack_error()
    return LineBytes(NO_BYTE, NO_BYTE)


def _declared_line_bytes(layout: Layout) -> LineBytes | None:
    declared = _declared_fields(layout)
    require(
        all(declared.get(name, byte) == byte for name, byte in _FIXED_FIELDS.items()),
        "Its extended text header moves the trace header's standard fields, which is not read.",
        "Export it with the standard trace header.",
    )
    pair = LineBytes(declared.get("iline", NO_BYTE), declared.get("xline", NO_BYTE))
    return pair if all(1 <= byte <= LAST_NUMBER_BYTE for byte in pair) else None


def _declared_fields(layout: Layout) -> dict[str, int]:
    """Revision 2.1 can list the trace header's fields, as XML in an extended text header."""
    extended_bytes = layout.first_trace - FILE_HEADER
    with layout.open() as stream:
        stream.seek(FILE_HEADER)
        block = stream.read(min(extended_bytes, _MOST_DECLARATION_BYTES)) or b""
    cards = decode_text(block).split("\n")
    text = "".join(card.ljust(CARD) for card in cards)  # A tag may run on into the next card.
    if "seg:layout" not in text.lower():
        return {}
    main_header = re.split(r"<extension\b", text)[0]
    declared: dict[str, int] = {}
    for name, byte in re.findall(r'<entry\s+name="(\w+)"\s+byte="(\d{1,3})"', main_header):
        declared.setdefault(name, int(byte))
    return declared
