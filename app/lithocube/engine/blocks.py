"""The block function's first half: from trace numbers to attribute values.

Everything here pickles small, so the same blocks run on threads or on a cluster's workers.
"""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lithocube.formats.segy.traces import Encoding, TraceReader
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.survey.grid import Axis

if TYPE_CHECKING:
    from lithocube.rockphysics.program import Program

PIECE_SAMPLES = 1 << 16  # Small enough for the processor's cache, large enough to hide Python.
_MOST_PIECE_BYTES = 2 << 20


@dataclass(frozen=True)
class Feed:
    """One input volume, and where each output sample lies among its own samples."""

    encoding: Encoding
    start: float
    step: float
    positive: bool = False

    @staticmethod
    def onto(encoding: Encoding, own: Axis, wanted: Axis, positive: bool) -> "Feed":
        start, step = (wanted.start - own.start) / own.step, wanted.step / own.step
        return Feed(encoding, round(start, 6), round(step, 9), positive)

    @property
    def interpolates(self) -> bool:
        return bool(self.start % 1 or self.step % 1)

    @np.errstate(invalid="ignore")  # Widening a signalling NaN is no fault.
    def fill(self, reader: TraceReader, rows: np.ndarray, out: np.ndarray) -> None:
        """Samples beyond the volume's own range are no data."""
        samples, count = self.encoding.layout.samples, out.shape[1]
        if self.step == 1 and not self.interpolates and 0 <= self.start <= samples - count:
            reader.decode(rows, out, int(self.start))
            return
        position = np.round(self.start + self.step * np.arange(count), 6)
        outside = (position < 0) | (position > samples - 1)
        position = np.clip(position, 0, samples - 1)
        traces = reader.decode(rows)
        if self.interpolates:
            # No data must not leak into its neighbours.
            traces[(np.abs(traces) >= NO_DATA_SIZE) | ((traces <= 0) & self.positive)] = np.nan
            lower, upper = (
                traces[:, pick(position).astype(np.int64)] for pick in (np.floor, np.ceil)
            )
            out[:] = lower + (upper.astype(np.float64) - lower) * (position % 1)
        else:
            out[:] = traces[:, position.astype(np.int64)]
        out[:, outside] = np.nan


@dataclass(frozen=True, eq=False)
class Derivation:
    """`low_cut` maps a row of the program's output to the half-width of the trend to remove.

    The program makes `depth` samples of each trace, of which `window` is kept.
    """

    feeds: tuple[Feed, ...]
    program: "Program"
    names: tuple[str, ...]
    low_cut: dict[int, int]
    depth: int
    window: slice
    primary: int

    @property
    def samples(self) -> int:
        return int(self.window.stop - self.window.start)


class Block(NamedTuple):
    """Traces to do together: each feed's trace numbers, and each zone's first and end sample."""

    traces: np.ndarray
    zones: dict[str, np.ndarray]


class Piece(NamedTuple):
    """Part of a block, valid until the next. `raw` is the first volume's traces as bytes."""

    rows: slice
    values: dict[str, np.ndarray]
    zones: dict[str, np.ndarray]
    raw: np.ndarray


def pieces(derivation: Derivation, block: Block) -> Iterator[Piece]:
    from lithocube.rockphysics.low_cut import remove_trend

    feeds, depth, total = derivation.feeds, derivation.depth, block.traces.shape[1]
    widest = max(feed.encoding.layout.trace_bytes for feed in feeds)
    step = max(1, min(PIECE_SAMPLES // depth, _MOST_PIECE_BYTES // widest, total))
    step = math.ceil(total / math.ceil(total / step)) if total else 1  # No runt at the end.
    exact = all(feed.encoding.dtype == np.float32 and not feed.interpolates for feed in feeds)
    decoded = np.empty(len(feeds) * step * depth, np.float32 if exact else np.float64)
    derived = np.empty(len(derivation.names) * step * depth)
    sample = np.arange(derivation.samples, dtype=np.int32)
    with ExitStack() as stack:
        readers = [stack.enter_context(TraceReader(feed.encoding)) for feed in feeds]
        for start in range(0, total, step):
            rows = slice(start, min(start + step, total))
            size = (rows.stop - start) * depth
            inputs = decoded[: len(feeds) * size].reshape(len(feeds), size)
            outputs = derived[: len(derivation.names) * size].reshape(-1, size)
            raw = []
            for feed, reader, traces, row in zip(feeds, readers, block.traces, inputs, strict=True):
                raw.append(reader.raw(traces[rows]))
                feed.fill(reader, raw[-1], row.reshape(-1, depth))
            derivation.program.run(inputs, outputs)
            for output, width in derivation.low_cut.items():
                remove_trend(outputs[output].reshape(-1, depth), width)
            if derivation.samples != depth:
                kept = outputs.reshape(len(outputs), -1, depth)[:, :, derivation.window]
                outputs = np.ascontiguousarray(kept).reshape(len(outputs), -1)
            zones = {
                name: ((sample >= first[rows, None]) & (sample < end[rows, None])).ravel()
                for name, (first, end) in block.zones.items()
            }
            values = dict(zip(derivation.names, outputs, strict=True))
            yield Piece(rows, values, zones, raw[derivation.primary])
