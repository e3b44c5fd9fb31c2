"""What a thread or worker does with one block of an export: make the bytes of its traces."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyArray, AnyIntegers, Bytes, Codes, Integers, Integers32
from lithocube.engine.blocks import Block, Derivation, Piece, pieces
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.layout import INT8, TRACE_HEADER, Layout
from lithocube.formats.segy.writer import CubeFormat
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.scheme import Scheme


class Output(NamedTuple):
    """One cube. `content` is None for the codes, or else a scheme's product or an attribute."""

    content: str | None
    format: CubeFormat


class CubeTask(NamedTuple):
    first_trace: int  # The block's place in the output, counted from 0.
    lines: Integers32  # A row of inlines and a row of crosslines.
    block: Block


class BlockResult(NamedTuple):
    traces: list[Bytes]  # For each output, as [trace, byte].
    counts: Integers  # They are summed over the blocks. Of codes, as `count_codes` gives them.

    @staticmethod
    def empty(task: CubeTask, outputs: Sequence[Output]) -> "BlockResult":
        trace_count = task.lines.shape[1]
        shapes = [(trace_count, output.format.trace_bytes) for output in outputs]
        return BlockResult([np.empty(shape, np.uint8) for shape in shapes], no_counts())


class CarriedFields(NamedTuple):
    """What an output's trace headers take from the primary volume's."""

    layout: Layout
    xy_bytes: tuple[int, int]
    kept_bytes: tuple[int, ...]  # The fields that are copied as they are.

    def rewrite_headers(
        self, outputs: Sequence[Bytes], task: CubeTask, cube_format: CubeFormat
    ) -> None:
        """Give every output its own trace headers. The first comes with the primary volume's."""
        given = outputs[0][:, :TRACE_HEADER]
        kept = {byte: self.layout.standard_field(given, byte) for byte in self.kept_bytes}
        positions = self._positions(given)
        headers = cube_format.trace_headers(task.first_trace, task.lines, positions, kept)
        for traces in outputs:
            traces[:, :TRACE_HEADER] = headers

    def _positions(self, headers: Bytes) -> AnyIntegers:
        """Rows of X, Y and their scalar, as the primary volume stores them."""
        x, y = (self._coordinate(headers, byte) for byte in self.xy_bytes)
        scalar = self.layout.standard_field(headers, TraceField.SourceGroupScalar)
        return np.array([x, y, scalar])

    def _coordinate(self, headers: Bytes, byte: int) -> AnyIntegers:
        if byte == NO_BYTE:
            return np.zeros(len(headers), np.int32)
        return self.layout.field(headers, byte)


def no_counts() -> Integers:
    """What `count_codes` gives for no samples."""
    return np.zeros(256, np.int64)


def piece_codes(scheme: Scheme, piece: Piece, zone: str | None) -> Codes:
    """The codes as they are exported: no data outside the zone."""
    codes = scheme.classify(piece.values, piece.zones, bulk=True)
    if zone is not None:
        # This is 0 inside the zone and -1 outside. No data is -1, in which every bit is set, so an
        # OR turns any code into it. That is much quicker than a masked write.
        outside = piece.zones[zone].inside.view(np.int8) - np.int8(1)
        codes |= outside
    return codes


@dataclass(frozen=True, eq=False)
class CubeJob:
    """The same for every block of an export. It pickles, and any thread may call it."""

    derivation: Derivation
    scheme: Scheme | None  # None if only attributes are written.
    zone: str | None  # Outside it is no data.
    carried: CarriedFields
    outputs: tuple[Output, ...]

    def __call__(self, task: CubeTask) -> BlockResult:
        result = BlockResult.empty(task, self.outputs)
        # Either way of filling leaves the primary volume's trace headers in the first output.
        if not self._fill_fused(task.block, result):
            self._fill_by_pieces(task.block, result)
        self.carried.rewrite_headers(result.traces, task, self.outputs[0].format)
        return result

    def _fill_fused(self, block: Block, result: BlockResult) -> bool:
        """Take the quick way for the usual export; False if this is not one."""
        from lithocube.engine.fused import classify_fused

        if self.scheme is None or self.zone is not None or len(self.outputs) > 1:
            return False
        output = self.outputs[0]
        if output.content is not None or output.format.sample_format != INT8:
            return False
        return classify_fused(self.derivation, self.scheme, block, result.traces[0], result.counts)

    def _fill_by_pieces(self, block: Block, result: BlockResult) -> None:
        for piece in pieces(self.derivation, block):
            result.traces[0][piece.rows, :TRACE_HEADER] = piece.raw[:, :TRACE_HEADER]
            codes = None
            if self.scheme is not None:
                codes = piece_codes(self.scheme, piece, self.zone)
                result.counts[:] += count_codes(codes)
            for output, traces in zip(self.outputs, result.traces, strict=True):
                samples = traces[piece.rows, TRACE_HEADER:].view(output.format.dtype)
                samples[:] = self._content(output.content, piece, codes).reshape(samples.shape)

    def _content(self, name: str | None, piece: Piece, codes: Codes | None) -> AnyArray:
        """One output's samples. In a cube of floats, no data is `NO_DATA_SIZE`."""
        if name is None:
            assert codes is not None
            return codes
        if self.scheme is not None and codes is not None:
            values = self.scheme.product(name, piece.values, codes)
            known = np.isfinite(values) & (codes != NO_DATA)
        else:
            values = piece.values[name]
            known = np.isfinite(values)
            if self.zone:
                known &= piece.zones[self.zone].inside
        return np.where(known, values, NO_DATA_SIZE)
