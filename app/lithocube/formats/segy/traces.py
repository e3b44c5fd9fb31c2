"""Reading traces in blocks. Any thread or process may call; each needs its own reader."""

import sys
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from lithocube.base.errors import about_file
from lithocube.formats.segy.layout import DEAD, IBM, IEEE, SAMPLE_FORMATS, Layout


@dataclass(frozen=True)
class Encoding:
    """All that is needed to turn a file's bytes into numbers. Small, so it can go to a worker."""

    layout: Layout
    null: float | None = None
    zeros_are_dead: bool = True

    @property
    def dtype(self) -> type:
        """The narrowest float that holds every value exactly."""
        exact = self.layout.sample_format in (IBM, IEEE) or self.layout.sample_bytes < 4
        return np.float32 if exact else np.float64


class TraceReader:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.layout = encoding, encoding.layout
        with about_file(self.layout.path):
            self._stream = self.layout.open()
        self._buffer = np.empty((0, self.layout.trace_bytes), np.uint8)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._stream.close()

    def raw(self, traces: np.ndarray) -> np.ndarray:
        """Whole traces as bytes, valid until the next read. Trace -1 comes back as dead."""
        if len(traces) > len(self._buffer):
            self._buffer = np.empty((len(traces), self.layout.trace_bytes), np.uint8)
        rows = self._buffer[: len(traces)]
        if not len(traces):
            return rows
        breaks = np.flatnonzero((traces[1:] - traces[:-1] != 1) | (traces[1:] == 0)) + 1
        bounds = [0, *breaks.tolist(), len(traces)]
        with about_file(self.layout.path):
            for start, stop in pairwise(bounds):
                if traces[start] < 0:
                    rows[start] = 0
                    rows[start, 29 if self.layout.byte_order == "big" else 28] = DEAD
                else:
                    self.layout.read_into(self._stream, int(traces[start]), rows[start:stop])
        return rows

    def decode(self, rows: np.ndarray, out: np.ndarray | None = None, first: int = 0) -> np.ndarray:
        """Samples from `first` on, as many as `out` is wide; NaN if dead or the declared null."""
        layout = self.layout
        if out is None:
            out = np.empty((len(rows), layout.samples - first), self.encoding.dtype)
        live = self._decode(rows, out, first)
        if self.encoding.zeros_are_dead:
            if out.shape[1] < layout.samples and not live.all():
                unsure = np.flatnonzero(~live)
                whole: np.ndarray = np.empty((unsure.size, layout.samples), self.encoding.dtype)
                live[unsure] = self._decode(rows[unsure], whole, 0)
            dead = ~live | (layout.field(rows, 29, "i2") == DEAD)
        else:
            dead = layout.field(rows, 29, "i2") == DEAD
        if dead.any():
            out[dead] = np.nan
        if (null := self.encoding.null) is not None:
            # An IBM float keeps as few as 21 bits of the null that was written.
            slack = {IBM: 2.0**-20, IEEE: 2.0**-24}.get(layout.sample_format, 0.0) * abs(null)
            with np.errstate(over="ignore"):
                out[(out >= null - slack) & (out <= null + slack)] = np.nan
        return out

    def read(self, traces: np.ndarray) -> np.ndarray:
        return self.decode(self.raw(traces))

    def _decode(self, rows: np.ndarray, out: np.ndarray, first: int) -> np.ndarray:
        layout = self.layout
        if layout.sample_format in (IBM, IEEE):
            from lithocube.formats.segy.kernels import decode_floats

            direct = out.dtype == np.float32 and out.flags.c_contiguous
            floats, live = (
                out if direct else np.empty(out.shape, np.float32),
                np.empty(len(rows), bool),
            )
            ibm, swap = layout.sample_format == IBM, layout.byte_order != sys.byteorder
            decode_floats(
                rows.view(np.uint32), layout.header_bytes // 4 + first, ibm, swap, floats, live
            )
            if not direct:
                with np.errstate(invalid="ignore"):
                    out[:] = floats
            return live
        start = layout.header_bytes + first * layout.sample_bytes
        samples = rows[:, start : start + out.shape[1] * layout.sample_bytes]
        kind = SAMPLE_FORMATS[layout.sample_format][1]
        if layout.sample_bytes == 3:
            triples = samples.reshape(len(rows), -1, 3).astype(np.int32)
            high, middle, low = np.moveaxis(
                triples[..., :: 1 if layout.prefix == ">" else -1], 2, 0
            )
            values = high << 16 | middle << 8 | low
            out[:] = values - (high >> 7 << 24) if kind == "i3" else values
        else:
            out[:] = samples.view(layout.prefix + kind)
        with np.errstate(invalid="ignore"):
            return np.asarray(out.any(axis=1))
