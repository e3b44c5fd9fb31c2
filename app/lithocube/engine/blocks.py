"""From trace numbers to attribute values: read, decode, resample, derive.

A block is the traces that one thread or worker takes at a time. It is worked through in pieces
that fit the processor's cache. Everything here pickles small, so the same blocks run on threads or
on a cluster's workers.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Bytes, Floats, Integers32, Mask
from lithocube.engine.feed import Feed
from lithocube.formats.segy.traces import TraceReader
from lithocube.survey.zone_mask import ZoneMask

if TYPE_CHECKING:
    from lithocube.rockphysics.program import Program

PIECE_SAMPLES = 1 << 16  # Small enough for the processor's cache, large enough to hide Python.
_MOST_PIECE_BYTES = 2 << 20

Span: TypeAlias = "slice[int, int, None]"


@dataclass(frozen=True, eq=False)
class Derivation:
    """How to make some attributes from some volumes."""

    feeds: tuple[Feed, ...]  # One for each row of the program's inputs.
    program: "Program"
    names: tuple[str, ...]  # One for each row of its outputs, or of those of `last_program`.
    low_cut: dict[int, int]  # From a row of its outputs to the half-width of the trend to remove.
    samples_per_trace: int  # That the program makes,
    window: Span  # and those of them that are kept.
    primary: int  # The feed whose trace headers go with the values.
    last_program: "Program | None" = None  # For formulas on what the low cut gives.
    first_sample: int = 0  # The number, in a whole trace, of the first that the program makes.

    @property
    def input_rows(self) -> int:
        return len(self.feeds) + self.program.takes_sample_numbers

    @property
    def kept_samples_per_trace(self) -> int:
        return int(self.window.stop - self.window.start)

    @property
    def blanks_padding(self) -> list[bool]:
        """For each feed, whether zero and less must be blanked before an offset hides them."""
        feeds = zip(self.feeds, self.program.raises_zero, strict=True)
        return [feed.positive and raises_zero for feed, raises_zero in feeds]

    def traces_within(self, most_samples: int, most_bytes: int) -> int:
        """How many traces fit both limits, the bytes being those of any one file. At least 1."""
        widest_trace = max(feed.encoding.layout.trace_bytes for feed in self.feeds)
        return max(1, min(most_samples // self.samples_per_trace, most_bytes // widest_trace))


class SampleSpan(NamedTuple):
    """For each trace, a first sample and the one after the last."""

    first: Integers32
    end: Integers32


class ZoneSpan(NamedTuple):
    inside: SampleSpan
    possible: SampleSpan | None  # With the samples that are unknown; None if there are none.


class Block(NamedTuple):
    """Traces to do together."""

    traces: AnyIntegers  # [feed, trace]: its number in that feed's file, or -1 if it is missing.
    zones: dict[str, ZoneSpan]


class Piece(NamedTuple):
    """Part of a block, valid until the next. Values and zones are flat, trace after trace."""

    rows: Span  # Which of the block's traces.
    values: dict[str, Floats]
    zones: dict[str, ZoneMask]
    raw: Bytes  # The primary volume's traces, as [trace, byte].


def pieces(derivation: Derivation, block: Block, traces: int | None = None) -> Iterator[Piece]:
    """The attribute values and zone masks of a block, in order; if asked, so many traces each."""
    trace_count = block.traces.shape[1]
    traces_per_piece = traces or _traces_per_piece(derivation, trace_count)
    with ExitStack() as stack:
        readers = [stack.enter_context(TraceReader(feed.encoding)) for feed in derivation.feeds]
        deriver = _Deriver(derivation, readers, traces_per_piece)
        for start in range(0, trace_count, traces_per_piece):
            rows = slice(start, min(start + traces_per_piece, trace_count))
            yield deriver.piece(block, rows)


def _traces_per_piece(derivation: Derivation, trace_count: int) -> int:
    """Pieces are made equal, so that there is no runt at the end."""
    if trace_count == 0:
        return 1
    most_traces = derivation.traces_within(PIECE_SAMPLES, _MOST_PIECE_BYTES)
    piece_count = math.ceil(trace_count / most_traces)
    return math.ceil(trace_count / piece_count)


class _Deriver:
    """Makes piece after piece in the same memory."""

    def __init__(
        self, derivation: Derivation, readers: Sequence[TraceReader], traces_per_piece: int
    ) -> None:
        self._derivation = derivation
        self._readers = readers
        most_samples = traces_per_piece * derivation.samples_per_trace
        float32_is_exact = all(feed.fits_float32 for feed in derivation.feeds)
        input_type = np.float32 if float32_is_exact else np.float64
        # Flat, so that the rows of a shorter piece are contiguous too.
        self._inputs: AnyFloats = np.empty(derivation.input_rows * most_samples, input_type)
        self._outputs = np.empty(len(derivation.program.wanted) * most_samples)
        self._sample_numbers = np.arange(derivation.kept_samples_per_trace, dtype=np.int32)

    def piece(self, block: Block, rows: Span) -> Piece:
        raw = [
            reader.raw(traces[rows])
            for reader, traces in zip(self._readers, block.traces, strict=True)
        ]
        outputs = self._derive(self._decode(raw))
        values = dict(zip(self._derivation.names, outputs, strict=True))
        zones = {name: self._zone_mask(span, rows) for name, span in block.zones.items()}
        return Piece(rows, values, zones, raw[self._derivation.primary])

    def _decode(self, raw: Sequence[Bytes]) -> AnyFloats:
        """The program's inputs, as [row, sample], from each feed's traces as bytes."""
        derivation = self._derivation
        feeds = derivation.feeds
        shape = (derivation.input_rows, len(raw[0]), derivation.samples_per_trace)
        inputs = self._inputs[: math.prod(shape)].reshape(shape)
        decoded = inputs[: len(feeds)]
        for feed, reader, traces, target in zip(feeds, self._readers, raw, decoded, strict=True):
            feed.fill(reader, traces, target)
        for target, blanks_padding in zip(decoded, derivation.blanks_padding, strict=True):
            if blanks_padding:
                with np.errstate(invalid="ignore"):
                    target[target <= 0] = np.nan
        if derivation.program.takes_sample_numbers:
            numbers = np.arange(derivation.samples_per_trace, dtype=inputs.dtype)
            inputs[-1] = derivation.first_sample + numbers
        return inputs.reshape(derivation.input_rows, -1)

    def _derive(self, inputs: AnyFloats) -> Floats:
        """[attribute, sample], of the samples that are kept."""
        from lithocube.rockphysics.low_cut import remove_trend

        derivation = self._derivation
        attribute_count = len(derivation.program.wanted)
        outputs = self._outputs[: attribute_count * inputs.shape[1]].reshape(attribute_count, -1)
        derivation.program.run(inputs, outputs)

        by_trace = outputs.reshape(attribute_count, -1, derivation.samples_per_trace)
        for attribute, half_width in derivation.low_cut.items():
            remove_trend(by_trace[attribute], half_width)
        kept = np.ascontiguousarray(by_trace[:, :, derivation.window])  # Copies only if it cuts.
        rows = kept.reshape(attribute_count, -1)
        if derivation.last_program is None:
            return rows
        finished = np.empty((len(derivation.names), rows.shape[1]))
        derivation.last_program.run(rows, finished)
        return finished

    def _zone_mask(self, span: ZoneSpan, rows: Span) -> ZoneMask:
        inside = self._within(span.inside, rows)
        if span.possible is None:
            return ZoneMask.known(inside)
        return ZoneMask(inside, self._within(span.possible, rows))

    def _within(self, span: SampleSpan, rows: Span) -> Mask:
        below_top = self._sample_numbers >= span.first[rows, None]
        above_base = self._sample_numbers < span.end[rows, None]
        return (below_top & above_base).ravel()
