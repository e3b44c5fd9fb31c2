"""Polygons as a look-up table that is still exact.

Most cells lie wholly inside or outside every polygon and hold their answer. A cell that an edge
touches holds that polygon's number instead, and only samples there get the exact test.

Noisy data reach all over the table, which is quick only while it stays in the processor's cache.
So it is kept as tiles of 8 by 8 cells, and all the tiles that hold just one answer are one tile.
"""

from functools import lru_cache

import numpy as np

from lithocube.jit.kernels import kernel
from lithocube.schemes.polygons.point_in_polygon import contains
from lithocube.schemes.polygons.shapes import Vertices

MOST_BITS = 7
_EDGE, _LAST_EDGE, _NO_DATA = 128, 254, 255
_BORDER = 2  # Cells around the polygons' bounding box, which catch all that lies beyond it.
_SLACK = 1e-6  # Of a cell: far above any rounding in a sample's cell position.
_PIECE = 1024
_EVERY_BYTE = np.uint64(0x0101010101010101)


class PolygonTable:
    """Gives the value of the first polygon holding a point, or with `bits` the OR of them all."""

    def __init__(
        self, polygons: tuple[Vertices, ...], values: tuple[int, ...], bits: bool, size: int
    ) -> None:
        rings = [np.array(polygon, np.float64) for polygon in polygons]
        edges = np.vstack([np.hstack([ring, np.roll(ring, -1, axis=0)]) for ring in rings])
        falling = edges[:, 1] > edges[:, 3]
        edges[falling] = edges[falling][:, [2, 3, 0, 1]]
        owners = np.repeat(np.arange(len(rings)), [len(ring) for ring in rings])
        corners = np.vstack(rings)
        origin = corners.min(axis=0)
        scale = (size - 2 * _BORDER) / np.maximum(corners.max(axis=0) - origin, 1e-290)
        in_cells = (edges - np.tile(origin, 2)) * np.tile(scale, 2) + _BORDER

        # For each row of cells and each polygon, the edges that reach into that row.
        first = (in_cells[:, 1] - _SLACK).astype(np.int64)
        spans = (in_cells[:, 3] + _SLACK).astype(np.int64) - first + 1
        edge = np.repeat(np.arange(len(edges)), spans)
        row = np.arange(edge.size) - np.repeat(np.cumsum(spans) - spans - first, spans)
        bucket = row * len(rings) + owners[edge]
        edge = edge[np.argsort(bucket, kind="stable")]
        counts = np.bincount(bucket, minlength=size * len(rings))
        starts = np.concatenate([[0], np.cumsum(counts)])

        cells, behind = np.zeros((2, size * size), np.uint8)
        answers = np.array(values, np.uint8)
        touched, flips = np.zeros((2, size + 1), np.uint8)
        _paint(cells, behind, size, in_cells[edge], starts, answers, bits, touched, flips)
        frame = np.concatenate([origin, scale])
        self._table = (
            *_tiled(cells, behind, size),
            size,
            frame,
            edges[edge],
            starts,
            answers,
            bits,
        )

    def look_up(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """int8 answers; -1 where x or y is NaN."""
        answers = np.empty(x.shape, np.uint8)
        look_up_points(x, y, answers, *self.arguments())
        return answers.view(np.int8)

    def arguments(self) -> tuple:
        """What `look_up_points` takes after its arrays, with room for one thread to work in."""
        # Allocating inside a kernel would slow its compilation.
        words, places = np.empty(_PIECE // 8, np.uint64), np.empty((2, _PIECE), np.uint32)
        room = (places, np.empty(_PIECE, np.uint8), words, words.view(np.uint8), np.empty(12))
        return (room, *self._table)


def _tiled(cells: np.ndarray, behind: np.ndarray, size: int) -> tuple[np.ndarray, ...]:
    """The tile at each place, with a last one for no data; and the tiles of both tables."""
    rows, covered = (table.view(np.uint64).reshape(size // 8, 8, -1) for table in (cells, behind))
    corner = cells.reshape(size, size)[::8, ::8]
    plain = (rows == (corner * _EVERY_BYTE)[:, None]).all(axis=1) & (corner < _EDGE)
    row, column = np.nonzero(~plain)
    uniform = np.repeat(np.arange(256, dtype=np.uint8), 64)
    tile_at = np.append(corner, _NO_DATA).astype(np.uint16 if row.size < 65000 else np.uint32)
    tile_at[row * (size // 8) + column] = 256 + np.arange(row.size)
    mixed = (table[row, :, column].ravel().view(np.uint8) for table in (rows, covered))
    return tile_at, *(np.concatenate([uniform, tiles]) for tiles in mixed)


table_for = lru_cache(maxsize=12)(PolygonTable)


@kernel
def _paint(
    cells: np.ndarray,
    behind: np.ndarray,
    size: int,
    edges: np.ndarray,
    starts: np.ndarray,
    answers: np.ndarray,
    bits: bool,
    touched: np.ndarray,
    flips: np.ndarray,
) -> None:
    """Paint from the last polygon to the first. `behind` keeps what an edge cell covered."""
    for row in range(size):
        for polygon in range(len(answers) - 1, -1, -1):
            bucket = row * len(answers) + polygon
            leftmost, rightmost = size, -1
            for edge in range(starts[bucket], starts[bucket + 1]):
                ax, ay, bx, by = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
                enter, leave = ax, bx
                if by - ay > _SLACK:
                    enter = ax + (bx - ax) * max(0.0, (row - _SLACK - ay) / (by - ay))
                    leave = ax + (bx - ax) * min(1.0, (row + 1 + _SLACK - ay) / (by - ay))
                left = max(0, int(min(enter, leave) - _SLACK))
                right = min(size - 1, int(max(enter, leave) + _SLACK))
                for column in range(left, right + 1):
                    touched[column] = 1
                if ay <= row + 0.5 < by:
                    flips[left] ^= 1
                leftmost, rightmost = min(leftmost, left), max(rightmost, right)
            inside = 0
            for column in range(leftmost, rightmost + 1):
                cell = row * size + column
                inside ^= flips[column]
                if touched[column]:
                    behind[cell] = cells[cell]
                    cells[cell] = min(_EDGE + polygon, _LAST_EDGE)
                elif inside and bits:
                    cells[cell] = cells[cell] | answers[polygon] if cells[cell] < _EDGE else _EDGE
                elif inside:
                    cells[cell] = answers[polygon]
                touched[column] = flips[column] = 0


@kernel
def look_up_points(
    x: np.ndarray,
    y: np.ndarray,
    out: np.ndarray,
    room: tuple,
    tile_at: np.ndarray,
    cells: np.ndarray,
    behind: np.ndarray,
    size: int,
    frame: np.ndarray,
    edges: np.ndarray,
    starts: np.ndarray,
    answers: np.ndarray,
    bits: bool,
) -> None:
    # Short loops a piece, so that each is simple enough to vectorise; the last is rarely entered.
    places, within, words, on_edge, parts = room  # `words` is `on_edge`, eight flags at a time.
    where, pending = places[0], places[1]
    x0, y0, x_scale, y_scale = frame[0], frame[1], frame[2], frame[3]
    last, width, polygons = size - 1.0, np.int32(size // 8), len(answers)
    for start in range(0, len(x), _PIECE):
        stop = min(start + _PIECE, len(x))
        xs, ys, found = x[start:stop], y[start:stop], out[start:stop]
        for i in range(stop - start):
            u, v = (xs[i] - x0) * x_scale + _BORDER, (ys[i] - y0) * y_scale + _BORDER
            known = (u == u) & (v == v)
            u, v = u if u > 0.0 else 0.0, v if v > 0.0 else 0.0
            u, v = u if u < last else last, v if v < last else last
            column, row = np.int32(u), np.int32(v)
            where[i] = np.int32(row >> 3) * width + (column >> 3) if known else width * width
            within[i] = (row & 7) << 3 | column & 7
        for i in range(stop - start):
            found[i] = cells[np.uint32(tile_at[where[i]] << 6 | within[i])]
        for i in range(stop - start):
            on_edge[i] = np.uint8(found[i] - _EDGE) <= _LAST_EDGE - _EDGE
        waiting = np.uint64(0)
        for word in range((stop - start + 7) // 8):
            if words[word]:
                for i in range(8 * word, min(8 * word + 8, stop - start)):
                    pending[waiting] = i
                    waiting += on_edge[i]
        for i in pending[:waiting]:
            bucket = np.int64((ys[i] - y0) * y_scale + _BORDER) * polygons
            polygon, result = np.int64(found[i]) - _EDGE, 0
            skip_ahead = not bits and found[i] != _LAST_EDGE
            while polygon < polygons:
                first, end = starts[bucket + polygon], starts[bucket + polygon + 1]
                if first < end and contains(edges, first, end, xs[i], ys[i], parts):
                    result |= answers[polygon]
                    if not bits:
                        break
                if skip_ahead:
                    covered = np.int64(behind[np.uint32(tile_at[where[i]] << 6 | within[i])])
                    if covered < _EDGE:
                        result = int(covered)
                        break
                    polygon, skip_ahead = covered - _EDGE, False
                else:
                    polygon += 1
            found[i] = result
