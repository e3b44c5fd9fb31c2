"""The evidence that a SEG-Y file offers: its own headers, and those of some traces."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers
from lithocube.base.sampling import scattered
from lithocube.formats.segy.fields import TraceField, offset_of
from lithocube.formats.segy.layout import TEXT_HEADER, BinaryHeader, Layout, decode_text
from lithocube.formats.segy.stated.cards import Cards, cards_of

_MOST_REPEATED_SHARE = 0.25


@dataclass(frozen=True, eq=False)
class Headers:
    layout: Layout
    text: str
    cards: Cards
    binary: BinaryHeader
    probed_traces: Integers
    probed_headers: Bytes

    @classmethod
    def read(cls, layout: Layout, head: bytes) -> Self:
        text = decode_text(head[:TEXT_HEADER])
        binary = BinaryHeader(head, layout.byte_order)
        traces = probe_traces(layout)
        headers = layout.read_headers(traces)
        kept = _without_stray_repeats(headers)
        return cls(layout, text, cards_of(text), binary, traces[kept], headers[kept])

    def probed(self, field: int) -> AnyIntegers:
        """The values of a `TraceField`."""
        return self.layout.standard_field(self.probed_headers, field)


def probe_traces(layout: Layout, runs: int = 12, length: int = 24) -> Integers:
    """Runs of neighbouring traces from all through the file."""
    last_start = max(layout.traces - length, 0)
    starts = np.linspace(0, last_start, runs).astype(np.int64)
    traces = np.unique(starts[:, None] + np.arange(length))
    return traces[traces < layout.traces]


def spread_traces(layout: Layout, count: int) -> Integers:
    """About `count` traces, scattered so that they follow no one line."""
    return np.unique(scattered(layout.traces, count))


def _without_stray_repeats(headers: Bytes) -> Integers:
    """A few traces that were written twice must not hide a grid. Many are evidence themselves."""
    beyond_counters = headers[:, offset_of(TraceField.FieldRecord) :]
    first_rows: dict[bytes, int] = {}
    for row, header in enumerate(beyond_counters):
        first_rows.setdefault(header.tobytes(), row)
    if len(first_rows) < (1 - _MOST_REPEATED_SHARE) * len(headers):
        return np.arange(len(headers))
    return np.array(list(first_rows.values()))
