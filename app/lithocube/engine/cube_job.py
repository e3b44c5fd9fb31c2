"""The block function's second half: from attribute values to the bytes of output traces."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.engine.blocks import Block, Derivation, Piece, pieces
from lithocube.formats.segy.layout import INT8, TRACE_HEADER
from lithocube.formats.segy.writer import CubeFormat
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.scheme import Scheme


class Output(NamedTuple):
    """`content` is None for the codes, or else a product of the scheme or an attribute."""

    content: str | None
    format: CubeFormat


class CubeTask(NamedTuple):
    first: int
    lines: np.ndarray
    block: Block


def piece_codes(scheme: Scheme, piece: Piece, zone: str | None) -> np.ndarray:
    """The codes as they are exported: no data outside the zone."""
    codes = scheme.classify(piece.values, piece.zones, bulk=True)
    if zone is not None:
        codes |= piece.zones[zone].view(np.int8) - np.int8(1)
    return codes


@dataclass(frozen=True, eq=False)
class CubeJob:
    derivation: Derivation
    scheme: Scheme | None
    zone: str | None
    xy_bytes: tuple[int, int]
    outputs: tuple[Output, ...]

    def __call__(self, task: CubeTask) -> tuple[list[np.ndarray], np.ndarray]:
        """Each output's traces as [trace, byte], and the count of each code."""
        from lithocube.engine.fused import classify_fused

        count = task.lines.shape[1]
        results = [
            np.empty((count, output.format.trace_bytes), np.uint8) for output in self.outputs
        ]
        headers, counts = results[0][:, :TRACE_HEADER], np.zeros(256, np.int64)
        codes_only = [(o.content, o.format.sample_format) for o in self.outputs] == [(None, INT8)]
        if not (
            self.scheme
            and codes_only
            and self.zone is None
            and classify_fused(self.derivation, self.scheme, task.block, results[0], counts)
        ):
            self._fill(task.block, results, counts)
        layout = self.derivation.feeds[self.derivation.primary].encoding.layout
        x, y = (layout.field(headers, b) if b else np.zeros(count, np.int32) for b in self.xy_bytes)
        positions = np.array([x, y, layout.field(headers, 71, "i2")])
        written = self.outputs[0].format.trace_headers(task.first, task.lines, positions)
        for result in results:
            result[:, :TRACE_HEADER] = written
        return results, counts

    def _fill(self, block: Block, results: list[np.ndarray], counts: np.ndarray) -> None:
        """Any job, a piece at a time. The first result also takes the input's trace headers."""
        for piece in pieces(self.derivation, block):
            results[0][piece.rows, :TRACE_HEADER] = piece.raw[:, :TRACE_HEADER]
            codes = piece_codes(self.scheme, piece, self.zone) if self.scheme else None
            if codes is not None:
                counts += count_codes(codes)
            for output, result in zip(self.outputs, results, strict=True):
                samples = result[piece.rows, TRACE_HEADER:].view(output.format.dtype)
                samples[:] = self._content(output.content, piece, codes).reshape(samples.shape)

    def _content(self, name: str | None, piece: Piece, codes: np.ndarray | None) -> np.ndarray:
        if name is None:
            assert codes is not None
            return codes
        if self.scheme and codes is not None:
            values, known = self.scheme.product(name, piece.values, codes), codes != NO_DATA
        else:
            values, known = piece.values[name], piece.zones[self.zone] if self.zone else np.True_
        return np.where(np.isfinite(values) & known, values, NO_DATA_SIZE)
